"""Read the sheets of xlsx, xls and ods workbooks, with their merged cells and within the limits of size."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from defusedxml.ElementTree import fromstring, iterparse

from ....errors import InputError
from ...files import MAX_BYTES, MAX_ROWS, too_large
from ..cells import UNCOMPUTED, Cell
from ..grids import MAX_CELLS, MAX_COLUMNS, MAX_LINES, Grid, Row
from .delimited import split_text

ZIP_SIGNATURE, OLE_SIGNATURE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ODS = b"application/vnd.oasis.opendocument.spreadsheet"

Place = tuple[int, int]  # row and column, from 0


@dataclass
class _Sheet:
    """The rows that hold anything, by their number from 0, and the first and last cell of each merged range."""

    name: str
    rows: dict[int, list[Cell]] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)

    def put(self, place: Place, cell: Cell) -> None:
        if place[1] < MAX_COLUMNS:
            cells = self.rows.setdefault(place[0], [])
            cells += [""] * (place[1] + 1 - len(cells))
            cells[place[1]] = cell


class _Budget:
    """Counts the rows and cells of a whole workbook, since a small file can stand for millions of them."""

    def __init__(self) -> None:
        self.rows = self.cells = 0

    def spend(self, cells: int, rows: int = 0) -> None:
        self.cells += cells
        self.rows += rows
        if self.rows > MAX_LINES:
            raise too_large(f"it has over {MAX_ROWS:,} rows")
        if self.cells > MAX_CELLS:
            raise too_large("it has millions of cells")

    def fill(self, sheet: _Sheet, rows: Iterable[list[Cell]]) -> None:
        for number, cells in enumerate(rows):
            if filled := any(cell != "" for cell in cells):
                sheet.rows[number] = cells[:MAX_COLUMNS]
            self.spend(len(cells) + 1, filled)


def _cell(value: Any, number_format: str = "") -> Cell:
    if type(value) not in (int, float):
        return "" if value is None else str(value).strip()
    # A cell that shows 12.3 % stores 0.123, whatever its header says.
    is_percent = "%" in number_format and "%" in re.sub(r'"[^"]*"|\\.', "", number_format)
    return f"{value * 100:.14g}%" if is_percent else float(value)


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: Any) -> dict[str, str]:
    return {_local(name): value for name, value in element.attrib.items()}


def _xlsx_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Return the file in the archive that holds each sheet."""
    main = next(name for name in archive.namelist() if re.fullmatch(r"(?:xl/)?workbook\w*\.xml", name))
    folder, _, file = main.rpartition("/")
    links = fromstring(archive.read(f"{folder}/_rels/{file}.rels".lstrip("/")))
    targets = {link.get("Id"): link.get("Target") for link in links}
    sheets = (_attributes(each) for each in fromstring(archive.read(main)).iter() if _local(each.tag) == "sheet")
    paths = {sheet["name"]: targets[sheet["id"]] for sheet in sheets}
    return {name: (path if path.startswith("/") else f"{folder}/{path}").lstrip("/") for name, path in paths.items()}


def _xlsx_extras(sheet: _Sheet, xml: bytes, budget: _Budget) -> None:
    """Add what openpyxl does not stream: merged ranges, and formulas that were never computed."""
    from openpyxl.utils import range_boundaries

    if not re.search(rb"[<:](?:mergeCell|f)[ >/]", xml):
        return
    for _, element in iterparse(io.BytesIO(xml)):
        tag = _local(element.tag)
        if tag == "mergeCell":
            left, top, right, bottom = range_boundaries(element.get("ref"))
            sheet.merged.append(((top - 1, left - 1), (bottom - 1, right - 1)))
        elif tag == "c" and element.get("r") and element.get("t") != "str":
            parts = {_local(child.tag): child.text for child in element}
            if "f" in parts and not parts.get("v"):
                column, row = range_boundaries(element.get("r"))[:2]
                budget.spend(1)
                sheet.put((row - 1, column - 1), UNCOMPUTED)
        elif tag == "row":
            element.clear()


def _xlsx(content: bytes, archive: zipfile.ZipFile, budget: _Budget) -> Iterator[_Sheet]:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    parts = _xlsx_parts(archive)
    for stored in book.worksheets:
        # Some programs write wrong dimensions, which would cut the sheet short.
        stored.reset_dimensions()
        sheet = _Sheet(stored.title)
        budget.fill(
            sheet, ([_cell(cell.value, cell.number_format or "") for cell in row] for row in stored.iter_rows())
        )
        _xlsx_extras(sheet, archive.read(parts[stored.title]), budget)
        yield sheet


