"""The quantities that a lesson can quote. Each is a plain function of a system, so that a script can hold it too."""

import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

import ileos
from ileos import InputError
from ileos.constants import ATMOSPHERE
from ileos.models import REGISTRY

from ...plots.points import combine
from ...plots.sheet import Layer
from ...widgets.units import MEGA, PRESSURE_UNITS, TEMPERATURE_UNITS, Unit

PERCENT = Unit("%", 0.01)
PRESSURES = {name: Unit(name, unit.scale * MEGA) for name, unit in PRESSURE_UNITS.items()}
_PLAIN, _HEAT, _LENGTH, _TENSION = Unit(), Unit("kJ/mol", 1e3), Unit("nm", 1e-9), Unit("mN/m", 1e-3)
_MOLALITY, _DENSITY = Unit("mol/kg"), Unit("kg/m³")
CONSTANT_UNITS = {
    unit.label: unit
    for unit in (
        PERCENT,
        *PRESSURES.values(),
        *TEMPERATURE_UNITS.values(),
        _HEAT,
        _LENGTH,
        _TENSION,
        _MOLALITY,
        _DENSITY,
    )
}


def henry_line(system: Any, T: float, p: Any) -> Any:
    """Return the mole fraction by Henry's law, as far as it is one."""
    x = p / float(system.henry_constant(T))
    return np.where(x <= 1, x, np.nan) if np.ndim(x) else x


def molality(system: Any, T: float, p: float) -> Any:
    """Return the moles of gas in a kilogram of liquid."""
    return ileos.substances.to_molality(system.solubility(T, p), system.liquid.molar_mass)


def molar_mass(system: Any) -> Any:
    """Return the mass of a mole of ion pairs."""
    return system.liquid.molar_mass


def cohesion_spread(system: Any, T: float) -> Any:
    """Return the highest vapour pressure of all cohesion functions over the lowest."""
    functions = ileos.models.REGISTRY[system.model].options.get("cohesion", ["soave"])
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
        raise ileos.InputError(f"This model has no {of!r}. It has {', '.join(parts) or 'no such parts'}.")
    return found[0]


def deviation(system: Any, method: str, measured: Any, **conditions: Any) -> Any:
    """Return the average absolute deviation from some points. One with no solution counts as 100 %."""
    return np.nan_to_num(abs(getattr(system, method)(**conditions) / np.array(measured) - 1), nan=1).mean()


def best_fit(system: Any, T: Any, p: Any, measured: Any, name: str) -> Any:
    """Return the value of one parameter that fits some solubilities best."""
    import pandas as pd

    points = {"T_K": T, "p_MPa": np.array(p) / 1e6, "x_solute": measured}
    table = pd.DataFrame({"il": system.liquid.name, "solute": system.solute.name, **points})
    start = {**system.options, **system.values}
    fit = ileos.fit(table, model=system.model, parameters=system.parameters, vary=name, **start)
    return fit.table["value"].iloc[0]


def nearest_point(system: Any, T: float, p: float, points: Any) -> Any:
    """Return the measured value that lies nearest to T and p, among rows of T, p and value."""
    return min(points, key=lambda row: abs(row[0] - T) / 10 + abs(np.log(row[1] / p)))[2]


@functools.cache
def cross_validation() -> Any:
    """Return the stored deviations in percent, in and out of the fit, by model and gas. Each has a liquid "all"."""
    from ileos.calibration.validation import validate

    table = validate().query("property == 'solubility'").dropna(subset="fitted_aad_percent").set_index("il")
    columns = ["fitted_aad_percent", "unseen_aad_percent"]
    return {key: rows[columns] for key, rows in table.groupby(["model", "solute"])}


def stored_error(system: Any, kind: str) -> Any:
    """Return the deviation over all liquids, of one kind: "fitted" or "unseen"."""
    table = cross_validation().get((system.model, str(system.solute)))
    return np.nan if table is None else table.loc["all", f"{kind}_aad_percent"] / 100


def measured_liquids(system: Any) -> Any:
    """Return the number of liquids in which the gas was measured."""
    return ileos.measurements(solute=system.solute)["il"].nunique()


def fitted_parameter(key: str) -> tuple[str, str]:
    """Return the model and the binary parameter in a key such as ``soft-saft.xi``."""
    known = [f"{model.name}.{item.name}" for model in REGISTRY.values() for item in model.binary]
    if key not in known:
        raise InputError(f"{key[:40]!r} cannot be fitted. Choose from {', '.join(known)}.")
    model, _, name = key.partition(".")
    return model, name


