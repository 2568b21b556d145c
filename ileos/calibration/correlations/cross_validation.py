"""What a correlation says of a liquid, an anion or a series that it has not seen, and how wide its intervals are."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from ...models.arithmetic import Array
from ...models.correlations.fitted import deviation, unmeasured_covariance
from ...models.correlations.terms import OWN, group_of
from ...substances import parse_liquid
from .regression import Design, Posterior

_COVERAGE = 0.9
_NORMAL_QUANTILE = 1.645


def scatter(design: Design) -> float:
    """Return how far one laboratory's point lies from the truth, as a standard deviation of the logarithm."""
    return float(np.hypot(design.noise["point"], design.noise["series_offset"]))


def own_spreads(design: Design) -> list[float]:
    """Return the prior spread of a liquid's own term in each sum, which is 0 where it has none."""
    spreads = {name: design.spread[place] for place, (name, term) in enumerate(design.names) if group_of(term) == OWN}
    return [float(spreads.get(name, 0.0)) for name in design.equation.sums]


def sum_rows(design: Design, point: int) -> Array:
    """Return how each sum depends on the coefficients, for the liquid of one point."""
    return np.vstack([matrix[[point]].toarray() for matrix in design.sums])


def _left_out(fit: Posterior, groups: Iterable[Array], is_measured: bool) -> tuple[Array, Array]:
    """Return each point's error in the logarithm when its group is left out, and the deviation that the fit expects.

    ``is_measured`` says that each group is one of several series of a liquid. Otherwise it is one liquid.
    """
    design = fit.design
    errors, deviations = np.full((2, design.T.size), np.nan)
    is_shared, spreads = np.array([group_of(term) != OWN for _, term in design.names]), own_spreads(design)
    for points in groups:
        coefficients, factor = fit.without(points)
        sums, T = design.sums_at(coefficients, points), design.T[points]
        rows = sum_rows(design, points[0]) * (is_measured | is_shared)
        covariance = (rows @ fit.covariance @ rows.T + (rows @ factor) @ (rows @ factor).T)[None]
        if not is_measured:
            covariance = unmeasured_covariance(covariance[:, 0, 0], spreads)
        errors[points] = design.equation.predict(sums, T) - design.measured[points]
        gradient = design.equation.gradient(sums, T)
        deviations[points] = deviation(gradient, covariance.repeat(T.size, axis=0), scatter(design))
    return errors, deviations


def _groups(rows: pd.DataFrame, keys: Sequence[object]) -> list[Array]:
    return list(rows.groupby(list(keys)).indices.values())


def _quantile(errors: Array, liquids: pd.Series) -> float:
    """Return the size that holds 90 % of the errors, with every liquid counting alike.

    The liquids with the most points are the familiar ones, which are the easiest to predict.
    """
    order = np.argsort(np.abs(errors))
    held = np.cumsum(1 / liquids.map(liquids.value_counts()).to_numpy()[order]) / liquids.nunique()
    return float(np.interp(_COVERAGE, held, np.abs(errors)[order]))


def _baseline(rows: pd.DataFrame, per_mass: bool) -> Array:
    """Return what one line through all the other liquids gives: the logarithm of the value against 1/T."""
    mass = np.array([parse_liquid(name).molar_mass if per_mass else 1.0 for name in rows["il"]])
    x, y, found = 1000 / rows["T"].to_numpy(), np.log(rows["value"].to_numpy() / mass), np.empty(len(rows))
    for points in _groups(rows, ["il"]):
        found[points] = np.polyval(np.polyfit(np.delete(x, points), np.delete(y, points), 1), x[points])
    return np.exp(found) * mass


def cross_validate(fit: Posterior, rows: pd.DataFrame, per_mass: bool) -> tuple[pd.DataFrame, dict[str, float]]:
    """Return each point's predictions in SI units, and the factors that make the intervals hold 90 % of them.

    ``per_mass`` says that the baseline is drawn through values per kilogram.
    """
    design, measured = fit.design, rows["value"].to_numpy()
    errors, deviations = _left_out(fit, _groups(rows, ["il"]), is_measured=False)
    anions = rows["il"].map(lambda name: parse_liquid(name).anion.name)
    without_anion = _left_out(fit, _groups(rows, [anions]), is_measured=False)[0]
    has_another = (rows.groupby("il")["source"].transform("nunique") > 1).to_numpy()
    series = [points for points in _groups(rows, ["il", "source"]) if has_another[points[0]]]
    between_series = np.divide(*_left_out(fit, series, is_measured=True))[has_another]
    widths = {
        "unmeasured_per_deviation": _quantile(errors / deviations, rows["il"]),
        # The bundle keeps the series that are nearest the consensus, so their agreement may not narrow the interval.
        "measured_per_deviation": max(_quantile(between_series, rows["il"][has_another]), _NORMAL_QUANTILE),
        "unknown_ion": _quantile(without_anion, rows["il"]),
    }
    unseen, width = measured * np.exp(errors), widths["unmeasured_per_deviation"] * deviations
    predictions = {
        "fitted": np.exp(design.equation.predict(design.sums_at(fit.coefficients), design.T)),
        "unseen": unseen,
        "low": unseen * np.exp(-width),
        "high": unseen * np.exp(width),
        "unseen_anion": measured * np.exp(without_anion),
        "baseline": _baseline(rows, per_mass),
    }
    return pd.DataFrame(predictions), {name: float(f"{value:.4g}") for name, value in widths.items()}
