"""A worn gear's likely pitch, and the stock that would replace it."""

import math
from dataclasses import dataclass, replace

from catalog.filters import listed_parts
from catalog.geometry import identify
from catalog.geometry.identify import Guess
from catalog.inputs import measures
from catalog.mates import RANGES, same_blank, same_helix, same_module
from catalog.models import Part
from catalog.toothing import EXTERNAL_KINDS
from catalog.working import Notice, Step, figure

TEETH = replace(measures.TEETH, low=5)
OUTSIDE_DIAMETER = replace(measures.DIAMETER, label="Outside diameter")
MOST_PARTS = 20
# A helix angle is measured on a worn gear, not read from a drawing.
HELIX_TOLERANCE_DEG = 0.5


@dataclass(frozen=True)
class Match(Guess):
    """`parts` have these teeth. `ranges` are ordered by tooth count."""

    part_count: int
    parts: list[Part]
    ranges: list[Part]


@dataclass(frozen=True)
class Identification:
    teeth: int
    matches: list[Match]
    steps: list[Step]
    warnings: list[Notice]


def identify_gear(
    teeth: int, outside_diameter_mm: float, helix_angle_deg: float = 0
) -> Identification:
    gears = listed_parts().filter(
        same_helix(helix_angle_deg, HELIX_TOLERANCE_DEG), kind__in=EXTERNAL_KINDS
    )
    stocked = gears.filter(teeth=teeth).values_list("module_mm", "diametral_pitch")
    guesses = identify.guess_pitches(
        teeth, outside_diameter_mm, helix_angle_deg, stocked.order_by("module_mm").distinct()
    )
    matches = []
    for guess in guesses:
        of_pitch = gears.filter(same_module(guess.module_mm))
        ranges = of_pitch.filter(RANGES)
        blank = same_blank(guess.expected_outside_diameter_mm, guess.module_mm, not guess.corrected)
        parts = of_pitch.filter(blank, teeth=teeth)
        matches.append(
            Match(
                **vars(guess),
                part_count=parts.count(),
                parts=list(parts[:MOST_PARTS]),
                ranges=list(ranges[:MOST_PARTS]),
            )
        )
    module = outside_diameter_mm / identify.outside_diameter_mm(teeth, 1, helix_angle_deg, False)
    source = "Standard full-depth teeth"
    steps = [
        Step("Module as measured", "m = OD / (z / cos β + 2)", module, "mm", source),
        Step("Diametral pitch as measured", "25.4 / m", 25.4 / module, "", source),
        Step(
            "Allowance for wear",
            f"{identify.WEAR_MODULES:g}·m + {identify.MEASURING_MM:g} mm, off the diameter",
            identify.WEAR_MODULES * module + identify.MEASURING_MM,
            "mm",
            "Assumed",
        ),
    ]
    warnings = _warnings(teeth, outside_diameter_mm, helix_angle_deg, guesses)
    return Identification(teeth, matches, steps, warnings)


def _warnings(
    teeth: int, measured_mm: float, helix_angle_deg: float, guesses: list[Guess]
) -> list[Notice]:
    likely = sum(guess.fit == "likely" for guess in guesses)
    notices = {}
    if not likely:
        notices["no_close_pitch"] = (
            "No usual pitch fits within normal wear. Count and measure again; the gear may also "
            "have shifted or stub teeth."
        )
    if likely > 1:
        notices["several_pitches"] = (
            "More than one pitch fits. Measure the mating gear too, or use a tooth gauge."
        )
    shortfall = math.ceil(identify.odd_tooth_shortfall(teeth) * measured_mm * 100) / 100
    if shortfall > identify.MEASURING_MM:
        notices["odd_teeth"] = (
            f"With an odd tooth count, calipers read up to {figure(shortfall)} mm small. "
            "The ranking allows for that."
        )
    if helix_angle_deg:
        notices["normal_module"] = (
            "These are normal pitches, and they depend on the helix angle. A gear made to a "
            "transverse module will not match. Check the hand too."
        )
    notices["pressure_angle_unknown"] = (
        "The diameter does not show the pressure angle. Older and inch gears are often 14.5°, "
        "and do not run with 20° gears."
    )
    return [Notice(code, message) for code, message in notices.items()]
