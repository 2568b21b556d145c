"""The figures that the library gives in one call."""

import doctest

import numpy as np
import pandas as pd
import pytest
from bokeh import models as bk

import ileos
from ileos import InputError
from ileos_dashboard import figures
from ileos_dashboard.figures import fits, rankings, sketch, systems
from legends import drawn_by

SYSTEM = "[C4mim][PF6]", "CO2"


def curves(plot):
    sources = (each.data_source.data for each in plot.renderers if isinstance(each.glyph, bk.Line | bk.Scatter))
    return [data for data in sources if "low" in data]


def labels(plot):
    return [item.label.value for item in plot.select_one(bk.Legend).items]


def remarks(plot):
    return " ".join(" ".join(each.text.split()) for each in plot.below if isinstance(each, bk.Title))


def test_an_isotherm_is_the_systems_own_with_its_edits():
    system = ileos.system(*SYSTEM, "tpc-psaft", kij=0.05)
    (plot,) = system.plot(333.15, p_max=5e6, basis="molality").bokeh.children
    (curve,) = curves(plot)
    x = np.asarray(system.solubility(333.15, curve["y"] * 1e6))
    np.testing.assert_allclose(curve["x"], x / (1 - x) / system.liquid.molar_mass)
    rows = ileos.measurements("gas_solubility", *SYSTEM).query("abs(T_K - 333.15) <= 1.5 and p_MPa <= 5")
    assert len(drawn_by(plot)[1]) == len(rows)
    assert labels(plot)[0].startswith("tPC-PSAFT, edited, AAD")
    assert "90 % interval" not in labels(plot)
    assert "Measurements: " in remarks(plot)


def test_a_comparison_names_the_models_that_it_cannot_draw():
    (plot,) = figures.comparison(*SYSTEM, 313.15, parameters="published").bokeh.children
    drawn = [model for model in ileos.MODELS if ileos.systems.covers(*SYSTEM, model, "published")]
    assert len(drawn_by(plot)[0]) == len(drawn) < len(ileos.MODELS)
    assert "soft-SAFT has no published parameters" in remarks(plot)


def test_a_result_gets_a_curve_for_each_value_of_a_second_condition():
    answer = ileos.system(SYSTEM[0]).density([[313.15], [353.15]], [2e7, 1e5, 1e7])
    (plot,) = answer.plot().bokeh.children
    np.testing.assert_allclose([curve["y"] for curve in curves(plot)], answer.values[:, [1, 2, 0]])
    assert plot.below[0].axis_label == "Pressure p (MPa)"


def test_a_fit_draws_the_points_the_fitted_curve_and_the_deviations():
    p = np.array([0.5, 1.0, 2.0, 3.0, 4.0])
    x = np.asarray(ileos.system(*SYSTEM, "tpc-psaft", "published", kij=0.15).solubility(313.15, p * 1e6))
    data = pd.DataFrame({"il": SYSTEM[0], "solute": "CO2", "T_K": 313.15, "p_MPa": p, "x_solute": x})
    fit = ileos.fit(data, model="tpc-psaft", parameters="published", vary="kij")
    plot, deviations = ileos.plot(fit).bokeh.children
    (curve,) = curves(plot)
    np.testing.assert_allclose(np.interp(p, curve["y"], curve["x"]), x, rtol=2e-3)
    assert [marker[0] for marker in drawn_by(plot)[1]] == ["star"] * 5
    assert f"kij = {fit.table['value'].iloc[0]:.5g}" in remarks(plot)
    np.testing.assert_allclose(deviations.renderers[0].data_source.data["y"], fit.residuals["deviation_after_percent"])


def test_a_ranking_keeps_its_order_from_the_top():
    table = ileos.screen("CO2", over="CH4", liquids=["[C4mim][PF6]", "[C2mim][NTf2]", "[C3mim][dca]", "[C5py][NTf2]"])
    (plot,) = ileos.plot(table, top=3).bokeh.children
    dots = pd.concat(map(pd.DataFrame, curves(plot))).sort_values("y", ascending=False)
    np.testing.assert_allclose(dots["x"], table[table.attrs["ranked by"]].head(3))
    names = [plot.left[0].major_label_overrides[place] for place in dots["y"]]
    assert names == [ileos.substances.parse_liquid(name).label for name in table["il"].head(3)]


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda: figures.isotherm(ileos.system(SYSTEM[0]), 300), "needs a solute"),
        (lambda: figures.isotherm(ileos.system(*SYSTEM), 300, basis="volume"), "Unknown basis"),
        (lambda: figures.isotherm(ileos.system(*SYSTEM), 300, p_max=-1), "positive pressure"),
        (lambda: figures.result(ileos.system(*SYSTEM).solubility(300, 1e6)), "several temperatures"),
        (lambda: figures.result(ileos.system(*SYSTEM).solubility([300, 310, 320], [1e6, 2e6, 3e6])), "all vary"),
        (lambda: figures.isotherm(ileos.system(*SYSTEM), 300).save("figure.png"), "must end in .html"),
        (lambda: figures.isotherm(ileos.system(*SYSTEM), 300).save("no/such/folder.html"), "Cannot write"),
    ],
)
def test_what_cannot_be_drawn_gets_a_sentence(draw, words):
    with pytest.raises(InputError, match=words):
        draw()


def test_a_saved_figure_draws_itself_without_the_internet(browser, tmp_path):
    figures.comparison(*SYSTEM, 333.15).save(tmp_path / "figure.html")
    context, faults = browser.new_context(offline=True), []
    page = context.new_page()
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("request", lambda request: request.url.startswith("http") and faults.append(request.url))
    page.goto((tmp_path / "figure.html").as_uri())
    page.wait_for_function("window.Bokeh?.documents[0]?.is_idle", timeout=60_000)
    assert page.locator("canvas").first.bounding_box()["width"] > 600
    context.close()
    assert not faults


def test_a_result_is_drawn_in_the_usual_unit_over_its_measurements():
    answer = ileos.system(SYSTEM[0]).viscosity([273.15, 320, 400])
    (plot,) = answer.plot().bokeh.children
    assert plot.left[0].axis_label == "Viscosity η (mPa s)"
    np.testing.assert_allclose(curves(plot)[0]["y"], 1e3 * answer.values)
    assert len(drawn_by(plot)[1]) == len(ileos.measurements("viscosity", SYSTEM[0]))


@pytest.mark.parametrize("module", [fits, rankings, sketch, systems])
def test_the_examples_run(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = doctest.testmod(module)
    assert outcome.attempted
    assert not outcome.failed
