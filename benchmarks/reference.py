"""A slow solver for checking the engine. It shares the models' Helmholtz energy with it, and nothing else.

Derivatives are real finite differences, not complex steps. Every root is bracketed on a grid; there is no Newton step.
"""

from collections.abc import Callable

import numpy as np
from scipy.optimize.elementwise import find_root

from ileos.constants import R
from ileos.models.arithmetic import Array
from ileos.models.fluid import Fluid, Mixture
from ileos.solvers.failures import MAX_SOLUBILITY

_VALUES_PER_CALL = 20_000
# A root thinner than this share of a liquid's usual density is a vapour.
_THINNEST_LIQUID = 0.08


def _central(step: float, *weights: float) -> tuple[Array, Array]:
    """Return the steps and the weights of a central difference."""
    steps = step * np.arange(1, len(weights) + 1)
    return np.concatenate([steps, -steps]), np.concatenate([weights, np.negative(weights)]) / step


# A higher order allows a longer step, which loses fewer digits. The second order is enough for scanning.
_SECOND_ORDER = _central(1e-5, 1 / 2)
_FOURTH_ORDER = _central(2e-4, 8 / 12, -1 / 12)
_SIXTH_ORDER = _central(2e-4, 45 / 60, -9 / 60, 1 / 60)


def _energy(fluid: Fluid, rho: Array, x: Array) -> Array:
    """Return the residual Helmholtz energy over RT for ``rho`` (probes, points) and ``x`` (components, points)."""
    rows = max(1, _VALUES_PER_CALL // rho.shape[1])
    parts = [rho[start : start + rows] for start in range(0, len(rho), rows)]
    return np.vstack([sum(fluid.terms(part, x[:, None].repeat(len(part), axis=1)).values()).real for part in parts])


def _pressure(fluid: Fluid, rho: Array, x: Array, stencil: tuple[Array, Array]) -> Array:
    steps, weights = stencil
    energies = _energy(fluid, np.vstack([rho * (1 + step) for step in steps]), x).reshape(-1, *rho.shape)
    return (1 + np.tensordot(weights, energies, axes=1)) * rho * R * fluid.T


def _log_fugacity_ratio(fluid: Fluid, rho: Array, x: Array) -> Array:
    """Return ln(f / x) of the first component, by adding and removing a little of it at fixed volume."""
    potential = np.log(rho * R * fluid.T)
    for added, weight in zip(*_SIXTH_ORDER, strict=True):
        amounts = x + added * np.eye(len(x))[:, :1]
        potential += weight * (1 + added) * _energy(fluid, rho[None] * (1 + added), amounts / (1 + added))[0]
    return potential


def _close_in(residual: Callable[[Array, Array], Array], grid: Array, cell: Array, wanted: Array) -> Array:
    """Return the root in each wanted point's cell of ``grid`` (nodes, points), and NaN for the other points."""
    roots, points = np.full(wanted.size, np.nan), np.flatnonzero(wanted)
    if points.size:
        bracket = grid[cell[points], points], grid[cell[points] + 1, points]
        tolerances = {"xatol": 0, "xrtol": 1e-10}
        roots[points] = find_root(
            lambda at, i: residual(at, i.astype(int)), bracket, args=(points,), tolerances=tolerances
        ).x
    return roots


def _densities(fluid: Fluid, p: Array, x: Array, nodes: int, ends: tuple[int, ...]) -> list[Array]:
    """Return the thinnest (end 0) or densest (end -1) root at which the pressure rises with density."""
    # Nodes crowd at both ends, where a vapour's root and a compressed liquid's lie.
    shares = np.sin(np.linspace(1e-5, np.pi / 2 - 0.02, nodes)) ** 2
    grid = fluid.branch.densest * shares[:, None] / fluid.volume(x[:, None])[0].real
    excess = _pressure(fluid, grid, x, _SECOND_ORDER) - p
    rising = (excess[:-1] < 0) & (excess[1:] >= 0)
    cells = rising.argmax(axis=0), len(rising) - 1 - rising[::-1].argmax(axis=0)

    def residual(rho: Array, points: Array) -> Array:
        return _pressure(fluid.take(points), rho[None], x[:, points], _FOURTH_ORDER)[0] - p[points]

    return [_close_in(residual, grid, cells[end], rising.any(axis=0)) for end in ends]


class Reference:
    """A solute and a liquid at some temperatures (K) and pressures (Pa). ``care`` multiplies the nodes of each grid."""

    def __init__(self, mixture: Mixture, T: Array, p: Array, care: int = 1) -> None:
        self._fluid, self._p, self._care = mixture.at(T), p, care
        gas, pure = mixture.select([0]).at(T), np.ones((1, p.size))
        # Of a pure substance's states, the stable one has the lowest fugacity.
        roots = _densities(gas, p, pure, 24 * care, ends=(0, -1))
        self._target = np.fmin(*(_log_fugacity_ratio(gas, rho, pure) for rho in roots))

    def mismatch(self, x: Array, points: Array) -> Array:
        """Return ln(f in the liquid / f of the pure solute) at mole fraction ``x``, or NaN where no liquid exists."""
        fluid, composition = self._fluid.take(points), np.array([x, 1 - x])
        (rho,) = _densities(fluid, self._p[points], composition, 24 * self._care, ends=(-1,))
        is_liquid = rho * fluid.volume(composition[:, None])[0] > _THINNEST_LIQUID * fluid.branch.liquid_start
        return np.where(
            is_liquid, _log_fugacity_ratio(fluid, rho, composition) + np.log(x) - self._target[points], np.nan
        )

    def solubility(self, points: Array) -> Array:
        """Return the least mole fraction at which the fugacities are equal, or NaN if there is none."""
        dilute = np.geomspace(1e-30, 0.01, 8 * self._care, endpoint=False)
        nodes = np.concatenate([dilute, np.linspace(0.01, MAX_SOLUBILITY, 64 * self._care)])
        grid = np.log(nodes)[:, None].repeat(points.size, axis=1)
        values = self.mismatch(np.exp(grid).ravel(), np.tile(points, nodes.size)).reshape(grid.shape)
        rising = (values[:-1] < 0) & (values[1:] >= 0)

        def residual(log_x: Array, index: Array) -> Array:
            return self.mismatch(np.exp(log_x), points[index])

        return np.exp(_close_in(residual, grid, rising.argmax(axis=0), rising.any(axis=0)))


def stable_state(fluid: Fluid, p: Array, x: Array, care: int = 1) -> tuple[Array, Array]:
    """Return the molar density of least Gibbs energy at the mole fractions ``x``, and that G/RT, Σ x ln f."""
    roots = np.array(_densities(fluid, p, x, 24 * care, ends=(0, -1)))
    ideal = roots * R * fluid.T
    mixing = (x * np.log(np.maximum(x, 1e-300))).sum(axis=0)
    gibbs = np.nan_to_num(_energy(fluid, roots, x) + p / ideal - 1 + np.log(ideal) + mixing, nan=np.inf)
    return np.where(gibbs[0] < gibbs[1], *roots), gibbs.min(axis=0)
