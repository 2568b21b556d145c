"""Calibrate and cross-validate the correlations for viscosity and heat capacity."""

import hashlib
import json
import tomllib
from collections.abc import Mapping
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...assets import ASSETS
from ...constants import ATMOSPHERE
from ...data.bundle import flags, measurements
from ...errors import InputError
from ...models.correlations import FITTED_TERMS
from ...models.correlations.fitted import FOLDER
from ...properties import MEASUREMENTS, PROPERTIES

__all__ = ["calibrate", "is_stale", "points", "summary"]

_PREDICTIONS = ASSETS / "accuracy" / "correlations.csv"
_COLUMNS = ["topic", "property", "il", "solute", "T", "p", "value", "source", "conflict"]


def priors_of(name: str) -> Mapping[str, Any]:
    return tomllib.loads((FOLDER / "priors.toml").read_text(encoding="utf-8"))[name]


def observations(name: str) -> pd.DataFrame:
    """Return the bundled points of one property, in SI units."""
    table, kind, doubts = measurements(name), MEASUREMENTS[name], flags(subject=name)
    conflicts = set(doubts.loc[doubts["flag"] == "conflict", ["il", "source"]].itertuples(index=False, name=None))
    return table.assign(
        topic=name,
        property=name,
        solute="",
        T=table["T_K"],
        p=ATMOSPHERE,
        value=table[kind.column] * kind.scale,
        conflict=[series in conflicts for series in zip(table["il"], table["source"], strict=True)],
    )[_COLUMNS]


def _fingerprint(name: str) -> str:
    measured = (ASSETS / "measurements" / f"{name}.csv").read_text(encoding="utf-8")
    return hashlib.sha256((measured + json.dumps(priors_of(name))).encode()).hexdigest()


def _fit(name: str) -> tuple[dict[str, Any], pd.DataFrame]:
    from .cross_validation import cross_validate
    from .regression import Design, solve
    from .store import table_of

    rows, priors = observations(name), priors_of(name)
    fit = solve(Design.of(FITTED_TERMS[name].equation, priors, rows))
    predictions, half_widths = cross_validate(fit, rows, per_mass="mol" in PROPERTIES[name].main.unit)
    return {"inputs": _fingerprint(name), **table_of(fit, rows, priors, half_widths)}, predictions


def calibrate(output: str | PathLike[str] | None = None) -> list[Path]:
    """Fit both correlations to the bundle, cross-validate them, and write the results. It takes some seconds.

    Parameters
    ----------
    output : path, optional
        A folder to write to. By default the files that ileos reads are replaced.

    Returns
    -------
    list of Path
        The terms of each correlation, and the predictions of every bundled point.

    Examples
    --------
    >>> from ileos.calibration import correlations
    >>> [path.name for path in correlations.calibrate("trial")]
    ['viscosity.json', 'heat_capacity.json', 'correlations.csv']
    """
    from .store import as_text

    fits, folder = {name: _fit(name) for name in FITTED_TERMS}, FOLDER if output is None else Path(output)
    texts = {folder / f"{name}.json": as_text(table) + "\n" for name, (table, _) in fits.items()}
    predictions = pd.concat({name: table for name, (_, table) in fits.items()}, names=["property", "row"])
    stored = _PREDICTIONS if output is None else folder / _PREDICTIONS.name
    texts[stored] = predictions.to_csv(float_format="%.6g", lineterminator="\n")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path, text in texts.items():
            path.write_text(text, encoding="utf-8", newline="\n")
    except OSError as error:
        raise InputError(f"Cannot write the correlations to {folder}: {error.strerror}.") from None
    for terms in FITTED_TERMS.values():
        terms.forget()
    _points.cache_clear()
    return list(texts)


def is_stale() -> bool:
    """Say whether the measurements or the priors have changed since the correlations were fitted.

    Returns
    -------
    bool

    Examples
    --------
    >>> from ileos.calibration import correlations
    >>> correlations.is_stale()
    False
    """
    return any(terms.table["inputs"] != _fingerprint(name) for name, terms in FITTED_TERMS.items())


@cache
def _points() -> pd.DataFrame:
    stored = pd.read_csv(_PREDICTIONS)
    parts = [
        part.drop(columns="property").join(observations(name), on="row").assign(model=PROPERTIES[name].correlation)
        for name, part in stored.groupby("property", sort=False)
    ]
    return pd.concat(parts, ignore_index=True).assign(published=np.nan, transferred=np.nan, estimated=np.nan)


def points() -> pd.DataFrame:
    """Return every bundled viscosity and heat capacity beside its stored predictions.

    Returns
    -------
    DataFrame
        In SI units, with the columns of `ileos.calibration.validation.points`. ``value`` is the measurement.
        ``fitted``, ``unseen`` (its liquid left out, with ``low`` and ``high`` ends of the 90 % interval) and
        ``unseen_anion`` are predictions. ``baseline`` is one line in 1/T through all the other liquids, per kilogram
        for the heat capacity.

    Examples
    --------
    >>> from ileos.calibration import correlations
    >>> sorted(set(correlations.points()["property"]))
    ['heat_capacity', 'viscosity']
    """
    return _points().copy()


def summary() -> pd.DataFrame:
    """Return the errors of both correlations over every bundled point.

    Returns
    -------
    DataFrame
        A row for each property and test: the counts of ``points`` and ``liquids``, the ``median_percent`` and
        ``mean_percent`` error, and for unseen liquids the share of points ``in_interval_percent``.

    Examples
    --------
    >>> from ileos.calibration import correlations
    >>> list(correlations.summary().query("property == 'viscosity'")["test"])
    ['fitted', 'unseen', 'unseen_anion', 'baseline']
    """
    rows = []
    for name, part in _points().groupby("property", sort=False):
        held = 100 * part["value"].between(part["low"], part["high"]).mean()
        for test in ("fitted", "unseen", "unseen_anion", "baseline"):
            errors = 100 * (part[test] / part["value"] - 1).abs()
            rows.append(
                {"property": name, "test": test, "points": len(part), "liquids": part["il"].nunique()}
                | {"median_percent": errors.median(), "mean_percent": errors.mean()}
                | {"in_interval_percent": held if test == "unseen" else np.nan}
            )
    return pd.DataFrame(rows)
