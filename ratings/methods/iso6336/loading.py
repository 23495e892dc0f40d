"""ISO 6336-1: the load factors at a given load, and the load at which a limit is reached.

A line load is KA·Ft / b, in N/mm. Times Kv it is the mean load, and times KHβ too, the face load.
Times all its load factors, it is the load that the teeth feel.
"""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from catalog.geometry.arrays import Floats, Indices, power
from ratings.methods.case import IsoOptions

# The formulas for Kv and KHβ are not meant for less, and are worked at this load instead.
LEAST_LINE_LOAD = 100.0
MOST_DYNAMIC_FACTOR = 2.0
# Once the load reached is within this fraction of that wanted, one more step ends the search.
CLOSE = 1e-6
MOST_STEPS = 60
# The load reached grows at least this fast with the mean load.
LEAST_SLOPE = 0.4
# The search takes so many gears at once, which keeps its arrays in the processor's cache.
BLOCK_PAIRS = 6500
# With fewer gears than this, setting the finished ones aside costs more than it saves.
FEW_PAIRS = 1000
ROOT, FLANK = 0, 1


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
    """For the mean load that reaches `wanted`, with one entry for each gear."""

    wanted: Floats
    load: Floats
    last_load: Floats
    last_miss: Floats


@dataclass(frozen=True, eq=False)
class Loading:
    """The parts of the load factors that the load does not change. Pairs are the last axis."""

    given: IsoOptions
    # By method B, the mean load Kv·w = w + excitation + relief_gain·|w − relief_load|.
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
    # By method C, the mean load = w + slow_excitation + slow_gain·w. The greater of the two counts.
    slow_excitation: Floats | float = 0.0
    slow_gain: Floats | float = 0.0

    def at(self, line_load: Floats) -> LoadFactors:
        """At a load for each mode, gear and pair. The gears may share one, and so may the modes."""
        load = np.maximum(line_load, LEAST_LINE_LOAD)
        dynamic = self._dynamic_factor(load)
        face = self._face_factor(dynamic * load)
        transverse = self._transverse_factor(line_load * dynamic * face, self.most_transverse)
        by_mode = np.array([power(face[0], self.face_exponent), face[-1]])
        return LoadFactors(dynamic, by_mode, transverse)

    def _dynamic_factor(self, load: Floats) -> Floats:
        if self.given.dynamic_factor:
            return np.full_like(load, self.given.dynamic_factor)
        added = self.slow_excitation + self.slow_gain * load
        if self.relief_gain.any():
            by_method_b = self.excitation + self.relief_gain * np.abs(load - self.relief_load)
            added = np.maximum(added, by_method_b)
        return np.minimum(1 + added / load, MOST_DYNAMIC_FACTOR)

    def _line_load_of(self, mean_load: Floats) -> Floats:
        """The line load, of at least the least one, that Kv raises to a mean load."""
        if self.given.dynamic_factor:
            return mean_load / self.given.dynamic_factor
        load = (mean_load - self.slow_excitation) / (1 + self.slow_gain)
        if self.relief_gain.any():
            past_relief = mean_load - self.excitation - self.relief_load
            slope = 1 + np.sign(past_relief) * self.relief_gain
            load = np.minimum(load, self.relief_load + past_relief / slope)
        return np.maximum(load, mean_load / MOST_DYNAMIC_FACTOR)

    def _face_factor(self, mean_load: Floats) -> Floats:
        """KHβ, from the spread Fβy·cγβ / (2·Fm / b)."""
        if self.given.face_load_factor:
            return np.full_like(mean_load, self.given.face_load_factor)
        initial = np.maximum(self.bending * mean_load + self.misalignment, 0.005 * mean_load)
        worn_by_driver = self.run_in[0] * np.minimum(initial, self.most_run_in[0])
        worn_by_driven = self.run_in[1] * np.minimum(initial, self.most_run_in[1])
        spread = (initial - worn_by_driver - worn_by_driven) * self.half_face_stiffness / mean_load
        # 1 + spread up to 1. Past that the load no longer reaches across the face: 2·√spread.
        beyond = np.maximum(spread, 1)
        return np.asarray(spread - beyond + 2 * np.sqrt(beyond))

    def _transverse_factor(self, face_load: Floats, most: Floats) -> Floats:
        if self.given.transverse_load_factor:
            return np.full_like(most, self.given.transverse_load_factor)
        unbounded = self.transverse_base + self.pitch_term / face_load
        return np.asarray(np.minimum(np.maximum(unbounded, 1), most))

    def _face_load_of(self, felt: Floats, most: Floats) -> Floats:
        """The face load that the transverse factor raises to `felt`."""
        if self.given.transverse_load_factor:
            return felt / self.given.transverse_load_factor
        unbounded = (felt - self.pitch_term) / self.transverse_base
        return np.asarray(np.maximum(np.minimum(unbounded, felt), felt / most))

    @cached_property
    def _when_light(self) -> tuple[Floats, Floats]:
        """Kv and KHβ at the least line load, and so at any below it."""
        dynamic = self._dynamic_factor(np.full_like(self.bending, LEAST_LINE_LOAD))
        return dynamic, self._face_factor(LEAST_LINE_LOAD * dynamic)

    def flank_factor_when_light(self) -> Floats:
        """Kv·KHβ·KHα at the least line load."""
        dynamic, face = self._when_light
        face_load = LEAST_LINE_LOAD * dynamic * face
        return dynamic * face * self._transverse_factor(face_load, self.most_transverse[FLANK, 0])

    def load_for(self, felt: Floats) -> Floats:
        """The line load that is felt as `felt`, by mode, gear and pair."""
        return np.array([self.load_in(mode, felt[mode]) for mode in (ROOT, FLANK)])

    def load_in(self, mode: int, felt: Floats) -> Floats:
        """The same in one mode, ROOT or FLANK, for any number of rows of pairs."""
        dynamic, face = self._when_light
        least = LEAST_LINE_LOAD * dynamic
        as_on_flank = felt * power(face, 1 - self.face_exponent) if mode == ROOT else felt
        face_load = self._face_load_of(as_on_flank, self.most_transverse[mode])
        # Up to the least line load Kv and KHβ are level, and the answer needs no search.
        mean_load = face_load / face
        load = mean_load / dynamic
        sought = felt if mode == ROOT else face_load
        heavy = np.flatnonzero(mean_load > least)
        for start in range(0, heavy.size, BLOCK_PAIRS):
            gears = heavy[start : start + BLOCK_PAIRS]
            pairs = gears % felt.shape[-1]
            part, wanted, last = self.only(pairs), sought.take(gears), least.take(pairs)
            last_miss = part._reached(mode, last, face.take(pairs)) - wanted
            search = _Search(wanted, mean_load.take(gears), last, last_miss)
            load.put(gears, part._line_load_of(part._finish(mode, search, MOST_STEPS)))
        return load

    def _reached(self, mode: int, mean_load: Floats, face: Floats) -> Floats:
        """The load that a root feels. For a flank it is the face load, since KHα can be undone."""
        face_load = mean_load * face
        if mode == FLANK:
            return face_load
        transverse = self._transverse_factor(face_load, self.most_transverse[ROOT, 0])
        return mean_load * transverse * power(face, self.face_exponent)

    def only(self, pairs: Indices) -> "Loading":
        """Of some of the pairs."""
        return Loading(self.given, *(_pick(getattr(self, each.name), pairs) for each in _ARRAYS))

    def _finish(self, mode: int, search: _Search, steps: int) -> Floats:
        """By secants, which are exact wherever the load reached is straight, as it mostly is."""
        load: Floats
        wanted, load, last, last_miss = search
        is_open = np.full(load.size, True)
        for step in range(steps):
            miss = self._reached(mode, load, self._face_factor(load)) - wanted
            slope = np.fmax((miss - last_miss) / (load - last), LEAST_SLOPE)
            last, last_miss = load, miss
            # A load that is found stays as it is, so no pair's answer depends on the others.
            load = np.maximum(load - miss * is_open / slope, 0.25 * load)
            is_open &= np.abs(miss) > CLOSE * wanted
            left = np.flatnonzero(is_open)
            if not left.size:
                return load
            if load.size > max(FEW_PAIRS, 3 * left.size):
                rest = _Search(wanted[left], load[left], last[left], last_miss[left])
                load[left] = self.only(left)._finish(mode, rest, steps - step - 1)
                return load
        return np.where(is_open, np.nan, load)


_ARRAYS = fields(Loading)[1:]


def _pick(values: Any, pairs: Indices) -> Any:
    if isinstance(values, float):
        return values
    # Indexing by an array would lay the result out with pairs first, which is slow to work on.
    return values.take(pairs, axis=-1)
