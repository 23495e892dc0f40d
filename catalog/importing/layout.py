"""Where a file's list is: its sheet, its headings, and the field that each column fills."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from catalog.importing import headings, vocabulary
from catalog.importing.delimited import decode, read_delimited
from catalog.importing.fields import FIELDS, key_of, label_of
from catalog.importing.findings import FileRefused, Findings, excerpt
from catalog.importing.options import IGNORE, Options
from catalog.importing.prices import is_currency
from catalog.importing.table import (
    MAX_FILE_BYTES,
    MAX_ROWS,
    TOO_LARGE,
    TOO_LONG,
    TOP_ROWS,
    Row,
    Table,
    collect,
    text_of,
)
from catalog.importing.workbook import Workbook

SAMPLES = 3
_MAX_SHEETS = 50
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old XLS workbook, or one with a password",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a compressed file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"<": "a web page or XML",
}


@dataclass
class Column:
    """`heading` is made unique, so that it can be mapped. `field` is empty if it is ignored."""

    index: int
    heading: str
    samples: list[str]
    field: str = ""
    chosen: bool = False
    remembered: bool = False


@dataclass
class Layout:
    title: str
    header: Row
    columns: list[Column]
    rows: list[Row]
    delimiter: str

    def column_of(self, field: str) -> Column | None:
        return next((each for each in self.columns if each.field == field), None)


def read_layout(
    content: bytes, options: Options, remembered: dict[str, str], findings: Findings
) -> Layout:
    mapped = {key_of(heading) for heading in [*options.mapping, *remembered]}
    rows, delimiter = read_table(content, options, mapped, findings)
    if not rows:
        raise FileRefused("The file is empty.")
    start = _header_index(rows, options, mapped)
    above, header, body = rows[:start], rows[start], rows[start + 1 :]
    if above:
        findings.remark(
            "title_skipped", f"The headings are on line {header.line}; what is above is skipped."
        )
    if body and _holds_only_units(body[0]):
        header, body = _with_units(header, body[0]), body[1:]
    if not body:
        raise FileRefused("The file has headings, but no parts under them.", header.line)
    if len(body) > MAX_ROWS:
        raise FileRefused(TOO_LONG)
    columns = _columns(header, body, delimiter)
    _assign_fields(columns, header, body, options.mapping, remembered, findings)
    title = " ".join(text_of(cell) for row in above for cell in row.cells)
    return Layout(title, header, columns, body, delimiter)


def read_table(content: bytes, options: Options, mapped: set[str], findings: Findings) -> Table:
    """The content decides the format: a file's name is often wrong."""
    if len(content) > MAX_FILE_BYTES:
        raise FileRefused(TOO_LARGE)
    for start, name in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise FileRefused(f"This is {name}. Save the list as XLSX or CSV.")
    if content.startswith(b"PK\x03\x04"):
        workbook = Workbook(content)
        return Table(collect(workbook.rows(_sheet(workbook, options.sheet, mapped, findings))))
    text = decode(content, options.encoding, findings)
    return read_delimited(text, lambda rows: headings.fitness(rows, mapped))


def _sheet(workbook: Workbook, chosen: str, mapped: set[str], findings: Findings) -> str:
    names = list(workbook.sheets)
    if not 0 < len(names) <= _MAX_SHEETS:
        raise FileRefused(f"A workbook must have from 1 to {_MAX_SHEETS} visible sheets.")
    if chosen:
        lists = [name for name in names if name.casefold() == chosen.casefold()]
        if not lists:
            message = f"There is no sheet “{chosen}”. Choose from {_quoted(names)}."
            raise FileRefused(message, option="sheet")
    else:
        tops = {name: list(islice(workbook.rows(name), TOP_ROWS)) for name in names}
        filled = [name for name in names if tops[name]] or names[:1]
        lists = [name for name in filled if headings.fitness(tops[name], mapped)[0]] or filled
    if len(lists) > 1:
        message = f"More than one sheet could be the list: {_quoted(lists)}. Choose one."
        raise FileRefused(message, option="sheet")
    if len(names) > 1:
        findings.remark("sheet", f"Of the workbook’s sheets, only {_quoted(lists)} is read.")
    return lists[0]


def _quoted(names: list[str]) -> str:
    return ", ".join(f"“{excerpt(name)}”" for name in names)


def _header_index(rows: list[Row], options: Options, mapped: set[str]) -> int:
    if options.header_line is None:
        return headings.header_index(rows, mapped)
    for index, row in enumerate(rows):
        if row.line == options.header_line:
            return index
    raise FileRefused("There are no headings on this line.", options.header_line, "header_line")


