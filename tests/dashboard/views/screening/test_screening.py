"""The Screening view: its numbers are the library's, and its pages act as one."""

import io
import re
from html import unescape

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import ileos
from ileos.screening import PRESETS
from ileos.substances import parse_liquid
from ileos_dashboard.shell.state import State
from ileos_dashboard.views.screening.settings import PLOTTED
from ileos_dashboard.views.screening.standings import listed
from legends import assert_legend_true

GAS = PRESETS["natural-gas"].arguments


@pytest.fixture(scope="module")
def best():
    return ileos.shortlist(**GAS, spread=False)


@pytest.fixture(scope="module")
def ranking():
    return ileos.screen(**GAS, spread=False)


def markup(view):
    return view._top.pane.content + view.cards.pane.content + view._body.pane.content


def text(view):
    return " ".join(unescape(re.sub("<[^>]*>", " ", markup(view))).split())


def names(view):
    return [unescape(name) for name in re.findall(r'data-key="pick" value="([^"]*)"', markup(view))]


def click(form, key, value=True):
    form.receive({"serial": form.pane.serial + 1, "changes": [[key, value]]})


def screening(query="", **values):
    state = State(**values)
    view = state.open(f"view=screening&{query}")
    assert not state.notice
    return view


def test_it_opens_on_the_short_list_for_natural_gas_and_sends_only_those_rows(best):
    state = State()
    state.open("view=solubility")
    state.view = "screening"
    assert names(state.current) == list(best["il"])
    assert f"Try {parse_liquid(best['il'][0]).label}" in text(state.current)
    assert len(markup(state.current)) < 30_000 and not state.current.cards.pane.plots
    assert screening("T=333.15").standings.request.T == 333.15


@pytest.mark.parametrize("left", ["parameters=published&liquid=[C4mim][NTf2]", "gas=water", "gas=n-hexane", "gas=CH4"])
def test_what_another_view_leaves_behind_does_not_empty_it(left):
    state = State()
    state.open(f"view=solubility&{left}")
    state.switch("screening")
    assert len(names(state.current)) >= 10 and not state.notice


@pytest.mark.parametrize(
    "query",
    [
        "max_viscosity=40&min_purity=85&admit=unknown&exchanger=80&top=4&hide=unmeasured&show=list",
        "show=worth&anions=TCB,TCM,NTf2",
        "gas=H2S&over=CO2&T=298&y=1&rank_by=selectivity&hide=solid&families=[Cnmim][PF6],[Cnpy][NTf2]&model=tpc-psaft",
        "feed=CO2 30%25, CH4 60%25, N2 10%25&stripper_p=5&pin=over%3DH2%26T%3D320&show=trade-off",
    ],
)
def test_the_script_and_the_address_reproduce_the_view(query, capsys):
    view, found = screening(query), {}
    exec(view.script(), found)
    standings = view.standings
    main = {"list": "best", "worth": "prospects"}.get(standings.wanted.page, "table")
    for name, shown in ((main, standings.table), ("pinned", standings.pinned)):
        if shown is not None:
            solved = shown[: len(found[name])].dropna(axis=1, how="all").drop(columns="warnings")
            assert len(solved) >= 4
            pd.testing.assert_frame_equal(found[name][solved.columns], solved, rtol=1e-6)
    assert standings.table["il"][0] in capsys.readouterr().out
    assert text(State().open(view.state.query)) == text(view)


def test_a_link_that_arranges_the_table_opens_the_table():
    view = screening("rank_by=selectivity&families=[Cnmim][PF6]")
    assert names(view) == list(ileos.screen(**GAS, liquids=names(view), rank_by="selectivity", spread=False)["il"])
    assert {parse_liquid(name).family.name for name in names(view)} == {"[Cnmim][PF6]"} and len(names(view)) >= 14


