"""ISO 6336-3:2019, method B: the root stress of the generated tooth, and what the root can bear.

Lengths here are in normal modules.
"""

from dataclasses import dataclass

import numpy as np

from catalog.geometry.arrays import Floats
from catalog.geometry.involute import cosine_from
from catalog.working import figure
from ratings.methods.iso6336.inputs import Settings
from ratings.methods.iso6336.life import life_factor
from ratings.methods.iso6336.materials import Behaviour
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


def _tangent_angle(slope: Floats, offset: Floats) -> Floats:
    """Solve θ = slope·tan θ − offset, which places the 30° tangent on the fillet."""
    angle = np.array(0.9)
    for _ in range(30):
        tangent = np.tan(angle)
        correction = (angle - slope * tangent + offset) / (1 - slope * (1 + tangent**2))
        angle = angle - correction
        # Newton's method squares the error, so the last correction leaves none.
        if not (np.abs(correction) > 1e-7).any():
            break
    return np.where(np.abs(correction) > 1e-7, np.nan, angle)


def root_of(sheet: Worksheet) -> Root:
    mesh = sheet.case.mesh
    pressure, teeth, shift = mesh.normal_pressure_rad, mesh.virtual_teeth, mesh.generating_shift
    cosine, tangent = mesh.cos_normal_pressure, mesh.tan_normal_pressure
    radius = mesh.cutter_tip_radius_factor
    sheet.step("Virtual teeth zn", "z / (cos²βb·cos β)", teeth, "", PART_3)

    flat = np.pi / 4 - mesh.dedendum_factor * tangent - radius * (1 / cosine - tangent)
    depth = radius - mesh.dedendum_factor + shift
    angle = _tangent_angle(2 * depth / teeth, (np.pi - 2 * flat) / teeth - np.pi / 3)
    tan_angle = np.tan(angle)
    cos_angle = cosine_from(tan_angle)
    sin_angle = tan_angle * cos_angle
    reach = depth / cos_angle - radius
    chord = teeth * (np.sqrt(3) * cos_angle - sin_angle) / 2 + np.sqrt(3) * reach
    fillet = radius + 2 * depth**2 / (cos_angle * (teeth * cos_angle**2 - 2 * depth))

    # The load acts at the outer point of single contact. More than two pairs earn nothing.
    sharing = np.minimum(mesh.contact_ratio / mesh.cos_base_helix**2, 2)
    base = teeth * cosine / 2
    tip_roll = np.sqrt((teeth / 2 + mesh.addendum_mm / mesh.normal_module_mm) ** 2 - base**2)
    roll = (tip_roll - np.pi * cosine * (sharing - 1)) / base
    direction = roll - (np.pi / 2 + 2 * shift * tangent) / teeth - (tangent - pressure)
    cos_direction = cosine_from(np.tan(direction))
    # The line of the load touches the base circle, so it crosses the center line at base / cos.
    arm = base / cos_direction - (teeth * (cos_angle + np.sqrt(3) * sin_angle) / 2 + reach) / 2

    overlap = np.minimum(mesh.overlap_ratio, 1)
    spread = np.sqrt(1 - overlap + overlap / sharing)
    form = 6 * arm * cos_direction / (chord**2 * cosine) * spread
    slenderness, notch = chord / arm, chord / (2 * fillet)
    correction = (1.2 + 0.13 * slenderness) * notch ** (1 / (1.21 + 2.3 / slenderness))
    sheet.refuse(
        ~((notch >= NOTCH_RANGE[0]) & (notch < NOTCH_RANGE[1])),
        lambda at: (
            f"ISO 6336-3 covers a notch parameter from {NOTCH_RANGE[0]} to {NOTCH_RANGE[1]}; "
            f"the {{gear}} gear's root has {figure(notch[at], 3)}."
        ),
    )
    slant = np.minimum(mesh.helix_rad, np.radians(30))
    helix = (1 - overlap * slant / np.radians(120)) / np.maximum(mesh.cos_helix, 3**0.5 / 2) ** 3
    sheet.step("Load distribution factor fε", "√(1 − εβ + εβ / εαn)", spread, "", PART_3)
    sheet.step("Form factor YF", "fε·6·hFe·cos αFen / (sFn²·cos αn)", form, "", PART_3)
    sheet.step(
        "Stress correction YS", "(1.2 + 0.13·L)·qs^(1 / (1.21 + 2.3 / L))", correction, "", PART_3
    )
    sheet.step("Helix factor Yβ", "(1 − εβ·β / 120°) / cos³β; εβ ≤ 1, β ≤ 30°", helix, "", PART_3)
    return Root(form * correction * (helix / mesh.normal_module_mm), notch, correction)


def stress_limit(
    sheet: Worksheet,
    settings: Settings,
    behaviour: Behaviour,
    root: Root,
    limit_mpa: Floats,
    cycles: Floats,
) -> Floats:
    """σFG, for a solid blank."""
    case, layer = sheet.case, behaviour.of(lambda each: each.slip_layer_mm)
    notch = (1 + np.sqrt(layer * (1 + 2 * root.notch) / 5)) / (1 + np.sqrt(layer * 1.2))
    surface = behaviour.of(lambda each: each.surface_factor(settings.roughness_rz_um))
    oversize = np.maximum(case.mesh.normal_module_mm - 5, 0)
    size = 1 - behaviour.of(lambda each: each.size_slope) * oversize
    size = np.maximum(size, behaviour.of(lambda each: each.size_floor))
    life, fatigue = life_factor(cycles, behaviour, lambda each: each.root_life)
    # The static factor of case-hardened steel, never above 1, stands for every class.
    static_notch = np.minimum(0.44 * root.stress_correction + 0.12, 1)
    influences = static_notch * (notch * surface * size / static_notch) ** fatigue
    surface = np.broadcast_to(surface, notch.shape)
    sheet.step("Notch sensitivity YδrelT", "(1 + √(ρ′·χ*)) / (1 + √(1.2·ρ′))", notch, "", PART_3)
    sheet.step("Surface factor YRrelT", "from Rz and the class of material", surface, "", PART_3)
    sheet.step("Size factor YX", "from mn and the class of material", size, "", PART_3)
    sheet.step("Life factor YNT", "falls to 0.85 at 10¹⁰ cycles", life, "", PART_3)
    limit = limit_mpa * TEST_GEAR_STRESS_FACTOR * life * influences
    if any(case.idlers):
        reversal = np.where(case.idlers, IDLER_FACTOR, 1)[:, None] * np.ones(case.count)
        limit = limit * sheet.step(
            "Idler factor", "for reversed bending", reversal, "", "ISO 6336-5"
        )
    formula = "σFlim·2·YNT·YδrelT·YRrelT·YX; the last three fade at static life"
    return sheet.step("Root limit σFG", formula, limit, "MPa", PART_3)
