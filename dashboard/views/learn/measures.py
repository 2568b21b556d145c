"""The quantities that a lesson can quote. The engine computes them; this says with which arguments and units."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ileos import InputError
from ileos.claims import agreement, derived
from ileos.constants import ATMOSPHERE
from ileos.models import REGISTRY
from ileos.properties import PROPERTIES

from ...plots.points import Points, combine
from ...plots.sheet import Layer
from ...widgets.units import MEGA, PRESSURE_UNITS, TEMPERATURE_UNITS, Unit

PERCENT = Unit("%", 0.01)
PRESSURES = {name: Unit(name, unit.scale * MEGA) for name, unit in PRESSURE_UNITS.items()}
_PLAIN, _HEAT, _LENGTH, _TENSION = Unit(), Unit("kJ/mol", 1e3), Unit("nm", 1e-9), Unit("mN/m", 1e-3)
_MOLALITY, _DENSITY = Unit("mol/kg"), Unit("kg/m³")
VISCOSITY = Unit(PROPERTIES["viscosity"].main.shown_unit, PROPERTIES["viscosity"].main.scale)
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
        VISCOSITY,
    )
}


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


def _points(layer: Layer, *methods: str) -> Points:
    """Return the points that a plot draws for its own liquid."""
    points = combine(series.points for series in layer.plot.series if not series.style or series.style == (0, 0))
    points = points.where(points.liquid == layer.scene.liquid)
    if not points or layer.plot.property not in methods:
        raise InputError(f"This plot draws no measured points of {' or '.join(methods).replace('_', ' ')}.")
    return points


def _drawn(layer: Layer, *methods: str) -> dict[str, tuple[float, ...]]:
    points = _points(layer, *methods)
    return {"T": tuple(points.T.tolist()), "p": tuple(points.p.tolist()), "measured": tuple(points.value.tolist())}


_WITH_PRESSURE = ("solubility", "density")
_MEASURED = (*_WITH_PRESSURE, "surface_tension", "vapor_pressure")
Arguments = Callable[[Layer, str], Mapping[str, Any]]


def _nothing(layer: Layer, of: str) -> dict[str, Any]:
    return {}


def _error(column: str) -> Arguments:
    return lambda layer, of: {"column": column}


def _T(layer: Layer, of: str) -> dict[str, Any]:
    return {"T": layer.scene.T}


def _T_p(layer: Layer, of: str) -> dict[str, Any]:
    return {"T": layer.scene.T, "p": pressure_of(layer)}


def _against_points(layer: Layer, of: str) -> dict[str, Any]:
    drawn, method = _drawn(layer, *_MEASURED), layer.plot.property
    return {"method": method, **{name: row for name, row in drawn.items() if name != "p" or method in _WITH_PRESSURE}}


def _against_sources(layer: Layer, of: str) -> dict[str, Any]:
    return {**_against_points(layer, of), "source": tuple(_points(layer, *_MEASURED).source)}


def _laboratories(layer: Layer, of: str) -> dict[str, Any]:
    return {"value": len(set(_points(layer, *_MEASURED).source))}


def _nearest_point(layer: Layer, of: str) -> dict[str, Any]:
    points = _points(layer, "solubility")
    distance = abs(points.T - layer.scene.T) / 10 + abs(np.log(points.p / pressure_of(layer)))
    return {"value": points.value[distance.argmin()]}


def _T_over(layer: Layer, over: str) -> dict[str, Any]:
    return {"T": layer.scene.T, "over": over}


def _to_fit(layer: Layer, of: str) -> dict[str, Any]:
    return {**_drawn(layer, "solubility"), "name": of.rpartition(".")[2]}


def _parts(method: str) -> Arguments:
    return lambda layer, of: {**_T_p(layer, of), "method": method, "of": of}


@dataclass(frozen=True)
class Recipe:
    """How to compute a quantity. ``example`` is what may follow "of", for a quantity that needs it.

    One with no ``function`` is read off the points that are drawn: its arguments are just that ``value``.
    """

    function: str | Callable[..., Any] | None
    arguments: Arguments
    unit: Unit = _PLAIN
    example: str = ""
    digits: int | None = 3


MEASURES = {
    "solubility": Recipe("solubility", _T_p),
    "molality": Recipe(derived.molality, _T_p, _MOLALITY),
    "measured solubility": Recipe(None, _nearest_point),
    "solubility without bonds": Recipe(derived.solubility_without_bonds, _T_p),
    "selectivity": Recipe(derived.selectivity, _T_over),
    "viscosity": Recipe("viscosity", _T, VISCOSITY, digits=2),
    "henry constant": Recipe("henry_constant", _T, PRESSURES["MPa"]),
    "henry line": Recipe(derived.henry_line, _T_p),
    "solution enthalpy": Recipe("solution_enthalpy", _T, _HEAT),
    "molar mass": Recipe(derived.molar_mass, _nothing, Unit("g/mol", 1e-3)),
    "density": Recipe("density", _T_p, _DENSITY, digits=4),
    "vapour pressure": Recipe("vapor_pressure", _T, Unit("Pa"), digits=2),
    "cohesion spread": Recipe(derived.cohesion_spread, _T),
    "surface tension": Recipe("surface_tension", _T, _TENSION),
    "thickness": Recipe(derived.thickness, _T, _LENGTH, digits=2),
    "energy": Recipe(derived.part, _parts("helmholtz_terms"), example="dispersion"),
    "potential": Recipe(derived.part, _parts("potential_terms"), example="dispersion"),
    "bonded fraction": Recipe(derived.part, _parts("bonded_fractions"), PERCENT, example="CO2", digits=2),
    "deviation": Recipe(agreement.deviation, _against_points, PERCENT, digits=2),
    "fitted error": Recipe(agreement.stored_error, _error("fitted_aad_percent"), PERCENT, digits=2),
    "unseen error": Recipe(agreement.stored_error, _error("unseen_aad_percent"), PERCENT, digits=2),
    "fitted median": Recipe(agreement.stored_error, _error("fitted_median_percent"), PERCENT, digits=2),
    "unseen median": Recipe(agreement.stored_error, _error("unseen_median_percent"), PERCENT, digits=2),
    "baseline median": Recipe(agreement.stored_error, _error("baseline_median_percent"), PERCENT, digits=2),
    "laboratories": Recipe(None, _laboratories, digits=None),
    "laboratory spread": Recipe(agreement.laboratory_spread, _against_sources, digits=2),
    "measured liquids": Recipe(agreement.liquids_with_data, _nothing, digits=None),
    "best fit": Recipe(agreement.best_fit, _to_fit, example="xi"),
}
