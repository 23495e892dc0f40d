"""The measures that a shop checks tooth thickness by: span, over pins, and chordal."""

import math

from catalog.geometry.cylindrical import Mesh
from catalog.geometry.involute import angle_of_involute, involute

# The customary measuring wires, in modules.
EXTERNAL_PIN = 1.728
INTERNAL_PIN = 1.44


def span(mesh: Mesh, gear: int, teeth_spanned: int | None) -> tuple[int, float]:
    """Teeth spanned k, and W = mn·cos αn·(π·(k − ½) + z·inv αt) + 2·x·mn·sin αn.

    Unless given, k is the count that puts the jaws nearest the middle of the flank.

    >>> k, width = span(Mesh.of(3, (24, 24), profile_shift=(0.4, 0)), 0, None)
    >>> k, round(width, 4)
    (4, 32.8266)
    """
    module, normal = mesh.normal_module_mm[0], mesh.normal_pressure_rad[0]
    teeth, shift = mesh.teeth[gear, 0], mesh.generating_shift[gear, 0]
    roll = teeth * float(involute(mesh.transverse_pressure_rad[0])) + 2 * shift * math.tan(normal)
    if teeth_spanned is None:
        middle = mesh.pitch_diameter_mm[gear, 0] + 2 * shift * module
        tangent = math.sqrt(max((middle / mesh.base_diameter_mm[gear, 0]) ** 2 - 1, 0))
        ideal = (teeth * tangent / math.cos(mesh.base_helix_rad[0]) ** 2 - roll) / math.pi + 0.5
        teeth_spanned = max(2, round(float(ideal)))
    return teeth_spanned, float(
        module * math.cos(normal) * (math.pi * (teeth_spanned - 0.5) + roll)
    )


def touches_flank(mesh: Mesh, gear: int, roll_mm: float) -> bool:
    """Whether a point this far along the line of action lies between the gear's root and tip."""
    diameter = math.hypot(mesh.base_diameter_mm[gear, 0], 2 * roll_mm)
    low, high = sorted((mesh.root_diameter_mm[gear, 0], mesh.outside_diameter_mm[gear, 0]))
    return bool(roll_mm > 0 and low < diameter < high)


def over_pins(mesh: Mesh, gear: int, pin_mm: float) -> float | None:
    """Over two pins (balls, on a helical gear), or between them in a ring.

    None when a pin of this size would not rest on the flanks.

    >>> round(over_pins(Mesh.of(1, (20, 20)), 0, 1.7), 4)
    22.2941
    """
    module, teeth, sense = mesh.normal_module_mm[0], mesh.teeth[gear, 0], mesh.sense[gear, 0]
    half_space = (math.pi - mesh.tooth_thickness_mm[gear, 0] / module) / teeth
    half_pin = pin_mm / (module * teeth * math.cos(mesh.normal_pressure_rad[0]))
    at_center = float(
        angle_of_involute(
            involute(mesh.transverse_pressure_rad[0]) + sense * (half_pin - half_space)
        )
    )
    base = mesh.base_diameter_mm[gear, 0]
    roll = (base * math.tan(at_center) - sense * pin_mm * math.cos(mesh.base_helix_rad[0])) / 2
    if not touches_flank(mesh, gear, roll):
        return None
    across = math.cos(math.pi / (2 * teeth)) if teeth % 2 else 1
    return float(base / math.cos(at_center) * across + sense * pin_mm)


def chordal(
    thickness_mm: float, addendum_mm: float, virtual_diameter_mm: float
) -> dict[str, float]:
    """A gear-tooth caliper's two settings, on the spur gear that has the tooth's normal section."""
    half_angle = thickness_mm / virtual_diameter_mm
    return {
        "tooth_half_angle_deg": math.degrees(half_angle),
        "chordal_thickness_mm": virtual_diameter_mm * math.sin(half_angle),
        "chordal_height_mm": addendum_mm + virtual_diameter_mm / 2 * (1 - math.cos(half_angle)),
    }
