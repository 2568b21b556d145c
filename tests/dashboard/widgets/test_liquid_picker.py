"""The liquid picker, in the Solubility view."""

import re

import pytest

from ileos.data.inventory import measured_liquids
from ileos.substances import ANIONS, CATION_FAMILIES, parse_liquid, parse_solute
from ileos_dashboard.widgets.liquid_picker import MARK
from plot_page import NO_CHAIN_SMILES, SMILES, Page, words_of


@pytest.fixture
def page():
    return Page("models=patel-teja")


def offers(page):
    return re.findall(r'data-key="found-\d"[^>]*>([^ <]*)', page.side)


def test_each_ion_and_the_chain_change_alone(page):
    assert (list(page.options("cation")), len(page.options("anion"))) == (list(CATION_FAMILIES), len(ANIONS))
    steps = [("anion", "TCB", "[C4mim][TCB]"), ("cation", "mpyrr", "[C4mpyrr][TCB]"), ("n", 6, "[C6mpyrr][TCB]")]
    for key, value, name in [*steps, ("cation", "P666", "[P6666][TCB]"), ("n", 14, "[P66614][TCB]")]:
        page.set(key, value)
        assert page.state.liquid == name


def test_the_slider_stays_in_its_family_as_it_passes_a_shared_member(page):
    page.set("search", "[N1124][NTf2]")
    for n in (1, 2, 5):
        page.set("n", n)
        assert parse_liquid(page.state.liquid).cation.chains == tuple(sorted((1, 1, 2, n), reverse=True))


@pytest.mark.parametrize(
    "text", ["[emim][B(CN)4]", " 1-ethyl-3-methylimidazolium tetracyanoborate", "CC[n+]1ccn(C)c1.N#C[B-](C#N)(C#N)C#N"]
)
def test_any_name_or_smiles_is_found(page, text):
    page.set("search", text)
    assert (page.state.liquid, page.state.own_liquids, offers(page)) == ("[C2mim][TCB]", [], [])


@pytest.mark.parametrize(
    ("text", "wanted"),
    [("[bmin][BF4]", "[C₄mim][BF₄]"), ("TCB", "[C₄mim][TCB]"), ("pyrrolidinium dicyan", "[C₄mpyrr][dca]")],
)
def test_typing_suggests_and_changes_nothing_until_a_click(page, text, wanted):
    page.set("search:typing", text)
    assert page.state.liquid == "[C4mim][PF6]"
    page.set(f"found-{offers(page).index(wanted)}")
    assert (parse_liquid(page.state.liquid).label, offers(page)) == (wanted, [])


def test_an_ambiguous_name_asks(page):
    page.set("search", "[BMPy][NTf2]")
    assert page.state.liquid == "[C4mim][PF6]"
    assert offers(page) == ["[C₄mpy][NTf₂]", "[C₄mpyrr][NTf₂]"]
    assert "Which do you mean?" in page.side


@pytest.mark.parametrize("text", ["CCO", "<img src=x onerror=alert(1)>", "[Na+].[Na+].[O-]S(=O)(=O)[O-]", "C" * 5000])
def test_text_that_is_no_liquid_gets_a_sentence_and_stays_text(page, text):
    page.set("search", text)
    assert (page.state.liquid, page.state.notice) == ("[C4mim][PF6]", "")
    assert re.search(r'role="status">[^<]{20,}', page.side)
    assert "<img" not in page.side


def test_own_liquids_are_listed_for_their_visitor_only(page):
    for smiles in (SMILES, NO_CHAIN_SMILES):
        page.set("search", smiles)
    assert 'data-key="n"' not in page.side
    page.set("own", parse_liquid(SMILES).name)
    assert parse_liquid(page.state.liquid) == parse_liquid(SMILES)
    assert len(page.state.own_liquids) == 2
    assert 'data-key="own"' not in Page("models=patel-teja").side


def test_marks_follow_the_gas(page):
    for gas in ("CO2", "H2S"):
        page.set("gas", gas)
        measured = [each for each in measured_liquids("gas_solubility", parse_solute(gas)) if each.cation.kind == "mim"]
        marked = {name for name, label in page.options("anion").items() if MARK in label}
        assert marked == {liquid.anion.name for liquid in measured}
        lengths = {int(n) for n in re.findall(r'name="measured-n"[^>]*value="(\d+)"', page.side)}
        assert lengths == {liquid.n for liquid in measured if liquid.anion.name == "PF6"}


def test_a_reacting_pair_cannot_be_chosen_from_either_side(page):
    assert page.options("anion")["OAc"].endswith("reacts with CO₂ (disabled)")
    page.set("anion", "OAc")
    assert page.state.liquid == "[C4mim][PF6]"
    page.set("anion", "Cl")
    assert "reacts with [C₄mim][Cl] (disabled)" in words_of(page.options("gas")["SO2"])
