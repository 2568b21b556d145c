"""The three plotting views without a browser: their numbers, downloads, scripts and sentences."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import ileos
from ileos.data.bundle import measurements
from ileos.data.parameter_file import Entry, UserParameters
from ileos.substances import parse_liquid, parse_solute
from ileos_dashboard.plots import calls, export, panels
from ileos_dashboard.plots.credits import citations
from ileos_dashboard.plots.markers import FLAG_OUTLINE
from ileos_dashboard.plots.sheet import ORIGINS, average_deviation
from ileos_dashboard.shell import address
from ileos_dashboard.views.pure import plots as pure
from ileos_dashboard.views.solubility import plots as solubility
from legends import assert_legend_true
from plot_page import NO_CHAIN_SMILES, SMILES, Page, table, words_of

EVERY_PLOT = [
    *(f"plot={name}&liquid=[C6mim][NTf2]&T=298.15&models=gc-eos,patel-teja" for name in solubility.PLOTS),
    *(f"view=pure&plot={name}&liquid=[C4mim][NTf2]&models=tpc-psaft,patel-teja" for name in pure.PLOTS),
    *(f"view=pure&plot={name}&against=n&models=patel-teja&T=353.15" for name in pure.PLOTS),
    "plot=chain&basis=molality&families=[Cnmim][PF6],[Cnpy][NTf2]&models=gc-eos&T=313.15",
    "plot=isotherms&basis=mass&p_unit=bar&T_unit=C&models=soft-saft&soft-saft.xi=0.99&pin=liquid%3D[C2mim][BF4]",
    "plot=parameter&quantity=k_star&against=T&T_unit=C",
    "plot=parameter&quantity=m*v00&against=mass&parameters=published&models=tpc-psaft",
    "plot=isotherms&liquid=[C4mim][NTf2]&models=soft-saft,patel-teja&layout=overlay&x_log=1",
    "plot=mixed&liquid=[C8mim][PF6]&T=323.15&models=tpc-psaft",
    "plot=mixed&liquid=[C4mim][NTf2]&along=composition&models=tpc-psaft",
    "plot=loaded-density&along=composition&models=soft-saft",
    "plot=chain&liquid=[P66614][NTf2]&models=patel-teja&T=313.15",
    "view=water",
    "view=water&liquid=[C4py][NTf2]&variants=listed,refit",
]


def check_figures(page):
    """Each figure's legend is what it draws, it names its data, and no word on the page is Python."""
    board, drawing = page.board, page.board.drawing
    charts = [*zip(board.charts, drawing.cards, strict=True), (board.deviations, drawing.deviation_card)]
    for chart, card in charts:
        if not card.message:
            assert_legend_true(chart.plot, card)
            points = chart.points.data
            drawn = np.array(points["source"])[np.isfinite(points["x"] + points["y"])]
            assert all(name.removesuffix(" (flagged)") in card.sources for name in drawn)
            assert ("Measurements: " in card.sources) == bool(drawn.size)
            assert all(key.label for key in card.keys)
    # Citations hold addresses, which are not ours.
    text = words_of(
        re.sub(r'<section class="card sources">.*?</section>|<div hidden.*?</div>', "", page.markup + page.side)
    )
    assert not re.findall(r"\S*(?:\w=\S|[a-z]_[a-z]|\w\(\))\S*", text)


@pytest.mark.parametrize("query", EVERY_PLOT)
def test_plot_legend_download_and_script_agree(query):
    page = Page(query)
    sheet = page.board.sheet
    traces = [trace for trace in sheet.traces if trace.calls]
    assert page.state.notice == ""
    assert any(trace.drawn for trace in traces)
    assert all(np.isfinite(trace.answer.values).sum() > 2 for trace in traces if trace.drawn)

    check_figures(page)
    script = {}
    exec(page.board.script(), script)
    assert len(script["curves"]) == len(traces)
    curves = table(export.curves_csv(sheet))
    assert curves["origin"].notna().all()
    start = 0
    for trace, (x, y) in zip(traces, script["curves"].values(), strict=True):
        columns = panels.curve_columns(sheet, trace)
        drawn_x, drawn_y = panels.on_page(sheet, columns["x"], columns["y"])
        rows, start = curves.iloc[start : start + len(x)], start + len(x)
        for other in (y, rows[sheet.plot.y[trace.series.branch].column]):
            np.testing.assert_allclose(other, drawn_y, rtol=1e-8)
        for other in (x, rows[sheet.plot.x.column]):
            np.testing.assert_allclose(other, drawn_x, rtol=1e-8)
    shown = [average_deviation(trace.deviations) for trace in traces if trace.modelled.size]
    assert [value for name, value in script["numbers"].items() if "AAD" in name] == pytest.approx(shown)
    if shown:
        assert table(export.points_csv(sheet))["citation"].notna().all()


