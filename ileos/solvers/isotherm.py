"""One table for all the points of an isotherm of one solute in one liquid.

A pass over the Helmholtz terms costs nearly as much for one point as for a hundred. So a single pass tabulates the pure
solute, finely enough to give its fugacity outright, and the liquid, well enough to start Newton two steps from the end.
"""

from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np

from ..constants import R
from ..models.arithmetic import Array, powers
from ..models.fluid import Branch, Fluid
from .density import IsothermTable
from .derivatives import gradients

_COLUMNS, _SOLUTE_ROWS = 16, 10
_LOADINGS = np.linspace(0, 0.5, 12)[:, None]
# In nodes. A narrower loop is so near the critical point that the stable root may lie beyond a branch's last node.
_NARROWEST_LOOP = 16
_LARGEST_ERROR = 3e-10


def _stencil() -> Array:
    """Return the table that turns seven even nodes into the coefficients of a polynomial and of its two derivatives."""
    coefficients = np.linalg.inv(np.vander(np.arange(-3.0, 4), increasing=True))
    derivative = np.diag(np.arange(1.0, 7), k=1)
    return np.vstack([coefficients, derivative @ coefficients, derivative @ derivative @ coefficients])


_STENCIL, _WINDOW = _stencil(), np.arange(-3, 4)[:, None]


@cache
def _reduced_densities(branch: Branch) -> Array:
    """Return rows of even nodes for the solute, then for each loading a row that is even in ln(r / (pole - r))."""
    start = branch.liquid_start
    low, high = (r / (branch.pole - r) for r in (0.68 * start, min(1.08 * start, 0.2 * start + 0.8 * branch.densest)))
    odds = low * (high / low) ** (np.linspace(0, 1, _COLUMNS))
    solute = np.linspace(0, start, _SOLUTE_ROWS * _COLUMNS + 1)[1:].reshape(_SOLUTE_ROWS, _COLUMNS)
    return np.vstack([solute, np.tile(branch.pole * odds / (1 + odds), (_LOADINGS.size, 1))])


def _at_pressures(nodes: Array, values: Array, p: Array) -> Array:
    """Interpolate ``values`` (kinds, rows, nodes) cubically from the pressures ``nodes`` (rows, nodes) to each ``p``.

    The answer (kinds, rows, points) is NaN unless four nodes around it, or just short of it, have rising pressures.
    """
    rows, count = nodes.shape
    spacing = nodes[:, 1:] - nodes[:, :-1]
    first = (values[..., 1:] - values[..., :-1]) / np.where(spacing > 0, spacing, np.nan)
    second = (first[..., 1:] - first[..., :-1]) / (nodes[:, 2:] - nodes[:, :-2])
    third = (second[..., 1:] - second[..., :-1]) / (nodes[:, 3:] - nodes[:, :-3])
    cells = count - 3
    knots = np.array([nodes[:, shift : shift + cells] for shift in range(3)])
    packed = np.concatenate([knots, values[..., :cells], first[..., :cells], second[..., :cells], third])
    # Counted from the dense end, so that a loop at lower densities does no harm.
    lowest_beyond = np.minimum.accumulate(nodes[:, ::-1], axis=1)[:, ::-1]
    below = np.array([row.searchsorted(p) for row in lowest_beyond])
    cell = np.minimum(np.maximum(below - 2, 0), cells - 1) + cells * np.arange(rows)[:, None]
    taken = packed.reshape(len(packed), -1).take(cell, axis=1)
    d0, d1, d2 = p - taken[:3]
    c0, c1, c2, c3 = taken[3:].reshape(4, len(values), rows, -1)
    return np.where((below > 0) & (below < count), c0 + d0 * (c1 + d1 * (c2 + d2 * c3)), np.nan)


