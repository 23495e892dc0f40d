"""Prices and currencies as lists write them."""

import re

from catalog.inputs.numbers import UnreadableError, tidy

CODES = frozenset(
    re.findall(
        r"\w+",
        "AED ARS AUD BDT BGN BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HUF IDR ILS INR ISK "
        "JPY KES KRW LKR MAD MXN MYR NGN NOK NZD PEN PHP PKR PLN QAR RON RSD RUB SAR SEK SGD THB "
        "TRY TWD UAH USD VND ZAR",
    )
)
# Each sign, with the currencies that share it.
SIGNS = {
    "€": ("EUR",),
    "EURO": ("EUR",),
    "EUROS": ("EUR",),
    "£": ("GBP", "EGP"),
    "$": ("USD", "AUD", "CAD", "NZD", "SGD", "HKD", "TWD", "MXN", "ARS", "CLP", "COP"),
    "US$": ("USD",),
    "A$": ("AUD",),
    "AU$": ("AUD",),
    "C$": ("CAD",),
    "CA$": ("CAD",),
    "NZ$": ("NZD",),
    "R$": ("BRL",),
    "¥": ("JPY", "CNY"),
    "RMB": ("CNY",),
    "₱": ("PHP",),
    "₹": ("INR",),
    "₩": ("KRW",),
    "₺": ("TRY",),
    "ZŁ": ("PLN",),
    "KČ": ("CZK",),
    "FR": ("CHF",),
    "KR": ("SEK", "NOK", "DKK", "ISK"),
}
# No one currency is the likely meaning of these.
_NO_DEFAULT = ("¥", "KR")
CURRENCY_MARK = r"(?:\b[A-Za-z]{1,2})?\$|[€£¥₱₹₩₺]|[^\W\d_]{2,5}"
_PRICE = re.compile(
    rf"(?:(?P<before>{CURRENCY_MARK})\.?(?= )|(?P<close>{CURRENCY_MARK}))? ?"
    rf"(?P<amount>.*?)(?:[.,][-–]{{1,2}})? ?(?:(?P<after>{CURRENCY_MARK})\.?)?"
    r"(?: ?/ ?(?:ea|each|pc|piece)\.?)?"
)


def is_currency(mark: str) -> bool:
    return mark.upper() in CODES or mark.upper() in SIGNS


def split_price(text: str) -> tuple[str, str]:
    """The amount, and the currency code or sign beside it.

    >>> split_price("€ 1.250,50"), split_price("12.50 gbp"), split_price("Fr. 9.-")
    (('1.250,50', '€'), ('12.50', 'GBP'), ('9', 'FR'))
    """
    found = _PRICE.fullmatch(tidy(text)[:100])
    marks = [each for each in found.group("before", "close", "after") if each] if found else []
    marks = [each.upper() for each in marks if each.lower() not in ("ea", "each")]
    if not found or not all(map(is_currency, marks)):
        raise UnreadableError("Give the price of one piece, such as 12.50 or €12.50.")
    if not marks:
        return found["amount"], ""
    shared = set.intersection(*(set(meanings(each)) for each in marks))
    if not shared:
        raise UnreadableError("This price is in two currencies. Keep one.")
    return found["amount"], min(marks, key=lambda each: len(meanings(each)))


def mark_in_format(number_format: str) -> str:
    """The currency that a workbook's cell is shown in.

    >>> mark_in_format('#,##0.00 [$€-407]'), mark_in_format('"£"0.00'), mark_in_format("[$-409]0")
    ('€', '£', '')
    """
    if not number_format:
        return ""
    shown = re.sub(r"\[\$([^\]-]*)[^\]]*\]", r" \1 ", number_format).replace("\\", "")
    return next(filter(is_currency, re.findall(CURRENCY_MARK, shown)), "").upper()


def mark_in_title(title: str) -> str:
    """
    >>> mark_in_title("Prices are in GBP, ex works"), mark_in_title("Prices in bold: try them")
    ('GBP', '')
    """
    marks = re.findall(rf"(?i)(?:\bin|currency:?) +({CURRENCY_MARK})(?![a-z])", title)
    return next(filter(is_currency, marks), "").upper()


def meanings(mark: str) -> tuple[str, ...]:
    return SIGNS.get(mark, (mark,))


def settle_currency(marks: list[str], stored: str) -> tuple[str, bool]:
    """The one currency that all these codes and signs allow, and whether it had to be assumed."""
    possible = [code for code in meanings(marks[0]) if all(code in meanings(m) for m in marks)]
    if not possible:
        raise UnreadableError(
            f"The currency is given as both {' and '.join(dict.fromkeys(marks))}. Keep one."
        )
    if len(possible) == 1 or stored in possible:
        return (stored if stored in possible else possible[0]), False
    if marks[0] in _NO_DEFAULT:
        raise UnreadableError(f"{marks[0]} could be {' or '.join(possible)}. Choose the currency.")
    return possible[0], True
