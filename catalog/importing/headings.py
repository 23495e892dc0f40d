"""What a heading says: the field it names, and the unit or currency of its column."""

import functools
import re
from typing import NamedTuple

from catalog.importing.fields import FIELDS, KNOWN_HEADINGS, Field, key_of, words_of
from catalog.importing.prices import CURRENCY_MARK, is_currency
from catalog.importing.table import TOP_ROWS, Row, text_of
from catalog.inputs import units

_LONGEST_HEADING = 80
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
# Words that change nothing about how a column is read.
_IDLE_WORDS = {"in", "each", "ea", "per", "piece", "pc", "unit", "net", "ex", "excl", "vat", "ht"}
_IDLE_WORDS |= {"approx", "h7", "h8", "en"}


class Claim(NamedTuple):
    field: Field
    rank: int


def unit_in(heading: str, field: Field) -> tuple[units.Unit | None, str]:
    """The unit that a heading gives for this field, and the heading without it."""
    if field.dimension is None or field.dimension is units.PLAIN:
        return None, heading
    if key_of(heading) == key_of(field.name):
        return field.dimension.base, field.name
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading) if " " not in heading else heading
    for text in (heading, spaced):
        bracketed = [(found[1], found.span()) for found in _BRACKETED.finditer(text)]
        last = re.search(r"(?<=[\s_,/-])[^\s_,/()\[\]-]+$|(?<=\w)[\"″°]$", text)
        # Standing bare, the m of "Module m" is its symbol and not metres.
        bare = [(last[0], last.span())] if last and last[0].lower() != "m" else []
        for spelling, (start, end) in bracketed + bare:
            unit = field.dimension.unit_spelled(spelling.removeprefix("in ") or "?")
            if unit and not (field.name == "module_mm" and unit.symbol == "m"):
                return unit, f"{text[:start]} {text[end:]}"
    return None, heading


def currency_in(heading: str) -> tuple[str, str]:
    """The currency code or sign in a heading, and the heading without it."""
    for found in re.finditer(CURRENCY_MARK, heading.replace("_", " ")):
        if is_currency(found[0]):
            return found[0], f"{heading[: found.start()]} {heading[found.end() :]}"
    return "", heading


@functools.lru_cache(maxsize=4096)
def claim_of(heading: str) -> Claim | None:
    """The field that a heading names. A word that is not understood leaves it unclaimed.

    >>> [claim_of(text).field.name for text in ("No. of Teeth (Z)", "Bore, in", "Price €/pc")]
    ['teeth', 'min_bore_mm', 'price']
    >>> claim_of("Price per 100"), claim_of("Weight (t)"), claim_of("Module (transverse)")
    (None, None, None)
    """
    if known := KNOWN_HEADINGS.get(key_of(heading)):
        return Claim(*known)
    for field in FIELDS.values():
        rest = currency_in(heading)[1] if field.name == "price" else unit_in(heading, field)[1]
        words = words_of(rest)
        while words:
            known = KNOWN_HEADINGS.get("".join(words))
            if known and known[0] is field:
                return Claim(*known)
            last = words.pop()
            if last not in _IDLE_WORDS and KNOWN_HEADINGS.get(last, [None])[0] is not field:
                break
    return None


def _fitness_of(row: Row, mapped: set[str]) -> tuple[int, int]:
    """How many fields a row's cells name, and how many of them are words at all."""
    texts = [text for cell in row.cells if 0 < len(text := text_of(cell)) <= _LONGEST_HEADING]
    worded = [text for text in texts if not text[0].isdigit()]
    named = {
        key if (key := key_of(text)) in mapped else (claim := claim_of(text)) and claim.field.name
        for text in worded
    }
    count = len(named - {None})
    # One known word may as well be a title's, or a description's.
    return (count if count > 1 else 0), len(worded)


def fitness(rows: list[Row], mapped: set[str]) -> tuple[int, int]:
    """How well the best of the top rows would serve as headings."""
    return max((_fitness_of(row, mapped) for row in rows[:TOP_ROWS]), default=(0, 0))


def header_index(rows: list[Row], mapped: set[str]) -> int:
    scores = [_fitness_of(row, mapped) for row in rows[:TOP_ROWS]]
    return scores.index(max(scores))
