"""A list's rows, read into values by field."""

import functools
import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from catalog.importing import headings, vocabulary
from catalog.importing.cells import BARE_INCH_FRACTION, CellReader, Reading, UnitInDoubt
from catalog.importing.fields import FIELDS
from catalog.importing.findings import Findings
from catalog.importing.layout import Column, Layout
from catalog.importing.options import Options
from catalog.importing.table import Cell, Figure, Row, text_of
from catalog.inputs import units
from catalog.inputs.numbers import AmbiguousError, DecimalMark, UnreadableError, tidy

# A mark that is followed by other than three digits, or follows a lone zero, is a decimal mark.
_SHOWS_ITS_MARK = re.compile(
    r"[0-9]([.,])(?:[0-9]{1,2}|[0-9]{4,})(?![0-9.,])|(?<![0-9.,])(?:0?|[0-9]{4,})([.,])[0-9]"
    r"|[0-9][.,' ][0-9]{3}([.,])[0-9]{1,2}(?![0-9])"
)
_SAYS_INCHES = re.compile(r"\binch(?:es)?\b|\bimperial\b", re.IGNORECASE)
_PRICE_OF_MANY = re.compile(r"(?:per|pro|par|/) ?[0-9]*(?:[02-9]|1[0-9])\b", re.IGNORECASE)
_PHRASE = re.compile(r"^#|[^\W\d][a-z]{2}\S{0,20} | [^\W\d]{4}")
_TOTAL = re.compile(r"(?:grand |sub)?totals?:?|summe?:?", re.IGNORECASE)


class Entry(NamedTuple):
    """A row's values. A field is None if its cell is blank, and absent if it has no column."""

    row: Row
    values: dict[str, Any]
    unreadable: set[str]


