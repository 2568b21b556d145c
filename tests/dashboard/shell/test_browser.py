"""The shell and its plots, in Chromium."""

import struct
from xml.etree import ElementTree

import numpy as np
import pytest

import ileos
from ileos_dashboard.views import TITLES

PLOT_VIEWS = "[...Bokeh.index.all_views()].filter((view) => view.canvas_view && view.frame)"
FIRST_CHART = f"{PLOT_VIEWS}.find((v) => v.model.renderers.some((r) => r.data_source?.name === 'measurements'))"
ON_SCREEN = f"""([x, y]) => {{
    const view = {FIRST_CHART}, box = view.el.getBoundingClientRect()
    return [box.left + view.frame.x_scale.compute(x), box.top + view.frame.y_scale.compute(y)]
}}"""
COUNT_SOLVES = """() => {
    window.solves = 0
    Bokeh.documents[0].get_model_by_name("curve:gc-eos").properties.data.change.connect(() => (window.solves += 1))
}"""
SWEEP = """async (slider) => {
    for (let T = 274; T <= 420; T += 1) {
        slider.value = T + 0.15
        slider.dispatchEvent(new Event("input", {bubbles: true}))
        if (T % 30 === 0) await new Promise(requestAnimationFrame)
    }
}"""


def frame(visitor):
    script = (
        f"() => {{const {{x_range: x, y_range: y}} = {FIRST_CHART}.model; return [x.start, x.end, y.start, y.end]}}"
    )
    return visitor.page.evaluate(script)


def control(visitor, role, name):
    return visitor.page.get_by_role(role, name=name, exact=True)


def press(visitor, slider, key="ArrowRight"):
    control(visitor, "slider", slider).press(key)
    visitor.settle()


def choose(visitor, label, value):
    control(visitor, "combobox", label).select_option(value)
    visitor.settle()


def assert_curve(visitor, model, T, liquid="[C4mim][PF6]", gas="CO2"):
    curve = visitor.source(f"curve:{model}")
    expected = ileos.system(liquid, gas, model).solubility(T, np.array(curve["y"]) * 1e6)
    np.testing.assert_allclose(curve["x"], expected, rtol=1e-8)


def test_a_drag_costs_few_solves_and_ends_on_the_value_shown(visit):
    visitor = visit()
    page, slider = visitor.page, control(visitor, "slider", "Temperature")
    band = visitor.source("curve:gc-eos")
    assert (np.array(band["low"]) < band["x"]).all()
    assert (np.array(band["high"]) > band["x"]).all()
    points = visitor.source("measurements")
    page.mouse.move(*page.evaluate(ON_SCREEN, [points["x"][3], points["y"][3]]))
    page.get_by_text(points["source"][3], exact=True).first.wait_for()

    page.evaluate(COUNT_SOLVES)
    slider.evaluate(SWEEP)
    visitor.settle()
    assert 2 <= page.evaluate("solves") <= 6
    assert_curve(visitor, "gc-eos", 420.15)

    box = slider.bounding_box()
    page.mouse.move(box["x"] + 0.8 * box["width"], box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.2 * box["width"], box["y"] + box["height"] / 2, steps=12)
    page.wait_for_function("solves > 7 || ileos.settled()")
    assert float(control(visitor, "textbox", "Temperature, typed").input_value()) < 420
    page.mouse.up()
    visitor.settle()
    T = float(slider.input_value())
    assert T < 320
    assert float(control(visitor, "textbox", "Temperature, typed").input_value()) == T
    assert f"T={T}" in page.url
    assert_curve(visitor, "soft-saft", T)

    control(visitor, "radiogroup", "Measured at").get_by_role("radio").first.check()
    assert len(visitor.settle().source("measurements")["x"]) > 5


def test_log_axes_toggle_with_a_zero_and_with_no_data(visit):
    visitor = visit("view=pure&plot=profile&models=patel-teja")
    visitor.page.get_by_text("Axes and units").click()
    assert min(visitor.source("curve:patel-teja")["x"]) <= 0
    for query in ("", "models=patel-teja&parameters=published"):
        if query:
            assert visitor.go(query).source("curve:patel-teja")["x"] == []
        linear = frame(visitor)
        for checked in (True, False):
            for name in ("Log horizontal axis", "Log vertical axis"):
                control(visitor, "switch", name).set_checked(checked)
                visitor.settle()
            x0, x1, y0, y1 = frame(visitor)
            scale = visitor.page.evaluate(f"{FIRST_CHART}.model.x_scale.type")
            assert scale == ("LogScale" if checked else "LinearScale")
            assert (0 < x0 < x1 and 0 < y0 < y1) if checked else [x0, x1, y0, y1] == pytest.approx(linear)


