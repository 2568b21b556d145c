"""ILThermo and ThermoML files: the sets that are solubilities or pure properties are read, and the rest are named."""

import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from ileos import InputError
from ileos.data.bundle import measurements
from ileos.data.reading import read_report

REAL = Path(__file__).parents[4] / "shared" / "validation" / "formats"
needs_real_files = pytest.mark.skipif(not REAL.is_dir(), reason="the third-party sample files are absent")
LIQUID = "1-butyl-3-methylimidazolium hexafluorophosphate"


def ilthermo(heads, row, phases=("Liquid", "Gas"), names=("carbon dioxide", LIQUID)):
    components = [{"name": name} for name in names]
    data = [[[str(value), "0.1"] for value in row], [["oops"]]]
    return json.dumps({"components": components, "phases": phases, "dhead": heads, "data": data}).encode()


def thermoml(component=1, doctype="", pressure="Vapor or sublimation pressure, kPa", pressure_of=None, **terms):
    owner = f"<RegNum><nOrgNum>{pressure_of}</nOrgNum></RegNum>" if pressure_of else ""
    terms = {"solute": "carbon dioxide", "x": "Mole fraction", "liquid": "Liquid", "gas": "Gas"} | terms
    return f"""<?xml version="1.0" encoding="UTF-8"?>{doctype}
    <DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">
    <Compound><RegNum><nOrgNum>1</nOrgNum></RegNum><sCommonName>{terms["solute"]}</sCommonName></Compound>
    <Compound><RegNum><nOrgNum>2</nOrgNum></RegNum><sCommonName>{LIQUID}</sCommonName></Compound>
    <PureOrMixtureData>
      <Component><RegNum><nOrgNum>1</nOrgNum></RegNum></Component>
      <Component><RegNum><nOrgNum>2</nOrgNum></RegNum></Component>
      <Property><nPropNumber>1</nPropNumber><Property-MethodID><PropertyGroup><VaporPBoilingTAzeotropTandP>
        <ePropName>{pressure}</ePropName>
      </VaporPBoilingTAzeotropTandP></PropertyGroup>{owner}</Property-MethodID></Property>
      <PhaseID><ePhase>{terms["liquid"]}</ePhase></PhaseID><PhaseID><ePhase>{terms["gas"]}</ePhase></PhaseID>
      <Constraint><ConstraintID><ConstraintType><eTemperature>Temperature, K</eTemperature></ConstraintType>
        </ConstraintID><nConstraintValue>300</nConstraintValue></Constraint>
      <Variable><nVarNumber>1</nVarNumber><VariableID><VariableType>
        <eComponentComposition>{terms["x"]}</eComponentComposition></VariableType>
        <RegNum><nOrgNum>{component}</nOrgNum></RegNum></VariableID></Variable>
      <NumValues><VariableValue><nVarNumber>1</nVarNumber><nVarValue>.25</nVarValue></VariableValue>
        <PropertyValue><nPropNumber>1</nPropNumber><nPropValue>2000</nPropValue></PropertyValue></NumValues>
    </PureOrMixtureData></DataReport>""".encode()


def only_row(content, kind="gas_solubility"):
    (row,) = read_report(content).points[kind].drop(columns="source").to_numpy().tolist()
    return row


T, P, X = ["Temperature, K", None], ["Pressure, kPa", None], ["Mole fraction of carbon dioxide", "Liquid"]


def test_ilthermo_solubility_and_pure_properties():
    content = ilthermo([T, ["Mole fraction of carbon dioxide", "Gas"], P, X], [300, 0.99, 2000, 0.25])
    assert only_row(content) == ["[C4mim][PF6]", "CO2", 300, 2, 0.25]
    assert read_report(content).problems[0].place == "set 1, point 2"
    tension = ilthermo([T, ["Surface tension liquid-gas, N/m", None]], [300, 0.044], names=[LIQUID])
    assert only_row(tension, "surface_tension") == ["[C4mim][PF6]", 300, 44]
    vapour = ilthermo([T, ["Equilibrium pressure, kPa", None]], [450, "1e-5"], names=[LIQUID])
    assert only_row(vapour, "vapor_pressure") == ["[C4mim][PF6]", 450, 0.01]


@pytest.mark.parametrize(
    "content",
    [
        ilthermo([T, P, X, ["Specific density, kg/m<SUP>3</SUP>", "Liquid"]], [300, 2000, 0.2, 1300], ["Liquid"]),
        ilthermo([T, P, X, ["Excess enthalpy, kJ/mol", "Liquid"]], [300, 2000, 0.2, 1]),
        ilthermo([T, P, X], [300, 2000, 0.2], ["Liquid", "Crystal", "Gas"]),
        ilthermo([T, P, X], [300, 2000, 0.2], names=["carbon dioxide", "methanol", LIQUID]),
        ilthermo([T, ["Osmotic pressure, kPa", "Liquid"], X], [300, 5000, 0.2]),
        ilthermo([T, [f"Partial pressure of {LIQUID}, kPa", "Gas"], X], [300, 0.001, 0.2]),
        ilthermo([T, P, X, ["Mole fraction of carbon dioxide", "Gas"]], [300, 2000, 0.2, 1], ["Gas"]),
        thermoml(pressure="Osmotic pressure, kPa"),
        thermoml(pressure="Partial pressure, kPa", pressure_of=2),
        thermoml(pressure_of=2),
        ilthermo([T, P, ["Refractive index", "Liquid"]], [300, 100, 1.4], names=[LIQUID]),
        ilthermo([P, ["Normal melting temperature, K", None]], [100, 280], ["Crystal", "Liquid"], [LIQUID]),
    ],
    ids=[
        "mixture density",
        "enthalpy",
        "solid",
        "ternary",
        "osmotic",
        "the liquid's pressure",
        "no liquid",
        "osmotic in XML",
        "the liquid's pressure in XML",
        "the liquid's vapour pressure",
        "refractive index",
        "melting",
    ],
)
def test_other_kinds_are_named_and_never_misread(content):
    with pytest.raises(InputError, match="Skipped set 1"):
        read_report(content)


