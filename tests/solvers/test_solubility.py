"""The solubility solver's passes, its shortcuts along an isotherm, and its test for metastability."""

import json
from pathlib import Path

import numpy as np
import pytest

import ileos
from ileos.solvers import density, isotherm, metastability, solubility, split
from ileos.solvers.failures import Failure
from ileos.substances import GASES
from ileos.systems import covers, feed
from ileos.systems.flash import flash

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
every_model = pytest.mark.parametrize("model", ileos.MODELS)


def passes(mixture, call, monkeypatch):
    calls, terms = [], mixture.fluid_type.terms
    monkeypatch.setattr(mixture.fluid_type, "terms", lambda *given: calls.append(1) or terms(*given))
    call()
    return len(calls)


@pytest.mark.parametrize("model", ["tpc-psaft", "gc-eos"])
def test_an_isotherm_takes_few_passes(model, monkeypatch):
    mixture, p = ileos.system("[C4mim][PF6]", "CO2", model, "published").mixture, np.linspace(1e5, 6e6, 100)
    assert passes(mixture, lambda: metastability.tested_solubility(mixture, np.full(100, 333.15), p), monkeypatch) == 3


@every_model
def test_the_tabulated_gas_equals_the_solved_one(model):
    p, one, answered = np.geomspace(1e-3, 1e8, 300), np.ones((1, 300)), []
    for gas in (gas for gas in GASES if covers("[C4mim][NTf2]", gas, model)):
        mixture = ileos.system("[C4mim][NTf2]", gas, model).mixture
        for T in (280.0, 300.0, 305.0, 310.0, 320.0, 450.0):
            quick = isotherm.Survey.of(mixture.at(T), 0.2).solute(p)[0]
            solved, known = density.log_fugacity(mixture.select([0]).at(T), p, one, "stable")[0], np.isfinite(quick)
            np.testing.assert_allclose(quick[known], solved[known], rtol=0, atol=2e-9)
            answered.append(known.mean())
    assert np.mean(answered) > 0.8


@pytest.mark.parametrize("gases", [["CO2"], ["CO2", "CH4"], ["H2S", "H2", "CO2"]])
def test_newton_and_the_fallback_scan_agree(gases):
    ((mixture, _),) = feed("[C4mim][NTf2]", gases, "patel-teja").members.groups(dissolved=True)
    T, p = np.array([300.0, 330.0, 400.0]), np.array([1e5, 2e6, 1e7])
    found = solubility.saturate(mixture, T, p, np.full((len(gases), 3), 1 / len(gases)))
    x, failure = solubility._scan(mixture.at(T), found.gas)
    assert not failure.any()
    np.testing.assert_allclose(x, found.x, rtol=1e-7)


@pytest.mark.parametrize(("liquid", "solute"), [("[C4mim][PF6]", "water"), ("[C6mim][NTf2]", "hexane")])
def test_a_solubility_beside_a_liquid_solute_is_metastable(liquid, solute):
    system = ileos.system(liquid, solute)
    result = system.solubility(298.15, 101325)
    assert metastability.METASTABLE in result.warnings
    assert float(result) > float(system.liquid_liquid(298.15).x_solute)
    assert metastability.METASTABLE not in system.solubility(298.15, 1000).warnings


@every_model
def test_a_gas_is_metastable_only_where_a_flash_finds_the_liquid_in_it(model):
    system, p = ileos.system("[C4mim][NTf2]", "CO2", model), np.geomspace(1e5, 1e8, 25)
    (x,), flagged, failure = metastability.tested_solubility(system.mixture, np.full(p.size, 313.15), p)
    solved = failure == Failure.NONE
    found = flash("[C4mim][NTf2]", {"CO2": (1 + x[solved]) / 2}, 313.15, p[solved], model)
    escaped = np.fmax(found.y["il"], found.x2["il"])
    assert not flagged[solved][escaped < 3e-4].any() and flagged[solved][escaped > 3e-3].all()
    assert not flagged[p < 5e6].any()


def test_dense_co2_dissolves_the_liquid_in_the_published_gc_eos():
    system = ileos.system("[C6mim][PF6]", "CO2", "gc-eos", "published", k_star=1.0)
    assert metastability.METASTABLE in system.solubility(333.15, np.linspace(1e6, 1e8, 30)).warnings


def test_a_split_converges_where_clustering_flattens_the_fugacities():
    """Bonds this strong leave the liquid's fugacity level over decades of dilution, so rounding errors show."""
    water = ileos.system("[C4py][NTf2]", "water", "soft-saft", "published").mixture.components[0]
    liquid = {"m": 4.4581328, "sigma": 3.7803066, "epsilon": 371.70806, "bond_energy": 10156.75, "bond_volume": 2442.87}
    pair = {"xi": 1.109756, "xi_slope": 1.3862537e-4, "eta": 0.855821, "eta_slope": 2.4134512e-4}
    pair |= {"bond_factor": 0.35586493, "log_bond_scale": 6.579056}
    mixture = ileos.models.fluid.Mixture(
        ileos.models.REGISTRY["soft-saft"].fluid, (water, liquid | {"n_plus": 1.0, "n_minus": 2.0}), {(0, 1): pair}
    )
    T = np.linspace(300, 350, 41)
    x, _, failure = split.liquid_liquid(mixture, T, np.full(T.size, 101325.0))
    assert not failure.any() and (x > 0.98).all()


RELEASED = json.loads(Path(__file__).with_name("released_solubilities.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", RELEASED["cases"], ids=lambda case: " ".join(case["system"]))
def test_both_paths_give_the_released_solubilities(case):
    system, T, p = ileos.system(*case["system"], "published", **case["edits"]), RELEASED["T_K"], RELEASED["p_Pa"]
    by_isotherm, together = [system.solubility(each, p).values for each in T], system.solubility(np.c_[T], p).values
    for found in (by_isotherm, together):
        np.testing.assert_allclose(found, np.array(case["x"], dtype=float), rtol=1e-8)
