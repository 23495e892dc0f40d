"""Each selection, from a request's JSON to its result."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from catalog.models import Supplier
from catalog.working import Refusal
from ratings.methods.comparison import Comparison, compare
from ratings.methods.hpc_quick import Running
from ratings.methods.service import Service
from ratings.reference import current_tables
from ratings.requests import built, power_of, read_loaded_pair
from selection import serializers
from selection.hpc import HpcSelection, select_from_hpc
from selection.search.duty import Duty
from selection.search.paes import select_by_paes
from selection.search.paes_results import PaesSelection
from selection.search.paes_sweep import PaesRequest
from selection.search.stock.problem import Effort, Problem, StockRequest
from selection.search.stock.results import StockSelection
from selection.search.stock.selection import select_from_stock
from selection.stock import CatalogueChanged, current_stock


def _duty(values: Mapping[str, Any]) -> Duty:
    power = power_of(values)
    if power is None:
        raise Refusal("Give a power, or a torque as driver_torque_nm.", "power_w")
    return built(Duty, values, power_w=power, service=built(Service, values))


def paes(data: Any, *, with_prices: bool = False) -> PaesSelection:
    values = serializers.PaesSerializer.read(data)
    helix = values.get("helix_angle_deg")
    if values.get("kind") == "helical":
        if helix not in (None, 30, 45):
            raise Refusal("PAES 307 covers 30° and 45°.", "helix_angle_deg", "out_of_range")
        helix = helix or 30.0
    elif helix:
        raise Refusal("A spur gear has no helix angle: ask for helical.", "helix_angle_deg")
    request = built(PaesRequest, values, duty=_duty(values), helix_angle_deg=helix or 0.0)
    # The stock goes first, so that the tables are never older than the parts that name them.
    gears, tables = current_stock().stock, current_tables()
    if request.material not in tables.materials:
        raise Refusal("This steel has been removed from the materials.", "material")
    return select_by_paes(request, tables, gears)


def stock(data: Any, *, with_prices: bool, effort: Effort | None = None) -> StockSelection:
    values = serializers.StockSerializer.read(data)
    if values.get("rank_by") == "price" and not with_prices:
        raise Refusal("Sign in to rank by price.", "rank_by")
    suppliers = tuple(values.get("suppliers", ()))
    if suppliers:
        known = Supplier.objects.filter(slug__in=suppliers).values_list("slug", flat=True)
        if unknown := sorted(set(suppliers) - set(known)):
            raise Refusal(f"No supplier has the slug {unknown[0]}.", "suppliers")
    request = built(StockRequest, values, duty=_duty(values), suppliers=suppliers)
    effort = effort or Effort()
    # Each try spends effort, so this ends even if the catalogue never stops changing.
    while True:
        loaded = current_stock()
        problem = Problem(request, loaded.stock, current_tables(), effort)
        try:
            return select_from_stock(problem, partial(loaded.parts, with_prices=with_prices))
        except CatalogueChanged:
            continue


def hpc(data: Any, *, with_prices: bool) -> HpcSelection:
    values = serializers.HpcSerializer.read(data)
    running, kind = built(Running, values), values.get("kind")
    return select_from_hpc(
        values["torque_nm"], running, kind, current_tables(), with_prices=with_prices
    )


def check(data: Any, *, with_prices: bool = False) -> Comparison:
    tables = current_tables()
    return compare(read_loaded_pair(data, tables), tables)
