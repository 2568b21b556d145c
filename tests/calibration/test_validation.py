"""The stored accuracy: it is current, it counts every point, and the intervals hold what they claim."""

import runpy
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ileos
from ileos.calibration import forms, validation
from ileos.calibration.forms import FORMS
from ileos.calibration.observations import bundled
from ileos.calibration.validation import intervals, order, statistics, stored
from ileos.calibration.validation.outside import read_outside
from ileos.substances import parse_liquid
from ileos.systems import uncertainty


def test_the_stored_results_are_not_stale():
    assert not validation.is_stale(), "Run `ileos validate --refresh`."


def test_staleness_is_noticed(tmp_path, monkeypatch):
    path = shutil.copytree(forms.FOLDER, tmp_path / "priors") / "common.toml"
    monkeypatch.setattr(forms, "FOLDER", path.parent)
    path.write_text(path.read_text("utf-8") + "# A comment.\n", "utf-8")
    assert not validation.is_stale()
    path.write_text(path.read_text("utf-8").replace("scatter = 0.03", "scatter = 0.031"), "utf-8")
    assert validation.is_stale()


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_the_engine_still_gives_the_stored_predictions(form):
    kept = validation.points().query(f"model == '{stored.model_name(form)}'").set_index("row")
    assert set(kept.index) == set(bundled().index[bundled()["topic"].isin(form.topics)])
    sample = kept.iloc[::7]
    again = stored.direct_predictions(form, bundled().loc[sample.index])
    np.testing.assert_allclose(again.loc[sample.index], sample[["fitted", "published"]], rtol=1e-4)


def test_every_point_is_tested_unless_its_gas_has_one_liquid():
    table = validation.points()
    assert set(table.loc[table["unseen"].isna(), "topic"]) == {"SO2"}
    rows = validation.validate().query("solute == 'SO2'")
    assert len(rows) and rows["note"].str.startswith("not testable").all()


def test_unseen_liquids_are_predicted_better_than_by_molar_mass_alone():
    overall = validation.validate().query("il == 'all' and model == 'soft-saft'").set_index(["property", "solute"])
    for key in (("solubility", "CO2"), ("density", ""), ("surface_tension", "")):
        assert overall.loc[key, "unseen_median_percent"] < overall.loc[key, "baseline_median_percent"]
    ranks = order.capacity_correlations()
    assert (ranks.loc["soft-saft"] > ranks.loc["baseline"]).all()


def test_the_interval_holds_nine_unseen_points_in_ten():
    table = validation.points().query("topic == 'CO2'")
    assert intervals.held(table).groupby(table["model"]).mean().between(0.87, 0.93).all()


def test_pairs_that_are_ordered_with_confidence_are_in_the_measured_order():
    pairs = order.ordered_pairs().query("model == 'soft-saft'")
    assert (pairs["pairs"] > 300).all() and (pairs["right"] >= 85).all() and (pairs["right"] > pairs["baseline"]).all()
    # Per litre is the order of solvent circulation, which a short list goes by.
    assert pairs.set_index("basis").loc["mol/L", "ordered"] >= 50


def test_the_interval_is_narrow_where_much_was_measured():
    def width(liquid, gas="CO2", T=313.15):
        low, high = ileos.system(liquid, gas, "soft-saft").henry_constant(T).interval
        return float(np.log(high / low)) / 2

    names = ["[C4mim][NTf2]", "[C2mim][TCB]", "[C4mpip][TCB]", "[P88814][TCB]", "CC[n+]1ccn(C)c1.O=S(=O)([O-])O"]
    widths = [width(name) for name in names]
    assert widths[:4] == sorted(widths[:4]) and widths[4] > widths[2]
    assert width(names[0], T=480) == pytest.approx(1.5 * width(names[0], T=450), rel=0.01)
    assert widths[0] < width(names[0], "CH4") < width(names[0], "Xe")
    table = ileos.screen("CO2", liquids=names, T=313.15, spread=False).set_index("il")
    high, x = (table[column][[parse_liquid(name).name for name in names]] for column in ("x_solute_high", "x_solute"))
    np.testing.assert_allclose(np.log(high / (1 - high) * (1 - x) / x), widths)
    assert ileos.system(names[0], "CO2", xi=0.9).solubility(313, 1e6).interval is None


