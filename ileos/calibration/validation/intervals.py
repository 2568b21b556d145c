"""Scale the intervals by the cross-validation, so that they hold what they claim, and rank the models."""

from typing import Any

import numpy as np
import pandas as pd

from ...models.arithmetic import Array
from ...substances import all_liquids
from ...systems import uncertainty
from ..forms import FORMS, MINOR_GASES
from ..gas_rule import class_of
from ..observations import logarithm
from .statistics import deviations
from .stored import model_name, points

LEVEL = 0.9
MANY_PAPERS = 5
# Models whose errors are within this factor of the best cannot be told apart by so few laboratories.
_TIE = 1.15


def misses(table: pd.DataFrame, column: str) -> Array:
    """Return the size of each error on the scale of the intervals; that of an unsolved point is infinite."""
    return np.nan_to_num(np.abs(logarithm(table, column) - logarithm(table)), nan=np.inf, posinf=np.inf)


def _holding(table: pd.DataFrame, column: str) -> float:
    """Return the error that 90 % of the solved points stay within."""
    sizes = misses(table[table[column] > 0], column)
    return round(float(np.quantile(sizes, LEVEL)), 3) if sizes.size else 0.0


def _scales(table: pd.DataFrame) -> dict[str, float]:
    """Return the laboratories' scatter about the fit, and the factor that unseen liquids need on the fit's spread."""
    laboratories, unseen = _holding(table, "fitted"), table[table["unseen"] > 0]
    needed = np.sqrt(np.maximum(misses(unseen, "unseen") ** 2 - laboratories**2, 0)) / unseen["spread"]
    # The covariance is never trusted to be too wide.
    scale = max(float(np.quantile(needed / uncertainty.NINETY_PERCENT, LEVEL)), 1.0) if len(unseen) else 1.0
    return {"laboratories": laboratories, "scale": round(scale, 3)}


def _pool(topic: str) -> str:
    """Return the gases that share their scales: each minor gas has too few laboratories for its own."""
    return topic if topic not in MINOR_GASES else "simple" if class_of(topic)["name"] == "simple" else "soluble"


def held(table: pd.DataFrame) -> pd.Series:
    """Say of each unseen gas solubility whether its interval holds it. The interval is scaled without its own fold."""
    table = table[table["spread"].notna()]
    inside = pd.Series(False, table.index)
    for _, pool in table.groupby([table["model"], table["topic"].map(_pool)]):
        for fold, part in pool.groupby("fold"):
            scales = _scales(pool[pool["fold"] != fold])
            widths = uncertainty.half_width(scales["laboratories"], scales["scale"], part["spread"].to_numpy())
            inside[part.index] = misses(part, "unseen") <= widths
    return inside


def _well_measured(table: pd.DataFrame) -> dict[str, Any]:
    """Return the liquids that many papers measured, and those papers' scatter about the fit."""
    papers = table.groupby("il")["source"].transform("nunique")
    part = table[papers >= MANY_PAPERS]
    return {"liquids": sorted(part["il"].unique()), "laboratories": _holding(part, "fitted")}


def _gas_widths(name: str, gas: str, pool: pd.DataFrame) -> dict[str, Any]:
    scales, measured = _scales(pool), gas in set(pool["topic"])
    if not measured:
        # Its spread is a prior, which gases that were left out test better than liquids do.
        scales["scale"] = 1.0
    spread = np.sqrt(uncertainty.variance(uncertainty.stored_errors(name, gas), gas, all_liquids())[0])
    # An ion that the table lacks cannot be surer than most of the table's own.
    in_table = np.quantile(uncertainty.half_width(scales["laboratories"], scales["scale"], spread), LEVEL)
    tested = max(_holding(pool, "unseen_anion"), 0.0 if measured else _holding(pool, "estimated"))
    return scales | {"uncalibrated": round(max(tested, float(in_table)), 3)}


def _intervals() -> dict[str, dict[str, Any]]:
    found: dict[str, dict[str, Any]] = {}
    for form in FORMS.values():
        own = points().query(f"model == '{model_name(form)}' and solute != '' and property != 'liquid_in_water'")
        pools = own["topic"].map(_pool)
        for topic in set(form.topics) & {"CO2", *MINOR_GASES}:
            found[f"{form.name}:{topic}"] = _gas_widths(form.name, topic, own[pools == _pool(topic)])
        found[f"{form.name}:CO2"]["well_measured"] = _well_measured(own[own["topic"] == "CO2"])
        for topic, part in own.groupby("topic"):
            found.setdefault(f"{form.name}:{topic}", {"inside": _holding(part, "unseen")})
            if part["published"].notna().any():
                found[f"{form.model.sets['published'].files[0]}:{topic}"] = {"inside": _holding(part, "published")}
    return dict(sorted(found.items()))


def _ranking() -> dict[str, list[str]]:
    """Order the models by their median error on unseen liquids. Those that tie come in the order that CO2 gives."""
    table = points()
    table = table[table["model"].isin([form.model.name for form in FORMS.values()])]

    def order(part: pd.DataFrame, among_equals: list[str]) -> list[str]:
        found = deviations(part, "unseen", ["model"])
        # A value that may be off by decades is judged by its typical factor.
        tested = np.log(found["factor"]) if part["topic"].iloc[0] == "vapor_pressure" else found["median_percent"]
        first = among_equals or list(tested.sort_values().index)
        return sorted(tested.index, key=lambda model: (max(tested[model], _TIE * tested.min()), first.index(model)))

    for_co2 = order(table[table["topic"] == "CO2"], [])
    found = {str(topic): order(part, for_co2) for topic, part in table.groupby("topic") if part["unseen"].notna().any()}
    # One rule serves all minor gases, so they are judged together, and a selectivity comes from one model.
    return found | dict.fromkeys(MINOR_GASES, order(table[table["topic"].isin(MINOR_GASES)], for_co2))


def trust() -> dict[str, Any]:
    """Return what the library needs from the cross-validation: the models' ranking and the intervals."""
    return {"ranking": _ranking(), "intervals": _intervals()}
