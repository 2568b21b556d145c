"""The fitted set: every parameter follows from trends, and each trend is a sum over the terms of the liquid."""

import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ..assets import ASSETS
from ..errors import InputError
from ..substances import ALKANES, Liquid, Solute
from .descriptors import TERMS, family_of, paraffin, terms
from .evidence import Evidence
from .fluid import Values
from .model import Options, ParameterSet
from .records import Record

FORMAT_VERSION = 2
# Every model has these trends. The first two give about the molar volume at room temperature.
COMMON_TRENDS = {"volume": "cm³/mol", "log_packing": "", "log_influence": "ln of 10⁻¹⁹ J m⁵/mol²"}
_SECTIONS = ("version", "liquid", "pairs", "coverage", "flaws", "offsets")


@dataclass(frozen=True)
class Rule:
    """How a model's parameters follow from trends, for floats and for arrays alike."""

    liquid: Mapping[str, str]
    """The unit of each trend of the liquid, besides `COMMON_TRENDS`."""
    pair: Mapping[str, str]
    """The unit of each binary parameter that may have a trend."""
    own: Callable[[Values], dict[str, Any]]
    """Takes the trends, with ``molar_volume`` (cm³/mol), ``n_CH3`` and ``n_CH2``."""

    def __call__(self, trends: Values, structure: Values) -> dict[str, Any]:
        own = self.own({**trends, **structure, "molar_volume": molar_volume(trends)})
        return {**own, "influence": np.exp(trends["log_influence"]), "molar_mass": structure["molar_mass"]}


def molar_volume(trends: Values) -> Any:
    """Return the size of a liquid, which is about its molar volume in cm³/mol."""
    return trends["volume"] * np.exp(trends["log_packing"])


def structure(liquid: Liquid) -> dict[str, float]:
    """Return what a `Rule` needs to know of a liquid besides its trends."""
    methyls, methylenes = paraffin(liquid.cation)
    return {"n_CH3": methyls, "n_CH2": methylenes, "molar_mass": 1000 * liquid.molar_mass}


class TrendTable:
    """Some trends, indexed by term so that a liquid costs only the terms that it has."""

    def __init__(self, trends: Mapping[str, Mapping[str, Any]]) -> None:
        self._zeros = dict.fromkeys(trends, 0.0)
        self._by_term: dict[str, list[tuple[str, float]]] = {}
        for name, coefficients in trends.items():
            for term, coefficient in coefficients.items():
                if term != "unit":
                    self._by_term.setdefault(term, []).append((name, coefficient))

    def __call__(self, liquid: Liquid) -> dict[str, float]:
        values = self._zeros.copy()
        for term, amount in terms(liquid).items():
            for name, coefficient in self._by_term.get(term, ()):
                values[name] += coefficient * amount
        return values


def check_keys(place: str, table: Mapping[str, Any], allowed: Sequence[str], required: Sequence[str] = ()) -> None:
    """Raise an error that names the first unknown or missing key of a table."""
    for key in table:
        if key not in allowed:
            raise InputError(f"{place} has the unknown key {key!r}. It may have {', '.join(allowed)}.")
    for key in required:
        if key not in table:
            raise InputError(f"{place} lacks a value for {key!r}.")


def check_trend(place: str, trend: Mapping[str, Any], unit: str) -> None:
    """Raise an error unless a trend is in the expected unit and has known terms only."""
    if trend.get("unit", "") != unit:
        raise InputError(f"{place} has the unit {trend.get('unit', '')!r}, but must be in {unit!r}.")
    check_keys(place, {family_of(term): None for term in trend}, ("unit", *TERMS))