def test_deviations_are_taken_at_each_points_own_conditions():
    trace = Page("parameters=published&models=gc-eos").trace("gc-eos")
    rows = measurements("gas_solubility", "[C4mim][PF6]", "CO2").query("abs(T_K - 333.15) <= 1.5 and p_MPa <= 10")
    x = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published").solubility(rows.T_K, rows.p_MPa * 1e6)
    np.testing.assert_allclose(trace.deviations, 100 * (np.asarray(x) / rows.x_solute - 1), atol=1e-7)


def test_points_and_curves_convert_together():
    drawings = [Page(f"models=gc-eos&{units}").board.drawing for units in ("", "basis=molality&p_unit=bar")]
    mass = parse_liquid("[C4mim][PF6]").molar_mass
    for read in (lambda s: s.curves[0][0], lambda s: s.points[0]):
        plain, converted = map(read, drawings)
        np.testing.assert_allclose(converted["x"], plain["x"] / (1 - plain["x"]) / mass)
        np.testing.assert_allclose(converted["y"], 10 * plain["y"])


def test_an_edit_recomputes_its_own_model_only_and_can_be_reset(monkeypatch):
    page = Page("T=341.15")
    start, solved, solve = page.trace("tpc-psaft"), [], calls.Call._solve
    monkeypatch.setattr(calls.Call, "_solve", lambda call: solved.append(call.subject.model) or solve(call))
    kij = start.calls[0].subject.build().values["kij"]
    page.set("tpc-psaft.kij", kij + 0.0123)
    assert set(solved) == {"tpc-psaft"}
    assert page.trace("tpc-psaft").answer.origin == "edited"
    assert (page.trace("tpc-psaft").answer.values < start.answer.values).all()
    page.set("tpc-psaft.kij", kij)
    np.testing.assert_allclose(page.trace("tpc-psaft").answer.values, start.answer.values, rtol=1e-8)
    page.set("tpc-psaft.kij:reset")
    assert "tpc-psaft." not in page.state.query


@pytest.mark.parametrize(
    ("key", "away", "back"), [("n", 6, 4), ("gas", "H2", "CO2"), ("parameters", "published", "auto")]
)
def test_an_edit_stays_with_its_system(key, away, back):
    page = Page("models=tpc-psaft&tpc-psaft.kij=0.2")
    page.set(key, away)
    assert page.trace("tpc-psaft").answer.origin not in ("edited", "")
    page.set(key, back)
    assert page.trace("tpc-psaft").calls[0].subject.build().values["kij"] == 0.2


def test_a_pin_stays_with_its_measurements_while_the_controls_move_on():
    page = Page("models=gc-eos")
    before = page.trace("gc-eos")
    page.set("pin-this-curve", form=page.board.heading)
    page.set("n", 6)
    live, pinned = page.board.sheet.traces
    assert (live.layer.name, pinned.layer.name) == ("[C₆mim][PF₆]", "[C₄mim][PF₆]")
    np.testing.assert_array_equal(pinned.answer.values, before.answer.values)
    assert len(pinned.series.points) == len(before.series.points) > 0
    page.set("unpin-1", form=page.board.heading)
    assert len(page.board.sheet.traces) == 1


def test_a_model_that_is_wrong_for_a_property_is_off_and_says_so_when_on():
    page = Page("view=pure&parameters=published")
    assert "gc-eos" not in page.board.sheet.models
    assert "known to be wrong here: GC-EOS" in page.shell.controls.pane.content
    page.set("models", ["gc-eos"])
    assert 'class="warning"' in page.markup


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("view=pure&plot=profile&T=1900&models=patel-teja", "critical temperature"),
        ("gas=SO2&T=298.15&p_max=5&models=patel-teja", "No value at"),
        ("view=water&liquid=[C4py][NTf2]&soft-saft.xi=1.4", "ne phase"),
        ("gas=Xe&models=soft-saft", "no bundled measurement"),
        ("gas=Xe&models=soft-saft", "uncalibrated"),
        ("liquid=[C2mim][OAc]", "CO₂ reacts with acetate"),
        ("plot=mixed&liquid=[C2mim][Cl]&other=SO2", "SO₂ reacts with"),
        ("plot=volatility&models=soft-saft,patel-teja", "uncalibrated"),
        ("view=pure&plot=envelope&liquid=[C4mim][NTf2]&models=patel-teja", "extrapolated"),
        ("models=", "No model is chosen"),
        ("parameters=published&models=soft-saft", "Show CO₂ in [C₄mim][NTf₂]"),
        ("view=pure&plot=compressibility&liquid=[C3mpy][NTf2]&models=patel-teja", "derived, not measured"),
    ],
)
def test_the_page_says_why(query, words):
    assert words in Page(query).text


