"""The fitted set and its stored accuracy."""

import runpy
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ileos
from ileos import calibration
from ileos.assets import ASSETS
from ileos.calibration import stages, validation
from ileos.calibration.forms import FORMS, MINOR_GASES
from ileos.calibration.observations import bundled
from ileos.calibration.validation import folds, statistics, stored
from ileos.calibration.validation.outside import read_outside
from ileos.models.soft_saft import COLDEST_FITTED
from ileos.substances import FAMILIES, LIQUIDS
from ileos.systems import batch

CUBIC = "patel-teja_fitted"


@pytest.mark.parametrize("model", ileos.MODELS)
def test_co2_solubility_is_sane_and_smooth_for_every_liquid(model):
    T, p = np.array([293, 333, 373, 413])[:, None, None], np.array([1e3, 1e5, 1e6, 2e6, 3e6, 4e6])[:, None]
    x = batch(LIQUIDS, "CO2", model).solubility(T, p).values
    assert ((x > 0) & (x < 1)).all() and (np.diff(x, axis=1) > 0).all()
    by_chain = np.log(x).reshape(*x.shape[:2], len(FAMILIES), -1)
    assert np.abs(np.diff(by_chain, 2)).max() < 0.1 and np.abs(np.diff(by_chain, 3)).max() < 0.04


@pytest.mark.parametrize("model", ["soft-saft", "tpc-psaft", "patel-teja"])
def test_every_gas_dissolves_in_every_liquid(model):
    for gas in MINOR_GASES:
        x = batch(LIQUIDS, gas, model).solubility(313.15, 1e5)
        low, high = x.interval
        assert ((low > 0) & (low < x.values) & (x.values < high) & (high < 1)).all(), gas
        assert (x.origin == "uncalibrated") == (gas in ("N2", "Xe"))


def test_hydrogen_dissolves_better_when_hot():
    assert (np.diff(ileos.system("[C6mim][NTf2]", "H2").solubility([293, 333, 373, 413], 5e6)) > 0).all()


@pytest.mark.parametrize("model", ileos.MODELS)
def test_every_liquid_is_involatile(model):
    assert (batch(LIQUIDS, None, model).vapor_pressure(350) < 1e-4).all()


def test_soft_saft_stays_in_its_range_down_to_273_k():
    assert all(COLDEST_FITTED * each.values["epsilon"] <= 273 for each in batch(LIQUIDS, None, "soft-saft").systems)


def test_the_interval_widens_where_the_value_is_extrapolated():
    def width(liquid, gas, T=313.15):
        low, high = ileos.system(liquid, gas, "soft-saft").henry_constant(T).interval
        return float(np.log(high / low))

    inside = width("[C4mim][NTf2]", "CO2")
    assert inside < width("[C14mim][NTf2]", "CO2") == pytest.approx(width("[C4mim][NTf2]", "CO2", 480))
    assert inside < width("[C4mim][NTf2]", "CH4") < width("[C4mim][NTf2]", "N2")
    assert ileos.system("[C4mim][NTf2]", "CO2", xi=0.9).solubility(313, 1e6).interval is None


def test_the_stored_results_are_not_stale():
    assert not validation.is_stale(), "Run `ileos validate --refresh`."


def test_staleness_is_noticed(monkeypatch):
    monkeypatch.setattr(stored.blocks, "SERIES_WEIGHT", 5.0)
    assert validation.is_stale()


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_the_engine_still_gives_the_stored_predictions(form):
    kept = validation.points().query(f"model == '{stored.model_name(form)}'").set_index("row")
    np.testing.assert_allclose(
        stored.direct_predictions(form).loc[kept.index], kept[["fitted", "published"]], rtol=2e-5
    )


