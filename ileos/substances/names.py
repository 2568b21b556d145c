"""Read the names of liquids and solutes as chemists write them."""

import re
import unicodedata
from functools import lru_cache

from ..errors import InputError
from .liquids import FAMILIES, Family, Liquid
from .solutes import SOLUTES, Solute

_ALKYLS = (
    "methyl", "ethyl", "propyl", "butyl", "pentyl", "hexyl", "heptyl", "octyl", "nonyl", "decyl", "undecyl", "dodecyl",
    "tridecyl", "tetradecyl", "pentadecyl", "hexadecyl", "heptadecyl", "octadecyl",
)  # fmt: skip
_ALKYL = "|".join(_ALKYLS)
# "p" is left out: authors use it for both propyl and pentyl.
_INITIALS = {"m": 1, "e": 2, "pr": 3, "b": 4, "pe": 5, "h": 6, "hx": 6, "hp": 7, "o": 8, "d": 10, "dd": 12}
_CORES = {"mim": "mim|c1im|meim", "mpy": "mpy|c1py", "py": "py"}
_TRIFLYL = r"(?:trifluoromethyl|trifluoromethane|perfluoromethyl)sul(?:f|ph)onyl"
_ANIONS = {
    "PF6": r"pf6|hexafluorophosphate",
    "BF4": r"bf4|tetrafluoroborate",
    "NTf2": rf"ntf2|tf2n|tfsi|tfsa|bta|bistriflimide|bistriflamide|ncf3so22|nso2cf32|cf3so22n|bis{_TRIFLYL}[ia]mide"
    rf"|111trifluoron{_TRIFLYL}methanesulfonamide",
    "dca": r"dca|dcn|ncn2|dicyanamide|dicyanoamide",
}
_FAMILY_NAMES = ", ".join(family.name for family in FAMILIES)


def _squeeze(text: str) -> str:
    """Drop case, subscripts, brackets, charges and spacing, none of which tells two names apart."""
    return re.sub(r"[\s\[\](){}+\-−‐‑–—_,./·\u200b\ufeff]", "", unicodedata.normalize("NFKC", text).lower())


_SOLUTES = {_squeeze(name): solute for solute in SOLUTES for name in (solute.name, solute.formula, solute.long_name)}


def _read_abbreviation(text: str) -> tuple[str, int] | None:
    for cation, core in _CORES.items():
        if match := re.fullmatch(rf"c(\d{{1,3}})(?:{core})", text):
            return cation, int(match[1])
        if (match := re.fullmatch(rf"([a-z]{{1,2}})(?:{core})", text)) and match[1] in _INITIALS:
            return cation, _INITIALS[match[1]]
    match = re.fullmatch(r"c1c(\d{1,2})im", text)
    return ("mim", int(match[1])) if match else None


def _read_full_name(text: str) -> tuple[str, int] | None:
    patterns = (
        ("mim", rf"[13]?n?({_ALKYL})[13]?methyl(?:[13]h)?imidazol(?:[13])?ium"),
        ("mim", rf"[13]?methyl[13]?n?({_ALKYL})(?:[13]h)?imidazol(?:[13])?ium"),
        ("mim", r"(?:13)?di(methyl)(?:1h)?imidazolium"),
        ("mpy", rf"[1n]?n?({_ALKYL})[34]methylpyridinium"),
        ("mpy", rf"[34]methyl[1n]n?({_ALKYL})pyridinium"),
        ("mpy", r"1[34]di(methyl)pyridinium"),
        ("py", rf"[1n]?n?({_ALKYL})pyridinium"),
    )
    for cation, pattern in patterns:
        if match := re.fullmatch(pattern, text):
            return cation, _ALKYLS.index(match[1]) + 1
    return None


def _split_anion(text: str) -> tuple[str, str]:
    for anion, pattern in _ANIONS.items():
        if match := re.fullmatch(rf"(.+?)(?:{pattern})", text):
            return match[1], anion
    return "", ""


@lru_cache(maxsize=1024)
def _find_liquid(name: str) -> Liquid | None:
    # The methyl's position goes first, or [C1-4-mpy] would squeeze to [C14mpy].
    name = re.sub(r"(?i)(?:(?<=\d)[- ]|(?<=[abd-z])-?)[34]-?mpy", "mpy", name[:200])
    rest, anion = _split_anion(_squeeze(name))
    cation = _read_abbreviation(rest) or _read_full_name(rest)
    if cation is None or Family(cation[0], anion) not in FAMILIES:
        return None
    return Liquid(Family(cation[0], anion), cation[1])


def _find_solute(name: str) -> Solute | None:
    return _SOLUTES.get(_squeeze(name).replace("sulph", "sulf"))


def _quote(name: object) -> str:
    text = repr(str(name) if isinstance(name, Liquid | Solute) else name)
    return text if len(text) <= 120 else text[:117] + "..."


def parse_liquid(name: str | Liquid) -> Liquid:
    """Return the liquid called ``name``: ``[C4mim][PF6]``, ``BMIM TFSI``, a full chemical name, ..."""
    if isinstance(name, Liquid):
        return name
    if liquid := _find_liquid(str(name)):
        return liquid
    if _find_solute(str(name)):
        raise InputError(f"{_quote(name)} is a solute, but an ionic liquid is needed here, such as [C4mim][PF6].")
    raise InputError(f"Unknown liquid {_quote(name)}. Name one of {_FAMILY_NAMES}, for example [C4mim][PF6].")


def parse_solute(name: str | Solute) -> Solute:
    """Return the solute called ``name``: ``co2``, ``CO₂``, ``carbon dioxide``, ``hexane``, ..."""
    if isinstance(name, Solute):
        return name
    if solute := _find_solute(str(name)):
        return solute
    allowed = ", ".join(solute.name for solute in SOLUTES)
    if _find_liquid(str(name)):
        raise InputError(f"{_quote(name)} is an ionic liquid, but a solute is needed here: one of {allowed}.")
    raise InputError(f"Unknown solute {_quote(name)}. Name one of {allowed}.")


def parse_family(name: str | Family) -> Family:
    """Return the family called ``name``, such as ``[Cnmim][PF6]``, or the family of a named liquid."""
    if isinstance(name, Family):
        return name
    if liquid := _find_liquid(re.sub(r"^cn", "c1", _squeeze(str(name)))):
        return liquid.family
    raise InputError(f"Unknown family {_quote(name)}. Name one of {_FAMILY_NAMES}.")
