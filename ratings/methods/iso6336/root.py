"""ISO 6336-3, method B: the root stress of the generated tooth, and what the root can bear.

Lengths here are in normal modules.
"""

from dataclasses import dataclass

import numpy as np

from catalog.geometry.arrays import Floats, per_gear
from catalog.geometry.involute import cosine_from
from catalog.working import figure
from ratings.methods.iso6336 import ring
from ratings.methods.iso6336.inputs import Settings
from ratings.methods.iso6336.life import Strength
from ratings.methods.iso6336.materials import Behaviour
from ratings.methods.iso6336.notch import correction_for
from ratings.methods.iso6336.options import EDITION
from ratings.methods.ledger import At
from ratings.methods.worksheet import Worksheet

PART_3 = "ISO 6336-3"
TEST_GEAR_STRESS_FACTOR = 2.0
# ISO 6336-5's allowance for teeth that are bent both ways.
IDLER_FACTOR = 0.7
NOTCH_RANGE = (1, 8)


@dataclass(frozen=True, eq=False)
class Root:
    # σF0 at a line load of 1 N/mm.
    nominal_stress: Floats
    notch: Floats
    stress_correction: Floats


def _tan_of_tangent_angle(slope: Floats, offset: Floats, start: Floats | float) -> Floats:
    """Solve θ = slope·tan θ − offset, which places the tangent on the fillet, for tan θ."""
    angle = np.asarray(start)
    for _ in range(30):
        tangent = np.tan(angle)
        rate = 1 - slope * (1 + tangent**2)
        by_newton = (angle - slope * tangent + offset) / rate
        # Halley's method cubes the error, so the last correction leaves none.
        correction = by_newton / (1 + by_newton * tangent * (1 - rate) / rate)
        unsettled = np.abs(by_newton) > 1e-4
        if not unsettled.any():
            break
        angle = angle - correction
    # So small an angle is its own tangent, to twelve places.
    return np.where(unsettled, np.nan, (tangent - correction) / (1 + tangent * correction))


def root_of(sheet: Worksheet, edition: int = EDITION) -> Root:
    """The critical section is at the 30° tangent to the fillet, or on a ring the 60° one."""
    mesh = sheet.case.mesh
    pressure, teeth, shift = mesh.normal_pressure_rad, mesh.virtual_teeth, mesh.generating_shift
    cosine, tangent = mesh.cos_normal_pressure, mesh.tan_normal_pressure
    radius = mesh.cutter_tip_radius_factor
    sheet.step("Virtual teeth zn", "z / (cos²βb·cos β)", teeth, "", PART_3)
    sense: Floats | float = 1.0
    # From the tooth's center line to the fillet's normal at the critical section.
    normal: Floats | float = np.pi / 3
    if mesh.internal:
        # The standard gives a ring a negative number of teeth, and counts its shift inward.
        sense, normal = mesh.sense, np.where(mesh.sense > 0, np.pi / 3, np.pi / 6)
        teeth, shift = teeth * sense, shift * sense
    sin_normal, cos_normal = np.sin(normal), np.cos(normal)

    flat = np.pi / 4 - mesh.dedendum_factor * tangent - radius * (1 / cosine - tangent)
    depth = radius - mesh.dedendum_factor + shift
    offset = (np.pi - 2 * flat) / teeth - normal
    tan_angle = _tan_of_tangent_angle(2 * depth / teeth, offset, start=0.86 * normal)
    cos_angle = cosine_from(tan_angle)
    sin_angle = tan_angle * cos_angle
    reach = depth / cos_angle - radius
    chord = teeth * (sin_normal * cos_angle - cos_normal * sin_angle) + 2 * sin_normal * reach
    fillet = radius + 2 * depth**2 / (cos_angle * (teeth * cos_angle**2 - 2 * depth))

    # The load acts at the outer point of single contact. More than two pairs earn nothing.
    sharing = np.minimum(mesh.contact_ratio / mesh.cos_base_helix**2, 2)
    base = teeth * cosine / 2
    tip_roll = np.sqrt((teeth / 2 + mesh.addendum_mm / mesh.normal_module_mm) ** 2 - base**2)
    roll = (sense * tip_roll - np.pi * cosine * (sharing - 1)) / base
    direction = roll - (np.pi / 2 + 2 * shift * tangent) / teeth - (tangent - pressure)
    cos_direction = cosine_from(np.tan(direction))
    # The line of the load touches the base circle, so it crosses the center line at base / cos.
    section = teeth / 2 * (cos_normal * cos_angle + sin_normal * sin_angle) + cos_normal * reach
    arm = base / cos_direction - section

    overlap, source = np.minimum(mesh.overlap_ratio, 1), f"{PART_3}:{edition}"
    form = 6 * arm * cos_direction / (chord**2 * cosine)
    form_formula, helix_formula = "6·hFe·cos αFen / (sFn²·cos αn)", "1 − εβ·β / 120°"
    helix = helix_2006 = 1 - overlap * np.minimum(mesh.helix_rad, np.radians(30)) / np.radians(120)
    if edition == EDITION:
        spread = np.sqrt(1 - overlap + overlap / sharing)
        sheet.step("Load distribution factor fε", "√(1 − εβ + εβ / εαn)", spread, "", source)
        form, form_formula = form * spread, f"fε·{form_formula}"
        cos_helix = np.maximum(mesh.cos_helix, np.cos(np.radians(30)))
        helix = helix / (cos_helix * cos_helix * cos_helix)
        helix_formula = f"({helix_formula}) / cos³β"
    notch = chord / (2 * fillet)
    correction = correction_for(chord / arm, notch)
    _check_notch(sheet, notch)
    sheet.step("Form factor YF", form_formula, form, "", source)
    sheet.step(
        "Stress correction YS", "(1.2 + 0.13·L)·qs^(1 / (1.21 + 2.3 / L))", correction, "", PART_3
    )
    sheet.step("Helix factor Yβ", f"{helix_formula}; εβ ≤ 1, β ≤ 30°", helix, "", source)
    factors = form * correction * helix
    if mesh.internal:
        factors = ring.safer_factors(sheet, factors, sharing, helix_2006)
    return Root(factors / mesh.normal_module_mm, notch, correction)


