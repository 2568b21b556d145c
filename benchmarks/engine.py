"""The engine's speed: isotherms, growth with the number of points, every property, and the first answer."""

import os
import resource
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from tempfile import TemporaryDirectory

import numpy as np

import ileos
from harness.figures import median_ms, report

LIQUID, T = "[C4mim][PF6]", 333.15
_FIRST_ANSWER = "import ileos; print(ileos.system('{}', 'CO2').solubility(333.15, 1e6))"
STARTS = {
    "import numpy, for comparison": "import numpy",
    "import ileos": "import ileos",
    **{f"import ileos and a first answer, {name}": _FIRST_ANSWER.format(name) for name in (LIQUID, "[P66614][TCB]")},
}


def isotherm(model: str, points: int, highest: float = 10e6) -> ileos.Result:
    """Set up the system and solve it, as the dashboard does after each move of a slider."""
    return ileos.system(LIQUID, "CO2", model, "fitted").solubility(T, np.linspace(highest, 1e3, points))


def _isotherms() -> None:
    print(f"Isotherms of CO2 in {LIQUID} at {T} K, fitted set, with setting up the system")
    for highest in (10, 100):
        times = median_ms([partial(isotherm, model, 100, highest * 1e6) for model in ileos.MODELS], repeats=30)
        for model, time in zip(ileos.MODELS, times, strict=True):
            report(f"{model}, 100 points to {highest} MPa", time, "ms", at_most=10)
        report("all four", sum(times), "ms", at_most=80)


def _scaling() -> None:
    sizes = {1: 20, 1000: 10, 10_000: 3, 100_000: 2}
    print(f"{'Time in ms for this many points':38}", *(f"{size:>9,}" for size in sizes))
    for model in ileos.MODELS:
        times = [median_ms([partial(isotherm, model, size)], repeats)[0] for size, repeats in sizes.items()]
        print(f"  {model:36}", *(f"{time:9.1f}" for time in times))
    # Linux counts in kilobytes and macOS in bytes.
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    report("peak memory of the whole process", peak, "MB", at_most=500)


def _curves(model: str) -> dict[str, Callable[[], ileos.Result | ileos.Results]]:
    def system(solute: str | None = None) -> ileos.System:
        return ileos.system("[C4mim][NTf2]", solute, model, "fitted")

    warm, p = np.linspace(290, 370, 50), np.linspace(0.1e6, 10e6, 50)
    envelope = np.linspace(0.4, 0.995, 50) * float(system().critical_point().T)
    x = np.linspace(0.02, 1, 50) * float(system("CO2").solubility(T, 10e6))
    of_temperature = ("density", "expansivity", "surface_tension")
    of_solution = ("henry_constant", "solution_enthalpy", "solution_entropy")
    return {
        **{name: lambda name=name: getattr(system(), name)(warm) for name in of_temperature},
        "compressibility": lambda: system().compressibility(T, 10 * p),
        "vapor_pressure": lambda: system().vapor_pressure(warm + 130),
        "vapor_pressure, zero-pressure": lambda: system().vapor_pressure(warm + 130, "zero-pressure"),
        "vaporization_enthalpy": lambda: system().vaporization_enthalpy(warm + 130),
        "interface_profile": lambda: system().interface_profile(T),
        "critical_point": lambda: system().critical_point(),
        "boiling_point": lambda: system().boiling_point(p / 100),
        "solubility, isobar": lambda: system("CO2").solubility(warm, 1e6),
        "bubble_pressure": lambda: system("CO2").bubble_pressure(T, x),
        **{name: lambda name=name: getattr(system("CO2"), name)(warm) for name in of_solution},
        "activity_coefficient": lambda: system("n-hexane").activity_coefficient(warm),
        "loaded_density": lambda: system("CO2").loaded_density(T, p),
        "phase_split": lambda: system("CO2").phase_split(T, 3 * p),
        "coexistence": lambda: system().coexistence(envelope),
        "liquid_liquid": lambda: system("water").liquid_liquid(warm),
    }


def _properties() -> None:
    print(f"{'50-point curves of [C4mim][NTf2] in ms':38}", *(f"{model:>11}" for model in ileos.MODELS))
    curves = [_curves(model) for model in ileos.MODELS]
    for name in curves[0]:
        cells, slowest = [], 0.0
        for calls in curves:
            try:
                unsolved = any(calls[name]().reasons)
            except ileos.NoParameters:
                cells.append("- ")
                continue
            (time,) = median_ms([calls[name]], repeats=5)
            cells.append(f"{time:.1f}{'*' if unsolved else ' '}")
            slowest = max(slowest, time)
        limit = 500 if name in ("coexistence", "liquid_liquid") else 100
        print(
            f"  {name:36}",
            *(f"{cell:>11}" for cell in cells),
            f" at most {limit}:",
            "met" if slowest <= limit else "MISSED",
        )
    print("  -: the model does not cover this system.  *: some points gave a reason instead of a value.")


def _starts() -> None:
    print("From a new Python process, with compiled bytecode as an installed package has")
    with TemporaryDirectory() as cache:
        variables = os.environ | {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
        run = partial(subprocess.run, env=variables, check=True, capture_output=True)
        times = median_ms([partial(run, [sys.executable, "-c", code]) for code in STARTS.values()], repeats=7)
    for name, time in zip(STARTS, times, strict=True):
        report(name, time, "ms", at_most=500 if "answer" in name else None)


def main() -> None:
    _isotherms()
    _scaling()
    _properties()
    _starts()


if __name__ == "__main__":
    main()
