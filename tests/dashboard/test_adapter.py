"""Each private use of Panel and Bokeh still does what the adapters need of it."""

import json
import socket
from contextlib import ExitStack
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import panel as pn
import pytest
from bokeh.document import Document
from bokeh.models import ColumnDataSource
from panel.custom import JSComponent
from panel.io.server import WSHandler
from tornado import netutil

from harness.client import LightVisitor, in_background, objects_in
from ileos_dashboard import adapter
from ileos_dashboard.views import TITLES
from ileos_dashboard.widgets.components import Html

PLOT = "[...Bokeh.index.all_views()].find((view) => view.canvas_view && view.frame)"


@pytest.mark.parametrize(("ours", "theirs"), [(adapter.Component, JSComponent), (adapter.SocketHandler, WSHandler)])
def test_every_private_hook_that_is_overridden_still_exists(ours, theirs):
    hooks = [name for name in vars(ours) if name.startswith("_") and name[1] != "_" and "__" not in name]
    assert hooks
    assert [name for name in hooks if not hasattr(theirs, name)] == []


def test_a_component_has_only_its_own_styles_and_follows_its_parameters_outside_a_server():
    pane = Html("before", stylesheets=["p {}"])
    model = pane.get_root(Document())
    assert model.stylesheets == pane.stylesheets
    assert any(str(tag).startswith("__ref:") for tag in model.data.tags)
    pane.content = "after"
    assert model.data.content == "after"


def test_a_document_can_be_made_current_and_lists_its_roots_once(monkeypatch):
    document, listings = Document(), []
    listing = type(document.models).recompute
    monkeypatch.setattr(type(document.models), "recompute", lambda models: (listings.append(1), listing(models)))
    with adapter.as_current(document), adapter.adding_roots(document):
        assert pn.state.curdoc is document
        for _ in range(3):
            document.add_root(ColumnDataSource())
    assert (len(listings), len(document.roots), pn.state.curdoc) == (1, 3, None)


def test_the_ticket_reaches_the_document_and_a_move_is_one_message_without_buffers(server):
    async def move():
        async with LightVisitor(server.url, "T=301.5") as visitor:
            await visitor.change("T", 310)
            await visitor.request("T", 311)
            headers = []
            while not headers or headers[-1][0]["msgtype"] != "PATCH-DOC":
                headers.append(await visitor.next_message())
            return json.dumps(visitor.document), *headers[-1]

    document, header, content = in_background(move()).result()
    assert "T=301.5" in document
    assert "num_buffers" not in header
    assert {"serial", "content", "data"} <= {event.get("attr") for event in content["events"]}
    arrays = [item["data"] for item in objects_in(content) if item.get("type") == "bytes"]
    assert arrays
    assert all(isinstance(data, str) for data in arrays)


def test_no_view_takes_a_stylesheet_from_the_internet(server):
    async def addresses():
        found = []
        for view in TITLES:
            async with LightVisitor(server.url, f"view={view}") as visitor:
                sheets = (item for item in objects_in(visitor.document) if item.get("name") == "ImportedStyleSheet")
                found += [sheet["attributes"]["url"] for sheet in sheets]
        return found

    assert {address.partition("/")[0] for address in in_background(addresses()).result()} == {"static"}


def test_a_page_takes_one_websocket(server):
    async def connect_twice():
        async with LightVisitor(server.url) as visitor:
            second = await visitor.open_socket()
            return await second.read_message(), second.close_code, await visitor.change("T", 315)

    assert in_background(connect_twice()).result() == (None, 1013, 4)


def test_a_worker_takes_one_connection_for_each_turn_of_its_loop(monkeypatch):
    monkeypatch.setattr(netutil, "_DEFAULT_BACKLOG", netutil._DEFAULT_BACKLOG)
    adapter.accept_one_at_a_time()
    handlers, taken = [], []
    loop = SimpleNamespace(add_handler=lambda _socket, handler, _events: handlers.append(handler))
    monkeypatch.setattr(netutil.IOLoop, "current", lambda: loop)
    (listening,) = netutil.bind_sockets(0, "127.0.0.1")
    with listening, ExitStack() as waiting:
        netutil.add_accept_handler(listening, lambda connection, _: taken.append(waiting.enter_context(connection)))
        for _ in range(3):
            waiting.enter_context(socket.create_connection(listening.getsockname()))
        handlers[0](listening, 0)
        assert len(taken) == 1


def test_the_browsers_adapter(visit):
    """A failure of `embed`, `whenReady` or `onConnectionLost` shows in the tests of the connection."""
    visitor = visit("models=gc-eos", size=(390, 844), has_touch=True, is_mobile=True)
    page = visitor.page
    # Arrays that travel inside the JSON arrive as numbers.
    assert np.diff(visitor.source("curve:gc-eos")["y"]).min() > 0
    assert page.evaluate(f"{PLOT}.model.toolbar.gestures.pan.tools.map((tool) => tool.active)") == [False]

    holder = "[...Bokeh.index.all_views()].find((view) => view.model.data?.plots?.length)"
    assert page.evaluate(f"ileos.bokeh.plots({holder})[0] === {PLOT}")
    assert page.evaluate(f"main.contains(ileos.bokeh.outermost({holder}))")
    drawing = ElementTree.fromstring(page.evaluate(f"ileos.bokeh.drawAsVectors({PLOT}, 500, 400)"))
    assert (drawing.get("width"), len(drawing.findall(".//{*}path")) > 10) == ("500", True)

    # A repaint takes its styles from memory, until it is told that they have changed.
    count_reads = (
        "() => { const ask = getComputedStyle; window.reads = 0; getComputedStyle = (e) => (reads++, ask(e)) }"
    )
    page.evaluate(count_reads)
    assert page.evaluate(f"{PLOT}.visuals.background_fill.get_fill_color(), {PLOT}.base_font_size, reads") == 0

    corner = f"[...{PLOT}.canvas_view.primary.ctx.getImageData(2, 2, 1, 1).data].join()"
    page.evaluate("document.documentElement.style.setProperty('--surface', '#010203'), ileos.bokeh.repaintPlots()")
    page.wait_for_function(f"{corner} === '1,2,3,255'")

    visitor.go("models=gc-eos,soft-saft&layout=side")
    names = page.evaluate("[...Bokeh.documents[0].all_models].map((model) => model.name)")
    assert names.count("curve:gc-eos") == 1