def _rough_roots(table: IsothermTable, p: Array) -> Array:
    """Interpolate a table against ρRT to the vapour at each ``p`` and, if it has a loop, to the liquid after them."""
    light, dense = table.vapor_end, table.liquid_begin
    if light < 2 or dense > table.r.size - 2:
        return np.full(p.size, np.nan)
    if 0 < dense - light < _NARROWEST_LOOP:
        loop = table.p[light - 1 : dense + 1]
        p = np.where((p < loop.min()) | (p > loop.max()), p, np.nan)
    # A thin gas's ρ/p is much straighter than its ρ, and its ρRT/p starts at 1.
    thin = slice(min(light, table.r.size // 4))
    nodes = table.p[thin]
    over_p = np.interp(p, np.concatenate([[0], nodes]), np.concatenate([[1], table.r[thin] / nodes]))
    vapor = np.where(p < nodes[-1], p * over_p, np.interp(p, table.p[:light], table.r[:light], right=np.nan))
    return np.concatenate([vapor, np.interp(p, table.p[dense:], table.r[dense:], left=np.nan)]) if dense else vapor


def _least_gibbs(a: Array, spacing: float, ideal: Array, p: Array) -> tuple[Array, Array, Array]:
    """Return ln f, a better ρRT than ``ideal``, and whether both are close, from a at even steps of ρRT from zero.

    ln f is the least value over ρ of g = a + p/(ρRT) - 1 + ln(ρRT). Being stationary, it needs only a rough root and
    the polynomial through the nearest nodes.
    """
    place = ideal / spacing
    centre = np.fmin(np.fmax(place.round(), 3), a.size - 4)
    coefficients = (_STENCIL @ a[centre.astype(int) + _WINDOW]).reshape(3, len(_WINDOW), -1)
    here, first, second = (coefficients * powers(place - centre, len(_WINDOW))).sum(axis=1)
    slope, curvature = 1 + place * first - p / ideal, 1 + place * (2 * first + place * second)
    step = -slope / curvature
    # What the next term of the series in the step, and the polynomial's last, could add.
    error = (10 * np.abs(slope) + np.abs(step)) * step * step + np.abs(coefficients[0, -1])
    close = (curvature > 0) & (error < _LARGEST_ERROR) & (place < a.size)
    return here + p / ideal - 1 + np.log(ideal) + slope * step / 2, ideal * (1 + step), close


@dataclass(frozen=True)
class Survey:
    """The table. Its first rows hold the pure solute at rising densities, and each later row one loading."""

    r: Array
    ideal: Array
    """ρRT, in Pa."""
    z: Array
    mu: Array
    x_over_w: Array

    @classmethod
    def of(cls, fluid: Fluid, size_ratio: float) -> Self:
        """Tabulate a uniform fluid, whose solute has ``size_ratio`` times the volume of its liquid."""
        r, x_over_w = _reduced_densities(fluid.branch), 1 / (_LOADINGS + size_ratio * (1 - _LOADINGS))
        x = np.ones((2, *r.shape))
        x[0, _SOLUTE_ROWS:] = _LOADINGS * x_over_w
        x[1] -= x[0]
        rho = r / fluid.volume(x)
        mu, z = gradients(fluid, rho, x)
        return cls(r, rho * (R * fluid.T), z, mu, x_over_w)

    def solute(self, p: Array) -> Array:
        """Return ln f and ρRT (Pa) of the solute's stable state, and roughly ln(f/x) of a trace of liquid in it.

        They are NaN where the table is too coarse.
        """
        ideal, z, mu = self.ideal[:_SOLUTE_ROWS].ravel(), self.z[:_SOLUTE_ROWS].ravel(), self.mu[:, :_SOLUTE_ROWS]
        roots = _rough_roots(IsothermTable.through(ideal, z * ideal), p)
        count, p = p.size, np.concatenate([p, p])[: roots.size]

        a = np.concatenate([[0], mu[0].ravel() - z + 1])
        log_f, roots, close = _least_gibbs(a, ideal[0], roots, p)
        if not (close | np.isnan(roots)).all():
            log_f, roots, close = _least_gibbs(a, ideal[0], roots, p)
        found = np.array([log_f, roots, np.interp(roots, ideal, mu[1].ravel()) + np.log(roots), close])
        vapor, liquid = found[:, :count], found[:, -count:]
        found = np.where((liquid[0] < vapor[0]) | np.isnan(vapor[0]), liquid, vapor)
        return np.where(found[-1], found[:-1], np.nan)

    def liquid_start(self, p: Array, log_f: Array) -> tuple[Array, Array]:
        """Return the loading w and the reduced density near which the dissolved solute reaches ``log_f``, or NaN.

        The table is followed only while the fugacity rises steadily with w, so a start never passes the first root.
        """
        rows, w = slice(_SOLUTE_ROWS, None), _LOADINGS[:, 0]
        # ln(f/w) is nearly straight in both p and w.
        columns = np.array([self.mu[0, rows] + np.log(self.ideal[rows] * self.x_over_w), self.r[rows]])
        table = _at_pressures(self.z[rows] * self.ideal[rows], columns, p)

        gap = table[0] + np.log(_LOADINGS) - log_f
        rising = gap[1:] - gap[:-1] > 0.01
        node = np.logical_and.accumulate(rising & (gap[1:] < 0)).sum(axis=0)
        points, cell = np.arange(p.size), np.minimum(node, w.size - 2)
        crosses, here, below = rising[cell, points] & (node == cell), table[:, cell, points], w[cell]
        slope, wanted = (table[:, cell + 1, points] - here) / w[1], log_f - here[0]
        found = np.where(cell > 0, below, np.minimum(np.exp(wanted), w[1]))
        for _ in range(2):
            found *= np.exp((wanted - slope[0] * (found - below) - np.log(found)) / (1 + slope[0] * found))
        found = np.where(crosses, np.minimum(found, below + w[1]), np.where(cell > 0, below, np.nan))
        return found, here[1] + np.where(crosses, slope[1] * (found - below), 0)
