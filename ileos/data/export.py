"""Write tables as CSV and xlsx files in which no text can become a formula."""

import csv
import io
import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from .. import __version__

Notes = Mapping[str, object]

# A spreadsheet may start a new cell at any of these separators, whichever one the file was written with.
_FORMULA_START = re.compile(r"""(?:^|(?<=[,;\t\r\n]))(?=[ "]*+(?:[=@]|[+-](?![\d.]++(?:[eE][+-]?\d++)?(?:$|[,;]))))""")
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_COLUMN_WIDTHS = (10, 60)


def _plain(value: Any) -> str | float | None:
    if isinstance(value, str):
        return _CONTROL_CHARACTERS.sub(" ", value)
    if not pd.api.types.is_scalar(value):
        return _plain(str(value))
    if pd.isna(value):
        return None
    value = value.item() if hasattr(value, "item") else value
    return value if isinstance(value, int | float) and math.isfinite(value) else _plain(str(value))


def _rows(table: pd.DataFrame) -> Iterator[list[str | float | None]]:
    yield [_plain(str(name)) for name in table.columns]
    for row in table.itertuples(index=False, name=None):
        yield [_plain(value) for value in row]


def _note_rows(notes: Notes) -> list[list[str | float | None]]:
    return [[_plain(name), _plain(value)] for name, value in {**notes, "written by": f"ileos {__version__}"}.items()]


def _defuse(text: str) -> str:
    return _FORMULA_START.sub("'", text)


def csv_text(table: pd.DataFrame, notes: Notes | None = None) -> str:
    """Return a table as CSV text, with every digit of its numbers and without its index.

    Parameters
    ----------
    table
        Its column names should carry the units.
    notes
        Conditions, origins and the like. They stand above the header as ``# name: value`` lines, followed by the
        version of ileos. With ``None`` the text starts at the header.
    """
    text = io.StringIO()
    for name, value in _note_rows(notes) if notes is not None else ():
        text.write(_defuse(" ".join(f"# {name}: {'' if value is None else value}".replace('"', "'").split())) + "\n")
    rows = ([_defuse(cell) if isinstance(cell, str) else cell for cell in row] for row in _rows(table))
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def to_csv(table: pd.DataFrame, notes: Notes | None = None) -> bytes:
    """Return `csv_text` as a file. Its byte-order mark makes Excel read it as UTF-8."""
    return csv_text(table, notes).encode("utf-8-sig")


def to_xlsx(tables: pd.DataFrame | Mapping[str, pd.DataFrame], notes: Notes | None = None) -> bytes:
    """Return a workbook with one sheet per table, keyed by sheet name, and a last sheet for the notes."""
    from openpyxl import Workbook
    from openpyxl.styles import Font

    named = {"Data": tables} if isinstance(tables, pd.DataFrame) else tables
    sheets = {name: list(_rows(table)) for name, table in named.items()}
    sheets["Notes"] = [["note", "value"], *_note_rows(notes or {})]
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(re.sub(r"[\\/*?:\[\]]", " ", name)[:31])
        sheet.freeze_panes = "A2"
        for row in rows:
            sheet.append(row)
        for column in sheet.iter_cols():
            for cell in column:
                if isinstance(cell.value, str):
                    # openpyxl takes any text that starts with "=" for a formula.
                    cell.data_type = "s"
            column[0].font = Font(bold=True)
            longest = max(len(str(cell.value or "")) for cell in column)
            width = min(max(longest + 2, _COLUMN_WIDTHS[0]), _COLUMN_WIDTHS[1])
            sheet.column_dimensions[column[0].column_letter].width = width
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()
