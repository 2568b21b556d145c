"""The Accuracy view shows the stored results, and leads from each figure to its system."""

import io
from urllib.parse import parse_qsl

import holoviews as hv
import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import ileos
from ileos.calibration.validation import all_points, points, validate
from ileos_dashboard.shell.state import State
from ileos_dashboard.views.accuracy.plots import parity, published_against_fitted
from ileos_dashboard.views.accuracy.scores import ALL, Row, scores_of
from ileos_dashboard.views.accuracy.subjects import TESTS, subjects
from legends import assert_legend_true


def test_every_stored_point_belongs_to_a_subject():
    rows = all_points()
    shown = set().union(*(rows.query(subject.query()).index for subject in subjects().values()))
    assert shown == set(rows.index)


@pytest.mark.parametrize("conflicts", [True, False])
def test_the_figures_are_those_of_validate(conflicts):
    table = validate(conflicts=conflicts).query("solute == 'CO2' and model in @ileos.MODELS").set_index(["model", "il"])
    everything, salts = scores_of("CO2", conflicts), scores_of("CO2", conflicts, "PF6")
    for test in TESTS:
        expected = table[f"{test}_median_percent"].dropna().to_dict()
        shown = {key: everything.value(score) for key, score in everything.all[test].items() if key[1] == ALL.key}
        shown |= {key: salts.value(score) for key, score in salts.all[test].items() if key[1] != ALL.key}
        assert shown == pytest.approx({key: expected[key] for key in expected if key[1].endswith(("all", "[PF6]"))})


def test_hundreds_of_liquids_are_gathered_by_anion():
    state = State()
    view = state.open("view=accuracy&subject=density&test=fitted")
    assert view.scores.points["il"].nunique() > 200 and len(view.scores.rows) == 22
    state.open(view.scores.link(next(row for row in view.scores.rows if row.key == "TCB"), "fitted"))
    assert all(row.key.endswith("[TCB]") for row in view.scores.rows[1:]) and view.settings.test == "fitted"
    view.settings.subject = "water"
    assert not state.notice and len(view.scores.rows) > 10


@pytest.mark.parametrize("query", ["subject=CO2", "subject=viscosity", "subject=water&test=published"])
def test_each_legend_is_what_its_figure_draws(query):
    view = State().open(f"view=accuracy&{query}")
    for cards in (view._parity, view._versus):
        for card, pane in zip(cards.cards, cards.pane.plots, strict=True):
            if not card.message:
                assert_legend_true(hv.render(pane.object, backend="bokeh"), card)
                assert "Measurements: " in card.sources


def test_the_plots_hold_the_stored_points():
    scores, rows = scores_of("surface-tension", True), points().query("property == 'surface_tension'")
    drawn = parity(scores, "fitted", "soft-saft", enlarged=False).Scatter.I
    np.testing.assert_allclose(drawn["y"], 1000 * rows.query("model == 'soft-saft' and fitted > 0")["fitted"])

    rows = points().query("solute == 'CO2' and model == 'gc-eos' and published > 0 and il == '[C4mim][PF6]'")
    layers = published_against_fitted(scores_of("CO2", True), "fitted", enlarged=False).values()[1:]
    point = pd.concat(layer.data for layer in layers).set_index("title").loc["[C₄mim][PF₆], GC-EOS"]
    by_hand = [100 * (rows[name] / rows["value"] - 1).abs().median() for name in ("published", "fitted")]
    assert [point["x"], point["y"]] == pytest.approx(by_hand)


@pytest.mark.parametrize(
    ("subject", "test"),
    [("gases", "fitted"), ("density", "published"), ("vapor-pressure", "unseen"), ("in-water", "published"),
     ("alkanes", "unseen"), ("heat-capacity", "unseen_anion"), ("viscosity", "fitted")],
)  # fmt: skip
def test_the_script_gives_the_figures_and_a_cell_opens_its_system(subject, test, capsys):
    state = State()
    view = state.open(f"view=accuracy&subject={subject}&test={test}&conflicts=0")
    assert not state.notice
    names = {}
    exec(view.script(), names)
    shown = {model: score["aad_percent"] for (model, key), score in view.scores.all[test].items() if key == ALL.key}
    assert shown == pytest.approx(names["overall"]["aad_percent"].to_dict())
    assert names["systems"]["points"].sum() == names["overall"]["points"].sum()
    assert "median_percent" in capsys.readouterr().out

    for _ in range(3):
        if state.view == "accuracy":
            row = view.scores.rows[1]
            state.open(view.scores.link(row, test))
    assert not state.notice and state.liquid == row.key and state.view != "accuracy"


def test_a_gas_measured_in_one_liquid_is_called_not_testable():
    view = State().open("view=accuracy&subject=SO2")
    assert set(view._heat_map.cells.data["text"]) == {"n.t."}
    assert view._parity.pane.content.count("Not testable") == len(view.scores.models) > 1


def test_the_heat_map_opens_a_system_by_click_and_by_keyboard(visit, click_glyph):
    visitor = visit("view=accuracy")
    page, scores = visitor.page, scores_of("CO2", True)
    cells = visitor.source("accuracy:heat-map")
    assert cells["value"][:4] == pytest.approx([scores.value(scores.all["unseen"][m, ALL.key]) for m in ileos.MODELS])
    for card in page.locator(".halves .plot").all():
        expect(card).to_be_in_viewport(ratio=0.98)
    assert b"Measured x" in visitor.download(page.get_by_role("button", name="SVG").nth(1))
    table = pd.read_csv(io.BytesIO(visitor.download(page.get_by_role("button", name="CSV"))), comment="#")
    assert table["il"].nunique() == 1 + scores.points["il"].nunique()

    def address():
        visitor.settle()
        return dict(parse_qsl(page.evaluate("location.search.slice(1)")))

    page.get_by_role("radio", name="Unseen").press("ArrowRight")
    assert address()["test"] == "fitted"
    click_glyph(page, "accuracy:heat-map", scores.link(Row("BF4", ""), "fitted"))
    page.wait_for_url("**anion=BF4*")
    visitor.settle()
    click_glyph(page, "accuracy:heat-map", scores_of("CO2", True, "BF4").link(Row("[C6mim][BF4]", ""), "fitted"))
    page.wait_for_url("**view=solubility*")
    assert (address()["liquid"], address()["gas"]) == ("[C6mim][BF4]", "CO2")
    assert visitor.source("measurements")["x"]

    page.go_back()
    page.get_by_text("The heat map as a table").press("Enter")
    assert visitor.violations() == []
    page.get_by_role("link", name="[C₂mim][BF₄]").press("Enter")
    assert address()["liquid"] == "[C2mim][BF4]"
