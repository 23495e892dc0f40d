"""Pair geometry against published examples. Each figure must agree within 2 in its last digit."""

import math
from dataclasses import replace
from operator import attrgetter

import numpy as np
import pytest

from catalog.geometry import faults
from catalog.geometry.cylindrical import RACK_TEETH, Mesh
from catalog.geometry.describe import describe
from catalog.geometry.involute import involute
from catalog.geometry.pair import Gear, Pair
from catalog.working import Refusal

SHIFTED_SPUR = Pair("spur", Gear(12, 0.6), Gear(24, 0.36), 3, tip_shortening=True)
SHIFTED_HELICAL = Pair(
    "helical",
    Gear(12, 0.09809),
    Gear(60),
    3,
    helix_angle_deg=30,
    face_width_mm=20,
    tip_shortening=True,
)
SHIFTED_RING = Pair("internal", Gear(16), Gear(24, 0.5), 3)

# Two figures are the driver's and the driven gear's.
EXAMPLES = {
    "KHK Table 4.1": (
        Pair("spur", Gear(12), Gear(24), 3),
        {
            "center_distance_mm": "54.000",
            "pitch_diameter_mm": "36.000 72.000",
            "base_diameter_mm": "33.8289 67.6579",
            "outside_diameter_mm": "42.000 78.000",
            "root_diameter_mm": "28.500 64.500",
        },
    ),
    "KHK Table 4.3": (
        SHIFTED_SPUR,
        {
            "working_pressure_angle_deg": "26.0886",
            "center_distance_modification": "0.83329",
            "center_distance_mm": "56.4999",
            "pitch_diameter_mm": "36.000 72.000",
            "base_diameter_mm": "33.8289 67.6579",
            "working_diameter_mm": "37.667 75.333",
            "addendum_mm": "4.42 3.70",
            "whole_depth_mm": "6.37 6.37",
            "outside_diameter_mm": "44.84 79.40",
            "root_diameter_mm": "32.10 66.66",
            "contact_ratio": "1.202",
        },
    ),
    "KHK Table 4.9": (
        SHIFTED_HELICAL,
        {
            "transverse_pressure_angle_deg": "22.79588",
            "working_pressure_angle_deg": "23.1126",
            "center_distance_modification": "0.09744",
            "center_distance_mm": "125.000",
            "pitch_diameter_mm": "41.569 207.846",
            "base_diameter_mm": "38.322 191.611",
            "working_diameter_mm": "41.667 208.333",
            "addendum_mm": "3.292 2.998",
            "whole_depth_mm": "6.748 6.748",
            "outside_diameter_mm": "48.153 213.842",
            "root_diameter_mm": "34.657 200.346",
            "contact_ratio": "1.294",
            "overlap_ratio": "1.061",
        },
    ),
    "shifted ring": (
        SHIFTED_RING,
        {
            "working_pressure_angle_deg": "31.0938",
            "center_distance_modification": "0.38943",
            "center_distance_mm": "13.1683",
            "pitch_diameter_mm": "48.000 72.000",
            "base_diameter_mm": "45.1052 67.6578",
            "working_diameter_mm": "52.6731 79.0097",
            "outside_diameter_mm": "54.000 69.000",
            "root_diameter_mm": "40.500 82.500",
        },
    ),
    "shifted pinion on a rack": (
        Pair("rack", Gear(12, 0.6), module_mm=3, rack_pitch_height_mm=32),
        {
            "mounting_distance_mm": "51.800",
            "driver.pitch_diameter_mm": "36.000",
            "driver.base_diameter_mm": "33.829",
            "driver.addendum_mm": "4.800",
            "driver.whole_depth_mm": "6.750",
            "driver.outside_diameter_mm": "45.600",
            "driver.root_diameter_mm": "32.100",
        },
    ),
    "KHK section 4.4": (
        Pair("bevel", Gear(20), Gear(40), 3, face_width_mm=22),
        {
            "pitch_diameter_mm": "60.000 120.000",
            "pitch_angle_deg": "26.56505 63.43495",
            "cone_distance_mm": "67.08204",
            "addendum_mm": "3.000 3.000",
            "dedendum_mm": "3.750 3.750",
            "dedendum_angle_deg": "3.1996 3.1996",
            "addendum_angle_deg": "2.56064 2.56064",
            "tip_angle_deg": "29.12569 65.99559",
            "root_angle_deg": "23.36545 60.23535",
            "outside_diameter_mm": "65.3666 122.6833",
            "apex_to_crown_mm": "58.6584 27.3167",
            "axial_face_width_mm": "19.2374 8.9587",
            "inner_outside_diameter_mm": "43.9292 82.4485",
        },
    ),
    "KHK Table 4.23": (
        Pair("worm", Gear(2), Gear(30), 3, worm_pitch_diameter_mm=44),
        {
            "lead_angle_deg": "7.76517",
            "pitch_diameter_mm": "44.000 90.000",
            "center_distance_mm": "67.000",
            "driver.outside_diameter_mm": "50.000",
            "root_diameter_mm": "36.500 82.500",
            "driven.throat_diameter_mm": "96.000",
            "driven.throat_radius_mm": "19.000",
        },
    ),
    "SDP/SI Table 10-1": (
        Pair("spur", Gear(12, 0.3), Gear(40), 10),
        {
            "driver.tooth_thickness_mm": "17.8918",
            "driver.addendum_mm": "13.000",
            "driver.tooth_half_angle_deg": "8.5427",
            "driver.chordal_thickness_mm": "17.8256",
            "driver.chordal_height_mm": "13.6657",
        },
    ),
    "KHK Table 5.10": (
        Pair("spur", Gear(24, 0.4), Gear(40), 3),
        {"driver.span_teeth": "4.0", "driver.span_mm": "32.8266"},
    ),
    "KHK Table 5.13": (
        Pair("spur", Gear(20, pin_diameter_mm=1.7), Gear(40), 1),
        {"driver.over_pins_mm": "22.2941"},
    ),
    "Drivetrain Hub, force analysis": (
        Pair("helical", Gear(15), Gear(45), 2.5, helix_angle_deg=20, center_distance_mm=80),
        {
            "driver.working_diameter_mm": "40.000",
            "working_pressure_angle_deg": "21.515",
            "forces.driver.tangential_force_n": "5000.0",
            "forces.driver.radial_force_n": "1971.1",
            "forces.driver.axial_force_n": "1819.9",
            "forces.normal_force_n": "5674.2",
        },
    ),
    "ISO/TR 6336-30:2022 example 1": (
        Pair(
            "helical",
            # The example works on from its rounded tip diameters, and spans two teeth.
            Gear(17, 0.145, generating_shift=0.1178, outside_diameter_mm=159.66, span_teeth=2),
            Gear(103, 0, generating_shift=-0.0275, outside_diameter_mm=872.35),
            8,
            helix_angle_deg=15.8,
            face_width_mm=100,
            center_distance_mm=500,
            dedendum_factor=1.4,
            root_radius_factor=0.39,
        ),
        {
            "transverse_module_mm": "8.31412",
            "transverse_pressure_angle_deg": "20.72",
            "working_pressure_angle_deg": "21.066",
            "base_helix_angle_deg": "14.825",
            "pitch_diameter_mm": "141.34 856.35",
            "base_diameter_mm": "132.20 800.97",
            "working_diameter_mm": "141.67 858.33",
            "root_diameter_mm": "120.82 833.52",
            "form_diameter_mm": "132.25 839.08",
            "active_root_diameter_mm": "132.92 845.23",
            "span_mm": "38.196 307.943",
            "virtual_teeth": "18.905 114.543",
            "path_of_contact_mm": "37.845",
            "contact_ratio": "1.55",
            "overlap_ratio": "1.08",
            "total_contact_ratio": "2.63",
        },
    ),
}


