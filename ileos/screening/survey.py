"""The columns of a ranking: how much each liquid takes up, at what cost, and what stands behind that."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..data.melting import coldest_measurement, melting_point
from ..data.parameter_file import UserParameters
from ..models import MODELS, REGISTRY, parse_model
from ..models.arithmetic import Array
from ..models.records import weakest
from ..properties import PROPERTIES
from ..systems import Result, system, trust
from ..systems.selection import Parameters, Source, read_source
from .absorption import Absorption, batch_of, reactions_of, records_of
from .candidates import Names, read_liquids
from .columns import SOLVENT, WORKING, interval_of
from .evidence import NEAR_MELTING_K, Support, state_at, support
from .process import Cycle, Solvents
from .scenario import ONE_PHASE_BELOW, Scenario, StripperLoads

NOT_MODELLED = "mass transfer, pumping and compression, cost, chemical absorption, and stability"
STRIPPER_COLUMNS = (
    WORKING, *interval_of(WORKING), SOLVENT, *interval_of(SOLVENT), "heat_GJ_per_t", "purity", "recovery",
)  # fmt: skip

Columns = dict[str, Any]


def _with_interval(name: str, values: Array, width: Array) -> Columns:
    ends = values * np.exp(-width), values * np.exp(width)
    low, high = interval_of(name)
    return {name: values, low: np.minimum(*ends), high: np.maximum(*ends)}


def _spread_percent(values: Sequence[Array]) -> Array:
    """Return the range over the mean, where at least two models have a value."""
    count = np.isfinite(values).sum(axis=0)
    span = np.fmax.reduce(values) - np.fmin.reduce(values)
    return 100 * span * count / np.where(count > 1, np.nansum(values, axis=0), np.nan)


def _reasons(found: Absorption) -> list[str]:
    """Say why a row lacks values: the first of its calculations that failed, named unless it is the main one."""
    case = found.scenario
    steps = [("", found.loaded[case.gas])]
    steps += [(f"Henry constant of {gas}: ", henry) for gas, henry in zip(case.pair, found.henry, strict=True)]
    steps += [("stripper: ", found.stripped)]
    return [
        next((lead + result.reasons[row] for lead, result in steps if result.reasons[row]), "")
        for row in range(len(found.liquids))
    ]


def _check_stripper(case: Scenario, working: Array) -> None:
    solved = working[np.isfinite(working)]
    # Equal conditions differ by the solver's tolerance.
    if solved.size and (solved < 1e-12).all():
        raise StripperLoads(
            f"The stripper would load the liquid: at {case.stripper_T:g} K under {case.stripper_p / 1e6:g} MPa of "
            f"{case.gas}, every liquid holds at least as much as in the absorber, at {case.T:g} K and a partial "
            f"pressure of {case.partial_pressure(case.gas) / 1e6:.4g} MPa. Lower the stripper's pressure."
        )


def _mole_fractions(result: Result, reacts: Array) -> Array:
    return np.where(reacts, np.nan, result.values)


@dataclass(frozen=True)
class Survey:
    """Some liquids in one scenario. ``source`` is the parameter set as the user chose it."""

    found: Absorption
    source: Source
    set_name: str
    remarks: tuple[str, ...]

    @classmethod
    def of(
        cls, case: Scenario, names: Names, model: str | None, parameters: Parameters, before_solve: Callable[[], None]
    ) -> "Survey":
        """Choose the one model and set that serve every liquid and gas."""
        source = read_source(parameters)
        liquids = read_liquids(names, source)
        members = records_of(liquids, tuple(case.gases), None if model is None else parse_model(model).name, source)
        first = members.first
        found = Absorption(case, liquids, first.model.name, first.set_name if source is None else source, before_solve)
        return cls(found, source, "yours" if isinstance(source, UserParameters) else first.set_name, members.remarks)

    @property
    def _case(self) -> Scenario:
        return self.found.scenario

    @property
    def _reactions(self) -> tuple[str, ...]:
        return reactions_of(self.found.liquids, tuple(self._case.gases))

    @cached_property
    def _reacts(self) -> Array:
        return np.array(self._reactions) != ""

    @cached_property
    def _condenses(self) -> bool:
        return bool(self.found.condenses(np.array(self._case.p)))

    def _correlated(self, name: str) -> Result:
        """A published set has no correlations, so only a user's own file can replace the fitted ones."""
        own = self.source if isinstance(self.source, UserParameters) else None
        self.found.before_solve()
        return getattr(batch_of(self.found.liquids, None, PROPERTIES[name].correlation, own), name)(self._case.T)

    @cached_property
    def _density(self) -> Result:
        """Litres are only a conversion here, and not every model can give a density."""
        density = batch_of(self.found.liquids).density(self._case.T)
        if isinstance(self.source, UserParameters):
            for liquid in {entry.liquid for entry in self.source.entries if entry.solute is None} & {
                *self.found.liquids
            }:
                own = system(liquid, parameters=self.source).density(self._case.T)
                density.values[self.found.liquids.index(liquid)] = float(own)
        return density

    @cached_property
    def _cycle(self) -> Cycle:
        found, case = self.found, self._case
        solvents = Solvents(
            molar_mass=found.molar_masses(),
            density=self._density.values,
            molar_heat_capacity=self._correlated("heat_capacity").values,
            rich={gas: _mole_fractions(result, self._reacts) for gas, result in found.loaded.items()},
            lean=found.stripped.values,
            henry=found.henry[0].values,
            enthalpy={gas: found.enthalpy(gas) for gas in case.feed},
        )
        return Cycle(case, solvents)

    @cached_property
    def _widths(self) -> list[Array]:
        """For each gas of the pair: at no pressure, in the absorber and in the stripper."""
        case, stripper = self._case, (self._case.stripper_T, self._case.stripper_p)
        return [
            self.found.half_widths(gas, [(case.T, 0.0), (case.T, case.partial_pressure(gas)), stripper])
            for gas in case.pair
        ]

    @property
    def _swing_width(self) -> Array:
        """A model that overrates a liquid does so in both vessels, so the difference keeps the relative error."""
        return self._widths[0][1:].max(axis=0)

    def _capacities(self) -> Columns:
        cycle, gas, width = self._cycle, self._case.gas, self._widths[0][1]
        x, capacity = cycle.solvents.rich[gas], cycle.loadings[gas]
        return {
            "x_solute": x,
            **dict(zip(interval_of("x_solute"), trust.widen(x, width), strict=True)),
            **_with_interval("capacity_mol_kg", capacity, width),
            **_with_interval("capacity_mol_L", capacity * cycle.solvents.density / 1000, width),
            **_with_interval(WORKING, cycle.working_capacity, self._swing_width),
            "henry_MPa": cycle.solvents.henry / 1e6,
            "enthalpy_kJ_mol": cycle.solvents.enthalpy[gas] / 1000,
        }

    def _selectivities(self) -> Columns:
        found, case = self.found, self._case
        if case.over is None:
            return {}
        # Each gas's scatter between laboratories is its own, so the two intervals are combined as independent.
        dilute, loaded, _ = np.hypot(*self._widths)
        columns = {
            "henry_over_MPa": found.henry[1].values / 1e6,
            **_with_interval("selectivity", found.selectivity(), dilute),
        }
        if case.mixed:
            rich = self._cycle.solvents.rich
            captured, rejected = (rich[gas] / case.feed[gas] for gas in case.pair)
            columns |= {"x_over": rich[case.over], **_with_interval("real_selectivity", captured / rejected, loaded)}
        return columns

    def _process(self) -> Columns:
        cycle, viscosity = self._cycle, self._correlated("viscosity")
        ends: Sequence[Any] = viscosity.interval or (np.nan, np.nan)
        return {
            **_with_interval(SOLVENT, 1000 * cycle.circulation, self._swing_width),
            "heat_GJ_per_t": cycle.heat / 1e6,
            "purity": cycle.purity,
            "recovery": cycle.recovery,
            "viscosity_mPa_s": 1000 * viscosity.values,
            **{name: 1000 * end for name, end in zip(interval_of("viscosity_mPa_s"), ends, strict=True)},
            "origin_viscosity": viscosity.origins,
            "density_kg_m3": cycle.solvents.density,
            "cp_J_mol_K": cycle.solvents.molar_heat_capacity,
        }

    def _evidence(self) -> Columns:
        case, liquids = self._case, self.found.liquids
        origins = {gas: self.found.origins(gas) for gas in case.gases}
        rows = list(zip(*origins.values(), strict=True))
        least = {row: weakest(filter(None, row)) if any(row) else "" for row in set(rows)}
        columns: Columns = {"origin": [least[row] for row in rows]}
        for gas, role, end in zip(case.pair, ("solute", "over"), ("", "_over"), strict=False):
            known, none = support(gas), Support()
            data = [known.get(liquid.name, none) for liquid in liquids]
            columns[f"origin_{role}"] = origins[gas]
            columns[f"measured_points{end}"] = [each.points for each in data]
            columns[f"measured_papers{end}"] = [each.papers for each in data]
            columns.setdefault("disputed", [each.disputed for each in data])
        states = np.array([state_at(liquid, case.T) for liquid in liquids])
        return columns | {
            "melting_point_K": np.array([melting_point(liquid) for liquid in liquids], dtype=float),
            "liquid_at_K": np.array([coldest_measurement(liquid) for liquid in liquids], dtype=float),
            "state": states,
            "solid": states == "solid",
            "reacts": self._reacts,
        }

    def _warnings(self, table: pd.DataFrame, rows: Array) -> list[str]:
        margin = self._case.T - table["melting_point_K"]
        near_melting = (margin >= 0) & (margin < NEAR_MELTING_K)
        further = {
            "The feed is above its dew point: it is not a gas here.": table["x_solute"].notna() & self._condenses,
            "The stripper would load this liquid: its working capacity is negative.": table[WORKING] < 0,
            f"It melts less than {NEAR_MELTING_K:g} K below the absorber's temperature.": near_melting,
        }
        warnings = self.found.warnings(rows)
        for text, applies in further.items():
            for row in np.flatnonzero(applies):
                warnings[row].append(text)
        joined = (" ".join((*self._case.hints, *texts)) for texts in warnings)
        return ["" if reacts else text for text, reacts in zip(joined, table["reacts"], strict=True)]

    def _notes(self) -> dict[str, Any]:
        found, case = self.found, self._case
        label, density = REGISTRY[found.model].label, self._density
        alone = " So a selectivity here differs from the ratio of two default Henry constants." * bool(self.remarks)
        notes: dict[str, Any] = {
            **case.notes(),
            "model": found.model,
            "one model": (" ".join(self.remarks) or f"{label} gives every solubility and Henry constant here.") + alone,
            "parameters": self.set_name,
            "density for mol/L": f"{density.model} ({density.parameters} set) without gas at 1 atm",
            "low and high": "the ends of the 90 % interval",
            "not modelled": NOT_MODELLED,
        }
        if self._condenses:
            lower = np.array([float(f"{p:.2g}") for p in case.p * np.geomspace(0.97, 1e-3, 120)])
            notes[ONE_PHASE_BELOW] = float(lower[~found.condenses(lower)].max(initial=0) / 1e6)
        return notes

    def table(self) -> pd.DataFrame:
        """Return one row per liquid, in the order given, with the conditions in ``attrs``. See also `completed`."""
        found, liquids = self.found, self.found.liquids
        if self._case.stripper_given:
            _check_stripper(self._case, self._cycle.working_capacity)
        columns = {
            "il": [liquid.name for liquid in liquids],
            "family": [liquid.family.name for liquid in liquids],
            "n": [liquid.n for liquid in liquids],
            "cation": [liquid.cation.name for liquid in liquids],
            "anion": [liquid.anion.name for liquid in liquids],
            **self._capacities(),
            **self._selectivities(),
            **self._process(),
            **self._evidence(),
            "model": found.model,
            "reason": [reacts or failed for reacts, failed in zip(self._reactions, _reasons(found), strict=True)],
        }
        table = pd.DataFrame(columns)
        table.attrs = self._notes()
        return table

    def _spreads(self, table: pd.DataFrame, rows: Array) -> Columns:
        case, liquids = self._case, self.found.liquids
        # For the whole list, keep its order, under which the liquids' records are remembered.
        if len(rows) < len(liquids):
            liquids, rows = tuple(liquids[row] for row in rows), np.arange(len(rows))
        x, selectivities = {}, []
        for name in MODELS:
            if name == self.found.model or table.empty:
                own, selectivity = table["x_solute"].to_numpy(), table.get("selectivity", table["x_solute"]).to_numpy()
            else:
                other = replace(self.found, model=name, liquids=liquids)
                own, selectivity = other.solubility()[rows], other.selectivity()[rows] if case.over else np.nan
            x[f"x_solute_{name}"] = np.where(table["reacts"], np.nan, own)
            selectivities.append(selectivity)
        columns = {"spread_percent": _spread_percent(list(x.values()))}
        if case.over:
            columns["selectivity_spread_percent"] = _spread_percent(selectivities)
        return columns | x

    def completed(self, table: pd.DataFrame, spread: bool) -> pd.DataFrame:
        """Return some ranked rows of `table` with their warnings and, if asked for, every model's solubility."""
        rows = pd.Index([liquid.name for liquid in self.found.liquids]).get_indexer(pd.Index(table["il"]))
        wider = table.assign(warnings=pd.Series(self._warnings(table, rows), table.index, dtype=str))
        place = list(table).index("pareto" if self._case.over else "origin")
        for name, values in reversed(self._spreads(table, rows).items()) if spread else ():
            wider.insert(place, name, values)
        return wider
