import csv
import io
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.spreadsheets import csv_chunks, download, guard, unguard, xlsx_chunks

TEXTS = ["=1+1", "+x", "-x", "@x", " =x", "'quoted", "00731", 'Ø25, "<a>" & b\r\nc']


@given(st.text("'=+-@ \t\r\nab", max_size=5))
def test_the_guard_is_reversible_and_leaves_no_formula(text):
    assert unguard(guard(text)) == text
    assert not guard(text).lstrip().startswith(("=", "+", "-", "@"))


def test_csv_has_a_byte_order_mark_guarded_text_and_exact_numbers():
    row = [*TEXTS, 25.4 / 3, 20.0, -3, Decimal("1250.5000"), Decimal("100.0000"), None]
    data = b"".join(csv_chunks(["heading"], [row]))
    assert data.startswith(b"\xef\xbb\xbfheading\r\n'=1+1,")
    [_, cells] = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""))
    assert [unguard(cell) for cell in cells[:8]] == TEXTS
    assert (float(cells[8]), cells[9:]) == (25.4 / 3, ["20", "-3", "1250.5", "100", ""])


@pytest.mark.parametrize("count", [0, 1201])
def test_xlsx_keeps_text_as_text_and_every_digit(count):
    rows = [(TEXTS[index % len(TEXTS)], None, 25.4 / (index + 1)) for index in range(count)]
    data = b"".join(xlsx_chunks(["text", "blank", "number"], iter(rows)))
    sheet = openpyxl.load_workbook(io.BytesIO(data)).active
    assert list(sheet.values) == [("text", "blank", "number"), *rows]
    assert {cell.data_type for cell in sheet["A"]} == {"s"}


def test_a_control_character_does_not_spoil_a_workbook():
    data = b"".join(xlsx_chunks(["text"], [["a\x07b"]]))
    assert openpyxl.load_workbook(io.BytesIO(data)).active["A2"].value == "a\ufffdb"


def test_a_download_is_named_safely():
    response = download('a"b\n', "csv", ["x"], [])
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''a%22b%0A.csv"
