"""The Your data view and the Fit button: from a file to saved parameters, in private."""

import base64
import gc
import io
import json
import re
import urllib.parse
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
        ("newer.toml", re.sub(rb"version = \d+", b"version = 99", saved, count=1), "Update ileos"),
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
    use(view.intake, "file", {"name": name, "size": len(content), "base64": base64.b64encode(content).decode()})


def use(form, key, value=True):
    form.refresh()
    assert key in form._handlers
    form.receive({"serial": 1, "changes": [[key, value]]})


def test_a_bad_file_changes_nothing_and_files_add_up():
    state = State()
    view = state.open("view=data&models=gc-eos")
    use(view.intake, "example")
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


@pytest.mark.parametrize(
    "kind", ["density", "surface_tension", "vapor_pressure", "viscosity", "heat_capacity", "gamma_infinite"]
)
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
    use(state.open("view=data&models=gc-eos").intake, "example")
    points = weakref.ref(state.uploads["gas_solubility"])
    del state
    gc.collect()
    assert points() is None


TWO_BLOCKS = b"CO2 in [bmim][PF6]\np,x\nT = 313.15 K\n10,0.13\n20,0.23\nReline\n1,0.1\n"
SMILES = "CCCC[n+]1ccn(C)c1.O=S(=O)([O-])O"
OWN_LIQUID = f"""{SMILES}
T/K,density (g/cm3)
298.15,1.277
318.15,1.265
338.15,1.253

CO2 in {SMILES}
T/K,p/MPa,x
313.15,1,0.07
313.15,2,0.13
313.15,3,0.18
""".encode()


def points(state, kind="gas_solubility"):
    return state.uploads[kind].drop(columns=["source", "file"]).to_numpy().tolist()


def test_a_block_is_corrected_alone_or_with_all_and_the_corrections_are_kept():
    state = State()
    view = state.open("view=data&models=gc-eos")
    send(view, "two.csv", TWO_BLOCKS)
    use(view.preview, "scope", "True")
    use(view.preview, "column-0", "pressure: bar")
    assert [row[3] for row in points(state)] == [1, 2]
    use(view.preview, "block", ":7:0")
    use(view.preview, "scope", "False")
    for key, value in (("block-liquid", "bmim BF4"), ("block-solute", "H2S"), ("block-conditions", "60 °C")):
        use(view.preview, key, value)
    use(view.preview, "column-0", "pressure: MPa")
    assert points(state)[1:] == [["[C4mim][PF6]", "CO2", 313.15, 2, 0.23], ["[C4mim][BF4]", "H2S", 333.15, 1, 0.1]]
    use(view.preview, "block-conditions", "warm")
    assert "no temperature or pressure" in view.uploads.error

    again = State(uploads=state.uploads, upload_files=json.loads(json.dumps(state.upload_files)))
    restored = again.open("view=data&models=gc-eos").uploads.latest
    assert (restored.edits, len(restored.reading.points["gas_solubility"])) == (view.uploads.latest.edits, 3)
    again.param.update(uploads={}, upload_files=[])
    assert (again.current.uploads.latest, again.current.sets) == (None, {})


@pytest.mark.parametrize(
    "damage", [{"content": "AAAA"}, {"blocks": [1]}, {"version": 2}, {"columns": {"T/K": "cubits"}}]
)
def test_a_damaged_copy_in_the_tab_costs_no_points(damage):
    state = State()
    send(state.open("view=data&models=gc-eos"), "a.csv", b"T/K,p/MPa,x\n313,1,0.13")
    again = State(uploads=state.uploads, upload_files=[state.upload_files[0] | damage])
    view = again.open("view=data&models=gc-eos")
    assert (view.uploads.error[:6], view.own, again.notice) == ("a.csv:", 1, "")


def test_a_slip_is_named_and_an_ambiguous_name_asks():
    state = State()
    view = state.open("view=data&models=gc-eos")
    send(view, "a.csv", b"il,gas,T/K,p/MPa,x\nBMPy TFSI,CO2,313.15,1,0.83")
    assert not state.uploads
    use(view.preview, "meaning-0-[C4mpyrr][NTf2]")
    assert state.liquid == "[C4mpyrr][NTf2]"
    assert "The likely slip is 1 − x" in view.preview.pane.content
    use(view.preview, "column-4", "composition of the liquid: mole fraction")
    assert points(state)[0][-1] == 0.17
    assert "likely slip" not in view.preview.pane.content


def test_a_heading_can_be_passed_over_and_an_unknown_name_explained():
    state = State()
    view = state.open("view=data&models=gc-eos")
    send(view, "a.csv", b"Wet [bmim][PF6]\nT/K,density (g/mL)\n300,1.36")
    assert not state.uploads
    use(view.preview, "pass-0")
    assert view.own == 1
    send(view, "b.csv", b"il,T/K,density (g/mL)\nXQ-7,300,1.27")
    use(view.preview, "unknown-0", SMILES)
    assert (view.own, state.own_liquids, state.notice) == (1, [state.liquid], "")


def test_a_system_is_picked_from_a_compilation():
    state = State()
    view = state.open("view=data&models=gc-eos")
    table = ileos.measurements("density")
    send(view, "all.csv", table.to_csv(index=False).encode())
    assert f"of {table['il'].nunique()} liquids" in view.picker.pane.content
    use(view.picker, "find-set:typing", "TFSI trihexyl")
    use(view.picker, "set density [P66614][NTf2] ")
    assert (state.liquid, view.own) == ("[P66614][NTf2]", (table["il"] == "[P66614][NTf2]").sum())


def test_henry_constants_are_fitted():
    state = State()
    view = state.open("view=data&models=soft-saft")
    send(view, "henry.csv", b"CO2 in bmim PF6\nT/K,H/bar\n303.15,79\n313.15,94")
    use(view.board.heading, "fit")
    fitted = ileos.system("bmim PF6", "CO2", "soft-saft", state.user_parameters)
    np.testing.assert_allclose(fitted.henry_constant([303.15, 313.15]), [7.9e6, 9.4e6], rtol=0.03)
    assert (state.notice, view.settings.property) == ("", "henry_constant")


def test_an_own_liquid_is_fitted_in_one_go_and_outlasts_a_reload(visit):
    visitor = visit("view=data&models=soft-saft")
    page = visitor.page
    choose(visitor, "mine.csv", OWN_LIQUID)
    page.get_by_role("button", name="Fit all 2 of your sets").click()
    page.get_by_text("Your fit to 3 density points, then 3 solubility points").wait_for()
    saved = visitor.download(page.get_by_role("button", name="Save parameters"))
    fitted = ileos.system(SMILES, "CO2", "soft-saft", ileos.load_parameters(saved))
    assert float(fitted.density(318.15)) == pytest.approx(1265, rel=2e-3)
    assert float(fitted.solubility(313.15, 2e6)) == pytest.approx(0.13, rel=0.05)
    assert visitor.violations() == []

    visitor.settle()
    page.reload()
    page.get_by_text("read from mine.csv").wait_for()
    assert visitor.download(page.get_by_role("button", name="Save all")) == saved
    liquid = urllib.parse.quote(fitted.liquid.name)
    curve = visitor.go(f"view=solubility&liquid={liquid}&T=313.15&models=soft-saft&parameters=user").source(
        "curve:soft-saft"
    )
    np.testing.assert_allclose(curve["x"], fitted.solubility(313.15, np.array(curve["y"]) * 1e6), rtol=1e-8)
    assert len(own_sources(visitor)) == 3
