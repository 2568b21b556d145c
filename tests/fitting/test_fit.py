"""A fit recovers known parameters, says how well, and says when it cannot. All points here are synthetic or bundled."""

import numpy as np
import pandas as pd
import pytest

import ileos
from ileos import InputError, NoParameters
from ileos.assets import ASSETS
from ileos.models import REGISTRY

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

LIQUID = "[C4mim][PF6]"
EXAMPLE = ASSETS / "examples" / "co2_in_bmim_pf6.csv"
T, P = (grid.ravel() for grid in np.meshgrid([313.15, 333.15, 353.15], [0.5, 1, 2, 4]))
GC_EOS = {"model": "gc-eos", "parameters": "published"}
CUBIC = {"model": "patel-teja", "parameters": "published", "cohesion_source": "omega"}


def solubilities(system, T=T, p=P):
    x = system.solubility(T, np.multiply(p, 1e6)).values
    return pd.DataFrame({"il": system.liquid.name, "solute": "CO2", "T_K": T, "p_MPa": p, "x_solute": x})


def values(fit):
    return dict(zip(fit.table["parameter"], fit.table["value"], strict=True))


@pytest.mark.parametrize("model", ileos.MODELS)
def test_a_known_parameter_is_recovered_from_its_usual_value_and_from_either_bound(model):
    parameter = REGISTRY[model].binary[0]
    start = ileos.system(LIQUID, "CO2", model)
    truth = start.values[parameter.name] + 0.02
    data = solubilities(start.replace(**{parameter.name: truth}))
    for edits in ({}, {parameter.name: parameter.low}, {parameter.name: parameter.high}):
        fit = ileos.fit(data, model=model, slope=False, **edits)
        assert values(fit) == pytest.approx({parameter.name: truth}, abs=1e-6)
        assert fit.warnings == ()
        assert fit.table["aad_after_percent"][0] < 1e-3


def test_a_slope_is_fitted_or_kept():
    data = solubilities(ileos.system(LIQUID, "CO2", **CUBIC, kij=0.06, kij_slope=2e-4))
    fit = ileos.fit(data, **CUBIC, slope=True)
    assert values(fit) == pytest.approx({"kij": 0.06, "kij_slope": 2e-4}, rel=1e-5)
    assert fit.table["unit"].tolist() == ["", "1/K"]
    kept = ileos.fit(data, **CUBIC, kij=0.1, kij_slope=2e-4)
    assert values(kept) == pytest.approx({"kij": 0.06}, rel=1e-5)
    assert "kij_slope stays at 0.0002" in kept.notes[0]


def test_a_whole_group_pair_is_recovered():
    start = ileos.system(LIQUID, "CO2", **GC_EOS)
    truth = {name: 1.03 * start.values[name] for name in ("k_star", "alpha_ij", "alpha_ji", "k_prime")}
    fit = ileos.fit(solubilities(start.replace(**truth)), **GC_EOS, vary=list(truth))
    assert values(fit) == pytest.approx(truth, rel=1e-3)


@pytest.mark.parametrize(
    ("model", "options", "method", "column", "scale", "names"),
    [
        ("soft-saft", {}, "density", "density_kg_m3", 1, ["sigma", "epsilon"]),
        ("patel-teja", {"parameters": "published", "cohesion": "heyen"}, "vapor_pressure", "p_Pa", 1, ["m", "n"]),
        ("tpc-psaft", {}, "surface_tension", "surface_tension_mN_m", 1e3, ["influence"]),
    ],
)
def test_pure_parameters_are_recovered_and_hold_with_a_solute(model, options, method, column, scale, names):
    start = ileos.system("[C4mim][NTf2]", model=model, **options)
    truth = {name: 1.02 * start.values[name] for name in names}
    temperatures = np.linspace(380, 480, 6)
    measured = getattr(start.replace(**truth), method)(temperatures) * scale
    fit = ileos.fit(pd.DataFrame({"T_K": temperatures, column: measured}), "bmim TFSI", model=model, **options)
    assert values(fit) == pytest.approx(truth, rel=1e-5)
    name = REGISTRY[model].binary[0].name
    with_gas = ileos.system("[C4mim][NTf2]", "CO2", model, fit.parameters, **{name: 0.5})
    assert with_gas.values[names[0]] == values(fit)[names[0]]


def test_group_pairs_from_the_bundled_activity_coefficients():
    fit = ileos.fit(liquid="[C6mim][PF6]", property="activity_coefficient", parameters="published")
    assert fit.table[["model", "parameter"]].to_numpy().tolist() == [["gc-eos", "k_paraffin"]]
    assert fit.residuals["solute"].nunique() > 1
    squares = (np.log1p(fit.residuals.filter(like="deviation") / 100) ** 2).sum()
    assert squares["deviation_after_percent"] < squares["deviation_before_percent"]
    row = fit.residuals.iloc[-1]
    again = ileos.system(row["il"], row["solute"], "gc-eos", fit.parameters).activity_coefficient(row["T_K"])
    assert float(again) == pytest.approx(row["fitted_gamma"], rel=1e-9)


