"""What ISO 6336 needs beyond the pair: its settings, and how each class of material behaves."""

from dataclasses import dataclass

import numpy as np

from catalog.geometry.arrays import Floats
from ratings.methods.reference import MaterialFigures
from ratings.methods.worksheet import Worksheet

LIFE_HOURS_AT_12_A_DAY = 26_000
# Each setting: its label, unit and default.
SETTINGS = {
    "min_contact_safety": ("Least safety against pitting SHmin", "", 1.0),
    "min_root_safety": ("Least safety against breakage SFmin", "", 1.4),
    "accuracy_grade": ("Accuracy grade, ISO 1328-1", "", 9),
    "oil_viscosity_mm2_s": ("Oil viscosity at 40 °C (ISO VG)", "mm²/s", 220),
    "roughness_ra_um": ("Roughness Ra", "µm", 3.2),
}
# No through-hardened steel of ISO 6336-5 reaches this contact limit.
SURFACE_HARDENED_FROM_MPA = 1000


@dataclass(frozen=True)
class Settings:
    life_hours: float
    min_contact_safety: float
    min_root_safety: float
    accuracy_grade: float
    oil_viscosity_mm2_s: float
    roughness_ra_um: float

    @property
    def roughness_rz_um(self) -> float:
        return 6 * self.roughness_ra_um


def settings_of(sheet: Worksheet) -> Settings:
    life = LIFE_HOURS_AT_12_A_DAY * sheet.case.service.hours_per_day / 12
    values = {}
    for name, (label, unit, default) in {"life_hours": ("Life", "h", life), **SETTINGS}.items():
        given = getattr(sheet.case.iso, name)
        source = "Default (assumed)" if given is None else "Given"
        values[name] = sheet.step(label, "setting", float(given or default), unit, source)
    return Settings(**values)


@dataclass(frozen=True)
class Behaviour:
    """Numbers for one class of material, or arrays of them for each gear."""

    elasticity_mpa: Floats
    density_kg_mm3: Floats
    # Running-in takes away a share of each deviation. Zero here means a share set by σHlim.
    pitch_run_in: Floats
    helix_run_in: Floats
    is_surface_hardened: Floats
    # The life curves: the static factor, and the cycles at which each bends.
    static_contact: Floats
    contact_knee: Floats
    static_root: Floats
    static_root_cycles: Floats
    slip_layer_mm: Floats
    # YRrelT = a − b·(Rz + 1)^c.
    surface_a: Floats
    surface_b: Floats
    surface_c: Floats
    # YX falls by this much per mm of module above 5, down to a floor.
    size_slope: Floats
    size_floor: Floats


def _steel(elasticity: float, slip_layer: float, *surface: float) -> tuple[float, ...]:
    return elasticity, 7.83e-6, 0, 0, 0, 1.6, 5e7, 2.5, 1e4, slip_layer, *surface, 0.006, 0.85


_THROUGH_HARDENED = _steel(206_000, 0.0281, 1.674, 0.529, 0.1)
_SURFACE_HARDENED = (
    *(206_000, 7.83e-6, 0.075, 0.15, 1),
    *(1.6, 5e7, 2.5, 1e3),
    *(0.003, 1.674, 0.529, 0.1, 0.01, 0.8),
)
CLASSES: dict[str, tuple[float, ...]] = {
    "normalised-wrought": _steel(206_000, 0.0833, 5.306, 4.203, 0.01),
    "normalised-cast": _steel(202_000, 0.0833, 5.306, 4.203, 0.01),
    "grey-iron": (
        *(118_000, 7.2e-6, 0.275, 0.55, 0),
        *(1.3, 2e6, 1.6, 1e3),
        *(0.3124, 4.299, 3.259, 0.0058, 0.015, 0.7),
    ),
    "through-hardened-carbon": _THROUGH_HARDENED,
    "through-hardened-alloy": _THROUGH_HARDENED,
    "induction-hardened": _SURFACE_HARDENED,
    "case-hardened": _SURFACE_HARDENED,
}


def _class_of(material: MaterialFigures) -> str:
    if material.iso_class:
        return material.iso_class
    hard = (material.sigma_h_lim_mpa or 0) >= SURFACE_HARDENED_FROM_MPA
    return "case-hardened" if hard else "through-hardened-alloy"


def behaviour_of(sheet: Worksheet) -> Behaviour:
    case = sheet.case
    sheet.warn(
        np.array([not each.iso_class for each in case.materials])[case.material_index],
        "material_assumed",
        lambda at: (
            "The {gear} gear's material has no ISO class, so from its contact limit it is taken "
            f"as {_class_of(case.material_at(at)).replace('-', ' ')} steel."
        ),
    )
    table = np.array([CLASSES[_class_of(each)] for each in case.materials]).T
    index = case.material_index
    # Most sweeps have one material a side, and need no array of each figure.
    if (index == index[:, :1]).all():
        index = index[:, :1]
    return Behaviour(*table[:, index])
