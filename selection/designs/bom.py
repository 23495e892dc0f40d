"""The bill of materials of one or more designs, for a number of machines."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from catalog.spreadsheets import Cell
from catalog.working import figure
from selection.designs.document import Document
from selection.designs.snapshot import FAILS, UNCHECKED, KeptGear

MAKE_TO_DRAWING = "make to drawing"
NO_CURRENCY = "no stated currency"
_NOT_APPROVED = {
    FAILS: "Not approved: the design FAILS a check",
    UNCHECKED: "The design is not fully checked",
}
# The warnings that whoever orders a gear must see, by their codes.
_FOR_THE_BUYER = {
    "hardened_after_purchase": "Harden the teeth after purchase, then bore",
    "not_as_sold": "Rated as modified, not as sold: see the report",
    "no_bore_fits": "A shaft does not fit its gear: see the report",
}


@dataclass(frozen=True)
class BomLine:
    # None for a gear that is made to drawing.
    supplier: str | None
    number: str
    description: str
    quantity: int
    bore_mm: float | None
    keyway: str
    unit_weight_kg: float | None
    weight_kg: float | None
    unit_price: float | None
    price: float | None
    currency: str | None
    designs: list[str]
    remarks: list[str]


@dataclass(frozen=True)
class BomTotal:
    currency: str | None
    price: float


@dataclass(frozen=True)
class BillOfMaterials:
    machines: int
    lines: list[BomLine]
    # Of the lines that have a weight.
    weight_kg: float
    unweighed_lines: int
    # Prices are None, and there are no totals, unless the request is signed in.
    totals: list[BomTotal]
    unpriced_lines: int
    # The names of the designs that fail a check.
    failing: list[str]


def bill_of(
    documents: Sequence[Document], machines: int = 1, supplier: str = ""
) -> BillOfMaterials:
    """Gears share a line if they are bought, machined and priced alike."""
    alike = defaultdict[object, list[tuple[KeptGear, Document]]](list)
    for index, document in enumerate(documents):
        for gear in document.snapshot.gears:
            if supplier and supplier != (gear.supplier or MAKE_TO_DRAWING):
                continue
            # A gear that is made has its own drawing, with more on it than the line says.
            what = (gear.supplier, gear.number) if gear.supplier else (index, gear.label)
            figures = gear.description, gear.bore, gear.weight_kg, gear.price, gear.currency
            alike[what, figures, *_cautions(document)].append((gear, document))
    lines = sorted(
        (_line(uses, machines) for uses in alike.values()),
        key=lambda line: (line.supplier is None, (line.supplier or "").casefold(), line.number),
    )
    totals = defaultdict[str | None, Decimal](Decimal)
    for line in lines:
        if line.price is not None:
            totals[line.currency] += Decimal(repr(line.price))
    return BillOfMaterials(
        machines=machines,
        lines=lines,
        weight_kg=round(sum(line.weight_kg or 0 for line in lines), 6),
        unweighed_lines=sum(line.weight_kg is None for line in lines),
        totals=[BomTotal(each, float(totals[each])) for each in sorted(totals, key=str)],
        unpriced_lines=sum(line.price is None for line in lines),
        failing=[each.name for each in documents if each.snapshot.verdict.status == FAILS],
    )


def _cautions(document: Document) -> list[str]:
    codes = {each.code for each in document.snapshot.warnings}
    return [words for code, words in _FOR_THE_BUYER.items() if code in codes]


def _times(each: float | None, quantity: int) -> float | None:
    return None if each is None else float(Decimal(repr(each)) * quantity)


def _line(uses: Sequence[tuple[KeptGear, Document]], machines: int) -> BomLine:
    (gear, first), quantity = uses[0], len(uses) * machines
    statuses = {document.snapshot.verdict.status for _, document in uses}
    standing = [words for status, words in _NOT_APPROVED.items() if status in statuses]
    line = BomLine(
        supplier=gear.supplier,
        number=gear.number or MAKE_TO_DRAWING,
        description=gear.description,
        quantity=quantity,
        bore_mm=None,
        keyway="",
        unit_weight_kg=gear.weight_kg,
        weight_kg=_times(gear.weight_kg, quantity),
        unit_price=gear.price,
        price=_times(gear.price, quantity),
        currency=gear.currency if gear.price is not None else None,
        designs=list(dict.fromkeys(document.name for _, document in uses)),
        remarks=[*standing, *_cautions(first)],
    )
    if gear.bore is None:
        return line
    width, depth = gear.bore.keyway_width_mm, gear.bore.keyway_depth_mm
    keyway = f"{figure(width)} × {figure(depth)}" if width and depth else ""
    return replace(line, bore_mm=gear.bore.diameter_mm, keyway=keyway)


_HEADINGS = [
    *("Supplier", "Part number", "Description", "Quantity", "Bore (mm)"),
    *("Keyway, width × depth (mm)", "Unit weight (kg)", "Weight (kg)"),
]
_PRICE_HEADINGS = ["Unit price", "Price", "Currency"]


def spreadsheet_of(
    bill: BillOfMaterials, *, with_prices: bool
) -> tuple[list[str], list[list[Cell]]]:
    """The headings, then the lines by supplier, a blank row and the totals."""
    headings = [*_HEADINGS, *_PRICE_HEADINGS * with_prices, "Designs", "Remarks"]
    rows: list[list[Cell]] = [
        [
            *(line.supplier, line.number, line.description, line.quantity, line.bore_mm),
            *(line.keyway, line.unit_weight_kg, line.weight_kg),
            *(line.unit_price, line.price, line.currency) * with_prices,
            *("; ".join(line.designs), "; ".join(line.remarks)),
        ]
        for line in bill.lines
    ]
    rows += [[cells.get(name) for name in headings] for cells in _summary(bill, with_prices)]
    return headings, rows


def _summary(bill: BillOfMaterials, with_prices: bool) -> Iterator[dict[str, Cell]]:
    yield {}
    yield {"Description": f"Machines: {bill.machines}"}
    yield {"Description": "Total of known weights", "Weight (kg)": bill.weight_kg or None}
    yield {"Description": f"Lines with no weight: {bill.unweighed_lines}"}
    if with_prices:
        for total in bill.totals:
            currency = total.currency or NO_CURRENCY
            yield {"Description": "Total price", "Price": total.price, "Currency": currency}
        yield {"Description": f"Unpriced lines: {bill.unpriced_lines}"}


def money(amount: float | None, currency: str | None) -> str:
    """With two decimals, or up to four where the price has them.

    >>> money(1234.5, "EUR"), money(0.0425, None), money(None, None)
    ('1,234.50 EUR', '0.0425', '–')
    """
    if amount is None:
        return "–"
    digits = f"{amount:,.4f}".removesuffix("0").removesuffix("0")
    return f"{digits} {currency or ''}".rstrip()
