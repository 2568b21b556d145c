"""The stored correlations are those of today's data and code, and their cross-validation is what it claims."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ileos.calibration import correlations
from ileos.calibration.correlations.regression import Design, solve
from ileos.calibration.correlations.store import table_of
from ileos.models.correlations import FITTED_TERMS
from ileos.models.correlations.fitted import CorrelationSet
from ileos.substances import parse_liquid
from ileos.systems import batch

OUTSIDE = Path(__file__).parents[4] / "shared" / "validation" / "viscosity_other_liquids.csv"
PAGE = (Path(__file__).parents[3] / "docs" / "correlations.md").read_text(encoding="utf-8")
each_property = pytest.mark.parametrize("name", FITTED_TERMS)


def stored(name):
    return correlations.points().query("property == @name")


def refitted(name, rows):
    priors, terms = correlations.priors_of(name), FITTED_TERMS[name]
    rows = rows.reset_index(drop=True)
    fit = solve(Design.of(terms.equation, priors, rows))
    return CorrelationSet(name, terms.equation, table_of(fit, rows, priors, terms.table["half_widths"]))


def answer(terms, liquid, T):
    return np.exp(terms.equation.predict(terms.sums(parse_liquid(liquid)), np.asarray(T)))


def test_changed_priors_make_the_correlations_stale(monkeypatch):
    assert not correlations.is_stale(), "Run `ileos calibrate`."
    monkeypatch.setattr(correlations, "priors_of", lambda name: {})
    assert correlations.is_stale()


def test_calibrating_again_gives_the_stored_results(tmp_path):
    *tables, predictions = correlations.calibrate(tmp_path)
    fresh = pd.read_csv(predictions).drop(columns=["property", "row"])
    np.testing.assert_allclose(fresh, correlations.points()[list(fresh)], rtol=5e-3)
    for path, terms in zip(tables, FITTED_TERMS.values(), strict=True):
        assert json.loads(path.read_text(encoding="utf-8"))["half_widths"] == pytest.approx(
            terms.table["half_widths"], rel=0.01
        )


@each_property
def test_the_stored_fitted_values_are_what_a_user_gets(name):
    rows = stored(name)
    found = getattr(batch(rows["il"], None, "vft"), name)(rows["T"])
    np.testing.assert_allclose(found, rows["fitted"], rtol=1e-4)
    assert found.origin == "fitted" and len(rows) == len(correlations.observations(name))


@pytest.mark.parametrize(
    ("name", "liquid"),
    [("viscosity", "[C4mpyrr][OTf]"), ("viscosity", "[C6mim][TCB]"), ("heat_capacity", "[C4py][BF4]")],
)
def test_an_unseen_prediction_and_its_interval_are_those_of_a_real_refit(name, liquid):
    rows, own = correlations.observations(name), stored(name).query("il == @liquid")
    terms = refitted(name, rows[rows["il"] != liquid])
    width = terms.half_widths([parse_liquid(liquid)], np.zeros(len(own), int), own["T"].to_numpy())
    assert (np.abs(np.log(answer(terms, liquid, own["T"]) / own["unseen"])) < width / 10).all()
    np.testing.assert_allclose(width, np.log(own["high"] / own["unseen"]), rtol=0.1)


def test_an_outlying_series_moves_neither_its_liquid_nor_its_neighbours():
    rows = correlations.observations("heat_capacity")
    wrong = rows.query("il == '[C6mim][BF4]'").assign(source="another", value=lambda table: 1.5 * table["value"])
    terms, trusted = refitted("heat_capacity", pd.concat([rows, wrong])), FITTED_TERMS["heat_capacity"]
    for liquid in ("[C6mim][BF4]", "[C7mim][BF4]"):
        assert answer(terms, liquid, 320) == pytest.approx(answer(trusted, liquid, 320), rel=0.005)


@pytest.mark.parametrize(("name", "fitted", "unseen"), [("viscosity", 5, 18), ("heat_capacity", 1.5, 2.5)])
def test_median_errors_over_every_point(name, fitted, unseen):
    figures = correlations.summary().query("property == @name").set_index("test")
    median = figures["median_percent"]
    assert median["fitted"] < fitted and median["unseen"] < unseen
    assert median["fitted"] < median["unseen"] < median["unseen_anion"] < median["baseline"]
    assert 87 <= figures.loc["unseen", "in_interval_percent"] <= 93


@pytest.mark.skipif(not OUTSIDE.exists(), reason="the outside data are not here")
def test_the_manual_gives_the_errors_on_liquids_outside_the_bundle():
    rows = pd.read_csv(OUTSIDE).query("p_MPa < 0.2")
    found, measured = batch(rows["il"], None, "vft").viscosity(rows["T_K"]), rows["viscosity_mPa_s"].to_numpy() / 1000
    errors = 100 * np.abs(found / measured - 1)
    held = 100 * np.mean((found.interval[0] < measured) & (measured < found.interval[1]))
    assert "fitted" not in found.origins
    assert f"| Correlation | {np.median(errors):.0f} | {errors.mean():.0f} | {held:.0f} |" in PAGE
    inside = correlations.observations("viscosity")
    line = np.polyfit(1 / inside["T"], np.log(inside["value"]), 1)
    trivial = 100 * np.abs(np.exp(np.polyval(line, 1 / rows["T_K"])) / measured - 1)
    assert f"| Baseline | {np.median(trivial):.0f} | {trivial.mean():.0f} |" in PAGE
    assert np.median(errors) < np.median(trivial) / 2


def test_the_manual_gives_the_stored_figures():
    for row in correlations.summary().itertuples():
        assert f"| {row.points:,} | {row.liquids} | {row.median_percent:.1f} | {row.mean_percent:.1f} |" in PAGE
        assert row.test != "unseen" or f" {row.in_interval_percent:.0f} % of the" in PAGE
