"""Time the fit of one binary parameter to 150 points for each model, and that of a whole liquid."""

import statistics
import time

import numpy as np
import pandas as pd

import ileos
from ileos.models import REGISTRY

TARGET_SECONDS = 0.5
REPEATS = 5


def synthetic_points(model: str) -> pd.DataFrame:
    """Return five isotherms of CO2 with 2 % noise, from a parameter that is 0.02 off the fit's start."""
    start, name = ileos.system("[C4mim][PF6]", "CO2", model), REGISTRY[model].binary[0].name
    T, p = (grid.ravel() for grid in np.meshgrid(np.linspace(313.15, 373.15, 5), np.linspace(0.2, 8, 30)))
    x = start.replace(**{name: start.values[name] + 0.02}).solubility(T, p * 1e6)
    noise = np.random.default_rng(0).normal(1, 0.02, T.size)
    return pd.DataFrame({"il": "[C4mim][PF6]", "solute": "CO2", "T_K": T, "p_MPa": p, "x_solute": x * noise})


def main() -> None:
    print(f"One parameter on 150 points, median of {REPEATS} fits (target: at most {TARGET_SECONDS} s)")
    for model in ileos.MODELS:
        points, seconds = synthetic_points(model), []
        for _ in range(REPEATS):
            began = time.perf_counter()
            fit = ileos.fit(points, model=model, slope=False)
            seconds.append(time.perf_counter() - began)
        median, solved = statistics.median(seconds), fit.table["points"][0]
        print(
            f"  {model:<11}{median:6.3f} s  {solved} points solved  {'met' if median <= TARGET_SECONDS else 'MISSED'}"
        )
    liquid = "[C2mim][TCB]"
    data = [ileos.measurements("density", liquid), ileos.measurements("gas_solubility", liquid, "CO2")]
    began = time.perf_counter()
    ileos.fit(data)
    counts = f"{len(data[0])} densities and {len(data[1])} CO2 solubilities"
    print(f"Pure and then binary parameters of {liquid}, all models, {counts}: {time.perf_counter() - began:.2f} s")


if __name__ == "__main__":
    main()
