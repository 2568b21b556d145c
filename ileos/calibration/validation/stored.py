"""The stored predictions of every bundled point, and the fingerprint of what they were computed from."""

import hashlib
import json
import tomllib
from functools import cache

import pandas as pd

from ...assets import ASSETS
from .. import forms
from ..forms import FORMS, Form
from ..observations import bundled
from ..prediction import answers
from .baseline import baseline
from .folds import cross_validate, liquid_folds, probes

FOLDER = ASSETS / "accuracy"
PREDICTIONS = ("published", "fitted", "unseen", "unseen_anion", "transferred", "estimated")
# Stands in a stored column where the set covers a point but finds no solution; an empty cell means not covered.
UNSOLVED = 0.0


def fingerprint() -> str:
    """Return a hash of the measurements, the parameter files and the settings of the calibration."""
    digest = hashlib.sha256()
    digest.update(bundled().drop(columns="conflict").to_csv(float_format="%.8g", lineterminator="\n").encode())
    settings = [*forms.FOLDER.glob("*.toml"), *(ASSETS / "parameters").glob("*_*.toml")]
    for path in sorted(settings, key=lambda path: path.name):
        # Comments and layout do not count.
        digest.update(json.dumps(tomllib.loads(path.read_text(encoding="utf-8")), sort_keys=True).encode())
    return digest.hexdigest()


def model_name(form: Form) -> str:
    """Return the name that a fitted set goes by in the tables: its model's, or that of its option."""
    return form.name.removesuffix("_fitted")


def predict_with(form: Form, parameters: str, rows: pd.DataFrame, intervals: bool = False) -> pd.DataFrame:
    """Return ``answers`` for the rows that a set covers, with `UNSOLVED` in place of NaN."""
    found = answers(form.model, parameters, rows, intervals, **form.parameter_set.options)
    return found[found["covered"]].fillna({"predicted": UNSOLVED})


def direct_predictions(form: Form, rows: pd.DataFrame) -> pd.DataFrame:
    """Return the published and fitted values of those rows that one model was fitted to."""
    rows = rows[rows["topic"].isin(form.topics)]
    return pd.DataFrame({name: predict_with(form, name, rows)["predicted"] for name in ("fitted", "published")})


def recompute(progress: bool = True) -> None:
    """Cross-validate every fitted set, and store all predictions."""
    rows, columns = pd.concat([bundled(), probes()]), [*PREDICTIONS, "spread"]
    tables = {
        name: direct_predictions(form, rows).reindex(index=rows.index, columns=columns) for name, form in FORMS.items()
    }
    pairs = []
    for outcome in cross_validate(progress):
        tables[outcome.name].update(outcome.columns)
        if outcome.pairs is not None:
            pairs.append(outcome.pairs.assign(model=model_name(FORMS[outcome.name])))
    joined = pd.concat({model_name(FORMS[name]): table.dropna(how="all") for name, table in tables.items()})
    joined.rename_axis(["model", "row"]).to_csv(FOLDER / "predictions.csv", float_format="%.5g", lineterminator="\n")
    pd.concat(pairs).to_csv(FOLDER / "pairs.csv", index=False, float_format="%.3g", lineterminator="\n")
    _joined.cache_clear()


@cache
def _joined() -> pd.DataFrame:
    rows = pd.concat([bundled().assign(baseline=baseline(bundled())), probes()])
    return pd.read_csv(FOLDER / "predictions.csv").join(rows.assign(fold=rows["il"].map(liquid_folds())), on="row")


def points() -> pd.DataFrame:
    """Return every bundled point beside each model's stored predictions of it.

    Returns
    -------
    DataFrame
        One row for each model and point, in SI units. ``value`` is the measurement. The predictions are ``published``,
        ``fitted``, ``unseen`` (its liquid left out of the fit, with the ``spread`` that the fit's covariance gave),
        ``unseen_anion`` (all salts of its anion left out), ``transferred`` (its gas known in [Cnmim][NTf2] alone),
        ``estimated`` (its gas left out) and ``baseline`` (from molar mass alone). Each is NaN where there is none to
        make, and 0 where none was found.

    Examples
    --------
    >>> points().query("model == 'soft-saft' and solute == 'CO2'")["il"].nunique()
    97
    """
    return _joined().query("source != 'probe'").reset_index(drop=True)


def probe_points() -> pd.DataFrame:
    """Return each model's CO2 solubilities at the state where the ranking is tested."""
    return _joined().query("source == 'probe'")


def probe_pairs() -> pd.DataFrame:
    """Return each two liquids that were left out together, with the ``spread`` of their difference."""
    return pd.read_csv(FOLDER / "pairs.csv")
