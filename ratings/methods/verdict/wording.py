"""A verdict's sentences. Nothing here decides a status."""

import math
from collections.abc import Sequence

from catalog.working import Notice, figure
from ratings.methods.method import EQUAL
from ratings.methods.results import listed
from ratings.methods.table_service import NOTABLY_SHORTER
from ratings.methods.vdi2736.materials import CURVES
from ratings.methods.verdict.opinions import Opinion, at
from ratings.methods.verdict.results import NOT_KNOWN, PITTING_LIKELY, Answer, Status

# Forms of one method differ this much by their tables alone, which is no second opinion.
WITHIN_A_FAMILY = 0.9
# Estimates of life swing widely with the load, so they are given roughly.
LIFE_DIGITS = 2
UNRATED_DANGER = Answer("Not known", "The ratings do not allow for what is named above.")


def rounded_down(value: float, digits: int = 3) -> str:
    """So that a margin of 0.9996 is never shown as 1.

    >>> rounded_down(0.9996), rounded_down(1.047), rounded_down(1937, 2)
    ('0.999', '1.04', '1,900')
    """
    if not 0 < value < math.inf:
        return figure(value)
    scale = 10.0 ** (math.floor(math.log10(value)) - digits + 1)
    return figure(math.floor(value / scale * (1 + 1e-9)) * scale, digits)


def margin_text(margin: float) -> str:
    """
    >>> margin_text(1.008), margin_text(0.9996), margin_text(12.37)
    ('1.00', '0.99', '12.3')
    """
    if not 0.1 <= margin < 10:
        return rounded_down(margin)
    return f"{math.floor(margin * 100 + 1e-7) / 100:.2f}"


def _hours(hours: float, digits: int = 3) -> str:
    return f"{rounded_down(hours, digits)} h"


def headline(
    status: Status,
    bases: Sequence[str],
    margin: float | None,
    life: float | None,
    reasons: Sequence[Notice],
) -> str:
    if status is Status.PASSES:
        lasting = f", for a life of {_hours(life)}" if life else ""
        return f"Passes by {listed(bases)} with a margin of {margin_text(margin or 1)}{lasting}."
    opening = "Fails." if status is Status.FAILS else "Not fully checked."
    return " ".join([opening, *(each.message for each in reasons)])


def life_hours(opinion: Opinion | None, pair: int) -> float | None:
    if opinion is None:
        return None
    hours = at(opinion.sheet.life_hours, pair)
    return hours if math.isfinite(hours) else None


def _allows(opinion: Opinion, mode: str, pair: int) -> str:
    allowed, required = at(opinion.limits_w[mode], pair), at(opinion.required_w, pair)
    return f"{opinion.method.title} allows {figure(allowed)} W of the {figure(required)} W required"


def shortfalls(opinion: Opinion, pair: int, only: str = "") -> list[Notice]:
    return [
        Notice(
            mode.failure.code,
            f"{mode.failure.message.removesuffix('.')}: {_allows(opinion, mode.slug, pair)}.",
        )
        for mode in opinion.method.modes
        if only in ("", mode.slug) and opinion.margins[mode.slug][pair] < EQUAL
    ]


def breakage(opinion: Opinion, pair: int) -> Notice:
    share = math.floor(at(opinion.breaking_margin, pair) * 100)
    peak = opinion.sheet.case.service.peak_factor
    when = ", running or at the peak" if peak and opinion.sheet.allows_for_peak else ""
    return Notice(
        "root_safety_low",
        f"Root safety is under 1.0 by {opinion.method.title}: it expects a tooth to break at "
        f"{share}% of this load{when}.",
    )


def _refusal(opinion: Opinion, pair: int) -> str:
    refusal = opinion.sheet.refusal(pair)
    return refusal.message if refusal else "It does not rate the strength of these teeth."


def no_basis(candidates: Sequence[Opinion], pair: int, *, chosen: bool) -> Notice:
    if chosen:
        [basis] = candidates
        return Notice("no_basis", f"{basis.method.title} cannot judge it. {_refusal(basis, pair)}")
    kind = candidates[0].sheet.case.kind
    for_this_kind = [each for each in candidates if kind in each.method.kinds]
    # The methods that work from the real tooth cover the most, so their limit is the one to name.
    widest = [each for each in for_this_kind if each.method.slug == "iso6336"] or for_this_kind
    why = "".join(f" {each.method.title}: {_refusal(each, pair)}" for each in widest[:1])
    return Notice("no_basis", f"No method rates both its strength and its wear.{why}")


