"""The calculation report, as a PDF."""

import functools
from typing import Any

from django.conf import settings

from catalog.api.json import to_json
from catalog.templatetags.figures import unit
from selection.designs.bom import MAKE_TO_DRAWING, NO_CURRENCY, bill_of, money
from selection.designs.document import Document
from selection.designs.snapshot import Drawing, Table

# It comes with typst, and has Greek, Cyrillic and accented Latin letters.
FONT = "Libertinus Serif"


@functools.cache
def _fonts() -> Any:
    """The machine's own fonts fill in for scripts that `FONT` lacks."""
    import typst

    return typst.Fonts()


def report_pdf(document: Document) -> bytes:
    # Imported here, so that a process that makes no report does not carry it.
    import typst

    snapshot = document.snapshot
    data = {
        "name": document.name,
        "notes": document.notes.replace("\t", " "),
        "reference": document.reference,
        "standing": document.standing,
        "calculated": document.calculated,
        "font": FONT,
        "snapshot": snapshot,
        "drawings": [
            Drawing(each.caption, each.svg.replace('"sans-serif"', f'"{FONT}"'))
            for each in snapshot.drawings
        ],
        "bill": _bill_table(document),
    }
    folder = settings.ASSET_DIR / "templates" / "reports"
    # All text goes in as JSON, which the template only ever prints.
    pdf = typst.compile(
        str(folder / "report.typ"),
        root=str(folder),
        font_paths=_fonts(),
        sys_inputs={"data": to_json(data).decode()},
    )
    assert isinstance(pdf, bytes)
    return pdf


def _bill_table(document: Document) -> Table:
    bill = bill_of([document])
    priced = bool(bill.totals)
    rows = [
        [
            f"{line.supplier} {line.number}" if line.supplier else MAKE_TO_DRAWING.capitalize(),
            ". ".join([line.description, *line.remarks]),
            *(str(line.quantity), unit(line.bore_mm, "mm")),
            *(f"{line.keyway} mm" if line.keyway else "–", unit(line.weight_kg, "kg")),
            *[money(line.price, line.currency)] * priced,
        ]
        for line in bill.lines
    ]
    headings = ["Part", "Description", "Qty", "Bore", "Keyway", "Weight", *["Price"] * priced]
    note = "For one machine. A keyway is its width × its depth in the hub."
    if priced:
        totals = (money(each.price, each.currency or NO_CURRENCY) for each in bill.totals)
        note += f" Total: {' and '.join(totals)}. Unpriced lines: {bill.unpriced_lines}."
    return Table("Bill of materials", headings, rows, list(range(2, len(headings))), note)
