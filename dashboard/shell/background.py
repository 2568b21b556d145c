"""Slow work, off the event loop."""

import asyncio
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

import panel as pn

from .. import adapter
from .ration import Allowance
from .state import State, explain

# Python threads share one core, so more of them would only take time from the visitors who are dragging sliders.
_THREADS = ThreadPoolExecutor(max_workers=4, thread_name_prefix="ileos")
_THREADS_PER_VISITOR = 2
_SECONDS_BETWEEN_REPORTS = 0.2
_LONGEST_WAIT_SECONDS = 0.25
_this_thread = threading.local()


class Cancelled(Exception):
    """Raised by ``report`` inside work that is no longer wanted."""


def _is_served() -> bool:
    return pn.state.curdoc is not None and pn.state.curdoc.session_context is not None


def give_way() -> None:
    """In a job's thread, wait while the event loop answers a visitor: beside a busy thread, that takes far longer."""
    if loop := getattr(_this_thread, "loop", None):
        free = threading.Event()
        loop.call_soon_threadsafe(free.set)
        free.wait(_LONGEST_WAIT_SECONDS)


def when_loaded(action: Callable[[], Any]) -> None:
    """Do something now, or once the browser has drawn the page if it has not yet."""
    if _is_served() and not pn.state.loaded:
        pn.state.onload(action)
    else:
        action()


class _Turns:
    """One visitor's slow work. It takes only some of the threads, and waits while the visitor's ration is overdrawn."""

    def __init__(self, allowance: Allowance) -> None:
        self._allowance = allowance
        self._waiting: dict[Job, Callable[[], None]] = {}
        self._running: set[Job] = set()
        self._timer: asyncio.TimerHandle | None = None

    def add(self, job: "Job", work: Callable[[], None]) -> None:
        """Queue a job's work, in place of any that it has waiting. Call this on the event loop."""
        self._waiting[job] = work
        self._advance()

    def _advance(self) -> None:
        loop = asyncio.get_running_loop()
        if self._timer:
            self._timer.cancel()
        if self._waiting and (wait := self._allowance.wait):
            self._timer = loop.call_later(wait, self._advance)
            return
        for job in [job for job in self._waiting if job not in self._running]:
            if len(self._running) < _THREADS_PER_VISITOR:
                self._running.add(job)
                future = loop.run_in_executor(_THREADS, self._timed, self._waiting.pop(job))
                future.add_done_callback(partial(self._ended, job))

    def _timed(self, work: Callable[[], None]) -> None:
        with self._allowance.timing():
            work()

    def _ended(self, job: "Job", _future: object) -> None:
        self._running.discard(job)
        self._advance()


_TURNS: WeakKeyDictionary[State, _Turns] = WeakKeyDictionary()


class Job:
    """One piece of work at a time. Starting another cancels the one before, so stale work is never queued."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._stop = threading.Event()
        self._turns = _TURNS.setdefault(state, _Turns(state.ration.working))
        self.running = False
        self.fraction: float | None = None
        self.text = ""

    def start(
        self,
        work: Callable[[Callable[..., None]], Any],
        done: Callable[[Any], None],
        failed: Callable[[str], None] | None = None,
        progress: Callable[[float | None, str], None] | None = None,
    ) -> None:
        """Run ``work(report)`` in a thread, then ``done(result)`` or ``failed(message)`` on the event loop.

        ``report(fraction, text)`` reaches ``progress`` a few times a second, and raises ``Cancelled`` once the work
        is no longer wanted. Without a server, everything runs before this returns.
        """
        self._stop.set()
        self._stop = stop = threading.Event()
        document = pn.state.curdoc
        served = _is_served()
        loop = asyncio.get_running_loop() if served else None
        reported = 0.0

        def deliver(action: Callable[[], None]) -> None:
            def run() -> None:
                if not stop.is_set():
                    with adapter.as_current(document), self._state.batch():
                        action()

            if document is None or not served:
                run()
            elif document.session_context is None:  # the visitor has left
                stop.set()
            else:
                document.add_next_tick_callback(run)

        def advance(fraction: float | None, text: str) -> None:
            self.fraction, self.text = fraction, text
            if progress:
                progress(fraction, text)

        def report(fraction: float | None = None, text: str = "") -> None:
            nonlocal reported
            give_way()
            if stop.is_set() or (served and document is not None and document.session_context is None):
                raise Cancelled
            if (fraction is not None or text) and time.monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
                reported = time.monotonic()
                deliver(lambda: advance(fraction, text))

        def finish(callback: Callable[[Any], None], outcome: Any) -> None:
            self._set_running(False)
            callback(outcome)

        def run_work() -> None:
            _this_thread.loop = loop
            try:
                report()
                result = work(report)
            except Cancelled:
                return
            except Exception as error:
                message = explain(error)
                deliver(lambda: finish(failed or self._state.notify, message))
            else:
                deliver(lambda: finish(done, result))

        self._set_running(True)
        if served:
            # An answer sent while the browser is still connecting would be lost.
            when_loaded(lambda: self._turns.add(self, run_work))
        else:
            run_work()

    def cancel(self) -> None:
        """Stop the work at its next report, and drop its result."""
        self._stop.set()
        if self.running:
            self._set_running(False)

    def _set_running(self, running: bool) -> None:
        with self._state.batch():
            self.running, self.fraction, self.text = running, None, ""
            (self._state.jobs.add if running else self._state.jobs.discard)(self)
