"""The Your data view and the Fit button: from a file to saved parameters, in private."""

import base64
import gc
import io
import weakref

import numpy as np
import openpyxl
import pytest
from playwright.sync_api import expect

import ileos
from ileos.data.files import MAX_BYTES
from ileos_dashboard.shell.state import State
from ileos_dashboard.views.data.intake import EXAMPLE

MARKUP = "=1+1<img src=x onerror=alert(1)>"
TABLE = f"T,P (bar),100x,source\n40,12.5,15.1,{MARKUP}\n40,25,27.2,{MARKUP}\n40,n/a,30,b\n40,40,38.3,{MARKUP}\n"
DROP = """(text) => {
    const dataTransfer = new DataTransfer()
    dataTransfer.items.add(new File([text], "dropped.csv"))
    dispatchEvent(new DragEvent("drop", {dataTransfer, cancelable: true}))
}"""


def choose(visitor, name, content):
    visitor.page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "", "buffer": content})


def own_sources(visitor):
    return [source for source in visitor.settle().source("measurements")["source"] if source.startswith("Yours")]


def test_from_a_pasted_table_to_saved_parameters_in_private(visit):
    first = visit("view=data&models=soft-saft,gc-eos")
    page = first.page
    expect(page.get_by_text("up to 10 MB and 100,000 rows")).to_be_visible()
    page.get_by_label("Or paste a table").fill(TABLE)
    page.get_by_text("its unit is missing").wait_for()
    page.get_by_label("T", exact=True).select_option("temperature: °C")
    page.get_by_text("line 4: 'n/a' in column 'P (bar)' is not a number").wait_for()
    assert own_sources(first) == [f"Yours: {MARKUP}"] * 3

    page.get_by_role("button", name="Fit to your 3 points").click()
    saved = first.download(page.get_by_role("button", name="Save parameters"))
    assert len(first.settle().source("residuals:p")["y"]) == 2 * 3
    report = openpyxl.load_workbook(io.BytesIO(first.download(page.get_by_role("button", name="Report"))))
    assert {cell.data_type for row in report["Residuals"] for cell in row if cell.value == MARKUP} == {"s"}
    assert page.locator("img").count() == 0
    assert first.violations() == []

    address = "view=solubility&T=313.15&models=gc-eos&parameters=user"
    assert len(own_sources(first.go(address))) == 3
    curve = first.source("curve:gc-eos")
    system = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", ileos.load_parameters(saved))
    np.testing.assert_allclose(curve["x"], system.solubility(313.15, np.array(curve["y"]) * 1e6), rtol=1e-8)

    second = visit(address)
    assert own_sources(second) == []
    assert second.source("curve:gc-eos")["x"] != curve["x"]
    second.go("view=data&models=gc-eos")
    for name, content, cause in (
        ("large.csv", bytes(MAX_BYTES + 1), "too large"),
        ("empty.csv", b"", "is empty"),
        ("picture.csv", bytes(range(256)), "binary"),
        ("newer.toml", saved.replace(b"version = 1", b"version = 2"), "Update ileos"),
    ):
        choose(second, name, content)
        second.page.get_by_role("alert").filter(has_text=name).filter(has_text=cause).wait_for()
    second.page.evaluate(DROP, EXAMPLE.read_text(encoding="utf-8"))
    second.page.get_by_text("24 solubility points read from dropped.csv").wait_for()
    choose(second, "mine.toml", saved)
    second.page.get_by_text("Loaded 2 fits").wait_for()
    assert second.settle().go(address).source("curve:gc-eos")["x"] == curve["x"]


def test_a_long_fit_shows_progress_and_can_be_cancelled(visit):
    visitor = visit("view=data")
    page = visitor.page
    choose(visitor, "many.csv", b"T/K,p/MPa,x\n" + b"313.15,1,0.12\n313.15,2,0.22\n" * 10_000)
    page.get_by_role("button", name="Fit to your 20,000 points").click()
    page.get_by_text("Fitting soft-SAFT").wait_for()
    page.get_by_role("button", name="Cancel").click()
    page.get_by_role("button", name="Fit to your 20,000 points").wait_for()
    assert visitor.settle().page.get_by_text("Your fit to").count() == 0


def send(view, name, content):
    view.intake.receive({"name": name, "size": len(content), "base64": base64.b64encode(content).decode()})


def use(form, key, value=True):
    form.refresh()
    assert key in form._handlers
    form.receive({"serial": 1, "changes": [[key, value]]})


def test_a_bad_file_changes_nothing_and_files_add_up():
    state = State()
    view = state.open("view=data&models=gc-eos")
    view.intake.receive({"example": True})
    use(view.board.heading, "fit")
    parameters, saved = state.user_parameters, state.user_parameters.to_toml().encode()
    for content, cause in ((saved[:-30], "cut short"), (saved.replace(b"alpha_ij", b"alpha_xy"), "alpha_xy")):
        send(view, "mine.toml", content)
        assert cause in view.uploads.error
    send(view, "vague.csv", b"T,p,x\n1,2,3")
    assert (state.user_parameters, len(state.uploads["gas_solubility"])) == (parameters, 24)

    send(view, "a.csv", b"T/K,p/MPa,x\n313,1,0.1")
    send(view, "b.csv", b"T/K,p/MPa,density (g/mL)\n313,1,1.19\n313,200,1.3")
    use(view.preview, "named-liquid", "[C4mim][BF4]")
    assert {kind: rows["il"].tolist() for kind, rows in state.uploads.items()} == {
        "gas_solubility": ["[C4mim][PF6]"],
        "density": ["[C4mim][BF4]"],
    }
    assert (view.settings.property, state.liquid, state.notice) == ("density", "[C4mim][BF4]", "")
    assert "1 point above 100 MPa" in view.preview.pane.content
    use(view.preview, "remove")
    assert list(state.uploads) == ["gas_solubility"]


@pytest.mark.parametrize("kind", ["density", "surface_tension", "vapor_pressure", "gamma_infinite"])
def test_each_property_can_be_fitted_and_undone(kind):
    state = State()
    liquid = "[C6mim][PF6]" if kind == "gamma_infinite" else "[C4mim][NTf2]"
    view = state.open(f"view=data&property={kind}&liquid={liquid}&models=gc-eos")
    use(view.board.heading, "fit")
    assert view.report.shown.observations.property.name == kind
    assert (state.parameters, state.notice, len(view.report.residuals)) == ("user", "", 1)
    use(view.report.summary, "undo")
    assert (state.parameters, state.user_parameters, len(view.report.residuals)) == ("auto", None, 0)


def test_the_fit_button_takes_over_from_a_slider(visit):
    visitor = visit("view=solubility&models=gc-eos&parameters=published&gc-eos.k_star=0.8")
    visitor.page.get_by_role("button", name="points drawn").click()
    saved = visitor.download(visitor.page.get_by_role("button", name="Save parameters"))
    (entry,) = ileos.load_parameters(saved).entries
    assert entry.values["k_star"] == pytest.approx(0.885, abs=0.02)
    assert np.abs(visitor.settle().source("deviations")["y"]).mean() < 4
    assert "k_star" not in visitor.page.url


def test_uploads_are_freed_with_their_visitor():
    state = State()
    state.open("view=data&models=gc-eos").intake.receive({"example": True})
    points = weakref.ref(state.uploads["gas_solubility"])
    del state
    gc.collect()
    assert points() is None
