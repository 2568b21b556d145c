"""Time and memory of reading files, from a quarter of the limits on size up to them.

Both are given per row. Reading is linear if the growth, which compares the largest file with the smallest, is near 1.
Each file is read in a process of its own.

    python benchmarks/reading.py [--scale 0.1]
"""

import argparse
import io
import json
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

import psutil

from ileos.data.files import MAX_ROWS
from ileos.data.reading import read_report
from ileos.substances import all_liquids

LIQUID = "1-butyl-3-methylimidazolium hexafluorophosphate"
HEADER = ["T/K", "p/MPa", "x"]


def points(count: int) -> Iterator[list[float]]:
    return ([280 + row % 90, 1 + row % 997 / 100, round(0.1 + row % 700 / 1000, 3)] for row in range(count))


def delimited(count: int, delimiter: str = ",") -> bytes:
    return "\n".join(delimiter.join(map(str, row)) for row in (HEADER, *points(count))).encode()


def aligned(count: int) -> bytes:
    return "\n".join(
        "".join(f"{cell:>9.6}" for cell in map(str, row)) for row in (["CO2"], HEADER, *points(count))
    ).encode()


def isotherms(count: int) -> bytes:
    """A heading over every 20 rows."""
    lines = ["p/MPa,x"]
    for row, (_, p, x) in enumerate(points(count)):
        lines += [f"T = {280 + row / 1000:.2f} K"] * (row % 20 == 0) + [f"{p},{x}"]
    return "\n".join(lines).encode()


def compilation(count: int) -> bytes:
    """A new liquid every 200 rows, every other one unknown."""
    names = [name for n, liquid in enumerate(all_liquids()[:500]) for name in (liquid.name, f"[X{n}][Y]")]
    rows = (f"{names[row // 200]},{T},{p},{1000 + 400 * x}" for row, (T, p, x) in enumerate(points(count)))
    return "\n".join(["salt_name,T/K,p/MPa,density (kg/m3)", *rows]).encode()


def xlsx(count: int) -> bytes:
    from openpyxl import Workbook

    book, file = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in (HEADER, *points(count)):
        sheet.append(row)
    book.save(file)
    return file.getvalue()


def xls(count: int) -> bytes:
    from xlwt import Workbook

    book, file = Workbook(), io.BytesIO()
    sheet = book.add_sheet("data")
    for number, row in enumerate((HEADER, *points(count))):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    book.save(file)
    return file.getvalue()


def ods(count: int) -> bytes:
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'
    rows = ["".join(map(text.format, HEADER)), *("".join(map(number.format, row)) for row in points(count))]
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="data">'
            f"{body}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


def thermoml_json(count: int) -> bytes:
    values = [
        {
            "VariableValue": [{"nVarNumber": 1, "nVarValue": T}],
            "PropertyValue": [{"nPropNumber": 1, "nPropValue": 1360}],
        }
        for T, _, _ in points(count)
    ]
    data = {
        "Component": [{"RegNum": {"nOrgNum": 1}}],
        "PhaseID": [{"ePhase": "Liquid"}],
        "Property": [{"nPropNumber": 1, "Property-MethodID": {"ePropName": "Mass density, kg/m3"}}],
        "Variable": [{"nVarNumber": 1, "VariableID": {"VariableType": {"eTemperature": "Temperature, K"}}}],
        "NumValues": values,
    }
    compound = {"RegNum": {"nOrgNum": 1}, "sCommonName": [LIQUID]}
    return json.dumps({"Compound": [compound], "PureOrMixtureData": [data]}).encode()


# How each file is made, and about the most rows that the limits allow it.
CASES: dict[str, tuple[Callable[[int], bytes], int]] = {
    "CSV": (delimited, MAX_ROWS),
    "aligned text": (aligned, MAX_ROWS),
    "isotherms": (isotherms, 95_000),
    "compilation": (compilation, MAX_ROWS),
    "xlsx": (xlsx, 64_000),
    "xls": (xls, 64_000),
    "ods": (ods, 42_000),
    "ThermoML JSON": (thermoml_json, 76_000),
}


def peak_memory() -> int:
    """Return the most bytes that this process has held."""
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    if sys.platform == "linux":  # its count in getrusage is inherited from the parent
        return 1024 * int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def measure(case: str, path: str) -> None:
    system = () if case == "compilation" else (LIQUID, "CO2")
    read_report(CASES[case][0](5), *system)
    content, before, start = Path(path).read_bytes(), psutil.Process().memory_info().rss, time.process_time()
    reading = read_report(content, *system)
    rows = sum(map(len, reading.points.values())) + len(reading.problems)
    print(json.dumps([rows, time.process_time() - start, peak_memory() - before]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="the largest size, as a share of the limits")
    parser.add_argument("--measure", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.measure:
        return measure(*options.measure)
    print(
        "| File | Rows | Time, s | Memory, MB | Growth of time per row | Growth of memory per row |\n"
        + "|---" * 6
        + "|"
    )
    with tempfile.TemporaryDirectory() as folder:
        for case, (make, most) in CASES.items():
            results = []
            for count in (int(most * options.scale / 4), int(most * options.scale)):
                (path := Path(folder, "file")).write_bytes(make(count))
                results.append(json.loads(subprocess.check_output([sys.executable, __file__, "--measure", case, path])))
                assert results[-1][0] == count, f"{case}: {results[-1][0]} of {count} rows were accounted for"
            small, large = results
            growth = " | ".join(f"{large[at] / large[0] / (max(small[at], 1e-9) / small[0]):.2f}" for at in (1, 2))
            print(f"| {case} | {large[0]:,} | {large[1]:.1f} | {large[2] / 1e6:.0f} | {growth} |", flush=True)


if __name__ == "__main__":
    main()
