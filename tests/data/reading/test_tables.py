"""Tables as people save and type them read the same as a clean one."""

import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import ileos
from ileos import InputError
from ileos.assets import ASSETS
from ileos.data.bundle import measurements
from ileos.data.files import MAX_BYTES, MAX_ROWS
from ileos.data.reading import read_report

LIQUID = "[C4mim][PF6]"
EXPECTED = [[313.15, 1.25, 0.123], [333.15, 2.5, 0.2]]
CLEAN = "T/K,p/MPa,x\n313.15,1.25,0.123\n333.15,2.5,0.2\n"


def report(content, liquid=LIQUID, solute="CO2", **options):
    return read_report(content.encode() if isinstance(content, str) else content, liquid, solute, **options)


def numbers(reading, kind="gas_solubility"):
    return reading.points[kind].select_dtypes("number").to_numpy().tolist()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


SAME = {
    "semicolons and decimal commas": "T/K;p/MPa;x\n313,15;1,250;0,123\n333,15;2,500;0,2",
    "quoted decimal commas": 'T/K,p/MPa,x\n"313,15","1,25","0,123"\n"333,15","2,5","0,2"',
    "commas in headers": "Temperature, K;Pressure, kPa;Mole fraction\n313,15;1.250;0,123\n333,15;2.500;0,2",
    "thousands": 'T/K,p/Pa,x\n313.15,"1,250,000",0.123\n333.15,2 500 000,0.2',
    "spaced thousands": "T/K\tp/kPa\tx\n313,15\t1\xa0250,0\t0,123\n333,15\t2 500,0\t0,2",
    "one thousands comma": 'T/K,p/kPa,x\n313.15,"1,250",0.123\n333.15,"2,500",0.2',
    "title, gaps, footnote": "Run, 12 March\n\nT,P,x1\n°C,bar,-\n40,12.5,0.123\n,,\n60,25,0.2\n\na u(T) = 0.1 K",
    "units row of units alone": "T\tp\tx\n(K)\t(MPa)\t(mol %)\n313.15\t1.25\t12.3\n333.15\t2.5\t20",
    "uncertainties": "T/K,p/MPa,x\n313.15 ± 0.01,1.25(2),0.123 +/- 0.002\n333.15±0.01,2.5 (0.1),(2.0 ± 0.1)×10⁻¹",
    "error columns": "T/K,u(T)/K,p/MPa,Δp/MPa,x,σ(x),x_calc\n313.15,1,1.25,1,0.123,.1,.5\n333.15,1,2.5,1,0.2,.1,.5",
    "errors in headers": "T ± 0.1 (K),p/MPa,x1 ± u(x),H2O (wt%)\n313.15,1.25,0.123 ± 0.1,0.02\n333.15,2.5,0.2,0.02",
    "footnote marks": "T/K,p/MPa,xᵃ\n313.15c,1.25*,0.123¹\n333.15,2.5†,0.2 b",
    "order and case": "X_CO2,PRESSURE (MPA),TEMPERATURE [k]\n0.123,1.25,313.15\n0.2,2.5,333.15",
    "100x": "t/°C,p/bar,100x\n40,12.5,12.3\n60,25,20",
    "flattened power": "T/K,10-5 p/Pa,103 x1\n313.15,12.5,123\n333.15,25,200",
    "powers": "T/K,p/10^5 Pa,x·10²\n313.15,12.5,12.3\n333.15,25,20",
    "negative power": "T/K,p (kPa),x (×10⁻³)\n313.15,1250,123\n333.15,2500,200",
    "percent cells": "T/K,p/MPa,x\n313.15,1.25,12.3%\n333.15,2.5,20 %",
    "percent header": "Temp. (deg C),Pressure P [bar],CO2 (mol %)\n40,12.5,12.3\n60,25,20",
    "units in cells": "T,p,x\n40 °C,12.5 bar,0.123\n333.15 K,2.5 MPa,0.2",
    "fraction of the liquid": "T/K,p/MPa,x_IL\n313.15,1.25,0.877\n333.15,2.5,0.8",
    "numbered by the title": "[bmim][PF6] (1) + CO2 (2)\nT/K,p/MPa,x1,x2\n313.15,1.25,0.877,0.123\n333.15,2.5,0.8,0.2",
    "two units of one quantity": "t/°C,T/K,p/MPa,m/(mol/kg),x,y\n40,313.15,1.25,9,0.123,1\n60,333.15,2.5,9,0.2,1",
    "aligned": "Table 2\n T / K   p / MPa  100 x1\n 313.15  1.25     12.3 ± 0.2\n 333.15  2.5      20 ± 1",
    "single spaces": "T (°C) P (bar) mole fraction\n40 12.5 0.123 ± 0.002\n60 25 2.0 × 10−1",
    "single spaces, factor": "T/K p/MPa 100 x\n313,15 1,25 12,3\n333,15 2,5 20",
    "single spaces, units row": "x T p\nK MPa\n0.123 313.15 1.25\n0.2 333.15 2.5",
    "subheadings": "p/MPa x\nT = 313.15 K\n1.25 0.123\nT/K = 333.15\n2.5 0.2",
    "stacked tables": "At 40 °C\np/MPa,x\n1.25,0.123\n\nAt 60 °C\np/bar,x\n25,0.2",
    "sentences with numbers": "Table 2 Solubility at 313.15 K\np/MPa x\n1.25 0.123\nRun 2 was made at 60 °C\n2.5 0.2",
    "a temperature in two cells": "T/K,313.15\np/MPa,x\n1.25,0.123\nT/K,333.15\n2.5,0.2",
    "names among spaces": "il gas T/K p/MPa x\n[bmim][PF6] CO2 313.15 1.25 0.123\n[bmim][PF6] CO2 333.15 2.5 0.2",
    "repeated header": "T/K,p/MPa,x\n313.15,1.25,0.123\nT/K,p/MPa,x\n333.15,2.5,0.2",
    "side by side": "T/K p/MPa x T/K p/MPa x\n313.15 1.25 0.123 333.15 2.5 0.2",
    "isotherms side by side": "T = 313.15 K,,T = 333.15 K,\np/MPa,x,p/MPa,x\n1.25,0.123,2.5,0.2",
    "a column per isotherm": "p/MPa,x (313.15 K),x at 60 °C\n1.25,0.123,\n2.5,,0.2",
    "markdown": "| T/K | p/MPa | x |\n|---|---|---|\n| 313.15 | 1.25 | 0.123 |\n| 333.15 | 2.5 | 0.2 |",
    "commented header": "# exported\n# T/K p/MPa x\n313.15 1.25 0.123\n333.15 2.5 0.2",
    "line break in a header": '"T\n(K)","p\n(MPa)",x\n313.15,1.25,0.123\n333.15,2.5,0.2',
    "stray quote": 'T/K,p/MPa,x,cell\n313.15,1.25,0.123,"2 inch\n333.15,2.5,0.2,small',
    "index column": ",T_K,p_MPa,x_solute\n0,313.15,1.25,0.123\n1,333.15,2.5,0.2",
}


