"""The stored deviations of one subject, by model and by anion, gas or system."""

import math
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any

import pandas as pd

from ileos.calibration.validation import all_points, outside_summary
from ileos.calibration.validation.intervals import held
from ileos.calibration.validation.statistics import deviations
from ileos.data.bundle import isotherms, near_temperature
from ileos.substances import ANIONS, SOLUTES, parse_liquid, parse_solute

from ...plots.captions import percent
from ...plots.models import EVERY_MODEL
from ...plots.ticks import power_of_ten
from ...shell import address
from .settings import EVERY_ANION
from .subjects import TESTS, subjects

Score = dict[str, Any]
# More systems than this do not fit on a screen, and are gathered by anion.
_MOST_ROWS = 22
_ANIONS = {anion.name: anion for anion in ANIONS}


@dataclass(frozen=True)
class Row:
    """One row of the heat map: a liquid, an anion's salts, a gas, or everything."""

    key: str
    label: str


ALL = Row("all", "All")


@cache
def _stored() -> pd.DataFrame:
    rows = all_points()
    rows = rows[rows["model"].isin(EVERY_MODEL)]
    return rows.assign(anion=rows["il"].map({name: parse_liquid(name).anion.name for name in rows["il"].unique()}))


def _query(subject: str, conflicts: bool) -> str:
    return f"{subjects()[subject].query()} and model in {list(EVERY_MODEL)!r}" + " and not conflict" * (not conflicts)


@cache
def anions_of(subject: str, conflicts: bool) -> frozenset[str]:
    """Return the anions that have measurements of a subject."""
    return frozenset(_stored().query(_query(subject, conflicts))["anion"])


def _rows_of(column: str, keys: pd.Series) -> list[Row]:
    present = set(keys)
    if column == "solute":
        return [Row(solute.name, solute.label) for solute in SOLUTES if solute.name in present]
    if column == "anion":
        return [Row(name, f"[{anion.label}]") for name, anion in _ANIONS.items() if name in present]
    liquids = sorted(
        map(parse_liquid, present),
        key=lambda each: (
            list(_ANIONS).index(each.anion.name),
            each.cation.kind.swapcase(),
            each.molar_mass,
            each.name,
        ),
    )
    return [Row(liquid.name, liquid.label) for liquid in liquids]


class Scores:
    """``all[test][model, key]`` covers every point, and ``shared`` those that a published set covers too.

    ``column`` is what the rows of the heat map stand for: "il", "anion" or "solute".
    """

    def __init__(self, subject: str, conflicts: bool, anion: str = EVERY_ANION) -> None:
        self.name, self.subject, self.conflicts, self.anion = subject, subjects()[subject], conflicts, anion
        self.query = _query(subject, conflicts) + f" and il.str.endswith('[{anion}]')" * (anion != EVERY_ANION)
        self.points = points = _stored().query(self.query)
        crowded = anion == EVERY_ANION and points["il"].nunique() > _MOST_ROWS
        self.column = "solute" if self.subject.by_solute else "anion" if crowded else "il"
        self.models = [model for model in EVERY_MODEL if (points["model"] == model).any()]
        self.rows = [ALL, *_rows_of(self.column, points[self.column])]
        self.disputed = set(points.loc[points["conflict"], "il"]) if self.column == "il" else set()
        self.all = self._by(points, self.column)
        self.shared = self._by(points[points["published"].notna()], "il")
        self.measure = "factor" if self.subject.as_factor else "median_percent"

    @staticmethod
    def _by(points: pd.DataFrame, column: str) -> dict[str, dict[tuple[str, str], Score]]:
        both = pd.concat([points.assign(key=ALL.key), points.assign(key=points[column])], ignore_index=True)
        tables = {test: deviations(both, test, ["model", "key"]) for test in (*TESTS, "baseline")}
        return {test: table.to_dict("index") for test, table in tables.items()}  # type: ignore[misc]

    def value(self, score: Score | None) -> float:
        """Return the median deviation in %, or the typical factor."""
        return float(score[self.measure]) if score else math.nan

    def text(self, score: Score | None) -> str:
        """Write a deviation with its unit."""
        if math.isnan(value := self.value(score)):
            return "–"
        if not self.subject.as_factor:
            return percent(value)
        return f"×{value:.{2 if value < 10 else 0}f}" if value < 1e4 else f"×{power_of_ten(round(math.log10(value)))}"

    def absence(self, test: str, model: str, key: str) -> str:
        """Say why a test has no figure for a model and a row."""
        return "not testable" if test.startswith("unseen") and (model, key) in self.all["fitted"] else "not covered"

    @property
    def whole(self) -> bool:
        """Whether no point is filtered out, so that figures stored for the whole subject apply."""
        return self.conflicts and self.anion == EVERY_ANION

    def outside(self, model: str) -> Score | None:
        """Return the stored deviation of the fitted set from outside data, where one row holds it."""
        rows = outside_summary().query(f"{self.subject.query()} and model == @model and parameters == 'fitted'")
        return dict(rows.iloc[0]) if self.whole and len(rows) == 1 else None

    @cached_property
    def held(self) -> dict[str, float]:
        """The percentage of the unseen points that their 90 % interval holds, for each model that has one."""
        points = self.points
        inside = points["value"].between(points["low"], points["high"])[points["low"].notna()]
        if points["spread"].notna().any():
            inside = _held().reindex(points.index).dropna()
        return dict(100 * inside.astype(float).groupby(points["model"]).mean())

    def _place(self, liquid: str) -> dict[str, Any]:
        """Return the solute and the isotherm with the most points, for a plot that has either."""
        if self.subject.place["view"] != "solubility":
            return {}
        rows = self.points[self.points["il"] == liquid].rename(columns={"T": "T_K"})
        solute = rows["solute"].mode()[0]
        rows = rows[rows["solute"] == solute]
        return {"gas": solute, "T": max(isotherms(rows), key=lambda T: len(near_temperature(rows, T)))}

    @cached_property
    def _places(self) -> dict[str, dict[str, Any]]:
        return {row.key: self._place(row.key) for row in self.rows[1:]}

    def link(self, row: Row, test: str) -> str:
        """Return the address at which a system is drawn over its measurements, or that opens up a group."""
        if self.column == "il":
            place = {**self.subject.place, "liquid": row.key, **self._places[row.key]}
            return address.link(**place, parameters="published" if test == "published" else None)
        subject, anion = (self.name, row.key) if self.column == "anion" else (row.key, self.anion)
        return address.link(view="accuracy", subject=subject, anion=anion, test=test, conflicts=int(self.conflicts))

    def label(self, solute: str, liquid: str) -> str:
        """Name a system."""
        return (f"{parse_solute(solute).label} in " if self.subject.by_solute else "") + parse_liquid(liquid).label

    def table(self) -> pd.DataFrame:
        """Return every figure of every system, for a download."""
        both = pd.concat([self.points.assign(il="all"), self.points], ignore_index=True)
        keys = ["model", *["solute"] * self.subject.by_solute, "il"]
        return pd.concat(
            {test: deviations(both, test, keys) for test in (*TESTS, "baseline")}, names=["test"]
        ).reset_index()


@cache
def _held() -> pd.Series:
    return held(_stored())


scores_of = lru_cache(maxsize=48)(Scores)
