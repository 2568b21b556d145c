"""The nearest names to one that cannot be read."""

import re
from difflib import SequenceMatcher, get_close_matches
from functools import cache, lru_cache

from .ions import CATIONS, Ion
from .liquids import Liquid
from .spellings import anion_spellings, cation_spellings, read_cation, split_anion, squeeze

_LEAST_LIKENESS = 0.6


@cache
def _cations() -> dict[str, Ion]:
    abbreviations = {spelling: ions[0] for spelling, ions in cation_spellings().items()}
    return abbreviations | {squeeze(name): ion for ion in CATIONS for name in (ion.name, ion.long_name)}


def _near(text: str, spellings: dict[str, Ion]) -> dict[Ion, float]:
    """Return the ions that text resembles, each with the number of characters that differ, roughly."""
    found: dict[Ion, float] = {}
    for spelling in get_close_matches(text, spellings, n=8, cutoff=_LEAST_LIKENESS):
        wrong = (1 - SequenceMatcher(None, text, spelling).ratio()) * (len(text) + len(spelling))
        # Swapped letters are the likeliest slip, and a wrong number the least likely.
        wrong -= sorted(text) == sorted(spelling)
        wrong += 0.5 * (re.findall(r"\d", text) != re.findall(r"\d", spelling))
        found[spellings[spelling]] = min(wrong, found.get(spellings[spelling], wrong))
    return found


def _halves(name: str) -> list[tuple[str, str]]:
    """Return the likely ways to cut a name into a cation and an anion."""
    text = squeeze(name)
    cuts = [(rest, text[len(rest) :].lstrip(",-")) for rest, _ in split_anion(text)][:1]
    cuts += [(text[:end], text[end:]) for end in range(len(text), 1, -1) if read_cation(text[:end])][:1]
    gaps = (re.search(pattern, name) for pattern in (r"\]\W*\[", r"\s+", r"[-_/](?=[^-_/]*$)"))
    if gap := next(filter(None, gaps), None):
        cuts.append((squeeze(name[: gap.start()]), squeeze(name[gap.end() :])))
    return list(dict.fromkeys(cuts)) or [(text, "")]


@lru_cache(maxsize=256)
def nearest_liquids(name: str, count: int = 3) -> tuple[Liquid, ...]:
    """Return the liquids whose names are most like a misspelt or unfinished one.

    Parameters
    ----------
    name : str
    count : int
        The most to return.

    Returns
    -------
    tuple of Liquid
        The nearest first; none if no name is near.

    Examples
    --------
    >>> nearest_liquids("[bmin][PF6]")[0].name
    '[C4mim][PF6]'
    """
    wrong: dict[Liquid, float] = {}
    for first, second in _halves(name[:200].strip()):
        cations = dict.fromkeys(read_cation(first), 0.0) or _near(first, _cations())
        if second in anion_spellings():
            anions = {anion_spellings()[second]: 0.0}
        else:
            begun = {ion: 1.0 for spelling, ion in anion_spellings().items() if spelling.startswith(second)}
            anions = _near(second, anion_spellings()) | begun
        for cation, in_cation in cations.items():
            for anion, in_anion in anions.items():
                liquid = Liquid.of(cation, anion)
                wrong[liquid] = min(in_cation + in_anion, wrong.get(liquid, float("inf")))
    ranked = sorted(wrong, key=wrong.__getitem__)
    return tuple(liquid for liquid in ranked[:count] if wrong[liquid] <= wrong[ranked[0]] + 2)