def pressure_of(layer: Layer) -> float:
    """Return a plot's pressure in Pa: the one chosen, or the end of its pressure axis."""
    defaults = layer.plot.defaults
    return layer.scene.pressure(MEGA * defaults.get("p", defaults.get("p_max", ATMOSPHERE / MEGA)))


def _drawn(layer: Layer, *methods: str) -> dict[str, tuple[float, ...]]:
    """Return the points that a plot draws for its own liquid."""
    points = combine(series.points for series in layer.plot.series if not series.style or series.style == (0, 0))
    points = points.where(points.liquid == layer.scene.liquid)
    if not points or layer.plot.property not in methods:
        raise InputError(f"This plot draws no measured points of {' or '.join(methods).replace('_', ' ')}.")
    return {"T": tuple(points.T.tolist()), "p": tuple(points.p.tolist()), "measured": tuple(points.value.tolist())}


_WITH_PRESSURE = ("solubility", "density")
_MEASURED = (*_WITH_PRESSURE, "surface_tension", "vapor_pressure")
Arguments = Callable[[Layer, str], Mapping[str, Any]]


def _nothing(layer: Layer, of: str) -> dict[str, Any]:
    return {}


def _error(kind: str) -> Arguments:
    return lambda layer, of: {"kind": kind}


def _T(layer: Layer, of: str) -> dict[str, Any]:
    return {"T": layer.scene.T}


def _T_p(layer: Layer, of: str) -> dict[str, Any]:
    return {"T": layer.scene.T, "p": pressure_of(layer)}


def _against_points(layer: Layer, of: str) -> dict[str, Any]:
    drawn, method = _drawn(layer, *_MEASURED), layer.plot.property
    return {"method": method, **{name: row for name, row in drawn.items() if name != "p" or method in _WITH_PRESSURE}}


def _among_points(layer: Layer, of: str) -> dict[str, Any]:
    return {**_T_p(layer, of), "points": tuple(zip(*_drawn(layer, "solubility").values(), strict=True))}


def _to_fit(layer: Layer, of: str) -> dict[str, Any]:
    return {**_drawn(layer, "solubility"), "name": of.rpartition(".")[2]}


def _parts(method: str) -> Arguments:
    return lambda layer, of: {**_T_p(layer, of), "method": method, "of": of}


@dataclass(frozen=True)
class Recipe:
    """How to compute a quantity. ``example`` is what may follow "of", for a quantity that needs it."""

    function: str | Callable[..., Any]
    arguments: Arguments
    unit: Unit = _PLAIN
    example: str = ""
    digits: int | None = 3
    helpers: tuple[Callable[..., Any], ...] = ()  # what the function calls, which a script needs too


MEASURES = {
    "solubility": Recipe("solubility", _T_p),
    "molality": Recipe(molality, _T_p, _MOLALITY),
    "measured solubility": Recipe(nearest_point, _among_points),
    "henry constant": Recipe("henry_constant", _T, PRESSURES["MPa"]),
    "henry line": Recipe(henry_line, _T_p),
    "solution enthalpy": Recipe("solution_enthalpy", _T, _HEAT),
    "molar mass": Recipe(molar_mass, _nothing, Unit("g/mol", 1e-3)),
    "density": Recipe("density", _T_p, _DENSITY, digits=4),
    "vapour pressure": Recipe("vapor_pressure", _T, Unit("Pa"), digits=2),
    "cohesion spread": Recipe(cohesion_spread, _T),
    "surface tension": Recipe("surface_tension", _T, _TENSION),
    "thickness": Recipe(thickness, _T, _LENGTH, digits=2),
    "energy": Recipe(part, _parts("helmholtz_terms"), example="dispersion"),
    "potential": Recipe(part, _parts("potential_terms"), example="dispersion"),
    "bonded fraction": Recipe(part, _parts("bonded_fractions"), PERCENT, example="CO2", digits=2),
    "deviation": Recipe(deviation, _against_points, PERCENT, digits=2),
    "fitted error": Recipe(stored_error, _error("fitted"), PERCENT, digits=2, helpers=(cross_validation,)),
    "unseen error": Recipe(stored_error, _error("unseen"), PERCENT, digits=2, helpers=(cross_validation,)),
    "measured liquids": Recipe(measured_liquids, _nothing, digits=None),
    "best fit": Recipe(best_fit, _to_fit, example="xi"),
}
