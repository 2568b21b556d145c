"""Find the liquid, the solute and the conditions that a title, a subheading or a header names."""

import re
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from functools import lru_cache

from ...errors import InputError
from ...substances import SOLUTES, parse_liquid, parse_solute
from ..quantities import PLAUSIBLE, PRESSURE, TEMPERATURE, find_unit, normalise
from .cells import read_number

_MAX_LENGTH = 400
_MAX_NAME_WORDS = 4
_SOLUTE_NAMES = "|".join(
    re.escape(name).replace("sulf", "sul(?:f|ph)").replace(r"n\-", "(?:n-)?")
    for name in sorted({name for s in SOLUTES for name in (s.name, s.long_name)} - {"CO"}, key=len, reverse=True)
)
# Naming these keeps their rows from passing for those of the gas above them.
_FOREIGN_GASES = "argon|helium|krypton|neon|ammonia|NH3|eth(?:yl)?ene|C2H4|prop(?:yl)?ene|C3H6|(?-i:Ar|He|Kr)"
_SOLUTE = re.compile(
    rf"(?i)(?<![a-z\d])({_SOLUTE_NAMES}|{_FOREIGN_GASES}|(?-i:CO))(?![a-z\d]| content)(?: ?\((?P<index>[12])\))?"
)
_ANION = re.compile(r"(?i)pf6|bf4|tf|dc[an]|\(cn\)|cf3|[ia]mide|phosphate|borate|bta")
_FOREIGN_LIQUID = re.compile(r"(?i)\[[^\]\s]{2,20}\] ?\[[^\]\s]{1,20}\]|\S*(?:azol|idin|on)ium \S+")
_CONDITION = re.compile(
    r"(?i)(?<![\w.,±^-])(?<!± )(?<!\) = )(?<!\)=)(?:[tp] ?= ?|at |@ ?)?\(?(?P<number>-?\d+(?:[.,]\d+)?)"
    r"(?: ?± ?[\d.,]+)?\)? ?(?P<unit>k|° ?c|(?-i:C)|[mk]?pa|bar|atm|psia)(?![a-z\d])"
    r"|\b[tp] ?[/(\[] ?(?P<unit_first>k|°?c|[mk]?pa|bar|atm)[)\]]? ?[=: ] ?(?P<number_last>-?\d+(?:[.,]\d+)?)"
)
_RANGE = re.compile(r"(?i)\d ?(?:k|°c|[mk]?pa|bar)? ?(?:-|to|and|,(?= )|\.\.+) ?\(?-?\d|up to|below|above|dried|[<>≤≥]")
_FILLER = re.compile(
    r"(?i)\b(?:in|of|at|for|and|the|with|solubility|system|isotherm|series|set|run|data|table|sheet|temperature"
    r"|pressure|gas|solute|ionic|liquid|il|solvent|continued|[tp])\b|[\W\d_]"
)


@dataclass(frozen=True)
class Context:
    """What holds for rows that do not state it themselves. ``T`` is in K and ``p`` in Pa."""

    liquid: str | None = None
    solute: str | None = None
    solute_index: str | None = None
    T: float | None = None
    p: float | None = None

    def __or__(self, newer: "Context") -> "Context":
        stated = {field.name: getattr(newer, field.name) for field in fields(self)}
        return replace(self, **{name: value for name, value in stated.items() if value is not None})


@lru_cache(maxsize=1024)
def liquid_name(text: str) -> str | None:
    """Return the usual spelling of a liquid's name, or None if it is not one of the liquids."""
    with suppress(InputError):
        return parse_liquid(text).name
    return None


@lru_cache(maxsize=1024)
def solute_name(text: str) -> str | None:
    """Return the usual spelling of a solute's name, or None if it is not one of the solutes."""
    with suppress(InputError):
        return parse_solute(text).name
    return None


def _take_liquids(text: str) -> tuple[set[str], str]:
    names = set()
    words = (
        list(re.finditer(r"(?:[^\s_:;/+,]|,(?! ))+", re.sub(r"\([12]\)", "   ", text))) if _ANION.search(text) else []
    )
    for last, word in enumerate(words):
        for first in reversed(words[max(0, last - _MAX_NAME_WORDS + 1) : last + 1]) if _ANION.search(word[0]) else ():
            start, end = first.start(), word.end()
            if name := liquid_name(text[start:end]):
                names.add(name)
                text = text[:start] + " " * (end - start) + text[end:]
                break
    foreign = [name for name in _FOREIGN_LIQUID.findall(text) if not find_unit(name.rpartition("[")[2])]
    return names | set(foreign), _FOREIGN_LIQUID.sub(" ", text) if foreign else text


def take_conditions(text: str) -> tuple[dict[str, list[float]], str]:
    """Return the temperatures (K) and pressures (Pa) that a text states, by role, and the rest of the text."""
    found: dict[str, list[float]] = {TEMPERATURE: [], PRESSURE: []}

    def take(match: re.Match[str]) -> str:
        unit = find_unit(match["unit"] or match["unit_first"])
        number = match["number"] or match["number_last"]
        with suppress(InputError):
            if unit is not None:
                value = read_number(number, unit, set())[0] * unit.factor + unit.offset
                if PLAUSIBLE[unit.role][0] < value < PLAUSIBLE[unit.role][1]:
                    found[unit.role].append(value)
                    return " "
        return match[0]

    return found, _CONDITION.sub(take, text)


def take_substances(text: str) -> tuple[Context, str]:
    """Return the one liquid and the one solute that a text names, and the rest of the text."""
    liquids, text = _take_liquids(text)
    matches = list(_SOLUTE.finditer(text))
    solutes = {solute_name(match[1]) or match[1] for match in matches}
    context = Context(
        liquid=liquids.pop() if len(liquids) == 1 else None,
        solute=next(iter(solutes)) if len(solutes) == 1 else None,
        solute_index=next((match["index"] for match in matches if match["index"]), None) if len(solutes) == 1 else None,
    )
    return context, _SOLUTE.sub(" ", text)


@dataclass(frozen=True)
class Caption:
    """A line of text. ``temperatures`` has one for each group of columns that stand side by side."""

    context: Context
    temperatures: tuple[float, ...]
    is_subheading: bool
    mentions_temperature: bool


@lru_cache(maxsize=256)
def read_caption(text: str) -> Caption:
    """Read a title such as ``CO2 (1) in [bmim][PF6] (2) at 313.15 K``. A range of conditions states none."""
    text = normalise(text[:_MAX_LENGTH])
    context, rest = take_substances(text)
    has_range = _RANGE.search(rest)
    found, rest = take_conditions(rest)
    temperatures, pressures = ([], []) if has_range else (found[TEMPERATURE], found[PRESSURE])
    context = replace(
        context,
        T=temperatures[0] if len(temperatures) == 1 else None,
        p=pressures[0] if len(pressures) == 1 else None,
    )
    names_something = bool(temperatures) or context != Context()
    is_subheading = names_something and not _FILLER.sub("", rest)
    return Caption(context, tuple(temperatures), is_subheading, bool(found[TEMPERATURE]))
