"""Joshipura (2013): vapour pressures with Patel-Teja."""

from functools import cache, partial

import numpy as np
import pandas as pd

from ..data.bundle import sources
from ..models import REGISTRY
from . import evidence as e
from .evidence import Claim, Finding, Paper
from .points import average_deviation, bundled, deviations, published

_MODEL = "patel-teja"
_MEASURED = e.names("[Cnmim][NTf2]", 2, 4)
_UNMEASURED = [*e.names("[Cnmim][NTf2]", 3, 5, 6, 7, 8, 10, 12), "[C4mim][dca]"]
_RANGE = (445.0, 538.0)
_FUNCTIONS = REGISTRY[_MODEL].options["cohesion"]
_BETTER = 0.9  # the largest ratio of two deviations that counts as better


@cache
def _by_series(cohesion: str, source: str, eos: str = "patel-teja") -> dict[str, pd.Series]:
    """Return the deviations from each laboratory, apart, because they differ by a factor of three."""
    series = {}
    for liquid in _MEASURED:
        points = bundled("vapor_pressure", liquid, T=_RANGE)
        system = published(liquid, None, _MODEL, cohesion=cohesion, cohesion_source=source, eos=eos)
        found = deviations(system, "vapor_pressure", points)
        for key in dict.fromkeys(points.source):
            series[f"{e.label(liquid)}, {sources().at[key, 'short']}"] = found[points.source == key]
    return series


def _pooled(cohesion: str, source: str, eos: str = "patel-teja") -> float:
    return average_deviation(np.concatenate(list(_by_series(cohesion, source, eos).values())))


def _functions(source: str, limit: float, favourite: str) -> list[Finding]:
    findings = []
    for name, group in _by_series(favourite, source).items():
        averages = np.array([average_deviation(_by_series(function, source)[name]) for function in _FUNCTIONS])
        spread = f"{e.percent(averages.min())} to {e.percent(averages.max())} ({group.size} points)"
        count = f"{(averages <= limit).sum()} of {averages.size} functions within {limit:g} %"
        findings.append(Finding(f"{name}: {spread}; {count}.", list(averages <= limit)))
    best = min(_FUNCTIONS, key=lambda function: _pooled(function, source))
    text = f"Over all these points {best.title()} is best, with {e.percent(_pooled(best, source))}."
    text += f" {favourite.title()} has {e.percent(_pooled(favourite, source))}." * (best != favourite)
    ranking = Finding(text, [best == favourite])
    return [
        *findings,
        ranking,
        e.model_only("the paper's other eight liquids", *(bundled("vapor_pressure", name) for name in _UNMEASURED)),
    ]


def _equations() -> list[Finding]:
    patel_teja, peng_robinson = (
        np.array([_pooled(function, "fitted", eos) for function in _FUNCTIONS])
        for eos in REGISTRY[_MODEL].options["eos"]
    )
    better = peng_robinson <= _BETTER * patel_teja
    means = f"Patel-Teja {e.percent(patel_teja.mean())}, Peng-Robinson {e.percent(peng_robinson.mean())}"
    return [
        Finding(f"Mean of six functions: {means}; better by a tenth for {better.sum()} of them.", list(better)),
        Finding("The paper prints no fitted Peng-Robinson constants: these are refitted to its Stryjek-Vera curves."),
    ]


PAPER = Paper(
    "joshipura",
    "Joshipura 2013",
    "Joshipura, Int. J. Res. Eng. Technol. 1(2) (2013) 49",
    _MODEL,
    "vapour pressures by six cohesion functions",
    [
        Claim(
            "Table 4",
            "Cohesion functions fitted to each liquid",
            "All six lie within 5 %, and Stryjek-Vera is best.",
            partial(_functions, "fitted", 5, "stryjek-vera"),
        ),
        Claim(
            "Tables 5, 6",
            "Generalised cohesion functions",
            "They miss by 11 to 26 %, and Joshipura's is best.",
            partial(_functions, "generalised", 26, "joshipura"),
        ),
        Claim(
            "Text",
            "Peng-Robinson against Patel-Teja",
            "Peng-Robinson gives the better vapour pressures.",
            _equations,
        ),
    ],
)
