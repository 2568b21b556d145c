"""The phases into which a mixture of given overall composition z splits, at given T and p.

The feed starts as one phase. While the tangent-plane test finds a phase that lowers the Gibbs energy, that phase joins
the others, and G/RT = Σₖ βₖ Σᵢ xᵢₖ ln fᵢₖ is minimised again. Newton's equations for the common ln fᵢ = λᵢ and the
amounts βₖ are

    Δln xₖ = complianceₖ (λ - ln fₖ)        each phase moves towards λ,
    Σᵢ xᵢₖ (λᵢ - ln fᵢₖ) = 0                 obeys Gibbs-Duhem,
    Σₖ xᵢₖ (βₖ Δln xᵢₖ + Δβₖ) = 0            and keeps the mass balance.

Only Δln x is kept: the amounts follow from it by Rachford-Rice, so that the balance is exact and a phase can vanish.
"""

from dataclasses import dataclass

import numpy as np

from ..models.arithmetic import Array
from ..models.fluid import Fluid, Mixture
from .amounts import divide
from .density import DENSEST_VAPOR, THINNEST_LIQUID, density
from .failures import Failure
from .linear import eliminate, identity
from .phases import Phase, density_near, moved, normalised, phase_at, safe_length, separation
from .points import PointRecord
from .saturation import flattest
from .solubility import ABSENT
from .stability import UNSTABLE, Trial, lowest_trial

_FUGACITY_TOLERANCE = 1e-9
_ROUNDING_IN_GIBBS = 1e-10
_MERGED = 1e-5
# With a smaller volume fraction of ionic liquid, a phase counts as its solutes alone when it is named.
_SOLUTE_RICH = 0.2


@dataclass
class Split(PointRecord):
    """Phases along the axis before the points, and their moles for each mole of feed. An unused place has none."""

    amount: Array
    phase: Phase

    def gibbs(self) -> Array:
        return (self.amount * (self.phase.x * self.phase.log_f).sum(axis=0)).sum(axis=0)

    def reordered(self, order: Array) -> "Split":
        """Return the phases in the places ``order`` (places, points)."""
        columns = np.arange(order.shape[1])
        phase = Phase(*(values[..., order, columns] for values in vars(self.phase).values()))
        return Split(self.amount[order, columns], phase)

    def packed(self, places: int) -> "Split":
        """Return the phases from the largest down in so many places, with empty copies of the largest in the rest."""
        order = np.argsort(-self.amount, axis=0)[np.minimum(np.arange(places), len(self.amount) - 1)]
        used = np.arange(places)[:, None] < (self.amount > 0).sum(axis=0)
        split = self.reordered(np.where(used, order, order[0]))
        return Split(split.amount * used, split.phase)


@dataclass
class Feed(PointRecord):
    """The overall mole fractions z (components, points), at the pressure p."""

    fluid: Fluid
    p: Array
    z: Array


@dataclass
class _Descent(PointRecord):
    """The points that are still moving. The next iterate lies ``length`` along ``step``, for the ``present`` phases."""

    index: Array
    feed: Feed
    split: Split
    gibbs: Array
    present: Array
    step: Array
    length: Array
    promise: Array
    """The fall in G for each mole of a new phase, of which its first step must deliver a share."""


@dataclass(frozen=True)
class Equilibrium:
    """The vapour, then the liquids from the richest in ionic liquid. An absent phase has no amount, and NaN for x."""

    amount: Array
    """Moles for each mole of feed, with shape (components + 1, points)."""
    x: Array
    """Mole fractions, with shape (components, components + 1, points)."""
    rho: Array
    """Molar densities in mol/m³, in the shape of ``amount``."""
    failure: Array


def _mismatch(split: Split, z: Array) -> Array:
    """Return each phase's ln f less the feed's mean, and 0 in an unused place."""
    phase = split.phase
    mean = (split.amount * phase.x * phase.log_f).sum(axis=1) / z
    return np.where(split.amount > 0, phase.log_f - mean[:, None], 0)


