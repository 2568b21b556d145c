"""Other tables of the same kinds: other headings, units, orders, liquids, gases and spacing."""

import numpy as np
import pandas as pd
import pytest

from ileos import InputError
from ileos.data.reading import read_report

PF6, BF4, NTF2 = "[C4mim][PF6]", "[C4mim][BF4]", "[C2mim][NTf2]"
M_PF6, M_BF4, M_CO2, M_WATER = 0.284182, 0.226023, 0.0440095, 0.0180153
BOTH = {"liquid": PF6, "solute": "CO2"}


def rows(text, kind="gas_solubility", **arguments):
    reading = read_report(text.encode(), **arguments)
    return sorted(map(tuple, reading.points[kind].drop(columns="source").to_numpy().tolist())), reading


def assert_rows(found, expected):
    expected = pd.DataFrame(sorted(expected))
    pd.testing.assert_frame_equal(pd.DataFrame(found), expected, check_dtype=False, rtol=1e-4, atol=0)


def co2(*points, liquid=PF6, solute="CO2"):
    return [(liquid, solute, *point) for point in points]


TWO = co2((303.15, 0.5, 0.08), (303.15, 1.0, 0.15), (323.15, 0.5, 0.06), (323.15, 1.0, 0.11))
COLD, WARM = "0.5,0.08\n1.0,0.15", "0.5,0.06\n1.0,0.11"
ISOTHERMS = {
    **{
        f"heading {heading}": f"T = 30 °C\np/MPa,x\n{COLD}\n\n{heading}\n{WARM}"
        for heading in (
            "t = 50 ºC",
            "50 deg C",
            "T=50degC",
            "50 degrees Celsius",
            "T = 122 °F",
            "T (K) = 323.15",
            "Temperature: 323.15 K",
            "50℃",
            "# second run at 323.15 K",
            "Isotherm 2 (323.15 K)",
            "T = (323.15 ± 0.02) K",
            "323.15K",
            "b) T = 323.15 K",
            "T/°C = 50",
            "Temperature,323.15,K",
            "T =,50,°C",
            "# The bath was then raised and held overnight at 50 °C",
        )
    },
    "repeated unknown words": f"Autoclave at 303.15 K\np/MPa,x\n{COLD}\nAutoclave at 323.15 K\n{WARM}",
    "wide, bare": "Solubility of CO2 (mole fraction)\np/MPa,303.15 K,323.15 K\n0.5,0.08,0.06\n1.0,0.15,0.11",
    "wide, percent": "Table 2. Solubility (mol %) of CO2 in [bmim][PF6]\nP (bar);30 °C;50 °C\n5;8;6\n10;15;11",
    "wide, factor": (
        "Mole fraction 100x\np/kPa   T = 303.15 K   T = 323.15 K\n500     8              6\n1000    15             11"
    ),
    "wide, single spaces": "Mole fraction of CO2\np/MPa 303.15 K 323.15 K\n0.5 0.08 0.06\n1.0 0.15 0.11",
    "wide, two rows": "p/MPa,x,\n,303.15 K,323.15 K\n0.5,0.08,0.06\n1.0,0.15,0.11",
    "wide, headings above": ",T = 303.15 K,T = 323.15 K\np/MPa,x,x\n0.5,0.08,0.06\n1.0,0.15,0.11",
    "wide, units and headings below": "p,x1,x1\nMPa,30 °C,50 °C\n0.5,0.08,0.06\n1.0,0.15,0.11",
    "wide, bare numbers": "T/K,303.15,323.15\np/MPa,x,x\n0.5,0.08,0.06\n1.0,0.15,0.11",
    "wide, corner": "Mole fraction of CO2\np/MPa \\ T/K,303.15,323.15\n0.5,0.08,0.06\n1.0,0.15,0.11",
    "wide, unit above": "Mole fraction of CO2\np/MPa,T/K,\n,303.15,323.15\n0.5,0.08,0.06\n1.0,0.15,0.11",
    "wide by pressure": (
        "Mole fraction of CO2 in [bmim][PF6]\nT/K,p = 5 bar,p = 10 bar\n303.15,0.08,0.15\n323.15,0.06,0.11"
    ),
    "wide with errors": (
        "p/MPa,x (303.15 K),u(x),x (323.15 K),u(x)\n0.5,0.08,0.001,0.06,0.001\n1.0,0.15,0.002,0.11,0.002"
    ),
    "a gap column": "T = 303.15 K,,,T = 323.15 K,\nx,p/bar,,x,p/bar\n0.08,5,,0.06,5\n0.15,10,,0.11,10",
    "headings without blanks": "303.15 K\t323.15 K\np/MPa\tx\tp/MPa\tx\n0.5\t0.08\t0.5\t0.06\n1.0\t0.15\t1.0\t0.11",
    "headings in single spaces": "T = 303.15 K T = 323.15 K\np/MPa x p/MPa x\n0.5 0.08 0.5 0.06\n1.0 0.15 1.0 0.11",
    "tables at different heights": (
        "T/K,p/MPa,x,,,,\n303.15,0.5,0.08,,,,\n303.15,1,0.15,,t/°C,p/bar,100x\n,,,,50,5,6\n,,,,50,10,11"
    ),
    "a column of headings": ",p/MPa,x\nT = 303.15 K,0.5,0.08\n,1.0,0.15\nT = 323.15 K,0.5,0.06\n,1.0,0.11",
    "ditto": "T/K\tp/MPa\tx\n303.15\t0.5\t0.08\n〃\t1.0\t0.15\n323.15\t0.5\t0.06\n〃\t1.0\t0.11",
    "isobars": "p/bar,T/K,x\n5,303.15,0.08\n,323.15,0.06\n10,303.15,0.15\n,323.15,0.11",
    "pure vapour": "T/K,p/MPa,x1,y1\n303.15,0.5,0.08,1\n303.15,1,0.15,0.999\n323.15,0.5,0.06,1\n323.15,1,0.11,1",
    "initial pressure": (
        "T/K,p_initial/bar,p_eq/bar,x\n303.15,9,5,0.08\n303.15,17,10,0.15\n323.15,9,5,0.06\n323.15,17,10,0.11"
    ),
    "continued": f"T = 303.15 K\np/MPa,x\n0.5,0.08\nTable 2 (continued)\np/MPa,x\n1.0,0.15\nT = 323.15 K\n{WARM}",
    "calculated beside": (
        ",,Experimental,Calculated\nT/K,p/MPa,x,x\n303.15,0.5,0.08,0.3\n"
        "303.15,1,0.15,0.3\n323.15,0.5,0.06,0.3\n323.15,1,0.11,0.3"
    ),
}