def _xls(content: bytes, budget: _Budget) -> Iterator[_Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )

    def value(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return _cell(cell.value, style.format_str or "" if style else "")
        if cell.ctype == xlrd.XL_CELL_TEXT:
            # A formula that was never computed is stored as empty text, and an empty cell is not.
            return _cell(cell.value) if cell.value else UNCOMPUTED
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        return {xlrd.XL_CELL_DATE: "(date)", xlrd.XL_CELL_BOOLEAN: str(bool(cell.value))}.get(cell.ctype, "")

    for number in range(book.nsheets):
        stored = book.sheet_by_index(number)
        merged = [((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in stored.merged_cells]
        sheet = _Sheet(stored.name, merged=merged)
        budget.fill(sheet, ([value(cell) for cell in row] for row in stored.get_rows()))
        book.unload_sheet(number)
        yield sheet


def _ods_survey(xml: bytes, budget: _Budget) -> dict[str, tuple[_Sheet, list[Place]]]:
    """Measure each sheet before calamine fills its rectangle, and note what calamine does not tell.

    That is the merged ranges, the formulas that were never computed, and the places of the percentages.
    """
    found = {}
    sheet = _Sheet("")
    percentages: list[Place] = []
    row = height = width = 0
    for _, element in iterparse(io.BytesIO(xml)):
        tag = _local(element.tag)
        if tag == "table-row":
            repeats, column = int(_attributes(element).get("number-rows-repeated", 1)), 0
            for child in element:
                cell = _attributes(child)
                count = int(cell.get("number-columns-repeated", 1))
                if "value-type" in cell or "formula" in cell or len(child):
                    height, width = row + repeats, max(width, column + count)
                    if height * width > MAX_CELLS:
                        raise too_large("it has millions of cells")
                    places = ((row + down, column + across) for down in range(repeats) for across in range(count))
                    if cell.get("value-type") == "percentage":
                        percentages += places
                    elif "formula" in cell and not (len(child) or "value" in cell):
                        for place in places:
                            sheet.put(place, UNCOMPUTED)
                    down, across = (int(cell.get(f"number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
                    sheet.merged += [((row, column), (row + down, column + across))] if down or across else []
                    # Each copy of a repeated text is unpacked on its own.
                    budget.spend(repeats * count * (len("".join(child.itertext())) // 20))
                column += count
            row += repeats
            element.clear()
        elif tag == "table":
            budget.spend(height * width)
            sheet.name = _attributes(element).get("name", "")
            found[sheet.name] = sheet, percentages
            sheet, percentages, row, height, width = _Sheet(""), [], 0, 0, 0
    return found


def _ods(content: bytes, archive: zipfile.ZipFile, budget: _Budget) -> Iterator[_Sheet]:
    from python_calamine import CalamineWorkbook

    surveyed = _ods_survey(archive.read("content.xml"), _Budget())
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for name, (survey, percentages) in surveyed.items():
        sheet = _Sheet(name, merged=survey.merged)
        values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        budget.fill(sheet, ([_cell(value) for value in row] for row in values))
        for row, column in percentages:
            sheet.put((row, column), _cell(values[row][column], "%"))
        for row, cells in survey.rows.items():
            for column in (column for column, cell in enumerate(cells) if cell):
                sheet.put((row, column), UNCOMPUTED)
        yield sheet


def _sheets(content: bytes, budget: _Budget) -> list[_Sheet]:
    if content.startswith(OLE_SIGNATURE):
        return list(_xls(content, budget))
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if (size := sum(member.file_size for member in archive.infolist())) > MAX_BYTES:
            raise too_large(f"it unpacks to {size / 1e6:.1f} MB")
        if archive.testzip():
            raise zipfile.BadZipFile
        is_ods = "mimetype" in archive.namelist() and archive.read("mimetype").startswith(_ODS)
        return list((_ods if is_ods else _xlsx)(content, archive, budget))


def _grid(sheet: _Sheet, budget: _Budget) -> Grid:
    spans: dict[int, dict[int, int]] = {}
    repeated: dict[int, set[int]] = {}
    for (top, left), (bottom, right) in sheet.merged:
        first = sheet.rows.get(top, [])[left : left + 1]
        if first and first != [""]:
            budget.spend(bottom - top + 1)
            spans.setdefault(top, {})[left] = right
            for below in filter(sheet.rows.__contains__, range(top + 1, bottom + 1)):
                sheet.put((below, left), first[0])
                repeated.setdefault(below, set()).add(left)
    rows = [Row(number + 1, cells) for number, cells in sorted(sheet.rows.items())]
    if any(cell != "" for row in rows for cell in row.cells[1:]):
        for position, row in enumerate(rows):
            if row.line - 1 in spans or row.line - 1 in repeated:
                rows[position] = Row(
                    row.line, row.cells, spans.get(row.line - 1, {}), frozenset(repeated.get(row.line - 1, ()))
                )
        return Grid(sheet.name, rows, "")
    # Text that was opened with the wrong delimiter lands whole in the first column.
    lines = {row.line: " ".join(str(row.cells[0]).splitlines()) for row in rows}
    return split_text("\n".join(lines.get(line, "") for line in range(1, rows[-1].line + 1)), sheet.name)


def read_workbook(content: bytes) -> list[Grid]:
    """Return each sheet of a workbook that holds anything, with the values that its formulas last gave."""
    budget = _Budget()
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            sheets = [sheet for sheet in _sheets(content, budget) if sheet.rows]
    except InputError:
        raise
    except Exception as error:  # each library meets a damaged file with any kind of exception
        raise InputError(
            "The file is damaged or protected by a password, or is no xlsx, xls or ods workbook. "
            "Save it as a plain xlsx or CSV file."
        ) from error
    if not sheets:
        raise InputError("The workbook is empty.")
    return [_grid(sheet, budget) for sheet in sheets]
