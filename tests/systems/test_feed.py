"""Mixed feeds: their order, their dew point and their selectivity."""

from itertools import permutations

import numpy as np
import pytest

import ileos
from ileos.solvers.failures import REASONS, Failure
from ileos.solvers.metastability import METASTABLE
from ileos.systems import feed
from ileos.systems.flash import flash

LIQUID = "[C4mim][NTf2]"
DEW = REASONS[Failure.ABOVE_DEW_POINT]


@pytest.mark.parametrize("shares", [{"CO2": 0.15, "N2": 0.85}, {"H2S": 0.1, "CH4": 0.6, "H2": 0.3}], ids="-".join)
def test_no_answer_depends_on_the_order_of_the_gases(shares):
    answers = []
    for gases in permutations(shares):
        x = feed(LIQUID, gases).solubility(313.15, 2e6, [shares[gas] for gas in gases])
        found = flash(LIQUID, {gas: shares[gas] / 2 for gas in gases}, 313.15, 2e6)
        answers.append((x.model, found.model, [float(each[gas]) for each in (x, found.x) for gas in shares]))
    for *models, values in answers:
        assert models == [answers[0][0]] * 2
        assert values == pytest.approx(answers[0][2], rel=1e-8)


def test_a_wet_gas_above_its_dew_point_says_so():
    wet, water = feed(LIQUID, ["CO2", "water"]), np.array([0.0, 0.004, 0.01, 0.015])
    found = wet.solubility(313.15, 1e6, [1 - water, water])
    assert found.reasons == ("", "", DEW, DEW)
    assert list(wet.condenses(313.15, 1e6, [1 - water, water])) == [False, False, True, True]
    assert METASTABLE not in found.warnings


def test_up_to_the_dew_point_the_liquid_takes_no_more_water_than_saturates_it():
    """Water's vapour pressure is 7.4 kPa here, so the dew point of the gas lies near 0.74 %."""
    water = np.linspace(0.005, 0.01, 26)
    found = feed(LIQUID, ["CO2", "water"]).solubility(313.15, 1e6, [1 - water, water])
    saturated = flash(LIQUID, {"CO2": 0.3, "water": 0.5}, 313.15, 1e6)
    assert int(saturated.phases) == 3
    assert 0.007 < water[np.isfinite(found.H2O)].max() <= float(saturated.y["water"]) * 1.01 < 0.0085
    assert np.nanmax(found.H2O) < float(saturated.x["water"]) * 1.01


def test_gases_condense_too_and_a_batch_of_liquids_shares_the_reason():
    sour = feed([LIQUID, "[C4mim][PF6]"], ["H2S", "CH4"])
    assert sour.solubility(290.0, [[1e6], [5e6]], [0.8, 0.2]).reasons == ("", "", DEW, DEW)


def test_a_wholly_liquid_feed_is_solved_with_a_warning():
    liquid = feed("[C4mim][PF6]", ["CO2", "CH4"], "tpc-psaft")
    assert any("wholly liquid" in each for each in liquid.solubility(283.15, 8e6, [0.99, 0.01]).warnings)
    assert not any("wholly liquid" in each for each in liquid.solubility(350.0, 8e6, [0.99, 0.01]).warnings)
    assert liquid.condenses([283.15, 350.0], 8e6, [0.99, 0.01]).tolist() == [True, False]


def test_selectivity_is_the_ratio_of_henry_constants_at_low_pressure_and_finite_at_either_end():
    mixed, y = feed(LIQUID, ["CO2", "CH4"], "soft-saft"), np.array([0.0, 1e-7, 0.4, 1 - 1e-7, 1.0])
    co2, methane = (float(ileos.system(LIQUID, gas, "soft-saft").henry_constant(313.15)) for gas in ("CO2", "CH4"))
    np.testing.assert_allclose(mixed.selectivity(313.15, [[0], [10]], [y, 1 - y]), methane / co2, rtol=1e-4)
    found = mixed.equilibrium(313.15, 3e6, [y, 1 - y])
    np.testing.assert_allclose(found.selectivity[[0, -1]], found.selectivity[[1, -2]], rtol=1e-5)
    assert found.selectivity[2] == pytest.approx(found.CO2[2] / found.CH4[2] * 0.6 / 0.4)
    assert found.CO2[0] == 0 == found.CH4[-1]


def test_a_dissolved_share_gives_back_its_vapour():
    mixed, y = feed(LIQUID, ["CO2", "CH4"]), np.array([0.0, 0.02, 0.5, 0.999, 1.0])
    x = mixed.solubility(313.15, 4e6, [y, 1 - y])
    found = mixed.at_dissolved_share(313.15, 4e6, x.CO2 / (x.CO2 + x.CH4))
    np.testing.assert_allclose(found.y, y, rtol=1e-7)
    assert {"share", "x_CO2", "y_CO2", "selectivity"} <= set(found.to_frame())


@pytest.mark.parametrize(
    ("y", "message"),
    [(0.4, "one mole fraction for each"), ({"CO2": 0.4, "CH4": 0.6}, "for each"), ([0.4, 0.5], "add up to 0.9")],
)
def test_a_bad_feed_is_named(y, message):
    with pytest.raises(ileos.InputError, match=message):
        feed(LIQUID, ["CO2", "CH4"]).solubility(313.15, 1e6, y)


def test_a_selectivity_needs_two_gases():
    with pytest.raises(ileos.InputError, match="two gases"):
        feed(LIQUID, ["CO2"]).selectivity(313.15, 1e6, [1.0])