@pytest.mark.parametrize(
    ("typed", "T", "notice"), [("40,5", 313.65, ""), ("warm", 333.15, "A number"), ("-100", 333.15, "at least")]
)
def test_a_typed_temperature_is_read_in_the_visitors_unit(typed, T, notice):
    page = Page("T_unit=C&models=gc-eos")
    page.set("T:typed", typed)
    assert pytest.approx(T) == page.state.T
    assert notice in page.state.notice
    assert bool(notice) == bool(page.state.notice)


def test_uploads_and_fits_are_marked_and_private():
    mine, other = Page("models=tpc-psaft"), Page("models=tpc-psaft")
    rows = {"il": "[C4mim][PF6]", "solute": "CO2", "T_K": 333.0, "source": "<b>mine</b>"}
    upload = pd.DataFrame({**rows, "p_MPa": np.linspace(1, 9, 1000), "x_solute": np.linspace(0, 0.4, 1000)})
    entry = Entry("tpc-psaft", parse_liquid("[C4mim][PF6]"), parse_solute("CO2"), "published", {"kij": 0.2})
    mine.state.param.update(
        uploads={"gas_solubility": upload}, user_parameters=UserParameters((entry,)), parameters="user"
    )
    other.set("T", 333.0)
    markers = [page.board.drawing.points[0]["marker"].count("star") for page in (mine, other)]
    assert markers == [200, 0]
    assert [page.trace("tpc-psaft").answer.origin for page in (mine, other)] == ["yours", "fitted"]
    assert mine.trace("tpc-psaft").scored.size == len(other.trace("tpc-psaft").series.points) + 199  # x = 0 has none
    assert "<b>mine" not in mine.markup


def test_an_address_can_leave_an_edit_out_of_a_pin():
    page = Page(address.link(models=["soft-saft"], pin=[{"soft-saft.xi": None}], **{"soft-saft.xi": 1}))
    assert [layer.name for layer in page.board.sheet.layers] == ["ξ = 1", "unedited"]


@pytest.mark.parametrize("liquid", ["[P66614][Cl]", SMILES, NO_CHAIN_SMILES])
def test_every_plot_of_a_new_liquid_is_drawn_or_says_why_not(liquid):
    page = Page("models=patel-teja")
    views = [("solubility", solubility.PLOTS), ("pure", pure.PLOTS), ("water", [None])]
    for view, plot in ((view, plot) for view, plots in views for plot in plots):
        page.board = page.state.open(address.link(view=view, plot=plot, liquid=liquid, models=["patel-teja"])).board
        assert page.state.notice == "", plot
        for card, curves in zip(page.board.drawing.cards, page.board.drawing.curves, strict=True):
            drawn = any(np.isfinite(columns["x"] + columns["y"]).any() for columns in curves)
            assert drawn or len(words_of(card.message or card.summary).split()) > 5, plot
        check_figures(page)


def test_the_legend_check_can_fail():
    board = Page("view=water&liquid=[C4mim][NTf2]&models=soft-saft").board
    (chart, _), (card, other) = board.charts, board.drawing.cards
    lines, points = ([key for key in card.keys if bool(key.marker) == kind] for kind in (False, True))
    miscounted = [replace(key, label=re.sub(r"\(\d+\)", "(999)", key.label)) for key in points]
    for wrong in (lines, points, [*lines, *miscounted], [*card.keys, replace(lines[0], color="#123456")]):
        with pytest.raises(AssertionError):
            assert_legend_true(chart.plot, replace(card, legend=(), unlisted=wrong))
    counted = [
        sum(int(re.search(r"\((\d+)\)$", key.label)[1]) for key in each.keys if key.marker) for each in (card, other)
    ]
    assert counted == [len(columns["x"]) for columns in board.drawing.points]


