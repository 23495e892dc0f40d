"""ISO 6336-1: the dynamic, face and transverse load factors, which all depend on the load.

A line load here is KA·Ft / b, in N/mm. Deviations are in µm.
"""

from dataclasses import dataclass

import numpy as np

from catalog.geometry.arrays import Floats
from ratings.methods.case import IsoOptions
from ratings.methods.iso6336.inputs import Behaviour, Settings
from ratings.methods.worksheet import Worksheet

PART_1 = "ISO 6336-1"
TOLERANCES = "ISO 1328-1:2013"
# The formulas for Kv and KHβ are not meant for less, and are worked at this load instead.
LEAST_LINE_LOAD = 100.0
# Tip relief earns nothing on gears coarser than this.
COARSEST_GRADE_FOR_RELIEF = 5
STEEL_ELASTICITY_MPA = 206_000


@dataclass(frozen=True, eq=False)
class LoadFactors:
    dynamic: Floats
    face: Floats
    # Before its upper limit, which differs for flank and root.
    transverse: Floats


@dataclass(frozen=True, eq=False)
class LoadModel:
    """The parts of the load factors that the load does not change."""

    given: IsoOptions
    resonance_ratio: Floats
    # Kv = 1 + N·(excitation + Cv3·|w − relief|) / w.
    excitation: Floats
    cv3: Floats
    relief_load: Floats
    # Fβx = bending × mean load + misalignment.
    bending: Floats
    misalignment: Floats
    least_misalignment: Floats
    # For each gear: the share of Fβx that running-in removes, and the most it can.
    helix_run_in: Floats
    most_helix_run_in: Floats
    face_stiffness: Floats
    # Kα = base + pitch_term / (FtH / b).
    transverse_base: Floats
    pitch_term: Floats

    def at(self, line_load: Floats) -> LoadFactors:
        load = np.maximum(line_load, LEAST_LINE_LOAD)
        if self.given.dynamic_factor:
            dynamic = np.full_like(load, self.given.dynamic_factor)
        else:
            shock = self.excitation + self.cv3 * np.abs(load - self.relief_load)
            dynamic = 1 + self.resonance_ratio * shock / load
        if self.given.face_load_factor:
            face = np.full_like(load, self.given.face_load_factor)
        else:
            face = self._face_factor(load * dynamic)
        if self.given.transverse_load_factor:
            transverse = np.full_like(load, self.given.transverse_load_factor)
        else:
            transverse = self.transverse_base + self.pitch_term / (line_load * dynamic * face)
        return LoadFactors(dynamic, face, np.maximum(transverse, 1))

    def _face_factor(self, mean_load: Floats) -> Floats:
        least = np.maximum(0.005 * mean_load, self.least_misalignment)
        initial = np.maximum(self.bending * mean_load + self.misalignment, least)
        worn = sum(
            np.minimum(share * initial, most)
            for share, most in zip(self.helix_run_in, self.most_helix_run_in, strict=True)
        )
        spread = (initial - worn / 2) * self.face_stiffness / (2 * mean_load)
        # Past 1, the load no longer reaches across the whole face.
        return np.asarray(np.where(spread < 1, 1 + spread, 2 * np.sqrt(spread)))