@pytest.mark.parametrize("origin", EXAMPLES)
def test_published_example(origin):
    pair, expected = EXAMPLES[origin]
    geometry = describe(pair, driver_torque_nm=100)
    for name, figures in expected.items():
        paths = [f"driver.{name}", f"driven.{name}"] if " " in figures else [name]
        for path, text in zip(paths, figures.split(), strict=True):
            last_digit = 10 ** -len(text.partition(".")[2])
            assert attrgetter(path)(geometry) == pytest.approx(float(text), abs=2 * last_digit), (
                path
            )


@pytest.mark.parametrize(
    ("pair", "value"),
    [(SHIFTED_SPUR, 0.034316), (SHIFTED_HELICAL, 0.023405), (SHIFTED_RING, 0.060401)],
)
def test_published_working_involutes(pair, value):
    assert involute(pair.mesh().working_pressure_rad)[0] == pytest.approx(value, abs=2e-6)


@pytest.mark.parametrize(
    ("ring", "fewest", "most_running", "most_entering_sideways"),
    [
        (60, 21, 51, 43),
        (80, 20, 72, 64),
        (100, 19, 92, 84),
        (120, 19, 112, 104),
        (160, 19, 152, 144),
        (200, 18, 192, 184),
    ],
)
def test_khk_limits_for_internal_gears(ring, fewest, most_running, most_entering_sideways):
    pinions = np.arange(10, ring)
    mesh = Mesh.of(1, (pinions, ring), internal=True)
    assert pinions[~mesh.interferes].min() == fewest
    assert pinions[~faults.tips_collide(mesh)].max() == most_running
    assert pinions[~faults.needs_axial_assembly(mesh)].max() == most_entering_sideways


