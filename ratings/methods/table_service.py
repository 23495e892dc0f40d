"""How the table methods allow for life, reversing and a peak load, or say that they cannot."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from catalog.geometry.arrays import Floats
from catalog.working import Notice, figure
from ratings.methods.ledger import Ledger
from ratings.methods.service import STANDARD_HOURS_PER_DAY, STANDARD_LIFE_HOURS
from ratings.methods.tables import ROUNDING
from ratings.methods.worksheet import Worksheet

# BS 545's lives are round figures, down to 77% of the proportional ones from 3 h a day up.
NOTABLY_SHORTER = 0.75
# The one code for anything in the service that a rating leaves out.
NOT_ALLOWED_FOR = "not_allowed_for"
NO_RULE_FOR_PEAK = Notice(
    NOT_ALLOWED_FOR,
    "The table methods have no rule for a peak load, and their ratings leave it out.",
)


@dataclass(frozen=True, eq=False)
class HoursAxis:
    """A table's entries for hours a day, and the life in running hours that each stands for.

    >>> axis = HoursAxis.in_proportion([1, 6, 12, 24])
    >>> axis.hours_for(13_000), axis.life_at(24)
    (6.0, 52000.0)
    """

    hours: Floats
    lives: Floats
    # Whether the source prints those lives. If not, they are in proportion to the hours.
    is_printed: bool = True

    @classmethod
    def in_proportion(cls, hours: ArrayLike) -> "HoursAxis":
        entries = np.asarray(hours, float)
        return cls(entries, entries * STANDARD_LIFE_HOURS / STANDARD_HOURS_PER_DAY, False)

    def hours_for(self, life_hours: float) -> float:
        if self.is_printed:
            return _on_log_scales(life_hours, self.lives, self.hours)
        return life_hours * STANDARD_HOURS_PER_DAY / STANDARD_LIFE_HOURS

    def life_at(self, hours_per_day: float) -> float:
        in_proportion = hours_per_day * STANDARD_LIFE_HOURS / STANDARD_HOURS_PER_DAY
        if self.is_printed:
            return min(_on_log_scales(hours_per_day, self.hours, self.lives), in_proportion)
        return in_proportion


def _on_log_scales(value: float, known: Floats, wanted: Floats) -> float:
    return round(float(np.exp(np.interp(np.log(value), np.log(known), np.log(wanted)))), 9)


def hours_to_read(
    ledger: Ledger, axis: HoursAxis, hours_per_day: float, life_hours: float | None, mates: int = 1
) -> float:
    """The hours a day at which to read a table. A life past the table's end is refused."""
    if life_hours is None:
        return hours_per_day
    longest = axis.lives[-1] / mates
    with_mates = f" with {mates} mates" if mates > 1 else ""
    ledger.refuse(
        life_hours > longest * (1 + ROUNDING),
        f"This method's tables end at a life of {figure(longest)} h{with_mates}, and "
        f"{figure(life_hours)} h is wanted.",
        "life_hours",
    )
    rule = "from the table's lives" if axis.is_printed else "12 × life / 26,000"
    return ledger.step("Hours a day for this life", rule, axis.hours_for(life_hours), "h")


def allow_for_life(sheet: Worksheet, axis: HoursAxis) -> float:
    """State the life that the rating holds for, and give the hours a day that stand for it."""
    service, contacts = sheet.case.service, sheet.case.contacts
    life = service.life_hours or axis.life_at(service.hours_per_day)
    sheet.life_hours = np.full(sheet.case.count, float(life))
    sheet.life_range_hours = (axis.lives[0] / max(contacts), axis.lives[-1] / max(contacts))
    if service.life_hours:
        sheet.step("Life", "as wanted", float(life), "h", "Given")
    else:
        rule = "from the table" if axis.is_printed else "26,000 × hours a day / 12"
        sheet.step("Life", rule, life, "h")
    if life < NOTABLY_SHORTER * service.wanted_life_hours:
        sheet.warn(
            True,
            "shorter_life",
            f"At {figure(service.hours_per_day)} h a day {sheet.title} rates for a life of only "
            f"{figure(life, 3)} h in all. For longer, give the life that you want.",
        )
    return hours_to_read(sheet, axis, service.hours_per_day, service.life_hours, max(contacts))


def estimate_wear_life(
    sheet: Worksheet,
    axis: HoursAxis,
    factor: Floats,
    factor_at: Callable[[Floats], Floats],
    *,
    divides: bool = False,
) -> None:
    """Let the sheet tell how long the flanks last, by reading the hours axis backwards.

    The wear limit is multiplied by `factor`, or with `divides`, divided by it. `factor_at` gives it
    for other hours a day, which come on a first axis before gears and pairs. Call this last, once
    every refusal is made.
    """
    # The function below must not hold the sheet, or a sweep's arrays would outlive their use.
    is_refused = np.isnan(sheet.capacity_w)
    wear_w = sheet.limits_w[sheet.modes.index("wear")]
    mates, (shortest, longest) = np.array(sheet.case.contacts)[:, None], sheet.life_range_hours

    def wear_life_hours(load_w: Floats | float) -> Floats:
        with np.errstate(all="ignore"):
            needed = factor * (wear_w / load_w if divides else load_w / wear_w)
            by_gear = _life_for(needed, factor_at(axis.hours[:, None, None]), axis.lives)
        life = (by_gear / mates).min(axis=0)
        life[life < shortest * (1 - ROUNDING)] = 0
        life[life > longest * (1 + ROUNDING)] = np.inf
        return np.where(is_refused | np.isnan(load_w), np.nan, life)

    sheet.wear_life_hours = wear_life_hours


def _life_for(needed: Floats, factors: Floats, lives: Floats) -> Floats:
    """Where a factor, linear in the logarithm of life between entries, reaches the one needed."""
    # How far across each step of the table that is: under 0 is before it, and over 1 past it.
    across = (needed - factors[:-1]) / np.diff(factors, axis=0)
    spans = np.diff(np.log(lives))[:, None, None]
    life = lives[0] * np.exp((spans * across.clip(0, 1)).sum(axis=0))
    return np.select([across[0] < -ROUNDING, across[-1] > 1 + ROUNDING], [0, np.inf], life)


def borrow_reversing_rule(sheet: Worksheet) -> float:
    """The factor on strength, for a British method that has no rule of its own."""
    if not sheet.case.service.reversing:
        return 1
    sheet.warn(
        True,
        "rule_borrowed",
        "BS 436 halves the strength of teeth that are loaded both ways. The other British methods "
        "have no rule for reversing, so they borrow that one.",
    )
    return sheet.step("Reversing factor", "on strength", 0.5, "", "BS 436:1940, for an idler")


def disclaim_peak(sheet: Worksheet) -> None:
    if has_peak(sheet.case.service.peak_factor):
        sheet.warn(True, NO_RULE_FOR_PEAK.code, NO_RULE_FOR_PEAK.message)


def has_peak(peak_factor: float | None) -> bool:
    return peak_factor is not None and peak_factor > 1


def disclaim_service(sheet: Worksheet) -> None:
    """For PAES and Lewis, which have a rule for none of the three."""
    service = sheet.case.service
    if service.life_hours:
        sheet.warn(True, NOT_ALLOWED_FOR, "PAES and Lewis take no account of the life wanted.")
    if service.reversing:
        message = "PAES and Lewis have no rule for reversing, and rate teeth loaded one way only."
        sheet.warn(True, NOT_ALLOWED_FOR, message)
    disclaim_peak(sheet)
