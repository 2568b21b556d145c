"""Slow but sure root finding for many points at once: scan a grid, then refine the first sign change."""

from collections.abc import Callable

import numpy as np

from ..models.arithmetic import Array

# Called with trial values and, for each, the index of its point.
Residual = Callable[[Array, Array], Array]

_ZOOM_NODES = 9
_ZOOM_ROUNDS = 7
_NEAR_MISS = 0.1


def refine(residual: Residual, low: Array, high: Array, points: Array) -> Array:
    """Return the root inside each bracket, or NaN."""
    # Imported here because SciPy would double the time to a first answer, and most answers never come this way.
    from scipy.optimize.elementwise import find_root

    found = find_root(
        lambda value, index: residual(value, index.astype(int)),
        (low, high),
        args=(points,),
        tolerances={"xatol": 1e-11, "xrtol": 1e-12, "fatol": 1e-12},
    )
    return np.where(found.success, found.x, np.nan)


def first_root(residual: Residual, grid: Array) -> Array:
    """Return where the residual first rises through zero along ``grid`` (nodes, points), or NaN if it never does."""
    count = grid.shape[1]
    low, high = np.full(count, np.nan), np.full(count, np.nan)
    todo = np.arange(count)
    for _ in range(_ZOOM_ROUNDS):
        values = residual(grid.ravel(), np.tile(todo, len(grid))).reshape(grid.shape)
        columns = np.arange(todo.size)
        rising = (values[:-1] < 0) & (values[1:] >= 0)
        found, first = rising.any(axis=0), rising.argmax(axis=0)
        low[todo[found]], high[todo[found]] = grid[first, columns][found], grid[first + 1, columns][found]

        # Two close roots can hide between nodes, so look again around a near miss.
        values = np.nan_to_num(values, nan=-np.inf)
        peak = values.argmax(axis=0)
        left, right = np.maximum(peak - 1, 0), np.minimum(peak + 1, len(grid) - 1)
        best = values[peak, columns]
        drop = best - np.minimum(values[left, columns], values[right, columns])
        near = ~found & (best < 0) & (best > -np.minimum(_NEAR_MISS, 2 * drop))
        if not near.any():
            break
        grid = np.linspace(grid[left, columns][near], grid[right, columns][near], _ZOOM_NODES)
        todo = todo[near]

    roots = np.full(count, np.nan)
    if (points := np.flatnonzero(np.isfinite(low))).size:
        roots[points] = refine(residual, low[points], high[points], points)
    return roots