@pytest.mark.parametrize("text", SAME.values(), ids=SAME)
def test_typed_differently(text):
    reading = report(text)
    assert numbers(reading) == EXPECTED
    assert not reading.omissions


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_saved_differently(encoding, newline):
    text = "T [°C]\tP (bar)\tx1\tsource\n40\t12.5\t0.123 ± 0.002\tPérez\n60\t25\t0.2\tPérez\n"
    reading = report(text.replace("\n", newline).encode(encoding))
    assert numbers(reading) == EXPECTED
    assert set(reading.points["gas_solubility"]["source"]) == {"Pérez"}


@pytest.mark.parametrize("kind", ["gas_solubility", "density", "surface_tension", "vapor_pressure"])
def test_the_bundle_reads_as_itself(kind):
    pd.testing.assert_frame_equal(ileos.read_measurements(ASSETS / "measurements" / f"{kind}.csv"), measurements(kind))


def test_the_example_is_made_of_bundled_rows():
    example = ileos.read_measurements(ASSETS / "examples" / "co2_in_bmim_pf6.csv").drop(columns="source")
    assert len(example) == len(example.merge(measurements())) > 15


@pytest.mark.parametrize(
    ("header", "row", "p", "x"),
    [
        ("p/atm,x", "10,0.1", 1.01325, 0.1),
        ("p/psia,x", "145.0377,0.1", 1.0, 0.1),
        # 1 kg of [C4mim][PF6] is 3.5189 mol, and 0.1 kg of CO2 is 2.2723 mol.
        ("p/MPa,molality", "1,2", 1.0, 2 / 5.5189),
        ("p/MPa,m/mol·kg⁻¹", "1,2", 1.0, 2 / 5.5189),
        ("p/MPa,mass fraction", "1,0.1", 1.0, 2.2723 / (2.2723 + 0.9 * 3.5189)),
        ("p/MPa,wt%", "1,10", 1.0, 2.2723 / (2.2723 + 0.9 * 3.5189)),
    ],
)
def test_units(header, row, p, x):
    np.testing.assert_allclose(numbers(report(f"T/K,{header}\n300,{row}")), [[300, p, x]], rtol=3e-5)


