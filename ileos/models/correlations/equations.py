"""The two correlations: their equations, and how sums of ion terms become their parameters."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arithmetic import Array
from ..fluid import Values

# Near the middle of the measurements, so that the level and the slope of a curve are almost independent.
LEVEL_TEMPERATURE = 313.15
_STEP = 1e-5


@dataclass(frozen=True)
class Equation:
    """A property as a function of temperature.

    Attributes
    ----------
    sums : tuple of str
        The quantities that are sums of terms. The first sets the level of the curve.
    parameters : function
        From those sums to the parameters that a user sees and edits.
    log_value : function
        From the parameters and T (K) to the logarithm of the property in SI units.
    """

    sums: tuple[str, ...]
    parameters: Callable[..., dict[str, Any]]
    log_value: Callable[[Values, Array], Array]

    def predict(self, sums: Sequence[Array] | Array, T: Array) -> Array:
        """Return the logarithm of the property, given a row of values for each sum."""
        return self.log_value(self.parameters(*sums), T)

    def gradient(self, sums: Array, T: Array) -> Array:
        """Return the derivative of `predict` with respect to each sum, with shape (sums, points)."""
        steps = _STEP * np.eye(len(self.sums))[:, :, None]
        return np.array([self.predict(sums + step, T) - self.predict(sums - step, T) for step in steps]) / (2 * _STEP)


def _vft_parameters(log_viscosity: Any, log_hot_limit: Any, vogel_temperature: Any) -> dict[str, Any]:
    # The limit at infinite temperature is much the same for all liquids, so a thicker one also thins faster.
    B = (log_viscosity - log_hot_limit) * (LEVEL_TEMPERATURE - vogel_temperature)
    return {"viscosity_ref": np.exp(log_viscosity), "vft_B": B, "vft_T0": vogel_temperature}


def _log_viscosity(liquid: Values, T: Array) -> Array:
    """ln η = ln η_ref + B / (T − T₀) − B / (T_ref − T₀)"""
    B, T0 = liquid["vft_B"], liquid["vft_T0"]
    return np.log(1e-3 * liquid["viscosity_ref"]) + B / (T - T0) - B / (LEVEL_TEMPERATURE - T0)


def _linear_parameters(additive: Any, log_factor: Any, rise_per_100_K: Any) -> dict[str, Any]:
    level = additive * np.exp(log_factor)
    return {"cp_ref": level, "cp_slope": level * rise_per_100_K / 100}


def _log_heat_capacity(liquid: Values, T: Array) -> Array:
    """cp = cp_ref + cp_slope (T − T_ref)"""
    return np.log(liquid["cp_ref"] + liquid["cp_slope"] * (T - LEVEL_TEMPERATURE))


VFT = Equation(("log_viscosity_mPa_s", "log_hot_limit_mPa_s", "vogel_temperature_K"), _vft_parameters, _log_viscosity)
LINEAR = Equation(("additive_J_mol_K", "log_factor", "rise_per_100_K"), _linear_parameters, _log_heat_capacity)
