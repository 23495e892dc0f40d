"""ISO 6336-1: the load factors at a given load, and the load at which a limit is reached.

A line load is KA·Ft / b, in N/mm. Times its load factors, it is the load that the teeth feel.
"""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalog.geometry.arrays import Flags, Floats, Indices
from ratings.methods.case import IsoOptions
from ratings.methods.results import MODES

# The formulas for Kv and KHβ are not meant for less, and are worked at this load instead.
LEAST_LINE_LOAD = 100.0
# Once the felt load is within this fraction of the limit, one more step ends the search.
CLOSE = 1e-6
MOST_STEPS = 60
# The felt load grows at least this fast with the line load.
LEAST_SLOPE = 0.4
# So many pairs keep the search's arrays in the processor's cache.
BLOCK_PAIRS = 4500
# With fewer pairs than this, setting the finished ones aside costs more than it saves.
FEW_PAIRS = 300


@dataclass(frozen=True, eq=False)
class LoadFactors:
    """By mode (the root, then the flank), gear and pair."""

    dynamic: Floats
    face: Floats
    transverse: Floats

    @property
    def product(self) -> Floats:
        return self.dynamic * self.face * self.transverse


class _Search(NamedTuple):
    felt: Floats
    load: Floats
    last_load: Floats
    last_miss: Floats
    is_open: Flags


@dataclass(frozen=True, eq=False)
class Loading:
    """The parts of the load factors that the load does not change. Pairs are the last axis."""

    given: IsoOptions
    # The mean load Kv·w = w + excitation + relief_gain·|w − relief_load|.
    excitation: Floats
    relief_gain: Floats
    relief_load: Floats
    # Fβx = bending × mean load + misalignment, in µm.
    bending: Floats
    misalignment: Floats
    # For each gear: the share of Fβx that its running-in removes, and the most Fβx that counts.
    run_in: Floats
    most_run_in: Floats
    half_face_stiffness: Floats
    # Kα = base + pitch_term / (FtH / b).
    transverse_base: Floats
    pitch_term: Floats
    # By mode.
    most_transverse: Floats
    # KFβ is KHβ to this power.
    face_exponent: Floats

    def at(self, line_load: Floats) -> LoadFactors:
        """At a load for each mode, gear and pair. The gears may share one, and so may the modes.

        This is the inner loop of a sweep, so it works in place.
        """
        given, load = self.given, np.maximum(line_load, LEAST_LINE_LOAD)
        if given.dynamic_factor:
            mean = load * given.dynamic_factor
        else:
            mean = np.abs(load - self.relief_load)
            mean *= self.relief_gain
            mean += self.excitation
            mean += load
        if given.face_load_factor:
            face = np.full_like(load, given.face_load_factor)
        else:
            face = self._face_factor(mean)
        dynamic = np.divide(mean, load, out=mean)
        if given.transverse_load_factor:
            transverse = np.full_like(self.most_transverse, given.transverse_load_factor)
        else:
            share = np.multiply(line_load, dynamic, out=load)
            share *= face
            np.divide(self.pitch_term, share, out=share)
            share += self.transverse_base
            transverse = np.minimum(np.maximum(share, 1, out=share), self.most_transverse)
        if len(face) < len(MODES):
            face = face.repeat(len(MODES), axis=0)
        face[0] **= self.face_exponent
        return LoadFactors(dynamic, face, transverse)

    def _face_factor(self, mean_load: Floats) -> Floats:
        """KHβ, from the spread Fβy·cγβ / (2·Fm / b)."""
        spread = self.bending * mean_load
        spread += self.misalignment
        np.maximum(spread, 0.005 * mean_load, out=spread)
        worn = [np.minimum(spread, most) for most in self.most_run_in]
        for allowance, share in zip(worn, self.run_in, strict=True):
            allowance *= share
            spread -= allowance
        spread *= self.half_face_stiffness
        spread /= mean_load
        # 1 + spread up to 1. Past that the load no longer reaches across the face: 2·√spread.
        beyond = np.maximum(spread, 1)
        spread -= beyond
        np.sqrt(beyond, out=beyond)
        spread += beyond
        spread += beyond
        return spread

    def load_for(self, felt: Floats) -> Floats:
        """The line load that is felt as `felt`, by mode, gear and pair."""
        load = np.empty_like(felt)
        for start in range(0, felt.shape[-1], BLOCK_PAIRS):
            pairs = slice(start, start + BLOCK_PAIRS)
            block, wanted = self._only(pairs), np.ascontiguousarray(felt[..., pairs])
            least = np.full((1, 1, wanted.shape[-1]), LEAST_LINE_LOAD)
            factor = block.at(least).product
            search = _Search(wanted, wanted / factor, least, least * factor - wanted, wanted > 0)
            load[..., pairs] = block._finish(search, MOST_STEPS)
        return load

    def _only(self, pairs: slice | Indices) -> "Loading":
        return Loading(self.given, *(_pick(getattr(self, each.name), pairs) for each in _ARRAYS))

    def _finish(self, search: _Search, steps: int) -> Floats:
        """By secants, which are exact wherever the felt load is straight, as it mostly is."""
        felt, load, last, last_miss, is_open = search
        for step in range(1, steps + 1):
            miss = load * self.at(load).product - felt
            slope = np.fmax((miss - last_miss) / (load - last), LEAST_SLOPE)
            last, last_miss = load, miss
            # A load that is found stays as it is, so no pair's answer depends on the others.
            load = np.maximum(load - miss * is_open / slope, 0.25 * load)
            is_open = is_open & (np.abs(miss) > CLOSE * felt)
            left = np.flatnonzero(is_open.any(axis=(0, 1)))
            if not left.size:
                return load
            if load.shape[-1] > max(FEW_PAIRS, 2 * left.size):
                rest = (_pick(each, left) for each in (felt, load, last, last_miss, is_open))
                load[..., left] = self._only(left)._finish(_Search(*rest), steps - step)
                return load
        return np.where(is_open, np.nan, load)


_ARRAYS = fields(Loading)[1:]


def _pick(values: NDArray[Any], pairs: slice | Indices) -> NDArray[Any]:
    # Indexing by an array would lay the result out with pairs first, which is slow to work on.
    return values[..., pairs] if isinstance(pairs, slice) else values.take(pairs, axis=-1)
