"""Conventions for calculating many pairs at once.

A value of the pair has shape (n,). A value of each gear has shape (2, n): driver, then driven.
So `teeth[::-1]` is each gear's mate, and the two shapes broadcast together.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

GEARS = ("driver", "driven")


def per_pair(value: ArrayLike, count: int) -> Floats:
    result = np.empty(count)
    result[:] = value
    return result


def per_gear(values: Any, count: int) -> Floats:
    """From a (driver, driven) of numbers or arrays."""
    result = np.empty((2, count))
    result[0], result[1] = values
    return result


def power(base: Floats | float, exponent: Floats | float) -> Floats:
    """Of a base above zero. Over arrays this takes a third less time than `**`.

    >>> power(np.array([4.0, 9.0]), 0.5).round(12)
    array([2., 3.])
    """
    return np.exp(exponent * np.log(base))


def count_of(*values: ArrayLike) -> int:
    return int(np.broadcast(*values, np.empty(1)).size)