@pytest.mark.parametrize("text", ISOTHERMS.values(), ids=ISOTHERMS)
def test_two_isotherms_in_any_layout(text):
    found, reading = rows(text, **BOTH)
    assert_rows(found, TWO)
    assert not reading.problems


UNEQUAL = co2((303.15, 0.5, 0.08), (323.15, 0.55, 0.06), (323.15, 1.1, 0.11), (343.15, 0.6, 0.05), (343.15, 1.2, 0.09))


@pytest.mark.parametrize(
    "text",
    [
        "30 °C,,50 °C,,70 °C,\np/MPa,x,p/MPa,x,p/MPa,x\n0.5,0.08,0.55,0.06,0.6,0.05\n,,1.1,0.11,1.2,0.09",
        "30 °C,,50 °C,\np/MPa,x,p/MPa,x\n0.5,0.08,0.55,0.06\n70 °C,,1.1,0.11\n0.6,0.05,,\n1.2,0.09,,",
        "50 °C,,30 °C,\np/MPa,x,p/MPa,x\n0.55,0.06,0.5,0.08\n1.1,0.11,70 °C,\n,,0.6,0.05\n,,1.2,0.09",
        "30 °C,,50 °C,\np/MPa,x,p/MPa,x\n0.5,0.08,0.55,0.06\n70 °C,,,\n0.6,0.05,1.1,0.11\n1.2,0.09,,",
        "   303.15 K      323.15 K      343.15 K\n p/bar     x   p/bar     x   p/bar     x\n"
        "     5  0.08     5.5  0.06       6  0.05\n                  11  0.11      12  0.09",
        "T = 303.15 K    T = 323.15 K\np/MPa   x       p/MPa   x\n0.5     0.08    0.55    0.06\n"
        "T = 343.15 K    1.1     0.11\n0.6     0.05\n1.2     0.09",
        "T/K     p/MPa  x     T/K     p/MPa  x\n303.15  0.5    0.08  323.15  0.55   0.06\n"
        "343.15  0.6    0.05          1.1    0.11\n343.15  1.2    0.09",
    ],
)
def test_isotherms_of_unequal_length(text):
    assert_rows(rows(text, **BOTH)[0], UNEQUAL)


