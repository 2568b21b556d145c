"""Regularised, robust least squares over the coefficients of trends."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from ..models.arithmetic import Array
from ..models.trends import features
from ..substances import Liquid

# A coefficient is named by its group (the liquid, a solute, or a class of gases), its trend and its term.
Key = tuple[str, str, str]
Coefficients = dict[Key, float]
# The value of each trend at each point, keyed by the role ("liquid" or "pair") and the trend.
Trends = dict[tuple[str, str], Array]
Residuals = Callable[[Trends], Array]


def nested(coefficients: Coefficients) -> dict[str, dict[str, dict[str, float]]]:
    """Return the coefficients by group, then trend, then term."""
    table: dict[str, dict[str, dict[str, float]]] = {}
    for (group, trend, term), value in coefficients.items():
        table.setdefault(group, {}).setdefault(trend, {})[term] = value
    return table


@dataclass(frozen=True)
class Prior:
    """A coefficient's starting value, and the distance from it that costs as much as one typical misfit."""

    mean: float
    width: float


@dataclass
class Block:
    """Some points, and how their residuals follow from the trends."""

    liquids: Sequence[Liquid]
    groups: Mapping[str, str]
    """The role of each group of coefficients that acts here."""
    solve: Callable[[Trends], tuple[Array, Residuals]]
    """Gives the residuals in units of their scatter, and a cheap function that is right for small changes."""
    weights: Array
    robust: bool = True
    contrasts: Array | None = None
    """Turns the points' values into differences, each a residual only while it is above ``-margin``."""
    margin: float = 0.0

    def compare(self, values: Array) -> Array:
        return values if self.contrasts is None else np.maximum(self.contrasts @ values + self.margin, 0.0)


class _Design:
    """The linear map from coefficients to the trends of one block."""

    def __init__(self, block: Block, keys: Sequence[Key], free: int) -> None:
        terms = [features(liquid) for liquid in block.liquids]
        self.matrices: Trends = {}
        for index, (group, trend, term) in enumerate(keys):
            if group in block.groups:
                name = (block.groups[group], trend)
                if name not in self.matrices:
                    self.matrices[name] = np.zeros((len(terms), len(keys)))
                self.matrices[name][:, index] = [each.get(term, 0.0) for each in terms]
        self.moving = [name for name, matrix in self.matrices.items() if matrix[:, :free].any()]

    def trends(self, coefficients: Array) -> Trends:
        return {name: matrix @ coefficients for name, matrix in self.matrices.items()}


class Problem:
    """Fit the coefficients that have a prior, with the others held. Unknowns are counted in prior widths."""

    def __init__(self, blocks: Sequence[Block], priors: Mapping[Key, Prior], held: Coefficients) -> None:
        self.blocks = [block for block in blocks if block.weights.size]
        self.free = list(priors)
        held = {key: value for key, value in held.items() if key not in priors}
        self.held = np.array(list(held.values()))
        self.means, self.widths = np.array([(prior.mean, prior.width) for prior in priors.values()]).T
        self.designs = [_Design(block, [*self.free, *held], len(priors)) for block in self.blocks]
        self.weights = np.concatenate([*(block.weights for block in self.blocks), np.ones(len(priors))])
        flags = [np.full(block.weights.size, block.robust) for block in self.blocks]
        self.robust = np.concatenate([*flags, np.zeros(len(priors), dtype=bool)])
        self._latest: list[tuple[Trends, Residuals]] = []

    def residuals(self, unknowns: Array) -> Array:
        coefficients = np.concatenate([self.means + self.widths * unknowns, self.held])
        found, self._latest = [], []
        for block, design in zip(self.blocks, self.designs, strict=True):
            trends = design.trends(coefficients)
            residuals, nearby = block.solve(trends)
            found.append(block.compare(residuals))
            self._latest.append((trends, nearby))
        return np.concatenate([*found, unknowns])

    def jacobian(self, unknowns: Array) -> Array:
        """Differentiate at the latest residuals: once for each trend, however many coefficients it has."""
        rows = []
        for block, design, (trends, nearby) in zip(self.blocks, self.designs, self._latest, strict=True):
            here = nearby(trends)
            total = np.zeros((here.size, len(self.free)))
            for name in design.moving:
                sensitivity = design.matrices[name][:, : len(self.free)] * self.widths
                step = 1e-6 * np.abs(sensitivity).max()
                slope = (nearby({**trends, name: trends[name] + step}) - here) / step
                # A point that gains or loses its solution within the step has no slope.
                total += np.where(np.abs(slope * step) < 0.01, slope, 0.0)[:, None] * sensitivity
            rows.append(
                total if block.contrasts is None else (block.compare(here) > 0)[:, None] * block.contrasts @ total
            )
        return np.vstack([*rows, np.eye(len(self.free))])

    def loss(self, squares: Array) -> Array:
        """Soft L1: a residual counts by its square up to its scatter, and by its size beyond."""
        root = np.sqrt(1 + squares)
        value, slope = np.where(self.robust, 2 * (root - 1), squares), np.where(self.robust, 1 / root, 1.0)
        return self.weights * np.array([value, slope, np.zeros(squares.size)])

    def fit(self, start: Coefficients) -> Coefficients:
        """Return the best coefficients, starting from ``start`` where it has them and from the priors elsewhere."""
        first = np.array([start.get(key, mean) for key, mean in zip(self.free, self.means, strict=True)])
        with np.errstate(all="ignore"):
            found = least_squares(
                self.residuals,
                (first - self.means) / self.widths,
                self.jacobian,
                loss=self.loss,
                ftol=1e-5,
                max_nfev=150,
            )
        return dict(zip(self.free, map(float, self.means + self.widths * found.x), strict=True))
