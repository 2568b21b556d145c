"""Downloads keep every digit, and text stays text."""

import csv
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from ileos.data.export import to_csv, to_xlsx

TEXTS = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "a;=1", "a,=1", "a\t=1", "a\n=1", 'a","=1', "bell\x07"]
TABLE = pd.DataFrame({"=label": TEXTS, "x": np.linspace(-1, 1, len(TEXTS)) / 3})
NOTES = dict(enumerate(TEXTS))


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_csv_cell_is_a_formula_whichever_delimiter_the_spreadsheet_assumes(delimiter):
    rows = csv.reader(io.StringIO(to_csv(TABLE, NOTES).decode("utf-8-sig")), delimiter=delimiter)
    for cell in (cell.strip() for row in rows for cell in row):
        assert not cell.startswith(("=", "+", "@", "-A"))


def test_csv_numbers_keep_every_digit_below_the_notes():
    read = pd.read_csv(io.BytesIO(to_csv(TABLE, {"T": "300 K"})), comment="#", dtype=str)
    assert list(map(float, read["x"])) == TABLE["x"].tolist()


def test_workbook_text_is_unchanged_and_never_a_formula():
    book = openpyxl.load_workbook(io.BytesIO(to_xlsx({"[a/b]": TABLE.assign(gap=np.nan)}, NOTES)))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert [cell.value for cell in book.worksheets[0]["A"]][1:-1] == TEXTS[:-1]
    assert book["Notes"].max_row == len(NOTES) + 2
