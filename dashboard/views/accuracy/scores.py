"""The stored deviations of one subject, by model and system."""

import math
from functools import cache
from typing import Any

import pandas as pd

from ileos import MODELS
from ileos.calibration.validation import outside_summary, points
from ileos.calibration.validation.statistics import deviations
from ileos.data.bundle import isotherms, near_temperature
from ileos.substances import FAMILIES, SOLUTES, parse_liquid, parse_solute

from ...plots.captions import percent
from ...plots.ticks import power_of_ten
from ...shell import address
from .subjects import TESTS, subjects

# A solute, which is "" unless the subject has several gases, and a liquid.
System = tuple[str, str]
Score = dict[str, Any]

ALL: System = ("", "all")
_SOLUTE_ORDER = ["", *(solute.name for solute in SOLUTES)]


def _order(system: System) -> tuple[int, int, int]:
    liquid = parse_liquid(system[1])
    return _SOLUTE_ORDER.index(system[0]), FAMILIES.index(liquid.family), liquid.n


def system_label(system: System) -> str:
    if system == ALL:
        return "All"
    solute, liquid = system
    return (f"{parse_solute(solute).label} in " if solute else "") + parse_liquid(liquid).label


def _by_system(rows: pd.DataFrame) -> dict[str, dict[tuple[str, System], Score]]:
    both = pd.concat([rows.assign(gas=ALL[0], il=ALL[1]), rows], ignore_index=True)
    tables = {test: deviations(both, test, ["model", "gas", "il"]).reset_index() for test in TESTS}
    records: dict[str, Any] = {test: table.to_dict("records") for test, table in tables.items()}
    return {test: {(row["model"], (row["gas"], row["il"])): row for row in records[test]} for test in TESTS}


class Scores:
    """``all[test][model, system]`` covers every point, and ``shared`` those that a published set covers too."""

    def __init__(self, subject: str, conflicts: bool) -> None:
        self.subject = subjects()[subject]
        self.query = f"{self.subject.query()} and model in {list(MODELS)!r}" + " and not conflict" * (not conflicts)
        rows = points().query(self.query)
        self.rows = rows.assign(gas=rows["solute"] if self.subject.by_solute else "")
        self.models = [model for model in MODELS if (rows["model"] == model).any()]
        self.systems = [ALL, *sorted(set(zip(self.rows["gas"], rows["il"], strict=True)), key=_order)]
        disputed = self.rows[rows["conflict"]]
        self.disputed = set(zip(disputed["gas"], disputed["il"], strict=True))
        self.all = _by_system(self.rows)
        self.shared = _by_system(self.rows[rows["published"].notna()])
        self.measure = "factor" if self.subject.as_factor else "aad_percent"
        self._places: dict[System, dict[str, Any]] = {}

    def value(self, score: Score | None) -> float:
        """Return the AAD in %, or the typical factor."""
        return float(score[self.measure]) if score else math.nan

    def text(self, score: Score | None) -> str:
        """Write a deviation with its unit."""
        if math.isnan(value := self.value(score)):
            return "–"
        if not self.subject.as_factor:
            return percent(value)
        return f"×{value:.{2 if value < 10 else 0}f}" if value < 1e4 else f"×{power_of_ten(round(math.log10(value)))}"

    def absence(self, test: str, model: str, system: System) -> str:
        """Say why a test has no figure for a model and a system."""
        return "not testable" if test == "unseen" and (model, system) in self.all["fitted"] else "not covered"

    def outside(self, model: str, parameters: str) -> Score | None:
        """Return the stored deviation from outside data, pooled over the subject's solutes."""
        rows = outside_summary().query(f"{self.subject.query()} and model == @model and parameters == @parameters")
        if rows.empty:
            return None
        weights = rows["points"] / rows["points"].sum()
        pooled = {name: (rows[name] * weights).sum(skipna=False) for name in ("aad_percent", "in_interval_percent")}
        return {**pooled, "factor": (rows["factor"] ** weights).prod(), "points": int(rows["points"].sum())}

    def _place(self, system: System) -> dict[str, Any]:
        """Return the solute and the isotherm with the most points, for a plot that has either."""
        rows = self.rows[(self.rows["gas"] == system[0]) & (self.rows["il"] == system[1])].rename(columns={"T": "T_K"})
        if self.subject.place["view"] != "solubility":
            return {}
        solute = rows["solute"].mode()[0]
        rows = rows[rows["solute"] == solute]
        return {"gas": solute, "T": max(isotherms(rows), key=lambda T: len(near_temperature(rows, T)))}

    def link(self, system: System, test: str) -> str:
        """Return the address at which a system is drawn over its measurements."""
        if system not in self._places:
            self._places[system] = {**self.subject.place, "liquid": system[1], **self._place(system)}
        return address.link(**self._places[system], parameters="published" if test == "published" else None)

    def table(self) -> pd.DataFrame:
        """Return every figure, for a download."""
        rows = [{"test": test, **score} for test, scores in self.all.items() for score in scores.values()]
        table = pd.DataFrame(rows).rename(columns={"gas": "solute"})
        return table if self.subject.by_solute else table.drop(columns="solute")


scores_of = cache(Scores)
