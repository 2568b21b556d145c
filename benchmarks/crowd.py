"""Many visitors at once on loopback, and the server's memory over many visits."""

import argparse
import asyncio
import random
import threading
import time
from contextlib import AsyncExitStack
from dataclasses import dataclass, field, replace

import numpy as np
from playwright.sync_api import Browser

from harness.chromium import launch
from harness.client import LightVisitor, in_background
from harness.figures import report
from harness.page import TimedPage
from harness.server import DASHBOARD, Server

PAUSE, LIMIT_MS, LIMIT_MB = 2.0, 500, 1500
HALL, CLASS = 100, 30
# What a class that follows its lecturer asks for: the slider's own steps over a stretch of 40 K.
SHARED = [313.15 + step for step in range(41)]
# The whole crowd comes from one address.
SERVER = (*DASHBOARD, "--max-loads", "10000")
# How each visitor picks the next temperature, given the present one.
STATES = {
    "same": lambda now: random.choice([T for T in SHARED if now != T]),
    "random": lambda now: random.uniform(293, 373),
}
# Each is an address, and a control that starts slow work there.
HEAVY = {
    "fit": ("view=data", lambda: ("fit", True)),
    "screening": ("view=screening", lambda: ("T", random.uniform(300, 330))),
}


@dataclass(frozen=True)
class Crowd:
    """``states`` names one of STATES, and ``heavy`` the slow work in HEAVY that one more visitor starts."""

    count: int
    seconds: float
    workers: int
    states: str = "random"
    heavy: str = ""


@dataclass
class Outcome:
    """Times are in ms and memory in MB."""

    arrival: float = 0.0
    updates: list[float] = field(default_factory=list)
    browser: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    memory: float = 0.0
    cpu_seconds: float = 0.0
    bytes: int = 0

    @property
    def slow_end(self) -> float:
        return float(np.percentile(self.updates, 95))

    @property
    def holds(self) -> bool:
        return not self.errors and self.slow_end <= LIMIT_MS and self.memory <= LIMIT_MB


async def _move(visitor: LightVisitor, crowd: Crowd, outcome: Outcome) -> None:
    start, seconds, T, received = time.perf_counter(), crowd.seconds, 333.15, visitor.bytes_received
    for beat in np.arange(0, seconds, PAUSE):
        # People do not keep time, so each move falls anywhere within its two seconds.
        due = start + beat + random.uniform(0, PAUSE)
        await asyncio.sleep(due - time.perf_counter())
        T = STATES[crowd.states](T)
        if (curves := await visitor.change("T", T)) != 4:
            outcome.errors.append(f"an update brought {curves} curves")
        # Counted from when the move was due, so that a late answer cannot hide the moves that it delayed.
        outcome.updates.append(1e3 * (time.perf_counter() - due))
        if time.perf_counter() > start + seconds + 10:
            outcome.errors.append("a visitor fell more than 10 s behind")
            break
    outcome.bytes += visitor.bytes_received - received


async def _labour(url: str, kind: str, seconds: float) -> None:
    query, change = HEAVY[kind]
    async with LightVisitor(url, query) as visitor:
        end = time.perf_counter() + seconds
        while time.perf_counter() < end:
            await visitor.change(*change())
            await visitor.finish_work()


async def _attend(server: Server, crowd: Crowd, outcome: Outcome, seated: threading.Event) -> None:
    async with AsyncExitStack() as room:
        start = time.perf_counter()
        try:
            arrivals = (room.enter_async_context(LightVisitor(server.url)) for _ in range(crowd.count))
            visitors = await asyncio.gather(*arrivals)
        finally:
            seated.set()
        outcome.arrival, used = 1e3 * (time.perf_counter() - start), sum(server.cpu_seconds())
        tasks = [_move(visitor, crowd, outcome) for visitor in visitors]
        tasks += [_labour(server.url, crowd.heavy, crowd.seconds)] if crowd.heavy else []
        outcome.errors += [repr(error) for error in await asyncio.gather(*tasks, return_exceptions=True) if error]
        outcome.cpu_seconds = sum(server.cpu_seconds()) - used


def measure(browser: Browser, crowd: Crowd) -> Outcome:
    """Let light visitors and one browser move the temperature slider on a new server."""
    outcome, seated = Outcome(), threading.Event()
    with Server((*SERVER, "--workers", str(crowd.workers))) as server:
        real = TimedPage(browser.new_page(), f"{server.url}?T=293.15")
        real.focus_slider()
        attending = in_background(_attend(server, crowd, outcome, seated))
        seated.wait()
        while not attending.done():
            outcome.browser.append(real.press())
            outcome.memory = max(outcome.memory, server.memory())
            real.page.wait_for_timeout(max(1e3 * PAUSE - outcome.browser[-1], 0))
        attending.result()
        real.page.close()
        outcome.errors += real.errors + [line for line in server.log.splitlines() if " ERROR " in line]
    return outcome


def _describe(browser: Browser, crowd: Crowd) -> Outcome:
    print(
        f"{crowd.count} visitors on {crowd.workers} workers for {crowd.seconds:g} s, each moving a slider",
        f"every {PAUSE:g} s to",
        f"one of {len(SHARED)} temperatures" if crowd.states == "same" else "a temperature that nobody has asked for",
        f"while one more starts one {crowd.heavy} after another" if crowd.heavy else "",
    )
    outcome = measure(browser, crowd)
    report("until all had their page, arriving together", outcome.arrival, "ms")
    report(f"median of {len(outcome.updates):,} updates", float(np.median(outcome.updates)), "ms")
    report("95 % of updates within", outcome.slow_end, "ms", at_most=LIMIT_MS)
    report("in the browser beside them, 95 % within", float(np.percentile(outcome.browser, 95)), "ms", at_most=LIMIT_MS)
    report("the server's processor time for each update", 1e3 * outcome.cpu_seconds / len(outcome.updates), "ms")
    report("on the wire for each update", outcome.bytes / len(outcome.updates) / 1e3, "kB")
    report("peak memory of all server processes", outcome.memory, "MB", at_most=LIMIT_MB)
    report(f"errors {outcome.errors[:1] or ''}", len(outcome.errors), "", at_most=0)
    return outcome


def _lower_count(browser: Browser, crowd: Crowd) -> None:
    print(f"Fewer such visitors, for {crowd.seconds:g} s each, until the limits hold")
    for count in range(crowd.count * 4 // 5, crowd.count // 5, -crowd.count // 5):
        outcome = measure(browser, replace(crowd, count=count))
        report(f"{count} visitors ({len(outcome.errors)} errors), 95 % within", outcome.slow_end, "ms", LIMIT_MS)
        if outcome.holds:
            return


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
    parser.add_argument("parts", nargs="*", default=[*STATES, "heavy", "memory"], help="default: %(default)s")
    parser.add_argument("--seconds", type=float, default=30, help="for the hall; other crowds get half of it")
    parser.add_argument("--visitors", type=int, default=HALL)
    parser.add_argument("--visits", type=int, default=150, help="one after another, for the memory")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    hall = Crowd(options.visitors, options.seconds, options.workers)
    brief = replace(hall, seconds=hall.seconds / 2)
    with launch() as browser:
        for states in (name for name in STATES if name in options.parts):
            if not _describe(browser, replace(hall, states=states)).holds:
                _lower_count(browser, replace(brief, states=states))
        for kind in HEAVY if "heavy" in options.parts else ():
            _describe(browser, replace(brief, count=min(CLASS, hall.count), heavy=kind))
    if "memory" in options.parts:
        _memory(options.visits)


if __name__ == "__main__":
    main()