def test_added_models_follow_the_slider_and_the_legend_lists_what_is_drawn(visit):
    visitor = visit("models=gc-eos&layout=overlay")
    assert visitor.source("curve:soft-saft") is None
    for label in ("soft-SAFT", "tPC-PSAFT", "Patel-Teja"):
        control(visitor, "checkbox", label).check()
    press(visitor.settle(), "Temperature")
    for model in ileos.MODELS:
        assert_curve(visitor, model, 334.15)
    legend = visitor.page.locator(".entry .key")
    assert legend.all_inner_texts() == ["soft-SAFT", "tPC-PSAFT", "GC-EOS", "Patel-Teja"]
    choose(visitor, "Parameter set", "published")
    assert legend.all_inner_texts() == ["tPC-PSAFT", "GC-EOS"]
    visitor.page.get_by_role("link", name="Show CO₂ in [C₄mim][NTf₂]").click()
    assert "soft-SAFT" in visitor.settle().page.locator(".entry").first.inner_text()


def test_zoom_survives_a_nudge_and_edits_do_not_leak(visit):
    visitor = visit("models=tpc-psaft&liquid=[C6mim][PF6]")
    page, whole = visitor.page, frame(visitor)
    page.mouse.move(*page.evaluate(ON_SCREEN, [0.1, 6]))
    page.mouse.down()
    page.mouse.move(*page.evaluate(ON_SCREEN, [0.4, 2]), steps=4)
    page.mouse.up()
    zoomed, before = frame(visitor.settle()), visitor.source("curve:tpc-psaft")["x"]
    assert zoomed == pytest.approx([0.1, 0.4, 2, 6], rel=0.05)
    press(visitor, "tPC-PSAFT kᵢⱼ")
    assert frame(visitor) == zoomed
    assert visitor.source("curve:tpc-psaft")["x"][-1] < before[-1]
    assert page.locator(".summary .badge").all_inner_texts() == ["edited"]
    page.mouse.dblclick(*page.evaluate(ON_SCREEN, [0.2, 5]))
    assert frame(visitor.settle()) == pytest.approx(whole)

    choose(visitor, "Anion", "NTf2")
    assert "liquid=[C6mim][NTf2]&gas=CO2" in page.url
    assert "kij" not in page.url
    assert_curve(visitor, "tpc-psaft", 333.15, "[C6mim][NTf2]")
    choose(visitor, "Gas", "H2")
    assert 1 < frame(visitor)[1] / max(visitor.source("curve:tpc-psaft")["x"]) < 1.6


def test_slow_work_shows_a_busy_sign_and_the_controls_still_answer(visit):
    visitor = visit("view=pure&plot=envelope&models=patel-teja")
    families = "[Cnmim][PF6],[Cnmim][BF4],[Cnmim][NTf2],[Cnmim][dca],[Cnpy][NTf2],[Cnmpy][NTf2]"
    visitor.page.evaluate(
        "(query) => (history.pushState(null, '', query), dispatchEvent(new Event('popstate')))",
        f"?view=pure&plot=boiling-point&families={families}",
    )
    visitor.page.locator("#busy.on").wait_for()
    choose(visitor, "Plot", "density")
    assert visitor.page.get_by_role("heading", level=1).inner_text().startswith("Density of [C₄mim][PF₆]")
    assert visitor.page.locator("#busy.on").count() == 0


def test_links_restore_views_and_bad_ones_give_defaults(visit):
    visitor = visit("liquid=<img src=x onerror=alert(1)>&T=abc&view=pure&plot=surface-tension&models=tpc-psaft")
    page = visitor.page
    assert "liquid=<img src=x" in page.get_by_role("alert").first.inner_text()
    assert page.locator("img").count() == 0
    assert "liquid=[C4mim][PF6]&gas=CO2&T=333.15" in page.url
    control(visitor, "button", "Pin this curve").click()
    press(visitor.settle(), "Chain length n")
    copy = visit(page.url.partition("?")[2])
    assert copy.page.url == page.url
    for name in ("curve:tpc-psaft", "curve:tpc-psaft:2", "measurements"):
        assert copy.source(name) == visitor.source(name)
    assert len(copy.source("curve:tpc-psaft:2")["x"]) == 50

    before = page.url
    control(visitor, "link", "Water").click()
    assert "view=water&liquid=[C5mim][PF6]" in visitor.settle().page.url
    page.go_back()
    page.get_by_role("heading", name="Surface tension of [C₅mim][PF₆]").wait_for()
    assert visitor.settle().page.url == before