@pytest.mark.parametrize(
    ("query", "cause", "mend"),
    [
        ("max_viscosity=1", "the viscosity limit of 1 mPa s", "mend"),
        ("min_purity=99.99", "the least purity of 99.99 %", "mend"),
        ("anions=Cl&T=275", "No liquid is left", "mend"),
        ("T=200", "Raise the temperature", "mend"),
        ("stripper_p=5", "The stripper would load the liquid", "mend"),
        ("gas=SO2&over=N2&T=298&p=2", "above its dew point", "mend"),
        ("over=Xe&hide=uncalibrated&show=list", "every one is hidden", "mend"),
        ("feed=CO2=0.4,CH4=0.5", "add up to 0.9", "clear-the-whole-composition"),
        ("model=gc-eos", "GC-EOS has no parameters for CH₄", "use-the-recommended-model"),
        ("over=N2O&parameters=published&model=soft-saft", "no published parameters", "use-the-best-parameters"),
    ],
)
def test_an_empty_list_names_its_cause_and_one_click_mends_it(query, cause, mend):
    view = screening(query)
    assert cause in text(view) and not names(view)
    click(view._top, mend)
    assert names(view) and "Try " in text(view) and not view.state.notice


@pytest.mark.parametrize("page", ["worth", "table", "map", "trade-off"])
@pytest.mark.parametrize("query", ["stripper_p=5&rank_by=solvent_m3_per_t", "over=Xe&hide=uncalibrated"])
def test_every_page_stands_without_numbers(page, query):
    assert "verdict empty" in markup(screening(f"show={page}&{query}&pick=[C2mim][OAc]"))


def test_each_count_is_the_librarys_and_a_click_loosens_its_filter(best):
    view = screening()
    for name, words in (("viscosity", "above 100 mPa s"), ("unknown", "not known to be liquid"), ("solid", "solid")):
        assert f"{best.attrs['removed'][name]} {words}" in text(screening())
        before = len(view.standings.table)
        click(view._body, f"loosen-{name}")
        assert len(view.standings.table) > before
    click(view._body, "reset-the-limits")
    assert names(view) == list(best["il"])


def test_the_best_measured_liquid_is_listed_wherever_it_stands():
    view = screening("gas=H2S&over=CO2&y=0.3&top=1")
    ranked = view.standings.table
    assert names(view) == list(dict.fromkeys([ranked["il"][0], ranked.query("measured_points > 0")["il"].iloc[0]]))


def test_the_units_switch_everywhere():
    shown = text(screening("p_unit=bar&T_unit=C&pick=[C4mim][PF6]&rank_by=selectivity"))
    assert "at 40 °C and 10 bar" in shown and "MPa" not in shown and not re.search(r"\d K\b", shown)


def test_your_own_fit_joins_with_one_click():
    points = pd.DataFrame({"T_K": 313.15, "p_MPa": [0.2, 0.4, 0.8], "x_solute": [0.03, 0.06, 0.115]})
    own = ileos.fit(points, "[C3mim][FSI]", "CO2", model="soft-saft").parameters
    view = screening(user_parameters=own)
    assert "your fit" not in text(view)
    click(view._body, "rank-your-own-fits-too")
    assert "[C3mim][FSI]" in names(view) and "your fit" in text(view)


def test_typed_text_stays_text_and_a_bad_address_gives_a_notice():
    state = State()
    view = state.open("view=screening&feed=<b>x</b>&pick=<i>&pin=T%3Dabc")
    assert "<b>x" not in markup(view) and "<b>x</b>" in unescape(markup(view))
    assert "Ignored the pick" in state.notice and "Ignored the pin" in state.notice


@pytest.mark.parametrize(
    ("find", "pattern"),
    [("bmim tf2n", r"\[C4mim\]\[NTf2\]"), ("dca", "dca"), ("bmim", r"\[C4mim"), ("TFSI", "NTf2"), ("PF₆", "PF6"),
     ("[Cnpy][NTf2]", r"\[C\d+py\]\[NTf2"), ("B(CN)4", "TCB")],
)  # fmt: skip
def test_the_filter_reads_names_as_chemists_write_them(ranking, find, pattern):
    assert list(listed(ranking, find, "rank")["il"]) == list(ranking["il"][ranking["il"].str.contains(pattern)])


@pytest.mark.parametrize("page", ["map", "trade-off"])
def test_any_column_can_be_drawn_and_the_legend_is_what_is_drawn(page):
    view = screening(f"show={page}&pick=[C4mim][PF6]&x_axis=selectivity&pin=T%3D330")
    for key in PLOTTED:
        view.settings.param.update(color=key, y_axis=key)
        (card,) = view.cards.cards
        assert not card.message and not view.state.notice and "melting points" in card.sources
        assert_legend_true(view._plot, card)