def test_calibrate_regenerates_the_committed_file(tmp_path, monkeypatch):
    monkeypatch.setattr(calibration, "FORMS", {CUBIC: FORMS[CUBIC]})
    (path,) = calibration.calibrate(tmp_path, progress=False)
    fresh, committed = (tomllib.loads(each.read_text("utf-8")) for each in (path, ASSETS / "parameters" / path.name))
    assert fresh["coverage"] == committed["coverage"] and fresh["flaws"] == committed["flaws"]
    # Compared by their answers, because another BLAS may end the fit a rounding error away.
    for gas in ("CO2", "H2", "N2"):
        again = batch(LIQUIDS, gas, "patel-teja", calibration.store.as_set(FORMS[CUBIC], fresh))
        np.testing.assert_allclose(
            again.henry_constant(313), batch(LIQUIDS, gas, "patel-teja").henry_constant(313), rtol=2e-3
        )


def test_a_left_out_liquid_does_not_inform_its_own_prediction():
    form, liquid = FORMS[CUBIC], "[C4py][NTf2]"
    start = stages.fit(form, bundled(), needed=["CO2"])
    warm, cold = (folds.without_liquid(CUBIC, liquid, each) for each in (start, {}))
    rows = validation.points().query(f"model == 'patel-teja' and il == '{liquid}' and topic == 'CO2'").set_index("row")
    np.testing.assert_allclose(warm[rows.index], rows["unseen"], rtol=2e-3)
    np.testing.assert_allclose(cold[rows.index], rows["unseen"], rtol=1e-2)
    assert np.abs(rows["unseen"] / rows["fitted"] - 1).mean() > 0.02


def test_an_unsolved_point_counts_in_full():
    table = pd.DataFrame({"key": "a", "value": 2.0, "guess": [2.2, 1.6, stored.UNSOLVED, np.nan]})
    row = statistics.deviations(table, "guess", ["key"]).loc["a"]
    assert (row["points"], row["unsolved"]) == (3, 1)
    assert (row["aad_percent"], row["bias_percent"]) == pytest.approx((130 / 3, -5))


def test_a_gas_measured_in_one_liquid_is_not_testable():
    rows = validation.validate().query("solute == 'CH4'")
    assert len(rows) and rows["note"].str.startswith("not testable").all() and rows["unseen_aad_percent"].isna().all()


def test_outside_data_exclude_the_bundle(tmp_path):
    bundle = ileos.measurements("gas_solubility", "[C4mim][PF6]", "CO2").head(2)
    x = float(ileos.system("[C5mim][PF6]", "CO2", "gc-eos").solubility(311, 1.5e6))
    lines = [
        "Source;IL;solute;T_K;p_MPa;x_solute",
        f"test;C5mim PF6;co2;311;1,5;{x / 1.1:.9f}".replace("0.", "0,"),
        "test;[C4mim][Cl];CO2;311;1,5;0,1",
        f"{ileos.sources().loc['aki2004', 'doi']};[C5mim][PF6];CO2;312;1,5;0,1",
    ]
    (tmp_path / "typed.csv").write_text("\n".join(lines), encoding="utf-16")
    bundle.assign(source="copy").to_csv(tmp_path / "copied.csv", index=False)
    assert sorted(read_outside(tmp_path)[1].values()) == [1, 3]
    row = validation.validate(tmp_path).query("model == 'gc-eos' and solute == 'CO2' and il == 'all'").iloc[0]
    assert (row["outside_points"], row["outside_bias_percent"]) == pytest.approx((1, 10))
    (tmp_path / "typed.csv").write_text("\n".join([lines[0], "test;bmim PF6;CO2;warm;1;0,1"]))
    with pytest.raises(ileos.InputError, match=r"typed\.csv, line 2: T_K 'warm'"):
        validation.validate(tmp_path)


def test_the_accuracy_page_is_current():
    script = runpy.run_path(str(Path(__file__).parents[2] / "docs" / "accuracy.py"))
    assert script["current_page"]() == script["PAGE"].read_text(encoding="utf-8"), "Run `python docs/accuracy.py`."
