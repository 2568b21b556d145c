"""Fit a correlation's terms to measurements, and find what it would have said without some of them.

The residual of a point is ln(measured / correlated) less the offset and tilt of its series. Every coefficient has a
Gaussian prior. A liquid's own terms, a series' offset and tilt, and a point's scatter have Student's tails instead, so
that an outlier is put down to the one that explains it best, and does not drag the ions' terms along. Only
what has company can be an outlier: a liquid's only series is believed, and so are the points of a series of one or two.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg, sparse

from ...models.arithmetic import Array
from ...models.correlations.equations import Equation
from ...models.correlations.terms import BASE, OWN, group_of, term_matrix
from ...substances import parse_liquid

_MAX_PASSES = 60
_SETTLING_PASSES = 7
_TOLERANCE = 2e-4
_TILT_SPAN_K = 50.0


@dataclass(frozen=True)
class Design:
    """The coefficients of one fit, and how each point depends on them.

    Attributes
    ----------
    names : list of pairs
        Each coefficient's sum, which is "" for one of a series, and its term.
    sums : list of sparse matrices
        For each sum of the equation, the value of each term at each point.
    series : sparse matrix
        The same for the offsets and tilts, which take part in the fit and never in a prediction.
    freedom, point_freedom : array
        The degrees of freedom of each coefficient's prior, and of each point's scatter; infinite for a Gaussian.
    """

    equation: Equation
    names: list[tuple[str, str]]
    sums: list[sparse.csr_array]
    series: sparse.csr_array
    mean: Array
    spread: Array
    freedom: Array
    point_freedom: Array
    T: Array
    measured: Array
    noise: Mapping[str, float]

    @classmethod
    def of(cls, equation: Equation, priors: Mapping[str, Any], rows: pd.DataFrame) -> "Design":
        """Lay out the fit of ``rows``, which have the columns ``il``, ``source``, ``T`` and ``value``."""
        noise, T = priors["noise"], rows["T"].to_numpy(float)
        places: dict[tuple[str, str], int] = {}
        entries: dict[str, list[tuple[int, int, float]]] = {name: [] for name in (*equation.sums, "")}

        def enter(name: str, term: str, points: Array, values: Any) -> None:
            place = places.setdefault((name, term), len(places))
            entries[name] += zip(points, [place] * len(points), np.broadcast_to(values, len(points)), strict=True)

        for il, points in rows.groupby("il").indices.items():
            liquid = parse_liquid(str(il))
            for name in equation.sums:
                terms, values = term_matrix([liquid.cation], liquid.anion, priors[name]["spread"])
                for term, value in zip(terms, values[0], strict=True):
                    enter(name, term, points, value)
                if OWN in priors[name]["spread"]:
                    enter(name, f"{OWN}:{il}", points, 1.0)
        tails, point_freedom = {}, np.full(T.size, np.inf)
        has_another = (rows.groupby("il")["source"].transform("nunique") > 1).to_numpy()
        for key, points in rows.groupby(["il", "source"]).indices.items():
            for term, effect in (("offset", 1.0), ("tilt", (T[points] - T[points].mean()) / _TILT_SPAN_K)):
                enter("", f"{term}:{key}", points, effect)
                if has_another[points[0]]:
                    tails["", f"{term}:{key}"] = noise["degrees_of_freedom"]
            if len(points) > 2:
                point_freedom[points] = noise["degrees_of_freedom"]
        tails |= {key: noise["liquid_degrees_of_freedom"] for key in places if group_of(key[1]) == OWN}

        def matrix(name: str) -> sparse.csr_array:
            points, columns, values = zip(*entries[name], strict=True)
            return sparse.csr_array((values, (points, columns)), shape=(len(rows), len(places)))

        def spread(name: str, term: str) -> float:
            return priors[name]["spread"][group_of(term)] if name else noise[f"series_{term.partition(':')[0]}"]

        return cls(
            equation,
            names=list(places),
            sums=[matrix(name) for name in equation.sums],
            series=matrix(""),
            mean=np.array([priors[name]["start"] if term == BASE else 0.0 for name, term in places]),
            spread=np.array([spread(*key) for key in places]),
            freedom=np.array([tails.get(key, np.inf) for key in places]),
            point_freedom=point_freedom,
            T=T,
            measured=np.log(rows["value"].to_numpy(float)),
            noise=noise,
        )

    def sums_at(self, coefficients: Array, points: Any = slice(None)) -> Array:
        """Return each sum at some points."""
        return np.array([(matrix @ coefficients)[points] for matrix in self.sums])

    def linearised(self, coefficients: Array) -> tuple[Array, sparse.csr_array]:
        """Return the residuals, and the derivatives of the fitted values."""
        sums = self.sums_at(coefficients)
        residuals = self.measured - self.equation.predict(sums, self.T) - self.series @ coefficients
        slopes = zip(self.equation.gradient(sums, self.T), self.sums, strict=True)
        return residuals, sum((sparse.diags_array(slope) @ matrix for slope, matrix in slopes), self.series).tocsr()


@dataclass(frozen=True)
class Posterior:
    """The coefficients, and the weighted residuals and derivatives that they were found with.

    Their covariance is ``root @ root.T``. Leaving out hundreds of points cancels too many digits to start from the
    covariance itself.
    """

    design: Design
    coefficients: Array
    root: Array
    residuals: Array
    jacobian: sparse.csr_array

    @cached_property
    def covariance(self) -> Array:
        return self.root @ self.root.T

    def without(self, points: Array) -> tuple[Array, Array]:
        """Return the coefficients of a fit without some points, to first order, and a factor F of its covariance.

        That covariance is the present one plus F Fᵀ.
        """
        rows = self.jacobian[points] @ self.root
        remaining = linalg.cholesky(np.eye(len(points)) - rows @ rows.T, lower=True)
        factor = self.root @ linalg.solve_triangular(remaining, rows, lower=True).T
        shift = factor @ linalg.solve_triangular(remaining, self.residuals[points], lower=True)
        return self.coefficients - shift, factor


def _student_weights(squares: Array, freedom: Array) -> Array:
    return (1 + 1 / freedom) / (1 + squares / freedom)


def solve(design: Design) -> Posterior:
    """Return the most probable coefficients, by Gauss-Newton steps that are reweighted for the heavy tails."""
    scatter = design.noise["point"]
    coefficients, prior_weights = design.mean, np.ones(design.mean.size)
    for count in range(_MAX_PASSES):
        residuals, jacobian = design.linearised(coefficients)
        # The first passes are too far from the data to follow them closely, or to tell an outlier.
        widened = scatter * 2 ** max(_SETTLING_PASSES - count, 0)
        scale = np.sqrt(_student_weights((residuals / widened) ** 2, design.point_freedom)) / widened
        residuals, jacobian = residuals * scale, (sparse.diags_array(scale) @ jacobian).tocsr()
        precision = prior_weights / design.spread**2
        upper = linalg.cholesky((jacobian.T @ jacobian).toarray() + np.diag(precision))
        root = linalg.lapack.dtrtri(upper)[0]
        step = root @ (root.T @ (jacobian.T @ residuals - precision * (coefficients - design.mean)))
        coefficients, residuals = coefficients + step, residuals - jacobian @ step
        expected_squares = coefficients**2 + np.sum(root**2, axis=1)
        prior_weights = _student_weights(expected_squares / design.spread**2, design.freedom)
        moved = (jacobian @ step) / scale - design.series @ step
        if count > _SETTLING_PASSES and np.sqrt(np.mean(moved**2)) < _TOLERANCE:
            break
    return Posterior(design, coefficients, root, residuals, jacobian)
