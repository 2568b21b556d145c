"""The fitted set: every parameter is a smooth function of the chain length, with offsets for the ions."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..substances import ALKANES, Liquid, Solute
from .fluid import Values
from .model import Options, ParameterSet
from .records import Record, find


def features(liquid: Liquid) -> dict[str, float]:
    """Return the terms that a trend may use. ``n`` is linear in the chain; ``s`` starts alike and levels off."""
    n, s = liquid.n - 4.0, 8 * (liquid.n - 4) / (liquid.n + 4)
    anion, cation = liquid.family.anion, liquid.family.cation
    ring = "imidazolium" if cation == "mim" else "pyridinium"
    ions = {anion: 1, cation: 1, ring: 1, "small": anion in ("BF4", "dca")}
    return {"base": 1, **ions, "n": n, "s": s, "s2": s * s, f"n_{anion}": n, f"s_{anion}": s}


def evaluate(trends: Mapping[str, Mapping[str, float]], liquid: Liquid) -> dict[str, float]:
    """Return the value of each trend for one liquid."""
    terms = features(liquid)
    return {name: sum(c * terms.get(term, 0) for term, c in trend.items()) for name, trend in trends.items()}


# Turns a liquid's trends and its chain length into a model's parameters, for floats and for arrays alike.
Rule = Callable[[Values, Any], dict[str, Any]]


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

    @property
    def table(self) -> Mapping[str, Any]:
        return super().table if self._table is None else self._table

    def with_table(self, table: Mapping[str, Any]) -> "FittedSet":
        """Return the set of another calibration of the same model."""
        return FittedSet(self.files[0], self.rule, self.solute_sets, self.options, table)

    def accepts(self, options: Options) -> bool:
        return options.items() <= self.options.items()

    def _provenance(self, key: str, label: str, liquid: Liquid) -> Record:
        """Return a record that says which measurements of one kind stand behind a liquid."""
        record = find(self.table, "coverage", key, liquid.family.name) or find(self.table, "coverage", key)
        if record is None:
            raise KeyError(f"{self.files[0]} states no coverage for {key}")
        low, high = record.values.get("n_range", (0, 0))
        if record.origin == "fitted" and not low <= liquid.n <= high:
            measured = f"n = {low}" if low == high else f"n = {low} to {high}"
            reach = f"reach only {measured} in this family" if high else "include no liquid of this family"
            notes = (f"Extrapolated: the measurements behind this {reach}.", *record.notes)
            record = replace(record, origin="extrapolated", notes=notes)
        return replace(record, label=label, values={})

    def liquid(self, liquid: Liquid, options: Options) -> Record | None:
        values = self.rule(evaluate(self.table["liquid"], liquid), liquid.n)
        record = self._provenance("liquid", liquid.name, liquid)
        return record.with_values(**values, molar_mass=1000 * liquid.molar_mass)

    def solute(self, solute: Solute, options: Options) -> Record | None:
        return next((record for other in self.solute_sets if (record := other.solute(solute, self.options))), None)

    def pair(self, liquid: Liquid, solute: Solute, options: Options) -> Record | None:
        key = "alkanes" if solute in ALKANES.values() else solute.name
        if key not in self.table["pairs"]:
            return None
        values = evaluate(self.table["pairs"][key], liquid)
        return self._provenance(key, f"{solute.name} in {liquid.name}", liquid).with_values(**values)

    def evidence(self, kind: str, liquid: Liquid, options: Options) -> Record | None:
        return self._provenance(kind, liquid.name, liquid)
