"""Write a calibration as a parameter file: its coefficients, the data that they rest on, and what they get wrong."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..models.arithmetic import Array
from ..models.trends import COMMON_TRENDS, FORMAT_VERSION, FittedSet
from ..substances import FAMILIES
from .blocks import OFFSETS
from .forms import Form, common
from .observations import liquids_of, logarithm, papers
from .prediction import predict
from .problem import nested
from .stages import Calibration

_ESTIMATED = (
    "Uncalibrated: no {gas} measurement is bundled. Its Henry constant is estimated from its critical temperature, "
    "by comparison with other gases."
)
_WATER_RICH = (
    "The water-rich side is very sensitive to the parameters: where no points are drawn, and most of all below 295 K, "
    "it may be wrong tenfold."
)
_NO_WATER = "no measurement of water in salts of these ions is bundled, so there is no ground for a number"
_MISCIBLE = (
    "salts of this anion with short chains mix completely with water, which this equation cannot follow, so it gives "
    "no number for any of them"
)
_INVOLATILE = (
    "No vapour pressure is measured in this family: the fit only keeps it below {limit_Pa:g} Pa at {T_K:g} K, and near "
    "those of the measured liquids, so this may be wrong by orders of magnitude."
)
_NO_VOLATILITY = "no vapour pressure of a salt of these ions is bundled, so there is no ground for a number"
_OUTLYING = (
    "The measurements of this system lie about {size:.0f} % {side} what other liquids and laboratories suggest, and "
    "the fit does not follow them."
)
# In ln(x / (1 - x)). At high pressure every liquid is nearly full, which hides a difference.
_OUTLYING_FROM, _OUTLYING_UP_TO_PA = 0.25, 5e6
# A property counts as wrong beyond these deviations from the points that it was fitted to.
_WRONG_DENSITY = 0.01
_SLOPES = {
    "expansivity": ("thermal expansivity", 0.25),
    "compressibility": ("compressibility", 0.25),
    "vaporization_enthalpy": ("enthalpy of vaporisation", 0.1),
}


def _trends(trends: Mapping[str, Mapping[str, float]], units: Mapping[str, str]) -> dict[str, dict[str, Any]]:
    table = {}
    for name, terms in trends.items():
        # Terms that no measurement acts on stay at zero, give or take rounding.
        largest = max(map(abs, terms.values()))
        kept = {term: float(f"{value:.6g}") for term, value in terms.items() if abs(value) > 1e-7 * largest}
        table[name] = {"unit": units[name], **kept} if units[name] else kept
    return table


def _coverage(rows: pd.DataFrame) -> dict[str, Any]:
    table: dict[str, Any] = {"T_range_K": [float(rows["T"].min()), float(rows["T"].max())]}
    if (rows["property"] == "solubility").all():
        table["p_max_Pa"] = float(round(rows["p"].max()))
    liquids, carbons = set(liquids_of(rows)), dict[str, list[int]]()
    for liquid in liquids:
        carbons.setdefault(liquid.cation.kind, []).append(liquid.cation.atoms["C"])
    return table | {
        "liquids": sorted(liquid.name for liquid in liquids),
        "anions": sorted({liquid.anion.name for liquid in liquids}),
        "carbons": {kind: [min(counts), max(counts)] for kind, counts in sorted(carbons.items())},
    }


def _all_coverage(found: Calibration) -> dict[str, Any]:
    data, form = found.data, found.data.form
    coverage = {topic: _coverage(part) for topic, part in data.of(*form.topics).groupby("topic")}
    coverage["liquid"] = _coverage(data.of("density", "CO2"))
    for gas in set(form.gases) - coverage.keys():
        coverage[gas] = {"T_range_K": [298.15, 373.15], "notes": {"all": _ESTIMATED.format(gas=gas)}}
    coverage.setdefault("vapor_pressure", {"T_range_K": coverage["liquid"]["T_range_K"]}).update(
        families=sorted({liquid.family.name for liquid in data.measured("vapor_pressure")}),
        notes={"unmeasured family": _INVOLATILE.format(**common()["volatility"])},
        grounds=sorted({ion for family in FAMILIES for ion in (family.cation, family.anion)}),
        refusals={"all": _NO_VOLATILITY},
    )
    if "H2O" in coverage:
        coverage["H2O"].update(
            notes={"all": _WATER_RICH},
            grounds=[*form.water["heads"], *form.water["anions"]],
            refusals={"all": _NO_WATER} | dict.fromkeys(form.water["miscible"], _MISCIBLE),
        )
    return dict(sorted(coverage.items()))


def as_table(found: Calibration) -> dict[str, Any]:
    """Return the contents of the parameter file of a calibration."""
    form, groups = found.data.form, nested(found.coefficients)
    rule = form.parameter_set.rule
    pairs = {topic: _trends(groups[topic], rule.pair) for topic in form.topics if topic in groups}
    return {
        "version": FORMAT_VERSION,
        "liquid": _trends(groups["liquid"], {**COMMON_TRENDS, **rule.liquid}),
        "pairs": pairs | ({"alkanes": {}} if form.alkanes else {}),
        "coverage": _all_coverage(found),
    }


def as_set(form: Form, table: Mapping[str, Any]) -> FittedSet:
    """Return a parameter set that reads a table as if it were the stored file."""
    return form.parameter_set.with_table(table)


def _offsets(found: Calibration) -> dict[str, dict[str, float]]:
    """Return, for each gas, how much more each source measured than the fit, as its paper and its laboratory."""
    table: dict[str, dict[str, float]] = {}
    rows = found.data.of("CO2", *found.data.form.gases)
    for topic, source in sorted(set(zip(rows["topic"], rows["source"], strict=True))):
        named = zip(("paper", "laboratory"), papers().get(source, ("", "")), strict=True)
        keys = [(OFFSETS, f"{topic} solubility", f"{level}:{who}") for level, who in named]
        table.setdefault(topic, {})[source] = round(sum(found.coefficients.get(key, 0.0) for key in keys), 3)
    return table


def _note_outliers(table: dict[str, Any], rows: pd.DataFrame) -> None:
    """Warn of each liquid whose every series lies far to one side of the fit."""
    misses = pd.Series(logarithm(rows) - logarithm(rows, "predicted"), rows.index)
    series = misses.groupby([rows["topic"], rows["il"], rows["source"]]).median()
    for (topic, liquid), own in series.groupby(level=[0, 1]):
        if own.min() > _OUTLYING_FROM or own.max() < -_OUTLYING_FROM:
            part = rows[(rows["topic"] == topic) & (rows["il"] == liquid)]
            excess = 100 * ((part["value"] / part["predicted"]).median() - 1)
            text = _OUTLYING.format(size=5 * round(abs(excess) / 5), side="above" if excess > 0 else "below")
            table["coverage"][topic].setdefault("notes", {})[liquid] = text


def as_file(found: Calibration) -> dict[str, Any]:
    """Return `as_table`, with what a user should know of how the fit stands to its measurements."""
    form, table = found.data.form, as_table(found)
    rows = found.data.of("density", "vapor_pressure", "CO2", *form.gases)
    rows = rows.assign(predicted=predict(form.model, as_set(form, table), rows))
    _note_outliers(table, rows[(rows["property"] == "solubility") & (rows["p"] <= _OUTLYING_UP_TO_PA)])
    return table | {"flaws": _flaws(rows), "offsets": _offsets(found)}


def _slope_errors(rows: pd.DataFrame, variables: list[str]) -> Array:
    """Return the relative error in the slope of the logarithm against each variable, within the series."""
    columns = [*variables, "measured", "missed"]
    centred = (rows[columns] - rows.groupby(["il", "source"])[columns].transform("mean")).to_numpy()
    measured, missed = np.linalg.lstsq(centred[:, :-2], centred[:, -2:], rcond=None)[0].T
    return missed / measured


def _flaws(rows: pd.DataFrame) -> dict[str, str]:
    """Return a sentence for each pure property that the fit could not follow."""
    missed = np.log(rows["predicted"] / rows["value"])
    rows = rows.assign(measured=np.log(rows["value"]), missed=missed, coldness=1 / rows["T"])
    densities, pressures = (rows[rows["property"] == name] for name in ("density", "vapor_pressure"))
    found = {}
    if (deviation := densities["missed"].abs().mean()) > _WRONG_DENSITY:
        found["density"] = f"Even when fitted, this equation misses the density by {100 * deviation:.1f} % on average."
    errors = [*_slope_errors(densities, ["T", "p"]), *_slope_errors(pressures, ["coldness"])]
    for (name, (words, limit)), error in zip(_SLOPES.items(), errors, strict=True):
        if abs(error) > limit:
            size = f"{100 * abs(error):.0f} % too {'high' if error > 0 else 'low'}"
            found[name] = f"Even when fitted, this equation's {words} is about {size}."
    return found
