"""Correlations for what the equations of state cannot give: the viscosity and heat capacity of the gas-free liquid.

Each is a `Model` without a fluid, so that its parameters are chosen, edited, fitted and saved like any other's.
"""

import numpy as np

from ..arithmetic import Array
from ..fluid import Fluid, Mixture
from ..model import Model, Parameter
from .equations import LEVEL_TEMPERATURE, LINEAR, VFT
from .fitted import CorrelationSet

# The usual mark of the glass transition, in Pa s.
_GLASS_VISCOSITY = 1e12
_GLASS = "too cold: by the correlation the liquid is a glass here"
_NOT_POSITIVE = "the correlation gives no positive heat capacity at this temperature"


def _correlation(name: str, label: str, terms: CorrelationSet, *parameters: Parameter) -> Model:
    usual = {terms.name: tuple(parameter.name for parameter in parameters[:2])}
    return Model(name, label, Fluid, parameters, (), {"fitted": terms}, usual)  # type: ignore[type-abstract]


# By the name of the property.
FITTED_TERMS = {each.name: each for each in (CorrelationSet("viscosity", VFT), CorrelationSet("heat_capacity", LINEAR))}

_ALL = (
    _correlation(
        "vft", "The VFT correlation", FITTED_TERMS["viscosity"],
        Parameter("viscosity_ref", "η₃₁₃", "mPa s", f"Viscosity at {LEVEL_TEMPERATURE} K", 1, 1e6),
        Parameter("vft_B", "B", "K", "How steeply the viscosity falls with temperature", 200, 4000),
        Parameter("vft_T0", "T₀", "K", "Temperature at which the viscosity would be infinite", 60, 260),
    ),
    _correlation(
        "linear-cp", "The heat capacity correlation", FITTED_TERMS["heat_capacity"],
        Parameter("cp_ref", "cₚ,₃₁₃", "J/(mol K)", f"Heat capacity at {LEVEL_TEMPERATURE} K", 100, 5000),
        Parameter("cp_slope", "dcₚ/dT", "J/(mol K²)", "Rise of the heat capacity with temperature", -2, 10),
    ),
)  # fmt: skip
CORRELATIONS = {model.name: model for model in _ALL}


def _reasons(failed: Array, reason: str) -> Array:
    return np.array(["", reason], dtype=object)[failed.astype(int)]


def viscosity(mixture: Mixture, T: Array) -> tuple[Array, Array]:
    """Return the viscosity in Pa s, and the reason of each point that has none."""
    liquid = mixture.components[-1]
    values = np.exp(VFT.log_value(liquid, T))
    return values, _reasons((liquid["vft_T0"] >= T) | ~(values < _GLASS_VISCOSITY), _GLASS)


def heat_capacity(mixture: Mixture, T: Array) -> tuple[Array, Array]:
    """Return the heat capacity in J/(mol K), and the reason of each point that has none."""
    values = np.exp(LINEAR.log_value(mixture.components[-1], T))
    return values, _reasons(~(values > 0), _NOT_POSITIVE)
