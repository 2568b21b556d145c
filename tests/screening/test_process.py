"""The absorber and the stripper, against a case worked by hand and against balances over the real engine."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

import ileos
from ileos.screening import PRESETS
from ileos.screening.process import Cycle, Solvents
from ileos.screening.scenario import Scenario
from ileos.substances import parse_liquid, parse_solute

CO2, CH4 = parse_solute("CO2"), parse_solute("CH4")
# The case in docs/screening.md.
CASE = Scenario(CO2, CH4, {CO2: 0.4, CH4: 0.6}, 313.15, 1e6, 353.15, 1e5, exchanger=0.9)
ONE = np.ones(1)
SOLVENT = Solvents(
    molar_mass=0.25 * ONE,
    density=1000 * ONE,
    molar_heat_capacity=500 * ONE,
    rich={CO2: 0.11 / 1.12 * ONE, CH4: 0.01 / 1.12 * ONE},
    lean=0.01 / 1.01 * ONE,
    henry=4e6 * ONE,
    enthalpy={CO2: -13e3 * ONE, CH4: -4e3 * ONE},
)


def test_the_case_worked_by_hand():
    cycle = Cycle(CASE, SOLVENT)
    found = np.concatenate([1000 * cycle.circulation, cycle.heat / 1e6, cycle.purity, cycle.recovery])
    assert found == pytest.approx([56.8, 0.759, 0.909, 0.942], rel=5e-4)


@pytest.mark.parametrize(
    ("change", "joules"), [({"exchanger": 1.0}, 5360), ({"stripper_T": 313.15}, 5360), ({"exchanger": 0.0}, 85360)]
)
def test_only_the_sensible_heat_depends_on_the_exchanger_and_the_swing(change, joules):
    assert Cycle(replace(CASE, **change), SOLVENT).heat == pytest.approx(joules / (0.4 * CO2.molar_mass))


def test_the_ends_of_the_recovery():
    assert Cycle(CASE, replace(SOLVENT, lean=0 * ONE)).recovery == pytest.approx(1)
    assert Cycle(CASE, replace(SOLVENT, henry=5e7 * ONE)).recovery == pytest.approx(0)
    loaded = Cycle(CASE, replace(SOLVENT, lean=0.2 * ONE))
    assert np.isnan([loaded.circulation, loaded.heat, loaded.purity, loaded.recovery]).all()


@pytest.mark.parametrize("preset", PRESETS.values(), ids=PRESETS)
def test_the_limits_close_the_balances_of_a_plant(preset):
    """Send the circulation round for one tonne, with loadings from single systems, and count every stream."""
    name = "[C4mim][NTf2]"
    row = ileos.screen(**preset.arguments, liquids=name, exchanger=0.8, spread=False).iloc[0]
    gases, pure = [preset.gas, preset.over], ileos.system(name)
    systems = [ileos.system(name, gas, row["model"]) for gas in gases]
    mixture = ileos.systems.feed(name, gases, row["model"])

    def per_mole_of_liquid(y):
        x = np.array([float(part) for part in mixture.solubility(preset.T, preset.p, [y, 1 - y]).values()])
        return x / (1 - x.sum())

    solvent = row["solvent_m3_per_t"] * float(pure.density(preset.T)) / parse_liquid(name).molar_mass
    rich, lean = per_mole_of_liquid(preset.feed), float(systems[0].solubility(preset.stripper_T, preset.stripper_p))
    product = solvent * (rich - [lean / (1 - lean), 0])
    assert product[0] * parse_solute(preset.gas).molar_mass == pytest.approx(1000)
    assert row["purity"] == pytest.approx(product[0] / product.sum())

    desorption = -product @ [float(each.solution_enthalpy(preset.T)) for each in systems]
    sensible = 0.2 * solvent * float(pure.heat_capacity(preset.T)) * (preset.stripper_T - preset.T)
    assert row["heat_GJ_per_t"] == pytest.approx((desorption + sensible) / 1e9)

    fed = product[0] / row["recovery"] / preset.feed * np.array([preset.feed, 1 - preset.feed])
    treated = fed - product
    assert (treated > 0).all()
    assert treated[0] / treated.sum() == pytest.approx(row["henry_MPa"] * 1e6 * lean / preset.p)
    # Henry's law stands in for the whole equilibrium at the top, which costs little in recovery.
    top = brentq(lambda y: per_mole_of_liquid(y)[0] - lean / (1 - lean), 1e-6, preset.feed, rtol=1e-4)
    exact = row["purity"] * (preset.feed - top) / (preset.feed * (row["purity"] - top))
    assert row["recovery"] == pytest.approx(exact, abs=0.02)
