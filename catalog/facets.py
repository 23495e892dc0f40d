"""How many parts each choice of supplier, kind, type, material or module would list."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from django.db.models import Count, QuerySet

from catalog.filters import PartFilter
from catalog.geometry.arrays import Floats
from catalog.inputs.units import MM_PER_INCH
from catalog.models import GearType, Material, Part, Supplier
from catalog.models.tracking import cached_until_data_changes
from catalog.working import figure

FACETS = ("supplier", "kind", "gear_type", "module_mm", "material")
_KIND_CODES = {kind: code for code, kind in enumerate(Part.Kind.values)}


@dataclass(frozen=True)
class Choice:
    value: str
    label: str
    count: int
    chosen: bool


@dataclass(frozen=True)
class Facet:
    name: str
    label: str
    choices: list[Choice]


def module_label(module_mm: float) -> str:
    """
    >>> module_label(2.5), module_label(25.4 / 24), module_label(0.2)
    ('2.5', '24 DP', '0.2')
    """
    pitch = MM_PER_INCH / module_mm
    is_inch = abs(pitch - round(pitch)) < 1e-6 and round(pitch) % 127 != 0
    return f"{pitch:.0f} DP" if is_inch else figure(module_mm, 5)


def count_facets(filters: PartFilter) -> tuple[int, list[Facet]]:
    """The number of parts listed, and each facet's counts under every filter but its own.

    One pass over the parts gives them all. Invalid filters count as absent.
    """
    values = filters.form.cleaned_data
    names, groups = _whole_catalogue()
    parts: QuerySet[Part] = Part.objects.all()
    for name, value in values.items():
        if name not in (*FACETS, "ordering"):
            parts = filters.filters[name].filter(parts, value)
    if parts.query.has_filters():
        groups = _groups(parts)

    chosen = [[_code(each) for each in values.get(name) or ()] for name in FACETS]
    passes = np.ones((len(FACETS), len(groups)), dtype=bool)
    for column, codes in enumerate(chosen):
        if codes:
            passes[column] = np.isin(groups[:, column], codes)

    facets = []
    for column, name in enumerate(FACETS):
        others = groups[np.delete(passes, column, axis=0).all(axis=0)]
        counts = dict.fromkeys(chosen[column], 0) | _totals(others[:, column], others[:, -1])
        known = names.get(name) or {
            each: (repr(each), module_label(each)) for each in sorted(counts)
        }
        choices = [
            Choice(value.removesuffix(".0"), label, counts[code], code in chosen[column])
            for code, (value, label) in known.items()
            if code in counts
        ]
        facets.append(Facet(name, filters.filters[name].label, choices))
    return int(groups[passes.all(axis=0), -1].sum()), facets


def _code(value: Any) -> float:
    return float(_KIND_CODES[value] if isinstance(value, str) else getattr(value, "pk", value))


def _totals(codes: Floats, counts: Floats) -> dict[float, int]:
    distinct, positions = np.unique(codes, return_inverse=True)
    totals = np.bincount(positions, counts).astype(int)
    return dict(zip(distinct.tolist(), totals.tolist(), strict=True))


def _groups(parts: QuerySet[Part]) -> Floats:
    """A row for each combination of the facets that occurs: their codes, then its count."""
    rows = parts.values_list(*FACETS).annotate(count=Count("*")).order_by()
    coded = [
        (supplier, _KIND_CODES[kind], gear_type or 0, module, material or 0, count)
        for supplier, kind, gear_type, module, material, count in rows
    ]
    return np.array(coded, dtype=float).reshape(-1, len(FACETS) + 1)


@cached_until_data_changes
def _whole_catalogue() -> tuple[dict[str, dict[float, tuple[str, str]]], Floats]:
    """Each code's value in a URL and its label, and the groups of an unfiltered list."""
    names: dict[str, dict[float, tuple[str, str]]] = {
        "supplier": {each.pk: (each.slug, each.name) for each in Supplier.objects.all()},
        "kind": {_KIND_CODES[kind]: (kind, str(label)) for kind, label in Part.Kind.choices},
        "gear_type": {each.pk: (each.code, each.code) for each in GearType.objects.all()},
        "material": {each.pk: (each.slug, each.name) for each in Material.objects.all()},
    }
    return names, _groups(Part.objects.all())
