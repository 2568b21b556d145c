"""Slow work, off the event loop."""

import asyncio
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import panel as pn

from .. import adapter
from .state import State, explain

# Python threads share one core, so more of them would only take time from the visitors who are dragging sliders.
_THREADS = ThreadPoolExecutor(max_workers=4, thread_name_prefix="ileos")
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


class Job:
    """One piece of work at a time. Starting another cancels the one before, so stale work is never queued."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._stop = threading.Event()
        self._turn = threading.Lock()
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
            if stop.is_set():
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
                with self._turn:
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
            when_loaded(lambda: _THREADS.submit(run_work))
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
