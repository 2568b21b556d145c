"""The Procfile's command, started on loopback as a host would start it, and the guards around the app."""

import gzip
import json
import os
import re
import signal
import socket
import sys
import sysconfig
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import psutil
import pytest
from bokeh.util.token import get_session_id
from tornado.httpclient import HTTPClientError

import ileos
from harness.client import LightVisitor, in_background
from harness.page import TimedPage
from harness.server import DASHBOARD, Server, free_port, wait_until
from ileos_dashboard.server import command
from ileos_dashboard.server.guards import MAX_ADDRESS_LENGTH, Admission, origin_allowed

ROOT = Path(__file__).parents[3]
HOST = "ileos.example.test"


def fetch(url, **options):
    try:
        with build_opener(ProxyHandler({})).open(Request(url, **options), timeout=60) as response:
            return response.status, response.read().decode()
    except HTTPError as error:
        return error.code, error.read().decode()


def assert_nothing_private(text):
    for private in ("Traceback", str(ROOT), sys.prefix, "site-packages"):
        assert private not in text


@pytest.fixture(scope="module")
def hosted():
    port = free_port()
    variables = {
        "PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"],
        "PORT": str(port),
        "WEB_CONCURRENCY": "",
        "DYNO_RAM": "",
        "ILEOS_ADDRESS": "127.0.0.1",
        "ILEOS_PREFIX": "/tools/ileos",
        "ILEOS_ORIGINS": HOST,
    }
    web = (ROOT / "Procfile").read_text().strip().removeprefix("web:")
    with Server(["sh", "-c", f"exec {web}"], variables) as server:
        assert server.url == f"http://127.0.0.1:{port}/tools/ileos/"
        # The first worker prints the address, and may do so before the second has been forked.
        wait_until(lambda: len(server.processes()) >= 3)
        yield server


def test_procfile_starts_two_workers_with_a_health_route(hosted):
    assert len(hosted.processes()) == 3
    status, body = fetch(f"{hosted.url}health")
    assert (status, json.loads(body)) == (200, {"status": "ok", "version": ileos.__version__})
    assert fetch(hosted.url, method="HEAD")[0] == 200


def test_another_host_name_behind_a_prefix_works_in_the_browser(hosted, browser):
    """The page is built by one worker and its websocket is held by the other."""
    first, second = hosted.processes()[1:]
    url, page, failed = hosted.url.replace("127.0.0.1", HOST), browser.new_page(), []
    page.on("response", lambda response: response.status >= 400 and failed.append(response.url))

    def hand_over(websocket):
        def forward(message):
            first.resume()
            websocket.send(message)

        first.suspend()
        second.resume()
        websocket.connect_to_server().on_message(forward)

    page.route_web_socket("**/ws", hand_over)
    try:
        second.suspend()
        # The last slash is optional.
        visitor = TimedPage(page, f"{url.rstrip('/')}?T=313.15")
        visitor.focus_slider()
        visitor.press()
    finally:
        first.resume()
        second.resume()
    page.wait_for_url(lambda now: now.startswith(url) and "T=314.15" in now)
    assert visitor.curves == 4
    assert not failed + visitor.errors
    page.close()


def test_an_unlisted_host_is_refused_and_the_log_says_what_to_set(hosted):
    async def connect(host):
        async with LightVisitor(hosted.url, headers={"Origin": f"https://{host}", "Host": host}) as visitor:
            return await visitor.change("T", 340)

    assert in_background(connect(HOST)).result() == 4
    with pytest.raises(HTTPClientError, match="403"):
        in_background(connect("other.example.test")).result()
    assert "ILEOS_ORIGINS=other.example.test" in hosted.log


def test_no_traceback_or_path_reaches_a_visitor(hosted):
    async def send_a_stale_change():
        async with LightVisitor(hosted.url) as visitor:
            await visitor.send("PATCH-DOC", {"events": [{"kind": "ModelChanged", "attr": "value"}]})
            error = await visitor.receive("ERROR")
            return visitor.page + json.dumps([visitor.document, error]), await visitor.change("T", 320)

    seen, curves = in_background(send_a_stale_change()).result()
    assert_nothing_private(seen)
    assert curves == 4
    assert "Traceback" in hosted.log
    for path in ("missing", "static/missing.js", "autoload.js", "metadata"):
        status, body = fetch(hosted.url + path)
        assert status == 404
        assert_nothing_private(body)


def test_a_link_cannot_name_a_session_or_be_endless(hosted):
    pages = [fetch(f"{hosted.url}?bokeh-session-id=ours")[1] for _ in range(2)]
    assert len({"ours", *(get_session_id(re.findall('data-token="(.+?)"', page)[0]) for page in pages)}) == 3
    status, body = fetch(f"{hosted.url}?liquid={'x' * MAX_ADDRESS_LENGTH}")
    assert status == 414
    assert "16,000 characters" in body


