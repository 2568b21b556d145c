"""Time a ranking of all 84 liquids for two gases."""

import statistics
import time
from collections.abc import Callable
from functools import partial

import ileos
from ileos.screening import PRESETS

RUNS = 7
TARGETS = {"the recommended model": (False, 0.5), "all four models": (True, 2.0)}
CASES = {
    "CO2 over CH4, pure gas": {"gas": "CO2", "over": "CH4", "T": 313.15, "p": 1e6},
    "CO2 over CH4, mixed feed": PRESETS["natural-gas"].arguments,
    "SO2 over CO2, mixed feed": PRESETS["so2-removal"].arguments,
}


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main() -> None:
    screen = ileos.screen
    print(f"First ranking with all four models: {seconds(partial(screen, 'CO2', 'CH4')):.2f} s")
    for models, (spread, target) in TARGETS.items():
        for name, arguments in CASES.items():
            median = statistics.median(seconds(partial(screen, **arguments, spread=spread)) for _ in range(RUNS))
            print(f"{name}, {models}: {median:.3f} s (target {target:g} s{'' if median <= target else ', MISSED'})")


if __name__ == "__main__":
    main()
