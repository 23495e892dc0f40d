"""The life curve that flank and root share."""

import numpy as np

from catalog.geometry.arrays import Floats

LAST_CYCLES = 1e10
LAST_FACTOR = 0.85


def life_curve(
    cycles: Floats, static_factor: Floats, static_cycles: Floats | float, knee: Floats | float
) -> tuple[Floats, Floats]:
    """The life factor, and how far the life is from static (0) to the knee (1).

    The curve is straight in logarithms: from the static factor to 1 at the knee, then to 0.85.

    >>> life_curve(np.array([1e4, 5e7, 1.08e9]), np.array(1.6), 1e5, 5e7)[0].round(3)
    array([1.6 , 1.  , 0.91])
    """
    past_knee = np.log(cycles / knee)
    fatigue = np.clip(1 + past_knee / np.log(knee / static_cycles), 0, 1)
    long_life = np.clip(past_knee / np.log(LAST_CYCLES / knee), 0, 1)
    return np.exp((1 - fatigue) * np.log(static_factor) + long_life * np.log(LAST_FACTOR)), fatigue