def _holds_only_units(row: Row) -> bool:
    dimensions = {each.dimension for each in FIELDS.values() if each.dimension}
    return all(
        is_currency(text) or any(each.unit_spelled(text) for each in dimensions)
        for cell in row.cells
        if (text := text_of(cell).strip("()[]"))
    )


def _with_units(header: Row, units: Row) -> Row:
    marks = [text_of(units.at(index)).strip("()[]") for index in range(len(header.cells))]
    cells = [
        f"{text_of(cell)} ({mark})" if mark.strip("-") else cell
        for cell, mark in zip(header.cells, marks, strict=True)
    ]
    return Row(header.line, tuple(cells))


def _heading(header: Row, index: int) -> str:
    return excerpt(" ".join(text_of(header.at(index)).split()))


def _columns(header: Row, body: list[Row], delimiter: str) -> list[Column]:
    from openpyxl.utils import get_column_letter

    # In a text file, a cell beyond the headings is a fault of its row and not a column.
    width = max(len(row.cells) for row in ([header] if delimiter else [header, *body]))
    names = [_heading(header, index) for index in range(width)]
    uses = Counter(map(str.casefold, names))
    columns = []
    for index, name in enumerate(names):
        filled = (cell for row in body if (cell := row.at(index)))
        samples = [excerpt(text_of(cell), 40) for cell in islice(filled, SAMPLES)]
        place = f"column {get_column_letter(index + 1)}"
        if name or samples:
            unique = name if uses[name.casefold()] == 1 else f"{name}, {place}"
            columns.append(Column(index, unique if name else place, samples))
    return columns


def field_named(text: str) -> str | None:
    """The field that a mapping asks for, by its own name or by any heading for it."""
    if text.strip().lower() in ("", IGNORE):
        return IGNORE
    claim = headings.claim_of(text[:80])
    return claim.field.name if claim else None


def _look_up(heading: str, mapping: dict[str, str], others: list[str]) -> str | None:
    """The mapping's entry for a heading: as written, or failing that in another spelling."""
    if heading in mapping:
        return heading
    loose = (each for each in mapping if each not in others and key_of(each) == key_of(heading))
    return next(loose, None)


def _assign_fields(
    columns: list[Column],
    header: Row,
    body: list[Row],
    mapping: dict[str, str],
    remembered: dict[str, str],
    findings: Findings,
) -> None:
    """What the buyer says comes first, then what was said last time, then the heading itself."""
    names, unused = [column.heading for column in columns], dict(mapping)
    claims: dict[str, list[tuple[int, Column]]] = {}
    for column in columns:
        if (entry := _look_up(column.heading, mapping, names)) is not None:
            field, rank, column.chosen = mapping[entry], -2, True
            unused.pop(entry, None)
        elif (entry := _look_up(column.heading, remembered, names)) is not None:
            field, rank, column.remembered = remembered[entry], -1, True
        elif column.samples and (claim := headings.claim_of(_heading(header, column.index))):
            field, rank = _by_content(claim.field.name, column, body), claim.rank
        else:
            continue
        if field in FIELDS:
            claims.setdefault(field, []).append((rank, column))
    for heading in unused:
        message = f"The file has no column “{heading}”. Its headings are {_quoted(names)}."
        findings.problem(message, header.line, option="mapping")
    for field, rivals in claims.items():
        best = min(rank for rank, _ in rivals)
        winners = [column for rank, column in rivals if rank == best]
        for column in winners:
            column.field = field
        if len(winners) > 1:
            message = (
                f"{_quoted([each.heading for each in winners])} could each be the "
                f"{label_of(field)}. Choose one, and ignore the rest."
            )
            findings.problem(message, header.line, option="mapping")


def _by_content(field: str, column: Column, body: list[Row]) -> str:
    """A “Type” is the kind of gear in some lists, and the shape of the hub in others."""
    if field != "gear_type" and key_of(column.heading) not in ("art", "category"):
        return field
    values = {text_of(row.at(column.index)) for row in body} - {""}
    some = sorted(values)[:1000]
    if any(map(vocabulary.kind_named, some)) or any(map(vocabulary.speaks_of_another_kind, some)):
        return "kind"
    is_hub_type = any(re.fullmatch("[A-C][12]", each.upper()) for each in values)
    return field if is_hub_type or column.heading == "gear_type" else IGNORE