def test_the_intervals_cover_the_truth_95_times_in_100():
    # With 4 degrees of freedom, 1.96 in place of Student's t would cover 88 %.
    truth, trials = {"kij": 0.06, "kij_slope": 2e-4}, 150
    clean = solubilities(ileos.system(LIQUID, "CO2", **CUBIC, **truth), T[:6], P[:6])
    covered = []
    for noise in np.random.default_rng(1).normal(0, 0.03, (trials, len(clean))):
        table = ileos.fit(clean.assign(x_solute=clean["x_solute"] * (1 + noise)), **CUBIC, **truth, slope=True).table
        covered.append((table["low_95"] < list(truth.values())) & (table["high_95"] > list(truth.values())))
    assert np.mean(covered) == pytest.approx(0.95, abs=0.03)


def test_an_unsolvable_point_is_named_and_the_rest_is_fitted():
    # Cold CO2 above its vapour pressure mixes completely with the cubic's liquid.
    data = solubilities(ileos.system(LIQUID, "CO2", **CUBIC, kij=-0.1))
    extra = pd.DataFrame({"T_K": [283, 313, 313], "p_MPa": [9, 150, 0.001], "x_solute": [0.7, 0.7, 0]})
    fit = ileos.fit(pd.concat([data, extra.assign(il=LIQUID, solute="CO2")]), **CUBIC)
    assert values(fit) == pytest.approx({"kij": -0.1}, rel=1e-5)
    assert fit.table["points"][0] == len(data)
    zero, too_high, unsolved = fit.warnings
    assert "313 K and 0.001 MPa" in zero
    assert "150 MPa" in too_high
    assert "no solution for the point at 283 K and 9 MPa" in unsolved


def test_warnings_about_bounds_and_undetermined_parameters():
    system = ileos.system(LIQUID, "CO2", **GC_EOS)
    isotherm = ileos.fit(solubilities(system, 313.15, [1, 2, 3, 4]), **GC_EOS, slope=True)
    assert "cannot determine k_star, k_prime" in isotherm.warnings[0]
    assert np.isinf(isotherm.table["high_95"]).all()
    assert "cannot determine k_star" in ileos.fit(solubilities(system)[:1], **GC_EOS).warnings[0]
    bound = ileos.fit(solubilities(system.replace(k_star=0.2)), **GC_EOS)
    assert "k_star sits on its lower bound, 0.3" in bound.warnings[0]


def test_whose_points():
    bundled = len(ileos.measurements("gas_solubility", LIQUID, "CO2"))
    mine = ileos.read_measurements(EXAMPLE)
    mine.loc[0, "x_solute"] *= 1.01
    counts = [len(ileos.fit(mine, **GC_EOS, points=whose).residuals) for whose in ("yours", "bundled", "both")]
    assert counts == [len(mine), bundled, bundled + 1]


def test_progress_rises_to_one_and_can_cancel():
    seen = []
    fit = ileos.fit(EXAMPLE, progress=lambda fraction, model: seen.append(fraction))
    assert tuple(fit.table["model"]) == ileos.MODELS
    assert seen == sorted(seen)
    assert seen[-1] == 1
    with pytest.raises(ZeroDivisionError):
        ileos.fit(EXAMPLE, progress=lambda fraction, model: 1 / 0)


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ({}, InputError, "Give data"),
        ({"data": EXAMPLE, "vary": "kappa"}, InputError, "no parameter 'kappa'"),
        ({"data": EXAMPLE, "kappa": 1}, InputError, "no parameter 'kappa'"),
        ({"data": EXAMPLE, "model": "gc-eos", "vary": "xi"}, InputError, "gc-eos has k_star"),
        ({"data": EXAMPLE, "property": "density"}, InputError, "no density"),
        ({"data": EXAMPLE, "points": "mine"}, InputError, "yours, bundled, both"),
        ({"data": ASSETS / "measurements" / "density.csv"}, InputError, "more than one liquid"),
        ({"liquid": "[C13mim][dca]", "solute": "Xe"}, InputError, "no solubility points"),
        ({"liquid": "[C4mim][NTf2]", "solute": "CO2", **GC_EOS}, NoParameters, "GC-EOS"),
    ],
)
def test_bad_requests(arguments, error, cause):
    with pytest.raises(error, match=cause):
        ileos.fit(**arguments)
