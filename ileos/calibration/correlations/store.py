"""Turn a fit into the table that `CorrelationSet` reads."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ...models.arithmetic import Array
from ...models.correlations.terms import OWN, group_of, heavy_atoms
from ...substances import parse_liquid
from .cross_validation import own_spreads, scatter, sum_rows
from .regression import Posterior


def _rounded(values: Any, digits: int = 7) -> Any:
    return [_rounded(each, digits) for each in values] if np.ndim(values) else float(f"{values:.{digits}g}")


def _measured(fit: Posterior, liquid: str, points: Array) -> dict[str, Any]:
    design = fit.design
    coefficients, rows = dict(zip(design.names, fit.coefficients, strict=True)), sum_rows(design, points[0])
    return {
        "own": _rounded([coefficients.get((name, f"{OWN}:{liquid}"), 0.0) for name in design.equation.sums]),
        "T_range": _rounded([design.T[points].min(), design.T[points].max()]),
        "covariance": _rounded(rows @ fit.covariance @ rows.T, 6),
    }


def table_of(
    fit: Posterior, rows: pd.DataFrame, priors: Mapping[str, Any], half_widths: Mapping[str, float]
) -> dict[str, Any]:
    """Return the ions' terms, the measured liquids' own, and what the origins and the intervals need."""
    design, level = fit.design, fit.design.equation.sums[0]
    shared = {
        wanted: {
            term: place
            for place, (name, term) in sorted(enumerate(design.names), key=lambda item: item[1])
            if name == wanted and group_of(term) != OWN
        }
        for wanted in design.equation.sums
    }
    of_level = list(shared[level].values())
    root = np.linalg.cholesky(fit.covariance[np.ix_(of_level, of_level)])
    liquids = [parse_liquid(name) for name in rows["il"].unique()]
    sizes = pd.Series([heavy_atoms(each.cation) for each in liquids]).groupby([each.cation.kind for each in liquids])
    return {
        "T_range": _rounded([design.T.min(), design.T.max()]),
        "anions": sorted({liquid.anion.name for liquid in liquids}),
        "heavy_atoms": {kind: [int(counts.min()), int(counts.max())] for kind, counts in sizes},
        "half_widths": dict(half_widths),
        "scatter": _rounded(scatter(design)),
        "own_spreads": own_spreads(design),
        "level_spreads": priors[level]["spread"],
        "terms": {
            name: {term: _rounded(fit.coefficients[place]) for term, place in places.items()}
            for name, places in shared.items()
        },
        "measured": {name: _measured(fit, str(name), points) for name, points in rows.groupby("il").indices.items()},
        "level_covariance_root": (root[np.tril_indices(len(root))].round(5) + 0.0).tolist(),
    }


def as_text(table: Mapping[str, Any], indent: str = " ") -> str:
    """Return JSON with a line for each term and each liquid, so that a change to it can be read."""

    def line(key: str, value: Any) -> str:
        is_long = isinstance(value, dict) and (key in ("terms", "measured") or len(value) > 9)
        text = as_text(value, indent + " ") if is_long else json.dumps(value, ensure_ascii=False, separators=(",", ":"))
        return f"{indent}{json.dumps(key, ensure_ascii=False)}: {text}"

    return "{\n" + ",\n".join(line(key, value) for key, value in table.items()) + f"\n{indent[1:]}}}"