def test_a_short_row_whose_spaces_were_lost_is_not_guessed_at():
    found, reading = rows("T = 303.15 K T = 323.15 K\np/MPa x p/MPa x\n0.5 0.08 0.5 0.06\n2.1 0.2", **BOTH)
    assert (len(found), [problem.line for problem in reading.problems]) == (2, [4])


@pytest.mark.parametrize(
    "text",
    [
        "100x,t/°C,p/bar\n10,30,6.5\n,40,7.8\n20,30,14.2\n,40,17.1",
        "x1 T/K p/MPa\n0.1 303.15 0.65\n313.15 0.78\n0.2 303.15 1.42\n313.15 1.71",
        "T/K,x,p/MPa\n303.15,0.1,0.65\n313.15,,0.78\n303.15,0.2,1.42\n313.15,,1.71",
        "T/K,p/MPa\nx1 = 0.1\n303.15,0.65\n313.15,0.78\nx1 = 0.2\n303.15,1.42\n313.15,1.71",
        "x(CO2) = 0.1,,x(CO2) = 0.2,\nT/K,p/MPa,T/K,p/MPa\n303.15,0.65,303.15,1.42\n313.15,0.78,313.15,1.71",
        "T/K,p/MPa (x = 0.1),p/MPa (x = 0.2)\n303.15,0.65,1.42\n313.15,0.78,1.71",
        "Bubble pressure (MPa)\nT/K,x = 0.1,x = 0.2\n303.15,0.65,1.42\n313.15,0.78,1.71",
        "x,p/MPa (303.15 K),p/MPa (313.15 K)\n0.1,0.65,0.78\n0.2,1.42,1.71",
    ],
)
def test_isopleths(text):
    expected = co2((303.15, 0.65, 0.1), (313.15, 0.78, 0.1), (303.15, 1.42, 0.2), (313.15, 1.71, 0.2))
    assert_rows(rows(text, **BOTH)[0], expected)


def test_a_composition_that_was_not_measured_is_not_filled_in():
    found, reading = rows("T/K,p/MPa,x\n303,1,0.1\n303,2,\n303,3,0.3\n303,4,", **BOTH)
    assert (len(found), len(reading.problems)) == (2, 2)


RATIO = 0.25  # mol of CO2 per mol of liquid, so x = 0.2
GRAMS = RATIO * M_CO2 / M_PF6


@pytest.mark.parametrize(
    ("header", "value"),
    [
        *(
            (header, RATIO)
            for header in (
                "α (mol/mol)",
                "uptake (mol CO2/mol IL)",
                "CO2 loading [mol_CO2/mol_IL]",
                "n(CO2)/n(IL)",
                "nCO2/nIL",
                "mol CO2 per mol IL",
                "X (mol·mol⁻¹ IL)",
                "solubility (mol/mol of ionic liquid)",
                "mole ratio",
                "x (mol gas/mol solvent)",
                "molCO2/molIL",
                "Capacity (mol/mol [bmim][PF6])",
                "z / (mol CO2 · mol IL-1)",
            )
        ),
        *(
            (header, GRAMS)
            for header in ("loading (g/g)", "w (g CO2/g IL)", "g CO2/g", "uptake (kg/kg IL)", "mCO2/mIL")
        ),
        *(
            (header, GRAMS * 1e3)
            for header in ("uptake (mg/g)", "CO2 (mg CO2/g IL)", "solubility (g/kg IL)", "q/mg g-1")
        ),
        ("g CO2/100 g IL", GRAMS * 100),
        ("CO2 absorbed (wt% of IL)", GRAMS * 100),
        ("mmol CO2/mol IL", RATIO * 1e3),
        *((header, RATIO / M_PF6) for header in ("uptake (mmol/g)", "m (mol CO2/kg IL)", "mmol/g CO2", "b/mol·kg⁻¹")),
        ("mol CO2/kg solution", RATIO / (M_PF6 + RATIO * M_CO2)),
        *((header, 0.2) for header in ("x (mol/mol)", "solubility (mol CO2/mol solution)", "xCO2")),
        ("mole fraction of IL", 0.8),
        ("x(IL) (mol %)", 80),
        ("IL (wt%)", 100 / (1 + GRAMS)),
        ("w_IL", 1 / (1 + GRAMS)),
        ("mol IL/mol CO2", 4),
        ("g IL/g CO2", 1 / GRAMS),
    ],
)
def test_compositions(header, value):
    assert_rows(rows(f"T/K\tp/MPa\t{header}\n300\t1\t{value}", **BOTH)[0], co2((300, 1, 0.2)))


