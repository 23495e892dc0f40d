"""ISO 6336-2: the contact stress, and what the flanks can bear."""

import numpy as np

from catalog.geometry.arrays import Floats
from ratings.methods.iso6336.inputs import Settings
from ratings.methods.iso6336.life import life_factor
from ratings.methods.iso6336.materials import Behaviour
from ratings.methods.worksheet import Worksheet

PART_2 = "ISO 6336-2"
POISSON = 0.3


def contact_ratio_factor(sheet: Worksheet) -> Floats:
    mesh = sheet.case.mesh
    ratio, overlap = mesh.contact_ratio, np.minimum(mesh.overlap_ratio, 1)
    factor = np.sqrt((4 - ratio) / 3 * (1 - overlap) + overlap / ratio)
    formula = "√((4 − εα)·(1 − εβ) / 3 + εβ / εα), with εβ at most 1"
    return sheet.step("Contact ratio factor Zε", formula, factor, "", PART_2)


def nominal_stress(sheet: Worksheet, behaviour: Behaviour, ratio_factor: Floats) -> Floats:
    """σH0 at a line load of 1 N/mm. It grows with the root of the load."""
    mesh = sheet.case.mesh
    zone = np.sqrt(2 * mesh.cos_base_helix / mesh.tan_working_pressure)
    zone /= mesh.cos_transverse_pressure
    sheet.step("Zone factor ZH", "√(2·cos βb / (cos²αt·tan αwt))", zone, "", PART_2)
    compliance = behaviour.of(lambda each: (1 - POISSON**2) / each.elasticity_mpa).sum(axis=0)
    elastic = np.broadcast_to(1 / np.sqrt(np.pi * compliance), zone.shape)
    sheet.step("Elasticity factor ZE", "√(1 / (π·Σ(1 − ν²) / E))", elastic, "√MPa", PART_2)
    helix = sheet.step("Helix factor Zβ", "1 / √cos β", 1 / np.sqrt(mesh.cos_helix), "", PART_2)
    # (u + 1) / (u·d1), whichever gear is the pinion.
    curvature = (1 / mesh.pitch_diameter_mm).sum(axis=0)
    return np.asarray(zone * elastic * ratio_factor * helix * np.sqrt(curvature))


def single_contact_factor(sheet: Worksheet) -> Floats:
    """From the pitch point to each gear's inner point of single contact."""
    mesh = sheet.case.mesh
    tip, pitch = 2 * mesh.tip_roll_mm / mesh.base_diameter_mm, 2 * np.pi / mesh.teeth
    curvatures = (tip - pitch) * (tip - (mesh.contact_ratio - 1) * pitch)[::-1]
    spur = mesh.tan_working_pressure / np.sqrt(curvatures)
    factor = np.where(mesh.overlap_ratio >= 1, 1, spur - mesh.overlap_ratio * (spur - 1))
    return sheet.step(
        "Single contact factor ZB, ZD",
        "M − εβ·(M − 1), at least 1",
        np.maximum(factor, 1),
        "",
        PART_2,
    )


def stress_limit(
    sheet: Worksheet, settings: Settings, behaviour: Behaviour, limit_mpa: Floats, cycles: Floats
) -> Floats:
    """σHG, with no pitting allowed. Work hardening and size earn nothing: ZW = ZX = 1."""
    case, mesh = sheet.case, sheet.case.mesh
    softer = limit_mpa.min(axis=0)
    base = np.where(softer > 1200, 0.91, np.maximum(softer / 4375 + 0.6357, 0.83))
    oil = base + 4 * (1 - base) / (1.2 + 134 / settings.oil_viscosity_mm2_s) ** 2
    speed = base + 0.02 + 2 * (0.98 - base) / np.sqrt(0.8 + 32 / case.pitch_speed_m_s)
    radius = mesh.tan_working_pressure / (2 / mesh.base_diameter_mm).sum(axis=0)
    roughness = settings.roughness_rz_um * np.cbrt(10 / radius)
    finish = (3 / roughness) ** (0.32 - 0.0002 * softer).clip(0.08, 0.15)
    sheet.step("Lubricant factor ZL", "CZL + 4·(1 − CZL) / (1.2 + 134 / ν40)²", oil, "", PART_2)
    sheet.step("Speed factor Zv", "CZv + 2·(1 − CZv) / √(0.8 + 32 / v)", speed, "", PART_2)
    sheet.step("Roughness factor ZR", "(3 / Rz10)^CZR", finish, "", PART_2)
    life, fatigue = life_factor(cycles, behaviour, lambda each: each.flank_life)
    sheet.step("Life factor ZNT", "falls to 0.85 at 10¹⁰ cycles", life, "", PART_2)
    return sheet.step(
        "Pitting limit σHG",
        "σHlim·ZNT·ZL·Zv·ZR; the last three fade to 1 at static life",
        limit_mpa * life * (oil * speed * finish) ** fatigue,
        "MPa",
        PART_2,
    )
