"""Workbooks of each format, and code pages."""

import io
import zipfile

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

import ileos
from ileos import InputError
from ileos.data.files import MAX_BYTES
from ileos.data.reading import read_report


def xlsx(rows, merged=()):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for r, row in enumerate(rows, 1):
        for c, value in enumerate(row, 1):
            is_percent = isinstance(value, tuple)
            book.active.cell(r, c, value[0] if is_percent else value).number_format = (
                "0.0%" if is_percent else "General"
            )
    for top, left, bottom, right in merged:
        book.active.merge_cells(start_row=top + 1, start_column=left + 1, end_row=bottom + 1, end_column=right + 1)
    book.save(file)
    return file.getvalue()


def xls(rows, merged=()):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet1")
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            if isinstance(value, tuple):
                sheet.write(r, c, value[0], xlwt.easyxf(num_format_str="0.0%"))
            elif value is not None:
                sheet.write(r, c, xlwt.Formula(value[1:]) if str(value).startswith("=") else value)
    for top, left, bottom, right in merged:
        sheet.merge(top, bottom, left, right)
    book.save(file)
    return file.getvalue()


def ods_cell(value):
    if isinstance(value, tuple | int | float):
        kind, number = ("percentage", value[0]) if isinstance(value, tuple) else ("float", value)
        return table.TableCell(valuetype=kind, value=number)
    if value is None or value.startswith("="):
        return table.TableCell(formula=f"of:{value}") if value else table.TableCell()
    cell = table.TableCell(valuetype="string")
    cell.addElement(text.P(text=value))
    return cell


def ods(rows, merged=(), repeated=1):
    book, sheet, file = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet1"), io.BytesIO()
    cells = [list(map(ods_cell, row)) for row in rows]
    for top, left, bottom, right in merged:
        cells[top][left].setAttribute("numberrowsspanned", bottom - top + 1)
        cells[top][left].setAttribute("numbercolumnsspanned", right - left + 1)
    for row in cells:
        sheet.addElement(element := table.TableRow(numberrowsrepeated=repeated if row is cells[-1] else 1))
        for cell in row:
            element.addElement(cell)
    # Spreadsheet programs end a sheet with its million empty rows.
    sheet.addElement(element := table.TableRow(numberrowsrepeated=1_000_000))
    element.addElement(table.TableCell(numbercolumnsrepeated=1024))
    book.spreadsheet.addElement(sheet)
    book.write(file)
    return file.getvalue()


each_format = pytest.mark.parametrize("save", [xlsx, xls, ods])
HEADER = ["T/K", "p/MPa", "x"]


def read(content):
    reading = read_report(content, "bmim PF6", "CO2")
    return reading.points["gas_solubility"][["T_K", "p_MPa", "x_solute"]].to_numpy().tolist(), reading


@each_format
def test_a_merged_cell_holds_for_its_own_rows_and_no_others(save):
    rows = [HEADER, [300, 1, 0.1], [None, 2, 0.2], [320, 3, 0.3], [None, 4, 0.4], [340, 5, 0.5]]
    points, reading = read(save(rows, [(1, 0, 2, 0)]))
    assert [point[:2] for point in points] == [[300, 1], [300, 2], [320, 3], [340, 5]]
    assert [problem.line for problem in reading.problems] == [5]


@each_format
def test_a_header_of_two_rows_with_merged_cells(save):
    rows = [["p/MPa", "x"], [None, "300 K", "320 K"], [1, 0.15, 0.11]]
    assert read(save(rows, [(0, 0, 1, 0), (0, 1, 0, 2)]))[0] == [[300, 1, 0.15], [320, 1, 0.11]]


@each_format
def test_a_cell_shown_as_a_percentage(save):
    assert read(save([["T/K", "p/MPa", "x (mol %)"], [300, 1, (0.123,)], [300, 2, 20]]))[0] == [
        [300, 1, 0.123],
        [300, 2, 0.2],
    ]


@each_format
def test_a_formula_with_no_stored_value_is_not_filled_from_above(save):
    points, reading = read(save([HEADER, [300, 1, 0.1], ["=A2+10", 2, 0.2], ["=A3+10", 3, 0.3]]))
    assert points == [[300, 1, 0.1]]
    assert ["no stored value" in problem.cause for problem in reading.problems] == [True, True]


def with_padding(content):
    file = io.BytesIO(content)
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding.xml", bytes(MAX_BYTES))
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: ods([HEADER, [300, 1, 0.1]], repeated=1_000_000_000), "millions of cells"),
        (lambda: ods([HEADER, [300, 1, 0.1]], repeated=110_000), "100,000 rows"),
        (lambda: with_padding(ods([HEADER])), "unpacks to"),
        (lambda: xlsx([HEADER, [300, 1, 0.1]])[:-200], "damaged"),
        (lambda: xls([HEADER, [300, 1, 0.1]])[:700], "damaged"),
        (lambda: ods([[None]]), "empty"),
    ],
)
def test_limits_and_damage(make, cause):
    with pytest.raises(InputError, match=cause):
        read(make())


def test_sheets_whose_names_are_not_understood_are_not_joined_to_a_named_one():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "bmim PF6 CO2"
    for sheet in (book.active, book.create_sheet("Reline"), book.create_sheet("bmim PF6 R134a")):
        sheet.append(HEADER)
        sheet.append([300, 1, 0.1])
    book.save(file)
    points, reading = read(file.getvalue())
    assert len(points) == 1
    assert [problem.place for problem in reading.problems] == ["sheet 'Reline', row 2", "sheet 'bmim PF6 R134a', row 2"]


def labelled(label, encoding):
    return f"t/°C,p/MPa,x,source\n40,1,0.13,{label}\n".encode(encoding)


@pytest.mark.parametrize(
    ("label", "encoding"),
    [("Pérez", "cp1252"), ("Müller", "cp850"), ("Pérez", "mac_roman"), ("王伟", "gbk"), ("山田", "cp932")],
)
def test_a_code_page_that_shows_itself_keeps_its_labels(label, encoding):
    points, reading = read(labelled(label, encoding))
    assert (points, reading.points["gas_solubility"]["source"][0]) == ([[313.15, 1, 0.13]], label)


@pytest.mark.parametrize(
    ("label", "encoding"), [("Иванов", "cp1251"), ("Παππάς", "cp1253"), ("Wałęsa", "cp1250"), ("Dvořák", "cp1250")]
)
def test_any_other_code_page_gets_a_notice(label, encoding):
    with pytest.warns(UserWarning, match="not UTF-8"):
        assert ileos.read_measurements(labelled(label, encoding), "bmim PF6", "CO2")["T_K"].tolist() == [313.15]
