"""The involute function and its inverse. Angles here are in radians."""

import numpy as np
from numpy.typing import ArrayLike

from catalog.geometry.arrays import Floats


def cosine_from(tangent: Floats) -> Floats:
    """Of an angle within ±90°. Over arrays this is several times faster than NumPy's cosine."""
    return np.asarray(1 / np.sqrt(1 + tangent * tangent))


def involute(angle: ArrayLike) -> Floats:
    """inv α = tan α − α.

    >>> round(float(involute(np.radians(20))), 6)
    0.014904
    """
    return np.asarray(np.tan(angle) - angle)


def angle_of_involute(value: ArrayLike) -> Floats:
    """The angle whose involute is `value`; NaN where `value` is not above zero.

    >>> round(float(np.degrees(angle_of_involute(0.034316))), 3)
    26.089
    """
    target = np.where(np.greater(value, 0), value, np.nan)
    # Newton's method from above, where the curve is convex, so it cannot overshoot.
    angle = np.arctan(target + np.cbrt(3 * target))
    for _ in range(30):
        tangent = np.tan(angle)
        correction = (tangent - angle - target) / tangent**2
        angle = angle - correction
        # Each step squares the error, so a correction this small leaves none.
        if not (np.abs(correction) > 1e-9).any():
            break
    return np.asarray(angle)