@pytest.mark.parametrize(("pinion", "most"), [(13, 16), (14, 26), (15, 45), (16, 101), (17, 1309)])
def test_largest_mate_without_interference(pinion, most):
    assert Mesh.of(2, (pinion, [most, most + 1])).interferes.tolist() == [False, True]
    assert Mesh.of(2, ([most, most + 1], pinion)).interferes.tolist() == [False, True]


def test_a_rack_needs_18_teeth_and_12_mesh_with_nothing():
    assert Mesh.of(2, ([17, 18], RACK_TEETH)).interferes.tolist() == [True, False]
    assert Mesh.of(2, (12, np.arange(5, 500))).interferes.all()


def test_iso_tr_6336_30_tip_diameters():
    pair = Pair("helical", Gear(17, 0.145), Gear(103), 8, helix_angle_deg=15.8)
    assert pair.mesh().outside_diameter_mm.ravel() == pytest.approx([159.66, 872.35], abs=0.02)


def test_rack_contact_ratio():
    angle = math.radians(20)
    recess = math.sqrt(11**2 - (10 * math.cos(angle)) ** 2) - 10 * math.sin(angle)
    expected = (recess + 1 / math.sin(angle)) / (math.pi * math.cos(angle))
    geometry = describe(Pair("rack", Gear(20), module_mm=1))
    assert geometry.contact_ratio == pytest.approx(expected, abs=1e-5)
    assert geometry.warnings == []


def test_the_shift_that_meets_a_center_distance():
    pair = replace(SHIFTED_HELICAL, driver=Gear(12), driven=Gear(60, 0), center_distance_mm=125)
    geometry = describe(pair)
    assert geometry.driver.profile_shift == pytest.approx(0.09809, abs=2e-5)
    assert "shift_chosen" in [warning.code for warning in geometry.warnings]
    ring = describe(Pair("internal", Gear(24), Gear(16), 3, center_distance_mm=13.1683))
    assert (ring.driver.profile_shift, ring.driven.profile_shift) == pytest.approx(
        (0.5, 0), abs=1e-4
    )


def test_hpc_corrected_pinion():
    geometry = describe(Pair("spur", Gear(10, hpc_corrected=True), Gear(40), 2))
    assert geometry.driver.outside_diameter_mm == pytest.approx((10 + 3) * 2)
    assert geometry.hpc_center_distance_mm == pytest.approx((11 + 40) * 2 / 2)
    assert 50.9 < geometry.center_distance_mm < 51


def test_wider_centers_add_backlash():
    geometry = describe(Pair("spur", Gear(20, 0), Gear(40, 0), 2, center_distance_mm=60.05))
    assert geometry.backlash_min_mm == pytest.approx(0.07 + 0.0370)


