"""Rows as CSV or XLSX, streamed, with text that no spreadsheet will run as a formula."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, islice
from xml.sax.saxutils import escape

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header

Cell = str | int | float | Decimal | None
Rows = Iterable[Sequence[Cell]]

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
ROWS_PER_CHUNK = 500

_NEEDS_GUARD = re.compile(r"['\t\r\n]|\s*[=+\-@＝＋－＠]")


def guard(text: str) -> str:
    """For CSV: an apostrophe before text that could start a formula, or that starts with one.

    >>> guard("=large wheel"), guard("'tis"), guard("plain")
    ("'=large wheel", "''tis", 'plain')
    """
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def unguard(text: str) -> str:
    """The inverse of `guard`. An apostrophe that `guard` would not have added stays.

    >>> unguard("'=large wheel"), unguard("''tis"), unguard("'tis")
    ('=large wheel', "'tis", "'tis")
    """
    return text[1:] if text.startswith("'") and _NEEDS_GUARD.match(text, 1) else text


def download(
    name: str, extension: str, headings: Sequence[str], rows: Rows
) -> StreamingHttpResponse:
    """A response that saves as `name`.csv or `name`.xlsx."""
    write = {"csv": csv_chunks, "xlsx": xlsx_chunks}[extension]
    disposition = content_disposition_header(True, f"{name}.{extension}")
    return StreamingHttpResponse(
        write(headings, rows),
        content_type=CONTENT_TYPES[extension],
        headers={"Content-Disposition": disposition},
    )


def csv_chunks(headings: Sequence[str], rows: Rows) -> Iterator[bytes]:
    # Without the byte order mark, Excel reads the file in the machine's own code page.
    yield "\N{ZERO WIDTH NO-BREAK SPACE}".encode()
    for batch in _batches(chain([headings], rows)):
        text = io.StringIO()
        csv.writer(text).writerows(map(_csv_cell, row) for row in batch)
        yield text.getvalue().encode()


def _batches(rows: Rows) -> Iterator[list[Sequence[Cell]]]:
    remaining = iter(rows)
    while batch := list(islice(remaining, ROWS_PER_CHUNK)):
        yield batch


def _csv_cell(value: Cell) -> str:
    if value is None:
        return ""
    return guard(value) if isinstance(value, str) else _digits(value)


def _digits(number: int | float | Decimal) -> str:
    """The shortest text that reads back as exactly this number."""
    if isinstance(number, Decimal):
        return f"{number.normalize():f}"
    return str(number).removesuffix(".0")


# The workbook is written directly: openpyxl rounds to 16 digits and cannot send as it goes.
_OFFICE = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_OFFICE}/spreadsheetml/2006/main"'
_LINKS = f"{_OFFICE}/officeDocument/2006/relationships"
_PART_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_TEXT_STYLE, _HEADING_STYLE = 1, 2
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


def _relationships(**targets: str) -> str:
    links = "".join(
        f'<Relationship Id="{kind}" Type="{_LINKS}/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    return f'<Relationships xmlns="{_OFFICE}/package/2006/relationships">{links}</Relationships>'


_SHEET = "xl/worksheets/sheet1.xml"
_WORKBOOK_FRAME = {
    "[Content_Types].xml": (
        f'<Types xmlns="{_OFFICE}/package/2006/content-types">'
        '<Default Extension="rels"'
        ' ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        f'<Override PartName="/xl/workbook.xml" ContentType="{_PART_TYPE}.sheet.main+xml"/>'
        f'<Override PartName="/xl/styles.xml" ContentType="{_PART_TYPE}.styles+xml"/>'
        f'<Override PartName="/{_SHEET}" ContentType="{_PART_TYPE}.worksheet+xml"/></Types>'
    ),
    "_rels/.rels": _relationships(officeDocument="xl/workbook.xml"),
    "xl/_rels/workbook.xml.rels": _relationships(
        worksheet="worksheets/sheet1.xml", styles="styles.xml"
    ),
    "xl/workbook.xml": (
        f'<workbook {_MAIN} xmlns:r="{_LINKS}"><sheets>'
        '<sheet name="Sheet1" sheetId="1" r:id="worksheet"/></sheets></workbook>'
    ),
    # Number format 49 is Text, which holds even after someone edits the cell.
    "xl/styles.xml": (
        f'<styleSheet {_MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
        '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
        '<fills count="2"><fill><patternFill patternType="none"/></fill>'
        '<fill><patternFill patternType="gray125"/></fill></fills>'
        '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>'
        '<cellXfs count="3"><xf xfId="0"/><xf xfId="0" numFmtId="49" applyNumberFormat="1"/>'
        '<xf xfId="0" fontId="1" applyFont="1"/></cellXfs><cellStyles count="1">'
        '<cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
    ),
}


class _Outbox(io.RawIOBase):
    """A file that holds only what has not been sent yet."""

    def __init__(self) -> None:
        self.waiting = bytearray()

    def write(self, data: bytes) -> int:  # type: ignore[override]
        self.waiting += data
        return len(data)

    def take(self) -> bytes:
        data, self.waiting = bytes(self.waiting), bytearray()
        return data


def xlsx_chunks(headings: Sequence[str], rows: Rows) -> Iterator[bytes]:
    """One sheet with its headings frozen. Text cells are typed as text, so they need no guard."""
    outbox = _Outbox()
    with zipfile.ZipFile(outbox, "w", zipfile.ZIP_DEFLATED) as workbook:
        for name, xml in _WORKBOOK_FRAME.items():
            workbook.writestr(name, xml)
        with workbook.open(_SHEET, "w") as sheet:
            for xml in _sheet_xml(headings, rows):
                sheet.write(xml.encode())
                yield outbox.take()
    yield outbox.take()


def _sheet_xml(headings: Sequence[str], rows: Rows) -> Iterator[str]:
    from openpyxl.utils import get_column_letter

    letters = [get_column_letter(index + 1) for index in range(len(headings))]
    batches = _batches(rows)
    first = next(batches, [])
    widths = [
        min(max(len(_csv_cell(cell)) for cell in column) + 2, 50)
        for column in zip(headings, *first, strict=True)
    ]
    columns = "".join(
        f'<col min="{index}" max="{index}" width="{width}" customWidth="1"/>'
        for index, width in enumerate(widths, 1)
    )
    yield (
        f'<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
        f"</sheetView></sheetViews><cols>{columns}</cols><sheetData>"
        f"{_row_xml(1, letters, headings, _HEADING_STYLE)}"
    )
    line = 2
    for batch in chain([first], batches):
        yield "".join(_row_xml(at, letters, row, _TEXT_STYLE) for at, row in enumerate(batch, line))
        line += len(batch)
    yield "</sheetData></worksheet>"


def _row_xml(line: int, letters: list[str], row: Sequence[Cell], text_style: int) -> str:
    cells = []
    for letter, value in zip(letters, row, strict=True):
        if value is None or value == "":
            continue
        if isinstance(value, str):
            text = _LOOKS_ESCAPED.sub("_x005F_", _NOT_XML.sub("\N{REPLACEMENT CHARACTER}", value))
            text = escape(text, {"\r": "&#13;"})
            cells.append(
                f'<c r="{letter}{line}" s="{text_style}" t="inlineStr">'
                f'<is><t xml:space="preserve">{text}</t></is></c>'
            )
        else:
            cells.append(f'<c r="{letter}{line}"><v>{_digits(value)}</v></c>')
    return f'<row r="{line}">{"".join(cells)}</row>'
