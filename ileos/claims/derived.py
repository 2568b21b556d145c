"""The numbers that lessons quote and check, beyond a system's own properties. All are in SI units.

Each takes a system first, as its methods do.
"""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from ..calibration.validation import validate
from ..data.bundle import measurements
from ..errors import InputError
from ..fitting.regression import fit
from ..models import REGISTRY
from ..substances import to_molality


def henry_line(system: Any, T: float, p: Any) -> Any:
    """Return the mole fraction by Henry's law, as far as it is one."""
    x = p / float(system.henry_constant(T))
    return np.where(x <= 1, x, np.nan) if np.ndim(x) else x


def molality(system: Any, T: float, p: float) -> Any:
    """Return the moles of gas in a kilogram of liquid."""
    return to_molality(system.solubility(T, p), system.liquid.molar_mass)


def molar_mass(system: Any) -> Any:
    """Return the mass of a mole of ion pairs."""
    return system.liquid.molar_mass


def cohesion_spread(system: Any, T: float) -> Any:
    """Return the highest vapour pressure of all cohesion functions over the lowest."""
    functions = REGISTRY[system.model].options.get("cohesion", ["soave"])
    pressures = [float(system.replace(cohesion=name).vapor_pressure(T)) for name in functions]
    return max(pressures) / min(pressures)


def thickness(system: Any, T: float) -> Any:
    """Return the distance over which the density goes from 10 to 90 % of its way from vapour to liquid."""
    profile, phases = system.interface_profile(T), system.coexistence(T)
    levels = float(phases.vapor_density) + np.array([0.1, 0.9]) * float(phases.liquid_density - phases.vapor_density)
    return np.ptp(np.interp(levels, profile.density, profile.z))


def part(system: Any, T: float, p: float, method: str, of: str) -> Any:
    """Return one term, or one site's bonded fraction, in the liquid saturated at T and p."""
    parts = getattr(system, method)(T, p, system.solubility(T, p))
    found = [value for name, value in parts.items() if name.lower().startswith(of.lower())]
    if not found:
        raise InputError(f"This model has no {of!r}. It has {', '.join(parts) or 'no such parts'}.")
    return found[0]


def deviation(system: Any, method: str, measured: Any, **conditions: Any) -> Any:
    """Return the average absolute deviation from some points. One with no solution counts as 100 %."""
    return np.nan_to_num(abs(getattr(system, method)(**conditions) / np.array(measured) - 1), nan=1).mean()


def best_fit(system: Any, T: Any, p: Any, measured: Any, name: str) -> Any:
    """Return the value of one parameter that fits some solubilities best."""
    points = {"T_K": T, "p_MPa": np.array(p) / 1e6, "x_solute": measured}
    table = pd.DataFrame({"il": system.liquid.name, "solute": system.solute.name, **points})
    start = {**system.options, **system.values}
    found = fit(table, model=system.model, parameters=system.parameters, vary=name, **start)
    return found.table["value"].iloc[0]


def nearest_point(system: Any, T: float, p: float, points: Any) -> Any:
    """Return the measured value that lies nearest to T and p, among rows of T, p and value."""
    return min(points, key=lambda row: abs(row[0] - T) / 10 + abs(np.log(row[1] / p)))[2]


@cache
def cross_validation() -> Any:
    """Return the stored deviations in percent, in and out of the fit, by model and gas. Each has a liquid "all"."""
    table = validate().query("property == 'solubility'").dropna(subset="fitted_aad_percent").set_index("il")
    columns = ["fitted_aad_percent", "unseen_aad_percent"]
    return {key: rows[columns] for key, rows in table.groupby(["model", "solute"])}


def stored_error(system: Any, kind: str) -> Any:
    """Return the deviation over all liquids, of one kind: "fitted" or "unseen"."""
    table = cross_validation().get((system.model, str(system.solute)))
    return np.nan if table is None else table.loc["all", f"{kind}_aad_percent"] / 100


def measured_liquids(system: Any) -> Any:
    """Return the number of liquids in which the gas was measured."""
    return measurements(solute=system.solute)["il"].nunique()
