"""The life curve that flank and root share. It is straight in logarithms, piece by piece."""

from collections.abc import Callable
from dataclasses import dataclass
from math import log

import numpy as np

from catalog.geometry.arrays import Floats, power
from ratings.methods.iso6336.materials import Behaviour, LifeCurve, MaterialClass

LAST_CYCLES = 1e10
LAST_FACTOR = 0.85
Curve = Callable[[MaterialClass], LifeCurve]


def life_factor(cycles: Floats, behaviour: Behaviour, curve: Curve) -> tuple[Floats, Floats]:
    """The life factor, and how far it has fallen from static (0) to the knee (1)."""
    static = behaviour.of(lambda each: log(curve(each).static_factor))
    start, bend, knee, at_bend = _stops(behaviour, curve)
    life = np.log(cycles)
    fatigue = _progress(life, start, bend)
    if (at_bend < 1).any():
        fatigue = fatigue * at_bend + np.nan_to_num(_progress(life, bend, knee)) * (1 - at_bend)
    long_life = _progress(life, knee, log(LAST_CYCLES))
    return np.exp((1 - fatigue) * static + long_life * log(LAST_FACTOR)), fatigue


@dataclass(frozen=True, eq=False)
class Strength:
    """The stress that each gear can bear, in MPa."""

    # For the life that is wanted.
    limit: Floats
    # For the shortest life, and at the knee of the curve.
    static: Floats
    at_knee: Floats
    life_factor: Floats
    behaviour: Behaviour
    curve: Curve

    @classmethod
    def of(
        cls,
        behaviour: Behaviour,
        curve: Curve,
        cycles: Floats,
        before_static_factor: Floats,
        at_knee: Floats,
    ) -> "Strength":
        static = before_static_factor * behaviour.of(lambda each: curve(each).static_factor)
        # However good the finish, a longer life earns nothing.
        at_knee = np.minimum(at_knee, static)
        life, fatigue = life_factor(cycles, behaviour, curve)
        limit = before_static_factor * life * power(at_knee / before_static_factor, fatigue)
        return cls(limit, static, at_knee, life, behaviour, curve)

    @property
    def lasting(self) -> Floats:
        """For any life."""
        return self.at_knee * LAST_FACTOR

    def cycles_at(self, stress: Floats) -> Floats:
        """How long a stress is borne: 0 above the static limit, for ever below the lasting one."""
        start, bend, knee, at_bend = _stops(self.behaviour, self.curve)
        fatigue = np.log(self.static / stress) / np.log(self.static / self.at_knee)
        long_life = np.log(stress / self.at_knee) / log(LAST_FACTOR)
        life = np.select(
            [stress <= self.at_knee, fatigue <= at_bend],
            [
                knee + long_life * (log(LAST_CYCLES) - knee),
                start + fatigue / at_bend * (bend - start),
            ],
            bend + (fatigue - at_bend) / (1 - at_bend) * (knee - bend),
        )
        # Rounding must not turn a stress that is just at either level into one past it.
        too_high, harmless = stress > self.static * (1 + 1e-9), stress <= self.lasting * (1 + 1e-9)
        return np.select([too_high, harmless], [0, np.inf], np.exp(life))


def _stops(behaviour: Behaviour, curve: Curve) -> tuple[Floats, Floats, Floats, Floats]:
    """The logarithms of the cycles at the start, bend and knee; and the fall made by the bend."""

    def fall(each: LifeCurve) -> float:
        return 1 - log(each.bend_factor) / log(each.static_factor)

    return (
        behaviour.of(lambda each: log(curve(each).static_cycles)),
        behaviour.of(lambda each: log(curve(each).bend_cycles or curve(each).knee_cycles)),
        behaviour.of(lambda each: log(curve(each).knee_cycles)),
        behaviour.of(lambda each: fall(curve(each))),
    )


def _progress(life: Floats, start: Floats, end: Floats | float) -> Floats:
    return np.asarray(((life - start) / (end - start)).clip(0, 1))
