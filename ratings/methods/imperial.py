"""The British standards' formulas are in inches, lbf and psi. This carries a case in and out."""

from catalog.geometry.arrays import Floats
from catalog.inputs.units import MM_PER_INCH, MPA_PER_PSI, NEWTONS_PER_LBF
from ratings.methods.worksheet import Worksheet


def psi(sheet: Worksheet, figure: str) -> Floats:
    return sheet.material(figure) / MPA_PER_PSI


def pitch_and_face(sheet: Worksheet) -> tuple[Floats, Floats]:
    mesh = sheet.case.mesh
    return (
        sheet.step("Diametral pitch", "DP = 25.4 / mn", MM_PER_INCH / mesh.normal_module_mm),
        sheet.step("Face width", "F", mesh.face_width_mm / MM_PER_INCH, "in"),
    )


def limit_by_load(sheet: Worksheet, mode: str, formula: str, load_lbf: Floats) -> None:
    sheet.step(f"Tangential load in {mode}", f"{formula}, with stresses in psi", load_lbf, "lbf")
    power_w = load_lbf * NEWTONS_PER_LBF * sheet.case.pitch_speed_m_s
    sheet.limit(mode, "load × pitch-line speed", power_w)
