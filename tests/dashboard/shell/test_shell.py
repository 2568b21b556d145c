"""The shell's own parts: errors, background work, sharing, the notebook, and what a closed visit leaves behind."""

import asyncio
import gc
import json
import sys
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from bokeh.client import pull_session
from bokeh.document import Document
from panel.io.server import get_server

from ileos_dashboard.server import network
from ileos_dashboard.shell import background
from ileos_dashboard.shell import page as app
from ileos_dashboard.shell.background import Job
from ileos_dashboard.shell.notebook import show
from ileos_dashboard.shell.share import share_dialog
from ileos_dashboard.shell.state import State
from ileos_dashboard.views import TITLES


def test_an_unexpected_error_is_logged_and_never_shown(caplog):
    state = State()
    Job(state).start(lambda report: Path("/no/such/file").read_text(), done=pytest.fail)
    assert "the fault is ours" in state.notice
    assert "/no/such" not in state.notice
    assert "/no/such" in caplog.text
    assert not state.jobs


def test_a_view_that_cannot_be_built_leaves_a_header_that_leads_away(monkeypatch):
    shell = app.Shell(state := State())
    with monkeypatch.context() as broken, state.batch():
        broken.setattr("ileos_dashboard.shell.state.view_class", lambda name: 1 / 0)
        state.open("view=water")
    assert "the fault is ours" in shell.header.pane.content
    shell.header.receive({"serial": 1, "changes": [["tab", "learn"]]})
    assert (state.notice, list(state.views)) == ("", ["learn"])


def test_cancelled_work_stops_at_its_next_report():
    state, steps = State(), []
    job = Job(state)

    def work(report):
        for step in range(5):
            report(step / 5)
            steps.append(step)
            if step == 1:
                job.cancel()

    job.start(work, done=pytest.fail)
    assert (steps, job.running, state.notice) == ([0, 1], False, "")


def test_work_in_a_thread_waits_for_what_the_event_loop_has_to_do(monkeypatch):
    monkeypatch.setattr(background, "_LONGEST_WAIT_SECONDS", 60)
    order = []

    def work(loop):
        background._this_thread.loop = loop
        loop.call_soon_threadsafe(lambda: (time.sleep(0.05), order.append("visitor")))
        background.give_way()
        order.append("work")

    async def serve():
        await asyncio.to_thread(work, asyncio.get_running_loop())

    with ThreadPoolExecutor(1) as thread:
        thread.submit(asyncio.run, serve()).result(60)
    assert order == ["visitor", "work"]


@pytest.mark.parametrize(
    ("listening", "location", "link", "advised"),
    [
        ("127.0.0.1", "http://localhost:5006/?old", "http://localhost:5006/?view=solubility", True),
        ("192.168.1.20", "http://localhost:5006/", "http://192.168.1.20:5006/?view=solubility", False),
        ("127.0.0.1", "https://example.org/ileos/", "https://example.org/ileos/?view=solubility", False),
    ],
)
def test_share_gives_a_link_that_others_can_open(listening, location, link, advised):
    dialog = share_dialog(State(listening=listening), location)
    assert f'value="{link}' in dialog
    assert ("--address 0.0.0.0" in dialog) == advised


@pytest.mark.skipif(sys.platform != "linux", reason="other systems go by their name alone")
@pytest.mark.parametrize(("destination", "host"), [("00000000", "127.0.0.1"), ("0001A8C0", "laptop")])
def test_share_names_the_default_route_when_the_room_is_let_in(destination, host, tmp_path, monkeypatch):
    routes = tmp_path / "route"
    # Loopback is the one interface that every computer has.
    routes.write_text(f"Iface\tDestination\nlo\t{destination}\n")
    monkeypatch.setattr(network, "_ROUTES", routes)
    monkeypatch.setattr(network, "_named_address", lambda: "laptop")
    assert f'value="http://{host}:5006/?view' in share_dialog(State(listening="0.0.0.0"), "http://localhost:5006/")


@pytest.mark.parametrize("view", TITLES)
def test_every_view_renders_outside_the_page(view):
    shown = show(f"view={view}")
    assert len(shown.get_root(Document()).references()) > 5
    assert 'role="alert"' not in shown[0][0].content


def test_the_example_notebook_draws_its_curves():
    cells = json.loads((Path(__file__).parents[3] / "examples" / "notebook.ipynb").read_text())["cells"]
    *first, last = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    names = {}
    exec("\n".join(first), names)
    source = eval(last, names).get_root(Document()).select_one({"name": "curve:gc-eos"})
    assert len(source.data["x"]) == 100


def test_a_closed_visit_leaves_nothing_behind(monkeypatch):
    states = weakref.WeakSet()
    monkeypatch.setattr(app, "State", lambda *given, **named: (state := State(*given, **named), states.add(state))[0])
    ready, freed, port = threading.Event(), threading.Event(), []

    async def serve():
        times = {"check_unused_sessions_milliseconds": 100, "unused_session_lifetime_milliseconds": 500}
        server = get_server(lambda: app.create_app(), address="127.0.0.1", location=False, **times)
        server.start()
        port.append(server.port)
        ready.set()
        while not freed.is_set():
            await asyncio.sleep(0.05)
        server.stop()

    async def wait_until_freed():
        while states:
            await asyncio.sleep(0.2)
            gc.collect()

    def visit():
        asyncio.set_event_loop(asyncio.new_event_loop())
        with pull_session(url=f"http://127.0.0.1:{port[0]}/") as session:
            return len(states), session.document.get_model_by_name("curve:gc-eos") is not None

    with ThreadPoolExecutor(2) as threads:
        threads.submit(asyncio.run, serve())
        try:
            assert ready.wait(60)
            assert threads.submit(visit).result(60) == (1, True)
            threads.submit(asyncio.run, asyncio.wait_for(wait_until_freed(), 30)).result()
        finally:
            freed.set()
