"""Another name for ``shell.background``, which views outside this package may import."""

from .shell.background import Cancelled, Job, give_way, when_loaded

__all__ = ["Cancelled", "Job", "give_way", "when_loaded"]
