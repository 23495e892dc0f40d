"""The way in to the stock search."""

import numpy as np

from catalog.working import Notice, Step
from ratings.methods.shafts import TORSION_ONLY
from selection.search.stock.drives import PartsById, describe_drives
from selection.search.stock.hints import MOST_STAGES, hints_for
from selection.search.stock.problem import Problem
from selection.search.stock.results import LeftOut, StockSelection
from selection.search.stock.trains import best_trains


def select_from_stock(problem: Problem, parts_by_id: PartsById) -> StockSelection:
    request, duty = problem.request, problem.duty
    counts = [request.stages] if request.stages else range(1, MOST_STAGES + 1)
    trains = (best_trains(problem, stages) for stages in counts)
    gears = next((each for each in trains if each.size), np.empty((0, 0), np.intp))
    left_out = problem.left_out
    efficiency = Step(
        "Mesh efficiency", "each stage passes this share on", request.mesh_efficiency, "", "Assumed"
    )
    return StockSelection(
        method=request.method,
        rank_by=request.rank_by,
        power_w=duty.power_w,
        speed_ratio=duty.speed_ratio,
        service_factor=problem.method.factor(duty.service, problem.tables).value,
        design_power_w=problem.design_power_w,
        parts_searched=int(problem.usable.sum()),
        unrated_parts=left_out.total(),
        unrated=[LeftOut(*each) for each in left_out.most_common()],
        drives=describe_drives(problem, gears, parts_by_id),
        hints=[] if gears.size else hints_for(problem, counts),
        steps=[*duty.steps(problem.method, problem.tables), efficiency],
        warnings=_warnings(problem),
    )


def _warnings(problem: Problem) -> list[Notice]:
    request, stock, warnings = problem.request, problem.stock, []
    if request.hardened:
        message = (
            "These ratings are for teeth hardened after purchase, and rest on secondary figures. "
            "Hardening can distort a gear: bore it afterwards. A hunting tooth is advised."
        )
        warnings.append(Notice("hardened_after_purchase", message))
    if request.method == "cross-morse":
        if problem.duty.service.service_factor is None:
            message = "Cross+Morse's own service factors are not at hand, so ISO's KA is used."
            warnings.append(Notice("application_factor_used", message))
        if helical := int((problem.usable & (stock.helix_angle_deg > 0)).sum()):
            message = (
                f"Cross+Morse rates no helical gears. BS 436 would search {helical} more parts."
            )
            warnings.append(Notice("helical_not_rated", message))
    if request.rank_by == "price":
        priced = stock.currency[problem.usable & ~np.isnan(stock.price)]
        currencies = {stock.currencies[each] for each in np.unique(priced).tolist()}
        if problem.currency not in currencies:
            message = "No part has a price to rank by, so the drives are in order of weight."
            warnings.append(Notice("no_prices", message))
        elif len(currencies) > 1:
            message = (
                f"Prices are ranked in {problem.currency or 'no stated currency'}. A part priced "
                "in another currency counts as unpriced."
            )
            warnings.append(Notice("other_currencies", message))
    return [*warnings, TORSION_ONLY]
