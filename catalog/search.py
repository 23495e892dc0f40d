"""The catalogue's one search box: a part number, an order code, a size, or plain words."""

import re
from dataclasses import dataclass

from django.db.models import Q, Value
from django.db.models.functions import Upper

from catalog.models import Material, Part, Supplier
from catalog.models.parts import NUMBER_PUNCTUATION

_DECIMAL = r"([0-9]{1,3}(?:[.,][0-9]{1,6})?|[.,][0-9]{1,6})"
_COUNT = r"([0-9]{1,5})"


def _terms(*patterns: str) -> list[re.Pattern[str]]:
    return [re.compile(rf"(?<!\S){each},?(?!\S)", re.IGNORECASE) for each in patterns]


# Tried in order, and each takes its text away: in "20 teeth module 2" no number is read twice.
_SIZE_TERMS = {
    "teeth": _terms(rf"{_COUNT}t", rf"z ?=? ?{_COUNT}", rf"{_COUNT}[ -]?(?:t|teeth|tooth)"),
    "module_mm": _terms(
        rf"{_DECIMAL}(?:mod|module)",
        rf"(?:m|mod\.?|module?) ?=? ?{_DECIMAL}(?: ?mm)?",
        rf"{_DECIMAL} (?:mod|module)",
    ),
    "diametral_pitch": _terms(rf"{_DECIMAL}dp", rf"dp ?=? ?{_DECIMAL}", rf"{_DECIMAL} dp"),
}
[_TEETH_LAST] = _terms(rf"teeth ?=? ?{_COUNT}")
_ORDER_CODE = re.compile(
    rf"([a-z]{{1,4}}) ?{_DECIMAL}(?: ?- ?{_COUNT})?((?: [^ ]+)*)", re.IGNORECASE
)
# Enough for "module 1.058" to find 24 DP.
_PITCH_ROUNDING = 0.0005


def bare_number(text: str) -> Upper:
    """As `Part.bare_number`. The database makes both upper case, so they agree on any letter."""
    return Upper(Value(text.translate(dict.fromkeys(map(ord, NUMBER_PUNCTUATION)))))


@dataclass(frozen=True)
class Search:
    condition: Q
    could_be_number: bool


def _tidy(text: str) -> str:
    return " ".join(re.sub("[‐-―−]", "-", text).split())


def ordered_teeth(text: str) -> int | None:
    """The tooth count in an order code, for the page of the range that it finds.

    >>> ordered_teeth("H0,8-30"), ordered_teeth("m2 20t")
    (30, None)
    """
    code = _ORDER_CODE.fullmatch(_tidy(text))
    return int(code[3]) if code and code[3] else None


def read_search(text: str) -> Search:
    text = _tidy(text)
    sizes, rest = _take_sizes(text)
    condition = sizes & _words(rest)
    if sizes:
        condition |= Q(bare_number=bare_number(text))
    could_be_number = not sizes and bool(re.search("[0-9]", text))
    code = _ORDER_CODE.fullmatch(text)
    if code is None or (sizes and not code[3]):
        return Search(condition, could_be_number)
    prefix, module, _, words = code.groups()
    in_range = Q(teeth=None, module_mm=_number(module)) & _family(prefix) & _words(words)
    return Search(condition | in_range, could_be_number)


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _take_sizes(text: str) -> tuple[Q, str]:
    terms = [(name, each) for name, patterns in _SIZE_TERMS.items() for each in patterns]
    # "module 2 teeth 20" has its words first, so its 2 is not a count of teeth.
    if _TEETH_LAST.search(text) and re.match(r"[^0-9]", text):
        terms.insert(0, ("teeth", _TEETH_LAST))
    sizes = Q()
    for name, pattern in terms:
        if found := pattern.search(text):
            value = _number(found[1])
            near = (value - _PITCH_ROUNDING, value + _PITCH_ROUNDING)
            sizes &= Q(teeth=int(value)) if name == "teeth" else Q(**{f"{name}__range": near})
            text = text[: found.start()] + text[found.end() :]
    return sizes, text


def _family(prefix: str) -> Q:
    """A range's description lists every prefix that it is ordered under, as in G/PG/SSG/HG."""
    listed = Q(description__regex=rf"(^|[ /]){prefix.upper()}[ /]")
    return ~Q(family="") & (Q(family__iexact=prefix) | listed)


def _words(text: str) -> Q:
    """Every word must be found. Pieces such as "S20 20 B" are one fragment of a number."""
    pieces = text.split()
    words = [each for each in pieces if len(each) > 1 and not re.search("[0-9]", each)]
    fragment = " ".join(each for each in pieces if each not in words)
    condition = Q()
    for term in filter(None, (fragment, *words)):
        condition &= _found(term)
    return condition


def _found(term: str) -> Q:
    # Lists rather than subqueries, which would keep the database from using its indexes.
    named = Q(name__icontains=term)
    found = Q(
        kind__in=[kind for kind, name in Part.Kind.choices if term.lower() in name.lower().split()]
    )
    found |= Q(material__in=list(Material.objects.filter(named).values_list("id", flat=True)))
    found |= Q(supplier__in=list(Supplier.objects.filter(named | Q(slug__iexact=term))))
    found |= Q(description__icontains=term)
    if term.strip(NUMBER_PUNCTUATION):
        found |= Q(bare_number__contains=bare_number(term))
    return found
