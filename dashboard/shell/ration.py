"""How much of the server one open page may use. Past a limit its requests wait; none is refused or lost.

The allowances belong to a page and not to a network address, which a whole class may share.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic, thread_time
from typing import Any
from weakref import WeakKeyDictionary


class Allowance:
    """A store of at most ``burst`` that refills by ``rate`` each second, and may be overdrawn."""

    def __init__(self, burst: float, rate: float) -> None:
        self._burst, self._rate = burst, rate
        self._left, self._counted = burst, monotonic()

    def spend(self, amount: float) -> None:
        """Take an amount out."""
        now = monotonic()
        self._left = min(self._burst, self._left + (now - self._counted) * self._rate) - amount
        self._counted = now

    @property
    def wait(self) -> float:
        """The seconds until it is no longer overdrawn."""
        return max(0.0, -self._left / self._rate - (monotonic() - self._counted))

    @contextmanager
    def timing(self) -> Iterator[None]:
        """Spend the processor time that this thread uses inside."""
        start = thread_time()
        try:
            yield
        finally:
            self.spend(thread_time() - start)


class Ration:
    """One page's allowances. A drag sends a message only when the last is answered, so it stays within all of them."""

    def __init__(self) -> None:
        self.messages = Allowance(burst=300, rate=60)
        self.bytes = Allowance(burst=100e6, rate=1e6)
        self.answering = Allowance(burst=30, rate=0.5)  # seconds on the event loop
        self.working = Allowance(burst=120, rate=0.5)  # seconds of slow work

    @property
    def wait(self) -> float:
        """The seconds that the page's next message must wait."""
        return max(self.messages.wait, self.bytes.wait, self.answering.wait)


_RATIONS: WeakKeyDictionary[Any, Ration] = WeakKeyDictionary()


def ration_of(document: Any) -> Ration:
    """Return the ration of the page with this document, which its state and its websocket share."""
    if document not in _RATIONS:
        _RATIONS[document] = Ration()
    return _RATIONS[document]