def test_errors_that_two_liquids_share_cancel():
    names = ["[C3mpip][Br]", "[C4mpip][Br]", "[C4mim][NTf2]"]
    a, b, other = uncertainty.draws(names, "CO2", "soft-saft", 313.15, count=4000).T
    assert (a - b).std() < 0.7 * a.std() < (a - other).std()
    np.testing.assert_allclose(uncertainty.draws(names[1:2], "CO2", "soft-saft", 313.15, count=4000)[:, 0], b)
    assert not np.allclose(uncertainty.draws(names[1:2], "CO2", "soft-saft", 313.15, 4000, seed=1)[:, 0], b)
    variance = uncertainty.stored_variance("soft-saft_fitted", "CO2", parse_liquid(names[0]))[0]
    scale = uncertainty.stored()["intervals"]["soft-saft_fitted:CO2"]["scale"]
    assert a.std() == pytest.approx(scale * np.sqrt(variance), rel=0.05)
    assert np.corrcoef(a, uncertainty.draws(names, "CH4", "soft-saft", 313.15, count=4000)[:, 0])[0, 1] > 0.2


def test_an_unsolved_point_counts_in_full():
    table = pd.DataFrame({"key": "a", "value": 2.0, "guess": [2.2, 1.6, stored.UNSOLVED, np.nan]})
    row = statistics.deviations(table, "guess", ["key"]).loc["a"]
    assert (row["points"], row["unsolved"]) == (3, 1)
    assert (row["aad_percent"], row["median_percent"], row["bias_percent"]) == pytest.approx((130 / 3, 20, -5))


def test_outside_data_exclude_the_bundle(tmp_path):
    bundle = ileos.measurements("gas_solubility", "[C4mim][PF6]", "CO2").head(2)
    x = float(ileos.system("[C5mim][PF6]", "CO2", "gc-eos").solubility(311, 1.5e6))
    lines = [
        "Source;IL;solute;T_K;p_MPa;x_solute",
        f"test;C5mim PF6;co2;311;1,5;{x / 1.1:.9f}".replace("0.", "0,"),
        "test;[choline][Lys];CO2;311;1,5;0,1",
        "test;[C4mim][OAc];CO2;311;1,5;0,3",
        f"{ileos.sources().loc['aki2004', 'doi']};[C5mim][PF6];CO2;312;1,5;0,1",
    ]
    (tmp_path / "typed.csv").write_text("\n".join(lines), encoding="utf-16")
    bundle.assign(source="copy").to_csv(tmp_path / "copied.csv", index=False)
    assert sorted(read_outside(tmp_path)[1].values()) == [1, 1, 3]
    row = validation.validate(tmp_path).query("model == 'gc-eos' and solute == 'CO2' and il == 'all'").iloc[0]
    assert (row["outside_points"], row["outside_bias_percent"]) == pytest.approx((1, 10))
    (tmp_path / "typed.csv").write_text("\n".join([lines[0], "test;bmim PF6;CO2;warm;1;0,1"]))
    with pytest.raises(ileos.InputError, match=r"typed\.csv, line 2: T_K 'warm'"):
        validation.validate(tmp_path)


def test_the_readme_quotes_the_stored_rank_correlations():
    text, ranks = (
        " ".join((Path(__file__).parents[2] / "README.md").read_text("utf-8").split()),
        order.capacity_correlations(),
    )
    assert "{:.2f} per kg and {:.2f} per litre".format(*ranks.loc["soft-saft"]) in text
    assert "molar mass alone gives {:.2f} and {:.2f}".format(*ranks.loc["baseline"]) in text


def test_the_published_figures_are_current():
    script = runpy.run_path(str(Path(__file__).parents[2] / "docs" / "accuracy.py"))
    for page in script["PAGES"]:
        assert script["current"](page) == page.read_text(encoding="utf-8"), "Run `python docs/accuracy.py`."