def _newton_step(split: Split, z: Array, mismatch: Array) -> Array:
    """Return Δln x (components, places, points), from the module's equations."""
    used, compliance = split.amount > 0, split.phase.compliance
    x = split.phase.x * used
    weighted = (split.amount * x / z[:, None])[:, None] * compliance
    balance = np.concatenate([weighted.sum(axis=2), x / z[:, None]], axis=1)
    gibbs_duhem = np.concatenate([x.swapaxes(0, 1), identity(len(used)) * ~used], axis=1)
    right = np.concatenate([(weighted * mismatch).sum(axis=(1, 2)), (x * mismatch).sum(axis=0)])
    common = eliminate(np.concatenate([balance, gibbs_duhem]), right[:, None])[0][: len(z)]
    return (compliance * (common - mismatch)).sum(axis=1) * used


def _stepped(at: _Descent) -> Split:
    old = at.split.phase
    K = np.where(at.present, moved(old.x, at.length * at.step), 0)
    amount, x = divide(at.feed.z, K, np.where(at.split.amount > 0, at.split.amount, 0.1 * at.present))
    used = amount > 0
    feed, x = at.feed.take(np.nonzero(used)[1]), normalised(x[:, used])
    rho = density_near(feed.fluid, feed.p, x, old.r[used], may_jump=True)
    phase = old.take(np.arange(at.index.size))
    phase.put(used, phase_at(feed.fluid, feed.p, x, rho))
    return Split(amount, phase)


def _repeats(split: Split) -> Array:
    """Return which phases have become the same as one in an earlier place."""
    repeats, phase = np.zeros(split.amount.shape, dtype=bool), split.phase
    for k in range(1, len(repeats)):
        same = separation(phase.volume_fractions[:, k, None], phase.r[k], phase.along(slice(k))) < _MERGED
        repeats[k] = (split.amount[k] > 0) & (same & (split.amount[:k] > 0)).any(axis=0)
    return repeats


def _with_trial(feed: Feed, split: Split, trial: Trial) -> _Descent:
    """Start a descent whose first step lets the trial phase grow."""
    count = (split.amount > 0).sum(axis=0)
    split, points = split.packed(count.max() + 1), np.arange(count.size)
    for name, values in vars(trial.phase).items():
        getattr(split.phase, name)[..., count, points] = values
    promise = np.zeros(split.amount.shape)
    promise[count, points] = np.minimum(-trial.distance, 200)
    step = promise * np.ones(split.phase.x.shape)
    present = np.arange(len(split.amount))[:, None] <= count
    return _Descent(points, feed, split, split.gibbs(), present, step, np.ones(count.size), promise)


def _minimise(at: _Descent) -> tuple[Split, Array]:
    """Return the split of least Gibbs energy that the descent reaches, and whether its fugacities are equal."""
    found, converged = at.split.take(at.index), np.zeros(at.index.size, dtype=bool)
    for remaining in range(80, -1, -1):
        split = _stepped(at)
        gibbs, mismatch, repeats = split.gibbs(), _mismatch(split, at.feed.z), _repeats(split)
        lower = gibbs <= at.gibbs - 0.02 * (at.promise * split.amount).sum(axis=0) + _ROUNDING_IN_GIBBS
        merging = repeats.any(axis=0)
        step = np.where(merging, 0, _newton_step(split, at.feed.z, mismatch))
        at.split.put(lower, split.take(lower))
        # The step that drops a repeated phase must be taken, whatever it does to G.
        at.gibbs = np.where(lower, np.where(merging, np.inf, gibbs), at.gibbs)
        at.present = np.where(lower, (split.amount > 0) & ~repeats, at.present)
        at.step, at.promise = np.where(lower, step, at.step), at.promise * ~lower
        at.length = np.where(lower, safe_length(split.phase, step).min(axis=0), 0.3 * at.length)

        solved = lower & ~merging & (np.abs(mismatch).max(axis=(0, 1)) < _FUGACITY_TOLERANCE)
        if (done := solved | ~(at.length > 1e-6) | (remaining == 0)).any():
            found.put(at.index[done], at.split.take(done))
            converged[at.index[solved]] = True
            if done.all():
                break
            at = at.take(np.flatnonzero(~done))
    return found, converged


