"""How accurate each model is: on the points it was fitted to, on unseen liquids, and on outside data."""

import json
from collections.abc import Sequence
from os import PathLike

import numpy as np
import pandas as pd

from ...errors import InputError
from ...models.correlations import CORRELATIONS
from ...properties import PROPERTIES
from ...systems import uncertainty
from .. import correlations
from ..forms import FORMS
from ..prediction import answers
from . import stored
from .intervals import trust
from .order import rank_correlations
from .outside import CORRELATED, read_outside
from .statistics import deviations
from .stored import FOLDER, fingerprint, model_name, points

__all__ = ["is_stale", "outside_summary", "points", "rank_correlations", "refresh", "validate"]

NOT_TESTABLE = "not testable: only this liquid has data"
_TESTS = ("fitted", "unseen", "published", "unseen_anion", "baseline")
_SYSTEM = ["model", "property", "solute"]


def is_stale() -> bool:
    """Say whether the measurements, parameters or priors have changed since the results were stored.

    Returns
    -------
    bool

    Examples
    --------
    >>> is_stale()
    False
    """
    stored_inputs = json.loads(uncertainty.TRUST_FILE.read_text(encoding="utf-8")).get("inputs")
    return bool(stored_inputs != fingerprint()) or correlations.is_stale()


def all_points() -> pd.DataFrame:
    """Return `points`, and below them those of the correlations for viscosity and heat capacity."""
    return pd.concat([points(), correlations.points()], ignore_index=True)


def _by_liquid_and_overall(table: pd.DataFrame, column: str) -> pd.DataFrame:
    return deviations(pd.concat([table.assign(il="all"), table]), column, [*_SYSTEM, "il"])


def _outside_points(folder: str | PathLike[str], parameters: Sequence[str]) -> tuple[pd.DataFrame, dict[str, int]]:
    everything, set_aside = read_outside(folder)
    rows = everything[~everything["property"].isin(CORRELATED)]
    parts = [
        stored.predict_with(form, name, rows, intervals=True).join(rows).assign(model=model_name(form), parameters=name)
        for form in FORMS.values()
        for name in parameters
    ]
    for name, part in everything.drop(rows.index).groupby("property"):
        model = CORRELATIONS[PROPERTIES[name].correlation]
        parts.append(
            answers(model, "fitted", part, intervals=True).join(part).assign(model=model.name, parameters="fitted")
        )
    return pd.concat(parts, ignore_index=True), set_aside


def _held(table: pd.DataFrame, by: Sequence[str]) -> pd.Series:
    """Return the percentage of the points that lie inside their 90 % interval; an unsolved one does not."""
    held = 100.0 * table["value"].between(table["low"], table["high"])
    groups = [table[key] for key in by]
    return held.groupby(groups).mean().where(table["low"].notna().groupby(groups).any())


def validate(outside: str | PathLike[str] | None = None, conflicts: bool = True) -> pd.DataFrame:
    """Return the deviations of each model, property, solute and liquid, with a row for "all" liquids.

    Parameters
    ----------
    outside : path, optional
        A folder of CSV files with the bundle's columns. Its points, less the bundle's, fill the ``outside`` columns.
    conflicts : bool
        Whether to count the bundled series that are known to conflict with others.

    Returns
    -------
    DataFrame
        ``points``, ``aad_percent``, ``median_percent``, ``bias_percent``, ``factor`` and ``unsolved``, each after
        ``fitted_``, ``unseen_`` (the liquid left out), ``published_``, ``unseen_anion_``, ``baseline_`` and
        ``outside_``. ``attrs["notes"]`` says what else a reader must know.

    Examples
    --------
    >>> table = validate().query("model == 'soft-saft' and solute == 'CO2' and il == 'all'")
    >>> int(table["unseen_points"].item())
    6440
    """
    table = all_points() if conflicts else all_points().query("not conflict")
    parts = [_by_liquid_and_overall(table, name).add_prefix(f"{name}_") for name in _TESTS]
    notes = ["The stored results are stale: run `ileos validate --refresh`."] if is_stale() else []
    if outside is not None:
        others, set_aside = _outside_points(outside, ["fitted"])
        held = _held(pd.concat([others.assign(il="all"), others], ignore_index=True), [*_SYSTEM, "il"])
        parts.append(
            _by_liquid_and_overall(others, "predicted").assign(in_interval_percent=held).add_prefix("outside_")
        )
        notes += [f"{count} outside points were set aside: {why}." for why, count in set_aside.items()]
    summary = pd.concat(parts, axis=1).sort_index().reset_index()
    summary["note"] = np.where(summary["fitted_points"].notna() & summary["unseen_points"].isna(), NOT_TESTABLE, "")
    summary = summary.astype({name: "Int64" for name in summary if name.endswith(("_points", "_unsolved"))})
    summary.attrs["notes"] = notes
    return summary


def outside_summary() -> pd.DataFrame:
    """Return the stored deviations from measurements that no calibration has seen.

    Returns
    -------
    DataFrame
        One row for each model, parameter set, property and solute, with the figures of `validate`.

    Examples
    --------
    >>> "density" in set(outside_summary()["property"])
    True
    """
    return pd.read_csv(FOLDER / "outside.csv", keep_default_na=False, na_values={"in_interval_percent": ""})


def refresh(outside: str | PathLike[str] | None = None, progress: bool = True, refit: bool = True) -> None:
    """Cross-validate the current parameter files and store the results.

    The fits run in further processes, so a script must call this under ``if __name__ == "__main__":``.

    Parameters
    ----------
    outside : path, optional
        A folder of outside measurements, whose summary is stored too.
    progress : bool
        Whether to show a progress bar.
    refit : bool
        False keeps the stored predictions, and renews only what follows from them.

    Returns
    -------
    None

    Examples
    --------
    >>> refresh()  # doctest: +SKIP
    """
    if outside is not None:
        read_outside(outside)  # A bad folder should fail now, not after the cross-validation.
    try:
        if refit:
            stored.recompute(progress)
        text = json.dumps({"inputs": fingerprint(), **trust()}, indent=1)
        uncertainty.TRUST_FILE.write_text(text + "\n", encoding="utf-8", newline="\n")
        uncertainty.stored.cache_clear()
        if outside is not None:
            others, keys = _outside_points(outside, ["fitted", "published"])[0], ["model", "parameters", *_SYSTEM[1:]]
            summary = deviations(others, "predicted", keys).assign(in_interval_percent=_held(others, keys))
            summary.to_csv(FOLDER / "outside.csv", float_format="%.4g", lineterminator="\n")
    except OSError as error:
        raise InputError(f"Cannot store the results in {FOLDER}: {error.strerror}.") from None
