"""Time a short list, a ranking of every combination, and a new preset on screen. --no-browser leaves out the last."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from itertools import count

import psutil

import ileos
from harness.figures import report
from ileos.screening import PRESETS, worth_measuring
from ileos.substances import all_liquids

RUNS = 5
GAS = PRESETS["natural-gas"].arguments
_steps = count()
_FRESH_PROCESS = """
import time, ileos.screening as s
start = time.perf_counter()
s.{call}
print(time.perf_counter() - start)
"""
# From the choice in the list to the second frame after the verdict has changed.
_TIME_NEXT_VERDICT = """(verdict) => {
    let chosen
    addEventListener("input", (event) => (chosen = event.timeStamp), {once: true, capture: true})
    const frame = () => new Promise(requestAnimationFrame)
    const watch = (done) => new MutationObserver(done).observe(verdict, {subtree: true, characterData: true})
    window.answered = new Promise(watch).then(frame).then(frame).then(() => performance.now() - chosen)
}"""


def seconds(function: Callable[..., object], **arguments: object) -> float:
    """Return the median time of a call after the first. Each run has another temperature, so each is solved."""
    times = []
    for _ in range(RUNS + 1):
        start = time.perf_counter()
        function(**arguments | {"T": 313.15 + 0.01 * next(_steps)})
        times.append(time.perf_counter() - start)
    return statistics.median(times[1:])


def in_fresh_process(call: str) -> tuple[float, float]:
    """Return the time (s) of a process's first call, which reads every file, and the process's peak memory (MB)."""
    child = psutil.Popen([sys.executable, "-c", _FRESH_PROCESS.format(call=call)], stdout=subprocess.PIPE, text=True)
    peak = 0
    while child.poll() is None:
        try:
            peak = max(peak, child.memory_info().rss)
        except psutil.NoSuchProcess:
            break
        time.sleep(0.002)
    return float(child.communicate()[0]), peak / 1e6


def engine() -> None:
    print("A short list")
    for name, preset in PRESETS.items():
        report(name, seconds(ileos.shortlist, **preset.arguments), "s", at_most=0.25)
    report("the first call of a process", in_fresh_process(f"shortlist(**{GAS!r})")[0], "s")

    liquids = all_liquids()
    print(f"All {len(liquids):,} combinations, CO2 over CH4")
    whole = seconds(ileos.screen, **GAS, liquids="all", spread=False)
    report("mixed feed, one model", whole, "s", at_most=1)
    report("pure gases, one model", seconds(ileos.screen, gas="CO2", over="CH4", liquids="all", spread=False), "s", 1)
    report("pure gases, four models", seconds(ileos.screen, gas="CO2", over="CH4", liquids="all"), "s", at_most=1)
    report("mixed feed, four models", seconds(ileos.screen, **GAS, liquids="all"), "s", at_most=1)
    report("worth measuring", seconds(worth_measuring, **GAS), "s")
    first, memory = in_fresh_process(f"screen(**{GAS!r}, liquids='all')")
    report("the first call of a process, mixed feed, four models", first, "s")
    report("peak memory of that process", memory, "MB", at_most=500)
    for share in (4, 2):
        part = seconds(ileos.screen, **GAS, liquids=liquids[::share], spread=False)
        report(f"time for each liquid, over that in 1/{share} of them", whole / (share * part), "×", at_most=1.2)


def browser() -> None:
    from harness.chromium import launch
    from harness.server import Server

    print("In the browser")
    with Server() as server, launch() as chromium:
        page = chromium.new_page(viewport={"width": 1280, "height": 720})
        received: list[int] = []
        page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: received.append(len(frame))))
        page.goto(f"{server.url.rstrip('/')}/?view=screening")
        times, sizes = [], []
        for name in list(PRESETS)[1:]:
            page.wait_for_function("window.ileos?.settled()")
            page.locator(".verdict").evaluate(_TIME_NEXT_VERDICT)
            received.clear()
            page.get_by_label("Preset").select_option(name)
            times.append(page.evaluate("window.answered") / 1000)
            sizes.append(sum(received) / 1000)
    report("a preset that nobody has asked for, median", statistics.median(times), "s", at_most=1)
    report("the same, slowest", max(times), "s", at_most=1)
    report("sent to the page for it", statistics.median(sizes), "kB")


def main() -> None:
    engine()
    if "--no-browser" not in sys.argv:
        browser()


if __name__ == "__main__":
    main()
