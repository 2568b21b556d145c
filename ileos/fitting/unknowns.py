"""Which of a model's parameters a property can determine, and within which bounds."""

from collections.abc import Sequence

import numpy as np

from ..constants import REFERENCE_TEMPERATURE
from ..data.parameter_file import SAVED_MODELS
from ..errors import InputError
from ..models import REGISTRY, Model, Parameter
from ..models.model import INFLUENCE
from ..properties import PROPERTIES, Measurement
from ..systems import System
from .estimation import Unknown

_SLOPE_RANGE_K = 100.0


def models_for(measured: Measurement) -> list[Model]:
    """Return the models that can be fitted to a kind of measurement: its correlation, or the equations of state."""
    correlation = PROPERTIES[measured.method].correlation
    return [SAVED_MODELS[correlation]] if correlation else list(REGISTRY.values())


def offered(model: Model, measured: Measurement, with_solute: bool) -> list[Parameter]:
    """Return the parameters worth offering for a property. ``with_solute`` is false for several alkanes at once."""
    if needed := PROPERTIES[measured.method].needs:
        return [parameter for parameter in model.pure if parameter.name == needed]
    if measured.needs_solute and measured.readable:
        return list(model.binary)
    pure = [parameter for parameter in model.pure if parameter is not INFLUENCE]
    return [*model.binary, *pure] if with_solute else pure


def usual(model: Model, measured: Measurement, with_solute: bool) -> list[str]:
    """Return the names of the parameters that are varied when none is chosen."""
    if names := model.usual.get(measured.name):
        return list(names)
    # Only a model of groups has parameters that hold for every alkane, and it lists them as usual.
    if measured.needs_solute and not with_solute:
        return []
    return [parameter.name for parameter in offered(model, measured, with_solute)[:1]]


def variable_names(model: Model) -> list[str]:
    """Return every name that a fit of this model can vary."""
    slopes = [parameter.slope for parameter in model.binary if parameter.slope]
    return [*(parameter.name for parameter in model.binary), *slopes, *(parameter.name for parameter in model.pure)]


def values_of(system: System) -> dict[str, float]:
    """Return a system's values, with the binary parameters that it leaves at their neutral value."""
    binary = SAVED_MODELS[system.model].binary if system.solute else ()
    return {parameter.name: parameter.neutral for parameter in binary if parameter.neutral is not None} | system.values


def _value(parameter: Parameter, start: float) -> Unknown:
    width = parameter.high - parameter.low
    size = abs(start) if parameter.low > 0 else max(abs(start), width / 20)
    return Unknown(
        parameter.name, parameter.symbol, parameter.unit, start, min(parameter.low, start), max(parameter.high, start),
        scale=parameter.span or size / 10, vague=parameter.span or size / 2,
    )  # fmt: skip


def _slope(parameter: Parameter, name: str, system: System) -> Unknown:
    """Bound a slope by how far it moves its parameter over 100 K, whatever the model multiplies it by."""
    value = _value(parameter, values_of(system)[parameter.name])
    T = REFERENCE_TEMPERATURE + _SLOPE_RANGE_K * np.array([-0.5, 0.5])
    reach = float(np.ptp(system.replace(**{parameter.name: value.start, name: 1.0}).values_at(T)[parameter.name]))
    start = values_of(system).get(name, 0.0)
    limit = max((value.high - value.low) / reach, abs(start))
    unit = "1/K" if np.isclose(reach, _SLOPE_RANGE_K) else ""
    return Unknown(
        name, f"slope of {parameter.symbol}", unit, start, -limit, limit, value.scale / reach, value.vague / reach
    )


def unknowns_of(system: System, names: Sequence[str]) -> list[Unknown]:
    """Return the named parameters of a system, each starting from its present value."""
    model = SAVED_MODELS[system.model]
    parameters = {parameter.name: parameter for parameter in (*model.binary, *model.pure)}
    sloped = {parameter.slope: parameter for parameter in model.binary}
    unknowns = []
    for name in names:
        if (sloped[name].name if name in sloped else name) not in values_of(system):
            raise InputError(f"{model.label} does not use {name} for this system, so it cannot be fitted.")
        unknowns.append(
            _slope(sloped[name], name, system) if name in sloped else _value(parameters[name], values_of(system)[name])
        )
    return unknowns
