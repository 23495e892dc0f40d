"""An empty list with our own headings, for a supplier or a buyer to fill in."""

from django.http import StreamingHttpResponse

from catalog import spreadsheets
from catalog.export import COLUMNS

# It has no example row, which someone would forget to delete.
HEADINGS = [
    name for name in COLUMNS if name not in ("supplier", "family", "indicative_torque_nm", "source")
]


def template_file(extension: str) -> StreamingHttpResponse:
    return spreadsheets.download("parts-template", extension, HEADINGS, [])