def test_each_paper_has_its_own_marker_and_its_flags():
    page = Page("liquid=[C4mim][NTf2]&T=313.15&models=soft-saft")
    rows = measurements("gas_solubility", "[C4mim][NTf2]", "CO2").query("abs(T_K - 313.15) <= 1.5 and p_MPa <= 10")
    points = pd.DataFrame(page.board.drawing.points[0])
    looks = points.groupby(["marker", "fill"])["source"].unique()
    assert looks.map(len).eq(1).all()
    assert len(looks) == rows["source"].map(citations()["short"]).nunique() > 3
    flags = ileos.data.bundle.flags("[C4mim][NTf2]", "CO2")
    assert (points["outline"] == FLAG_OUTLINE).sum() == rows["source"].isin(flags["source"]).sum() > 0
    assert "model-labelled" in page.board.drawing.cards[0].sources
    assert all(reason in page.text for reason in flags.loc[flags["source"].isin(rows["source"]), "reason"])


@pytest.mark.parametrize(("factor", "said"), [(1.05, False), (1.4, True)])
def test_papers_that_lie_far_apart_are_named(factor, said):
    rows = {"il": "[C5mpyrr][BF4]", "solute": "CO2", "T_K": 333.15, "p_MPa": [1.0, 2.0, 3.0]}
    x = np.array([0.08, 0.15, 0.2])
    upload = pd.concat(
        pd.DataFrame({**rows, "x_solute": x * k, "source": name}) for name, k in (("A", 1), ("B", factor))
    )
    text = Page("liquid=[C5mpyrr][BF4]&models=gc-eos", uploads={"gas_solubility": upload}).text
    assert ("disagree" in text) == said
    assert ("the values of Yours: B lie 40 % above those of Yours: A" in text) == said


def test_no_two_papers_share_a_short_name():
    known = pd.DataFrame(citations())
    assert known.groupby("short")["doi"].agg(lambda dois: dois.str.lower().nunique()).eq(1).all()


def test_every_origin_is_explained_and_a_prediction_is_called_one():
    assert set(ileos.models.records.ORIGINS) <= set(ORIGINS)
    page = Page("liquid=[C5mpyrr][BF4]&models=soft-saft")
    assert page.trace("soft-saft").answer.origin == "predicted"
    assert ORIGINS["predicted"] in page.text


def test_a_phone_opens_on_the_overlay_until_the_visitor_chooses():
    phone = Page(narrow=True)
    assert [len(page.board.charts) for page in (phone, Page())] == [1, len(ileos.MODELS)]
    assert "layout" not in phone.state.query
    phone.set("layout", "side", phone.board.heading)
    assert len(phone.board.charts) == len(ileos.MODELS)
    assert "layout=side" in phone.state.query


@pytest.mark.parametrize(
    ("query", "kind", "row"),
    [
        ("plot=henry&models=soft-saft&p_unit=bar", "henry_constant", {"solute": "CO2", "henry_MPa": 6.5}),
        ("view=pure&plot=viscosity", "viscosity", {"p_MPa": 0.101325, "viscosity_mPa_s": 65.0}),
        ("view=pure&plot=heat-capacity", "heat_capacity", {"cp_J_mol_K": 65.0}),
    ],
)
def test_a_visitors_points_of_every_kind_are_drawn_and_scored(query, kind, row):
    upload = pd.DataFrame([{"il": "[C4mim][PF6]", "T_K": 321.5, **row, "source": "mine"}])
    board = Page(query, uploads={kind: upload}).board
    stars = pd.DataFrame(board.drawing.points[0]).query("marker == 'star'")
    assert stars[["x", "y"]].to_numpy() == pytest.approx(np.array([[321.5, 65.0]]))
    assert np.isfinite(board.sheet.traces[0].deviations[-1])


def test_a_visitors_fit_takes_its_place_in_a_trend():
    entry = Entry("tpc-psaft", parse_liquid("[C4mim][PF6]"), parse_solute("CO2"), "published", {"kij": 0.2})
    fits = UserParameters((entry,))
    mine, usual = (
        Page(f"plot=chain&models=tpc-psaft&parameters={name}", user_parameters=fits).trace("tpc-psaft").answer
        for name in ("user", "auto")
    )
    assert np.flatnonzero(~np.isclose(mine.values, usual.values)).tolist() == [3]
    assert [place for place, origin in enumerate(mine.origins) if origin == "yours"] == [3]


def test_present_mode_keeps_the_conditions_and_a_lone_models_parameters():
    def sliders(query):
        return [next(iter(field.handlers)) for field in Page(f"present=1&{query}").state.current.present_fields()]

    assert sliders("") == ["n", "T", "p_max"]
    assert sliders("models=tpc-psaft") == ["n", "T", "p_max", "tpc-psaft.kij"]
