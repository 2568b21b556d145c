"""A paper's claim, and the thresholds that judge it."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ..data.bundle import sources
from ..substances import parse_liquid
from .points import average_deviation

# What the papers' words are taken to mean, as an average absolute deviation in percent.
VERY_GOOD = 5.0
GOOD = 10.0
EXCELLENT_DENSITY = 0.5
LINEAR = 0.99  # the least R² of a trend
ALMOST_NONE = 0.01  # the largest fraction

THRESHOLDS = (
    "Each claim is measured against every bundled point within its conditions, doubtful ones included, and with the "
    "published parameters unless it says otherwise. "
    "A figure that the paper states is the limit. Otherwise “excellent”, “very good”, “quantitative” and a plain "
    f"“fits” mean an average absolute deviation of at most {VERY_GOOD:g} % ({EXCELLENT_DENSITY:g} % for density), "
    f"“good” and “a little” mean {GOOD:g} %, a straight line has R² of at least {LINEAR:g}, “almost none” is "
    f"at most {100 * ALMOST_NONE:g} %, and “better” is by a tenth. A point with no solution counts as 100 %. "
    "The papers' own curves and most of their data were not at hand, so a miss can also be a difference between "
    "laboratories: where several measured, the closest and the furthest are given."
)
VERDICTS = {
    "reproduces": "Every check passes.",
    "partly": "Some checks pass and some fail.",
    "does not": "Every check fails.",
    "cannot be checked": "The claim is about measurements, and none is bundled.",
}


@dataclass(frozen=True)
class Finding:
    """One measured sentence, and whether each check in it passed. A remark has no checks."""

    text: str
    passed: Sequence[bool] = ()


def verdict(findings: Iterable[Finding]) -> str:
    """Return the verdict that some findings add up to."""
    passed = [bool(check) for finding in findings for check in finding.passed]
    if not passed:
        return "cannot be checked"
    return "reproduces" if all(passed) else "partly" if any(passed) else "does not"


@dataclass(frozen=True)
class Claim:
    """One result of a paper: where it stands, what it is about, what the paper says, and how to check that."""

    item: str
    title: str
    says: str
    measure: Callable[[], list[Finding]] = field(repr=False)


@dataclass(frozen=True)
class Paper:
    """A publication, the model that it uses, and its claims."""

    key: str
    short: str
    citation: str
    model: str
    subject: str
    claims: Sequence[Claim] = ()


def names(family: str, *lengths: int) -> list[str]:
    """Return the liquids of a family such as ``[Cnmim][PF6]`` with these chain lengths."""
    return [family.replace("Cn", f"C{n}") for n in lengths]


def label(liquid: str) -> str:
    """Return a liquid's name with subscripts."""
    return parse_liquid(liquid).label


def percent(value: float, sign: str = "") -> str:
    """Write a deviation to two significant digits, or whole if it is larger."""
    digits = 0 if abs(value) >= 100 else 1 if abs(value) >= 1 else 2
    return f"{value:{sign}.{digits}f} %".replace("-", "−")


def _by_paper(name: str, group: pd.Series) -> str:
    """Return how much a deviation depends on who measured, or nothing if one paper has all the points."""
    averages = group.groupby(level=0).agg(average_deviation)
    if len(averages) < 2:
        return ""
    reach = f"from {percent(averages.min())} to {percent(averages.max())} ({sources().at[averages.idxmax(), 'short']})"
    median = f", median {percent(averages.median())}" * (len(averages) > 2)
    return f"{name} {reach} over {len(averages)} papers{median}".strip()


def within(subject: str, limit: float, groups: Mapping[str, pd.Series]) -> Finding:
    """Check that each group's average absolute deviation is at most ``limit`` percent, over all of its points.

    A group that fails is also given paper by paper, since one laboratory can be the cause.
    """
    averages = {name: average_deviation(group) for name, group in groups.items()}
    listed = ", ".join(f"{name} {percent(average)}".strip() for name, average in averages.items())
    count = sum(group.size for group in groups.values())
    text = f"{subject}, deviation: {listed} ({count} {'point' if count == 1 else 'points'}; limit {limit:g} %)."
    if split := "; ".join(filter(None, (_by_paper(name, groups[name]) for name in groups if averages[name] > limit))):
        text += f" It depends on who measured: {split}."
    return Finding(text, [average <= limit for average in averages.values()])


def r_squared(x: Any, y: Any, degree: int = 1) -> float:
    """Return the share of the variance of y that a polynomial in x explains."""
    return float(1 - np.var(y - np.polynomial.Polynomial.fit(x, y, degree)(np.asarray(x))) / np.var(y))


def linear(subject: str, trends: Mapping[str, tuple[Any, Any]]) -> Finding:
    """Check that each trend, given as x and y, is a straight line."""
    scores = {name: r_squared(*trend) for name, trend in trends.items()}
    listed = ", ".join(f"{name} {score:.4f}" for name, score in scores.items())
    return Finding(f"R² of {subject}: {listed} (least {LINEAR}).", [score >= LINEAR for score in scores.values()])


def rising(values: Any) -> bool:
    """Say whether each value is larger than the last."""
    return bool((np.diff(np.asarray(values, dtype=float)) > 0).all())


def listing(values: Iterable[Any], spec: str = ".3f") -> str:
    """Write some numbers in a row."""
    return ", ".join(format(float(value), spec) for value in values)


def model_only(what: str, *selections: Sized) -> Finding:
    """Return the remark that nothing bundled can test a claim, given the selections of points that would."""
    if any(map(len, selections)):
        raise ValueError(f"The bundle has measurements of {what}: check the claim against them.")
    return Finding(f"Model only: no bundled measurement of {what}.")