def test_crossed_pair_shares_its_hand_and_a_parallel_pair_does_not():
    parallel = Pair("helical", Gear(15), Gear(30), 2, helix_angle_deg=45)
    crossed = describe(replace(parallel, shaft_angle_deg=90), 10)
    assert (describe(parallel).driven.hand, crossed.driven.hand) == ("left", "right")
    assert crossed.center_distance_mm == pytest.approx(45 * math.sqrt(2))
    assert (crossed.driver.thrust, crossed.driven.thrust) == ("away", "towards")
    # Square shafts swap the components: one gear's thrust is the other's driving force.
    assert crossed.forces.driver.axial_force_n == pytest.approx(
        crossed.forces.driven.tangential_force_n
    )


def test_worm_thrust_is_the_wheels_driving_force():
    forces = describe(Pair("worm", Gear(2), Gear(30), 3, worm_pitch_diameter_mm=44), 10).forces
    assert forces.driver.axial_force_n == pytest.approx(150 / 0.045)
    assert forces.driven.axial_force_n == pytest.approx(10 / 0.022)


@pytest.mark.parametrize("shafts", [45, 90, 120, 150])
def test_bevel_cones_roll_together_at_any_shaft_angle(shafts):
    geometry = describe(Pair("bevel", Gear(20), Gear(40), 3, shaft_angle_deg=shafts))
    driver, driven = geometry.driver.pitch_angle_deg, geometry.driven.pitch_angle_deg
    assert driver + driven == pytest.approx(shafts)
    assert math.sin(math.radians(driven)) / math.sin(math.radians(driver)) == pytest.approx(2)
    assert 1.5 < geometry.contact_ratio < 2


def test_between_pins_in_a_ring():
    # Solved apart from the code, by bisection on inv φ = π/2z + inv α − pin / db.
    geometry = describe(Pair("internal", Gear(20), Gear(40, pin_diameter_mm=1.7), 1))
    assert geometry.driven.over_pins_mm == pytest.approx(37.5951, abs=2e-4)


def test_faults_are_named():
    def codes(*gears):
        return {each.code for each in describe(Pair("spur", *gears, 2)).warnings}

    assert codes(Gear(20), Gear(40)) == set()
    assert codes(Gear(12), Gear(40)) == {"interference", "undercut"}
    assert "pointed_tip" in codes(Gear(10, 0.8), Gear(40))


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"diametral_pitch": 10}, "module_mm"),
        ({"helix_angle_deg": 15}, "helix_angle_deg"),
        ({"kind": "helical"}, "helix_angle_deg"),
        ({"kind": "worm"}, "worm_pitch_diameter_mm"),
        ({"kind": "rack"}, "driven.teeth"),
        ({"driver": Gear(20, generating_shift=0.2)}, "driver.generating_shift"),
        (
            {"kind": "internal", "driven": Gear(60, generating_shift=-0.1)},
            "driven.generating_shift",
        ),
        ({"center_distance_mm": 500}, "center_distance_mm"),
        (
            {"center_distance_mm": 59, "driver": Gear(20, 0), "driven": Gear(40, 0)},
            "center_distance_mm",
        ),
        ({"driver": Gear(5), "dedendum_factor": 2.5}, "driver.profile_shift"),
        ({"driver": Gear(5, -1.2)}, "driver.profile_shift"),
        ({"driver": Gear(5, generating_shift=0.2)}, "driver.generating_shift"),
        ({"driver": Gear(5, outside_diameter_mm=30)}, "driver.outside_diameter_mm"),
        (
            {"center_distance_mm": 30, "driver": Gear(5, 0), "driven": Gear(40, 0)},
            "center_distance_mm",
        ),
        ({"driver": Gear(5), "module_mm": -2}, "driver.profile_shift"),
    ],
)
def test_an_impossible_pair_is_refused_at_its_field(changes, field):
    with pytest.raises(Refusal) as refusal:
        replace(Pair("spur", Gear(20), Gear(40), 2), **changes)
    assert refusal.value.field == field
