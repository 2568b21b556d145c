"""Find the temperatures and pressures that a text states."""

import re
from contextlib import suppress
from typing import NamedTuple

from ....errors import InputError
from ...quantities import PLAUSIBLE, PRESSURE, TEMPERATURE, find_unit
from ..cells import read_number

_UNIT = (
    r"kelvins?|k|(?:° ?|o|deg(?:rees?|\.)? ?)(?:celsius|centigrade|fahrenheit|[cf])|celsius|(?-i:C)|[mkh]?pa|m?bar|atm"
    r"|psia|torr|mmhg"
)
_NUMBER = r"-?\d+(?:[.,]\d+)?(?:e[+-]?\d)?"
_NAME = r"(?:temp(?:erature|\.)?|press(?:ure|\.)?|[tpθ])"
_CONDITION = re.compile(
    # Neither an uncertainty, as in "u(T) = 0.1 K", nor the tail of a number, as in "1 000 kPa".
    rf"(?i)(?<![\w.,±^-])(?<!± )(?<!\) = )(?<!\)=)(?!(?<=\d )\d\d\d ?[mk]?pa)(?:{_NAME} ?[=:≈~] ?|at |@ ?|[tp](?=\d))?"
    rf"\(?(?P<number>{_NUMBER})(?: ?± ?[\d.,]+|\(\d+\))?\)? ?[(\[]?(?P<unit>{_UNIT})(?![a-z\d]| ?\(?g(?:auge)?\b)"
    rf"|\b{_NAME}(?: ?[/(\[,] ?| in | )(?P<unit_first>{_UNIT})[)\]]? ?[=: ] ?(?P<number_last>{_NUMBER})"
)
_RANGE = {
    role: re.compile(
        rf"(?i)\d ?(?:{unit})? ?(?:-|to|and|\.\.+|(?:(?<=[.,]\d\d)"
        rf"|(?<=\d\d\d)|(?<=[kcar])),) ?\(?-?[\d.,]+\)? ?(?:{unit})\b"
        rf"|(?:up to|below|above|[<>≤≥]|(?:dried|degassed).{{0,40}}?) ?[\d.,]+ ?(?:{unit})\b"
    )
    for role, unit in ((TEMPERATURE, "k|[°o]? ?c"), (PRESSURE, "[mk]?pa|m?bar|atm"))
}
_MENTIONS = {
    TEMPERATURE: re.compile(r"(?i)\b(?<!\()(?:t|temp\w*)\b[^,;]{0,6}[=:]|°|\bdeg|\d ?k\b"),
    PRESSURE: re.compile(r"(?i)\b(?<!\()(?:p|press\w*)\b[^,;]{0,6}[=:]|\d ?(?:[mk]?pa|bar|atm|psi)"),
}


class Conditions(NamedTuple):
    """Temperatures (K) and pressures (Pa), and the rest of the text.

    ``mentioned`` has the roles that the text speaks of, even where it does not settle their value.
    """

    T: list[float]
    p: list[float]
    mentioned: set[str]
    rest: str


def find_conditions(text: str) -> Conditions:
    """Read ``at 313.15 K``, ``t/°C = 40`` or ``p = 10 MPa``. A range, such as ``from 300 to 350 K``, states none."""
    found: dict[str, list[float]] = {TEMPERATURE: [], PRESSURE: []}

    def take(match: re.Match[str]) -> str:
        unit = find_unit(match["unit"] or match["unit_first"])
        number = match["number"] or match["number_last"]
        with suppress(InputError):
            if unit is not None:
                # The comma of 313,150 K cannot mark thousands.
                marks = {","} if unit.role == TEMPERATURE and "," in number else set()
                value = read_number(number, unit, marks)[0] * unit.factor + unit.offset
                if PLAUSIBLE[unit.role][0] < value < PLAUSIBLE[unit.role][1]:
                    found[unit.role].append(value)
                    return " "
        return match[0]

    rest = _CONDITION.sub(take, text)
    unread = {role for role, pattern in _MENTIONS.items() if pattern.search(rest)}
    mentioned = unread | {role for role, values in found.items() if values}
    T, p = ([] if _RANGE[role].search(text) else values for role, values in found.items())
    return Conditions(T, p, mentioned, rest)
