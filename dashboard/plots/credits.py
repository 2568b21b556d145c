"""Whose measurements these are, and what doubts are attached to them."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from string import ascii_lowercase

import ileos
from ileos.data import bundle

FLAG_CREDIT = "Flags are ileos's own doubts, model-labelled; they are not the authors' words."
# How the bundle's record of where a paper was seen names each compilation, and how a figure credits it.
_COMPILATIONS = {"ILThermo": "NIST ILThermo", "ThermoML": "the NIST ThermoML archive"}
_MAX_WITH_DOI = 12
# These keys stand for a liquid's first and second series in a compilation, and not for papers.
_SERIES = {"ilthermo2018a": "ILThermo, first series", "ilthermo2018b": "ILThermo, second series"}


@cache
def citations() -> dict[str, dict[str, str]]:
    """Return ``short``, ``citation``, ``doi`` and ``seen_in``, each by source key. No two papers share a ``short``."""
    columns = {str(name): dict(column) for name, column in bundle.sources().items()}
    # A paper may be listed twice, once by its DOI alone.
    named = {
        doi.lower(): columns["short"][key] for key, doi in columns["doi"].items() if doi and columns["authors"][key]
    }
    columns["short"] = {
        key: named.get(columns["doi"][key].lower(), _SERIES.get(key, short)) for key, short in columns["short"].items()
    }
    papers: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for key, short in columns["short"].items():
        papers[short][columns["doi"][key].lower() or key].append(key)
    for short, alike in papers.items():
        for letter, keys in zip(ascii_lowercase, alike.values() if len(alike) > 1 else (), strict=False):
            columns["short"].update(dict.fromkeys(keys, short + letter if short[-1].isdigit() else f"{short} {letter}"))
    return columns


@cache
def _flags() -> dict[tuple[str, str, str], str]:
    found: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    for row in bundle.flags().to_dict("records"):
        found[row["il"], row["subject"], row["source"]].append(f"{row['flag'].replace('_', ' ')}: {row['reason']}")
    return {series: "; ".join(texts) for series, texts in found.items()}


def flag_of(liquid: str, subject: str, source: str) -> str:
    """Return the doubts about one paper's series, or "". ``subject`` is the gas, or else the kind of measurement."""
    return _flags().get((liquid, subject, source), "")


def credit(sources: Iterable[str], own: bool = False, flagged: bool = False) -> str:
    """Return the lines under a figure that name its data, given their source keys.

    ``own`` says that it also draws the visitor's points, and ``flagged`` that it marks flagged series.
    """
    known, keys = citations(), sorted(set(sources))
    papers = dict(sorted((known["short"][key], known["doi"][key]) for key in keys))
    names = [
        f"{short} (doi:{doi})" if doi and doi not in short and len(papers) <= _MAX_WITH_DOI else short
        for short, doi in papers.items()
    ]
    seen = " ".join(known["seen_in"][key] for key in keys)
    compilations = " and ".join(name for word, name in _COMPILATIONS.items() if word in seen)
    lines = [
        f"Measurements: {'; '.join(names)}{f'; as compiled in {compilations}' * bool(compilations)}." * bool(names),
        "It also draws your own measurements." * own,
        FLAG_CREDIT * flagged,
        f"Computed with ileos {ileos.__version__}.",
    ]
    return "\n".join(filter(None, lines))
