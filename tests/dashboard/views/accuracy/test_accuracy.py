"""The Accuracy view shows the stored results, and leads from each figure to its system."""

import io
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import ileos
from ileos.calibration.validation import points, validate
from ileos_dashboard.shell.state import State
from ileos_dashboard.views.accuracy.plots import parity, published_against_fitted
from ileos_dashboard.views.accuracy.scores import ALL, scores_of
from ileos_dashboard.views.accuracy.subjects import TESTS, subjects


def test_every_stored_point_belongs_to_a_subject():
    rows = points()
    shown = set().union(*(rows.query(subject.query()).index for subject in subjects().values()))
    assert shown == set(rows.index)


@pytest.mark.parametrize("conflicts", [True, False])
def test_the_figures_are_those_of_validate(conflicts):
    expected = validate(conflicts=conflicts).query("solute == 'CO2'").set_index(["model", "il"])
    scores = scores_of("CO2", conflicts)
    for test in TESTS:
        shown = {(model, system[1]): score["aad_percent"] for (model, system), score in scores.all[test].items()}
        assert shown == pytest.approx(expected[f"{test}_aad_percent"][list(ileos.MODELS)].dropna().to_dict())


def test_the_plots_hold_the_stored_points():
    scores, rows = scores_of("surface-tension", True), points().query("property == 'surface_tension'")
    drawn = parity(scores, "fitted", "soft-saft", enlarged=False).Scatter.I
    np.testing.assert_allclose(drawn["y"], 1000 * rows.query("model == 'soft-saft' and fitted > 0")["fitted"])

    rows = points().query("solute == 'CO2' and model == 'gc-eos' and published > 0 and il == '[C4mim][PF6]'")
    layers = published_against_fitted(scores_of("CO2", True), "fitted", enlarged=False).values()[1:]
    point = pd.concat(layer.data for layer in layers).set_index("title").loc["[C₄mim][PF₆], GC-EOS"]
    by_hand = [100 * (rows[name] / rows["value"] - 1).abs().mean() for name in ("published", "fitted")]
    assert [point["x"], point["y"]] == pytest.approx(by_hand)


@pytest.mark.parametrize(
    ("subject", "test"),
    [("gases", "fitted"), ("density", "published"), ("vapor-pressure", "unseen"), ("in-water", "published"),
     ("alkanes", "unseen")],
)  # fmt: skip
def test_the_script_gives_the_figures_and_a_cell_opens_its_system(subject, test, capsys):
    state = State()
    view = state.open(f"view=accuracy&subject={subject}&test={test}&conflicts=0")
    assert not state.notice
    names = {}
    exec(view.script(), names)
    shown = {model: score["aad_percent"] for (model, system), score in view.scores.all[test].items() if system == ALL}
    assert shown == pytest.approx(names["overall"]["aad_percent"].to_dict())
    assert len(names["systems"]) == len(view.scores.all[test]) - len(shown)
    assert "aad_percent" in capsys.readouterr().out

    system = view.scores.systems[1]
    state.open(view.scores.link(system, test))
    assert not state.notice and state.liquid == system[1] and state.view != "accuracy"


def test_a_gas_measured_in_one_liquid_is_called_not_testable():
    view = State().open("view=accuracy&subject=CH4")
    assert set(view._heat_map.cells.data["text"]) == {"n.t."}
    assert view._parity.pane.content.count("Not testable") == len(view.scores.models) > 1


def test_the_heat_map_opens_a_system_by_click_and_by_keyboard(visit, click_glyph):
    visitor = visit("view=accuracy")
    page, scores = visitor.page, scores_of("CO2", True)
    cells = visitor.source("accuracy:heat-map")
    assert cells["value"][:4] == pytest.approx([scores.all["unseen"][m, ALL]["aad_percent"] for m in ileos.MODELS])
    for card in page.locator(".halves .plot").all():
        expect(card).to_be_in_viewport(ratio=0.98)
    assert b"Measured x" in visitor.download(page.get_by_role("button", name="SVG").nth(1))
    table = pd.read_csv(io.BytesIO(visitor.download(page.get_by_role("button", name="CSV"))), comment="#")
    assert len(table) == sum(map(len, scores.all.values()))

    def address():
        visitor.settle()
        return dict(parse_qsl(page.evaluate("location.search.slice(1)")))

    page.get_by_role("radio", name="Unseen").press("ArrowRight")
    assert address()["test"] == "fitted"
    click_glyph(page, "accuracy:heat-map", scores.link(("", "[C6mim][BF4]"), "fitted"))
    page.wait_for_url("**view=solubility*")
    assert (address()["liquid"], address()["gas"]) == ("[C6mim][BF4]", "CO2")
    assert visitor.source("measurements")["x"]

    page.go_back()
    page.get_by_text("The heat map as a table").press("Enter")
    assert visitor.violations() == []
    page.get_by_role("link", name="[C₂mim][dca]").press("Enter")
    assert address()["liquid"] == "[C2mim][dca]"
