"""The stress cycle factors YN and ZN, and the life at which ZN falls to a given value."""

from dataclasses import dataclass

import numpy as np

from catalog.geometry.arrays import Floats, power
from ratings.methods.agma2101.materials import THROUGH_HARDENED, Metal, Metals
from ratings.methods.worksheet import Worksheet

TABLE = "agma-life-factors"
MOST_CYCLES = 1e10
# The hardnesses for which YN has a curve. Between them the softer one is taken.
_CURVES_HB = (400, 250, 160)


@dataclass(frozen=True, eq=False)
class Curve:
    """Each gear's factor: level, then two lines on logarithmic scales that meet at a knee."""

    first_cycles: float
    knee_cycles: float
    # Each holds a coefficient and an exponent, by gear and pair.
    early: Floats
    late: Floats

    def at(self, cycles: Floats) -> Floats:
        held = np.maximum(cycles, self.first_cycles)
        coefficient, exponent = np.where(held > self.knee_cycles, self.late, self.early)
        at_knee = self.early[0] * power(self.knee_cycles, self.early[1])
        factor = coefficient * power(held, exponent)
        # The printed lines miss each other slightly, and a longer life must never rate higher.
        return np.asarray(np.where(held > self.knee_cycles, np.minimum(factor, at_knee), factor))

    def cycles_at(self, factor: Floats) -> Floats:
        """The most cycles for which the curve is at least `factor`. 0 if it never is."""
        early, late = ((factor / line[0]) ** (1 / line[1]) for line in (self.early, self.late))
        knee = self.knee_cycles
        cycles = np.where(early < knee, early, np.maximum(late, knee))
        cycles = np.where(self.early[1] == 0, np.inf, cycles)
        highest = self.at(np.zeros_like(cycles))
        return np.where(factor > highest * (1 + 1e-9), 0, cycles)


def _early_bending(metal: Metal) -> str:
    if metal.treatment != THROUGH_HARDENED:
        return f"YN {metal.treatment}"
    return f"YN {next((hb for hb in _CURVES_HB if metal.brinell >= hb), _CURVES_HB[-1])} HB"


def _early_pitting(metal: Metal) -> str:
    return "ZN nitrided" if metal.treatment == "nitrided" else "ZN not nitrided"


def curves_of(sheet: Worksheet, metals: Metals) -> tuple[Curve, Curve]:
    """For bending, then for pitting."""
    rows = sheet.tables.factors[TABLE].by_name
    service = "critical" if sheet.setting("critical_service") else "general"

    def lines(names: list[str]) -> Floats:
        by_material = [
            (rows[name]["coefficient"], rows[name]["exponent"]) if metal.treatment else (1, 0)
            for name, metal in zip(names, metals.each, strict=True)
        ]
        return np.array(by_material, float).T.take(metals.index, axis=1)

    def curve(early: list[str], late: str, plain: str) -> Curve:
        first, knee = float(rows[plain]["from cycles"]), float(rows[plain]["to cycles"])
        return Curve(first, knee, lines(early), lines([late] * len(early)))

    return (
        curve([_early_bending(each) for each in metals.each], f"YN {service}", "YN carburised"),
        curve([_early_pitting(each) for each in metals.each], f"ZN {service}", "ZN not nitrided"),
    )
