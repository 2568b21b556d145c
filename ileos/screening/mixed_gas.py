"""Mixed feeds and loaded liquids against bundled measurements, none of which any parameter was fitted to."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ..data.bundle import measurements
from ..errors import NoParameters
from ..models import MODELS
from ..models.arithmetic import Array
from ..systems import Feed, Results, batch
from ..systems.selection import Parameters


def _dissolved(mixture: Feed, found: Results) -> Array:
    return np.array([found[gas.name].values for gas in mixture.gases])


def loading_at_ratio(mixture: Feed, T: Array, p: Array, ratio: Array) -> Array:
    """Return two gases' mole fractions (2, points) in the liquid saturated at T (K) and p (Pa), given x₁/x₂."""
    return _dissolved(mixture, mixture.at_dissolved_share(T, p, ratio / (1 + ratio)))


def _deviations(computed: Array, measured: Array) -> tuple[float, float]:
    """Return the mean absolute deviation, with an unsolved point as 100 %, and the bias of the solved ones, in %."""
    percent = 100 * (computed / measured - 1)
    return float(np.abs(np.nan_to_num(percent, nan=100)).mean()), float(pd.Series(percent).mean())


def _median(computed: Array, measured: Array) -> float:
    return float(np.median(np.nan_to_num(100 * np.abs(computed / measured - 1), nan=100)))


def _compare(mixture: Feed, rows: pd.DataFrame) -> dict[str, Any]:
    T, p, y = rows["T_K"].to_numpy(), rows["p_total_MPa"].to_numpy() * 1e6, rows["y_vapor_gas_1"].to_numpy()
    measured = rows[["x_liquid_gas_1", "x_liquid_gas_2"]].to_numpy().T
    ratio, known = measured[0] / measured[1], np.isfinite(y)
    x = np.empty_like(measured)
    if known.any():
        x[:, known] = _dissolved(mixture, mixture.solubility(T[known], p[known], [y[known], 1 - y[known]]))
    if not known.all():
        x[:, ~known] = loading_at_ratio(mixture, T[~known], p[~known], ratio[~known])
    aad, bias = _deviations(x.sum(axis=0), measured.sum(axis=0))
    selectivity = _deviations((x[0] / x[1])[known], ratio[known]) if known.any() else (np.nan, np.nan)
    return {
        "points": len(rows),
        "unsolved": int(np.isnan(x[0]).sum()),
        "aad_percent": aad,
        "bias_percent": bias,
        "selectivity_aad_percent": selectivity[0],
        "selectivity_bias_percent": selectivity[1],
    }


def _rows(parameters: Parameters) -> Iterator[dict[str, Any]]:
    for system, rows in measurements("mixed_gas").groupby(["il", "gas_1", "gas_2"], sort=False):
        liquid, first, second = map(str, system)
        for model in MODELS:
            try:
                mixture = Feed(liquid, [first, second], model, parameters)
            except NoParameters:
                continue
            yield {"il": liquid, "gas_1": first, "gas_2": second, "model": model, **_compare(mixture, rows)}


def mixed_gas_deviations(parameters: Parameters = "fitted") -> pd.DataFrame:
    """Return the deviation from the bundled mixed-gas measurements, for each system and each model that covers it.

    A row with a vapour composition is solved at its T, p and vapour. One without is solved at its T, p and ratio of
    dissolved gases.

    Parameters
    ----------
    parameters : str or path
        As for `ileos.system`.

    Returns
    -------
    DataFrame
        ``aad_percent`` and ``bias_percent`` are those of the total mole fraction of gas in the liquid. The
        selectivity's are NaN for a system without vapour compositions, which cannot test it.

    Examples
    --------
    >>> from ileos.screening import mixed_gas_deviations
    >>> sorted(set(mixed_gas_deviations()["gas_2"]))
    ['CH4', 'H2', 'H2S']
    """
    return pd.DataFrame(_rows(parameters))


def loaded_density_deviations(parameters: Parameters = "fitted") -> pd.DataFrame:
    """Return each model's deviation from the bundled densities of liquids that hold CO2.

    Parameters
    ----------
    parameters : str or path
        As for `ileos.system`.

    Returns
    -------
    DataFrame
        One row for each model, over every point at its measured T, p and loading; an unsolved point counts as 100 %.
        The ``gas_free`` columns are the baseline: the same model's density of the liquid without its gas.

    Examples
    --------
    >>> from ileos.screening.mixed_gas import loaded_density_deviations
    >>> set(loaded_density_deviations()["points"])
    {271}
    """
    points = measurements("density_with_co2")
    T, p, measured = points["T_K"].to_numpy(), points["p_MPa"].to_numpy() * 1e6, points["density_kg_m3"].to_numpy()
    rows = []
    for model in MODELS:
        try:
            liquids = batch(points["il"], "CO2", model, parameters)
        except NoParameters:
            continue
        loaded = liquids.loaded_density(T, p, points["x_CO2"].to_numpy()).values
        aad, bias = _deviations(loaded, measured)
        gas_free = liquids.density(T, p).values
        rows.append(
            {"model": model, "points": len(points), "unsolved": int(np.isnan(loaded).sum())}
            | {"aad_percent": aad, "median_percent": _median(loaded, measured), "bias_percent": bias}
            | {"gas_free_aad_percent": _deviations(gas_free, measured)[0]}
            | {"gas_free_median_percent": _median(gas_free, measured)}
        )
    return pd.DataFrame(rows)
