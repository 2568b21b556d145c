"""A saved fit means the same whatever the set beneath it gains, loses or changes."""

from dataclasses import replace

import pytest

import ileos
from ileos.data.parameter_file import Entry, UserParameters
from ileos.models import REGISTRY
from ileos.systems.saved import MATCHED_AT_K

LIQUID = "[C4mim][NTf2]"


def saved(system, **changes):
    entry = Entry(system.model, system.liquid, system.solute, "fitted", {**system.values, **changes})
    return UserParameters((replace(entry, fitted_to=("density",)),))


@pytest.mark.parametrize("gained", [True, False], ids=["the set gained them", "the set lost them"])
def test_only_the_files_own_parameters_count(gained, monkeypatch):
    start, fitted = ileos.system(LIQUID, "CO2", "tpc-psaft"), REGISTRY["tpc-psaft"].sets["fitted"]
    plain = {"kij": start.values["kij"]}
    bonded = {**plain, "kij_slope": 1e-4, "bond_energy": 2000.0, "bond_volume": 0.002}

    def calibrate(values):
        monkeypatch.setattr(fitted, "pair", lambda *_: replace(start.records[-1], values=values))
        return ileos.system(LIQUID, "CO2", "tpc-psaft")

    before = calibrate(plain if gained else bonded)
    file, expected = saved(before), float(before.solubility(313.15, 1e6))
    assert float(calibrate(bonded if gained else plain).solubility(313.15, 1e6)) != pytest.approx(expected, rel=0.01)
    assert float(ileos.system(LIQUID, "CO2", parameters=file).solubility(313.15, 1e6)) == expected


@pytest.mark.parametrize(
    ("model", "name", "gas"),
    [("soft-saft", "epsilon", "CH4"), ("tpc-psaft", "u", "CO2"), ("gc-eos", "dc", "CO2"), ("patel-teja", "pc", "H2")],
)
def test_pure_parameters_alone_leave_a_gas_about_as_soluble_as_it_was(model, name, gas):
    start = ileos.system(LIQUID, gas, model)
    change = {name: 0.9 * start.values[name]}
    mine = ileos.system(LIQUID, gas, model, saved(ileos.system(LIQUID, model=model), **change))
    expected = float(start.henry_constant(MATCHED_AT_K))
    assert float(start.replace(**change).henry_constant(MATCHED_AT_K)) != pytest.approx(expected, rel=0.02)
    assert mine.values[name] == change[name]
    assert float(mine.henry_constant(MATCHED_AT_K)) == pytest.approx(expected, rel=1e-5)
    assert any(f"did not include {gas}" in warning for warning in mine.solubility(313.15, 1e6).warnings)
