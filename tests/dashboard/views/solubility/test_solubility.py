"""The Solubility view's own plots."""

import re

import numpy as np
import pytest

import ileos
from ileos.substances import ANIONS
from plot_page import Page


def test_a_gas_is_refused_where_a_liquid_is_needed():
    assert "needs a liquid alkane, and H2 is not one" in Page("plot=activity&gas=H2").state.notice


def test_hydrogen_dissolves_better_when_hot():
    trace = Page("plot=henry&gas=H2&liquid=[C6mim][NTf2]&models=soft-saft&parameters=published").trace("soft-saft")
    assert (np.diff(trace.answer.values) < 0).all()
    assert trace.facts[0][2] > 0


def test_the_anions_are_those_of_the_chosen_cation_that_do_not_react():
    page = Page("plot=anions&liquid=[C4mpyrr][NTf2]&models=patel-teja")
    trace = page.trace("patel-teja")
    assert {liquid.cation.name for liquid in trace.liquids} == {"C4mpyrr"}
    assert {anion.name for anion in ANIONS} - {liquid.anion.name for liquid in trace.liquids} == {"OAc"}
    assert "reacts with them: [OAc]" in page.text
    for place, liquid in zip(trace.x, trace.liquids, strict=True):
        assert page.board.sheet.plot.x.ticks[place] == liquid.anion.label


def test_families_are_added_by_either_ion_and_removed_again():
    page = Page("plot=chain&models=patel-teja")
    page.set("add-anion", "TCB")
    page.set("add-cation", "P666")
    assert "families=[Cnmim][PF6],[Cnmim][TCB],[P666n][TCB]" in page.state.query
    assert len(page.board.sheet.traces) == 3
    page.set("families", ["[P666n][TCB]"])
    assert "families" not in page.state.query
    assert [trace.liquids[-1].name for trace in page.board.sheet.traces] == ["[P66614][TCB]"]


def test_a_mixed_gas_is_the_librarys_feed():
    sheet = Page("plot=mixed&other=N2&along=composition&p=2&T=313.15&models=tpc-psaft").board.sheet
    first, second, selectivity = (trace.answer.values[10] for trace in sheet.traces)
    y = sheet.traces[0].x[10]
    expected = ileos.systems.feed("[C4mim][PF6]", ["CO2", "N2"], "tpc-psaft").solubility(313.15, 2e6, [y, 1 - y])
    assert [first, second] == pytest.approx([float(expected["CO2"]), float(expected["N2"])])
    assert selectivity == pytest.approx(first / y / (second / (1 - y)))


@pytest.mark.parametrize(
    ("liquid", "gas", "T", "has_vapour"),
    [
        ("[C8mim][PF6]", "CO2", 323.15, True),
        ("[C8mim][PF6]", "H2S", 323.15, True),
        ("[C4mim][NTf2]", "CO2", 333.2, False),
    ],
)
def test_mixed_gas_measurements_are_found_and_belong_to_their_gas(liquid, gas, T, has_vapour):
    first, second, selectivity = Page(f"plot=mixed&liquid={liquid}&gas={gas}&T={T}&models=tpc-psaft").board.sheet.traces
    rows = ileos.measurements("mixed_gas", liquid)
    columns = ["x_liquid_gas_1", "x_liquid_gas_2"][:: 1 if gas == "CO2" else -1]
    pairs = set(zip(first.series.points.value, second.series.points.value, strict=True))
    assert len(pairs) >= 2
    assert pairs <= set(rows[columns].itertuples(index=False, name=None))
    assert bool(selectivity.series.points) == has_vapour
    assert np.abs(np.concatenate([first.deviations, second.deviations])).max() < 60


def test_loaded_densities_are_compared_at_their_own_loading():
    density, swelling = Page("plot=loaded-density&along=composition&T=313.15&models=soft-saft").board.sheet.traces
    rows = ileos.measurements("density_with_co2", "[C4mim][PF6]").query("abs(T_K - 313.15) < 1 and p_MPa == 10")
    expected = ileos.system("[C4mim][PF6]", "CO2", "soft-saft").loaded_density(rows.T_K, 1e7, rows.x_CO2)
    assert len(rows) == 5
    np.testing.assert_allclose(density.modelled, expected)
    assert swelling.answer.values[0] == pytest.approx(0, abs=1e-9)
    assert (np.diff(swelling.answer.values) > 0).all()


def test_each_measured_temperature_is_offered_once():
    labels = re.findall(r'name="measured"[^>]*><span>(\d+)<', Page("models=patel-teja").side)
    assert len(labels) == 10
    assert np.diff([int(label) for label in labels]).min() >= 2


def test_a_trend_says_where_its_best_origin_holds():
    page = Page("plot=chain&liquid=[C4mim][NTf2]&models=gc-eos")
    said = re.search(r"Fitted only for n = ([\d–, ]+)", page.text)[1]
    runs = [[int(n) for n in run.split("–")] for run in said.split(", ")]
    fitted = [n for n, origin in enumerate(page.trace("gc-eos").answer.origins, 1) if origin == "fitted"]
    assert [n for run in runs for n in range(run[0], run[-1] + 1)] == fitted
