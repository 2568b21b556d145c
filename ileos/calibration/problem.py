"""The most probable coefficients and their covariance, given blocks of residuals and a prior for each coefficient."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import cho_factor, cho_solve
from scipy.sparse.linalg import LinearOperator, aslinearoperator, cg

from ..models.arithmetic import Array
from ..models.descriptors import terms
from ..models.trends import TrendTable
from ..substances import Liquid

# A coefficient is named by its group (the liquid, a solute, a rule or the offsets), its trend and its term.
Key = tuple[str, str, str]
Coefficients = dict[Key, float]
# The value of each trend at each point, keyed by its group and its name.
Trends = dict[tuple[str, str], Array]
Residuals = Callable[[Trends], Array]
Solve = Callable[[Trends], tuple[Array, Residuals]]

# Degrees of freedom of the Student distributions.
POINT_TAILS, OFFSET_TAILS = 4.0, 3.0
# Far from the answer every residual looks like an outlier, so the tails start this much wider and narrow step by step.
_COLD_START, _WARM_START, _NARROWING = 32.0, 2.0, 2.0
_SETTLED, _MOST_STEPS, _REWEIGHTINGS = 0.5, 60, 4


def nested(coefficients: Coefficients) -> dict[str, dict[str, dict[str, float]]]:
    """Return the coefficients by group, then trend, then term."""
    table: dict[str, dict[str, dict[str, float]]] = {}
    for (group, trend, term), value in coefficients.items():
        table.setdefault(group, {}).setdefault(trend, {})[term] = value
    return table


def trends_of(coefficients: Coefficients, groups: Sequence[str], liquids: Sequence[Liquid]) -> Trends:
    """Return the trends of some groups, with one point for each liquid."""
    tables = nested({key: value for key, value in coefficients.items() if key[0] in groups})
    found: Trends = {}
    for group, table in tables.items():
        evaluate = TrendTable(table)
        values = {liquid: evaluate(liquid) for liquid in set(liquids)}
        found |= {(group, name): np.array([values[liquid][name] for liquid in liquids]) for name in table}
    return found


@dataclass(frozen=True)
class Prior:
    """What a coefficient is expected to be, and how far from that it typically lies."""

    mean: float
    width: float
    heavy_tails: bool = False


@dataclass
class Block:
    """Some points, and how their residuals follow from the trends."""

    liquids: Sequence[Liquid]
    groups: Sequence[str]
    solve: Solve
    """Gives the residuals, and a cheap function that is right for small changes."""
    scatter: float
    weights: Array | float = 1.0
    heavy_tails: bool = False
    linear: Sequence[Mapping[Key, float]] = field(default_factory=list)
    """For each point, the multiples of other coefficients that are added to its residual."""
    one_sided: bool = False
    """Whether only a positive residual counts."""


def _matrix(rows: Sequence[Mapping[Any, float]], place: Mapping[Any, int]) -> Any:
    entries = [(i, place[key], value) for i, row in enumerate(rows) for key, value in row.items() if key in place]
    i, j, values = zip(*entries, strict=True) if entries else ((), (), ())
    return sparse.csr_array((values, (i, j)), shape=(len(rows), len(place)), dtype=float)


class Design:
    """The linear map from the unknowns, counted in prior widths from their means, to the trends of one block."""

    def __init__(self, block: Block, priors: Mapping[Key, Prior], held: Coefficients) -> None:
        self.block, place = block, {key: index for index, key in enumerate(priors)}
        liquids = {liquid: index for index, liquid in enumerate(dict.fromkeys(block.liquids))}
        self.owner = np.array([liquids[liquid] for liquid in block.liquids])
        means = held | {key: prior.mean for key, prior in priors.items()}
        widths = sparse.diags_array([prior.width for prior in priors.values()])
        self.centre = trends_of(means, block.groups, list(liquids))
        columns: dict[tuple[str, str], dict[str, int]] = {}
        for (group, trend, term), index in place.items():
            if group in block.groups:
                columns.setdefault((group, trend), {})[term] = index
        vocabulary = {term: index for index, term in enumerate(dict.fromkeys(t for c in columns.values() for t in c))}
        amounts = _matrix([terms(liquid) for liquid in liquids], vocabulary)
        self.moving = {}
        for name, own in columns.items():
            picks = (np.ones(len(own)), ([vocabulary[term] for term in own], list(own.values())))
            self.moving[name] = amounts @ sparse.csr_array(picks, shape=(len(vocabulary), len(place))) @ widths
        rows = block.linear or [{}] * self.owner.size
        self.linear = _matrix(rows, place) @ widths
        self.shift = np.array([sum(means.get(key, 0.0) * amount for key, amount in row.items()) for row in rows])
        self.stacked = sparse.vstack([*self.moving.values(), sparse.eye_array(len(place))], format="csr")

    def trends(self, unknowns: Array) -> Trends:
        moved = {name: self.centre[name] + matrix @ unknowns for name, matrix in self.moving.items()}
        return {name: values[self.owner] for name, values in (self.centre | moved).items()}

    def slopes(self, trends: Trends, nearby: Residuals) -> Any:
        """Return the Jacobian's left factor, of which `stacked` is the right: one difference for each trend."""
        here, points, parts = nearby(trends), np.arange(self.owner.size), []
        for name, matrix in self.moving.items():
            step = 1e-6 * abs(matrix).max()
            slope = (nearby({**trends, name: trends[name] + step}) - here) / step
            # A point that gains or loses its solution within the step has no slope.
            slope = np.where(np.abs(slope * step) < 0.01, slope, 0.0)
            parts.append(sparse.csr_array((slope, (points, self.owner)), shape=(points.size, matrix.shape[0])))
        return sparse.hstack([*parts, self.linear], format="csr")


