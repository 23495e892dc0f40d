"""The power at which each gear reaches its least safety factor, and the stresses at a given one."""

from typing import Any

import numpy as np

from catalog.geometry.arrays import GEARS, Floats
from catalog.geometry.faults import INTERFERENCE
from catalog.working import figure
from ratings.methods import scope
from ratings.methods.iso6336 import loads, pitting, root
from ratings.methods.iso6336.inputs import Settings, settings_of
from ratings.methods.iso6336.loading import LEAST_LINE_LOAD, LoadFactors, Loading
from ratings.methods.iso6336.loads import PART_1
from ratings.methods.iso6336.materials import Behaviour
from ratings.methods.results import Stresses
from ratings.methods.service import application_factor
from ratings.methods.worksheet import Worksheet

PRESSURE_ANGLES_DEG = (15, 25)
CONTACT_RATIOS = (1, 2.5)
MODULES_MM = (0.5, 70)
PROVEN_HELIX_DEG = 30
WITHOUT_OIL_FILM = ("grease", "intermittent")


def rate(sheet: Worksheet) -> None:
    _check_scope(sheet)
    case, mesh = sheet.case, sheet.case.mesh
    settings, behaviour = settings_of(sheet), Behaviour(sheet)
    contact_limit = sheet.material("sigma_h_lim_mpa")
    root_limit = sheet.material("sigma_f_lim_mpa")
    speed = sheet.step("Pitch-line speed v", "π·d·n / 60,000", case.pitch_speed_m_s, "m/s", PART_1)
    sheet.step("Contact ratio εα", "path of contact / base pitch", mesh.contact_ratio, "", PART_1)
    sheet.step("Overlap ratio εβ", "b·sin β / (π·mn)", mesh.overlap_ratio, "", PART_1)
    cycles = 60 * settings.life_hours * case.rpm * np.array(case.contacts)[:, None]
    sheet.step("Load cycles", "60 × life × rpm × mates", cycles / 1e6, "million", PART_1)

    ratio_factor = pitting.contact_ratio_factor(sheet)
    nominal_contact = pitting.nominal_stress(sheet, behaviour, ratio_factor)
    contact = nominal_contact * pitting.single_contact_factor(sheet)
    flank_strength = pitting.stress_limit(sheet, settings, behaviour, contact_limit, cycles)
    tooth = root.root_of(sheet)
    root_strength = root.stress_limit(sheet, settings, behaviour, tooth, root_limit, cycles)
    loading, resonance = loads.loading_of(sheet, settings, behaviour, contact_limit, ratio_factor)

    bearable = (
        root_strength / settings.min_root_safety / tooth.nominal_stress,
        (flank_strength / settings.min_contact_safety / contact) ** 2,
    )
    root_load, flank_load = loading.load_for(np.array(bearable))
    watts_per_load = mesh.face_width_mm * speed
    at_capacity = np.minimum(root_load, flank_load).min(axis=0)
    _check_load(sheet, resonance, at_capacity)

    if case.power_w is None:
        _show_factors(sheet, loading, at_capacity, "at capacity")
    else:
        nominal = case.power_w / watts_per_load
        sheet.step("Tangential force Ft", "P / v", case.power_w / speed, "N", PART_1)
        load = nominal * application_factor(case.service, sheet.tables).value
        on_root, on_flank = load * _show_factors(sheet, loading, load, "at the given power").product
        _show_stresses(
            sheet,
            settings,
            (nominal_contact * np.sqrt(nominal), tooth.nominal_stress * nominal),
            (contact * np.sqrt(on_flank), tooth.nominal_stress * on_root),
            (flank_strength, root_strength),
        )
    sheet.limit("strength", "KA × the power at which SF = SFmin", root_load * watts_per_load)
    sheet.limit("wear", "KA × the power at which SH = SHmin", flank_load * watts_per_load)


