from django.core.files.uploadhandler import FileUploadHandler

from catalog.importing.table import MAX_FILE_BYTES


class CappedUploadHandler(FileUploadHandler):
    """Drops what lies past the size limit, so that a huge upload cannot fill the disk.

    The file that is left is just over the limit, and the form refuses it in words. Closing the
    connection instead would leave the browser with an error page of its own.
    """

    def receive_data_chunk(self, raw_data: bytes, start: int) -> bytes | None:
        return raw_data if start <= MAX_FILE_BYTES else None

    def file_complete(self, file_size: int) -> None:
        return None