@pytest.mark.parametrize(
    ("title", "header"),
    [
        ("", "Molality of [C4mim][BF4] (mol/kg)"),
        ("", "m_IL/(mol/kg)"),
        ("", "m (mol/kg water)"),
        ("", "molality of [bmim][BF4] in water"),
        ("", "mol IL/kg H2O"),
        ("[bmim][BF4] (1) + water (2)", "m1/(mol/kg)"),
        ("Vapour pressure of [bmim][BF4] in water", "m/(mol/kg)"),
    ],
)
def test_the_molality_of_the_liquid_in_water(title, header):
    found, _ = rows(f"{title}\nT/K\tp/kPa\t{header}\n300\t3.5\t0.5", liquid=BF4, solute="H2O")
    assert_rows(found, [(BF4, "H2O", 300, 0.0035, 1 / (1 + 0.5 * M_WATER))])


@pytest.mark.parametrize(
    ("title", "header", "note"),
    [
        ("{x [emim][Tf2N] + (1 - x) CH4}", "x", ""),
        ("{(1 − x2) methane + x2 [emim][Tf2N]}", "x2", ""),
        ("x2 of [emim][Tf2N] in CH4 (1) + [emim][Tf2N] (2)", "x2", ""),
        ("(1) CH4 + (2) [emim][Tf2N]", "x2", ""),
        ("methane(1)-[emim][Tf2N](2)", "x2", ""),
        ("CH4 + [emim][Tf2N]; x1 is the mole fraction of the ionic liquid", "x1", ""),
        ("CH4 + [emim][Tf2N]", "x1", "* x1 is the mole fraction of IL."),
        ("Mole fraction of [emim][Tf2N] saturated with CH4", "x", ""),
    ],
)
def test_a_heading_says_whose_fraction_it_is(title, header, note):
    found, _ = rows(f"{title}\nT/K\tp/MPa\t{header}\n300\t1\t0.97\n{note}")
    assert_rows(found, [(NTF2, "CH4", 300, 1, 0.03)])


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("H/MPa", 5),
        ("kH (bar)", 50),
        ("K_H/kPa", 5000),
        ("Henry's law constant, atm", 49.346),
        ("H12/bar", 50),
        ("Henry constant (mole fraction basis) / MPa", 5),
        ("H_CO2 (MPa)", 5),
        ("henry_MPa", 5),
        ("He/MPa", 5),
        ("kH,m/MPa", 5 * M_PF6),
        ("H/(MPa·kg·mol⁻¹)", 5 * M_PF6),
        ("Henry's constant (molality scale) (bar)", 50 * M_PF6),
    ],
)
def test_henry_constants(header, value):
    assert_rows(rows(f"T/K\t{header}\n300\t{value}", "henry_constant", **BOTH)[0], co2((300, 5)))


@pytest.mark.parametrize(
    ("header", "value", "kind", "expected"),
    [
        *(
            (header, 250, "viscosity", (0.101325, 250))
            for header in ("η/mPa·s", "viscosity (cP)", "mu (mPa s)", "μ/cP")
        ),
        ("Dynamic viscosity, Pa*s", 0.25, "viscosity", (0.101325, 250)),
        *((header, 400, "heat_capacity", (400,)) for header in ("Cp/(J·mol⁻¹·K⁻¹)", "Cp,m (J/K/mol)", "cp_J_mol_K")),
        *((header, 1.4, "heat_capacity", (1400 * M_PF6,)) for header in ("cp (J/g K)", "Specific heat, kJ/(kg·K)")),
        ("Molar volume (cm3/mol)", 208, "density", (0.101325, M_PF6 / 208e-6)),
    ],
)
def test_pure_properties(header, value, kind, expected):
    assert_rows(rows(f"T/K\t{header}\n300\t{value}", kind, liquid=PF6)[0], [(PF6, 300, *expected)])


