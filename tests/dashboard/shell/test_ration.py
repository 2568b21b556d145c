"""One page cannot take the server from the others, and a person never meets the limits."""

import asyncio
import threading

import pytest

from harness.client import LightVisitor, in_background
from ileos_dashboard.shell import background, ration
from ileos_dashboard.shell.ration import Allowance, Ration


@pytest.fixture
def clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(ration, "monotonic", lambda: now[0])
    return now


def test_an_allowance_is_overdrawn_then_refills_to_its_burst(clock):
    allowance = Allowance(burst=10, rate=2)
    allowance.spend(16)
    assert allowance.wait == 3
    clock[0] = 2
    assert allowance.wait == 1
    clock[0] = 1000
    allowance.spend(11)
    assert allowance.wait == 0.5


def test_a_minute_of_dragging_never_waits_and_a_flood_does(clock):
    person, flood = Ration(), Ration()
    for _ in range(3600):
        clock[0] += 1 / 60
        person.messages.spend(1)
        person.answering.spend(0.9 / 60)
        flood.messages.spend(2)
        assert person.wait == 0
    assert flood.wait > 50


def test_slow_work_takes_two_threads_and_only_the_latest_of_a_job_waits():
    started, release = [], threading.Event()

    async def queue():
        turns = background._Turns(Allowance(60, 1))
        for job, name in [("a", 1), ("a", 2), ("a", 3), ("b", 4), ("c", 5)]:
            turns.add(job, lambda name=name: (started.append(name), release.wait(60)))
        while len(started) < 2:
            await asyncio.sleep(0.01)
        first = sorted(started), len(turns._running)
        release.set()
        while turns._running:
            await asyncio.sleep(0.01)
        return first

    assert in_background(queue()).result(60) == ([1, 4], 2)
    assert sorted(started) == [1, 3, 4, 5]


def test_slow_work_waits_while_the_ration_is_overdrawn(clock):
    async def queue():
        allowance, done = Allowance(1, 1), threading.Event()
        allowance.spend(1.01)
        turns = background._Turns(allowance)
        turns.add("job", done.set)
        await asyncio.sleep(0.1)
        early = done.is_set()
        clock[0] = 1
        return early, await asyncio.to_thread(done.wait, 60)

    assert in_background(queue()).result(90) == (False, True)


def test_a_flood_on_one_socket_is_slowed_and_loses_nothing_while_a_neighbour_is_answered(server):
    async def flood():
        async with LightVisitor(server.url, "models=patel-teja") as noisy, LightVisitor(server.url) as quiet:
            start = asyncio.get_running_loop().time()
            for _ in range(420):
                await noisy.send("SERVER-INFO-REQ", {})
            curves = await quiet.change("T", 330), await noisy.change("T", 330)
            return curves, asyncio.get_running_loop().time() - start

    curves, seconds = in_background(flood()).result()
    assert curves == (4, 1)
    # 120 messages beyond the burst, at 60 a second. A slow machine only adds to that.
    assert seconds > 1.9


def test_visitors_who_leave_at_any_moment_leave_no_traceback(server):
    async def leave():
        for moment in range(8):
            async with LightVisitor(server.url, "models=patel-teja") as visitor:
                for T in range(300, 300 + moment):
                    await visitor.request("T", T)
                visitor.vanish()
                (await visitor.open_socket()).close()
        stale = LightVisitor(server.url)
        stale.token = visitor.token[:-3] + "old"
        assert await (await stale.open_socket()).read_message() is None
        async with LightVisitor(server.url) as visitor:
            return await visitor.change("T", 330)

    logged = len(server.log)
    assert in_background(leave()).result() == 4
    assert "Traceback" not in server.log[logged:]
    assert "WARNING" not in server.log[logged:]