def _student(scaled: Array, tails: Array | float) -> tuple[Array, Array]:
    """Return twice the negative log density of a Student distribution, and the weight that has its slope."""
    return (tails + 1) * np.log1p(scaled**2 / tails), (tails + 1) / (tails + scaled**2)


@dataclass(frozen=True)
class _State:
    unknowns: Array
    residuals: list[Array]
    trends: list[Trends]
    nearby: list[Residuals]


class Problem:
    """Fit the coefficients that have a prior, with the others held, by reweighted Levenberg-Marquardt steps."""

    def __init__(self, blocks: Sequence[Block], priors: Mapping[Key, Prior], held: Coefficients) -> None:
        self.blocks = [block for block in blocks if len(block.liquids)]
        self.priors, self.held = priors, held
        self.means, self.widths = np.array([(prior.mean, prior.width) for prior in priors.values()]).T
        self.heavy = np.array([prior.heavy_tails for prior in priors.values()])
        self.designs = [Design(block, priors, held) for block in self.blocks]
        self._stacked = sparse.vstack([design.stacked for design in self.designs], format="csr")

    def _state(self, unknowns: Array) -> _State:
        state = _State(unknowns, [], [design.trends(unknowns) for design in self.designs], [])
        for design, trends in zip(self.designs, state.trends, strict=True):
            residuals, nearby = design.block.solve(trends)
            state.residuals.append(residuals + design.shift + design.linear @ unknowns)
            state.nearby.append(nearby)
        return state

    def _loss(self, unknowns: Array, residuals: Sequence[Array], blur: float = 1.0) -> tuple[float, Array, list[Array]]:
        """Return the loss, and the weights of the unknowns and of each block's residuals."""
        cost, weight = _student(unknowns / blur, OFFSET_TAILS)
        total, weights = float(np.where(self.heavy, cost * blur**2, unknowns**2).sum()), []
        for block, values in zip(self.blocks, residuals, strict=True):
            scaled, counted = values / block.scatter, (values > 0) | (not block.one_sided)
            cost, slope = _student(scaled / blur, POINT_TAILS) if block.heavy_tails else ((scaled / blur) ** 2, 1.0)
            total += float((block.weights * counted * cost).sum()) * blur**2
            weights.append(block.weights * counted * slope / block.scatter**2)
        return total, np.where(self.heavy, weight, 1.0), weights

    def _slopes(self, state: _State) -> list[Any]:
        parts = zip(self.designs, state.trends, state.nearby, strict=True)
        return [design.slopes(trends, nearby) for design, trends, nearby in parts]

    def _inverse(self, slopes: Sequence[Any], diagonal: Array, weights: Sequence[Array]) -> Callable[[Array], Array]:
        """Return a function that divides by the curvature of the loss."""
        left = sparse.block_diag([a.T @ (a * w[:, None]) for a, w in zip(slopes, weights, strict=True)], format="csr")
        curvature = (self._stacked.T @ (left @ self._stacked)).toarray()
        curvature[np.diag_indices_from(curvature)] += diagonal
        factor = cho_factor(curvature.T, overwrite_a=True, check_finite=False)
        return lambda vectors: cho_solve(factor, vectors, check_finite=False)

    def _step(self, state: _State, slopes: Sequence[Any], damping: float, blur: float) -> Array:
        """Return the step that minimises the linearised loss, whose weights are renewed on the way.

        The curvature is factorised once; conjugate gradients make up for the change in the weights.
        """
        left, residuals = sparse.block_diag(slopes, format="csr"), np.concatenate(state.residuals)
        jacobian = aslinearoperator(left) @ aslinearoperator(self._stacked)
        ends, size = np.cumsum([each.size for each in state.residuals])[:-1], self.means.size
        _, own, weights = self._loss(state.unknowns, state.residuals, blur)
        inverse, step = LinearOperator((size, size), self._inverse(slopes, own + damping, weights)), np.zeros(size)
        for _ in range(_REWEIGHTINGS):
            _, own, weights = self._loss(state.unknowns + step, np.split(residuals + jacobian @ step, ends), blur)
            weighted = jacobian.T @ aslinearoperator(sparse.diags_array(np.concatenate(weights)))
            curvature = weighted @ jacobian + aslinearoperator(sparse.diags_array(own + damping))
            step = cg(curvature, -own * state.unknowns - weighted @ residuals, step, maxiter=6, M=inverse)[0]
        return step

    def kept(self, coefficients: Coefficients) -> Coefficients:
        """Return this problem's coefficients as given, or as their priors have them."""
        return {key: coefficients.get(key, prior.mean) for key, prior in self.priors.items()}

    def _unknowns(self, coefficients: Coefficients) -> Array:
        return (np.array(list(self.kept(coefficients).values())) - self.means) / self.widths

    def fit(self, start: Coefficients) -> Coefficients:
        """Return the best coefficients, starting from ``start`` where it has them and from the priors elsewhere."""
        warm = next(iter(self.priors)) in start
        blur, damping = (_WARM_START, 0.01) if warm else (_COLD_START, 30.0)
        with np.errstate(all="ignore"):
            state = self._state(self._unknowns(start))
            for _ in range(_MOST_STEPS):
                before, slopes = self._loss(state.unknowns, state.residuals, blur)[0], self._slopes(state)
                for _ in range(8):
                    trial = self._state(state.unknowns + self._step(state, slopes, damping, blur))
                    if (gain := before - self._loss(trial.unknowns, trial.residuals, blur)[0]) > 0:
                        state, damping = trial, damping / 5
                        break
                    damping = max(8 * damping, 0.5)
                if blur == 1 and not gain > _SETTLED:
                    break
                if not gain > 0.3 * before:
                    blur = max(blur / _NARROWING, 1.0)
        return dict(zip(self.priors, map(float, self.means + self.widths * state.unknowns), strict=True))

    def jacobian(self, block: Block, coefficients: Coefficients) -> Array:
        """Return the slopes of any block's residuals against the unknowns."""
        design = Design(block, self.priors, self.held)
        trends = design.trends(self._unknowns(coefficients))
        with np.errstate(all="ignore"):
            return (design.slopes(trends, block.solve(trends)[1]) @ design.stacked).toarray()

    def covariance(self, coefficients: Coefficients) -> Callable[[Array], Array]:
        """Return what gives the covariance of linear functions of the unknowns, by Laplace's approximation."""
        with np.errstate(all="ignore"):
            state = self._state(self._unknowns(coefficients))
            _, own, weights = self._loss(state.unknowns, state.residuals)
            # A limit says nothing of how sure a value is.
            weights = [each * (not block.one_sided) for block, each in zip(self.blocks, weights, strict=True)]
            inverse = self._inverse(self._slopes(state), own, weights)
        return lambda rows: rows @ inverse(rows.T)
