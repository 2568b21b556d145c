"""The Screening view: its numbers are the library's, and its table and plots act as one."""

import io
from html import unescape

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import ileos
from ileos.screening import PRESETS, tied_with
from ileos_dashboard.plots.ticks import round_ticks
from ileos_dashboard.shell.state import State


@pytest.fixture(scope="module")
def opening():
    return ileos.screen(**PRESETS["natural-gas"].arguments)


def text(view):
    return unescape(view._heading.pane.content + view._above.pane.content + view._table.pane.content)


def test_it_opens_on_natural_gas_unless_a_temperature_was_chosen(opening):
    state = State()
    state.open("view=solubility")
    state.view = "screening"
    pd.testing.assert_frame_equal(state.current.standings.table, opening)
    assert "viscosity, cost, chemical absorption" in text(state.current)
    assert State().open("view=screening&T=333.15").standings.request.T == 333.15


@pytest.mark.parametrize(
    "query",
    [
        "gas=H2S&over=CO2&T=298&y=1&rank_by=selectivity&hide=solid&families=[Cnmim][PF6],[Cnpy][NTf2]&model=tpc-psaft",
        "feed=CO2 30%25, CH4 60%25, N2 10%25&stripper_p=5&pin=over%3DH2%26T%3D320",
    ],
)
def test_the_script_and_the_address_reproduce_the_view(query, capsys):
    state = State()
    view = state.open(f"view=screening&{query}")
    assert not state.notice
    names = {}
    exec(view.script(), names)
    for name, shown in (("table", view.standings), ("pinned", view.standings.pinned)):
        if shown:
            solved = shown.table.dropna(axis=1, how="all").drop(columns="warnings")
            pd.testing.assert_frame_equal(names[name][solved.columns], solved, rtol=1e-6)
    assert view.standings.picked["il"] in capsys.readouterr().out
    assert text(State().open(state.query)) == text(view)


@pytest.mark.parametrize(
    ("query", "message", "ranked"),
    [
        ("gas=CH4", "CH₄ is both the gas to capture and the gas to reject", False),
        ("gas=water", "Screening is for gases", False),
        ("feed=CO2=0.4,CH4=0.5", "add up to 0.9", False),
        ("model=gc-eos", "GC-EOS has no parameters for CH₄", False),
        ("stripper_p=5&rank_by=working_capacity_mol_kg", "The stripper would load the liquid", True),
        ("over=N2&hide=uncalibrated", "Every liquid is hidden", True),
        ("families=", "Every liquid is hidden", True),
        ("find=nothing", "No liquid passes the filter", True),
        ("over=N2", "N₂ uncalibrated", True),
        ("y=1&rank_by=real_selectivity", "in ideal selectivity", True),
        ("over=H2&parameters=published&model=soft-saft", "No value: this model and parameter set do not cover", True),
        ("pin=over%3DCO2", "CO2 is both", True),
    ],
)
def test_what_cannot_be_ranked_is_explained(query, message, ranked):
    state = State()
    view = state.open(f"view=screening&{query}")
    assert message in text(view) and not state.notice
    assert (view.standings is not None) == ranked


def test_typed_text_stays_text_and_a_bad_address_gives_a_notice():
    state = State()
    view = state.open("view=screening&feed=<b>x</b>&pick=<i>&pin=T%3Dabc")
    assert "<b>x" not in view._heading.pane.content and "<b>x</b>" in text(view)
    assert "Ignored the pick" in state.notice and "Ignored the pin" in state.notice


@pytest.mark.parametrize(
    ("find", "count"), [("bmim tf2n", 1), ("dca", 14), ("C8", 6), ("[Cnpy][NTf2]", 14), ("TFSI", 42), ("PF₆", 14)]
)
def test_the_filter_reads_names_as_chemists_write_them(find, count):
    assert len(State().open(f"view=screening&find={find}").standings.listed) == count


@pytest.mark.parametrize("ends", [(0.21, 0.22), (7, 15), (0.2, 0.9), (0.004, 0.6), (1e-7, 30)])
def test_a_logarithmic_axis_gets_a_few_round_ticks(ends):
    ticks = round_ticks(*ends)
    assert 2 <= len(ticks) <= 9 and ends[0] <= min(ticks) and max(ticks) <= ends[1]


