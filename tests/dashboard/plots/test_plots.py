"""The three plotting views without a browser: their numbers, downloads, scripts and sentences."""

import io

import numpy as np
import pandas as pd
import pytest

import ileos
from ileos.data.bundle import measurements
from ileos.data.parameter_file import Entry, UserParameters
from ileos.substances import parse_liquid, parse_solute
from ileos_dashboard.plots import calls, export, panels
from ileos_dashboard.plots.sheet import average_deviation
from ileos_dashboard.plots.tait import tait_compressibility
from ileos_dashboard.shell import address
from ileos_dashboard.shell.page import Shell
from ileos_dashboard.shell.state import State
from ileos_dashboard.views.pure import plots as pure
from ileos_dashboard.views.solubility import plots as solubility

EVERY_PLOT = [
    *(f"plot={name}&liquid=[C6mim][NTf2]&T=298.15&models=gc-eos,patel-teja" for name in solubility.PLOTS),
    *(f"view=pure&plot={name}&liquid=[C4mim][NTf2]&models=tpc-psaft,patel-teja" for name in pure.PLOTS),
    *(f"view=pure&plot={name}&against=n&models=patel-teja&T=353.15" for name in pure.PLOTS),
    "plot=chain&basis=molality&families=[Cnmim][PF6],[Cnpy][NTf2]&models=gc-eos&T=313.15",
    "plot=isotherms&basis=mass&p_unit=bar&T_unit=C&models=soft-saft&soft-saft.xi=0.99&pin=liquid%3D[C2mim][BF4]",
    "plot=parameter&quantity=k_star&against=T&T_unit=C",
    "plot=parameter&quantity=m*v00&against=mass&parameters=published&models=tpc-psaft",
    "view=water",
    "view=water&liquid=[C4py][NTf2]&variants=listed,refit",
]


class Page:
    """A shell that is used through its controls' messages, as a browser uses it."""

    def __init__(self, query=""):
        self.state = State()
        self.shell = Shell(self.state)
        self.board = self.state.open(query).board

    def set(self, key, value=True, form=None):
        form = form or self.shell.controls
        assert f'data-key="{key}"' in form.pane.content
        form.receive({"serial": form.pane.serial + 1, "changes": [[key, value]]})

    def trace(self, model):
        return next(trace for trace in self.board.sheet.traces if trace.model == model)

    @property
    def text(self):
        return " ".join(pane.content for pane in self.board.__panel__().select(lambda part: hasattr(part, "content")))


def table(content):
    return pd.read_csv(io.BytesIO(content), comment="#", encoding="utf-8-sig")


@pytest.mark.parametrize("query", EVERY_PLOT)
def test_plot_download_and_script_agree(query):
    page = Page(query)
    sheet = page.board.sheet
    traces = [trace for trace in sheet.traces if trace.calls]
    assert page.state.notice == ""
    assert any(trace.drawn for trace in traces)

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
    sheets = [Page(f"models=gc-eos&{units}").board.sheet for units in ("", "basis=molality&p_unit=bar")]
    mass = parse_liquid("[C4mim][PF6]").molar_mass
    for read in (lambda s: panels.curve_columns(s, s.traces[0]), lambda s: panels.point_columns(s, 0, False)):
        plain, converted = map(read, sheets)
        np.testing.assert_allclose(converted["x"], plain["x"] / (1 - plain["x"]) / mass)
        np.testing.assert_allclose(converted["y"], 10 * plain["y"])


def test_an_edit_recomputes_its_own_model_only_and_can_be_reset():
    page = Page("T=341.15")
    start, solves = page.trace("tpc-psaft"), calls._result.cache_info().misses
    kij = start.calls[0].subject.build().values["kij"]
    page.set("tpc-psaft.kij", kij + 0.0123)
    assert calls._result.cache_info().misses == solves + 1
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
    assert 'class="warning"' in page.text


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("view=pure&plot=profile&T=1900&models=patel-teja", "critical temperature"),
        ("gas=SO2&T=298.15&p_max=5&models=patel-teja", "No value at"),
        ("view=water&liquid=[C4py][NTf2]&soft-saft.xi=1.4", "ne phase"),
        ("gas=Xe&models=soft-saft", "no bundled measurement"),
        ("gas=Xe&models=soft-saft", "uncalibrated"),
        ("models=", "No model is chosen"),
        ("parameters=published&models=soft-saft", "Show CO₂ in [C₄mim][NTf₂]"),
        ("view=pure&plot=compressibility&liquid=[C3mpy][NTf2]&models=patel-teja", "derived, not measured"),
    ],
)
def test_the_page_says_why(query, words):
    assert words in Page(query).text


def test_a_gas_is_refused_where_a_liquid_is_needed():
    assert "needs a liquid alkane, and H2 is not one" in Page("plot=activity&gas=H2").state.notice


def test_hydrogen_dissolves_better_when_hot():
    trace = Page("plot=henry&gas=H2&liquid=[C6mim][NTf2]&models=soft-saft&parameters=published").trace("soft-saft")
    assert (np.diff(trace.answer.values) < 0).all()
    assert trace.facts[0][2] > 0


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
    markers = [panels.point_columns(page.board.sheet, 0, False)["marker"].count("star") for page in (mine, other)]
    assert markers == [200, 0]
    assert [page.trace("tpc-psaft").answer.origin for page in (mine, other)] == ["yours", "fitted"]
    assert mine.trace("tpc-psaft").scored.size == len(other.trace("tpc-psaft").series.points) + 199  # x = 0 has none
    assert "<b>mine" not in mine.text


def test_the_tait_fit_recovers_a_known_compressibility():
    p, B = np.linspace(1e5, 4e7, 7), 2.1e8
    shape = 1 - 0.09 * np.log1p(p / B)
    np.testing.assert_allclose(tait_compressibility(p, 1400 / shape, 0.09), 0.09 / ((B + p) * shape), rtol=3e-3)


def test_an_address_can_leave_an_edit_out_of_a_pin():
    page = Page(address.link(models=["soft-saft"], pin=[{"soft-saft.xi": None}], **{"soft-saft.xi": 1}))
    assert [layer.name for layer in page.board.sheet.layers] == ["ξ = 1", "unedited"]
