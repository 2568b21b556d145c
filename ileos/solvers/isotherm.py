"""Starting values from one table, where all points share their temperature and parameters.

A pass over the Helmholtz terms costs nearly as much for one point as for a hundred, so a table that saves three passes
pays for itself.
"""

import numpy as np

from ..constants import R
from ..models.arithmetic import Array
from ..models.fluid import Branch, Fluid
from .density import DIFFERENCE, IsothermTable
from .derivatives import energy_and_compressibility, gradients

_PROBES = np.array([[1.0], [1 + DIFFERENCE]])
# In nodes. A narrower loop is so near the critical point that the stable root may lie beyond a branch's last node.
_NARROWEST_LOOP = 16
_LOADINGS = np.linspace(0, 0.5, 12)
_DENSITY_NODES = 16


def pure_fugacity(fluid: Fluid, p: Array) -> tuple[Array, Array]:
    """Return ln f (Pa) and the molar density of a pure fluid's stable state; NaN where two passes are not enough.

    ln f is the least value over ρ of g = a(ρ) + p/(ρRT) - 1 + ln(ρRT). Being stationary, it needs only a rough root
    and the curvature there.
    """
    one = np.ones((1, 1))
    table = IsothermTable.of(fluid, one)
    rho, RT = table.r / fluid.volume(one[:, None])[0, 0], R * fluid.T[0]
    light, dense = table.vapor_end, table.liquid_begin
    if light < 2 or dense > rho.size - 2:
        return np.full(p.size, np.nan), np.full(p.size, np.nan)
    # A thin gas's ρ/p is much straighter than its ρ.
    thin = min(light, rho.size // 4)
    over_p = np.interp(p, np.append(0, table.p[:thin]), np.append(1 / RT, rho[:thin] / table.p[:thin]))
    roots = np.where(p < table.p[thin - 1], p * over_p, np.interp(p, table.p[:light], rho[:light], right=np.nan))
    if 0 < dense - light < _NARROWEST_LOOP:
        loop = table.p[light - 1 : dense + 1]
        p = np.where((p < loop.min()) | (p > loop.max()), p, np.nan)
    if dense:
        roots = np.concatenate([roots, np.interp(p, table.p[dense:], rho[dense:], left=np.nan)])
        p = np.tile(p, 2)

    probes = _PROBES * roots
    a, z = energy_and_compressibility(fluid, probes, np.ones((1, p.size)))
    ideal = roots * RT
    slope, curvature = z[0] - p / ideal, (z[1] * _PROBES[1] - z[0]) / DIFFERENCE
    step = -slope / curvature
    log_f = a[0] + p / ideal - 1 + np.log(ideal) + slope * step / 2
    close = (curvature > 0) & (np.abs(step) < 5e-4) & (np.abs(slope) * step * step < 5e-11)
    found = np.array([log_f, roots * (1 + step), close])
    if dense:
        vapor, liquid = np.split(found, 2, axis=1)
        found = np.where((liquid[0] < vapor[0]) | np.isnan(vapor[0]), liquid, vapor)
    log_f, density = np.where(found[2], found[:2], np.nan)
    return log_f, density


def _liquid_densities(branch: Branch) -> Array:
    """Return reduced densities that span the liquids, evenly in ln(r / (pole - r))."""
    start = branch.liquid_start
    low, high = (r / (branch.pole - r) for r in (0.68 * start, min(1.08 * start, 0.2 * start + 0.8 * branch.densest)))
    odds = low * (high / low) ** (np.arange(_DENSITY_NODES) / (_DENSITY_NODES - 1))
    return branch.pole * odds / (1 + odds)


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


def loading_start(fluid: Fluid, size_ratio: float, p: Array, log_f: Array) -> tuple[Array, Array]:
    """Return the volume fraction w and the reduced density near which one solute reaches ``log_f``, or NaN.

    The table is followed only while the fugacity rises steadily with w, so a start never lies beyond the first root.
    """
    w, r = _LOADINGS, _liquid_densities(fluid.branch)
    x_over_w = 1 / (w + size_ratio * (1 - w))
    x = np.array([w * x_over_w, 1 - w * x_over_w])[:, :, None]
    rho = r / fluid.volume(x)
    mu, z = gradients(fluid, rho, x.repeat(r.size, axis=2))
    ideal = rho * (R * fluid.T)
    # ln(f/w) is nearly straight in both p and w.
    columns = np.array([mu[0] + np.log(ideal * x_over_w[:, None]), np.broadcast_to(r, rho.shape)])
    table = _at_pressures(z * ideal, columns, p)

    gap = table[0] + np.log(np.maximum(w, 1e-300))[:, None] - log_f
    rising = gap[1:] - gap[:-1] > 0.01
    node = np.logical_and.accumulate(rising & (gap[1:] < 0)).sum(axis=0)
    points, cell = np.arange(p.size), np.minimum(node, w.size - 2)
    crosses = rising[cell, points] & (node == cell)
    here = table[:, cell, points]
    slope = (table[:, cell + 1, points] - here) / w[1]
    found = np.minimum(np.exp(log_f - here[0]), w[cell + 1])
    found = np.where(cell > 0, w[cell], found)
    for _ in range(3):
        found *= np.exp((log_f - here[0] - slope[0] * (found - w[cell]) - np.log(found)) / (1 + slope[0] * found))
    found = np.where(crosses, np.minimum(found, w[cell + 1]), np.where(cell > 0, w[cell], np.nan))
    return found, here[1] + np.where(crosses, slope[1] * (found - w[cell]), 0)
