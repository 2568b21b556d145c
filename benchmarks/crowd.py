"""Many visitors at once on loopback, and the server's memory over many visits."""

import argparse
import asyncio
import random
import threading
import time
from contextlib import AsyncExitStack
from dataclasses import dataclass, field

import numpy as np
from playwright.sync_api import Browser

from harness.chromium import launch
from harness.client import LightVisitor, in_background
from harness.figures import report
from harness.page import TimedPage
from harness.server import DASHBOARD, Server

PAUSE, LIMIT_MS, LIMIT_MB = 2.0, 500, 1500
CLASS, MOST = 30, 240
# The whole crowd comes from one address.
SERVER = (*DASHBOARD, "--max-loads", "10000")
# Each is an address, and a control that starts slow work there.
HEAVY = {
    "fit": ("view=data", lambda: ("fit", True)),
    "screening": ("view=screening", lambda: ("T", random.uniform(300, 330))),
}


@dataclass
class Outcome:
    """Times are in ms and memory in MB."""

    arrival: float = 0.0
    updates: list[float] = field(default_factory=list)
    browser: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    memory: float = 0.0

    @property
    def slow_end(self) -> float:
        return float(np.percentile(self.updates, 95))

    @property
    def holds(self) -> bool:
        return not self.errors and self.slow_end <= LIMIT_MS and self.memory <= LIMIT_MB


async def _move(visitor: LightVisitor, seconds: float, outcome: Outcome) -> None:
    start = time.perf_counter()
    for beat in np.arange(0, seconds, PAUSE):
        # People do not keep time, so each move falls anywhere within its two seconds.
        due = start + beat + random.uniform(0, PAUSE)
        await asyncio.sleep(due - time.perf_counter())
        # No two temperatures are the same, so no curve comes from the server's cache.
        if (curves := await visitor.change("T", random.uniform(293, 373))) != 4:
            outcome.errors.append(f"an update brought {curves} curves")
        # Counted from when the move was due, so that a late answer cannot hide the moves that it delayed.
        outcome.updates.append(1e3 * (time.perf_counter() - due))
        if time.perf_counter() > start + seconds + 10:
            outcome.errors.append("a visitor fell more than 10 s behind")
            return


async def _labour(url: str, kind: str, seconds: float) -> None:
    query, change = HEAVY[kind]
    async with LightVisitor(url, query) as visitor:
        end = time.perf_counter() + seconds
        while time.perf_counter() < end:
            await visitor.change(*change())
            await visitor.finish_work()


async def _crowd(url: str, count: int, seconds: float, heavy: str, outcome: Outcome, seated: threading.Event) -> None:
    async with AsyncExitStack() as room:
        start = time.perf_counter()
        try:
            visitors = await asyncio.gather(*(room.enter_async_context(LightVisitor(url)) for _ in range(count)))
        finally:
            seated.set()
        outcome.arrival = 1e3 * (time.perf_counter() - start)
        tasks = [_move(visitor, seconds, outcome) for visitor in visitors]
        tasks += [_labour(url, kind, seconds) for kind in HEAVY if kind == heavy]
        outcome.errors += [repr(error) for error in await asyncio.gather(*tasks, return_exceptions=True) if error]


def measure(browser: Browser, count: int, seconds: float, workers: int, heavy: str = "") -> Outcome:
    """Let ``count`` light visitors and one browser move the temperature slider on a new server."""
    outcome, seated = Outcome(), threading.Event()
    with Server((*SERVER, "--workers", str(workers), "--max-visitors", str(2 * MOST))) as server:
        real = TimedPage(browser.new_page(), f"{server.url}?T=293.15")
        real.focus_slider()
        crowd = in_background(_crowd(server.url, count, seconds, heavy, outcome, seated))
        seated.wait()
        while not crowd.done():
            outcome.browser.append(real.press())
            outcome.memory = max(outcome.memory, server.memory())
            real.page.wait_for_timeout(max(1e3 * PAUSE - outcome.browser[-1], 0))
        crowd.result()
        real.page.close()
        outcome.errors += real.errors + [line for line in server.log.splitlines() if " ERROR " in line]
    return outcome


def _describe(title: str, outcome: Outcome) -> None:
    print(title)
    report("until all had their page, arriving together", outcome.arrival, "ms")
    report(f"median of {len(outcome.updates):,} updates", float(np.median(outcome.updates)), "ms")
    report("95 % of updates within", outcome.slow_end, "ms", at_most=LIMIT_MS)
    report("in the browser beside them, 95 % within", float(np.percentile(outcome.browser, 95)), "ms", at_most=LIMIT_MS)
    report("peak memory of all server processes", outcome.memory, "MB", at_most=LIMIT_MB)
    report(f"errors {outcome.errors[:1] or ''}", len(outcome.errors), "", at_most=0)


def _raise_count(browser: Browser, seconds: float, workers: int) -> None:
    print(f"More visitors, for {seconds:g} s each")
    held, failed, count = CLASS, MOST + 10, 2 * CLASS
    # Double the count until it fails, then halve the gap down to ten visitors.
    while held < count < failed:
        outcome = measure(browser, count, seconds, workers)
        details = f"{outcome.memory:.0f} MB, {len(outcome.errors)} errors"
        report(f"{count} visitors ({details}), 95 % within", outcome.slow_end, "ms")
        held, failed = (count, failed) if outcome.holds else (held, count)
        count = min(2 * held, (held + failed) // 20 * 10)
    report("the highest count that held", held, "")


async def _come_and_go(server: Server, visits: int) -> list[float]:
    memory = []
    for visit in range(1, visits + 1):
        async with LightVisitor(server.url) as visitor:
            await visitor.change("T", random.uniform(293, 373))
        # A steady rate keeps the number of sessions that await disposal steady too.
        await asyncio.sleep(-time.perf_counter() % 0.3)
        if visit % (visits // 6) == 0:
            memory.append(server.memory())
    return memory


def _memory(visits: int) -> None:
    with Server(SERVER) as server:
        idle, memory = server.memory(), in_background(_come_and_go(server, visits)).result()
    print(f"Memory of one worker in MB: {idle:.0f} at first, then after every {visits // 6} visits:")
    print("  " + "  ".join(f"{value:.0f}" for value in memory))
    report("growth over the second half of the visits", 100 * (memory[-1] / memory[2] - 1), "%")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["class", "heavy", "limit", "memory"], help="default: %(default)s")
    parser.add_argument("--seconds", type=float, default=120, help="for the class; other crowds get a part of it")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    seconds, workers = options.seconds, options.workers
    with launch() as browser:
        if "class" in options.parts:
            title = f"{CLASS} visitors on {workers} workers for {seconds:g} s, each moving a slider every {PAUSE:g} s"
            _describe(title, measure(browser, CLASS, seconds, workers))
        for kind in HEAVY if "heavy" in options.parts else ():
            title = f"The same for {seconds / 2:g} s, while one more visitor starts one {kind} after another"
            _describe(title, measure(browser, CLASS, seconds / 2, workers, kind))
        if "limit" in options.parts:
            _raise_count(browser, seconds / 6, workers)
    if "memory" in options.parts:
        _memory(300)


if __name__ == "__main__":
    main()