def test_downloads_share_and_presentation(visit):
    visitor = visit("models=gc-eos", dark=True, permissions=["clipboard-read", "clipboard-write"])
    page = visitor.page
    png = visitor.download(control(visitor, "button", "PNG").first)
    assert png[1:4] == b"PNG"
    assert struct.unpack(">I", png[16:20])[0] >= 1280
    svg = ElementTree.fromstring(visitor.download(control(visitor, "button", "SVG").first))
    assert {"Pressure p (MPa)", "GC-EOS: CO₂ in [C₄mim][PF₆] at 333.15 K"} <= {node.text for node in svg.iter()}
    assert not svg.findall(".//{*}image")
    assert b"p_MPa,x_solute" in visitor.download(control(visitor, "button", "Curves"))
    assert b"kamps2003" in visitor.download(control(visitor, "button", "Points"))

    control(visitor, "button", "Share").click()
    control(visitor, "button", "Copy link").click()
    assert page.evaluate("navigator.clipboard.readText()") == page.url
    assert page.get_by_role("img", name="QR code").is_visible()
    assert "--address 0.0.0.0" in page.get_by_role("dialog").inner_text()
    assert visitor.violations() == []
    page.keyboard.press("Escape")

    paper = f"{FIRST_CHART}.visuals.background_fill.get_fill_color()"
    dark = visitor.settle().page.evaluate(paper)
    control(visitor, "button", "Dark").click()
    assert visitor.settle().page.evaluate(paper) == "#ffffff" != dark
    control(visitor, "button", "Present").click()
    assert not control(visitor.settle(), "combobox", "Gas").is_visible()
    press(visitor, "Temperature")
    assert_curve(visitor, "gc-eos", 334.15)
    plot, strip = page.locator("[data-slot]").first.bounding_box(), page.locator("#side").bounding_box()
    assert plot["y"] + plot["height"] < strip["y"]
    page.keyboard.press("Escape")
    assert control(visitor.settle(), "combobox", "Gas").is_visible()

    page.locator(".summary .term").first.focus()
    page.get_by_role("tooltip").filter(has_text="average absolute deviation").wait_for()
    press(visitor, "Temperature")
    assert_curve(visitor, "gc-eos", 335.15)


def test_every_view_is_accessible_offline_and_gives_python_that_runs(visit):
    visitor = visit("models=gc-eos")
    page = visitor.page
    for name, title in TITLES.items():
        control(visitor, "link", title).first.press("Enter")
        assert f"view={name}" in visitor.settle().page.url
        assert visitor.violations() == [], name
        if name == "learn":
            visitor.go("view=learn&lesson=1-henry")
        control(visitor, "button", "Copy as Python").click()
        script = control(visitor.settle(), "textbox", "Python script")
        if name != "data":  # which has no numbers before an upload
            printed = []
            exec(script.input_value(), {"print": lambda *parts, into=printed, **_: into.append(parts)})
            assert printed, name
        page.keyboard.press("Escape")
        visitor.settle()


def test_a_phone_shows_a_plot_first_and_its_controls_beside_it(visit):
    visitor = visit(size=(390, 844), has_touch=True, is_mobile=True)
    page = visitor.page
    assert page.evaluate("[document.documentElement, main].every((box) => box.scrollWidth <= box.clientWidth)")
    control(visitor, "button", "Controls").tap()
    plot, sheet = page.locator("[data-slot]").first.bounding_box(), page.locator("#side").bounding_box()
    assert plot["width"] > 320
    assert plot["y"] + plot["height"] <= sheet["y"] + 1
    press(visitor, "Chain length n")
    assert_curve(visitor, "gc-eos", 333.15, "[C5mim][PF6]")
    whole, scrolled = frame(visitor), page.evaluate("main.scrollTop")
    touch = page.context.new_cdp_session(page)
    for kind, heights in (("touchStart", [400]), *(("touchMove", [y]) for y in range(390, 250, -10)), ("touchEnd", [])):
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": 200, "y": y} for y in heights]})
    page.wait_for_function(f"main.scrollTop > {scrolled + 50}")
    assert frame(visitor) == whole