def test_pure_properties():
    text = "Pure 1-butyl-3-methylimidazolium tetrafluoroborate\nt/°C  ρ/(g·cm⁻³)  η/mPa·s  γ/mN m−1\n25  1.2  100  44"
    reading = report(text, None, None)
    assert numbers(reading, "density") == [[298.15, 0.101325, 1200]]
    assert numbers(reading, "surface_tension") == [[298.15, 44]]
    assert reading.points["density"]["il"][0] == "[C4mim][BF4]"
    assert "1 atm" in reading.notes[0]
    assert numbers(report("T/K,psat/mPa\n450,8", solute=None), "vapor_pressure") == [[450, 0.008]]


def test_a_temperature_printed_once_per_isotherm():
    for text in (
        "T/K,p/MPa,x\n300,1,0.1\n,2,0.2\n320,3,0.3\n,4,0.4",
        "T/K p/MPa x\n300 1 0.1\n2 0.2\n320 3 0.3\n4 0.4",
    ):
        assert [row[0] for row in numbers(report(text))] == [300, 300, 320, 320]


def test_subheadings_name_the_system_and_a_foreign_one_is_not_mistaken():
    text = "T/K p/MPa x\nCO2 + [emim][Tf2N]\n300 1 0.1\nCH4\n300 2 0.2\nargon\n300 3 0.3\nCO2 in [bmim][OAc]\n300 4 0.4"
    reading = report(text, None, None)
    assert reading.points["gas_solubility"][["il", "solute"]].to_numpy().tolist() == [
        ["[C2mim][NTf2]", "CO2"],
        ["[C2mim][NTf2]", "CH4"],
    ]
    assert [problem.line for problem in reading.problems] == [7, 9]


def test_arguments_select_where_the_file_names_its_systems():
    text = "IL,gas,T/K,p/MPa,x\nbmim pf6,co2,300,1,0.1\nbmim bf4,co2,300,2,0.2"
    assert numbers(report(text)) == [[300, 1, 0.1]]
    assert report(text + "\nbmim pf6,co2,,,0.3").problems[0].line == 4
    with pytest.raises(InputError, match=r"CO2 in \[C4mim\]\[PF6\]"):
        report(text, solute="CH4")


