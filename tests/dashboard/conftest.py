"""One server for all dashboard tests, and visitors who fail a test on a script error or an outside request."""

import json
from contextlib import ExitStack
from importlib.resources import files
from pathlib import Path

import pytest
from playwright.sync_api import expect

from harness.server import Server

# Long, because it only ends a hang: speed is measured in the benchmarks.
PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)

SETTLED = "() => window.ileos?.settled() && window.Bokeh?.documents[0]?.is_idle"
WELCOMED = "try { localStorage.setItem('ileos:welcomed', '1') } catch {}"
TWO_FRAMES = "() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
FOLLOW_LINK = """(query) => {
    const link = Object.assign(document.createElement("a"), {href: query})
    document.body.append(link)
    link.click()
    link.remove()
}"""
COLUMNS = """(name) => {
    const data = Bokeh.documents[0].get_model_by_name(name)?.data
    const columns = data instanceof Map ? [...data] : Object.entries(data ?? {})
    return data && Object.fromEntries(columns.map(([key, values]) => [key, [...values]]))
}"""


class Visitor:
    def __init__(self, context, url):
        self.url = url
        self.faults = []
        self.page = page = context.new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: self.faults.append(error.stack or error.message))
        page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        context.route(lambda asked: asked.startswith("http") and not asked.startswith(url), self._refuse)

    def _refuse(self, route):
        self.faults.append(f"outside request: {route.request.url}")
        route.abort()

    def load(self, query=""):
        self.page.goto(f"{self.url}/?{query.removeprefix('?')}")
        return self.settle()

    def settle(self):
        """Wait until every change has been answered and drawn."""
        self.page.wait_for_function(SETTLED)
        self.page.evaluate(TWO_FRAMES)
        self.page.wait_for_function(SETTLED)
        return self

    def go(self, query):
        """Follow a link inside the page."""
        self.page.evaluate(FOLLOW_LINK, f"?{query.removeprefix('?')}")
        return self.settle()

    def source(self, name):
        """Return the columns of the named data source as the browser holds them, or None."""
        return self.page.evaluate(COLUMNS, name)

    def download(self, locator):
        with self.page.expect_download() as started:
            locator.click()
        return Path(started.value.path()).read_bytes()

    def violations(self):
        """Return axe-core's serious and critical findings, each as a rule and the markup that breaks it."""
        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate((files("axe_playwright_python") / "axe.min.js").read_text(encoding="utf-8"))
        found = self.page.evaluate("axe.run({resultTypes: ['violations'], preload: false})")["violations"]
        return [
            f"{rule['id']}: {node['html'][:200]} at {json.dumps(node['target'])[-200:]}"
            for rule in found
            for node in rule["nodes"]
            if node["impact"] in ("serious", "critical")
        ]


@pytest.fixture(scope="session")
def server():
    with Server() as running:
        yield running


@pytest.fixture
def visit(browser, server):
    visitors = []
    logged = len(server.log)

    def open_page(query="", size=(1280, 720), dark=False, first_visit=False, url=server.url, **options):
        """With a query of None, nothing is loaded yet."""
        viewport = dict(zip(("width", "height"), size, strict=True))
        context = browser.new_context(viewport=viewport, color_scheme="dark" if dark else "light", **options)
        contexts.callback(context.close)
        if not first_visit:
            context.add_init_script(WELCOMED)
        visitors.append(Visitor(context, url.rstrip("/")))
        return visitors[-1] if query is None else visitors[-1].load(query)

    with ExitStack() as contexts:
        yield open_page
        faults = [fault for visitor in visitors for fault in visitor.faults]
    assert not faults
    assert "Traceback" not in server.log[logged:]
