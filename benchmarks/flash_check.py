"""Verify a flash: its mass balance, its fugacities, and a scan of the Gibbs energy for anything lower.

Densities and Gibbs energies come from the reference solver. Only the fugacities use the engine's complex step, because
a finite difference cannot resolve a trace.
"""

import numpy as np
from reference import stable_state

from ileos.models.arithmetic import Array
from ileos.models.fluid import Fluid, Mixture
from ileos.solvers.derivatives import log_fugacity_ratio
from ileos.systems.flash import Flash

BALANCE_TOLERANCE = 1e-9
# The reference's densities limit these two.
FUGACITY_TOLERANCE, GIBBS_TOLERANCE = 1e-5, 1e-6
_TRIALS = 48


def _trials(fluid: Fluid, random: np.random.Generator, count: int) -> Array:
    """Return random mole fractions: even in volume, or with the ionic liquid anywhere down to a trace."""
    volumes = random.dirichlet(np.full(fluid.size, 0.4), count).T + 1e-12
    volumes[-1] *= random.choice([1, 1, 1, 0.03, 1e-4, 1e-20], count)
    moles = volumes / fluid.pure_volumes
    return moles / moles.sum(axis=0)


def _log_fugacities(fluid: Fluid, p: Array, x: Array, care: int) -> Array:
    rho = stable_state(fluid, p, x, care)[0]
    return log_fugacity_ratio(fluid, rho[None], x, p)[:, 0] + np.log(x)


def _faults(fluid: Fluid, p: Array, amounts: Array, x: Array, random: np.random.Generator, care: int) -> Array:
    """Return the spread of ln f between each point's phases, and how far a trial lies below their tangent plane."""
    present, log_f = amounts > 0, np.full(x.shape, np.nan)
    owner = np.nonzero(present)[1]
    log_f[:, present] = np.nan_to_num(_log_fugacities(fluid.take(owner), p[owner], x[:, present], care), nan=np.inf)
    highest, lowest = np.nanmax(log_f, axis=1), np.nanmin(log_f, axis=1)
    owner = np.tile(np.arange(p.size), _TRIALS * care)
    trials = _trials(fluid.take(owner), random, owner.size)
    above = stable_state(fluid.take(owner), p[owner], trials)[1] - (trials * lowest[:, owner]).sum(axis=0)
    return np.array([(highest - lowest).max(axis=0), -above.reshape(-1, p.size).min(axis=0)])


def flash_faults(mixture: Mixture, z: Array, found: Flash, random: np.random.Generator) -> dict[int, str]:
    """Return what is wrong at each faulty point of a flash of the overall mole fractions ``z`` (components, points)."""
    solved = np.flatnonzero(np.array(found.reasons) == "")
    if not solved.size:
        return {}
    amounts = np.array([each.values.ravel()[solved] for each in (found.vapor_fraction, *found.liquid_fractions)])
    x = np.array([[part.values.ravel()[solved] for part in each.values()] for each in (found.y, *found.liquids)])
    x, (T, p) = x.swapaxes(0, 1), (found.conditions[name].ravel()[solved] for name in "Tp")
    fluid = mixture.take(solved).at(T)

    # A flash is given the solutes and takes the rest as the liquid, which rounds differently when that is a trace.
    z = np.vstack([z[:-1], 1 - z[:-1].sum(axis=0)])
    imbalance = np.abs(np.nansum(amounts * x, axis=1) / z[:, solved] - 1).max(axis=0)
    spread, depth = _faults(fluid, p, amounts, x, random, care=1)
    # The coarse grids can step over two close roots, so a doubt about the fugacities is settled on fine ones.
    if (doubt := np.flatnonzero(~(spread < FUGACITY_TOLERANCE))).size:
        parts = fluid.take(doubt), p[doubt], amounts[:, doubt], x[..., doubt]
        spread[doubt], depth[doubt] = _faults(*parts, random, care=12)
    tests = (
        (depth, GIBBS_TOLERANCE, "another phase lies lower by {:.2g} RT"),
        (spread, FUGACITY_TOLERANCE, "ln f differs by {:.2g}"),
        (imbalance, BALANCE_TOLERANCE, "the mass balance is off by {:.2g}"),
    )
    return {
        int(solved[index]): text.format(errors[index])
        for errors, tolerance, text in tests
        for index in np.flatnonzero(~(errors < tolerance))
    }