def _stable_split(feed: Feed) -> tuple[Split, Array]:
    size, count = feed.z.shape
    whole = phase_at(feed.fluid, feed.p, feed.z, density(feed.fluid, feed.p, feed.z, "stable"))
    # The phase rule allows as many phases as components, and one more takes part for a moment when it replaces one.
    found = Split(np.ones((1, count)), whole.along(np.newaxis)).packed(size + 1)
    failure = np.where(np.isnan(whole.r), Failure.NO_LIQUID, Failure.NOT_CONVERGED)
    todo, converged = np.flatnonzero(np.isfinite(whole.r)), np.ones(count, dtype=bool)
    for turn in range(2 * size + 3):
        if not todo.size:
            break
        part, split = feed.take(todo), found.take(todo)
        # Most feeds split into a liquid and a vapour, so the first test looks no further.
        trial = lowest_trial(part.fluid, part.p, split.packed((split.amount > 0).sum(axis=0).max()).phase, turn > 0)
        unstable = trial.distance < UNSTABLE
        if (growing := np.flatnonzero(unstable & ((split.amount > 0).sum(axis=0) <= size))).size:
            descent = _with_trial(part.take(growing), split.take(growing), trial.take(growing))
            split, converged[todo[growing]] = _minimise(descent)
            found.put(todo[growing], split.packed(size + 1))
        if turn > 0:
            failure[todo[~unstable & converged[todo]]] = Failure.NONE
            todo = todo[unstable]
    return found, failure


def is_vapor(fluid: Fluid, x: Array, r: Array) -> Array:
    """Say whether a phase is a vapour or a supercritical fluid, and not on the dense side of its isotherm's loop."""
    vapor = r < THINNEST_LIQUID * fluid.branch.liquid_start
    if (dense := np.flatnonzero(~vapor)).size:
        fluid, x = fluid.take(dense), x[:, dense]
        rho, slope = flattest(fluid, x)
        vapor[dense] = ~(slope < 0) | (r[dense] < rho * fluid.volume(x[:, None])[0])
    return vapor


def _named(fluid: Fluid, split: Split) -> Split:
    """Put the vapour first, or an empty place if there is none, and then the liquids."""
    used, points = split.amount > 0, np.arange(split.amount.shape[1])
    lightest = np.where(used, split.phase.r, np.inf).argmin(axis=0)
    phase = split.reordered(lightest[None]).phase.along(0)
    solute_rich, vapor = phase.volume_fractions[-1] < _SOLUTE_RICH, np.zeros(points.size, dtype=bool)
    if (unsure := np.flatnonzero(solute_rich | (phase.r < DENSEST_VAPOR * fluid.branch.liquid_start))).size:
        x = normalised(np.vstack([phase.x[:-1], phase.x[-1] * ~solute_rich]))
        vapor[unsure] = is_vapor(fluid.take(unsure), x[:, unsure], phase.r[unsure])
    rank = np.where(used, -split.phase.volume_fractions[-1], 1.0)
    rank[np.where(vapor, lightest, len(used) - 1), points] = -2
    return split.reordered(np.argsort(rank, axis=0))


def flash(mixture: Mixture, T: Array, p: Array, z: Array) -> Equilibrium:
    """Return the stable phases of the overall mole fractions ``z`` (components, points), the ionic liquid last."""
    fluid = mixture.at(T)
    split, failure = _stable_split(Feed(fluid, p, normalised(np.maximum(z, ABSENT))))
    split = _named(fluid, split)
    used, phase = (split.amount > 0) & (failure == Failure.NONE), split.phase
    x = np.where(used, phase.x * (z > 0)[:, None], np.nan)
    rho = np.where(used, phase.r / fluid.volume(phase.x), np.nan)
    return Equilibrium(np.where(failure == Failure.NONE, split.amount, np.nan), x, rho, failure)