def no_load(basis: Opinion | None, pair: int) -> Notice:
    message = "No load is given."
    if basis:
        capacity = figure(at(basis.sheet.capacity_w, pair))
        message += f" {basis.method.title} allows {capacity} W, before any service factor."
    return Notice("no_load", message)


def heat_unrated(opinions: Sequence[Opinion], pair: int, mode: str) -> Notice:
    speed = figure(at(opinions[0].sheet.case.pitch_speed_m_s, pair), 3)
    message = f"A plastic gear fails by heat, and the heat of this one, at {speed} m/s, is unrated."
    materials = [opinions[0].sheet.case.material_at((gear, pair)) for gear in range(2)]
    if not any(each.category == "plastic" or each.value_of(CURVES.name) for each in materials):
        guess = "Your material's Sb is that of a plastic: give its category if it is not one."
        return Notice("heat_unrated", f"{guess} {message}")
    for opinion in opinions:
        if mode in opinion.limits_w:
            message += f" {opinion.method.title}: {_refusal(opinion, pair)}"
    return Notice("heat_unrated", message)


def peak_unrated(basis: Opinion, pair: int) -> Notice:
    peak = basis.sheet.case.service.peak_factor or 1
    safe = at(basis.limits_w["strength"], pair) / at(basis.power_w, pair)
    return Notice(
        "peak_unrated",
        f"No method here has a rule for a peak of {figure(peak)} times the running torque. By "
        f"{basis.method.title} the teeth are safe up to {rounded_down(safe)} times it.",
    )


def above_makers_torque(gear: str, torque_nm: float, allowed_nm: float) -> Notice:
    return Notice(
        "above_makers_torque",
        f"The {gear} gear carries {figure(torque_nm)} Nm, and its maker publishes "
        f"{figure(allowed_nm)} Nm for it. Ask the maker what duty that figure is for.",
    )


def no_second_opinion(opinion: Opinion, pair: int) -> Notice:
    return Notice(
        "no_second_opinion",
        f"{opinion.method.title} could not check the roots. {_refusal(opinion, pair)}",
    )


def of_the_basis(basis: Opinion, pair: int) -> list[Notice]:
    sheet = basis.sheet
    cautions = sheet.warnings(pair, sheet.caution_codes)
    life, wanted = life_hours(basis, pair), sheet.case.service.wanted_life_hours
    if life and life < NOTABLY_SHORTER * wanted:
        message = (
            f"{basis.method.title} rates it for {_hours(life)}, not for {_hours(wanted)}. Plan to "
            "inspect or replace the gears by then."
        )
        cautions.append(Notice("shorter_life", message))
    return cautions


def second_opinions(
    basis: Opinion | None, applying: Sequence[Opinion], pair: int
) -> list[tuple[Notice, float]]:
    """A caution for each way of failing, from the strictest method, with the share it allows."""
    family = basis.method.family if basis else None
    short: dict[str, list[Opinion]] = {}
    for opinion in applying:
        least = WITHIN_A_FAMILY if opinion.method.family == family else EQUAL
        for mode, margins in opinion.margins.items():
            basis_says_so = basis and mode in basis.margins and basis.margins[mode][pair] < EQUAL
            if margins[pair] < least and not basis_says_so:
                short.setdefault(mode, []).append(opinion)
    cautions = []
    for mode, opinions in short.items():
        strictest = min(opinions, key=lambda each: at(each.margins[mode], pair))
        others = [
            each.method.title for each in opinions if each.method.family != strictest.method.family
        ]
        code, meaning = _meaning(strictest, mode, pair)
        also = f" It falls short by {listed(others)} too." if others else ""
        share = at(strictest.margins[mode], pair)
        message = f"{meaning}{also} {_way_to_clear(strictest, mode, pair, share)}"
        cautions.append((Notice(code, message), share))
    return cautions


