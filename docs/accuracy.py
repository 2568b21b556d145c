"""Rewrite the figures of accuracy.md and the README from the stored results: ``python docs/accuracy.py``."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

import ileos
from ileos.calibration.forms import MINOR_GASES
from ileos.calibration.validation import all_points, outside_summary, points
from ileos.calibration.validation.intervals import held
from ileos.calibration.validation.order import BASES, capacity_correlations, ordered_pairs
from ileos.calibration.validation.statistics import deviations
from ileos.models import REGISTRY
from ileos.screening.mixed_gas import loaded_density_deviations, mixed_gas_deviations
from ileos.substances import parse_liquid
from ileos.systems import recommended

PAGES = Path(__file__).with_suffix(".md"), Path(__file__).parents[1] / "README.md"
LABELS = {name: model.label for name, model in REGISTRY.items()} | {"peng-robinson": "Peng-Robinson"}
BY_FACTOR = ("vapor_pressure", "liquid_in_water")
SIMPLE = "H2, CO, O2, N2, CH4 and C2H6"
SUBJECTS = {
    "CO2": "topic == 'CO2'",
    "CO2 to 10 MPa": "topic == 'CO2' and p <= 1e7",
    SIMPLE: "topic in ('H2', 'CO', 'O2', 'N2', 'CH4', 'C2H6')",
    **{gas: f"topic == '{gas}'" for gas in MINOR_GASES},
    "Density": "topic == 'density'",
    "Surface tension": "topic == 'surface_tension'",
    "Vapour pressure": "topic == 'vapor_pressure'",
    "Water in the liquid": "property == 'water_in_liquid'",
    "The liquid in water": "property == 'liquid_in_water'",
    "Alkane activity coefficients": "topic == 'alkanes'",
}
EXAMPLES = {
    "[C4mim][NTf2]": "[C4mim][NTf2]",
    "[C2mim][TCB]": "[C2mim][TCB]",
    "[C4mpyrr][TCB]": "[C4mpyrr][TCB]",
    "[P88814][TCB]": "[P88814][TCB]",
    "[C4mim][HSO4], by SMILES": "CCCC[n+]1ccn(C)c1.O=S(=O)([O-])O",
}


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [" | ".join(map(str, row)) for row in (header, ["---"] * len(header), *rows)]
    return "\n".join(f"| {line} |" for line in lines)


def number(value: float) -> str:
    return f"{value:.2f}" if value < 1 else f"{value:.1f}" if value < 100 else f"{value:.0f}"


def error(table: pd.DataFrame, column: str, mean: bool = True) -> str:
    """Return the median and mean deviation in per cent, or the typical factor for a property that spans decades."""
    if table[column].isna().all():
        return "–"
    row = deviations(table, column, ["model"]).iloc[0]
    if table["property"].iloc[0] in BY_FACTOR:
        return f"×{number(row['factor'])}"
    return f"{number(row['median_percent'])} ({number(row['aad_percent'])})" if mean else number(row["median_percent"])


def by_default(table: pd.DataFrame) -> pd.DataFrame:
    """Return the rows of the model that answers when none is named."""
    first = table.iloc[0]
    name = "solubility" if first["solute"] else first["property"]
    return (
        table if table["model"].nunique() == 1 else table[table["model"] == recommended(name, first["solute"] or None)]
    )


def subjects() -> Iterable[tuple[str, pd.DataFrame]]:
    return ((label, table) for label, query in SUBJECTS.items() if len(table := points().query(query)))


def size(table: pd.DataFrame) -> str:
    return f"{len(table):,} in {table['il'].nunique()}"


def headline() -> str:
    chosen = {label: SUBJECTS[label] for label in ("CO2", SIMPLE, "Density", "Surface tension")}
    chosen |= {"Viscosity": "topic == 'viscosity'", "Heat capacity": "topic == 'heat_capacity'"}
    tables = {label: by_default(all_points().query(query)) for label, query in chosen.items()}
    rows = [
        [label, size(own), *(error(own, test) for test in ("fitted", "unseen", "baseline"))]
        for label, own in tables.items()
    ]
    return markdown(
        ["Median (mean) error, %", "Points in liquids", "Fitted", "Unseen liquid", "Trivial baseline"], rows
    )


def overall() -> str:
    rows = []
    for label, table in subjects():
        own = by_default(table)
        errors = (error(own, test) for test in ("fitted", "unseen", "unseen_anion", "baseline"))
        rows.append([label, LABELS[own["model"].iloc[0]], size(own), *errors])
    return markdown(["", "Model", "Points in liquids", "Fitted", "Unseen liquid", "Unseen anion", "Baseline"], rows)


def models() -> str:
    def cell(table: pd.DataFrame) -> str:
        return " / ".join(error(table, column) for column in ("fitted", "unseen")) if len(table) else ""

    wanted = ("CO2 to 10 MPa", SIMPLE, "H2S", "N2O", "Density", "Surface tension", "Vapour pressure")
    rows = [
        [label, *(cell(table[table["model"] == model]) for model in LABELS)]
        for label, table in subjects()
        if label in wanted
    ]
    return markdown(["", *LABELS.values()], rows)


def order() -> str:
    ranks, pairs = capacity_correlations(), ordered_pairs().set_index(["model", "basis"])
    best, rows = recommended("solubility", "CO2"), []
    for basis, words in BASES.items():
        sure, correlations = pairs.loc[(best, basis)], (ranks.loc[name, basis] for name in (*LABELS, "baseline"))
        shares = f"{sure['ordered']:.0f} % of {sure['pairs']:.0f}", f"{sure['right']:.0f} % ({sure['baseline']:.0f} %)"
        rows.append([words.capitalize(), *(f"{value:.2f}" for value in correlations), *shares])
    return markdown(["Capacity", *LABELS.values(), "Baseline", "Pairs ordered", "Of those, right (baseline)"], rows)


def intervals() -> str:
    def cell(liquid: str, gas: str) -> str:
        result = ileos.system(parse_liquid(liquid), gas).henry_constant(313.15)
        return f"×/÷ {float(result.interval[1] / result):.2f}, {result.origin}"

    gases = ("CO2", "CH4", "H2S", "Xe")
    return markdown(["", *gases], [[label, *(cell(name, gas) for gas in gases)] for label, name in EXAMPLES.items()])


def coverage() -> str:
    inside, rows = held(points()), []
    for label, table in subjects():
        if label in ("CO2", SIMPLE, "H2S", "N2O"):
            shares = 100 * inside.reindex(table.index).astype(float).groupby(table["model"]).mean()
            rows.append([label, *(f"{shares[model]:.0f} %" if model in shares else "" for model in LABELS)])
    return markdown(["Unseen points held", *LABELS.values()], rows)


def rules() -> str:
    table = by_default(points().query(SUBJECTS[SIMPLE].replace(")", ", 'H2S', 'N2O')")))
    gases = [gas for gas in MINOR_GASES if gas in set(table["topic"])]
    tests = {"transferred": "Measured in [Cnmim][NTf2] alone", "estimated": "Not measured at all"}
    rows = [[label, *(error(table[table["topic"] == gas], test) for gas in gases)] for test, label in tests.items()]
    return markdown(["Had the gas been", *gases], rows)


def outside() -> str:
    rows = []
    for row in outside_summary().query("model in @LABELS").itertuples():
        default = row.model == recommended("solubility" if row.solute else row.property, row.solute or None)
        if (default and row.parameters == "fitted") or (row.property, row.solute) == ("solubility", "CO2"):
            what = row.property.replace("_", " ").replace("vapor", "vapour").replace("vapourization", "vaporisation")
            figures = f"{number(row.median_percent)} ({number(row.aad_percent)})", row.unsolved
            inside = "" if np.isnan(row.in_interval_percent) else f"{row.in_interval_percent:.0f} %"
            subject = f"{what.capitalize()}{row.solute and f', {row.solute}'}"
            rows.append([subject, f"{LABELS[row.model]}, {row.parameters}", f"{row.points:,}", *figures, inside])
    return markdown(["Property", "Model", "Points", "Error", "No number", "In the interval"], sorted(rows))


def mixed() -> str:
    rows = []
    for row in mixed_gas_deviations().itertuples():
        selectivity = "" if np.isnan(row.selectivity_aad_percent) else f"{row.selectivity_aad_percent:.0f} %"
        figures = (f"{row.aad_percent:.1f} %", f"{row.bias_percent:+.1f} %", row.unsolved, selectivity)
        rows.append([f"{row.gas_1} + {row.gas_2} in {row.il}", LABELS[row.model], row.points, *figures])
    return markdown(
        ["System", "Model", "Points", "Mean error", "Bias", "Unsolved", "Mean error of the selectivity"], rows
    )


def loaded() -> str:
    rows = []
    for row in loaded_density_deviations().itertuples():
        figures = (
            f"{number(row.median_percent)} ({number(row.aad_percent)})",
            f"{row.bias_percent:+.2f} %",
            row.unsolved,
        )
        rows.append([LABELS[row.model], row.points, *figures, number(row.gas_free_aad_percent)])
    return markdown(["Model", "Points", "Error", "Bias", "Unsolved", "Baseline, mean"], rows)


def current(page: Path) -> str:
    """Return a page with each table that follows a ``<!-- name -->`` line made afresh."""
    tables = {
        each.__name__: each
        for each in (headline, overall, models, order, intervals, coverage, rules, outside, mixed, loaded)
    }
    text = page.read_text(encoding="utf-8")
    return re.sub(r"<!-- (\w+) -->\n(?:\|.*\n)*", lambda match: f"<!-- {match[1]} -->\n{tables[match[1]]()}\n", text)


if __name__ == "__main__":
    for each in PAGES:
        each.write_text(current(each), encoding="utf-8", newline="\n")
