"""First plot and slider latency in Chromium, beside an empty Panel app, and a restart."""

import sys
import time
from itertools import count
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser

from harness.chromium import launch
from harness.figures import report
from harness.page import TimedPage
from harness.server import DASHBOARD, Server, free_port

VISITS, PRESSES = 7, 6
# Each visitor moves through temperatures of their own, so that no curve comes from the server's cache.
_STARTS = count(288, PRESSES + 1)
EMPTY_APP = (sys.executable, str(Path(__file__).with_name("empty_app.py")))


def _visit(browser: Browser, url: str, curves: int) -> tuple[float, list[float]]:
    visitor = TimedPage(browser.new_page(), url)
    visitor.focus_slider()
    if curves > 1:
        visitor.page.get_by_role("slider", name="Temperature").fill(f"{next(_STARTS)}.15")
    visitor.page.wait_for_timeout(1000)
    presses = []
    for _ in range(PRESSES):
        presses.append(visitor.press())
        visitor.page.wait_for_timeout(150)
    visitor.page.close()
    if visitor.errors or visitor.curves != curves:
        raise RuntimeError(f"{url} drew {visitor.curves} of {curves} curves, with the errors {visitor.errors}.")
    return visitor.first_plot_ms, presses


def _compare(browser: Browser) -> None:
    with Server(EMPTY_APP) as empty, Server() as dashboard:
        rounds = [(_visit(browser, empty.url, 1), _visit(browser, dashboard.url, 4)) for _ in range(VISITS + 1)]
    print(f"In Chromium {browser.version}: medians of {VISITS} new visitors and {VISITS * PRESSES} key presses")
    apps = list(zip(*rounds[1:], strict=True))
    first_plots = [median(first for first, _ in visits) for visits in apps]
    presses = [median(time for _, times in visits for time in times) for visits in apps]
    for name, (yardstick, ours), limit in (("first plot", first_plots, 1.3), ("key press to new curves", presses, 1.2)):
        report(f"{name}, empty Panel app", yardstick, "ms")
        report(f"{name}, ileos", ours, "ms")
        report(f"{name}, ileos over empty app", ours / yardstick, "times", at_most=limit)


def _restart(browser: Browser) -> None:
    command = (*DASHBOARD, "--port", str(free_port()))
    with Server(command) as server:
        visitor = TimedPage(browser.new_page(), server.url)
        visitor.focus_slider()
        visitor.press()
        visitor.page.wait_for_function("ileos.settled()")
        slider = visitor.page.get_by_role("slider", name="Temperature")
        before = slider.input_value()
        visitor.page.evaluate("window.beforeRestart = true")
    start = time.perf_counter()
    with Server(command):
        started = time.perf_counter()
        visitor.page.wait_for_function("!window.beforeRestart && window.ileos?.settled()")
        back, restored = time.perf_counter(), slider.input_value() == before
    print(f"After a restart, the page {'restores' if restored else 'DOES NOT RESTORE'} its view by itself")
    report("from the command to a listening server", 1e3 * (started - start), "ms")
    report("from then until the page is back", 1e3 * (back - started), "ms")


if __name__ == "__main__":
    with launch() as chromium:
        _compare(chromium)
        _restart(chromium)