def load_model(
    sheet: Worksheet, settings: Settings, behaviour: Behaviour, contact_limit: Floats
) -> LoadModel:
    case, mesh = sheet.case, sheet.case.mesh
    module, diameter, face = mesh.normal_module_mm, mesh.pitch_diameter_mm, mesh.face_width_mm
    total_ratio = mesh.contact_ratio + mesh.overlap_ratio
    single, whole = _stiffness(sheet, behaviour)

    coarseness = 2 ** ((settings.accuracy_grade - 5) / 2)
    pitch = (0.001 * diameter.max(axis=0) + 0.4 * module + 5) * coarseness
    pitch = pitch * np.cos(mesh.transverse_pressure_rad)
    form = (0.55 * module + 5) * coarseness
    helix = (0.05 * np.sqrt(diameter) + 0.35 * np.sqrt(face) + 4) * coarseness
    sheet.step("Base pitch deviation fpb", "fpT·cos αt, larger gear", pitch, "µm", TOLERANCES)
    sheet.step("Profile form deviation ffα", "ffαT", form, "µm", TOLERANCES)
    sheet.step("Helix slope deviation fHβ", "fHβT", helix, "µm", TOLERANCES)

    # Soft flanks run in without limit up to 5 m/s. Faster, only so much deviation counts.
    speed, hard = case.pitch_speed_m_s, behaviour.is_surface_hardened > 0
    most_deviation = np.where(hard, 40, np.where(speed <= 5, np.inf, np.where(speed <= 10, 80, 40)))
    by_limit = np.minimum(320 / contact_limit, 1)
    pitch_share = np.where(behaviour.pitch_run_in > 0, behaviour.pitch_run_in, by_limit / 2)
    helix_share = np.where(behaviour.helix_run_in > 0, behaviour.helix_run_in, by_limit)
    pitch, form = (
        each - (pitch_share * np.minimum(each, most_deviation)).mean(axis=0)
        for each in (pitch, form)
    )

    overlapping = total_ratio > 2
    cv2 = np.where(overlapping, 0.57 / (total_ratio - 0.3), 0.34)
    relief = np.zeros(case.count)
    if settings.accuracy_grade <= COARSEST_GRADE_FOR_RELIEF:
        run_in_relief = ((contact_limit / 97 - 18.45) ** 2 / 18 + 1.5).mean(axis=0)
        relief = single * (case.iso.tip_relief_um or run_in_relief)
    sharing = np.where(overlapping, np.sqrt(2 * (total_ratio - 1) / total_ratio), total_ratio / 2)
    return LoadModel(
        given=case.iso,
        resonance_ratio=_resonance_ratio(sheet, behaviour, whole),
        excitation=single * (0.32 * pitch + cv2 * form),
        cv3=np.where(overlapping, 0.096 / (total_ratio - 1.56), 0.23),
        relief_load=relief,
        # For a solid pinion midway between its bearings, with no crowning.
        bending=1.33 * 0.023 * (face / diameter.min(axis=0)) ** 2,
        misalignment=np.sqrt((helix**2).sum(axis=0)),
        least_misalignment=helix.max(axis=0) / 2,
        helix_run_in=helix_share,
        most_helix_run_in=helix_share * most_deviation,
        face_stiffness=0.85 * whole,
        transverse_base=0.9 * np.where(overlapping, 1, sharing),
        pitch_term=0.4 * sharing * whole * pitch,
    )


def _pinion_first(sheet: Worksheet, values: Floats) -> Floats:
    teeth, shift = sheet.case.mesh.teeth, sheet.case.mesh.profile_shift
    driver_first = np.where(teeth[0] == teeth[1], shift[0] >= shift[1], teeth[0] < teeth[1])
    return np.where(driver_first, values, values[::-1])


def _stiffness(sheet: Worksheet, behaviour: Behaviour) -> tuple[Floats, Floats]:
    """Of one pair of teeth, and of the mesh, in N/(mm·µm)."""
    mesh = sheet.case.mesh
    z1, z2 = _pinion_first(sheet, mesh.virtual_teeth)
    x1, x2 = _pinion_first(sheet, mesh.profile_shift)
    flexibility = (
        0.04723
        + (0.15551 - 0.11654 * x1) / z1
        + (0.25791 - 0.24188 * x2) / z2
        + x1 * (0.00529 * x1 - 0.00635)
        + x2 * (0.00182 * x2 - 0.00193)
    )
    rack = (1 + 0.5 * (1.2 - mesh.dedendum_factor)) * (
        1 - 0.02 * (20 - np.degrees(mesh.normal_pressure_rad))
    )
    elasticity = 2 / (1 / behaviour.elasticity_mpa).sum(axis=0) / STEEL_ELASTICITY_MPA
    single = 0.8 * rack * mesh.cos_helix * elasticity / flexibility
    whole = single * (0.75 * mesh.contact_ratio + 0.25)
    unit = "N/(mm·µm)"
    return (
        sheet.step("Single stiffness c′", "c′th·CM·CR·CB·cos β", single, unit, PART_1),
        sheet.step("Mesh stiffness cγα", "c′·(0.75·εα + 0.25)", whole, unit, PART_1),
    )


def _resonance_ratio(sheet: Worksheet, behaviour: Behaviour, stiffness: Floats) -> Floats:
    """The tooth-meshing frequency over the natural frequency of two solid discs."""
    case, mesh = sheet.case, sheet.case.mesh
    mean_squared = ((mesh.outside_diameter_mm + mesh.root_diameter_mm) / 2) ** 2
    mass = np.pi / 8 * behaviour.density_kg_mm3 * (mean_squared / mesh.base_diameter_mm) ** 2
    natural = 30_000 / np.pi * np.sqrt(stiffness * (1 / mass).sum(axis=0))
    ratio = case.driver_rpm * mesh.teeth[0] / natural
    return sheet.step("Resonance ratio N", "n1 / nE1", np.asarray(ratio), "", PART_1)


def subcritical_limit(line_load: Floats) -> Floats:
    """The resonance ratio at which the main resonance begins."""
    return 0.5 + 0.35 * np.sqrt(np.minimum(line_load / LEAST_LINE_LOAD, 1))
