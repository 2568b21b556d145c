"""The public objects. The package is not called ``system``, because that name is the function's."""

from .coverage import covers, nearest
from .feed import Feed, feed
from .result import Result, Results
from .system import Batch, System, batch, system
from .trust import recommended

__all__ = [
    "Batch",
    "Feed",
    "Result",
    "Results",
    "System",
    "batch",
    "covers",
    "feed",
    "nearest",
    "recommended",
    "system",
]