@pytest.mark.parametrize(
    "text",
    [
        "Density (g/cm3)\nT/K,[bmim][PF6],[bmim][BF4]\n300,1.36,1.2",
        "T/K,ρ/(g/cm3),\n,bmim PF6,bmim BF4\n300,1.36,1.2",
        ",BMIM-PF6,BMIM-BF4\nT/K,ρ/(kg/m3),ρ/(kg/m3)\n300,1360,1200",
        "T/K,[bmim][PF6],,[bmim][BF4],\n,ρ/(kg/m3),η/mPa s,ρ/(kg/m3),η/mPa s\n300,1360,250,1200,100",
        "T/K,ρ [bmim][PF6] (kg/m3),ρ [bmim][BF4] (kg/m3)\n300,1360,1200",
        "T/K  ρ/(g/cm3)\n     [bmim][PF6]  [bmim][BF4]\n300  1.36         1.2",
        "T/K,density (kg/m3),foo\n300,1360,CCCC[n+]1ccn(C)c1.F[P-](F)(F)(F)(F)F\n"
        "300,1200,CCCC[n+]1ccn(C)c1.F[B-](F)(F)F",
        "A,B,T/K,density (kg/m3)\nCCCC[n+]1ccn(C)c1,PF6,300,1360\nbmim,F[B-](F)(F)F,300,1200",
        "name,smiles,T/K,density (kg/m3)\nour salt,CCCC[n+]1ccn(C)c1.F[P-](F)(F)(F)(F)F,300,1360\nbmim BF4,,300,1200",
        "sample,T/K,density (kg/m3)\nbmim PF6,300,1360\nbmim BF4,300,1200",
    ],
)
def test_several_liquids(text):
    assert_rows(rows(text, "density")[0], [(PF6, 300, 0.101325, 1360), (BF4, 300, 0.101325, 1200)])
    assert_rows(rows(text, "density", liquid=BF4)[0], [(BF4, 300, 0.101325, 1200)])


@pytest.mark.parametrize(
    "text",
    [
        "CO2,,,methane,,\nT/K,p/MPa,x,T/K,p/MPa,x\n300,1,0.15,300,1,0.01",
        "T/K,CO2,,CH4,\n,p/MPa,x,p/MPa,x\n300,1,0.15,1,0.01",
        "Mole fractions of CO2 and CH4\nT/K,p/MPa,CO2,CH4\n300,1,0.15,0.01",
        "T/K,p/MPa,x,species\n300,1,0.15,carbon dioxide\n300,1,0.01,methane",
        "system,T/K,p/MPa,x\nCO2 + [bmim][PF6],300,1,0.15\nCH4/[bmim][PF6],300,1,0.01",
        "T/K,p/MPa,x\n# CO2\n300,1,0.15\n# Methane\n300,1,0.01",
        "T/K,p/MPa,x_CO2,x_CH4\n300,1,0.15,\n300,1,,0.01",
    ],
)
def test_several_gases(text):
    assert_rows(rows(text, liquid=PF6)[0], co2((300, 1, 0.15)) + co2((300, 1, 0.01), solute="CH4"))
    assert_rows(rows(text, **BOTH)[0], co2((300, 1, 0.15)))


@pytest.mark.parametrize(
    "heading",
    [
        "Reline",
        "EMIM Gly",
        "[Ch][Lac]",
        "choline chloride + urea",
        "R134a",
        "Sample B",
        "IL 2",
        "methanol",
        "P4444 Pro",
        "CO2 in sulfolane",
        "[bmim][PF6] + 10 wt% water",
        "wet [bmim][PF6]",
        "N2O + CO2",
        "Zweite Flüssigkeit",
        "Reline,5,0.9",
        "[P6,6,6,14][Cl]",
        "1,3-dimethylimidazolium dimethyl phosphate",
        "1-(2-hydroxyethyl)-3-methylimidazolium hexafluorophosphate",
        "foo,qux,baz",
        "Calculated",
        "x(H2O) = 0.3",
        "The second series gives the solubility of CO2 in reline under the same conditions",
    ],
)
@pytest.mark.parametrize("title", ["", "CO2 in [bmim][PF6]"])
def test_rows_under_another_heading_never_join_those_above(title, heading):
    found, reading = rows(f"{title}\nT/K,p/MPa,x\n300,1,0.15\n{heading}\n300,2,0.4\n300,3,0.5", **BOTH)
    assert_rows(found, co2((300, 1, 0.15)))
    assert "line" in reading.omissions or "another system" in reading.omissions