def test_the_pages_share_one_selection_and_download_what_they_show(visit, click_glyph, best, ranking):
    visitor = visit("view=screening")
    page, by_name = visitor.page, ranking.set_index("il")
    rows, chosen = page.locator(".ranking tbody tr:has(input)"), page.locator("input[name=pick]:checked")

    def turn_to(name):
        page.get_by_role("radio", name=name).check()
        visitor.settle()

    expect(rows).to_have_count(10)
    expect(rows.last).to_be_in_viewport(ratio=1)
    rows.nth(1).locator("input").check()
    expect(page.get_by_label("The selected liquid")).to_contain_text("number 2 of")
    assert visitor.violations() == []

    turn_to("Trade-off")
    second = by_name.loc[best["il"][1]]
    assert visitor.source("screening:trade-off:picked")["x"] == pytest.approx([second["viscosity_mPa_s"]])
    page.get_by_label("Up").select_option("purity")
    visitor.settle()
    points = visitor.source("screening:trade-off")
    np.testing.assert_allclose(points["y"], 100 * by_name["purity"][points["key"]], rtol=1e-5)
    assert "Viscosity (mPa s)" in visitor.download(page.get_by_role("button", name="SVG")).decode()

    turn_to("Map")
    cells = visitor.source("screening:map")
    drawn = pd.Series(cells["value"], cells["key"], dtype=float)
    np.testing.assert_allclose(drawn[best["il"]], best["solvent_m3_per_t"], rtol=1e-6)
    click_glyph(page, "screening:map", "[C2mim][PF6]")
    expect(page.get_by_label("The selected liquid")).to_contain_text("not on the short list: it is solid")
    assert visitor.violations() == []

    turn_to("Full table")
    expect(rows).to_have_count(25)
    expect(chosen).to_have_value("[C2mim][PF6]")
    expect(chosen).to_be_in_viewport()
    page.get_by_role("button", name="Selectivity").press("Enter")
    expect(rows.first.locator("input")).to_have_value(by_name["selectivity"].idxmax())
    page.get_by_role("button", name="Next").click()
    expect(rows.first.locator("td").first).to_have_text("26")
    page.get_by_role("button", name="ΔH").click()
    page.get_by_label("Filter").fill("TCM")
    page.get_by_label("Filter").press("Enter")
    wanted = ranking[ranking["anion"] == "TCM"].sort_values("enthalpy_kJ_mol", ascending=False)
    expect(rows).to_have_count(len(wanted))
    csv = visitor.download(page.get_by_role("button", name="CSV")).decode("utf-8-sig")
    book = pd.read_excel(io.BytesIO(visitor.download(page.get_by_role("button", name="xlsx"))), None, engine="openpyxl")
    for table in (pd.read_csv(io.StringIO(csv), comment="#"), book["Data"]):
        assert list(table["il"]) == list(wanted["il"])
        np.testing.assert_allclose(table["heat_GJ_per_t"], wanted["heat_GJ_per_t"])
    for notes in (csv, book["Notes"].to_csv()):
        assert "313.15 K and 1 MPa" in notes and f"ileos {ileos.__version__}" in notes

    page.get_by_role("button", name="Pin", exact=True).click()
    page.get_by_label("Preset").select_option("sour-gas")
    expect(page.get_by_role("heading", level=1)).to_have_text("H₂S over CO₂")
    expect(page.get_by_role("columnheader", name="Pinned")).to_be_visible()
    visitor.settle()
    assert visitor.violations() == []

    name = rows.nth(1).locator("input").get_attribute("value")
    rows.nth(1).get_by_role("link").click()
    visitor.settle()
    assert page.evaluate("Object.fromEntries(new URLSearchParams(location.search))") == {
        "view": "solubility", "liquid": name, "gas": "H2S", "T": "313.15",
    }  # fmt: skip


def test_it_reads_on_a_phone(visit):
    visitor = visit("view=screening", size=(390, 844), dark=True)
    page = visitor.page
    expect(page.locator(".verdict")).to_be_in_viewport(ratio=1)
    expect(page.locator(".ranking tbody tr").first.locator(".narrow")).to_be_in_viewport(ratio=1)
    for box in (page.locator(".listing"), page.locator(".pages"), page.locator("#main")):
        assert box.evaluate("box => box.scrollWidth <= box.clientWidth")
    assert visitor.violations() == []
