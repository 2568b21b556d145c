"""The surface of a pure liquid, by density gradient theory."""

import numpy as np

from ..constants import R
from ..models.arithmetic import Array
from ..models.fluid import Mixture
from .derivatives import helmholtz, pure
from .saturation import Saturation, saturation

# The influence parameter is tabulated in 1e-19 J m⁵/mol².
_INFLUENCE_UNIT = 1e-19


def _excess_grand_potential(mixture: Mixture, T: Array, state: Saturation, rho: Array) -> Array:
    """Return the cost in J/m³ of holding the fluid at densities between those of its two phases."""
    densities = np.vstack([state.vapor, rho])
    free_energy = helmholtz(mixture.at(T), densities, pure(T.size)) + np.log(densities)
    potential = free_energy[0] + state.p / (state.vapor * R * T)
    return np.maximum(rho * R * T * (free_energy[1:] - potential) + state.p, 0)


def surface_tension(mixture: Mixture, T: Array, nodes: int = 40) -> tuple[Array, Array]:
    """Return the surface tension in N/m."""
    state = saturation(mixture, T)
    u, weights = np.polynomial.legendre.leggauss(nodes)
    u, span = (u[:, None] + 1) / 2, state.liquid - state.vapor
    # Nodes in the square root of the density resolve the steep vapour side.
    cost = _excess_grand_potential(mixture, T, state, state.vapor + span * u**2)
    influence = mixture.column("influence")[0] * _INFLUENCE_UNIT
    return span * (weights @ (u * np.sqrt(2 * influence * cost))), state.failure


def interface_profile(mixture: Mixture, T: Array, nodes: int) -> tuple[Array, Array, Array]:
    """Return positions (m) and molar densities across the surface, shaped (nodes, points), and each point's failure.

    The profile runs from the vapour to the liquid, and z = 0 is where the density is halfway between them.
    """
    state = saturation(mixture, T)
    # Even steps in the logit of the density are nearly even steps in z. Every other node is a midpoint, for Simpson.
    logit = np.linspace(-7, 7, 2 * nodes - 1)
    fraction, span = 1 / (1 + np.exp(-logit[:, None])), state.liquid - state.vapor
    rho = state.vapor + span * fraction
    influence = mixture.column("influence")[0] * _INFLUENCE_UNIT
    rate = span * fraction * (1 - fraction) * np.sqrt(influence / (2 * _excess_grand_potential(mixture, T, state, rho)))
    steps = (rate[:-2:2] + 4 * rate[1::2] + rate[2::2]) * (logit[1] - logit[0]) / 3
    z = np.vstack([np.zeros(T.size) * span, steps.cumsum(axis=0)])
    return z - (z[(nodes - 1) // 2] + z[nodes // 2]) / 2, rho[::2], state.failure
