"""The Pure liquid view's own plots."""

import re

import numpy as np
import pytest

import ileos
from plot_page import NO_CHAIN_SMILES, Page


@pytest.mark.parametrize(("plot", "name"), [("viscosity", "viscosity"), ("heat-capacity", "heat_capacity")])
@pytest.mark.parametrize("settings", ["", "&parameters=published&models=gc-eos"])
def test_a_correlation_is_drawn_with_its_interval_and_points_whatever_the_models(plot, name, settings):
    page = Page(f"view=pure&plot={plot}{settings}")
    (trace,) = page.board.sheet.traces
    expected = getattr(ileos.system("[C4mim][PF6]"), name)(trace.x)
    np.testing.assert_allclose([trace.answer.values, *trace.answer.interval], [expected.values, *expected.interval])
    assert len(trace.series.points) == len(ileos.measurements(name, "[C4mim][PF6]")) > 0
    assert all(words in page.text for words in ("correlation", "gas-free", "90 % interval", expected.origin))
    assert 'data-key="models"' not in page.side


@pytest.mark.parametrize(("liquid", "word", "count"), [("[C4mim][PF6]", "Three", 3), ("[C2mim][NTf2]", "Six", 6)])
@pytest.mark.parametrize("parameters", ["auto", "fitted"])
def test_the_title_counts_the_cohesion_functions_that_are_drawn(liquid, word, count, parameters):
    page = Page(f"view=pure&plot=cohesion&liquid={liquid}&parameters={parameters}")
    assert page.board.sheet.plot.title.startswith(f"{word} cohesion functions")
    assert [trace.drawn for trace in page.board.sheet.traces] == [True] * count
    assert ("gives no generalised constants" in page.text) == (count < 6)
    assert bool(re.search(r'value="fitted" disabled', page.side)) == (count < 6)


def test_choices_that_cannot_work_are_disabled_with_their_reason():
    page = Page("view=pure&models=patel-teja")
    page.set("search", NO_CHAIN_SMILES)
    assert "no chain to vary (disabled)" in page.options("plot")["boiling-point"]
    assert "no constants for this liquid (disabled)" in page.options("plot")["cohesion"]
    assert "none for this system (disabled)" in page.options("parameters")["published"]
    page.set("against", "n")
    assert page.state.current.settings.against == "conditions"


def test_a_critical_pressure_is_edited_in_the_visitors_unit():
    page = Page("view=pure&models=patel-teja&parameters=published&p_unit=bar")
    assert not re.search(r'class="number" value="[^"]*e\+', page.side)
    page.set("patel-teja.pc:typed", "20")
    assert page.trace("patel-teja").calls[0].subject.build().values["pc"] == 2e6


def test_a_correlation_runs_through_a_whole_family():
    (trace,) = Page("view=pure&plot=viscosity&against=n&liquid=[C4mim][NTf2]&T=313.15").board.sheet.traces
    np.testing.assert_allclose(
        trace.answer.values, [float(ileos.system(each).viscosity(313.15)) for each in trace.liquids]
    )
    assert len(trace.liquids) == 14
    assert np.abs(trace.deviations).max() < 20
