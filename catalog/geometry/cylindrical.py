"""Spur and helical pairs on parallel shafts, external or internal, after ISO 21771.

Profile shift is x·mn, on helical gears too. On a ring a positive shift enlarges the ring, as in the
makers' handbooks; ISO 21771 has the opposite sign.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from catalog.geometry.arrays import Flags, Floats, count_of, per_gear, per_pair
from catalog.geometry.involute import angle_of_involute, cosine_from, involute
from catalog.geometry.undercut import involute_start_roll

# ISO 53 profile A, in modules.
STANDARD_ADDENDUM = 1.0
STANDARD_DEDENDUM = 1.25
STANDARD_ROOT_RADIUS = 0.38
# A rack is meshed as a gear this large, which is straight to within a nanometer.
RACK_TEETH = 1e8


@dataclass(frozen=True, eq=False)
class Mesh:
    """Any number of pairs. Each dimension is worked out when first asked for.

    >>> mesh = Mesh.of(3, (12, 24), profile_shift=(0.6, 0.36))
    >>> mesh.center_distance_mm.round(4), mesh.pitch_diameter_mm.ravel()
    (array([56.4999]), array([36., 72.]))
    """

    normal_module_mm: Floats
    teeth: Floats
    profile_shift: Floats
    # Where the cutter really stood: less than the profile shift on teeth thinned for backlash.
    generating_shift: Floats
    helix_rad: Floats
    normal_pressure_rad: Floats
    face_width_mm: Floats
    dedendum_factor: float
    root_radius_factor: float
    # In an internal pair the gear with more teeth is the ring.
    internal: bool
    # Cut the tips back so that a shifted pair keeps its standard root clearance.
    tip_shortening: bool
    # The housing's centers. None is tight mesh.
    set_center_distance_mm: float | None
    # Tips turned to a size of their own. NaN is the standard size.
    set_outside_diameter_mm: Floats | None
    addendum_factor: float = STANDARD_ADDENDUM

    @classmethod
    def of(
        cls,
        normal_module_mm: ArrayLike,
        teeth: Any,
        *,
        profile_shift: Any = (0, 0),
        generating_shift: Any = None,
        helix_angle_deg: ArrayLike = 0,
        pressure_angle_deg: ArrayLike = 20,
        face_width_mm: ArrayLike = np.nan,
        dedendum_factor: float = STANDARD_DEDENDUM,
        root_radius_factor: float = STANDARD_ROOT_RADIUS,
        internal: bool = False,
        tip_shortening: bool = False,
        center_distance_mm: float | None = None,
        outside_diameter_mm: Any = None,
        addendum_factor: float = STANDARD_ADDENDUM,
    ) -> "Mesh":
        """`teeth` and `profile_shift` are (driver, driven). Any value may be an array."""
        count = count_of(
            normal_module_mm,
            *teeth,
            *profile_shift,
            helix_angle_deg,
            pressure_angle_deg,
            face_width_mm,
        )
        return cls(
            per_pair(normal_module_mm, count),
            per_gear(teeth, count),
            per_gear(profile_shift, count),
            per_gear(profile_shift if generating_shift is None else generating_shift, count),
            per_pair(np.radians(helix_angle_deg), count),
            per_pair(np.radians(pressure_angle_deg), count),
            per_pair(face_width_mm, count),
            dedendum_factor,
            root_radius_factor,
            internal,
            tip_shortening,
            center_distance_mm,
            None if outside_diameter_mm is None else per_gear(outside_diameter_mm, count),
            addendum_factor,
        )

    @cached_property
    def sense(self) -> Floats:
        """+1 where the teeth point outward, −1 on a ring."""
        if not self.internal:
            return np.ones_like(self.teeth)
        return np.where(self.teeth > self.teeth[::-1], -1.0, 1.0)

    def _combined(self, values: Floats) -> Floats:
        """Both gears' values added, or in an internal pair the ring's less the pinion's."""
        if self.internal:
            return np.asarray(-(self.sense * values).sum(axis=0))
        return np.asarray(values[0] + values[1])

    @cached_property
    def tan_helix(self) -> Floats:
        return np.tan(self.helix_rad)

    @cached_property
    def cos_helix(self) -> Floats:
        return cosine_from(self.tan_helix)

    @cached_property
    def tan_normal_pressure(self) -> Floats:
        return np.tan(self.normal_pressure_rad)

    @cached_property
    def cos_normal_pressure(self) -> Floats:
        return cosine_from(self.tan_normal_pressure)

    @cached_property
    def tan_transverse_pressure(self) -> Floats:
        return self.tan_normal_pressure / self.cos_helix

    @cached_property
    def cos_transverse_pressure(self) -> Floats:
        return cosine_from(self.tan_transverse_pressure)

    @cached_property
    def cos_base_helix(self) -> Floats:
        return self.cos_helix * self.cos_normal_pressure / self.cos_transverse_pressure

    @cached_property
    def transverse_module_mm(self) -> Floats:
        return self.normal_module_mm / self.cos_helix

    @cached_property
    def transverse_pressure_rad(self) -> Floats:
        return np.arctan(self.tan_transverse_pressure)

    @property
    def _involute_at_pitch(self) -> Floats:
        return self.tan_transverse_pressure - self.transverse_pressure_rad

    @cached_property
    def base_helix_rad(self) -> Floats:
        return np.arctan(self.tan_helix * self.cos_transverse_pressure)

    @cached_property
    def pitch_diameter_mm(self) -> Floats:
        return self.teeth * self.transverse_module_mm

    @cached_property
    def base_diameter_mm(self) -> Floats:
        return np.asarray(self.pitch_diameter_mm * self.cos_transverse_pressure)

    @cached_property
    def base_pitch_mm(self) -> Floats:
        return np.asarray(np.pi * self.transverse_module_mm * self.cos_transverse_pressure)

    @cached_property
    def virtual_teeth(self) -> Floats:
        """Teeth of the spur gear that has the normal section's shape: z / (cos²βb · cos β)."""
        return np.asarray(self.teeth / (self.cos_base_helix**2 * self.cos_helix))

    @cached_property
    def reference_center_distance_mm(self) -> Floats:
        return self._combined(self.pitch_diameter_mm) / 2

    @cached_property
    def _base_center_distance_mm(self) -> Floats:
        return self._combined(self.base_diameter_mm) / 2

    @cached_property
    def tight_center_distance_mm(self) -> Floats:
        """With no backlash: inv αw = inv αt + 2·tan αn·Σx/Σz. NaN if no such mesh exists."""
        shift = self._combined(self.profile_shift)
        if not shift.any():
            return self.reference_center_distance_mm
        gain = 2 * self.tan_normal_pressure * shift / self._combined(self.teeth)
        is_shifted = gain != 0
        angle = angle_of_involute((self._involute_at_pitch + gain)[is_shifted])
        distance = self.reference_center_distance_mm.copy()
        distance[is_shifted] = self._base_center_distance_mm[is_shifted] / np.cos(angle)
        return distance

    @cached_property
    def center_distance_mm(self) -> Floats:
        if self.set_center_distance_mm is None:
            return self.tight_center_distance_mm
        return np.full_like(self.normal_module_mm, self.set_center_distance_mm)

    def _tan_pressure_at(self, center_distance_mm: ArrayLike) -> Floats:
        secant = np.asarray(center_distance_mm) / self._base_center_distance_mm
        return np.sqrt(np.where(secant > 1, secant**2 - 1, np.nan))

    @cached_property
    def tan_working_pressure(self) -> Floats:
        return self._tan_pressure_at(self.center_distance_mm)

    @cached_property
    def working_pressure_rad(self) -> Floats:
        return np.arctan(self.tan_working_pressure)

    def shift_for(self, center_distance_mm: ArrayLike) -> Floats:
        """The x1 + x2 (for a ring, x2 − x1) that meshes tight at this distance; NaN if none."""
        working = np.arctan(self._tan_pressure_at(center_distance_mm))
        gain = involute(working) - self._involute_at_pitch
        return np.asarray(gain * self._combined(self.teeth) / 2 / self.tan_normal_pressure)

    @cached_property
    def working_diameter_mm(self) -> Floats:
        return np.asarray(self.base_diameter_mm / np.cos(self.working_pressure_rad))

    @cached_property
    def addendum_mm(self) -> Floats:
        addendum = self.normal_module_mm * (self.addendum_factor + self.sense * self.profile_shift)
        if self.tip_shortening and not self.internal:
            spread = self.tight_center_distance_mm - self.reference_center_distance_mm
            addendum = addendum - (self.normal_module_mm * self.profile_shift.sum(axis=0) - spread)
        if self.set_outside_diameter_mm is None:
            return addendum
        turned = self.sense * (self.set_outside_diameter_mm - self.pitch_diameter_mm) / 2
        return np.where(np.isnan(turned), addendum, turned)

    @cached_property
    def dedendum_mm(self) -> Floats:
        return self.normal_module_mm * (self.dedendum_factor - self.sense * self.generating_shift)

    @cached_property
    def outside_diameter_mm(self) -> Floats:
        """Across the tips, which on a ring is its inside diameter."""
        return self.pitch_diameter_mm + 2 * self.sense * self.addendum_mm

    @cached_property
    def root_diameter_mm(self) -> Floats:
        return self.pitch_diameter_mm - 2 * self.sense * self.dedendum_mm

    @cached_property
    def root_clearance_mm(self) -> Floats:
        """Between each gear's root and its mate's tip."""
        spread = self.center_distance_mm - self.reference_center_distance_mm
        return self.dedendum_mm - self.addendum_mm[::-1] + (-spread if self.internal else spread)

    @cached_property
    def tip_roll_mm(self) -> Floats:
        """Along the line of action, from a gear's base circle to its own tip circle."""
        return np.sqrt(np.maximum(self.outside_diameter_mm**2 - self.base_diameter_mm**2, 0)) / 2

    @cached_property
    def line_of_action_mm(self) -> Floats:
        """Between the points where it touches the two base circles."""
        return self._base_center_distance_mm * self.tan_working_pressure

    @cached_property
    def contact_start_roll_mm(self) -> Floats:
        """The same measure, to where the mate's tip meets the flank. Negative is interference."""
        if self.internal:
            return self.tip_roll_mm[::-1] - self.sense * self.line_of_action_mm
        return self.line_of_action_mm - self.tip_roll_mm[::-1]

    @cached_property
    def undercut_roll_mm(self) -> Floats:
        """The same measure, to where the involute starts on an undercut gear. Zero on any other."""
        roll = np.zeros_like(self.teeth)
        if self.undercut.any():
            gear, pair = np.nonzero(self.undercut)
            roll[gear, pair] = self.normal_module_mm[pair] * involute_start_roll(
                self.teeth[gear, pair],
                self.generating_shift[gear, pair],
                self.tan_normal_pressure[pair],
                self.cos_helix[pair],
                self._cutter_depth[pair],
                self.cutter_tip_radius_factor[pair],
            )
        return roll

    @cached_property
    def lost_roll_mm(self) -> Floats:
        """How much of the mate's reach finds no involute on this gear, and so makes no contact."""
        lost = np.maximum(self.undercut_roll_mm - self.contact_start_roll_mm, 0)
        return np.where(self.sense > 0, lost, 0) if self.internal else np.asarray(lost)

    @cached_property
    def path_of_contact_mm(self) -> Floats:
        """Between the tip circles, as far as both flanks are involutes."""
        between_tips = self.sense[0] * (self.tip_roll_mm[0] - self.contact_start_roll_mm[0])
        return np.asarray(np.maximum(between_tips - self.lost_roll_mm[0] - self.lost_roll_mm[1], 0))

    @cached_property
    def contact_ratio(self) -> Floats:
        return self.path_of_contact_mm / self.base_pitch_mm

    @cached_property
    def overlap_ratio(self) -> Floats:
        return self.face_width_mm * self.tan_helix / (np.pi * self.transverse_module_mm)

    @cached_property
    def interferes(self) -> Flags:
        """A tip would touch its mate inside the base circle, where there is no involute.

        >>> Mesh.of(1, (14, [26, 27])).interferes
        array([False,  True])
        """
        return np.asarray((self.contact_start_roll_mm < 0).any(axis=0))

    @cached_property
    def _cutter_depth(self) -> Floats:
        """In modules. At a steep pressure angle the cutter comes to a point short of the root."""
        return np.asarray(np.minimum(self.dedendum_factor, np.pi / 4 / self.tan_normal_pressure))

    @cached_property
    def _cutter_flank_depth(self) -> Floats:
        """In modules, from the cutter's datum line to where its straight flank ends."""
        sine = self.tan_normal_pressure * self.cos_normal_pressure
        return np.asarray(self._cutter_depth - self.cutter_tip_radius_factor * (1 - sine))

    @cached_property
    def least_shift_without_undercut(self) -> Floats:
        """hf − ρ·(1 − sin αn) − z·sin²αt / (2·cos β), with the cutter's hf and ρ in modules."""
        per_tooth = (1 - self.cos_transverse_pressure**2) / (2 * self.cos_helix)
        return np.asarray(self._cutter_flank_depth - self.teeth * per_tooth)

    @cached_property
    def undercut(self) -> Flags:
        return (self.generating_shift < self.least_shift_without_undercut) & (self.sense > 0)

    @cached_property
    def tooth_thickness_mm(self) -> Floats:
        """Normal, along the pitch circle."""
        widening = 2 * self.sense * self.generating_shift * self.tan_normal_pressure
        return np.asarray(self.normal_module_mm * (np.pi / 2 + widening))

    @cached_property
    def tip_pressure_rad(self) -> Floats:
        return np.arctan(2 * self.tip_roll_mm / self.base_diameter_mm)

    @cached_property
    def tip_thickness_mm(self) -> Floats:
        """Normal, along the tip circle. At zero the tooth comes to a point."""
        # The involute function, from the tangent that is already known.
        at_tip = 2 * self.tip_roll_mm / self.base_diameter_mm - self.tip_pressure_rad
        taper = at_tip - self._involute_at_pitch
        half_angle = self.tooth_thickness_mm / (self.teeth * self.normal_module_mm)
        tip = self.outside_diameter_mm
        cos_tip_helix = cosine_from(self.tan_helix * tip / self.pitch_diameter_mm)
        return np.asarray(tip * (half_angle - self.sense * taper) * cos_tip_helix)

    @cached_property
    def cutter_tip_radius_factor(self) -> Floats:
        """The root radius asked for, or the largest that fits on the cutter's tip."""
        half_tip = np.pi / 4 - self.dedendum_factor * self.tan_normal_pressure
        largest = half_tip / (1 / self.cos_normal_pressure - self.tan_normal_pressure)
        return np.asarray(largest.clip(0, self.root_radius_factor))

    @cached_property
    def form_diameter_mm(self) -> Floats:
        """Where the root fillet ends and the involute begins. NaN on an undercut gear or a ring."""
        depth = self.normal_module_mm * (self._cutter_flank_depth - self.generating_shift)
        sine = np.sin(self.transverse_pressure_rad)
        roll = self.pitch_diameter_mm * sine - 2 * depth / sine
        generated = (roll >= 0) & (self.sense > 0)
        return np.where(generated, np.hypot(roll, self.base_diameter_mm), np.nan)