def test_a_title_holds_again_after_an_unknown_member_of_a_series():
    text = "CO2 solubility\nT/K,p/MPa,x\nbmim PF6\n300,1,0.15\nReline\n300,1,0.3\nbmim BF4\n300,1,0.13"
    assert_rows(rows(text)[0], co2((300, 1, 0.15)) + co2((300, 1, 0.13), liquid=BF4))


def test_an_unknown_first_heading_is_not_relabelled_when_others_name_liquids():
    text = "Reline\nT/K,p/MPa,x\n300,1,0.3\nbmim PF6\n300,1,0.15"
    assert_rows(rows(text, **BOTH)[0], co2((300, 1, 0.15)))


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("T/K,p/MPa,x1,y1\n300,1,0.02,0.15", "mixed gas"),
        ("T/K,p/MPa,x_CO2,y_N2\n300,1,0.02,0.85", "mixed gas"),
        ("T/K,p/MPa,x,CO2 in feed (vol %)\n300,1,0.02,15", "mixed gas"),
        ("15 % CO2 in N2\nT/K,p/MPa,x\n300,1,0.02", "mixture"),
        ("y(CO2) = 0.15\nT/K,p/MPa,x\n300,1,0.02", "further component"),
        ("T/K,p/MPa,x_CO2,x_CH4\n300,1,0.1,0.01", "dissolved together"),
        ("T/K,p/MPa,x_CO2,x_H2O\n300,1,0.1,0.3", "further component"),
        ("T/K,p/MPa,x_CO2,x_IL\n300,1,0.1,0.5", "further component"),
        ("T/K,p/MPa,x,w(ethanol)\n300,1,0.1,0.3", "further component"),
        ("T/K,p/MPa,x,MEA (wt%)\n300,1,0.1,30", "further component"),
        ("T/K,p/MPa,x,x_reline\n300,1,0.1,0.3", "further component"),
        ("T/K,p/MPa,x,water content (wt%)\n300,1,0.1,5", "further component"),
        ("T/K,p/MPa,x1,x2,x3\n300,1,0.1,0.3,0.6", "three or more"),
        ("CO2 + water + [bmim][PF6]\nT/K,p/MPa,x\n300,1,0.1", "mixture"),
        ("CO2 in [bmim][PF6]/acetone\nT/K,p/MPa,x\n300,1,0.1", "mixture"),
        ("[bmim][PF6] + reline\nT/K,p/MPa,x_CO2\n300,1,0.1", "reline"),
        ("[bmim][PF6] + water\nT/K,density (kg/m3)\n300,1300", "mixture"),
        ("IL,solvent,T/K,p/MPa,x\nbmim PF6,methanol,300,1,0.1", "methanol"),
        ("CO2 in methanol\nT/K,p/MPa,x\n300,1,0.1", "methanol"),
        ("T/K,p1/bar,p2/bar,x\n300,9,5,0.1", "each hold a pressure"),
        ("T/K,p/bar,Pcell/bar,x\n300,9,5,0.1", "each hold a pressure"),
        ("T/K,p_total/bar,p_CO2/bar,x\n300,9,5,0.1", "each hold a pressure"),
        ("T/K,initial pressure (bar),x\n300,9,0.1", "before equilibrium"),
        ("T/K,p/MPa,x,zeta\n300,1,0.1,0\n300,1,0.2,5", "'zeta'"),
        ("x in mol CO2 per mol IL\nT/K,p/MPa,x\n300,1,0.25", "unit is missing or unknown"),
        ("T/K,p/MPa,x\n300,1,0.25\n* x is given as mol/mol IL", "unit is missing or unknown"),
        ("T/K,p/MPa,x,w2\n300,1,0.02,0.15", "further component"),
        ("T/K,p/MPa,x,gas composition\n300,1,0.02,15% CO2", "mixed gas"),
        ("T/K,p/MPa,x_calc\n300,0.5,0.1", "'x_calc'"),
        ("p/MPa,303 K,323 K\n0.5,0.08,0.06", "'303 K'"),
        (f"T = 303 K\np/MPa,x\n{COLD}\nT = 323\n{WARM}", "'T = 323'"),
        (f"T = 303 K\np/MPa,x\n{COLD}\n323.15\n{WARM}", "'323.15'"),
        (f"T = 303 K\np/MPa,x\n{COLD}\nSecond isotherm\n{WARM}", "'Second isotherm'"),
        ("p = 10 MPa\nT/K,ρ/(kg/m3)\n300,1370\nHigher pressure\n300,1390", "'Higher pressure'"),
        ("T/K,H (Pa m3/mol)\n300,1200", "unit is missing or unknown"),
        ("T/K,H (mol/(kg bar))\n300,0.06", "unit is missing or unknown"),
        ("T/K,kinematic viscosity (mm2/s)\n300,180", "no model here"),
        ("T/K,ln(η/mPa s)\n300,5.5", "ln"),
        ("T/K,density (kg/m3),phase\n250,1500,crystal", "not a liquid"),
        ("T/K,density (kg/m3),compound\n300,1100,reline", "'reline'"),
        ("name,smiles,T/K,density (kg/m3)\nbmim PF6,CCCC[n+]1ccn(C)c1.[Cl-],300,1360", "more than one liquid"),
    ],
)
def test_no_row_is_read_where_something_may_change_its_meaning(text, told):
    with pytest.raises(InputError, match=told):
        read_report(text.encode(), **BOTH)


