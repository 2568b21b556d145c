"""Downloaded figures, logarithmic axes and the search box, in a real browser."""

import re
from xml.etree import ElementTree

from playwright.sync_api import expect

import ileos

SVG = "{http://www.w3.org/2000/svg}"


def saved(visitor, button):
    """Return a downloaded figure's keys, its sources, and the texts in each of its panels."""
    root = ElementTree.fromstring(visitor.download(button))
    keys, sources = ([text.text for text in root.findall(f"{SVG}text[@class='{role}']")] for role in ("key", "sources"))
    panels = [[text.text for text in panel.iter(f"{SVG}text")] for panel in root.findall(f"{SVG}g[@class='panel']")]
    return keys, " ".join(sources), panels


def svg_button(visitor, where):
    return visitor.page.locator(where).locator("[data-save=svg]").first


def test_a_download_has_its_own_legend_and_sources(visit):
    visitor = visit("liquid=[C4mim][NTf2]")
    points = visitor.source("measurements")
    papers = {name.removesuffix(" (flagged)") for name in points["source"]}
    models = [model.label for model in ileos.models.REGISTRY.values()]

    keys, sources, panels = saved(visitor, svg_button(visitor, ".figure"))
    assert (keys[:2], len(panels)) == ([models[0], "90 % interval"], 1)
    assert sum(int(re.search(r"\((\d+)\)$", key)[1]) for key in keys[2:]) == len(points["x"])
    assert all(paper in sources for paper in papers)

    keys, sources, panels = saved(visitor, svg_button(visitor, ".saves.all"))
    assert len(panels) == len(models)
    assert len(keys) == len(set(keys)) == len(models) + 1 + len(papers)
    assert all("Pressure p (MPa)" in texts for texts in panels)
    assert visitor.download(visitor.page.locator(".saves.all [data-save=png]")).startswith(b"\x89PNG")

    keys, sources, _ = saved(visitor, svg_button(visitor, ".figure:has-text('Deviations from')"))
    assert keys == [*models, "flagged series"]
    assert all(paper in sources for paper in papers)


def test_a_logarithmic_axis_is_labelled_all_along(visit):
    visitor = visit("view=pure&plot=cohesion&liquid=[C2mim][NTf2]&T_min=283&T_max=600")
    for query in (
        "",
        "view=pure&y_log=1&models=soft-saft",
        "view=pure&plot=viscosity",
        "view=pure&plot=viscosity&T_min=340",
    ):
        visitor = visitor.go(query) if query else visitor
        root = ElementTree.fromstring(visitor.download(svg_button(visitor, ".figure")))
        texts = [text for text in root.find(f"{SVG}g[@class='panel']").iter(f"{SVG}text") if not text.get("transform")]
        bottom = max(float(text.get("y")) for text in texts) - 45
        heights = sorted(y for text in texts if (y := float(text.get("y"))) < bottom and float(text.get("x")) < 70)
        gaps = [low - high for high, low in zip([0, *heights], [*heights, bottom], strict=True)]
        assert max(gaps) < 0.4 * bottom, query


def test_the_search_box_suggests_as_one_types(visit):
    visitor = visit("models=patel-teja")
    box = visitor.page.get_by_label("Find a liquid")
    box.press_sequentially("emim tcm")
    visitor.settle()
    assert visitor.violations() == []
    visitor.page.get_by_role("button", name="[C₂mim][TCM]").click()
    expect(visitor.page.locator("h1")).to_contain_text("CO₂ in [C₂mim][TCM]")
    expect(box).to_have_value("")
