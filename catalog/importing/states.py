"""A part as plain values by field, which can be compared, stored as JSON and written back."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

from catalog.export import COLUMNS
from catalog.importing.rules import State
from catalog.models import GearType, Material, Part

Item = TypeVar("Item")

# Within the oldest SQLite's limit on a statement's parameters.
BATCH = 900
STATE_FIELDS = (*(name for name in COLUMNS if name not in ("supplier", "number")), "field_notes")
# A link is held by its name, which means something to the reader of an import's record.
LINKS = {"material": "material__slug", "gear_type": "gear_type__code"}
TEXT_FIELDS = ("hand", "family", "currency", "description", "source")
BLANK: State = dict.fromkeys(STATE_FIELDS) | dict.fromkeys(TEXT_FIELDS, "") | {"field_notes": {}}


def batches(items: Iterable[Item], size: int = BATCH) -> Iterator[list[Item]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def stored_states(part_ids: list[int]) -> dict[int, State]:
    """Each also has the part's `number` and `supplier_id`."""
    names = (*STATE_FIELDS, "number", "supplier_id")
    found = Part.objects.filter(pk__in=part_ids).order_by()
    states = {}
    for part_id, *values in found.values_list("id", *(LINKS.get(name, name) for name in names)):
        states[part_id] = state = dict(zip(names, values, strict=True))
        if state["price"] is not None:
            # Exact: a price has fourteen digits at most.
            state["price"] = float(state["price"])
    return states


def link_ids() -> dict[str, dict[Any, int]]:
    return {
        "material": dict(Material.objects.values_list("slug", "id")),
        "gear_type": dict(GearType.objects.values_list("code", "id")),
    }
