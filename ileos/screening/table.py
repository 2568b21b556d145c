"""One row per liquid: how much it takes up, how selectively, and how far that can be trusted."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from ..data.bundle import measurements
from ..data.melting import melting_point
from ..data.parameter_file import UserParameters
from ..models import MODELS, parse_model
from ..models.arithmetic import Array
from ..substances import Liquid, Solute, to_molality
from ..systems import Result, trust
from ..systems.selection import Parameters, read_source
from .absorption import Absorption, batch_of, records_of
from .ranking import interval_of, rank
from .scenario import Composition, Scenario, StripperLoads, read_liquids

NOT_MODELLED = "viscosity, cost, chemical absorption, and thermal or chemical stability"

Columns = dict[str, Any]


@cache
def _measured_points() -> Counter[tuple[str, str]]:
    table = measurements("gas_solubility")
    return Counter(zip(table["il"], table["solute"], strict=True))


def _with_interval(name: str, values: Array, width: Array) -> Columns:
    ends = values * np.exp(-width), values * np.exp(width)
    low, high = interval_of(name)
    return {name: values, low: np.minimum(*ends), high: np.maximum(*ends)}


def _capacities(found: Absorption, density: Result) -> Columns:
    case = found.scenario
    x = found.loaded[case.gas].values
    masses = np.array([liquid.molar_mass for liquid in found.liquids])
    capacity = x / ((1 - sum(part.values for part in found.loaded.values())) * masses)
    working = capacity - to_molality(found.stripped.values, masses)
    width = found.half_width(case.gas, case.T, case.partial_pressure(case.gas))
    # A model that overrates a liquid does so in both vessels, so the difference keeps the relative error.
    swing_width = np.maximum(width, found.half_width(case.gas, case.stripper_T, case.stripper_p))
    return {
        "x_solute": x,
        **dict(zip(interval_of("x_solute"), trust.widen(x, width), strict=True)),
        **_with_interval("capacity_mol_kg", capacity, width),
        **_with_interval("capacity_mol_L", capacity * density.values / 1000, width),
        **_with_interval("working_capacity_mol_kg", working, swing_width),
        "henry_MPa": found.henry[0].values / 1e6,
        "enthalpy_kJ_mol": found.pure(case.gas).solution_enthalpy(case.T).values / 1000,
    }


def _selectivities(found: Absorption) -> Columns:
    case = found.scenario
    if case.over is None:
        return {}
    # The two gases were fitted separately, so their errors are taken as independent.
    width = np.hypot(*(found.half_width(gas, case.T, 0.0) for gas in case.pair))
    columns = {
        "henry_over_MPa": found.henry[1].values / 1e6,
        **_with_interval("selectivity", found.selectivity(), width),
    }
    if case.mixed:
        captured, rejected = (found.loaded[gas].values / case.feed[gas] for gas in case.pair)
        width = np.hypot(*(found.half_width(gas, case.T, case.partial_pressure(gas)) for gas in case.pair))
        columns |= {"x_over": found.loaded[case.over].values}
        columns |= _with_interval("real_selectivity", captured / rejected, width)
    return columns


def _spread_percent(values: Sequence[Array]) -> Array:
    """Return the range over the mean, where at least two models have a value."""
    count = np.isfinite(values).sum(axis=0)
    span = np.fmax.reduce(values) - np.fmin.reduce(values)
    return 100 * span * count / np.where(count > 1, np.nansum(values, axis=0), np.nan)


def _spreads(found: Absorption) -> Columns:
    case = found.scenario
    models = [found if name == found.model else replace(found, model=name) for name in MODELS]
    x = {f"x_solute_{each.model}": each.solubility() for each in models}
    columns = {"spread_percent": _spread_percent(list(x.values()))}
    if case.over:
        columns["selectivity_spread_percent"] = _spread_percent([each.selectivity() for each in models])
    return columns | x


def _evidence(found: Absorption) -> Columns:
    case, points = found.scenario, _measured_points()
    columns: Columns = {"origin": found.origins(*case.gases)}
    for gas, origin, count in zip(case.pair, ("solute", "over"), ("points", "points_over"), strict=False):
        columns[f"origin_{origin}"] = found.origins(gas)
        columns[f"measured_{count}"] = [points[liquid.name, gas.name] for liquid in found.liquids]
    melting = np.array([melting_point(liquid) for liquid in found.liquids], dtype=float)
    return columns | {"melting_point_K": melting, "solid": melting > case.T}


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


def _warnings(found: Absorption, working: Array) -> list[str]:
    loads = ["The stripper would load this liquid: its working capacity is negative."]
    return [" ".join(texts + loads * bool(gain < 0)) for texts, gain in zip(found.warnings(), working, strict=True)]


def screen(
    gas: str | Solute,
    over: str | Solute | None = None,
    T: float = 313.15,
    p: float = 1e6,
    *,
    feed: Composition = None,
    stripper_T: float | None = None,
    stripper_p: float | None = None,
    model: str | None = None,
    parameters: Parameters = None,
    liquids: Iterable[str | Liquid] | None = None,
    rank_by: str = "capacity_mol_kg",
    hide: Iterable[str] = (),
    spread: bool = True,
    before_solve: Callable[[], None] = lambda: None,
) -> pd.DataFrame:
    """Rank ionic liquids as solvents for one gas against another.

    Parameters
    ----------
    gas, over : str
        The gas to capture and, optionally, the gas to reject.
    T, p : float
        The absorber's temperature (K) and total pressure (Pa).
    feed : float, mapping or str, optional
        The mole fraction of ``gas`` in a mixture with ``over``, or every gas's, as in ``{"CO2": 0.4, "CH4": 0.6}``.
        Solubility and capacities are then those under the mixture. By default they are those under the pure gas.
    stripper_T, stripper_p : float, optional
        The stripper's temperature (K) and its pressure of ``gas`` (Pa). By default T, and a tenth of the gas's
        partial pressure in the absorber.
    model, parameters : str, optional
        As in `ileos.system`. One model and one set serve all liquids and gases: by default the best for ``gas``
        among those that cover every gas.
    liquids : list of str, optional
        Names of liquids or of families. By default all 84 liquids.
    rank_by : str
        The column to rank by, one of `ileos.screening.RANKED`.
    hide : list of str
        Rows to leave out before ranking: "extrapolated", "uncalibrated", "solid" or "unmeasured".
    spread : bool
        Whether to solve the other models too, for the spread between them.
    before_solve : callable
        Called before each batch of liquids is solved. It may wait, or raise to stop the work.

    Returns
    -------
    DataFrame
        One row per liquid, the best first, with the conditions in ``attrs``. A liquid that cannot be solved keeps
        its row, with NaN and a ``reason``.

    Raises
    ------
    InputError
        The gases are the same, the feed does not add up, the stripper would load every liquid, or a value is wrong.
    NoParameters
        The model and set cover none of the liquids for these gases.
    """
    case = Scenario.read(gas, over, feed, T, p, (stripper_T, stripper_p))
    chosen, source = tuple(read_liquids(liquids)), read_source(parameters)
    members = records_of(chosen, tuple(case.gases), None if model is None else parse_model(model).name, source)
    first = next(member[0] for member in members if member)
    found = Absorption(case, chosen, first.model.name, source if source is not None else first.set_name, before_solve)
    # Litres are only a conversion here, and not every model can give a density.
    density = batch_of(chosen).density(case.T)
    columns = {
        "il": [liquid.name for liquid in chosen],
        "family": [liquid.family.name for liquid in chosen],
        "n": [liquid.n for liquid in chosen],
        **_capacities(found, density),
        **_selectivities(found),
        **(_spreads(found) if spread else {}),
        **_evidence(found),
    }
    working = columns["working_capacity_mol_kg"]
    if stripper_T is not None or stripper_p is not None:
        _check_stripper(case, working)
    table = pd.DataFrame(columns | {"model": found.model, "reason": _reasons(found)})
    table["warnings"] = _warnings(found, working)
    table.attrs = case.notes() | {
        "model": found.model,
        "parameters": "yours" if isinstance(source, UserParameters) else first.set_name,
        "density for mol/L": f"{density.model} ({density.parameters} set) without gas at 1 atm",
        "low and high": "the ends of the 90 % interval",
        "not modelled": NOT_MODELLED,
    }
    return rank(table, rank_by, hide if isinstance(hide, str) else tuple(hide))
