"""Generated values and files: the readers never crash, and never change what they accept."""

from decimal import Decimal
from fractions import Fraction

import pytest
from django.core.exceptions import ValidationError
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog import spreadsheets
from catalog.importing import rules
from catalog.importing.cells import CellReader
from catalog.importing.fields import FIELDS
from catalog.importing.report import note_plan
from catalog.importing.states import BLANK
from catalog.importing.table import Figure
from catalog.inputs.numbers import AmbiguousError, UnreadableError
from catalog.models import Import, Part
from catalog.tests.importing.lists import CLEAN, HEADINGS, ROWS, as_text, as_workbook, plan, planned
from catalog.tests.importing.test_files import repacked

pytestmark = pytest.mark.django_db

MM_PER_UNIT = {"": 1, " mm": 1, "cm": 10, " in": Fraction(254, 10), '"': Fraction(254, 10)}
amounts = st.builds(
    lambda digits, places: Decimal(digits).scaleb(-places),
    st.integers(1, 300_000),
    st.integers(0, 4),
)
styles = st.sampled_from(
    [(".", ""), (".", ","), (".", " "), (".", "'"), (",", ""), (",", "."), (",", "\xa0")]
)


def written(amount, style):
    return f"{amount:,f}".translate({ord("."): style[0], ord(","): style[1]})


@settings(max_examples=1000)
@given(amounts, styles, st.sampled_from(list(MM_PER_UNIT)), st.booleans())
def test_a_length_is_read_exactly_or_called_ambiguous(amount, style, unit, mark_is_known):
    reader = CellReader(FIELDS["face_width_mm"], "Face", style[0] if mark_is_known else None)
    if amount >= 1000 and MM_PER_UNIT[unit] > 10:
        amount /= 1000
    try:
        value = reader.read(written(amount, style) + unit).values["face_width_mm"]
    except AmbiguousError:
        assert not mark_is_known
    else:
        assert value == float(Fraction(amount) * MM_PER_UNIT[unit])


@given(st.integers(0, 20), st.integers(1, 63), st.sampled_from(" -"), st.sampled_from(["", '"']))
def test_an_inch_fraction_is_read_exactly(whole, sixty_fourths, gap, sign):
    part = Fraction(sixty_fourths, 64)
    text = f"{whole}{gap}{part}{sign}" if whole else f"{part}{sign}"
    value = CellReader(FIELDS["min_bore_mm"], "Bore").read(text).values["min_bore_mm"]
    assert value == float((whole + part) * Fraction(254, 10))


@settings(max_examples=2000)
@given(
    st.sampled_from(list(FIELDS.values())),
    st.text(st.characters(exclude_categories=())) | st.text("0123456789.,'/ -+eE€$mink°\"x½"),
    st.none() | st.text('0#.,"?/$ \\-in'),
)
def test_no_cell_crashes_its_reader(field, text, number_format):
    try:
        reading = CellReader(field, "").read(
            text if number_format is None else Figure(text, number_format)
        )
    except UnreadableError as error:
        assert str(error)  # noqa: PT017
    else:
        assert field.name in reading.values


descriptions = st.text("ab ,;\t\"'=+-@|é€_x0", max_size=12).map(str.strip)
parts = st.lists(st.tuples(amounts, descriptions), min_size=1, max_size=5)


@settings(max_examples=200)
@given(
    parts,
    styles,
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["", "Price list\n\n"]),
)
def test_a_text_file_keeps_every_value(parts, style, delimiter, encoding, title):
    rows = [
        [f"00{index}", written(Decimal("1.5"), style), 20, written(price, style), guarded]
        for index, (price, text) in enumerate(parts)
        for guarded in [spreadsheets.guard(text)]
    ]
    text = title + as_text([["Part No.", "Mod", "Z", "Price", "Description"], *rows], delimiter)
    assert_kept(text.encode(encoding), parts)


@given(parts, st.sampled_from([spreadsheets.xlsx_chunks, spreadsheets.csv_chunks]))
def test_an_export_keeps_every_value(parts, write):
    rows = [[f"00{index}", 1.5, 20, *part] for index, part in enumerate(parts)]
    headings = ["number", "module_mm", "teeth", "price", "description"]
    assert_kept(b"".join(write(headings, rows)), parts)


def assert_kept(content, parts):
    assert [
        (each["number"], each["module_mm"], each["price"], each.get("description", ""))
        for each in planned(content)
    ] == [(f"00{index}", 1.5, float(price), text) for index, (price, text) in enumerate(parts)]


WORKBOOK = as_workbook([HEADINGS, *ROWS])
splices = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.integers(0, 6),
        st.binary(max_size=4) | st.text('019.,;"<>/=\n-e', max_size=4).map(str.encode),
    ),
    min_size=1,
    max_size=4,
)


def spliced(content, edits):
    for place, length, insert in edits:
        start = int(place * len(content))
        content = content[:start] + insert + content[start + length :]
    return content


@settings(max_examples=600)
@given(st.sampled_from(["utf-8", "utf-16", "archive", "sheet"]), splices)
def test_no_damaged_file_crashes_the_importer(form, edits):
    if form == "sheet":
        content = repacked(WORKBOOK, lambda xml: spliced(xml, edits))
    else:
        content = spliced(WORKBOOK if form == "archive" else CLEAN.encode(form), edits)
    made, record = plan(content), Import(file_size=0)
    assert made.findings.problems or made.changes
    note_plan(record, made)
    record.save()


sizes = st.sampled_from([None, None, 10, 20, 40, 44])


@given(
    st.fixed_dictionaries(
        {
            "kind": st.sampled_from(Part.Kind.values),
            "teeth": st.sampled_from([None, 10, 20]),
            "diametral_pitch": st.sampled_from([None, None, 12.7, 12]),
            "helix_angle_deg": st.sampled_from([None, None, 0, 15]),
            "hand": st.sampled_from(["", "", "left"]),
            **{name: sizes for name in BLANK if name.endswith("_mm")},
            "module_mm": st.just(2),
        }
    )
)
def test_the_rules_refuse_what_the_database_would(figures):
    try:
        Part(number="X", **figures).validate_constraints(exclude=["supplier"])
        refusals = []
    except ValidationError as error:
        refusals = error.messages
    breaches = list(rules.impossibilities(BLANK | figures))
    assert bool(breaches) == bool(refusals)
    assert all(each.message.startswith(tuple(refusals)) for each in breaches)
