"""The one derivative mechanism: complex steps in the Helmholtz energy, with all directions stacked in one call.

Arrays have the points as their last axis. A composition has the components as its first.
"""

import numpy as np

from ..constants import R
from ..models.arithmetic import Array, join
from ..models.fluid import Fluid

_STEP = 1e-25


def _total(terms: dict[str, Array]) -> Array:
    first, *rest = terms.values()
    return sum(rest, first)


def helmholtz(fluid: Fluid, rho: Array, x: Array) -> Array:
    """Return the residual Helmholtz energy over RT, for ``rho`` of shape (probes, points)."""
    return _total(fluid.terms(rho, _per_probe(x, rho)))


def _per_probe(x: Array, rho: Array) -> Array:
    return x[:, None].repeat(len(rho), axis=1)


def pressure(fluid: Fluid, rho: Array, x: Array) -> Array:
    """Return p (Pa), for ``rho`` of shape (probes, points) and ``x`` of shape (components, points)."""
    slope = helmholtz(fluid, rho * (1 + _STEP * 1j), x).imag / _STEP
    return (1 + slope) * rho * (R * fluid.T)


def pressure_slope(fluid: Fluid, rho: Array, x: Array) -> Array:
    """Return ∂p/∂ρ by a central difference, for ``rho`` of shape (probes, points)."""
    step = 2e-5 * rho
    above, below = np.split(pressure(fluid, np.concatenate([rho + step, rho - step]), x), 2)
    return (above - below) / (2 * step)


def _stepped_terms(fluid: Fluid, rho: Array, x: Array) -> dict[str, Array]:
    """Evaluate the terms after adding an imaginary amount of each component in turn, at fixed volume."""
    size, probes, points = x.shape
    step = _STEP * (np.eye(size)[:, :, None, None] - x[:, None])
    stepped_x = join(x[:, None], step).reshape(size, size * probes, points)
    return fluid.terms(np.concatenate([rho * (1 + _STEP * 1j)] * size), stepped_x)


def gradients(fluid: Fluid, rho: Array, x: Array) -> tuple[Array, Array]:
    """Return the residual chemical potentials over RT and the compressibility factor.

    ``rho`` has shape (probes, points) and ``x`` has shape (components, probes, points).
    """
    a = _total(_stepped_terms(fluid, rho, x)).reshape(x.shape)
    slopes = a.imag / _STEP
    return a.real + slopes, 1 + (x * slopes).sum(axis=0)


def potential_terms(fluid: Fluid, rho: Array, x: Array) -> dict[str, Array]:
    """Return each term's share of the residual chemical potentials over RT, with shape (components, points)."""
    return {name: a.real + a.imag / _STEP for name, a in _stepped_terms(fluid, rho[None], x[:, None]).items()}


def log_fugacity_ratio(fluid: Fluid, rho: Array, x: Array, p: Array) -> Array:
    """Return ln(f_i / x_i), f in Pa, at densities (probes, points) that solve for ``p``, which may be zero."""
    mu, z = gradients(fluid, rho, _per_probe(x, rho))
    ideal = rho * (R * fluid.T)
    # A liquid's own Z is a small difference of large numbers, so the given pressure replaces it.
    return mu + (p / ideal - z) + np.log(ideal)


def pure(points: int) -> Array:
    """Return the composition of a one-component fluid."""
    return np.ones((1, points))
