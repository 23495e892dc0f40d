"""Pages of a filtered list whose ids are known, without seeking or sorting them all again."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from django.db.models import Aggregate, QuerySet, TextField
from numpy.typing import NDArray

from catalog.filters import ORDERINGS, PartFilter
from catalog.models import Part
from catalog.models.tracking import cached_until_data_changes

Ids = NDArray[np.int64]

# Up to this many are fetched by id. More lie close enough together to be met soon in an index.
FEW = 900


class _Joined(Aggregate):
    """Values as one text, which arrives many times sooner than as many rows."""

    function = "GROUP_CONCAT"
    output_field = TextField()

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        return self.as_sql(compiler, connection, template="STRING_AGG(%(expressions)s::text, ',')")


def ids_of(parts: QuerySet[Part]) -> Ids:
    text = parts.aggregate(ids=_Joined("id"))["ids"]
    return np.fromstring(text or "", dtype=np.int64, sep=",")


@dataclass(frozen=True)
class FoundParts:
    """Stands in for `parts` in a paginator. `ordering` is the list's parameter, already checked."""

    parts: QuerySet[Part]
    ids: Ids
    ordering: str

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, window: slice) -> list[Part]:
        if len(self.ids) <= FEW:
            return list(self.parts.filter(pk__in=self.ids.tolist())[window])
        if self.ordering.removeprefix("-") in ORDERINGS:
            order = _catalogue_order(self.ordering)
            return list(self.parts.filter(pk__in=order[np.isin(order, self.ids)][window].tolist()))
        return list(self.parts[window])


def _catalogue_order(ordering: str) -> Ids:
    """Every part's id, sorted. Held in memory, to spare an index for each column and direction."""
    orders = _orders()
    if ordering not in orders:
        parts = PartFilter.base_filters["ordering"].filter(Part.objects.all(), [ordering])
        orders[ordering] = np.array(parts.values_list("id", flat=True), dtype=np.int64)
    return orders[ordering]


@cached_until_data_changes
def _orders() -> dict[str, Ids]:
    return {}