def test_bad_rows_are_listed_and_the_rest_is_kept():
    rows = ["313.15,n/a,0.1", "25,1,0.1", "313.15,1,1.2", "313.15,-1,0.1", "313.15,,0.1", "313.15,1", "313,15,1,0.1",
            "313.15,1e999,0.1", "n/a,n/a,n/a", "313.15,1.2.3,0.1", "313.15,<0.1,0.1", "313.15,1-2,0.1"]  # fmt: skip
    text = CLEAN + "\n" + "\n".join(rows)
    reading = report(text)
    assert numbers(reading) == EXPECTED
    assert [problem.line for problem in reading.problems] == list(range(5, 5 + len(rows)))
    with pytest.warns(UserWarning, match="line 5: 'n/a' in column 'p/MPa' is not a number"):
        assert len(ileos.read_measurements(io.StringIO(text), LIQUID, "CO2").attrs["problems"]) == len(rows)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("T,p/MPa,x\n313,1,0.1", "'T'"),
        ("T/K,P,x\n313,1,0.1", "'P'"),
        ("T/K,P (psig),x\n313,1,0.1", r"'P \(psig\)'"),
        ("T/K,P gauge (bar),x\n313,1,0.1", "'P gauge"),
        ("T/K,p/mPa,x\n313,1,0.1", "'p/mPa'"),
        ("T/K,p/MPa,solubility\n313,1,0.1", "'solubility'"),
        ("T/K,p/MPa,solubility (mol/mol)\n313,1,0.1", "'solubility"),
        ("T/K,p/MPa,x methanol\n313,1,0.1", "'x methanol'"),
        ("T/K,p/MPa,S\n313,1,0.1", "'S'"),
        ("T/K,p/MPa,x1,x2\n313,1,0.1,0.9", "'x1', 'x2'"),
        ("T/K,p/MPa,x\n313,1,0.5\n313,2,5\n313,3,9", "column 'x'"),
        ("T/K,p/MPa,x\n25,1,0.1\n40,2,0.2", "column 'T/K'"),
        ("T/K,p/MPa,x,ρ/kg m-3\n313,1,0.1,1300", "'ρ/kg m-3' of a mixture"),
        ('T/K,p/kPa,100x\n313,"1,250",12', "thousands comma"),
        ("At 313 K\np/MPa,x\n1,0.1\nFrom 320 to 330 K\np/MPa,x\n1,0.1", "temperature"),
        ("T/K,ρ/kg m-3\n300,1300\nT/K,c/(m/s)\n300,1400", r"'c/\(m/s\)'"),
        ("p/MPa,x\n1,0.1", "temperature"),
        ("313,1,0.1\n313,2,0.2", "'column 1'"),
    ],
)
def test_nothing_is_guessed(text, named):
    with pytest.raises(InputError, match=named):
        report(text)


def test_corrections():
    text = "T,P,loading\n40,12.5,12.3\n60,25,20"
    assert numbers(report(text, columns={"t": "°C", "P": "pressure:bar", "loading": "mol %"})) == EXPECTED
    with pytest.raises(InputError, match="no column 'Q'"):
        report(text, columns={"Q": "bar"})
    with pytest.raises(InputError, match="furlongs"):
        report(text, columns={"P": "furlongs"})
    with pytest.raises(InputError, match="which liquid"):
        report(CLEAN, liquid=None)


def test_workbook():
    header = [None, "T/K", "p/MPa", "x (mol %)"]
    rows = [[None, 313.15, 1.25, 0.123], [None, "333,15", 2.5, 20], [None, 313.15, True, 5]]
    book = workbook(Notes=[["Read me"]], Run=[["Title"], [], header, *rows])
    book["Run"]["D4"].number_format = "0.0%"
    reading = report(saved(book))
    assert numbers(reading) == EXPECTED
    assert reading.problems[0].place == "sheet 'Run', row 6"
    assert "'Notes'" in reading.skipped[0]
    assert numbers(report(saved(workbook(Pasted=[[line] for line in CLEAN.split()])))) == EXPECTED


def packed_zeros():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(MAX_BYTES + 1))
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "empty"),
        (lambda: b"\xef\xbb\xbf\r\n", "empty"),
        (lambda: bytes(range(256)) * 20, "binary"),
        (lambda: bytes(500), "binary"),
        (lambda: b"%PDF-1.7", "PDF"),
        (lambda: b"PK\x03\x04 cut short", "damaged"),
        (lambda: b"Dear colleague,\nno numbers today.", "No rows of numbers"),
        (lambda: b"1" * (MAX_BYTES + 1), "10 MB"),
        (lambda: b"T/K" + b",x" * 400 + b"\n300,0.1,0.1\n" + b"Run 2\n" * 1400, "500,000 measured values"),
        (packed_zeros, "unpacks to"),
        (lambda: b"T/K,p/MPa,x\n" + b"300,1,0.1\n" * (MAX_ROWS + 1), "100,000 rows"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(InputError, match=cause):
        report(make())


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="Cannot open"):
        ileos.read_measurements(tmp_path / "absent.csv")