@pytest.mark.parametrize("text", ["il,T/K,d (g/mL)\nBMPy TFSI,300,1.39", "[bmpy][NTf2]\nT/K,d (g/mL)\n300,1.39"])
def test_an_ambiguous_name_asks_and_the_caller_can_answer(text):
    with pytest.raises(InputError, match=r"pyridinium.*pyrrolidinium"):
        read_report(text.encode())
    assert rows(text, "density", liquid="[C4mpyrr][NTf2]")[0][0][0] == "[C4mpyrr][NTf2]"


@pytest.mark.parametrize("third", ["ΔH (kJ/mol)", "Henry's constant (calc)/MPa", "Ostwald coefficient"])
def test_a_pressure_beside_something_else_is_no_vapour_pressure(third):
    with pytest.raises(InputError, match="Say what is in"):
        read_report(f"T/K,p/kPa,{third}\n303,101,5.9".encode(), PF6)


def test_words_in_the_first_row_do_not_make_it_a_header():
    found, _ = rows("id,T/K,viscosity (cP),property,name\nP1,298,270,Viscosity,<b>bmim PF6</b>", "viscosity")
    assert_rows(found, [(PF6, 298, 0.101325, 270)])


def test_a_heading_or_a_name_can_be_rewritten():
    text = "T/K,p/MPa,x\nbmim PF6\n300,1,0.15\nOur new one\nBatch xq\n300,1,0.13"
    found, _ = rows(text, solute="CO2", columns={"Batch xq": "bmim BF4"})
    assert_rows(found, co2((300, 1, 0.15)) + co2((300, 1, 0.13), liquid=BF4))
    smiles = "CCCC[n+]1ccn(C)c1.O=S(=O)([O-])O"
    (row,) = rows("il,T/K,d (g/mL)\nXQ-7,300,1.27", "density", columns={"XQ-7": smiles})[0]
    assert "S(" in row[0]


def test_a_table_of_several_kinds_reads_back_as_itself():
    first = read_report(b"T/K,p/MPa,x\n300,1,0.15\nT/K,rho (kg/m3),eta (cP)\n300,1360,250\nT/K,H/MPa\n300,5", **BOTH)
    again = read_report(first.to_frame().to_csv(index=False).encode())
    assert list(again.points) == ["gas_solubility", "density", "henry_constant", "viscosity"]
    for kind, points in first.points.items():
        np.testing.assert_array_equal(points, again.points[kind])
