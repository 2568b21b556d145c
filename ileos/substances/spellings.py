"""The ways in which chemists write the ions of the table."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import permutations

from .alkyls import INITIALS, MAX_CHAIN_LENGTH, read_digits, read_substituents
from .ions import HEADS, TABLE, Entry, Ion, table_ion
from .tables import entries, read_table

_DASHES = "-−‐‑–—"
_PUNCTUATION = re.compile(rf"[{_DASHES}\s\[\](){{}}+_,.;:/·\u200b\ufeff]+")


def _separator(gap: re.Match[str]) -> str:
    before, after = gap.string[gap.start() - 1 : gap.start()], gap.string[gap.end() : gap.end() + 1]
    if not (before.isdigit() and after.isdigit()):
        return ""
    return "," if gap[0].strip(_DASHES + " ") else "-"


def squeeze(text: str) -> str:
    """Drop case, subscripts, brackets, charges and spacing, except between digits: C1,4 is not C14."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("sulph", "sulf")
    return _PUNCTUATION.sub(_separator, plain)


def _expand(template: str) -> Iterator[tuple[str, int]]:
    """Yield each spelling and its chain length: {n} stands for the length, and {a} for the alkyl's initial."""
    if "{a}" in template:
        yield from ((squeeze(template.replace("{a}", initial)), n) for initial, n in INITIALS.items())
    else:
        yield from ((squeeze(template.replace("{n}", str(n))), n) for n in range(1, MAX_CHAIN_LENGTH + 1))


def _single_ions(charge: int) -> dict[str, Ion]:
    return {
        squeeze(spelling): table_ion(name)
        for name, entry in TABLE.items()
        if entry.charge == charge and name not in HEADS
        for spelling in (name, entry.long_name, *entry.spellings)
    }


@cache
def anion_spellings() -> dict[str, Ion]:
    """Return the anion that each squeezed spelling means."""
    return _single_ions(-1)


@cache
def cation_spellings() -> dict[str, tuple[Ion, ...]]:
    """Return what each squeezed abbreviation can mean, the usual meaning first. Oniums are read by rule."""
    found: dict[str, tuple[Ion, ...]] = {spelling: (ion,) for spelling, ion in _single_ions(1).items()}
    for name, head in HEADS.items():
        for template in (f"C{{n}}{name}", *head.spellings) if head.chain_count == 1 else ():
            for spelling, n in _expand(template):
                found.setdefault(spelling, (table_ion(name, [n]),))
    for row in read_table("ambiguous_names"):
        for spelling, n in dict(_expand(row["spelling"])).items():
            found[spelling] = tuple(found[squeeze(each.format(n=n))][0] for each in entries(row["readings"]))
    return found


def _ring_chain(head: Entry, substituents: list[tuple[str, int]]) -> int | None:
    """Return the length of the chain, if the substituents are this head's methyl groups and one chain."""
    for numbering in head.positions:
        for order in permutations(substituents) if len(substituents) == len(numbering) else ():
            placed = all(stated in ("", position) for (stated, _), position in zip(order, numbering, strict=True))
            if placed and all(n == 1 for _, n in order[1:]):
                return order[0][1]
    return None


def _full_name(text: str) -> tuple[Ion, ...]:
    text = re.sub(r"\d?([a-z]+)an\d?aminium$", r"\1ylammonium", re.sub(r"(?<=yl)\d(?=[a-z]+anaminium$)", "", text))
    for name, head in HEADS.items():
        stems = (head.long_name, *head.spellings) if head.chain_count > 1 else (head.long_name,)
        ending = "|".join(re.escape(squeeze(stem)).removesuffix("ium") for stem in stems)
        if not (match := re.fullmatch(rf"(.+?)(?:\dh)?(?:{ending})\d?ium", text)):
            continue
        substituents = read_substituents(match[1])
        if head.chain_count == 1 and (n := _ring_chain(head, substituents)):
            return (table_ion(name, [n]),)
        if 1 < head.chain_count == len(substituents) and all(position in ("", "1") for position, _ in substituents):
            return (table_ion(name, [n for _, n in substituents]),)
    return ()


def read_cation(text: str) -> tuple[Ion, ...]:
    """Return every cation that squeezed text can mean, the usual meaning first."""
    text = re.sub(r"^c0+(?=\d)", "c", text)
    if text in cation_spellings():
        return cation_spellings()[text]
    if text.endswith("ium"):
        return _full_name(text)
    match = re.fullmatch(r"([a-z]+)(\d[\d,-]{1,12})", text)
    for name, head in HEADS.items():
        if match and head.chain_count > 1 and match[1] == name.lower():
            return tuple(table_ion(name, chains) for chains in read_digits(match[2], head.chain_count))
    return ()


def split_anion(text: str) -> Iterator[tuple[str, Ion]]:
    """Yield each anion that squeezed text ends in, with the text before it."""
    for start in range(1, len(text)):
        if anion := anion_spellings().get(text[start:]):
            yield text[:start].rstrip(",-"), anion
