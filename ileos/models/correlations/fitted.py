"""The fitted terms of one correlation, as a parameter set that covers every liquid."""

import json
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ...assets import ASSETS
from ...properties import PROPERTIES
from ...substances import Ion, Liquid
from ..arithmetic import Array
from ..model import Options, ParameterSet
from ..records import Record
from .equations import Equation
from .terms import anion_traits, cation_traits, group_of, heavy_atoms, term_matrix, term_name

FOLDER = ASSETS / "correlations"
SOURCE = "ileos: a correlation fitted to the bundled measurements, not published"
# Measurements that span less than this say nothing of the change with temperature.
_SHORTEST_SPAN_K = 10.0
_REMEMBERED_ANIONS = 256


def deviation(gradient: Array, covariance: Array, scatter: float) -> Array:
    """Return the standard deviation of a new measurement's logarithm, from each point's covariance of the sums."""
    return np.sqrt(np.einsum("ip,pij,jp->p", gradient, covariance, gradient) + scatter**2)


def unmeasured_covariance(level_variance: Array, own_spreads: Sequence[float]) -> Array:
    """Return the covariance of the sums: what the ions' terms leave open in the level, and a liquid's own departure."""
    covariance = np.tile(np.diag(np.square(own_spreads)), (len(level_variance), 1, 1))
    covariance[:, 0, 0] += level_variance
    return covariance


class CorrelationSet(ParameterSet):
    """Reads what ``ileos calibrate`` stored for the property ``name``, unless it is given that table."""

    def __init__(self, name: str, equation: Equation, table: Mapping[str, Any] | None = None) -> None:
        super().__init__(name)
        self.name, self.equation, self._table = name, equation, table
        self._by_anion: dict[str, dict[str, Array]] = {}

    @property
    def table(self) -> Mapping[str, Any]:
        if self._table is None:
            self._table = json.loads((FOLDER / f"{self.name}.json").read_text(encoding="utf-8"))
        return self._table

    def forget(self) -> None:
        """Read the stored terms afresh when they are next needed."""
        for name in ("_level_root", "_level_variances"):
            vars(self).pop(name, None)
        self._table, self._by_anion = None, {}

    def listed(self, *path: str) -> Record | None:
        return None

    def _with_anion(self, of_cation: str, anion: Ion) -> tuple[float, ...]:
        """Return what one unit of a cation's trait adds to each sum, in a salt of this anion."""
        terms = {term_name(of_cation, of_anion): value for of_anion, value in anion_traits(anion).items()}
        tables = (self.table["terms"][name] for name in self.equation.sums)
        return tuple(sum(value * table.get(term, 0.0) for term, value in terms.items()) for table in tables)

    def sums(self, liquid: Liquid) -> list[float]:
        """Return the sum of a liquid's terms, for each quantity of the equation."""
        if len(self._by_anion) > _REMEMBERED_ANIONS:
            self._by_anion = {}
        per_trait: dict[str, Any] = self._by_anion.setdefault(liquid.anion.name, {})
        traits = cation_traits(liquid.cation)
        for trait in traits.keys() - per_trait.keys():
            per_trait[trait] = self._with_anion(trait, liquid.anion)
        sums = np.dot(list(traits.values()), [per_trait[trait] for trait in traits])
        measured = self.table["measured"].get(liquid.name)
        return (sums + measured["own"] if measured else sums).tolist()

    def _origin(self, liquid: Liquid) -> tuple[str, str]:
        """Return the origin of an unmeasured liquid, and its warning."""
        what, cation = PROPERTIES[self.name].label, liquid.cation
        if not liquid.known:
            return "uncalibrated", f"Uncalibrated: this {what} is a first estimate from the atoms of an unknown ion."
        if liquid.anion.name not in self.table["anions"]:
            return "extrapolated", f"Extrapolated: no {what} is bundled for any liquid with this anion."
        if cation.kind not in self.table["heavy_atoms"]:
            return "extrapolated", f"Extrapolated: no {what} is bundled for any cation of this kind."
        smallest, largest = self.table["heavy_atoms"][cation.kind]
        if not smallest <= (size := heavy_atoms(cation)) <= largest:
            side = "smaller" if size < smallest else "larger"
            return "extrapolated", f"Extrapolated: this cation is {side} than any of its kind with a bundled {what}."
        return "predicted", ""

    def liquid(self, liquid: Liquid, options: Options) -> Record:
        values = {name: float(value) for name, value in self.equation.parameters(*self.sums(liquid)).items()}
        T_range = self.table["T_range"]
        if (measured := self.table["measured"].get(liquid.name)) is None:
            origin, note = self._origin(liquid)
        elif (low_high := measured["T_range"])[1] - low_high[0] < _SHORTEST_SPAN_K:
            origin = "fitted"
            note = f"Measured only near {low_high[0]:.0f} K: the change with temperature comes from other liquids."
        else:
            origin, note, T_range = "fitted", "", low_high
        return Record(liquid.name, values, origin, SOURCE, (T_range[0], T_range[1]), notes=(note,) if note else ())

    @cached_property
    def _level_root(self) -> tuple[dict[str, int], Array]:
        """The place of each term of the level, and the lower Cholesky factor of their covariance."""
        terms = self.table["terms"][self.equation.sums[0]]
        root = np.zeros((len(terms), len(terms)))
        root[np.tril_indices(len(terms))] = self.table["level_covariance_root"]
        return {term: place for place, term in enumerate(terms)}, root

    @cached_property
    def _level_variances(self) -> Callable[[tuple[Liquid, ...]], Array]:
        """A ranking asks for the same liquids at each new temperature."""
        return lru_cache(maxsize=16)(self._level_variance)

    def _level_variance(self, liquids: Sequence[Liquid]) -> Array:
        (places, root), spreads = self._level_root, self.table["level_spreads"]
        by_anion, variance = defaultdict(list), np.empty(len(liquids))
        for index, liquid in enumerate(liquids):
            by_anion[liquid.anion].append(index)
        for anion, indices in by_anion.items():
            names, values = term_matrix([liquids[index].cation for index in indices], anion, spreads)
            seen = np.array([name in places for name in names])
            fitted = values[:, seen] @ root[[places[name] for name in names if name in places]]
            # A term that no measured liquid has is as uncertain as its prior.
            unseen = values[:, ~seen] * [spreads[group_of(name)] for name in names if name not in places]
            variance[indices] = np.sum(fitted**2, axis=1) + np.sum(unseen**2, axis=1)
        return variance

    def half_widths(self, liquids: Sequence[Liquid], owner: Array, T: Array) -> Array:
        """Return the half-width of the 90 % interval in the logarithm, at points that each belong to one liquid."""
        table, widths = self.table, self.table["half_widths"]
        covariance = unmeasured_covariance(self._level_variances(tuple(liquids)), table["own_spreads"])
        factor, least = np.full(len(liquids), widths["unmeasured_per_deviation"]), np.zeros(len(liquids))
        for index, liquid in enumerate(liquids):
            if measured := table["measured"].get(liquid.name):
                covariance[index], factor[index] = measured["covariance"], widths["measured_per_deviation"]
            elif not liquid.known:
                least[index] = widths["unknown_ion"]
        sums = np.array([self.sums(liquid) for liquid in liquids]).T
        with np.errstate(all="ignore"):
            spread = deviation(self.equation.gradient(sums[:, owner], T), covariance[owner], table["scatter"])
        return np.maximum(factor[owner] * spread, least[owner])
