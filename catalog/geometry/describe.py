"""The way in to the geometry of any kind of pair."""

from dataclasses import replace

from catalog.geometry.bevel import describe_bevel
from catalog.geometry.crossed import describe_crossed
from catalog.geometry.forces import tooth_forces
from catalog.geometry.pair import Pair
from catalog.geometry.parallel import describe_parallel
from catalog.geometry.results import PairGeometry
from catalog.geometry.worm import describe_worm


def describe(pair: Pair, driver_torque_nm: float | None = None) -> PairGeometry:
    """Every dimension of the pair, and its forces when the torque is given.

    >>> from catalog.geometry.pair import Gear
    >>> describe(Pair("spur", Gear(20), Gear(40), module_mm=2.5)).center_distance_mm
    75.0
    """
    if pair.kind == "bevel":
        geometry = describe_bevel(pair)
    elif pair.kind == "worm":
        geometry = describe_worm(pair)
    elif pair.is_crossed:
        geometry = describe_crossed(pair)
    else:
        geometry = describe_parallel(pair)
    if driver_torque_nm is None:
        return geometry
    return replace(geometry, forces=tooth_forces(geometry, driver_torque_nm))
