"""Read one cell as a number, however it was typed."""

import math
import re
from collections.abc import Iterable

from ...errors import InputError
from ..quantities import UNIT, Unit, find_unit, normalise

Cell = str | float

# What a workbook's cell is called when the program that wrote its formula did not compute it.
UNCOMPUTED = "=(formula)"
BLANKS = ("", "-", "–", "—")
AS_WRITTEN = Unit("", "", "")

_MAX_LENGTH = 80
_DIGITS = r"(?:\d{1,3}(?:[ '’]\d{3})+(?![\d])|\d)[\d.,]*(?:(?<=[.,]\d{3})(?: \d{3})*(?: \d{1,2})?(?!\d))?|[.,]\d+"
_POWER = r"[eEdD](?P<{0}>[+-]?\d{{1,3}})| ?[×xX*·] ?10(?:\^|\*\*|(?=[+-]))\(?(?P<{0}_>[+-]?\d{{1,3}})\)?"
_UNCERTAINTY = r" ?(?:±|\+/?-) ?[\d.,]+(?:[eE][+-]?\d+)?(?: ?%)?| ?\(±? ?[\d.,]+\)"
_NUMBER = re.compile(
    rf"'?(?P<open>\()?(?P<sign>[+-]?)(?P<digits>{_DIGITS})(?:{_POWER.format('early')})?(?:{_UNCERTAINTY})?"
    rf"(?(open)\))(?:{_POWER.format('late')})? ?(?P<suffix>[^\d\s.,+\-:].*)?",
    re.ASCII,
)
_PLAIN = re.compile(r"-?\d+(?:\.\d+)?", re.ASCII)
_FOOTNOTE = re.compile(r"(?: ?(?:[*†‡§]+|\^[a-z\d]|[\[(][a-z][\])]|\[\d+\]))+$")
_FOOTNOTE_LETTER = re.compile(r"[a-h](?:, ?[a-h])*")
_THOUSANDS = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}


def _match(text: str) -> re.Match[str] | None:
    return _NUMBER.fullmatch(normalise(text)) if len(text) <= _MAX_LENGTH else None


def is_number(cell: Cell) -> bool:
    """Say whether a cell holds a number, with at most a unit or a footnote mark after it."""
    if isinstance(cell, float) or _PLAIN.fullmatch(cell):
        return True
    match = _match(cell)
    suffix = _FOOTNOTE.sub("", match["suffix"] or "") if match else ""
    return bool(match) and (suffix in ("", "%") or bool(_FOOTNOTE_LETTER.fullmatch(suffix) or find_unit(suffix)))


def unit_in(cell: Cell, role: str = "") -> Unit | None:
    """Return the unit typed after a cell's number, as in ``40 °C``."""
    match = _match(cell) if isinstance(cell, str) and not _PLAIN.fullmatch(cell) else None
    return find_unit(match["suffix"], role) if match and match["suffix"] else None


def _certain_mark(digits: str) -> str:
    """Return the decimal mark of a number that can be read in one way only."""
    marks = [character for character in digits if character in ".,"]
    if not marks or marks.count(marks[-1]) > 1:
        return ""
    return "" if _THOUSANDS[marks[-1]].fullmatch(digits) else marks[-1]


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """Return the decimal marks that these cells certainly use. ``1,234`` is no evidence either way."""
    marks: set[str] = set()
    for cell in cells:
        unseen = isinstance(cell, str) and any(mark in cell for mark in ".," if mark not in marks)
        if unseen and (match := _match(str(cell))):
            marks.update(_certain_mark(match["digits"]))
    return marks


def _plain_digits(digits: str, marks: set[str]) -> str:
    digits = re.sub("[ '’]", "", digits)
    decimal = _certain_mark(digits)
    if not decimal and digits.count(",") + digits.count(".") == 1:
        if len(marks) != 1 and "," in digits:
            raise InputError("could have a decimal or a thousands comma: write it with a point, or with no mark")
        decimal = next(iter(marks)) if len(marks) == 1 else "."
    whole, _, fraction = digits.partition(decimal) if decimal else (digits, "", "")
    grouped = any(pattern.fullmatch(whole) for pattern in _THOUSANDS.values())
    if not (grouped or f"0{whole}".isdigit()) or not f"0{fraction}".isdigit():
        raise InputError("is not a number")
    return f"{re.sub('[.,]', '', whole)}.{fraction}"


def _suffix_unit(suffix: str, unit: Unit) -> Unit:
    suffix = _FOOTNOTE.sub("", suffix)
    if not suffix or _FOOTNOTE_LETTER.fullmatch(suffix):
        return unit
    if suffix == "%":
        suffix = f"{unit.basis} %"
    own = find_unit(suffix, unit.role)
    if own is None or (own is UNIT["mPa"] and unit is not own):
        raise InputError(f"is not in {unit.name}" if find_unit(suffix) else "is not a number")
    return own


def read_number(cell: Cell, unit: Unit, marks: set[str]) -> tuple[float, Unit]:
    """Return a cell's number and its unit, which is ``unit`` unless the cell has its own.

    ``marks`` are the decimal marks known to be in use. The message of an `InputError` continues the cell's text.
    """
    if isinstance(cell, float):
        number = cell
    elif "," not in marks and _PLAIN.fullmatch(cell):
        number = float(cell)
    elif match := _match(cell):
        if match["open"] and not (match["late"] or match["late_"] or match["suffix"]):
            raise InputError("stands in brackets: remove them if it is a measured value")
        power = sum(int(match[name] or 0) for name in ("early", "early_", "late", "late_"))
        number = float(f"{match['sign']}{_plain_digits(match['digits'], marks)}e{power}")
        unit = _suffix_unit(match["suffix"] or "", unit)
    elif cell == UNCOMPUTED:
        raise InputError("has no stored value: open the workbook in a spreadsheet program and save it again")
    else:
        raise InputError("is not a number" if cell else "is empty")
    if not math.isfinite(number):
        raise InputError("is not a finite number")
    return number, unit


def rough_value(cell: Cell) -> float | None:
    """Return a cell's number without its unit, for comparing it with its neighbours, or None if it has none."""
    if isinstance(cell, float) or _PLAIN.fullmatch(cell):
        return float(cell)
    try:
        match = _match(cell)
        number = match.string[: match.start("suffix")] if match and match["suffix"] else cell
        return read_number(number.strip(), AS_WRITTEN, decimal_marks([cell]) or {"."})[0] if is_number(cell) else None
    except InputError:
        return None


def show(cell: Cell) -> str:
    """Return a cell as text."""
    return f"{cell:.12g}" if isinstance(cell, float) else cell
