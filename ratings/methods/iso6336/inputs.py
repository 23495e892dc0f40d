"""What ISO 6336 needs beyond the pair: its settings and their defaults."""

from dataclasses import dataclass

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