class RowReader:
    def __init__(self, layout: Layout, options: Options, findings: Findings) -> None:
        self.layout, self.options, self.findings = layout, options, findings
        # A column with nothing in it is taken as absent, or a half-filled template would erase.
        self.columns = [each for each in layout.columns if each.field and each.samples]
        self.usual_width = Counter(len(row.cells) for row in layout.rows).most_common(1)[0][0]
        self._number_at = next(each.index for each in self.columns if each.field == "number")
        self._asked_for_unit: set[int] = set()
        self._marks = {each.index: self._marks_shown(each) for each in self.columns}
        self._readers = [(each, self._cached_reader(each)) for each in self.columns]

    def entries(self, is_known: Callable[[str], bool]) -> Iterator[Entry]:
        for row in self.layout.rows:
            if self._is_not_a_part(row, is_known):
                message = "Subheadings, notes, totals and repeated headings are skipped."
                self.findings.remark("row_skipped", message, row.line)
            elif self._lines_up(row):
                yield self._entry(row)

    def _entry(self, row: Row) -> Entry:
        entry = Entry(row, {}, set())
        for column, read in self._readers:
            outcome = read(cell := row.at(column.index))
            if isinstance(outcome, Reading):
                entry.values.update(outcome.values)
                for code, message in outcome.remarks:
                    self.findings.remark(code, message, row.line)
            else:
                entry.unreadable.add(column.field)
                self._report(outcome, row.line, column, text_of(cell))
        return entry

    def _report(self, error: UnreadableError, line: int, column: Column, value: str) -> None:
        message, option = str(error), "decimal_mark" if isinstance(error, AmbiguousError) else ""
        if isinstance(error, UnitInDoubt):
            if column.index in self._asked_for_unit:
                return
            self._asked_for_unit.add(column.index)
            option = "length_unit"
            message = (
                "This column gives no unit, and the list has inch sizes, so it could be in "
                "inches or millimetres. Choose the unit of lengths."
            )
        self.findings.problem(message, line, column.heading, value, option)

    def _is_not_a_part(self, row: Row, is_known: Callable[[str], bool]) -> bool:
        number, filled = text_of(row.at(self._number_at)), [cell for cell in row.cells if cell]
        if not filled or (number and number == self.layout.header.at(self._number_at)):
            return not is_known(number)
        first = text_of(filled[0])
        # Alone on its line, a phrase is a note. A code is a part that lacks its figures.
        is_note = _TOTAL.fullmatch(first) or (len(filled) == 1 and _PHRASE.search(first))
        return bool(is_note) and number in ("", first) and not is_known(number)

    def _lines_up(self, row: Row) -> bool:
        """A stray delimiter would put values under the wrong headings."""
        delimiter, width = self.layout.delimiter, len(self.layout.header.cells)
        if not delimiter:
            return True
        if len(row.cells) > width and (any(row.cells[width:]) or len(row.cells) > self.usual_width):
            message = (
                f"This row has {len(row.cells)} cells under {width} headings. Put quotation marks "
                f"around any value that contains {delimiter!r}, or remove the extra cell."
            )
            self.findings.problem(message, row.line, value=delimiter.join(map(text_of, row.cells)))
            return False
        if len(row.cells) < min(width, self.usual_width):
            message = (
                "Some rows have fewer cells than there are headings. Their last cells are taken "
                "as blank: check that none is missing from the middle."
            )
            self.findings.remark("short_row", message, row.line)
        return True

    def _cached_reader(self, column: Column) -> Callable[[Cell], Reading | UnreadableError]:
        reader = self._reader(column)

        @functools.lru_cache(maxsize=4096)
        def read(cell: Cell) -> Reading | UnreadableError:
            try:
                return reader.read(cell)
            except UnreadableError as error:
                return type(error)(*error.args)

        return read

    def _reader(self, column: Column) -> CellReader:
        field = FIELDS[column.field]
        if field.name == "price" and _PRICE_OF_MANY.search(column.heading):
            message = "This is the price of several pieces. Give the price of one."
            self.findings.problem(message, self.layout.header.line, column.heading)
        unit = headings.unit_in(text_of(self.layout.header.at(column.index)), field)[0]
        is_length = field.dimension is units.LENGTH and field.name != "module_mm"
        if unit is None and is_length:
            unit = units.LENGTH.unit_spelled(self.options.length_unit)
        if unit is None and field.dimension is units.MASS:
            unit = units.MASS.unit_spelled(self.options.weight_unit)
        doubt = is_length and unit is None and self._may_be_inches(column)
        return CellReader(field, column.heading, self._decimal_mark(column), unit, doubt)

    def _distinct(self, column: Column) -> set[Cell]:
        return {row.at(column.index) for row in self.layout.rows}

    def _may_be_inches(self, column: Column) -> bool:
        pitch, module = map(self.layout.column_of, ("diametral_pitch", "module_mm"))
        has_inch_gears = pitch and any(
            row.at(pitch.index) and not (module and row.at(module.index))
            for row in self.layout.rows
        )
        has_fractions = any(
            "?/" in cell.number_format
            if isinstance(cell, Figure)
            else BARE_INCH_FRACTION.fullmatch(vocabulary.ROUND_BORE.sub("", tidy(cell)).strip())
            for cell in self._distinct(column)
            if isinstance(cell, str | Figure)
        )
        return bool(has_inch_gears or has_fractions or _SAYS_INCHES.search(self.layout.title))

    def _marks_shown(self, column: Column) -> set[str]:
        if not (FIELDS[column.field].dimension or column.field == "price"):
            return set()
        texts = (cell[:80] for cell in self._distinct(column) if isinstance(cell, str))
        return {"".join(found) for text in texts for found in _SHOWS_ITS_MARK.findall(text)}

    def _decimal_mark(self, column: Column) -> DecimalMark | None:
        """What settles 1,250: the buyer's word, the column's other numbers, or the list's."""
        if self.options.decimal_mark:
            return "," if self.options.decimal_mark == "comma" else "."
        shown = self._marks[column.index] or set().union(*self._marks.values())
        if len(shown) == 1:
            return "," if "," in shown else "."
        # Where commas part the cells, a point is a decimal mark unless something says otherwise.
        uses_commas = any("," in text_of(cell) for cell in self._distinct(column))
        return "." if self.layout.delimiter == "," and not shown and not uses_commas else None
