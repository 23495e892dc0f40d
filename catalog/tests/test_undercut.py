"""Contact on undercut teeth, against a gear cut by rolling a rack through it."""

import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from catalog.geometry.cylindrical import RACK_TEETH, Mesh
from catalog.geometry.describe import describe
from catalog.geometry.pair import Gear, Pair


def codes(geometry):
    return {each.code for each in geometry.warnings}


def start_of_involute(teeth, pressure_deg, shift=0, dedendum=1.25, corner=0.38):
    """The highest point of a module 1 involute that the cutter's corner sweeps over, as a roll."""
    angle, radius = math.radians(pressure_deg), teeth / 2
    base = radius * math.cos(angle)
    turn = np.linspace(-1.5, 1.5, 20_001)
    across = math.pi / 4 + (dedendum - corner) * math.tan(angle) + corner / math.cos(angle)
    center = radius + shift - dedendum + corner + 1j * (across - radius * turn)
    center = center * np.exp(1j * turn)
    track = shapely.LineString(np.column_stack((center.real, center.imag)))
    foot = (math.pi / 2 + 2 * shift * math.tan(angle)) / teeth + math.tan(angle) - angle

    uncut, cut = 3.0, 0.0
    for _ in range(20):
        roll = (uncut + cut) / 2
        point = (base + 1j * roll) * np.exp(1j * (foot - roll / base))
        if track.distance(shapely.Point(point.real, point.imag)) < corner - 1e-7:
            cut = roll
        else:
            uncut = roll
    return cut


@pytest.mark.parametrize(
    ("teeth", "pressure", "shift", "dedendum"),
    [(8, 14.5, 0, 1.25), (20, 14.5, 0, 1.157), (12, 20, 0, 1.4), (20, 20, -0.6, 1.25)],
)
def test_the_involute_starts_where_the_cutter_leaves_it(teeth, pressure, shift, dedendum):
    mesh = Mesh.of(
        2,
        (teeth, 60),
        profile_shift=(shift, 0),
        pressure_angle_deg=pressure,
        dedendum_factor=dedendum,
    )
    expected = 2 * start_of_involute(teeth, pressure, shift, dedendum)
    assert mesh.undercut_roll_mm.ravel() == pytest.approx([expected, 0], abs=2e-3)


@pytest.mark.parametrize("teeth", range(12, 18))
@pytest.mark.parametrize("mate", [40, 120])
def test_a_stock_pinion_keeps_its_contact(teeth, mate):
    angle = math.radians(20)
    own_tip, mates_tip = (
        math.sqrt((count / 2 + 1) ** 2 - (count / 2 * math.cos(angle)) ** 2)
        for count in (teeth, mate)
    )
    reached = (teeth + mate) / 2 * math.sin(angle) - mates_tip
    path = own_tip - max(reached, start_of_involute(teeth, 20))
    geometry = describe(Pair("spur", Gear(teeth), Gear(mate), 2))
    assert geometry.contact_ratio == pytest.approx(path / (math.pi * math.cos(angle)), abs=3e-3)
    assert not codes(geometry) & {"contact_lost", "low_contact_ratio"}


def test_two_pinions_of_twelve_teeth_still_run():
    assert "contact_lost" not in codes(describe(Pair("spur", Gear(12), Gear(12), 2)))


@given(
    teeth=st.tuples(st.integers(5, 80), st.integers(5, 200) | st.just(RACK_TEETH)),
    shifts=st.tuples(st.floats(-0.8, 1), st.floats(-0.8, 1)),
    pressure=st.floats(10, 35),
    helix=st.floats(0, 60),
    addendum=st.floats(0.5, 1.35),
    clearance=st.floats(0, 0.4),
    corner=st.floats(0, 0.5),
)
def test_a_path_of_contact_never_exceeds_the_line_of_action(
    teeth, shifts, pressure, helix, addendum, clearance, corner
):
    mesh = Mesh.of(
        3,
        (teeth, teeth[::-1]),
        profile_shift=(shifts, shifts[::-1]),
        pressure_angle_deg=pressure,
        helix_angle_deg=helix,
        addendum_factor=addendum,
        dedendum_factor=addendum + clearance,
        root_radius_factor=corner,
    )
    path, line = mesh.path_of_contact_mm, mesh.line_of_action_mm
    if np.isnan(line[0]):
        assert np.isnan(path).all()
    else:
        assert 0 <= path[0] <= line[0] + 1e-9
        assert path[1] == pytest.approx(path[0], abs=1e-5)


@pytest.mark.parametrize(
    "pair",
    [
        Pair("rack", Gear(8), module_mm=3, pressure_angle_deg=14.5),
        Pair("internal", Gear(8), Gear(80), 3, pressure_angle_deg=14.5),
        Pair("internal", Gear(80), Gear(8), 3, pressure_angle_deg=14.5),
        Pair("bevel", Gear(8), Gear(40), 3, pressure_angle_deg=14.5),
        Pair("worm", Gear(1), Gear(8), 3, pressure_angle_deg=14.5, worm_pitch_diameter_mm=30),
        Pair(
            "helical",
            Gear(8),
            Gear(40),
            3,
            helix_angle_deg=5,
            shaft_angle_deg=10,
            pressure_angle_deg=14.5,
        ),
    ],
)
def test_every_kind_of_pair_loses_contact_to_an_undercut(pair):
    # Whatever the mate, 8 teeth have involute only from the undercut to their own tips.
    angle = math.radians(14.5)
    path = math.sqrt(5**2 - (4 * math.cos(angle)) ** 2) - start_of_involute(8, 14.5)
    geometry = describe(pair)
    assert geometry.contact_ratio == pytest.approx(path / (math.pi * math.cos(angle)), abs=0.03)
    assert "contact_lost" in codes(geometry)


@pytest.mark.parametrize("teeth", range(9, 18))
def test_the_advised_shift_avoids_the_undercut(teeth):
    warnings = describe(Pair("spur", Gear(teeth), Gear(40), 2)).warnings
    [message] = [each.message for each in warnings if each.code == "undercut"]
    shift = float(message.partition("A shift of ")[2].split()[0])
    assert "undercut" not in codes(describe(Pair("spur", Gear(teeth, shift), Gear(40), 2)))


@pytest.mark.parametrize("copies", [1, 2000])
def test_a_few_gears_and_a_sweep_find_the_same_start(copies):
    teeth, shifts = [12, 14, 12, 12], [0, 0, -0.3, 0]
    mesh = Mesh.of(1, (teeth * copies, 60), profile_shift=(shifts * copies, 0))
    expected = [start_of_involute(z, 20, x) for z, x in zip(teeth, shifts, strict=True)]
    assert mesh.undercut_roll_mm[0, -4:] == pytest.approx(expected, abs=1e-3)