def _meaning(opinion: Opinion, mode: str, pair: int) -> tuple[str, str]:
    if mode == "wear":
        life = _flank_life(opinion, pair)
        says = f"{_named_for_wear(opinion)} gives {life}" if life else _allows(opinion, mode, pair)
        return PITTING_LIKELY, f"Some pitting is likely: {says}."
    if mode == "strength":
        reserve = "The roots have less in reserve than a second method asks"
        return "root_reserve_low", f"{reserve}: {_allows(opinion, mode, pair)}."
    [failure] = [each.failure for each in opinion.method.modes if each.slug == mode]
    message = f"{failure.message.removesuffix('.')}, on a second opinion"
    return failure.code, f"{message}: {_allows(opinion, mode, pair)}."


def _way_to_clear(opinion: Opinion, mode: str, pair: int, share: float) -> str:
    case = opinion.sheet.case
    times = math.ceil(10 / share) / 10 if share > 0 else math.inf
    stronger = (
        f"gears rated {figure(times, 3)} times as high" if times < 100 else "far larger gears"
    )
    can_harden = any(case.material_at((gear, pair)).hardens_to for gear in range(2))
    if mode == "wear" and can_harden:
        return f"To clear it, try hardened teeth, or use {stronger}."
    return f"To clear it, use {stronger}."


def _named_for_wear(opinion: Opinion) -> str:
    title = opinion.method.title
    allows_none = opinion.method.slug == "iso6336" and not opinion.sheet.given.get(
        "limited_pitting"
    )
    return f"{title}, which allows none," if allows_none else title


def _flank_life(opinion: Opinion, pair: int) -> str:
    """Empty if the method cannot say."""
    hours = at(opinion.flank_hours, pair)
    if math.isnan(hours):
        return ""
    shortest, longest = (at(end, pair) for end in opinion.sheet.life_range_hours)
    if hours == math.inf:
        return f"over {_hours(longest, LIFE_DIGITS)}" if longest < math.inf else "no limit"
    if hours <= 0:
        return f"under {figure(float(f'{shortest:.2g}'))} h"
    return f"about {_hours(hours, LIFE_DIGITS)}"


def _margin_in(basis: Opinion | None, mode: str, pair: int) -> float | None:
    margin = at(basis.margins[mode], pair) if basis else math.nan
    return margin if math.isfinite(margin) else None


def teeth(basis: Opinion | None, applying: Sequence[Opinion], pair: int, danger: bool) -> Answer:
    margin = _margin_in(basis, "strength", pair)
    if basis is None or margin is None:
        return NOT_KNOWN
    because = f"In bending, {basis.method.title} allows {_times(margin)}."
    weakest = min(applying, key=lambda each: at(each.breaking_margin, pair))
    breaking = at(weakest.breaking_margin, pair)
    if breaking < math.inf:
        name = "It" if weakest is basis else weakest.method.title
        because += f" {name} expects breakage at {_times(breaking)}."
    if min(margin, breaking) < EQUAL:
        return Answer("They may", because, margin)
    return UNRATED_DANGER if danger else Answer("No", because, margin)


def _times(margin: float) -> str:
    if margin < EQUAL:
        return f"{math.floor(margin * 100)}% of the load"
    return f"{rounded_down(margin, 2)} times the load"


def flanks(basis: Opinion | None, applying: Sequence[Opinion], pair: int, danger: bool) -> Answer:
    margin = _margin_in(basis, "wear", pair)
    if basis is None or margin is None:
        return NOT_KNOWN
    if danger and margin >= EQUAL:
        return UNRATED_DANGER
    life, rated = _flank_life(basis, pair), life_hours(basis, pair)
    if not life:
        bound = "at least" if margin >= EQUAL else "under"
        life = f"{bound} {_hours(rated)}" if rated else f"{bound} the rated life"
    because = [f"That is by {basis.method.title}, at this load."]
    for opinion in applying:
        is_another = opinion.method.family != basis.method.family and "wear" in opinion.margins
        falls_short = is_another and opinion.margins["wear"][pair] < EQUAL
        if falls_short and (shorter := _flank_life(opinion, pair)):
            because.append(f"{opinion.method.title} gives {shorter} before some pitting.")
    return Answer(life[0].upper() + life[1:], " ".join(because), margin)
