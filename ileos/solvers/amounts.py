"""How a feed divides between phases whose fugacity coefficients are held fixed: Rachford-Rice for any number of phases.

With Kᵢₖ ∝ 1/φᵢₖ and Eᵢ = Σₖ βₖ Kᵢₖ, the amounts βₖ ≥ 0 minimise the convex function Σₖ βₖ - Σᵢ zᵢ ln Eᵢ. Then
xᵢₖ = zᵢ Kᵢₖ / Eᵢ meets the mass balance, and a phase that should vanish has β = 0.
"""

import numpy as np

from ..models.arithmetic import Array
from .linear import eliminate, identity

# No step may shrink an E by more than this share, which keeps Newton within reach of the logarithm.
_LARGEST_LOSS = 0.8


def _newton_step(curvature: Array, slope: Array, beta: Array) -> Array:
    """Return the step that leaves at zero the phases which would go below it."""
    free, unit = (beta > 0) | (slope < 0), identity(len(beta))
    for _ in range(len(beta)):
        # With more phases than components the curvature is singular; the ridge then steps until one has gone.
        matrix = np.where(free & free[:, None], curvature * (1 + 1e-12 * unit), unit)
        step = eliminate(matrix, -(slope * free)[:, None])[0][:, 0]
        if not (blocked := (beta == 0) & (step < 0)).any():
            break
        free &= ~blocked
    return step


def divide(z: Array, K: Array, start: Array) -> tuple[Array, Array]:
    """Return the amounts (phases, points) and mole fractions (components, phases, points) that the feed ``z`` gives.

    ``K`` has the shape of the mole fractions, and is 0 for a phase that may not form. ``start`` is positive elsewhere.
    """
    K = K / K.max(axis=1, keepdims=True)
    # One substitution gives even a very small phase its order of magnitude.
    beta = start * (K * (z / (K * start).sum(axis=1))[:, None]).sum(axis=0)
    for _ in range(60):
        reach = K / (K * beta).sum(axis=1, keepdims=True)
        x = z[:, None] * reach
        slope = 1 - x.sum(axis=0)
        if not (np.where(beta > 0, np.abs(slope), -slope) > 1e-13).any():
            break
        step = _newton_step((x[:, :, None] * reach[:, None]).sum(axis=0), slope, beta)
        to_zero = np.where(step < 0, -beta / step, np.inf)
        loss = -(reach * step).sum(axis=1).min(axis=0)
        length = np.minimum(to_zero.min(axis=0), _LARGEST_LOSS / np.maximum(loss, _LARGEST_LOSS))
        beta = np.where(to_zero <= length, 0, beta + length * step)
    total = np.where(beta > 0, x.sum(axis=0), 1)
    return beta * total, x / total
