"""Where the involute starts on a gear that its rack cutter undercuts. Lengths are in modules."""

from functools import lru_cache

import numpy as np

from catalog.geometry.arrays import Floats

# The secant method takes about five steps, and more only where the undercut takes half the tooth.
_MOST_STEPS = 30
# Below this overrun the first guess, half of it, is better than rounding lets the solver be.
_SLIGHT = 0.005
# Standard pinions are undercut in only a few ways, which every search meets again. Among more gears
# or more ways than these, to look them up would cost more than to solve them.
_MOST_LOOKED_UP = 1000
_MOST_WAYS = 40


def involute_start_roll(
    teeth: Floats,
    shift: Floats,
    tan_pressure: Floats,
    cos_helix: Floats,
    dedendum: Floats,
    corner: Floats,
) -> Floats:
    """Along the line of action, from the base circle to where the cutter's corner leaves the flank.

    Every gear given must be undercut. `corner` is the cutter's tip radius, and the curve that it
    cuts is the fillet of `outline.py`, followed by the slope of its normal.
    """
    figures = (teeth, shift, tan_pressure, cos_helix, dedendum, corner)
    if len(teeth) <= _MOST_LOOKED_UP:
        gears = list(zip(*(each.tolist() for each in figures), strict=True))
        if 0 < len(ways := frozenset(gears)) <= _MOST_WAYS:
            rolls = _rolls_of(ways)
            return np.array([rolls[gear] for gear in gears])
    return _solved(*figures)


@lru_cache(maxsize=256)
def _rolls_of(ways: frozenset[tuple[float, ...]]) -> dict[tuple[float, ...], float]:
    return dict(zip(ways, _solved(*np.array(list(ways)).T).tolist(), strict=True))


def _solved(
    teeth: Floats,
    shift: Floats,
    tan_pressure: Floats,
    cos_helix: Floats,
    dedendum: Floats,
    corner: Floats,
) -> Floats:
    pressure = np.arctan(tan_pressure)
    sine, cosine = np.sin(pressure), np.cos(pressure)
    tan_transverse = tan_pressure / cos_helix
    transverse = np.arctan(tan_transverse)
    radius = teeth / cos_helix / 2
    base = radius * np.cos(transverse)
    # From the tooth's center line: the involute's foot, as an angle, and the corner's center.
    foot = (np.pi / 2 + 2 * shift * tan_pressure) / teeth + tan_transverse - transverse
    center = np.pi / 4 + (dedendum - corner) * tan_pressure + corner / cosine
    center_height = shift - dedendum + corner

    def roll_and_gap(slope: Floats) -> tuple[Floats, Floats]:
        """A point of the fillet, and the angle by which it lies outside the involute."""
        sin_slope, cos_slope = np.sin(slope), np.cos(slope)
        height = center_height - corner * sin_slope
        offset, radial = height * cos_helix * cos_slope / sin_slope, radius + height
        turn = ((center - corner * cos_slope) / cos_helix - offset) / radius
        tangent = np.sqrt(np.maximum((radial**2 + offset**2) / base**2 - 1, 0))
        flank = foot - tangent + np.arctan(tangent)
        return base * tangent, np.arctan2(offset, radial) + turn - flank

    # The cutter's straight flank runs this far past the base circle. The crossing is near half of
    # it, and the square of the roll falls almost evenly with the slope, which gives a first guess.
    overrun, last_gap = roll_and_gap(pressure)
    height = center_height - corner * sine
    lever = (cos_helix / tan_pressure) ** 2 * height
    fall = 2 * (corner * cosine * (radius + height + lever) + lever * height / (sine * cosine))
    step = 0.75 * overrun**2 / fall
    slope = pressure + step
    for _ in range(_MOST_STEPS):
        roll, gap = roll_and_gap(slope)
        change = last_gap - gap
        step = np.divide(step * gap, change, out=np.zeros_like(gap), where=np.abs(change) > 1e-14)
        if not (np.abs(step) > 1e-9).any():
            break
        slope, last_gap = np.clip(slope + step, pressure, np.pi / 2), gap
    return np.where(overrun < _SLIGHT, overrun / 2, roll)
