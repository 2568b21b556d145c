"""Rewrite the tables of accuracy.md from the stored results: ``python docs/accuracy.py``."""

import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from ileos import MODELS
from ileos.calibration.forms import MINOR_GASES
from ileos.calibration.validation import outside_summary, points, rank_correlations
from ileos.calibration.validation.statistics import deviations
from ileos.models import REGISTRY
from ileos.screening import mixed_gas_deviations
from ileos.substances import parse_solute
from ileos.systems import recommended
from ileos.systems.trust import TRUST_FILE

PAGE = Path(__file__).with_suffix(".md")
LABELS = {name: model.label for name, model in REGISTRY.items()} | {"peng-robinson": "Peng-Robinson"}
BY_FACTOR = ("vapor_pressure", "liquid_in_water")
PURE = {"density": "Density", "surface_tension": "Surface tension", "vapor_pressure": "Vapour pressure"}


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [" | ".join(map(str, row)) for row in (header, ["---"] * len(header), *rows)]
    return "\n".join(f"| {line} |" for line in lines)


def measure(table: pd.DataFrame, column: str) -> float:
    """Return the AAD in per cent, or the typical factor for a property that spans decades; NaN if none is known."""
    if table[column].isna().all():
        return np.nan
    key = "factor" if table["property"].iloc[0] in BY_FACTOR else "aad_percent"
    return float(deviations(table, column, ["model"])[key].iloc[0])


def show(table: pd.DataFrame, value: float, missing: str = "") -> str:
    if np.isnan(value):
        return missing
    if table["property"].iloc[0] in BY_FACTOR:
        return f"×{value:.2g}"
    return f"{value:.2f} %" if value < 1 else f"{value:.1f} %"


def target(label: str, model: str, query: str, *limits: float) -> list[str]:
    table = points().query(f"model == '{model}' and {query}")
    clean = table[~table["conflict"]]
    cells = [label, LABELS[model], str(len(table))]
    for column, limit in zip(("fitted", "unseen"), (*limits, np.nan), strict=False):
        value = measure(clean, column)
        text = f"**{show(table, value)}, missed**" if value > limit else show(table, value, "not testable")
        if len(clean) < len(table):
            text += f" ({show(table, measure(table, column))})"
        goal = "" if np.isnan(limit) else f"×{limit:g}" if table["property"].iloc[0] in BY_FACTOR else f"{limit:g} %"
        cells += [text, goal]
    return cells


def targets() -> str:
    best, co2, water = recommended("solubility", "CO2"), "topic == 'CO2'", "il.str.contains('NTf2|PF6') and property =="
    rows = [target("CO2, recommended", best, co2, 4.5, 7)]
    rows += [target("CO2", model, co2, 8, 10) for model in MODELS[:3] if model != best]
    rows += [target("CO2 to 10 MPa", model, f"{co2} and p <= 1e7", 10, 13) for model in list(LABELS)[3:]]
    measured = [gas for gas in MINOR_GASES if gas in set(points()["topic"])]
    rows += [target(gas, recommended("solubility", gas), f"topic == '{gas}'", 6, 15) for gas in measured]
    for (name, label), limits in zip(PURE.items(), ((0.3, 0.5), (2, 4), (2,)), strict=True):
        rows.append(target(label, recommended(name), f"topic == '{name}'", *limits))
    rows.append(target("Water in [NTf2] and [PF6]", "soft-saft", f"{water} 'water_in_liquid'", 10))
    rows.append(target("[NTf2] and [PF6] in water", "soft-saft", f"{water} 'liquid_in_water'", 2))
    rows.append(target("Alkane activity coefficients", "gc-eos", "topic == 'alkanes'", np.nan))
    return markdown(["Property", "Model", "Points", "Fitted", "Target", "Unseen liquid", "Target"], rows)


def models() -> str:
    def cell(model: str, topic: str) -> str:
        table = points().query(f"model == '{model}' and topic == '{topic}' and not conflict")
        return (
            " / ".join(show(table, measure(table, column), "–") for column in ("fitted", "unseen"))
            if len(table)
            else ""
        )

    topics = [topic for topic in ("CO2", *MINOR_GASES, *PURE) if topic in set(points()["topic"])]
    rows = [[PURE.get(topic, topic), *(cell(model, topic) for model in LABELS)] for topic in topics]
    rows.append(["Rank correlation, CO2", *(f"{rank_correlations()[model]:.2f}" for model in LABELS)])
    return markdown(["", *LABELS.values()], rows)


def rules() -> str:
    rows = []
    for column, label in (("transferred", "from [Cnmim][NTf2] to the other families"), ("estimated", "with no data")):
        found = deviations(points(), column, ["solute", "model"])["aad_percent"].unstack()
        rows += [[f"{gas} {label}", *(f"{row[model]:.0f} %" for model in found)] for gas, row in found.iterrows()]
    return markdown(["Predicted", *(LABELS[model] for model in found)], rows)


def intervals() -> str:
    stored, rows = json.loads(TRUST_FILE.read_text(encoding="utf-8"))["intervals"], []
    for gas in ("CO2", *MINOR_GASES):
        model = recommended("solubility", gas)
        widths = stored[f"{model}_fitted:{gas}"]
        factors = [widths.get(key, widths.get("uncalibrated")) for key in ("inside", "extrapolated")]
        rows.append([gas, LABELS[model], *(f"×/÷ {np.exp(width):.2f}" for width in factors)])
    return markdown(["Gas", "Recommended model", "Within the data", "Extrapolated"], rows)


def outside() -> str:
    rows = []
    for row in outside_summary().itertuples():
        name = "solubility" if row.solute else row.property
        if row.solute == "CO2" or (row.parameters == "fitted" and row.model == recommended(name, row.solute or None)):
            what = f"{row.property.replace('_', ' ')}{row.solute and f', {parse_solute(row.solute)}'}"
            figures = [f"{value:.3g} %" for value in (row.aad_percent, row.median_percent, row.bias_percent)]
            held = "" if np.isnan(row.in_interval_percent) else f"{row.in_interval_percent:.0f} %"
            rows.append([what, f"{LABELS[row.model]}, {row.parameters}", row.points, *figures, row.unsolved, held])
    return markdown(
        ["Property", "Model", "Points", "AAD", "Median", "Bias", "Unsolved", "In the interval"], sorted(rows)
    )


def mixed() -> str:
    rows = []
    for row in mixed_gas_deviations().itertuples():
        selectivity = "" if np.isnan(row.selectivity_aad_percent) else f"{row.selectivity_aad_percent:.0f} %"
        figures = (f"{row.aad_percent:.1f} %", f"{row.bias_percent:+.1f} %", row.unsolved, selectivity)
        rows.append([f"{row.gas_1} + {row.gas_2} in {row.il}", LABELS[row.model], row.points, *figures])
    return markdown(["System", "Model", "Points", "AAD", "Bias", "Unsolved", "AAD of the selectivity"], rows)


def current_page() -> str:
    """Return the page with each table that follows a ``<!-- name -->`` line made afresh."""
    tables = {table.__name__: table for table in (targets, models, rules, intervals, outside, mixed)}
    text = PAGE.read_text(encoding="utf-8")
    return re.sub(r"<!-- (\w+) -->\n(?:\|.*\n)*", lambda match: f"<!-- {match[1]} -->\n{tables[match[1]]()}\n", text)


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8", newline="\n")