def test_stopping_the_command_stops_its_workers(hosted):
    workers = hosted.processes()[1:]
    hosted.process.send_signal(signal.SIGTERM)
    assert hosted.process.wait(30) == 0

    def stopped(worker):
        try:
            return worker.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_until(lambda: all(map(stopped, workers)), 30)


def test_by_default_it_listens_on_loopback_and_the_page_survives_a_restart(browser):
    same_port = (*DASHBOARD, "--port", str(free_port()), "--max-visitors", "1")
    with Server(same_port) as server:
        assert {each.laddr.ip for each in server.processes()[0].net_connections()} == {"127.0.0.1"}
        visitor = TimedPage(browser.new_page(), f"{server.url}?liquid=[C6mim][NTf2]&T=313.15")
        visitor.focus_slider()
        visitor.press()
        visitor.page.wait_for_url("**T=314.15*")
        curve = "[...Bokeh.documents[0].get_model_by_name('curve:gc-eos').get_array('x')]"
        before = visitor.page.url, visitor.page.evaluate(curve)
        visitor.page.evaluate("window.beforeRestart = true")
        status, body = fetch(server.url)
        assert (status, "Try again in a minute" in body) == (503, True)
        assert (fetch(f"{server.url}health")[0], fetch(server.url, method="HEAD")[0]) == (200, 503)
    with Server(same_port):
        visitor.page.wait_for_function("!window.beforeRestart && window.ileos?.settled()", timeout=60_000)
        visitor.first_plot()
        assert (visitor.page.url, visitor.page.evaluate(curve)) == before
    visitor.page.close()


@pytest.mark.parametrize(
    ("origin", "asked_host", "listed", "allowed"),
    [
        ("http://localhost:5006", "localhost:5006", "", True),
        ("http://[::1]:5006", "[::1]:5006", "", True),
        ("http://192.0.2.7:5006", "192.0.2.7:5006", "", True),
        (f"http://{socket.gethostname()}:5006", f"{socket.gethostname()}:5006", "", True),
        ("http://localhost:8000", "localhost:5006", "", False),
        ("http://a.test", "localhost:5006", "", False),
        ("http://a.test:5006", "a.test:5006", "", False),
        ("null", "localhost:5006", "", False),
        ("http://[", "localhost:5006", "", False),
        ("https://a.test", "127.0.0.1:5006", "b.test, A.test", True),
        ("https://a.test", "a.test", "https://a.test/ileos/", True),
        ("https://a.test", "a.test", "a.test:443", True),
        ("http://a.test:81", "a.test:81", "a.test:80", False),
        ("https://x.a.test", "x.a.test", "*.a.test", True),
        ("https://xa.test", "xa.test", "*.a.test,a.test", False),
    ],
)
def test_origins_are_closed_unless_listed(origin, asked_host, listed, allowed):
    assert origin_allowed(origin, asked_host, listed) is allowed


def test_each_network_address_has_its_own_allowance_each_minute(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("ileos_dashboard.server.guards.monotonic", lambda: now[0])
    admission = Admission(max_visitors=10, max_loads=2)
    assert [admission.refusal("a", 0) for _ in range(2)] == [None, None]
    assert admission.refusal("a", 0)[0] == 429
    assert admission.refusal("b", 0) is None
    now[0] = 61
    assert admission.refusal("a", 0) is None


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--port", "70000"], "from 0 to 65535"),
        (["--workers", "0"], "from 1 to 64"),
        (["--lessons", "no-such-folder"], "is not a folder"),
        (["--prefix", "a b"], "is not a path"),
    ],
)
def test_a_bad_option_is_named(arguments, cause, capsys):
    with pytest.raises(SystemExit):
        command.main(arguments)
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    ("asked", "memory", "started"), [(2, 512, 1), (4, 1024, 2), (2, 14336, 2), (3, 0, 3), (2, 1, 1)]
)
def test_no_more_workers_start_than_fit_in_memory(asked, memory, started, monkeypatch):
    served = []
    monkeypatch.setattr(command, "_serve", lambda options, port: served.append(options.workers))
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.setattr(os, "environ", dict(os.environ))
    command.main(["--port", "0", "--workers", str(asked), "--memory", str(memory)])
    assert served == [started]


def test_the_libraries_scripts_are_compressed_and_kept_by_the_browser(server):
    names = re.findall(r'<script defer src="(.+?)"', fetch(server.url)[1])
    assert len(names) == 4
    request = Request(server.url + names[0], headers={"Accept-Encoding": "gzip"})
    with build_opener(ProxyHandler({})).open(request, timeout=60) as response:
        assert "immutable" in response.headers["Cache-Control"]
        assert gzip.decompress(response.read()).decode() == fetch(server.url + names[0])[1]
    assert fetch(f"{server.url}scripts/other.js")[0] == 404


def test_a_port_in_use_is_named_unless_it_is_the_default(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(SystemExit, match=f"port {port} is in use"):
            command.main(["--port", str(port)])
        monkeypatch.setattr(command, "DEFAULT_PORT", port)
        assert command.choose_port("127.0.0.1", None) not in (0, port)