def _check_notch(sheet: Worksheet, notch: Floats) -> None:
    bluntest, sharpest = NOTCH_RANGE

    def reason(at: At) -> str:
        return (
            f"ISO 6336-3 covers a notch parameter from {bluntest} to {sharpest}; "
            f"the {{gear}} gear's root has {figure(notch[at], 3)}."
        )

    sheet.refuse(~((notch >= bluntest) & (notch < sharpest)), reason)
    # A ring of standard teeth can pass the limit too, and the table methods know such rings.
    sheet.danger(
        (notch >= sharpest) & (sheet.case.mesh.sense > 0),
        "sharp_root",
        lambda at: f"{reason(at)} So sharp a root may crack: give it a larger radius.",
    )


def stress_limit(
    sheet: Worksheet,
    settings: Settings,
    behaviour: Behaviour,
    root: Root,
    limit_mpa: Floats,
    cycles: Floats,
) -> Floats:
    """σFG for so many cycles."""
    return strength_of(sheet, settings, behaviour, root, limit_mpa, cycles).limit


def strength_of(
    sheet: Worksheet,
    settings: Settings,
    behaviour: Behaviour,
    root: Root,
    limit_mpa: Floats,
    cycles: Floats,
) -> Strength:
    """σFG for any life, for a solid blank."""
    case, layer = sheet.case, behaviour.of(lambda each: each.slip_layer_mm)
    notch = (1 + np.sqrt(layer * (1 + 2 * root.notch) / 5)) / (1 + np.sqrt(layer * 1.2))
    surface = behaviour.of(lambda each: each.surface_factor(settings.root_roughness_rz_um))
    oversize = np.maximum(case.mesh.normal_module_mm - 5, 0)
    size = 1 - behaviour.of(lambda each: each.size_slope) * oversize
    size = np.maximum(size, behaviour.of(lambda each: each.size_floor))
    # The static factor of case-hardened steel, never above 1, stands for every class.
    static_notch = np.minimum(0.44 * root.stress_correction + 0.12, 1)
    surface = np.broadcast_to(surface, notch.shape)
    sheet.step("Notch sensitivity YδrelT", "(1 + √(ρ′·χ*)) / (1 + √(1.2·ρ′))", notch, "", PART_3)
    sheet.step("Surface factor YRrelT", "from Rz and the class of material", surface, "", PART_3)
    sheet.step("Size factor YX", "from mn and the class of material", size, "", PART_3)
    basic = limit_mpa * (TEST_GEAR_STRESS_FACTOR * _reversal_factor(sheet))
    strength = Strength.of(
        behaviour,
        lambda each: each.root_life,
        cycles,
        basic * static_notch,
        basic * notch * surface * size,
    )
    sheet.step("Life factor YNT", "falls to 0.85 at 10¹⁰ cycles", strength.life_factor, "", PART_3)
    formula = "σFlim·2·YNT·YδrelT·YRrelT·YX; the last three fade at static life"
    sheet.step("Root limit σFG", formula, strength.limit, "MPa", PART_3)
    return strength


def _reversal_factor(sheet: Worksheet) -> Floats | float:
    """An idler's teeth are bent both ways already, so a reversing drive costs it no more."""
    case = sheet.case
    if case.service.reversing:
        label, factors = "Reversing factor", [IDLER_FACTOR, IDLER_FACTOR]
    elif any(case.idlers):
        label, factors = "Idler factor", [IDLER_FACTOR if each else 1 for each in case.idlers]
    else:
        return 1.0
    by_gear = per_gear(factors, case.count)
    return sheet.step(label, "for reversed bending", by_gear, "", "ISO 6336-5")
