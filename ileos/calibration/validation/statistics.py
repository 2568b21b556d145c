"""Deviations, intervals and rankings, from predictions and measurements."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..forms import FORMS, MINOR_GASES
from ..observations import bundled
from .folds import PROBE_P, PROBE_T
from .stored import UNSOLVED, model_name, points, probe_points

LEVEL = 0.9
_TIE = 1.05
# A choice, not a measurement: no data exist where a value is extrapolated.
EXTRAPOLATION_FACTOR = 1.5


def deviations(table: pd.DataFrame, column: str, by: Sequence[str]) -> pd.DataFrame:
    """Return the points, AAD, median and bias (%), typical factor and unsolved count of one column of predictions.

    An unsolved point counts as 100 % in the AAD and as a factor of 2, and stays out of the bias.
    """
    table = table[table[column].notna()]
    unsolved = table[column] == UNSOLVED
    ratio = (table[column] / table["value"]).mask(unsolved)
    parts = pd.DataFrame(
        {"error": 100 * (ratio - 1), "log": np.abs(np.log(ratio)).fillna(np.log(2)), "unsolved": unsolved}
    )
    groups = parts.assign(size=parts["error"].abs().fillna(100.0)).groupby([table[key] for key in by])
    return pd.DataFrame(
        {
            "points": groups.size(),
            "aad_percent": groups["size"].mean(),
            "median_percent": groups["size"].median(),
            "bias_percent": groups["error"].mean(),
            "factor": np.exp(groups["log"].mean()),
            "unsolved": groups["unsolved"].sum(),
        }
    )


def _half_width(table: pd.DataFrame, column: str) -> float:
    """Return the error in ln(x / (1 - x)) that 90 % of the solved points stay within, each solute weighing alike."""
    table = table[(table[column] > UNSOLVED) & (table["property"] != "liquid_in_water")]
    error = np.log(table[column] / table["value"])
    if not (table["property"] == "activity_coefficient").any():
        error -= np.log((1 - table[column]) / (1 - table["value"]))
    sizes = error.abs().sort_values()
    share = (1 / table.groupby("topic")["value"].transform("size"))[sizes.index].cumsum()
    return float(sizes[share >= LEVEL * share.max()].min())


def _widths(inside: float, least_extrapolated: float = 0.0) -> dict[str, float]:
    return {
        "inside": round(inside, 3),
        "extrapolated": round(max(EXTRAPOLATION_FACTOR * inside, least_extrapolated), 3),
    }


def _intervals() -> dict[str, dict[str, float]]:
    found = {}
    for form in FORMS.values():
        own = points().query(f"model == '{model_name(form)}' and solute != ''")
        minor = own[own["topic"].isin(MINOR_GASES)]
        pooled, transferred = _half_width(minor, "unseen"), _half_width(minor, "transferred")
        for topic, part in own.groupby("topic"):
            # A gas measured in one liquid cannot be tested, and takes the error of all minor gases together.
            width = _half_width(part, "unseen") if part["unseen"].notna().any() else pooled
            found[f"{form.name}:{topic}"] = _widths(width, transferred if topic in MINOR_GASES else 0.0)
            if part["published"].notna().any():
                found[f"{form.model.sets['published'].files[0]}:{topic}"] = _widths(_half_width(part, "published"))
        for gas in sorted(set(MINOR_GASES) - set(own["topic"])) if form.gas else ():
            width = max(_half_width(minor, "estimated"), _widths(pooled, transferred)["extrapolated"])
            found[f"{form.name}:{gas}"] = {"uncalibrated": round(width, 3)}
    return found


def _ranking() -> dict[str, list[str]]:
    """Order the models by their deviation on unseen liquids, or by the nearest test where that cannot be made."""
    table = points().query("not conflict")
    table = table[table["model"].isin([form.model.name for form in FORMS.values()])]

    def order(part: pd.DataFrame, column: str) -> list[str]:
        tested, fitted = (deviations(part, name, ["model"])["aad_percent"] for name in (column, "fitted"))
        # So few liquids cannot separate models that are this close; the one that follows the data better then wins.
        return sorted(tested.index, key=lambda model: (max(tested[model], _TIE * tested.min()), fitted[model]))

    minor = table[table["topic"].isin(MINOR_GASES)]
    found = {gas: order(minor, "unseen" if gas in set(minor["topic"]) else "estimated") for gas in MINOR_GASES}
    return found | {
        topic: order(part, "unseen") for topic, part in table.groupby("topic") if part["unseen"].notna().any()
    }


def trust() -> dict[str, Any]:
    """Return what the library needs from the cross-validation: the models' ranking and the intervals."""
    return {"ranking": _ranking(), "intervals": _intervals()}


def _measured_at_probe(rows: pd.DataFrame) -> float:
    """Interpolate a liquid's CO2 points to the probe's state with no equation of state: ln(x/p) linear in 1/T and p."""
    near = rows[rows["T"].between(293, 335) & (rows["p"] <= 5e6)]
    design = np.column_stack([np.ones(len(near)), PROBE_T / near["T"] - 1, near["p"] / PROBE_P - 1])
    return float(np.exp(np.linalg.lstsq(design, np.log(near["value"] * PROBE_P / near["p"]), rcond=None)[0][0]))


def rank_correlations() -> pd.Series:
    """Return each model's Spearman correlation between unseen and measured CO2 solubility across the liquids."""
    measured = {liquid: _measured_at_probe(rows) for liquid, rows in bundled().query("topic == 'CO2'").groupby("il")}
    return pd.Series(
        {
            model: part["unseen"].rank().corr(part["il"].map(measured).rank())
            for model, part in probe_points().groupby("model", sort=False)
        }
    )
