"""What one model says of many liquids in one scenario."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ..errors import NoParameters
from ..models import REGISTRY
from ..models.arithmetic import Array
from ..substances import Liquid, Solute, reaction
from ..systems import Batch, Result, batch, feed, trust
from ..systems.choice import choose
from ..systems.members import Members
from ..systems.selection import Source
from .scenario import Scenario

# Looking up the liquids' parameters takes longer than solving for them, and does not depend on the conditions.
_remember = lru_cache(maxsize=48)
batch_of, _feed_of = _remember(batch), _remember(feed)


@_remember
def records_of(liquids: tuple[Liquid, ...], gases: tuple[Solute, ...], model: str | None, source: Source) -> Members:
    """Return each liquid's records for some gases, all from one model and one set."""
    return choose("solubility", liquids, gases, None if model is None else REGISTRY[model], source, {})


@_remember
def _origins_of(liquids: tuple[Liquid, ...], gas: Solute, model: str, source: Source) -> tuple[str, ...]:
    members = records_of(liquids, (gas,), model, source)
    return tuple(trust.origin(member[0], "solubility") if member else "" for member in members)


@_remember
def _intervals_of(liquids: tuple[Liquid, ...], gas: Solute, model: str, source: Source) -> trust.Interval:
    members = records_of(liquids, (gas,), model, source)
    return trust.Interval.stacked(trust.Interval.of(each[0], gas) if each else trust.Interval() for each in members)


@_remember
def reactions_of(liquids: tuple[Liquid, ...], gases: tuple[Solute, ...]) -> tuple[str, ...]:
    """Return why each liquid is refused with some gases, or ""."""
    return tuple(next(filter(None, (reaction(liquid, gas) for gas in gases)), "") for liquid in liquids)


@dataclass(frozen=True)
class Absorption:
    """Each array has one value per liquid. Nothing is solved until it is asked for."""

    scenario: Scenario
    liquids: tuple[Liquid, ...]
    model: str
    source: Source
    before_solve: Callable[[], None]

    def pure(self, gas: Solute) -> Batch:
        self.before_solve()
        return batch_of(self.liquids, gas, self.model, self.source)

    @cached_property
    def loaded(self) -> dict[Solute, Result]:
        """The mole fraction of each gas of the feed in the liquid that leaves the absorber."""
        case = self.scenario
        if not case.mixed:
            return {case.gas: self.pure(case.gas).solubility(case.T, case.p)}
        self.before_solve()
        mixture = _feed_of(self.liquids, tuple(case.feed), self.model, self.source)
        return dict(zip(case.feed, mixture.solubility(case.T, case.p, list(case.feed.values())).values(), strict=True))

    @cached_property
    def stripped(self) -> Result:
        case = self.scenario
        return self.pure(case.gas).solubility(case.stripper_T, case.stripper_p)

    @cached_property
    def henry(self) -> list[Result]:
        """The Henry constants of the gas to capture and, if there is one, the gas to reject."""
        return [self.pure(gas).henry_constant(self.scenario.T) for gas in self.scenario.pair]

    def enthalpy(self, gas: Solute) -> Array:
        return self.pure(gas).solution_enthalpy(self.scenario.T).values

    def condenses(self, p: Array) -> Array:
        """Say at which total pressures (Pa) the feed is above its dew point."""
        case = self.scenario
        mixture = _feed_of(self._members(case.gas).first.substance, tuple(case.feed), self.model, self.source)
        return mixture.condenses(case.T, p, list(case.feed.values()))

    def solubility(self) -> Array:
        """Return the captured gas's mole fraction in the absorber, which is NaN if the model lacks a gas."""
        try:
            return self.loaded[self.scenario.gas].values
        except NoParameters:
            return np.full(len(self.liquids), np.nan)

    def selectivity(self) -> Array:
        """Return the ratio of the Henry constants, which is NaN if the model lacks a gas."""
        try:
            return self.henry[1].values / self.henry[0].values
        except NoParameters:
            return np.full(len(self.liquids), np.nan)

    def _members(self, gas: Solute) -> Members:
        return records_of(self.liquids, (gas,), self.model, self.source)

    def molar_masses(self) -> Array:
        """In kg/mol. A user's file may hold another than the formula's."""
        pairs = zip(self.liquids, self._members(self.scenario.gas), strict=True)
        return np.array([(member[0] if member else liquid).molar_mass for liquid, member in pairs])

    def half_widths(self, gas: Solute, states: Sequence[tuple[float, float]]) -> Array:
        """Return the half-widths (states, liquids) of the 90 % interval in ln of a loading, at pairs of K and Pa."""
        T, p = np.array(states).T[..., None]
        return _intervals_of(self.liquids, gas, self.model, self.source).half_width(T, p)

    def origins(self, gas: Solute) -> tuple[str, ...]:
        """Return the origin of a gas in each liquid, or "" where the set does not cover it."""
        return _origins_of(self.liquids, gas, self.model, self.source)

    def warnings(self, rows: Array) -> list[list[str]]:
        """Return the warnings of the liquids at some indices. One that holds for only some of the gases names them."""
        case, gases = self.scenario, self.scenario.gases
        found: list[dict[str, list[str]]] = [{} for _ in rows]
        for gas in gases:
            states = [(case.T, case.partial_pressure(gas)), (case.stripper_T, case.stripper_p)]
            T, p = np.array(states if gas == case.gas else states[:1]).T
            for texts, member in zip(found, map(self._members(gas).__getitem__, rows), strict=True):
                for text in (*member[0].remarks, *trust.warnings(member[0], "solubility", T, p)) if member else ():
                    texts.setdefault(text, []).append(gas.name)
        return [
            [text if len(names) == len(gases) else f"{', '.join(names)}: {text}" for text, names in texts.items()]
            for texts in found
        ]
