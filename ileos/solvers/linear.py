"""Small linear systems, one for each point."""

import numpy as np

from ..models.arithmetic import Array


def eliminate(matrix: Array, right: Array) -> tuple[Array, Array]:
    """Solve ``matrix`` (n, n, points) for ``right`` (n, sides, points); return the solutions and the pivots.

    There is no pivoting, because the leading blocks here are positive definite but for a scaling. A singular point
    gets inf or NaN and spoils no other, where ``numpy.linalg.solve`` would raise for the whole batch.
    """
    size = len(matrix)
    rows = np.concatenate([matrix, right], axis=1)
    pivots = np.empty((size, rows.shape[-1]))
    for k in range(size):
        pivots[k] = rows[k, k]
        row = rows[k, k:] / pivots[k]
        rows[:, k:] -= rows[:, k, None] * row
        rows[k, k:] = row
    return rows[:, size:], pivots


def identity(size: int) -> Array:
    """Return the identity matrix, shaped to broadcast over points."""
    return np.eye(size)[:, :, None]
