"""The command line takes any liquid, and says what it made of it."""

import numpy as np
import pytest

import ileos

PF6, OWN = "[C4mim][PF6]", "CCCC[n+]1ccn(C)c1.O=S(=O)([O-])O"


@pytest.mark.parametrize(("liquid", "origin"), [(OWN, "uncalibrated"), ("[P66614][Cl]", "fitted")])
def test_new_ions_and_smiles(liquid, origin, table):
    row = table("viscosity", liquid, "-T", "40C").iloc[0]
    assert row["viscosity_mPa_s"] == pytest.approx(1e3 * float(ileos.system(liquid).viscosity(313.15)))
    assert row["origin"] == origin and row["viscosity_mPa_s_low_90"] < row["viscosity_mPa_s"]
    assert 0 < table("solubility", liquid, "CO2", "-T", 313.15, "-p", 1)["x_solute"][0] < 0.5


def test_a_family_of_oniums(table, run):
    rows = table("heat-capacity", "[P666n][Cl]", "-n", 6, 14, "-T", 300)
    assert list(rows["il"]) == ["[P6666][Cl]", "[P66614][Cl]"] and np.diff(rows["cp_J_mol_K"]) > 0
    assert "-n does not apply" in run("viscosity", "OCC[n+]1ccn(C)c1.[Cl-]", "-n", 2, "-T", 300, status=2).err


@pytest.mark.parametrize("command", ["solubility", "compare"])
def test_a_pair_that_reacts_is_refused(command, run):
    assert "reacts with acetate" in run(command, "[C2mim][OAc]", "CO2", "-T", 300, "-p", 1, status=2).err


def test_an_ambiguous_name_gets_one_plain_warning(run):
    errors = run("density", "[BMPy][NTf2]", "-T", 320).err
    assert errors.count("read as [C4mpy][NTf2]") == 1 and errors.startswith("warning: ")


def test_molality_takes_an_edited_molar_mass(table):
    row = table("solubility", PF6, "CO2", "-T", 313, "-p", 1, "--basis", "molality", "--set", "molar_mass=500").iloc[0]
    assert row["molality_mol_kg"] == pytest.approx(row["x_solute"] / (1 - row["x_solute"]) / 0.5)


def test_a_low_pressure_with_its_unit_gets_no_hint(run):
    assert "Pressures are in Pa" not in run("solubility", PF6, "CO2", "-T", 313, "-p", "10Pa").err


@pytest.mark.parametrize("parameters", ["fitted", "published"])
def test_every_parameter_has_a_unit(parameters, table):
    rows = table("parameters", PF6, "CO2", "--parameters", parameters)
    units = dict(zip(rows["parameter"], rows["unit"], strict=True))
    assert rows["unit"].notna().all() and units["molar_mass"] == "g/mol" and units["kij_slope"] == "1/K"