def _check_scope(sheet: Worksheet) -> None:
    scope.covers(sheet, "spur", "helical")
    mesh = sheet.case.mesh
    sheet.refuse(mesh.interferes, INTERFERENCE.message)

    def within(name: str, values: Floats, span: tuple[float, float], unit: str, field: str) -> None:
        low, high = span
        outside = (values < low - 1e-9) | (values > high + 1e-9)
        sheet.refuse(outside, f"ISO 6336 is used for {name} from {low} to {high}{unit}.", field)

    pressure, helix = np.degrees(mesh.normal_pressure_rad), np.degrees(mesh.helix_rad)
    within("pressure angles", pressure, PRESSURE_ANGLES_DEG, "°", "pressure_angle_deg")
    within("helix angles", helix, (0, scope.STEEPEST_HELIX_DEG), "°", "helix_angle_deg")
    within("modules", mesh.normal_module_mm, MODULES_MM, " mm", "module_mm")
    within("transverse contact ratios", mesh.contact_ratio, CONTACT_RATIOS, "", "")
    sheet.warn(
        helix > PROVEN_HELIX_DEG + 1e-9,
        "beyond_experience",
        f"ISO 6336 rests on experience with helix angles up to {PROVEN_HELIX_DEG}°. "
        "Confirm a steeper helix by test.",
    )
    sheet.warn(
        sheet.case.service.lubrication in WITHOUT_OIL_FILM,
        "oil_assumed",
        "ISO 6336 counts on a steady film of oil. With grease or occasional oiling, the flanks may "
        "wear sooner than it says.",
    )


def _check_load(sheet: Worksheet, ratio: Floats, at_capacity: Floats) -> None:
    limit = loads.subcritical_limit(at_capacity)
    if not sheet.case.iso.dynamic_factor:
        sheet.refuse(
            ratio > limit,
            lambda at: (
                f"The teeth mesh at {figure(ratio[at], 2)} of the gears' resonance speed. The "
                f"dynamic factor is worked out up to {figure(limit[at], 2)}: give your own, or "
                "run more slowly."
            ),
            "driver_rpm",
        )
    sheet.warn(
        at_capacity < LEAST_LINE_LOAD,
        "light_load",
        f"At capacity the line load is under {LEAST_LINE_LOAD:g} N/mm, so Kv and KHβ are "
        "those of that load. Lightly loaded teeth spread it less well, so the rating is high "
        "unless they are run in or well aligned.",
    )


def _show_factors(sheet: Worksheet, loading: Loading, load: Floats, when: str) -> LoadFactors:
    factors, given = loading.at(load[None, None]), sheet.case.iso
    sheet.step("Line load", f"KA·Ft / b, {when}", load, "N/mm", PART_1)
    (face_root, face_flank), (bending, flank) = factors.face[:, 0], factors.transverse[:, 0]
    for label, formula, value, own in (
        ("Dynamic factor Kv", "method B: N·K + 1", factors.dynamic[0, 0], given.dynamic_factor),
        ("Face load factor KHβ", "method C", face_flank, given.face_load_factor),
        ("Face load factor KFβ", "KHβ^NF", face_root, None),
        ("Transverse load factor KHα", "method B", flank, given.transverse_load_factor),
        ("Transverse load factor KFα", "method B", bending, given.transverse_load_factor),
    ):
        sheet.step(label, "setting" if own else formula, value, "", "Given" if own else PART_1)
    return factors


def _show_stresses(
    sheet: Worksheet,
    settings: Settings,
    nominal: tuple[Floats, Floats],
    working: tuple[Floats, Floats],
    strength: tuple[Floats, Floats],
) -> None:
    """Each pair of arguments is for the flank, then the root."""
    flank, bending = pitting.PART_2, root.PART_3
    sheet.step(
        "Nominal contact stress σH0",
        "ZH·ZE·Zε·Zβ·√(Ft·(u + 1) / (d1·b·u))",
        nominal[0],
        "MPa",
        flank,
    )
    contact_allowed = strength[0] / settings.min_contact_safety
    root_allowed = strength[1] / settings.min_root_safety
    rows = (
        ("Contact stress σH", "ZB·σH0·√(KA·Kv·KHβ·KHα)", working[0], "MPa", flank),
        ("Permissible contact stress σHP", "σHG / SHmin", contact_allowed, "MPa", flank),
        ("Safety against pitting SH", "σHG / σH", strength[0] / working[0], "", flank),
        ("Nominal root stress σF0", "Ft·YF·YS·Yβ / (b·mn)", nominal[1], "MPa", bending),
        ("Root stress σF", "σF0·KA·Kv·KFβ·KFα", working[1], "MPa", bending),
        ("Permissible root stress σFP", "σFG / SFmin", root_allowed, "MPa", bending),
        ("Safety against breakage SF", "σFG / σF", strength[1] / working[1], "", bending),
    )
    values = [sheet.step(*row) for row in rows]

    def details(pair: int) -> dict[str, Any]:
        return {"nominal_contact_stress_mpa": float(nominal[0][pair])} | {
            name: Stresses(*(float(each[gear, pair]) for each in values))
            for gear, name in enumerate(GEARS)
        }

    sheet.details = details
