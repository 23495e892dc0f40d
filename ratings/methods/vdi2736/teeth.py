"""What VDI 2736 takes from the shape of the teeth."""

import numpy as np

from catalog.geometry.arrays import Floats
from catalog.geometry.cylindrical import Mesh
from ratings.methods.worksheet import Worksheet

# More pairs of teeth in contact than this earn nothing.
MOST_SHARING = 2


def _active_rolls_mm(mesh: Mesh) -> tuple[Floats, Floats]:
    """From each gear's base circle along the line of action, to the ends of its working flank."""
    lost = mesh.lost_roll_mm
    return mesh.contact_start_roll_mm + lost, mesh.tip_roll_mm - lost[::-1]


def loss_factor(mesh: Mesh) -> Floats:
    """Ohlendorf's HV: the share of the power that is lost, for a friction of 1.

    It is exact for a contact ratio from 1 to 2 with neither tip's share over 1, and high otherwise.

    >>> loss_factor(Mesh.of(2, (30, 30))).round(3)
    array([0.149])
    """
    to_pitch_point = mesh.base_diameter_mm / 2 * mesh.tan_working_pressure
    shares = (_active_rolls_mm(mesh)[1] - to_pitch_point) / mesh.base_pitch_mm
    sliding = 1 - shares.sum(axis=0) + (shares**2).sum(axis=0)
    return np.asarray(np.pi * (1 / mesh.teeth).sum(axis=0) / mesh.cos_base_helix * sliding)


def flank_length_mm(mesh: Mesh) -> Floats:
    """Along the profile of each gear's working flank: (dNa² − dNf²) / (4·db)."""
    start, end = _active_rolls_mm(mesh)
    return np.asarray((end**2 - start**2) / mesh.base_diameter_mm)


def _thirty_degree_angle(slope: Floats, offset: Floats) -> Floats:
    """Solve θ = slope·tan θ − offset by Newton's method."""
    angle = np.full_like(slope, 0.9)
    for _ in range(30):
        tangent = np.tan(angle)
        step = (angle - slope * tangent + offset) / (1 - slope * (1 + tangent**2))
        angle = angle - step
        if not (np.abs(step) > 1e-7).any():
            break
    return np.where(np.abs(step) > 1e-7, np.nan, angle)


def _tip_factors(mesh: Mesh) -> tuple[Floats, Floats]:
    """YFa and YSa: the 30° tangent method of ISO 6336, with the load at the tip."""
    teeth, shift, corner = mesh.virtual_teeth, mesh.generating_shift, mesh.cutter_tip_radius_factor
    cosine, tangent = mesh.cos_normal_pressure, mesh.tan_normal_pressure
    flat = np.pi / 4 - mesh.dedendum_factor * tangent - corner * (1 / cosine - tangent)
    depth = corner - mesh.dedendum_factor + shift
    angle = _thirty_degree_angle(2 * depth / teeth, (np.pi - 2 * flat) / teeth - np.pi / 3)
    cos_angle = np.cos(angle)
    reach = depth / cos_angle - corner
    chord = teeth * np.sin(np.pi / 3 - angle) + np.sqrt(3) * reach
    fillet = corner + 2 * depth**2 / (cos_angle * (teeth * cos_angle**2 - 2 * depth))

    base = teeth * cosine / 2
    roll = np.sqrt(((teeth / 2 + mesh.addendum_mm / mesh.normal_module_mm) / base) ** 2 - 1)
    half_angle = (np.pi / 2 + 2 * shift * tangent) / teeth + tangent - mesh.normal_pressure_rad
    cos_load = np.cos(roll - half_angle)
    arm = base / cos_load - (teeth * np.cos(np.pi / 3 - angle) + reach) / 2
    lever, notch = chord / arm, chord / (2 * fillet)
    correction = (1.2 + 0.13 * lever) * np.maximum(notch, 1) ** (1 / (1.21 + 2.3 / lever))
    return 6 * arm * cos_load / (chord**2 * cosine), correction


def root_stress_per_newton(sheet: Worksheet) -> Floats:
    mesh = sheet.case.mesh
    form, correction = _tip_factors(mesh)
    sheet.refuse(~(form * correction > 0), "The {gear} gear's root has no 30° tangent to rate.")
    sharing = 0.25 + 0.75 / np.minimum(mesh.contact_ratio, MOST_SHARING)
    helix = 1 - np.minimum(mesh.overlap_ratio, 1) * np.minimum(np.degrees(mesh.helix_rad), 30) / 120
    factors = (
        sheet.step("Form factor YFa", "30° tangent, loaded at the tip", form)
        * sheet.step(
            "Stress correction YSa", "(1.2 + 0.13·L)·qs^(1 / (1.21 + 2.3 / L))", correction
        )
        * sheet.step("Contact ratio factor Yε", "0.25 + 0.75 / εα", sharing)
        * sheet.step("Helix factor Yβ", "1 − εβ·β / 120°; εβ ≤ 1, β ≤ 30°", helix)
    )
    return np.asarray(factors / (mesh.face_width_mm * mesh.normal_module_mm))


def contact_stress_squared_per_newton(sheet: Worksheet, elastic: Floats) -> Floats:
    mesh = sheet.case.mesh
    sharing, overlap = np.minimum(mesh.contact_ratio, MOST_SHARING), mesh.overlap_ratio.clip(0, 1)
    zone = (
        np.sqrt(2 * mesh.cos_base_helix / mesh.tan_working_pressure) / mesh.cos_transverse_pressure
    )
    spread = np.sqrt((4 - sharing) / 3 * (1 - overlap) + overlap / sharing)
    factors = (
        sheet.step("Elasticity factor ZE", "1 / √(π·Σ(1 − ν²) / E), when cool", elastic, "√MPa")
        * sheet.step("Zone factor ZH", "√(2·cos βb / tan αw) / cos αt", zone)
        * sheet.step("Contact ratio factor Zε", "√((4 − εα)·(1 − εβ) / 3 + εβ / εα)", spread)
    )
    curvature = (1 / mesh.pitch_diameter_mm).sum(axis=0)
    return np.asarray(factors**2 * mesh.cos_helix * curvature / mesh.face_width_mm)