def test_thermoml_bubble_points_with_a_constraint():
    assert only_row(thermoml()) == ["[C4mim][PF6]", "CO2", 300, 2, 0.25]
    assert only_row(thermoml(component=2)) == ["[C4mim][PF6]", "CO2", 300, 2, 0.75]


M_LIQUID, M_CO2, M_WATER = 0.284182, 0.0440095, 0.0180153


@pytest.mark.parametrize(
    ("terms", "x"),
    [
        ({"liquid": "Metastable liquid"}, 0.25),
        ({"gas": "Fluid (supercritical or subcritical phases)"}, 0.25),
        ({"pressure": "Partial pressure, kPa", "pressure_of": 1}, 0.25),
        ({"x": "Amount ratio of solute to solvent"}, 0.2),
        ({"x": "Amount ratio of solute to solvent", "component": 2}, 0.8),
        ({"x": "Mass ratio of solute to solvent"}, 1 / (1 + M_CO2 / M_LIQUID / 0.25)),
        ({"x": "Molality, mol/kg", "component": 2, "solute": "water"}, 1 / (1 + 0.25 * M_WATER)),
    ],
)
def test_thermoml_terms(terms, x):
    assert only_row(thermoml(**terms))[-1] == pytest.approx(x, rel=1e-4)


def test_ilthermo_molality_of_the_liquid():
    heads = [T, P, [f"MolaLity of {LIQUID}, mol/kg", "Liquid"]]
    assert only_row(ilthermo(heads, [300, 3.5, 0.5], names=["water", LIQUID]))[-1] == pytest.approx(0.99107, rel=1e-5)


@pytest.mark.parametrize(
    ("term", "value", "kind", "expected"),
    [
        ("Specific volume, m<SUP>3</SUP>/kg", 0.0008, "density", 1250),
        ("Molar volume, m<SUP>3</SUP>/mol", 0.0002, "density", M_LIQUID / 0.0002),
        ("Viscosity, Pa&#8226;s", 0.25, "viscosity", 250),
        ("Heat capacity at constant pressure, J/K/mol", 400, "heat_capacity", 400),
        ("Henry's Law constant, kPa", 5000, "henry_constant", 5),
        ("Henry's Law constant (molality scale), kPa*kg/mol", 1000, "henry_constant", 1 / M_LIQUID),
    ],
)
def test_further_properties(term, value, kind, expected):
    names = [LIQUID, "carbon dioxide"] if "Henry" in term else [LIQUID]
    content = ilthermo([T, [term, "Liquid"]], [300, value], ["Metastable liquid"], names)
    assert only_row(content, kind)[-1] == pytest.approx(expected, rel=1e-4)


def as_json(element):
    children = {}
    for child in element:
        children.setdefault(child.tag.rpartition("}")[2], []).append(as_json(child))
    single = {tag: values[0] if len(values) == 1 else values for tag, values in children.items()}
    return {**single, "tml_elements": list(children)} if children else (element.text or "").strip()


def test_thermoml_json_reads_as_its_xml():
    for content in [thermoml(), *(path.read_bytes() for path in REAL.glob("*.xml"))]:
        mirrored = json.dumps(as_json(ElementTree.fromstring(content))).encode()
        pd.testing.assert_frame_equal(read_report(mirrored).to_frame(), read_report(content).to_frame())


def test_entities_are_not_expanded():
    with pytest.raises(InputError, match="entities"):
        read_report(thermoml(doctype='<!DOCTYPE DataReport [<!ENTITY gas "carbon dioxide">]>'))


@needs_real_files
@pytest.mark.parametrize(
    ("name", "points", "skipped"),
    [
        ("thermoml_j.tca.2005.11.023.xml", {"gas_solubility": 116}, 0),
        ("thermoml_s10765-011-1150-4.xml", {"gas_solubility": 236}, 8),
        ("thermoml_s10765-012-1233-x.xml", {"density": 40, "viscosity": 40}, 2),
        ("ilthermo_PHfaL_density.json", {"density": 112}, 0),
    ],
)
def test_real_files(name, points, skipped):
    reading = read_report(REAL / name)
    assert {kind: len(table) for kind, table in reading.points.items()} == points
    assert (len(reading.skipped), reading.problems) == (skipped, [])


@needs_real_files
def test_real_json_agrees_with_its_conversion():
    names = ("ilthermo_PHfaL_density.json", "ilthermo_PHfaL_density_converted.csv")
    pd.testing.assert_frame_equal(
        *(read_report(REAL / name).points["density"].drop(columns="source") for name in names)
    )


@needs_real_files
def test_real_mixture_sets_are_skipped_unless_the_user_vouches_for_saturation():
    molar_volumes = REAL / "ilthermo_gZHwX_h2s_molality.json"
    for path in (*REAL.glob("*mixture_density.json"), molar_volumes):
        with pytest.raises(InputError, match="of a mixture"):
            read_report(path)
    points = read_report(molar_volumes, columns={"Molar volume, m3/mol": "ignore"}).points["gas_solubility"]
    bundled = measurements(liquid="[C2mim][BF4]", solute="H2S")
    both = bundled.merge(points, on=["T_K", "p_MPa"])
    assert len(both) == len(bundled)
    np.testing.assert_allclose(both["x_solute_x"], both["x_solute_y"], rtol=1e-3)
