"""Time a call, and print a figure beside its target."""

import statistics
import time
from collections.abc import Callable, Sequence


def median_ms(calls: Sequence[Callable[[], object]], repeats: int) -> list[float]:
    """Return each call's median time. They take turns, so that a slow spell of the machine hits all alike."""
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(repeats + 1):
        for call, record in zip(calls, times, strict=True):
            start = time.perf_counter()
            call()
            record.append(1e3 * (time.perf_counter() - start))
    # The first round reads files and imports modules.
    return [statistics.median(record[1:]) for record in times]


def report(name: str, value: float, unit: str, at_most: float | None = None, at_least: float | None = None) -> None:
    """Print one line."""
    verdict = ""
    if at_most is not None:
        verdict = f"at most {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    if at_least is not None:
        verdict = f"at least {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    number = f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    print(f"  {name:58}{number:>9} {unit:6}{verdict}".rstrip(), flush=True)
