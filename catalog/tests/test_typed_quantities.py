import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.inputs import units
from catalog.inputs.numbers import AmbiguousError, UnreadableError


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("1.5 kW", units.POWER, 1500),
        ("1,5 kW", units.POWER, 1500),
        ("1,5KW", units.POWER, 1500),
        ("0,750 kW", units.POWER, 750),
        ("1,500.0 W", units.POWER, 1500),
        ("1.500,0", units.POWER, 1500),
        ("1,500,000", units.POWER, 1.5e6),
        ("1.5e3", units.POWER, 1500),
        ("2 hp", units.POWER, 1491.4),
        ("1/2 hp", units.POWER, 372.85),
        ("2 CV", units.POWER, 1471.0),
        ("1 450 rpm", units.SPEED, 1450),
        ("1\u202f450 r.p.m.", units.SPEED, 1450),
        ("1'450", units.SPEED, 1450),
        ("1450 1/min", units.SPEED, 1450),
        ("1 450 1/min", units.SPEED, 1450),
        ("1451/min", units.SPEED, 1451),
        ("1450 min⁻¹", units.SPEED, 1450),
        ("3 1/2 in", units.LENGTH, 88.9),
        ('3-1/2"', units.LENGTH, 88.9),
        ("3½ in", units.LENGTH, 88.9),
        ("1.125 in", units.LENGTH, 28.575),
        (".5 m", units.LENGTH, 500),
        ("100 N·m", units.TORQUE, 100),
        ("100 lb-ft", units.TORQUE, 135.58),
        ("17°45'", units.ANGLE, 17.75),
        ("1000 psi", units.STRESS, 6.8948),
    ],
)
def test_reads_what_people_type(text, dimension, value):
    assert units.read_quantity(text, dimension).value == pytest.approx(value, rel=1e-4)


@pytest.mark.parametrize("text", ["1,500", "1,500 W", "1,500 kW", "12,345", "1.450 W"])
def test_a_number_with_two_readings_is_asked_about(text):
    with pytest.raises(AmbiguousError, match="could mean"):
        units.read_quantity(text, units.POWER)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "nan",
        "inf",
        "kW",
        "1,5,0",
        "1 5",
        "15 00",
        "1/0",
        "3 5/2",
        "8-10",
        "1.5 kg",
        "2 mW",
        "2²",
    ],
)
def test_anything_else_is_refused(text):
    with pytest.raises(UnreadableError):
        units.read_quantity(text, units.POWER)


@given(st.text("0123456789.,/ -+e'kW½°", max_size=14) | st.text(max_size=100))
def test_no_text_crashes_the_reader(text):
    with contextlib.suppress(UnreadableError):
        assert isinstance(units.read_quantity(text, units.POWER, units.ANGLE).value, float)
