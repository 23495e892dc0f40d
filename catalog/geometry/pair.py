"""One pair of gears as an engineer describes it, and the rules that make it a possible pair."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catalog.geometry.arrays import GEARS
from catalog.geometry.cylindrical import (
    RACK_TEETH,
    STANDARD_ADDENDUM,
    STANDARD_DEDENDUM,
    STANDARD_ROOT_RADIUS,
    Mesh,
)
from catalog.inputs.measures import HELIX_ANGLE, PRESSURE_ANGLE, PROFILE_SHIFT
from catalog.inputs.units import MM_PER_INCH
from catalog.working import Refusal, figure

KINDS = ("spur", "helical", "internal", "rack", "bevel", "worm")
FEWEST_TEETH = 5
HPC_CORRECTED_TEETH = range(8, 18)
# In modules: how far a worm's given diameter may be from the one that its centers imply.
WORM_ROUNDING = 0.01
_NOT_ON_A_RACK = {
    "teeth": "tooth count",
    "profile_shift": "profile shift",
    "hpc_corrected": "HPC correction",
    "generating_shift": "generating shift",
    "outside_diameter_mm": "tip diameter",
    "span_teeth": "span",
}


@dataclass(frozen=True)
class Gear:
    # A worm's starts. A rack has none.
    teeth: int | None = None
    # Left out, it is zero, or whatever meets the pair's given center distance.
    # A bevel gear's is the opposite of its mate's.
    profile_shift: float | None = None
    hpc_corrected: bool = False
    generating_shift: float | None = None
    # Only where the tips are turned to other than the standard size.
    outside_diameter_mm: float | None = None
    span_teeth: int | None = None
    pin_diameter_mm: float | None = None


@dataclass(frozen=True)
class Pair:
    kind: str
    driver: Gear
    driven: Gear = Gear()
    module_mm: float | None = None
    diametral_pitch: float | None = None
    module_system: str = "normal"
    face_width_mm: float | None = None
    # The driver's, on crossed shafts.
    helix_angle_deg: float = 0
    driver_hand: str = "right"
    pressure_angle_deg: float = 20
    shaft_angle_deg: float | None = None
    # Left out, it is filled in from the center distance.
    worm_pitch_diameter_mm: float | None = None
    center_distance_mm: float | None = None
    rack_pitch_height_mm: float | None = None
    tip_shortening: bool = False
    dedendum_factor: float = STANDARD_DEDENDUM
    root_radius_factor: float = STANDARD_ROOT_RADIUS
    addendum_factor: float = STANDARD_ADDENDUM
    # In place of the module, which is this over π.
    circular_pitch_mm: float | None = None

    def __post_init__(self) -> None:
        if [self.module_mm, self.diametral_pitch, self.circular_pitch_mm].count(None) != 2:
            raise Refusal(
                "Give a module, a diametral pitch or a circular pitch, and only one.", "module_mm"
            )
        self._check_teeth()
        self._check_shifts()
        self._check_depth()
        self._check_angles()
        self._check_fields_of_other_kinds()
        if self.kind == "worm":
            object.__setattr__(self, "worm_pitch_diameter_mm", self._worm_diameter_mm())
        if self.is_cylindrical and not self._is_plain:
            self._check_mesh()

    @property
    def gears(self) -> tuple[Gear, Gear]:
        return self.driver, self.driven

    @property
    def teeth(self) -> tuple[float, float]:
        return self.driver.teeth or RACK_TEETH, self.driven.teeth or RACK_TEETH

    @property
    def shafts_deg(self) -> float:
        if self.shaft_angle_deg is not None:
            return self.shaft_angle_deg
        return 90 if self.kind in ("bevel", "worm") else 0

    @property
    def is_crossed(self) -> bool:
        return self.kind == "helical" and self.shafts_deg > 0

    @property
    def is_cylindrical(self) -> bool:
        """On parallel shafts, or a rack."""
        return self.kind not in ("bevel", "worm") and not self.is_crossed

    @property
    def tooth_module_mm(self) -> float:
        """The module that sets the tooth's height: normal, a bevel's outer, a worm's axial."""
        if self.circular_pitch_mm:
            given = self.circular_pitch_mm / math.pi
        else:
            given = self.module_mm or MM_PER_INCH / (self.diametral_pitch or math.nan)
        if self.module_system == "transverse":
            return given * math.cos(math.radians(self.helix_angle_deg))
        return given

    @property
    def hpc_shift(self) -> float:
        """HPC enlarges a corrected pinion's pitch circle by one tooth."""
        return 0.5 / math.cos(math.radians(self.helix_angle_deg))

    @property
    def given_shifts(self) -> list[float | None]:
        return [self.hpc_shift if g.hpc_corrected else g.profile_shift for g in self.gears]

    @cached_property
    def shifts(self) -> tuple[float, float]:
        driver, driven = self.given_shifts
        if self.kind == "bevel":
            shift = driver or -(driven or 0.0)
            return shift + 0.0, 0.0 - shift
        is_free = self.is_cylindrical and (driver is None or driven is None)
        if self.center_distance_mm is None or not is_free:
            return driver or 0.0, driven or 0.0
        total = self.shift_for_center_distance
        # The total is x1 + x2, or a ring's shift less its pinion's.
        driver_sign, driven_sign = 1, 1
        driver_is_larger = self.teeth[0] > self.teeth[1]
        if self.kind == "internal":
            driver_sign, driven_sign = (1, -1) if driver_is_larger else (-1, 1)
        if driver is not None:
            return driver, driven_sign * (total - driver_sign * driver)
        if driven is not None:
            return driver_sign * (total - driven_sign * driven), driven
        if total > 0 and self.kind != "internal":
            return total / 2, total / 2
        # A negative shift would weaken the pinion most, so the larger gear takes it.
        return (total, 0.0) if driver_is_larger else (0.0, total)

    @cached_property
    def shift_for_center_distance(self) -> float:
        total = float(self._mesh((0, 0), 1).shift_for(self.center_distance_mm or math.nan)[0])
        return round(total, 12) + 0.0

    def mesh(self, copies: int = 1) -> Mesh:
        return self._mesh(self.shifts, copies)

    def _mesh(self, shifts: tuple[float, float], copies: int) -> Mesh:
        return Mesh.of(
            np.full(copies, self.tooth_module_mm),
            self.teeth,
            profile_shift=shifts,
            generating_shift=[
                shift if gear.generating_shift is None else gear.generating_shift
                for gear, shift in zip(self.gears, shifts, strict=True)
            ],
            helix_angle_deg=self.helix_angle_deg,
            pressure_angle_deg=self.pressure_angle_deg,
            face_width_mm=self.face_width_mm or math.nan,
            dedendum_factor=self.dedendum_factor,
            root_radius_factor=self.root_radius_factor,
            internal=self.kind == "internal",
            tip_shortening=self.tip_shortening,
            center_distance_mm=self.center_distance_mm if self.is_cylindrical else None,
            outside_diameter_mm=[gear.outside_diameter_mm or math.nan for gear in self.gears],
            addendum_factor=self.addendum_factor,
        )

    def _check_teeth(self) -> None:
        for name, gear in zip(GEARS, self.gears, strict=True):
            fewest = 1 if (self.kind, name) == ("worm", "driver") else FEWEST_TEETH
            if (self.kind, name) == ("rack", "driven"):
                self._check_rack()
            elif gear.teeth is None:
                raise Refusal("Give the number of teeth.", f"{name}.teeth")
            elif gear.teeth < fewest:
                raise Refusal(f"A gear needs at least {fewest} teeth.", f"{name}.teeth")
            if gear.hpc_corrected and (gear.teeth not in HPC_CORRECTED_TEETH or gear.profile_shift):
                raise Refusal(
                    "HPC corrects pinions of 8 to 17 teeth, and that sets their shift.",
                    f"{name}.hpc_corrected",
                )
            if gear.outside_diameter_mm and not self.is_cylindrical:
                raise Refusal(
                    "Turned tips are covered on parallel shafts and racks only.",
                    f"{name}.outside_diameter_mm",
                )
        if self.kind == "internal" and self.driver.teeth == self.driven.teeth:
            raise Refusal("The ring needs more teeth than its pinion.", "driven.teeth")
        if self.kind == "worm" and self.teeth[0] >= self.teeth[1]:
            raise Refusal("The driver is the worm: give its starts here.", "driver.teeth")

    def _check_rack(self) -> None:
        for name, what in _NOT_ON_A_RACK.items():
            if getattr(self.driven, name):
                raise Refusal(f"A rack has no {what}: leave it out.", f"driven.{name}")

    def _check_shifts(self) -> None:
        if self.is_cylindrical:
            return
        for name, gear in zip(GEARS, self.gears, strict=True):
            if gear.hpc_corrected or gear.generating_shift:
                raise Refusal(
                    "HPC's correction and a generating shift are covered on parallel shafts and "
                    "racks only.",
                    f"{name}.hpc_corrected" if gear.hpc_corrected else f"{name}.generating_shift",
                )
            if gear.profile_shift and self.kind != "bevel":
                raise Refusal(
                    "Profile shift is covered on parallel shafts, racks and bevel gears only.",
                    f"{name}.profile_shift",
                )
            if abs(gear.profile_shift or 0) >= self.addendum_factor:
                raise Refusal(
                    "A bevel gear's shift must be less than the addendum, "
                    f"{figure(self.addendum_factor)} modules, either way.",
                    f"{name}.profile_shift",
                )
        driver, driven = self.given_shifts
        if driver is not None and driven is not None and abs(driver + driven) > 1e-9:
            raise Refusal(
                "Bevel gears keep their shaft angle only if their shifts are equal and opposite. "
                "Leave one blank to have it so.",
                "driven.profile_shift",
            )

    def _check_depth(self) -> None:
        turned = any(gear.outside_diameter_mm for gear in self.gears)
        if self.dedendum_factor < self.addendum_factor and not turned:
            usual = self.dedendum_factor / STANDARD_DEDENDUM
            question = "Are these stub teeth? Then give" if usual < 1 else "Give"
            raise Refusal(
                f"An addendum of {figure(self.addendum_factor)} modules would strike a root only "
                f"{figure(self.dedendum_factor)} deep. {question} the addendum and dedendum that "
                f"go together: this dedendum usually has an addendum of {figure(usual)}.",
                "addendum_factor",
            )

    def _worm_diameter_mm(self) -> float:
        """As given, or what the centers leave beside the wheel: d1 = 2·a − z2·m."""
        given, centers = self.worm_pitch_diameter_mm, self.center_distance_mm
        module = self.tooth_module_mm
        wheel, least = self.teeth[1] * module, 2 * self.dedendum_factor * module
        if given is None:
            if centers is None:
                raise Refusal(
                    "A worm pair needs the worm's pitch diameter, or the center distance.",
                    "worm_pitch_diameter_mm",
                )
            if 2 * centers - wheel <= least:
                raise Refusal(
                    "This wheel leaves no room for a worm unless the centers are over "
                    f"{figure((wheel + least) / 2, 5)} mm.",
                    "center_distance_mm",
                )
            return round(2 * centers - wheel, 9)
        if given <= least:
            raise Refusal(
                f"A worm of this module has no core unless it is over {figure(least)} mm.",
                "worm_pitch_diameter_mm",
            )
        if centers is not None and abs(2 * centers - wheel - given) > WORM_ROUNDING * module:
            raise Refusal(
                f"This worm and wheel mesh at {figure((given + wheel) / 2, 6)} mm. Leave the "
                "worm's diameter blank to find the one that meets this distance.",
                "center_distance_mm",
            )
        return given

    def _check_angles(self) -> None:
        if self.kind == "helical" and not self.helix_angle_deg:
            raise Refusal("A helical pair needs its helix angle.", "helix_angle_deg")
        if self.kind in ("spur", "bevel", "worm") and self.helix_angle_deg:
            raise Refusal(f"A {self.kind} pair has no helix angle.", "helix_angle_deg")
        problem = None
        if self.kind in ("spur", "internal", "rack") and self.shafts_deg:
            problem = "This kind of pair has no shaft angle."
        elif self.kind == "worm" and self.shafts_deg != 90:
            problem = "A worm pair's shafts are at 90°."
        elif self.kind == "bevel" and self.shafts_deg < 1:
            problem = "A bevel pair's shafts meet at 1° or more."
        elif self.is_crossed and abs(self.shafts_deg - self.helix_angle_deg) > HELIX_ANGLE.high:
            problem = f"The driven gear would need a helix angle above {HELIX_ANGLE.high:g}°."
        if problem:
            raise Refusal(problem, "shaft_angle_deg")

    def _check_fields_of_other_kinds(self) -> None:
        if self.kind != "worm" and self.worm_pitch_diameter_mm is not None:
            raise Refusal("Only a worm pair has a worm's pitch diameter.", "worm_pitch_diameter_mm")
        if self.kind == "worm" and self.module_system == "transverse":
            raise Refusal("A worm's module is its axial module.", "module_system")
        if self.rack_pitch_height_mm is not None and self.kind != "rack":
            raise Refusal("Only a rack has a pitch height.", "rack_pitch_height_mm")
        if self.center_distance_mm is not None and (
            self.kind in ("rack", "bevel") or self.is_crossed
        ):
            raise Refusal(
                "A center distance can be set for two gears on parallel shafts, or a worm pair.",
                "center_distance_mm",
            )

    @property
    def _is_plain(self) -> bool:
        """Unshifted teeth of the standard height always mesh, which spares building the mesh."""
        return (
            self.center_distance_mm is None
            and self.addendum_factor == STANDARD_ADDENDUM
            and self.dedendum_factor == STANDARD_DEDENDUM
            and 0 < self.tooth_module_mm < math.inf
            and 0 <= self.helix_angle_deg <= HELIX_ANGLE.high
            and PRESSURE_ANGLE.low <= self.pressure_angle_deg <= PRESSURE_ANGLE.high
            and not any(self.given_shifts)
            and not any(gear.generating_shift or gear.outside_diameter_mm for gear in self.gears)
        )

    def _check_mesh(self) -> None:
        if not all(PROFILE_SHIFT.low <= shift <= PROFILE_SHIFT.high for shift in self.shifts):
            unshifted = self._mesh((0, 0), 1).reference_center_distance_mm[0]
            raise Refusal(
                f"No profile shift from {PROFILE_SHIFT.low:g} to {PROFILE_SHIFT.high:g} meets this "
                f"distance. Unshifted, these gears mesh at {figure(unshifted, 5)} mm.",
                "center_distance_mm" if self.center_distance_mm else "driver.hpc_corrected",
            )
        mesh = self.mesh()
        thickening = mesh.sense * (mesh.generating_shift - mesh.profile_shift)
        for index, name in enumerate(GEARS):
            if thickening[index, 0] > 0.001:
                raise Refusal(
                    "A generating shift thins the teeth for backlash. This one would make them "
                    f"thicker than their profile shift of {figure(self.shifts[index])} allows.",
                    f"{name}.generating_shift",
                )
            depth = (mesh.addendum_mm + mesh.dedendum_mm)[index, 0] / self.tooth_module_mm
            if self.gears[index].outside_diameter_mm and not 1 < depth < 3.5:
                raise Refusal(
                    f"That makes the teeth {figure(depth, 3)} modules deep; 1 to 3.5 is covered.",
                    f"{name}.outside_diameter_mm",
                )
        tight = float(mesh.tight_center_distance_mm[0])
        no_flank = (mesh.sense > 0) & (mesh.outside_diameter_mm <= mesh.base_diameter_mm)
        if math.isnan(tight) or no_flank.any() or (mesh.root_diameter_mm <= 0).any():
            raise Refusal("These shifts leave teeth that cannot mesh.", "driver.profile_shift")
        if self.center_distance_mm is None:
            return
        slack = (self.center_distance_mm - tight) * (-1 if mesh.internal else 1)
        if slack < -0.001 * self.tooth_module_mm or np.isnan(mesh.working_pressure_rad[0]):
            raise Refusal(
                f"These gears mesh tight at {figure(tight, 6)} mm and would not run here. "
                "Leave a shift blank to find the one that meets this distance.",
                "center_distance_mm",
            )
