"""The life curve that flank and root share."""

from collections.abc import Callable
from math import log

import numpy as np

from catalog.geometry.arrays import Floats
from ratings.methods.iso6336.materials import Behaviour, LifeCurve, MaterialClass

LAST_CYCLES = 1e10
LAST_FACTOR = 0.85


def life_factor(
    cycles: Floats, behaviour: Behaviour, curve: Callable[[MaterialClass], LifeCurve]
) -> tuple[Floats, Floats]:
    """The life factor, and how far the life is from static (0) to the knee (1).

    The curve is straight in logarithms: from the static factor to 1 at the knee, then to 0.85.
    """
    static = behaviour.of(lambda each: log(curve(each).static_factor))
    start = behaviour.of(lambda each: log(curve(each).static_cycles))
    knee = behaviour.of(lambda each: log(curve(each).knee_cycles))
    life = np.log(cycles)
    fatigue = ((life - start) / (knee - start)).clip(0, 1)
    long_life = ((life - knee) / (log(LAST_CYCLES) - knee)).clip(0, 1)
    return np.exp((1 - fatigue) * static + long_life * log(LAST_FACTOR)), fatigue
