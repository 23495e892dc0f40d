"""Torques and tooth forces, without friction."""

import math

from catalog.geometry.results import Forces, GearGeometry, GearLoads, PairGeometry

RAD_S_PER_RPM = math.pi / 30


def torque_nm(power_w: float, rpm: float) -> float:
    """T = P / ω.

    >>> round(torque_nm(1500, 200), 2)
    71.62
    """
    return power_w / (rpm * RAD_S_PER_RPM)


def tooth_forces(geometry: PairGeometry, driver_torque_nm: float) -> Forces:
    driver, driven = geometry.driver, geometry.driven
    tangential = 2000 * driver_torque_nm / _acting_diameter_mm(geometry)
    driven_torque = geometry.ratio and driver_torque_nm * geometry.ratio
    helix = math.radians(driver.helix_angle_deg or 0)

    if geometry.kind == "bevel":
        separating = tangential * math.tan(math.radians(geometry.pressure_angle_deg))

        def on_cone(gear: GearGeometry, torque: float | None) -> GearLoads:
            cone = math.radians(gear.pitch_angle_deg or 0)
            radial, axial = separating * math.cos(cone), separating * math.sin(cone)
            return GearLoads(torque, tangential, radial, axial)

        normal = math.hypot(tangential, separating)
        return Forces(on_cone(driver, driver_torque_nm), on_cone(driven, driven_torque), normal)

    if geometry.shaft_angle_deg:
        # A worm or a crossed pair: one force across the teeth, resolved along each gear's helix.
        across = tangential / math.cos(helix)
        radial = across * math.tan(math.radians(geometry.pressure_angle_deg))
        mate = math.radians(driven.helix_angle_deg or 0)
        return Forces(
            GearLoads(driver_torque_nm, tangential, radial, across * math.sin(helix)),
            GearLoads(driven_torque, across * math.cos(mate), radial, across * math.sin(mate)),
            math.hypot(across, radial),
        )

    radial = tangential * math.tan(math.radians(geometry.working_pressure_angle_deg))
    axial = tangential * math.tan(helix)
    return Forces(
        GearLoads(driver_torque_nm, tangential, radial, axial),
        GearLoads(driven_torque, tangential, radial, axial),
        math.hypot(tangential, radial, axial),
    )


def _acting_diameter_mm(geometry: PairGeometry) -> float:
    """The driver's working diameter. A bevel's load acts at the middle of its face, if known."""
    diameter = geometry.driver.working_diameter_mm or geometry.driver.pitch_diameter_mm or math.nan
    if geometry.cone_distance_mm and geometry.face_width_mm:
        return diameter * (1 - geometry.face_width_mm / (2 * geometry.cone_distance_mm))
    return diameter
