"""The Learn view in a browser, its model pages, and the drawings of molecules."""

import re
from urllib.parse import urlencode
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

import ileos
from ileos.substances import parse_liquid
from ileos_dashboard.shell.state import State
from ileos_dashboard.views.learn import catalog

LESSONS = list(catalog.load().lessons)
RIGHT_EDGE = "(nodes) => Math.max(...nodes.map((node) => node.getBoundingClientRect().right))"


@pytest.mark.parametrize("model", ileos.MODELS)
def test_a_model_page_shows_the_parameters_in_use(model, capsys):
    state = State()
    for liquid, gas in (("[C1mim][dca]", "H2"), ("[C14mpy][NTf2]", "n-octane"), ("[C4mim][PF6]", "CO2")):
        view = state.open(f"view=learn&section=models&model={model}&liquid={liquid}&gas={gas}")
        assert not state.notice and 'class="molecules"' in view.__panel__().content
    system = ileos.system(liquid, gas, model)
    binary = system.values[ileos.models.REGISTRY[model].binary[0].name]
    assert f"<td>{binary:.5g}</td>".replace("-", "−") in view.__panel__().content
    assert re.findall(r'class="badge[^>]*>(\w+)<', view.__panel__().content) == [r.origin for r in system.records]
    exec(view.script(), {})
    assert repr(system.records[0].values["molar_mass"]) in capsys.readouterr().out


def test_a_model_page_follows_edits_and_offers_a_covered_system():
    state = State()
    state.open("view=solubility&liquid=[C4py][NTf2]&parameters=published&soft-saft.xi=0.91")
    page = state.open("view=learn&section=models&liquid=[C4py][NTf2]&parameters=published").__panel__()
    assert "<td>0.91</td>" in page.content and ">edited<" in page.content
    # m = 6.101 and 1.571 make seven spheres and two, and the liquid has three sites.
    assert [page.content.count(f'class="{kind}"') for kind in ("body", "site")] == [9, 3]
    state.open("view=learn&section=models&parameters=published")
    assert "has no published parameters" in page.content
    state.open(re.search(r'href="([^"]*)">Show ', page.content)[1].replace("&amp;", "&"))
    assert state.liquid == "[C4mim][NTf2]" and ">edited<" not in page.content and ">published<" in page.content


@pytest.mark.parametrize("model", ileos.MODELS)
@pytest.mark.parametrize(
    "liquid",
    [
        "[P66614][Cl]",
        "[C4mpyrr][FAP]",
        "[S222][TCM]",
        "[C2mim][OAc]",
        "OCC[N+](C)(C)C.[O-][N+](=O)[O-]",
        "CC[NH3+].[Br-]",
    ],
)
def test_a_model_page_draws_any_liquid(model, liquid):
    state = State()
    page = state.open(urlencode({"view": "learn", "section": "models", "model": model, "liquid": liquid})).__panel__()
    drawing = re.search(r'<svg[^>]*class="molecules".*?</svg>', page.content)[0]
    assert not state.notice and "nan" not in drawing and parse_liquid(liquid).label in drawing
    assert len(list(ElementTree.fromstring(drawing).iter("circle"))) > 2
    assert ('class="warning">CO₂ reacts' in page.content) == ("OAc" in liquid)


def test_a_class_from_the_overview_to_a_paper(visit):
    visitor = visit("view=learn")
    page = visitor.page
    assert not visitor.violations()
    page.get_by_role("link", name="What a binary parameter does").press("Enter")
    visitor.settle()
    page.get_by_role("button", name="By half").press("Enter")
    before = visitor.settle().source("curve:soft-saft")["x"]
    page.get_by_role("slider", name="Attraction").press("Home")
    assert np.all(np.less(visitor.settle().source("curve:soft-saft")["x"], before))
    page.get_by_role("button", name="Let the computer try").click()
    expect(page.get_by_role("textbox", name="Attraction")).to_have_value(re.compile(r"0\.9[45]"))
    page.get_by_role("button", name="Show the answer").click()
    expect(page.locator(".option.wrong")).to_contain_text("By half")
    expect(page.locator(".why")).to_contain_text("Least squares gives ξ = 0.9")
    assert not visitor.settle().violations()
    fitted, words = visitor.source("curve:soft-saft"), page.locator(".lesson").inner_text()
    visitor.load(page.url.partition("?")[2])
    assert visitor.source("curve:soft-saft")["x"] == fitted["x"] and page.locator(".lesson").inner_text() == words

    for name in LESSONS:
        plot = visitor.go(f"view=learn&lesson={name}").page.locator(".figure .plot").first.bounding_box()
        assert plot["height"] > 250 and plot["y"] + plot["height"] <= 720, name
        expect(page.locator(".figure canvas").first).to_be_visible()
    assert b"<svg" in visitor.download(page.get_by_role("button", name="SVG").first)
    assert not visitor.violations()

    page.get_by_role("link", name="Papers").click()
    expect(page.locator(".claim")).to_have_count(37)
    assert not visitor.settle().violations()
    page.get_by_role("link", name="Isotherms of CO₂ in [C₄mim][PF₆]").click()
    expect(page.locator(".notice")).to_contain_text("Verdict: reproduces")
    assert "parameters=published" in visitor.settle().page.url
    expect(page.get_by_role("heading", name="Isotherms of CO₂ in [C₄mim][PF₆]", level=1)).to_be_visible()
    page.go_back()
    expect(page.locator(".claim")).to_have_count(37)


def test_equations_render_and_everything_fits_a_phone_in_the_dark(visit):
    visitor = visit("view=learn&section=models", size=(390, 844), dark=True)
    page = visitor.page
    for model in ileos.MODELS:
        visitor.go(f"view=learn&section=models&model={model}")
        widths = page.locator(".theory svg.math").evaluate_all("(all) => all.map((each) => each.getBBox().width)")
        assert len(widths) > 10 and min(widths) > 5
        assert not page.locator(".theory code").count()
    assert not visitor.violations()
    for query in ("section=models", "section=papers", "", f"lesson={LESSONS[5]}&answer=1"):
        visitor.go(f"view=learn&{query}")
        assert page.locator(".card, .field, nav a.step").evaluate_all(RIGHT_EDGE) <= 390, query
