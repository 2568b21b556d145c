"""What `ileos.flash` takes and gives. Its thermodynamics are tested with the solvers."""

import pickle

import numpy as np
import pint
import pytest

import ileos

LIQUID = "[C4mim][NTf2]"
BIOGAS = {"CO2": 0.3, "CH4": 0.2}


def test_the_result_reads_like_any_other():
    found = ileos.flash(LIQUID, BIOGAS, T=313.15, p=2e6, model="tpc-psaft", parameters="fitted")
    assert found.phases == 2 and found.reasons == ("",)
    assert (found.model, found.parameters) == ("tpc-psaft", "fitted")
    assert found.origin == ileos.systems.feed(LIQUID, list(BIOGAS), "tpc-psaft").solubility(313, 2e6, [0.5, 0.5]).origin
    assert found.vapor_fraction + found.liquid_fraction == pytest.approx(1)
    assert found.x["methane"] is found.x["CH4"] is found.x.CH4 and found.x["[bmim][Tf2N]"] is found.x["il"]
    assert float(pickle.loads(pickle.dumps(found)).y["CO2"]) == float(found.y["CO2"])
    with pytest.raises(KeyError, match="there are CO2, CH4, il"):
        found.x["N2"]


def test_an_absent_phase_has_a_reason_and_the_flash_has_none():
    found = ileos.flash(LIQUID, {"CO2": [0.01, 0.5]}, 313.15, 2e6)
    assert found.reasons == ("", "")
    assert found.y["CO2"].reasons == ("there is no vapour here", "") and np.isnan(found.y["CO2"][0])
    assert found.x2.reasons == ("there is no second liquid here",) * 2


def test_tables():
    found = ileos.flash([LIQUID, "[C4mim][PF6]"], BIOGAS, 313.15, [[1e6], [2e6]])
    table = found.to_frame()
    assert list(table)[:6] == ["il", "T_K", "p_Pa", "z_CO2", "z_CH4", "phases"]
    assert table["x_CO2"].tolist() == found.x["CO2"].values.ravel().tolist() and "x2_CO2" not in table
    assert "<th>vapor_fraction</th>" in found._repr_html_() and "vapor_fraction" in repr(found)
    assert ileos.flash(LIQUID, {"CO2": []}, 313.15, 1e6).to_frame().empty


def test_units_are_converted_and_a_bare_bar_is_named():
    quantity = pint.Quantity
    converted = ileos.flash(LIQUID, {"CO2": quantity(30, "percent")}, quantity(40, "degC"), quantity(10, "bar"))
    assert float(converted.x["CO2"]) == pytest.approx(float(ileos.flash(LIQUID, {"CO2": 0.3}, 313.15, 1e6).x["CO2"]))
    assert any("bar" in warning for warning in ileos.flash(LIQUID, {"CO2": 0.3}, 313.15, 10).warnings)


def test_a_point_without_an_answer_has_its_reason():
    found = ileos.flash([LIQUID, "[C2mim][OAc]"], {"CO2": 0.3}, 313.15, 1e6)
    assert not found.reasons[0] and "react" in found.reasons[1]
    assert np.isnan([found.phases[1], found.vapor_fraction[1], found.x["CO2"][1]]).all()
    assert found.y.reasons[1] == found.reasons[1] and "no solution" in repr(found)
    with pytest.raises(ileos.InputError, match="react"):
        ileos.flash("[C2mim][OAc]", {"CO2": 0.3}, 313.15, 1e6)


@pytest.mark.parametrize(
    ("z", "p", "message"),
    [
        ({"CO2": 0.4, "CH4": 0.6}, 1e6, "the rest is the ionic liquid"),
        ({"CO2": 30}, 1e6, r"z\(CO2\) = 30 is not a mole fraction"),
        ({"CO2": 0.1, "carbon dioxide": 0.1}, 1e6, "all differ"),
        ({}, 1e6, "one or more solutes"),
        ([0.3], 1e6, "overall mole fraction"),
        ({"CO3": 0.1}, 1e6, "CO3"),
        ({"CO2": [0.1, 0.2]}, [1e6, 2e6, 3e6], "broadcast"),
        ({"CO2": 0.1}, 0, "must be positive"),
    ],
)
def test_bad_input_is_named(z, p, message):
    with pytest.raises(ileos.InputError, match=message):
        ileos.flash(LIQUID, z, 313.15, p)
