"""Results that are kept for the next visitor who asks, within a fixed number of bytes."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

_Kept = TypeVar("_Kept")
_MEGABYTE = 1_000_000
_ENTRY_BYTES = 600  # a key, and its place in the table
PRIVATE_BYTES = 3 * _MEGABYTE


class Memory:
    """Values by key. Once their sizes pass ``capacity`` (bytes), the least recently used are forgotten."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self.size = 0
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._entries)

    def get(self, key: Hashable) -> Any:
        """Return the value of a key, or None."""
        with self._lock:
            if (entry := self._entries.get(key)) is None:
                return None
            self._entries.move_to_end(key)
            return entry[0]

    def keep(self, key: Hashable, value: Any, size: int) -> None:
        """Keep a value of about ``size`` bytes."""
        size += _ENTRY_BYTES
        with self._lock:
            self.size += size - self._entries.pop(key, (None, 0))[1]
            self._entries[key] = value, size
            while self.size > self.capacity:
                self.size -= self._entries.popitem(last=False)[1][1]

    def recall(self, key: Hashable, make: Callable[[], _Kept], size: Callable[[_Kept], int] = lambda _: 0) -> _Kept:
        """Return the value of a key, which is made and kept if there is none."""
        if (value := self.get(key)) is None:
            value = make()
            self.keep(key, value, size(value))
        return value


# Only what follows from the bundle and an address belongs here. Uploads, fits and own liquids never do.
SHARED = Memory(48 * _MEGABYTE)
