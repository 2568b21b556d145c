"""The split of a binary mixture into two phases that both contain both components.

Compositions are carried as the logit s = ln(x_solute / x_liquid), so that a trace of either keeps all its digits.
"""

import numpy as np

from ..models.arithmetic import Array
from ..models.fluid import Fluid, Mixture
from .density import Phase, log_fugacity
from .failures import Failure

# Dense where miscibility gaps close: between equal moles and equal volumes of a small and a large molecule.
_GRID = np.concatenate([[-12, -8, -5, -3.5, -2.5, -1.8, -1.2, -0.6], np.linspace(0, 5.5, 23), [6, 6.7, 7.6, 9, 11, 14]])
_DIFFERENCE = 1e-5


def _fractions(s: Array) -> Array:
    return 1 / (1 + np.exp(np.array([-s, s])))


def log_fugacities(fluid: Fluid, p: Array, s: Array, phase: Phase) -> Array:
    """Return ln f of both components, shaped (2, rows, points), at the logits ``s`` (rows, points)."""
    index = np.tile(np.arange(p.size), len(s))
    x = _fractions(s.ravel())
    return (log_fugacity(fluid.take(index), p[index], x, phase) + np.log(x)).reshape(2, *s.shape)


def _first_gap(fluid: Fluid, p: Array, phase: Phase) -> tuple[Array, Array]:
    """Return the ends of the first gap in the convex hull of the Gibbs energy, and a failure where there is none."""
    x = _fractions(_GRID)
    gibbs = (x[:, :, None] * log_fugacities(fluid, p, np.outer(_GRID, np.ones(p.size)), phase)).sum(axis=0)
    chords = (gibbs[:, None] - gibbs) / (x[0][:, None] - x[0])[:, :, None]
    earlier = np.tri(len(_GRID), k=-1, dtype=bool)[:, :, None] & np.isfinite(chords)
    later = earlier.transpose(1, 0, 2)
    on_hull = np.where(earlier, chords, -np.inf).max(axis=1) <= np.where(later, chords, np.inf).min(axis=1)
    on_hull &= np.isfinite(gibbs)
    inside = (~on_hull).argmax(axis=0)
    beyond = on_hull & (np.arange(len(_GRID))[:, None] > inside)
    failure = np.select(
        [np.isnan(gibbs[0]), on_hull.all(axis=0), ~beyond.any(axis=0)],
        [Failure.NO_LIQUID, Failure.ONE_PHASE, Failure.NO_LIQUID_SOLUTE],
        Failure.NONE,
    )
    return _GRID[np.array([inside - 1, beyond.argmax(axis=0)])], failure


def tangent_step(fluid: Fluid, p: Array, s: Array, phase: Phase) -> Array:
    """Return the Newton step on the logits ``s`` (2, points) of both phases towards equal fugacities."""
    log_f = log_fugacities(fluid, p, np.vstack([s, s + _DIFFERENCE]), phase)
    exchange = log_f[0] - log_f[1]
    stiffness = (exchange[2:] - exchange[:2]) / _DIFFERENCE
    mismatch, x = log_f[:, 0] - log_f[:, 1], _fractions(s)
    # Gibbs-Duhem ties both slopes of a phase to its stiffness, which solves the two equations in closed form.
    step = -(x[:, ::-1] * mismatch[:, None]).sum(axis=0) / ((x[0, 1] - x[0, 0]) * stiffness)
    # An unstable phase moves outwards: gently near a critical point, and far where a trace of liquid still clusters.
    outwards = np.array([[-1], [1]]) * np.maximum(np.abs(s) - 8, 0.1)
    return np.where(stiffness <= 0, outwards, step)


def settle(fluid: Fluid, p: Array, start: Array, phase: Phase) -> tuple[Array, Array]:
    """Return the logits of two coexisting phases near ``start`` (2, points), and each point's failure."""
    s, failure = start.copy(), np.full(p.size, Failure.NOT_CONVERGED)
    todo, last = np.flatnonzero(np.isfinite(s[0])), np.full(p.size, np.inf)
    for _ in range(25):
        if not todo.size:
            break
        now = s[:, todo]
        step = tangent_step(fluid.take(todo), p[todo], now, phase)
        # Steps may grow as a component becomes a trace, where its fugacity is straight. The phases must not meet.
        reach = np.maximum(np.abs(now) - 6, 1.0)
        inwards = np.minimum((now[1] - now[0]) / 3, np.maximum(reach / 2, 2.0))
        s[:, todo] += np.clip(step, [-reach[0], -inwards[1]], [inwards[0], reach[1]])
        size, apart = np.abs(step).max(axis=0), now[1] - now[0] > 0.02
        # Where clustering flattens the fugacities, rounding errors keep a tiny step from shrinking any further.
        solved = (size < 1e-7) | ((size < 1e-4) & (size > last[todo] / 2))
        failure[todo[solved]], failure[todo[~apart]], last[todo] = Failure.NONE, Failure.ONE_PHASE, size
        todo = todo[~solved & apart & np.isfinite(size)]
    return s, failure


def _two_phases(mixture: Mixture, T: Array, p: Array, phase: Phase) -> tuple[Array, Array, Array]:
    """Return x of the solute in the phase rich in liquid, x of the liquid in the other, and each point's failure."""
    fluid = mixture.at(T)
    start, no_gap = _first_gap(fluid, p, phase)
    s, failure = settle(fluid, p, np.where(no_gap, np.nan, start), phase)
    failure = np.where(no_gap, no_gap, failure)
    x = np.where(failure == Failure.NONE, _fractions(s), np.nan)
    return x[0, 0], x[1, 1], failure


def liquid_liquid(mixture: Mixture, T: Array, p: Array) -> tuple[Array, Array, Array]:
    """Split into two liquids, even where a vapour would be more stable."""
    return _two_phases(mixture, T, p, "liquid")


def phase_split(mixture: Mixture, T: Array, p: Array) -> tuple[Array, Array, Array]:
    """Split into whichever two phases the model prefers."""
    return _two_phases(mixture, T, p, "stable")
