"""One page of a filtered list whose ids are known, without seeking or sorting them all again."""

from typing import Any

import numpy as np
from django.core.paginator import Page, Paginator

from catalog.facets import Ids
from catalog.filters import PartFilter
from catalog.models import Part
from catalog.models.tracking import cached_until_data_changes

# Up to this many are fetched by id. More lie close enough together to be met soon in an index.
FEW = 900


def page_of_parts(filters: PartFilter, ids: Ids, number: int, size: int) -> Page[Any]:
    """Raises `EmptyPage` past the end."""
    page: Page[Any] = Paginator(range(len(ids)), size).page(number)
    window = slice((number - 1) * size, number * size)
    ordering = filters.form.cleaned_data["ordering"] or []
    if len(ids) <= FEW:
        parts = filters.qs.filter(pk__in=ids.tolist())[window]
    elif len(ordering) == 1:
        order = _catalogue_order(ordering[0])
        parts = filters.qs.filter(pk__in=order[np.isin(order, ids)][window].tolist())
    else:
        parts = filters.qs[window]
    page.object_list = list(parts)
    return page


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