def _check(file: str, table: Mapping[str, Any], rule: Rule) -> None:
    check_keys(file, table, _SECTIONS, _SECTIONS[:4])
    if table["version"] != FORMAT_VERSION:
        raise InputError(f"{file} has version {table['version']!r}, not {FORMAT_VERSION}. Run `ileos calibrate`.")
    own = {**COMMON_TRENDS, **rule.liquid}
    groups = [("liquid", table["liquid"], own, list(own))]
    groups += [(f"pairs.{name}", trends, dict(rule.pair), []) for name, trends in table["pairs"].items()]
    for group, trends, units, required in groups:
        check_keys(f"{file}, [{group}]", trends, list(units), required)
        for name, trend in trends.items():
            check_trend(f"{file}, [{group}.{name}]", trend, units[name])
    for topic, coverage in table["coverage"].items():
        check_keys(f"{file}, [coverage.{topic}]", coverage, [each.name for each in fields(Evidence)], ["T_range_K"])


def pair_topic(solute: Solute) -> str:
    """Return the key under which a solute's pairs and measurements stand."""
    return "alkanes" if solute in _ALKANES else solute.name


_ALKANES = frozenset(ALKANES.values())


class FittedSet(ParameterSet):
    """The project's own calibration. Solutes come from the first of ``solute_sets`` that has them."""

    def __init__(
        self,
        file: str,
        rule: Rule,
        solute_sets: Sequence[ParameterSet],
        options: Options | None = None,
        table: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(file)
        self.rule, self.solute_sets, self.options = rule, solute_sets, options or {}
        self._table = table
        # Room for every table liquid with a few gases.
        self._liquid = lru_cache(maxsize=4096)(self._new_liquid)
        self._pair = lru_cache(maxsize=16384)(self._new_pair)
        self._solute = lru_cache(maxsize=None)(self._new_solute)
        self._trends = lru_cache(maxsize=None)(self._new_trends)

    @cached_property
    def table(self) -> Mapping[str, Any]:
        path = ASSETS / "parameters" / f"{self.files[0]}.toml"
        table = tomllib.loads(path.read_text(encoding="utf-8")) if self._table is None else self._table
        _check(path.name, table, self.rule)
        return table

    @cached_property
    def coverage(self) -> dict[str, Evidence]:
        """What was measured, by property or gas."""
        return {topic: Evidence.read(table) for topic, table in self.table["coverage"].items()}

    def with_table(self, table: Mapping[str, Any]) -> "FittedSet":
        """Return the set of another calibration of the same model."""
        return FittedSet(self.files[0], self.rule, self.solute_sets, self.options, table)

    def accepts(self, options: Options) -> bool:
        return options.items() <= self.options.items()

    def _new_trends(self, topic: str) -> TrendTable:
        return TrendTable(self.table["liquid"] if topic == "liquid" else self.table["pairs"][topic])

    def _new_liquid(self, liquid: Liquid) -> Record:
        values = self.rule(self._trends("liquid")(liquid), structure(liquid))
        return self.coverage["liquid"].record(liquid.name, liquid, values)

    def _new_pair(self, liquid: Liquid, solute: Solute) -> Record | None:
        if (topic := pair_topic(solute)) not in self.table["pairs"]:
            return None
        record = self.coverage[topic].record(f"{solute.name} in {liquid.name}", liquid, self._trends(topic)(liquid))
        # Where the trends say nothing, a user's own fit is better started from a typical liquid.
        typical = {name: trend["base"] for name, trend in self.table["pairs"][topic].items()} if record.refusal else {}
        return record.with_values(**typical) if typical else record

    def _new_solute(self, solute: Solute) -> Record | None:
        return next((record for other in self.solute_sets if (record := other.solute(solute, self.options))), None)

    def liquid(self, liquid: Liquid, options: Options) -> Record | None:
        return self._liquid(liquid)

    def solute(self, solute: Solute, options: Options) -> Record | None:
        return self._solute(solute)

    def pair(self, liquid: Liquid, solute: Solute, options: Options) -> Record | None:
        return self._pair(liquid, solute)

    def evidence(self, kind: str, liquid: Liquid, options: Options) -> Record | None:
        return self.coverage[kind].record(liquid.name, liquid, {})
