"""Read a unit of composition that is one amount over another, such as ``mol CO2/mol IL`` or ``mg/g``."""

import re
from typing import NamedTuple

from ... import quantities as q
from ...quantities import UNIT, Unit
from .names import LIQUID_MARK, SOLUTE_MARK

_PREFIXES = {"": 1.0, "m": 1e-3, "μ": 1e-6, "u": 1e-6, "k": 1e3}
_WHOSE = rf"[{LIQUID_MARK}{SOLUTE_MARK}]"
_RATIO = re.compile(
    rf"(?i)(?<![a-z])(?P<top>[mμuk]?(?:mol(?:es?)?|g)|[nm](?= ?\(? ?{_WHOSE} ?\)? ?/ ?[nm][ (]))"
    rf"(?: ?(?:of )?\(? ?(?P<top_of>{_WHOSE}) ?\)?)?(?: ?[/·*.] ?| per | |(?<=mol)(?=k?g))"
    r"\(?(?P<times>100 ?|1000 ?)?(?P<bottom>k?(?:mol(?:es?)?|g)|[nm](?=[ (]))(?![a-z])(?: ?\^?-1)?"
    rf"(?: ?(?:of )?(?:the )?(?:pure |dry )?\(? ?(?P<bottom_of>{_WHOSE}|solution|soln|mixture|total))?(?: ?\)? ?\^?-1)?"
)
# By whether the top and the bottom are amounts of substance: the unit per solution, and the unit per solvent.
_UNITS = {
    (True, True): (UNIT["mole fraction"], UNIT["mol/mol of solvent"]),
    (False, False): (UNIT["mass fraction"], UNIT["g/g of solvent"]),
    (True, False): (UNIT["mol/kg of solution"], UNIT["mol/kg"]),
}


class Ratio(NamedTuple):
    """A ratio's two possible units, and the rest of its header. ``per`` is "solution", a role, or "" if unsaid."""

    of_solution: Unit
    of_solvent: Unit
    scale: float
    owner: str
    per: str
    rest: str


def _size(word: str) -> tuple[bool, float]:
    """Return whether a word is an amount of substance, and its size in mol or kg."""
    word = word.lower()
    if word in "nm":
        return word == "n", 1.0
    prefix, is_amount, _ = word.partition("mol")
    return (True, _PREFIXES[prefix]) if is_amount else (False, _PREFIXES[word[:-1]] / 1e3)


def find_ratio(masked: str) -> Ratio | None:
    """Return the ratio in a header whose substances are masked, if there is one."""
    match = _RATIO.search(masked)
    if match is None:
        return None
    (top_is_amount, top), (bottom_is_amount, bottom) = _size(match["top"]), _size(match["bottom"])
    if (units := _UNITS.get((top_is_amount, bottom_is_amount))) is None:
        return None
    roles = {LIQUID_MARK: q.LIQUID, SOLUTE_MARK: q.SOLUTE, None: ""}
    scale = float(f"{top / bottom / float(match['times'] or 1):.12g}")
    rest = f"{masked[: match.start()]} {masked[match.end() :]}"
    return Ratio(*units, scale, roles[match["top_of"]], roles.get(match["bottom_of"], "solution"), rest)
