"""Mangled files give the right numbers or an InputError, never a traceback."""

import io
from contextlib import suppress

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from ileos import InputError
from ileos.data.export import to_xlsx
from ileos.data.reading import read_report

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)

TEMPERATURES = {"T/K": lambda T: T, "T [°C]": lambda T: T - 273.15, "Temperature (K)": lambda T: T}
PRESSURES = {
    "p/MPa": lambda p: p,
    "P (bar)": lambda p: 10 * p,
    "p_kPa": lambda p: 1e3 * p,
    "P/atm": lambda p: p / 0.101325,
}
FRACTIONS = {"x1": lambda x: x, "100x": lambda x: 100 * x, "x (mol %)": lambda x: 100 * x}
POINTS = st.lists(
    st.tuples(st.floats(280, 400), st.floats(0.01, 90), st.floats(0.001, 0.9)), min_size=3, max_size=8
).map(np.array)
JUNK = ["", "n/a", "?", "--", "#DIV/0!", "=A1", "<b>", "1..2", "nan", "inf", "-1e9", "12 Jan"]


@seeded
@given(POINTS, st.data())
def test_a_table_in_any_style_gives_its_numbers_and_lists_its_spoilt_row(points, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    delimiter = pick(",", ";", "\t", "   ", " ")
    mark, doubt = "." if delimiter == "," else pick(".", ","), pick("", " ± 0.002", "(2)")
    case = pick(str, str.upper, str.lower)
    columns = []
    for values, styles in zip(points.T, (TEMPERATURES, PRESSURES, FRACTIONS), strict=True):
        header = pick(*styles)
        columns.append([case(header), *(f"{styles[header](v):.8f}{doubt}".replace(".", mark) for v in values)])
    spoilt = pick(*range(len(points)))
    junk = pick(*JUNK)
    pick(*columns)[spoilt + 1] = junk
    rows = [delimiter.join(cells) for cells in zip(*data.draw(st.permutations(columns)), strict=True)]
    title, gap = pick([], ["Solubility, second run", ""]), pick("\n", "\r\n", "\n\n")
    text = gap.join(title + rows + pick([], ["* Standard uncertainty u(T) = 0.02 K."]))

    reading = read_report(text.encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252")), "bmim PF6", "CO2")

    read = reading.points["gas_solubility"][["T_K", "p_MPa", "x_solute"]]
    np.testing.assert_allclose(read, np.delete(points, spoilt, axis=0), rtol=1e-5)
    assert [text.splitlines()[problem.line - 1] for problem in reading.problems] == [rows[spoilt + 1]]


SAMPLES = [
    'CO2 in [bmim][PF6]\nT/K,p/MPa,100x,source\n313.15,1.25,12.3 ± 0.1,"a, b"\n333.15,2.5,20,c\n'.encode(),
    "[bmim][PF6] at 1 bar\nt  ρ  σ\n°C  g/cm3  mN/m\n25  1,36  44\n35  1,35  43\n".encode("utf-16"),
    b'{"components": [{"name": "bmim PF6"}], "phases": ["Liquid"], "dhead": [["Temperature, K", null],'
    b' ["Specific density, kg/m3", "Liquid"]], "data": [[["300"], ["1360", "1"]]], "ref": {"full": "A"}}',
    b"<DataReport><Compound><sCommonName>bmim PF6</sCommonName></Compound><PureOrMixtureData><Component/><Property>"
    b"<ePropName>Mass density, kg/m3</ePropName></Property><NumValues/></PureOrMixtureData></DataReport>",
    to_xlsx(pd.DataFrame({"il": ["bmim PF6"], "T_K": [300], "density_kg_m3": [1360]})),
]
PIECES = st.binary(max_size=3) | st.sampled_from([bytes([c]) for c in b'\n",;\t ()[]{}0-.e%/=#'] + [b"null", b"10^9"])


@settings(seeded, max_examples=400)
@given(st.sampled_from(SAMPLES), st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), PIECES), max_size=5))
def test_damage_never_gives_a_traceback(content, edits):
    for place, length, piece in edits:
        start = int(place * len(content))
        content = content[:start] + piece + content[start + length :]
    with suppress(InputError):
        for table in read_report(io.BytesIO(content)).points.values():
            assert np.isfinite(table.select_dtypes("number")).all(axis=None)
            assert table["T_K"].between(200, 2000).all()
