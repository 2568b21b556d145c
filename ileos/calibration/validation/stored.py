"""The stored predictions of every bundled point, and the fingerprint of what they were computed from."""

import hashlib
import json
from dataclasses import fields
from functools import cache

import pandas as pd

from ...assets import ASSETS
from .. import blocks, stages
from ..forms import FORMS, Form
from ..observations import CONFLICTS, bundled
from ..prediction import answers
from .folds import cross_validate, probes

FOLDER = ASSETS / "accuracy"
PREDICTIONS = ("published", "fitted", "unseen", "transferred", "estimated")
# Stands in a stored column where the set covers a point but finds no solution; an empty cell means not covered.
UNSOLVED = 0.0


def fingerprint() -> str:
    """Return a hash of the measurements, the parameter files and the settings of the calibration."""
    digest = hashlib.sha256()
    for path in sorted([*(ASSETS / "measurements").glob("*.csv"), *(ASSETS / "parameters").glob("*.toml")]):
        digest.update(path.name.encode() + path.read_text(encoding="utf-8").encode())
    names = [field.name for field in fields(Form) if field.name not in ("model", "parameter_set")]
    settings = [[getattr(form, name) for name in names] for form in FORMS.values()]
    settings.append([blocks.SCATTER, blocks.SERIES_WEIGHT, blocks.CONFLICT_WEIGHT, CONFLICTS])
    # Rounded, so that the last bit of a computed prior does not differ between machines.
    rounded = json.loads(json.dumps(settings), parse_float=lambda text: f"{float(text):.8g}")
    digest.update(json.dumps(rounded).encode())
    return digest.hexdigest()


def model_name(form: Form) -> str:
    """Return the name that a fitted set goes by in the tables: its model's, or that of its option."""
    return form.name.removesuffix("_fitted")


def predict_with(form: Form, parameters: str, rows: pd.DataFrame) -> pd.DataFrame:
    """Return ``answers`` for the rows that a set covers, with `UNSOLVED` in place of NaN."""
    found = answers(form.model, parameters, rows, **form.parameter_set.options)
    return found[found["covered"]].fillna({"predicted": UNSOLVED})


def direct_predictions(form: Form) -> pd.DataFrame:
    """Return the published and fitted values of the rows that one model was fitted to."""
    rows = bundled()[bundled()["topic"].isin(stages.topics(form))]
    return pd.DataFrame({name: predict_with(form, name, rows)["predicted"] for name in ("fitted", "published")})


def recompute(progress: bool = True) -> None:
    """Cross-validate every fitted set, and store all predictions."""
    tables = {name: direct_predictions(form) for name, form in FORMS.items()}
    index = pd.concat([bundled(), probes()]).index
    tables = {name: table.reindex(index=index, columns=PREDICTIONS) for name, table in tables.items()}
    for name, column, predicted in cross_validate(progress):
        tables[name].loc[predicted.index, column] = predicted.fillna(UNSOLVED)
    joined = pd.concat({model_name(FORMS[name]): table.dropna(how="all") for name, table in tables.items()})
    joined.rename_axis(["model", "row"]).to_csv(FOLDER / "predictions.csv", float_format="%.6g", lineterminator="\n")
    _joined.cache_clear()


@cache
def _joined() -> pd.DataFrame:
    stored = pd.read_csv(FOLDER / "predictions.csv")
    return stored.join(pd.concat([bundled(), probes()]), on="row")


def points() -> pd.DataFrame:
    """Return one row for each model and bundled point, in SI units.

    ``value`` is the measurement. ``published``, ``fitted``, ``unseen`` (its liquid left out of the fit),
    ``transferred`` (its gas known in [Cnmim][NTf2] alone) and ``estimated`` (its gas left out) are the predictions:
    NaN where there is none to make, 0 where none was found.
    """
    return _joined().query("source != 'probe'").reset_index(drop=True)


def probe_points() -> pd.DataFrame:
    """Return each model's ``unseen`` CO2 solubility at the state where the ranking is tested."""
    return _joined().query("source == 'probe'")
