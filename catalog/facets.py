"""How many parts each choice of supplier, kind, type, material or module would list."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from django.db.models import QuerySet

from catalog.filters import PartFilter
from catalog.geometry.arrays import Flags
from catalog.inputs.units import MM_PER_INCH
from catalog.models import GearType, Material, Part, Supplier
from catalog.models.tracking import cached_until_data_changes
from catalog.paging import Ids, ids_of
from catalog.working import figure

FACETS = ("supplier", "kind", "gear_type", "module_mm", "material")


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


def count_facets(filters: PartFilter) -> tuple[Ids, list[Facet]]:
    """The ids of the parts listed, and each facet's counts under every filter but its own.

    The database applies the other filters, once. Invalid filters count as absent.
    """
    values = filters.form.cleaned_data
    ids, columns = _whole_catalogue()
    parts: QuerySet[Part] = Part.objects.all()
    for name, value in values.items():
        if name not in (*FACETS, "ordering"):
            parts = filters.filters[name].filter(parts, value)
    found = np.isin(ids, ids_of(parts)) if parts.query.has_filters() else np.full(len(ids), True)

    chosen = {name: [_key(each) for each in values.get(name) or ()] for name in FACETS}
    passes = {name: columns[name].holds_any(keys) for name, keys in chosen.items() if keys}
    facets = []
    for name, column in columns.items():
        others = reduce(np.logical_and, [passes[each] for each in passes if each != name], found)
        choices = column.choices(others, chosen[name])
        if name == "module_mm":
            # A module that no part has still needs its tick, or it would drop out of the form.
            absent = [each for each in chosen[name] if each not in column.names]
            choices += [Choice(*_module_names(each), 0, True) for each in absent]
        facets.append(Facet(name, filters.filters[name].label, choices))
    return ids[reduce(np.logical_and, passes.values(), found)], facets


def _module_names(module_mm: float) -> tuple[str, str]:
    return repr(module_mm).removesuffix(".0"), module_label(module_mm)


def _key(value: Any) -> Any:
    return getattr(value, "pk", value)


class _Column:
    """One facet of every part. `names` gives each key's value in a URL and its label."""

    def __init__(self, keys: Sequence[Any], names: dict[Any, tuple[str, str]]) -> None:
        self.names = names
        places = {key: place for place, key in enumerate(names)}
        self.places = np.array([places.get(key, len(names)) for key in keys], dtype=np.intp)

    def holds_any(self, keys: list[Any]) -> Flags:
        return np.array([key in keys for key in self.names] + [False])[self.places]

    def choices(self, among: Flags, chosen: list[Any]) -> list[Choice]:
        counts = np.bincount(self.places[among], minlength=len(self.names)).tolist()
        return [
            Choice(value, label, count, key in chosen)
            for (key, (value, label)), count in zip(self.names.items(), counts, strict=False)
            if count or key in chosen
        ]


@cached_until_data_changes
def _whole_catalogue() -> tuple[Ids, dict[str, _Column]]:
    """Held in memory, because grouping a large catalogue five ways would outweigh the page."""
    rows = list(Part.objects.values_list("id", *FACETS))
    keys = {name: [row[at] for row in rows] for at, name in enumerate(("id", *FACETS))}
    names: dict[str, dict[Any, tuple[str, str]]] = {
        "supplier": {each.pk: (each.slug, each.name) for each in Supplier.objects.all()},
        "kind": {kind: (kind, str(label)) for kind, label in Part.Kind.choices},
        "gear_type": {each.pk: (each.code, each.code) for each in GearType.objects.all()},
        "module_mm": {each: _module_names(each) for each in sorted(set(keys["module_mm"]))},
        "material": {each.pk: (each.slug, each.name) for each in Material.objects.all()},
    }
    columns = {name: _Column(keys[name], names[name]) for name in FACETS}
    return np.array(keys["id"], dtype=np.int64), columns