def test_table_and_plots_share_one_selection_and_download_what_they_show(visit, click_glyph, opening):
    visitor = visit("view=screening")
    page, rows = visitor.page, visitor.page.locator("table[aria-label=Ranking] tbody tr")
    chosen = page.locator("input[name=pick]:checked")
    expect(rows).to_have_count(84)
    assert page.locator(".ranking").evaluate("box => box.scrollWidth <= box.clientWidth")
    assert rows.first.bounding_box()["y"] < 600
    np.testing.assert_allclose(visitor.source("screening:heat-map")["value"], opening["capacity_mol_kg"])
    front = opening[opening["pareto"]].sort_values("capacity_mol_kg")
    np.testing.assert_allclose(visitor.source("screening:trade-off:marked")["y"], front["selectivity"])
    np.testing.assert_allclose(visitor.source("screening:real")["y"], opening["real_selectivity"])

    def shows(name):
        expect(chosen).to_have_value(name)
        expect(chosen).to_be_in_viewport()
        visitor.settle()
        row = opening.set_index("il").loc[name]
        assert visitor.source("screening:heat-map:picked")["x"] == [row["n"] - 1]
        assert visitor.source("screening:trade-off:picked")["y"] == pytest.approx([row["selectivity"]])
        tied = [each for each in rows.locator("td:first-child").all_inner_texts() if each.startswith("=")]
        assert len(tied) == len(tied_with(opening, name, "capacity_mol_kg")) + 1

    click_glyph(page, "screening:heat-map", "[C4mim][PF6]")
    shows("[C4mim][PF6]")
    click_glyph(page, "screening:trade-off", opening["il"][0])
    shows(opening["il"][0])
    chosen.press("ArrowDown")
    shows(opening["il"][1])

    page.get_by_role("button", name="Ideal S").press("Enter")
    visitor.settle()
    expect(rows.first.locator("input")).to_have_value(opening["il"][opening["selectivity"].idxmax()])
    page.get_by_role("button", name="ΔH").click()
    page.get_by_label("Filter").fill("dca")
    page.get_by_label("Filter").press("Enter")
    expect(rows).to_have_count(14)
    listed = opening[opening["il"].str.contains("dca")].sort_values("enthalpy_kJ_mol")
    csv = visitor.download(page.get_by_role("button", name="CSV")).decode("utf-8-sig")
    book = pd.read_excel(io.BytesIO(visitor.download(page.get_by_role("button", name="xlsx"))), sheet_name=None)
    for table in (pd.read_csv(io.StringIO(csv), comment="#"), book["Data"]):
        assert list(table["il"]) == list(listed["il"])
        np.testing.assert_allclose(table["capacity_mol_L"], listed["capacity_mol_L"])
    for notes in (csv, book["Notes"].to_csv()):
        assert "313.15 K and 1 MPa" in notes and f"ileos {ileos.__version__}" in notes
    assert b"Chain length n" in visitor.download(page.get_by_role("button", name="SVG").first)

    page.get_by_role("button", name="Pin", exact=True).click()
    page.get_by_label("Preset").select_option("sour-gas")
    expect(page.get_by_role("heading", level=1)).to_have_text("H₂S over CO₂")
    visitor.settle()
    sour = ileos.screen(**PRESETS["sour-gas"].arguments, rank_by="selectivity", spread=False)
    np.testing.assert_allclose(visitor.source("screening:trade-off")["x"], sour["capacity_mol_kg"])
    assert sorted(visitor.source("screening:trade-off:pinned")["y"]) == pytest.approx(sorted(opening["selectivity"]))
    assert visitor.violations() == []

    name = rows.nth(1).locator("input").get_attribute("value")
    rows.nth(1).get_by_role("link").click()
    visitor.settle()
    assert page.evaluate("Object.fromEntries(new URLSearchParams(location.search))") == {
        "view": "solubility", "liquid": name, "gas": "H2S", "T": "313.15",
    }  # fmt: skip


def test_a_link_brings_its_liquid_into_sight_in_the_table(visit):
    row = visit("?view=screening&pick=[C2mim][PF6]", size=(1920, 1400)).page.locator("[data-reveal]")
    assert row.get_attribute("data-reveal").startswith("[C2mim][PF6]")
    expect(row).to_be_in_viewport()
