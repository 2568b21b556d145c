"""Write a calibration as a parameter file: its coefficients, the data that they rest on, and what they get wrong."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..models.arithmetic import Array
from ..models.records import without_units
from ..models.trends import FittedSet
from ..substances import FAMILIES, parse_liquid
from . import stages, transfer
from .forms import GAS_CLASSES, MINOR_GASES, Form
from .prediction import predict
from .problem import Coefficients, nested

SOURCE = "ileos: fitted to the bundled measurements, not published"
_UNITS = {
    "volume": "angstrom3", "epsilon": "K", "u": "K", "bond_energy": "K", "Tc": "K", "covolume": "cm3_mol",
    "hard_volume": "cm3_mol", "g_star": "atm_cm6_mol2", "xi_slope": "per_K", "eta_slope": "per_K", "kij_slope": "per_K",
    "log_influence": "1e-19_J_m5_mol2",
}  # fmt: skip
_ESTIMATED = (
    "Uncalibrated: no {gas} measurement is bundled. Its Henry constant is estimated from its critical temperature, "
    "by comparison with other gases."
)
_NO_WATER = (
    "Uncalibrated: no measurement of water in a dicyanamide is bundled, so it is treated like a tetrafluoroborate. "
    "Read it as a sketch."
)
_WATER_RICH = (
    "The water-rich side is very sensitive to the parameters: where no points are drawn, and most of all below 295 K, "
    "it may be wrong tenfold."
)
_NEARLY_MISCIBLE = (
    "Water in a tetrafluoroborate rests on one series at 273-279 K, where the two liquids are about to mix completely. "
    "The equation follows that only roughly: read it as a sketch."
)
_INVOLATILE = (
    "No vapour pressure is measured in this family: the fit only requires less than 1e-4 Pa at 350 K, so this may be "
    "wrong by orders of magnitude."
)
# A property counts as wrong beyond these deviations from the points that it was fitted to.
_WRONG_DENSITY = 0.01
_SLOPES = {
    "expansivity": ("thermal expansivity", 0.25),
    "compressibility": ("compressibility", 0.25),
    "vaporization_enthalpy": ("enthalpy of vaporisation", 0.1),
}


def _trends(trends: Mapping[str, Mapping[str, float]]) -> dict[str, dict[str, float]]:
    table = {}
    for name, terms in trends.items():
        if name not in transfer.RULE_TRENDS:
            # Terms that no measurement acts on stay at zero, give or take rounding.
            largest = max(map(abs, terms.values()))
            kept = {term: float(f"{value:.6g}") for term, value in terms.items() if abs(value) > 1e-7 * largest}
            table[f"{name}_{_UNITS[name]}" if name in _UNITS else name] = kept
    return table


def _coverage(rows: pd.DataFrame) -> dict[str, Any]:
    table: dict[str, Any] = {"T_range_K": [float(rows["T"].min()), float(rows["T"].max())]}
    if (rows["property"] == "solubility").all():
        table["p_max_Pa"] = float(round(rows["p"].max()))
    liquids = sorted(
        (parse_liquid(name) for name in rows["il"].unique()), key=lambda liquid: (liquid.family.name, liquid.n)
    )
    for liquid in liquids:
        table.setdefault(liquid.family.name, {"n_range": [liquid.n, liquid.n]})["n_range"][1] = liquid.n
    return table


def as_table(form: Form, coefficients: Coefficients, rows: pd.DataFrame) -> dict[str, Any]:
    """Return the contents of the parameter file of a fit to some observations."""
    groups = {name: _trends(trends) for name, trends in nested(coefficients).items() if name not in GAS_CLASSES}
    coverage = {topic: _coverage(part) for topic, part in rows.groupby("topic") if topic in stages.topics(form)}
    coverage["liquid"] = _coverage(rows[rows["topic"].isin(("density", "CO2"))])
    for family in FAMILIES:
        coverage["vapor_pressure"].setdefault(family.name, {"notes": [_INVOLATILE]})
    for gas in groups.keys() & set(MINOR_GASES) - coverage.keys():
        coverage[gas] = {"origin": "uncalibrated", "T_range_K": [298.15, 373.15], "notes": [_ESTIMATED.format(gas=gas)]}
    if form.water:
        coverage["H2O"]["notes"] = [_WATER_RICH]
        coverage["H2O"]["[Cnmim][BF4]"]["notes"] = [_NEARLY_MISCIBLE]
        coverage["H2O"]["[Cnmim][dca]"] = {"origin": "uncalibrated", "notes": [_NO_WATER]}
    liquid = groups.pop("liquid")
    pairs: dict[str, Any] = groups | ({"alkanes": {}} if form.alkanes else {})
    return {
        "origin": "fitted",
        "source": SOURCE,
        "liquid": liquid,
        "pairs": pairs,
        "coverage": dict(sorted(coverage.items())),
    }


def as_set(form: Form, table: Mapping[str, Any]) -> FittedSet:
    """Return a parameter set that reads a table as if it were the stored file."""
    return form.parameter_set.with_table(without_units(table))


def _slope_errors(rows: pd.DataFrame, variables: list[str]) -> Array:
    """Return the relative error in the slope of the logarithm against each variable, within the series."""
    columns = [*variables, "measured", "missed"]
    centred = (rows[columns] - rows.groupby(["il", "source"])[columns].transform("mean")).to_numpy()
    measured, missed = np.linalg.lstsq(centred[:, :-2], centred[:, -2:], rcond=None)[0].T
    return missed / measured


def flaws(form: Form, table: Mapping[str, Any], rows: pd.DataFrame) -> dict[str, str]:
    """Return a sentence for each pure property that the fit could not follow."""
    rows = rows[rows["property"].isin(("density", "vapor_pressure"))]
    missed = np.log(predict(form.model, as_set(form, table), rows) / rows["value"])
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
