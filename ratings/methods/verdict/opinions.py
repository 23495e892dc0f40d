"""One method's run over a case, set against the load that it requires."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from catalog.geometry.arrays import Flags, Floats
from ratings.methods.method import EQUAL, Method
from ratings.methods.worksheet import Worksheet


@dataclass(frozen=True, eq=False)
class Opinion:
    """Every array runs over the case's pairs. A margin is NaN with no rating or with no load."""

    method: Method
    sheet: Worksheet
    power_w: Floats

    @cached_property
    def required_w(self) -> Floats:
        return self.power_w * self.method.factor(self.sheet.case.service, self.sheet.tables).value

    @cached_property
    def applies(self) -> Flags:
        return ~np.isnan(self.sheet.capacity_w)

    @cached_property
    def limits_w(self) -> dict[str, Floats]:
        """By failure mode. Infinite where the method leaves that mode unrated."""
        return {mode.slug: self.sheet.limit_in(mode) for mode in self.method.modes}

    @cached_property
    def margins(self) -> dict[str, Floats]:
        return {mode: limit / self.required_w for mode, limit in self.limits_w.items()}

    @cached_property
    def margin(self) -> Floats:
        return self.sheet.capacity_w / self.required_w

    @cached_property
    def falls_short(self) -> Flags:
        return self.margin < EQUAL

    @cached_property
    def breaking_margin(self) -> Floats:
        """The load that would break a root, over the load. Infinite if the method cannot say."""
        return np.where(self.applies, self.sheet.breaking_w, np.inf) / self.required_w

    @cached_property
    def flank_hours(self) -> Floats:
        """At the real load: 0 and infinity are past the ends of the method's range."""
        with np.errstate(all="ignore"):
            return np.broadcast_to(self.sheet.wear_life_hours(self.required_w), self.power_w.shape)

    def rates(self, mode: str) -> Flags:
        if mode not in self.limits_w:
            return np.zeros(len(self.power_w), bool)
        return np.isfinite(self.limits_w[mode])

    @cached_property
    def at_its_longest_life(self) -> "Opinion":
        """Itself, or if the life wanted is past its tables, its word on the longest that it covers.

        What falls short of that life falls short of a longer one, so the refusal hides no failure.
        """
        case, longest = self.sheet.case, float(np.min(self.sheet.life_range_hours[1]))
        if self.applies.any() or not case.service.wanted_life_hours > longest:
            return self
        shorter = replace(case, service=replace(case.service, life_hours=longest))
        return replace(self, sheet=self.method.run(shorter, self.sheet.tables))


def at(values: Floats | float, pair: int) -> float:
    """One pair's value of a figure that may be the same for all."""
    return float(values[pair] if isinstance(values, np.ndarray) and values.ndim else values)
