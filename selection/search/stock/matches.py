"""The stock gears with a PAES pair's module and teeth, rated again on their narrower faces."""

from collections.abc import Sequence

import numpy as np

from ratings.methods.reference import Tables
from ratings.methods.registry import METHODS
from selection.search.paes_results import StockMatch
from selection.search.paes_sweep import Sweep
from selection.search.stock.catalogue import OTHER_HAND, Stock, StockGear


def stock_matches(
    sweep: Sweep, indices: Sequence[int], stock: Stock, tables: Tables
) -> dict[int, StockMatch]:
    found = {index: pair for index in indices if (pair := _widest_pair(sweep, index, stock))}
    if not found:
        return {}
    duty, slugs = sweep.request.duty, sweep.request.checked_by[:2]
    materials = [tables.materials[slug] for slug in stock.materials]
    rpm = np.full(len(found), float(duty.driver_rpm))
    case = stock.case(np.array(list(found.values())).T, rpm, duty.service, materials)
    sheets = {slug: METHODS[slug].run(case, tables) for slug in slugs}
    matches = {}
    for column, (index, pair) in enumerate(found.items()):
        driver, driven = (stock.gears[each] for each in pair)
        checks = [
            METHODS[slug].check(sheets[slug], column, sweep.required_w[slug]) for slug in slugs
        ]
        face = min(driver.face_width_mm, driven.face_width_mm)
        matches[index] = StockMatch(
            driver.id, driven.id, driver.number, driven.number, face, checks
        )
    return matches


def _widest_pair(sweep: Sweep, index: int, stock: Stock) -> tuple[int, int] | None:
    mesh, helix = sweep.case.mesh, sweep.request.helix_angle_deg

    def widest(gear: int, hand: str) -> int | None:
        module, teeth = float(mesh.normal_module_mm[index]), int(mesh.teeth[gear, index])
        same = stock.sized(StockGear(0, "", "", module, teeth, 0, "", 20, helix, hand))
        return int(same[stock.face_width_mm[same].argmax()]) if same.size else None

    for hand in ("right", "left") if helix else ("",):
        driver, driven = widest(0, hand), widest(1, OTHER_HAND[hand])
        if driver is not None and driven is not None:
            return driver, driven
    return None
