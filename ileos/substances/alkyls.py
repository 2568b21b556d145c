"""Straight alkyl chains: their names, and the runs of digits that stand for several of them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

CHAIN_LENGTHS = range(1, 15)
MAX_CHAIN_LENGTH = 18

_NAMES = (
    "methyl", "ethyl", "propyl", "butyl", "pentyl", "hexyl", "heptyl", "octyl", "nonyl", "decyl", "undecyl", "dodecyl",
    "tridecyl", "tetradecyl", "pentadecyl", "hexadecyl", "heptadecyl", "octadecyl",
)  # fmt: skip
_LENGTHS = {name: n for n, name in enumerate(_NAMES, 1)}
_LENGTHS |= {"amyl": 5, "lauryl": 12, "myristyl": 14, "cetyl": 16, "stearyl": 18}
_MULTIPLIERS = {"": 1, "di": 2, "bis": 2, "tri": 3, "tris": 3, "tetra": 4, "tetrakis": 4}
# The shortest multiplier is tried first, so that tetradecyl is one chain of 14.
_SUBSTITUENT = re.compile(rf"([\dn,'-]*?)(|{'|'.join(filter(None, _MULTIPLIERS))})n?({'|'.join(_LENGTHS)})")
# "p" is left out: authors use it for both propyl and pentyl.
INITIALS = {"m": 1, "e": 2, "pr": 3, "b": 4, "pe": 5, "h": 6, "hx": 6, "hp": 7, "o": 8, "d": 10, "dd": 12}


def alkyl(n: int) -> str:
    """Name the chain of ``n`` carbon atoms."""
    return _NAMES[n - 1]


def name_chains(chains: Sequence[int]) -> str:
    """Name the chains on one atom, as in trihexyl(tetradecyl)."""
    words = []
    for n, count in sorted(Counter(chains).items(), key=lambda item: alkyl(item[0])):
        if n == 10 and count > 2:
            words.append(f"{'tris' if count == 3 else 'tetrakis'}(decyl)")
        else:
            word = ("", "di", "tri", "tetra")[count - 1] + alkyl(n)
            words.append(f"({word})" if words and count == 1 else word)
    return "".join(words)


def read_substituents(text: str) -> list[tuple[str, int]]:
    """Return the position ("" if unstated) and length of each chain in "1butyl2,3dimethyl"; none for other text."""
    found, start = [], 0
    while start < len(text):
        if not (match := _SUBSTITUENT.match(text, start)):
            return []
        count, positions = _MULTIPLIERS[match[2]], re.findall(r"\d", match[1])
        if len(positions) not in (0, count):
            return []
        found += [(position, _LENGTHS[match[3]]) for position in positions or [""] * count]
        start = match.end()
    return found


def _cuts(digits: str, count: int) -> Iterator[tuple[int, ...]]:
    if not count or not digits:
        yield from [()] if not count and not digits else []
        return
    for width in (1, 2)[: len(digits)]:
        if digits[0] != "0" and (n := int(digits[:width])) <= MAX_CHAIN_LENGTH:
            yield from ((n, *rest) for rest in _cuts(digits[width:], count - 1))


def read_digits(text: str, count: int) -> list[tuple[int, ...]]:
    """Return each set of ``count`` chains, longest first, that "66614" or "6,6,6,14" can mean.

    Where the digits can be cut in several ways, chains in rising or falling order are meant.
    """
    parts = re.split("[,-]", text)
    cuts = list(_cuts("".join(parts), count))
    # A separator is never inside a number: 666,14 and 6,6,6,14 agree with the cut 6 6 6 14, but 6,6,6,1,4 does not.
    marks = {len("".join(parts[:end])) for end in range(1, len(parts))}
    cuts = [cut for cut in cuts if marks <= {len("".join(map(str, cut[:end]))) for end in range(count)}]
    ordered = [cut for cut in cuts if list(cut) in (sorted(cut), sorted(cut, reverse=True))]
    return list(dict.fromkeys(tuple(sorted(cut, reverse=True)) for cut in ordered or cuts))


def write_digits(chains: Sequence[int]) -> str:
    """Run the chains' lengths together, or part them where that could be misread.

    Not with commas, as chemists do: addresses and commands put those between liquids.
    """
    digits = "".join(map(str, chains))
    return digits if len(read_digits(digits, len(chains))) == 1 else "-".join(map(str, chains))
