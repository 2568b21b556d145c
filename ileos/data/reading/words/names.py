"""Find the liquids, the solutes and the other substances that a text names."""

import re
from functools import lru_cache
from typing import NamedTuple

from ....errors import InputError
from ....substances import SOLUTES, find_ion, parse_solute, readings
from ...quantities import find_unit
from .facts import Name
from .ordinary import is_ordinary

# Each name is replaced by one private character, so that the grammar around it can be matched.
LIQUID_MARK, SOLUTE_MARK, OTHER_MARK = "\ue000", "\ue001", "\ue002"
MARKS = LIQUID_MARK + SOLUTE_MARK + OTHER_MARK

_MAX_NAME_WORDS = 6
_SPELLINGS = {name for solute in SOLUTES for name in (solute.name, solute.formula, solute.long_name, *solute.spellings)}
# Two letters are a formula only in their own case: CO is a gas, and Co. a company.
_SOLUTE_NAMES = "|".join(
    f"(?-i:{name})"
    if len(name) <= 2 and name.isalpha()
    else re.escape(name).replace("sulf", "sul(?:f|ph)").replace(r"n\-", "(?:n-)?").replace(r"\ ", "[ -]?")
    for name in sorted(_SPELLINGS, key=lambda name: (-len(name), name))
)
_FOREIGN_GASES = (
    r"argon|helium|krypton|neon|ammonia|NH3|eth(?:yl)?ene|C2H4|prop(?:yl)?ene|C3H6|acetylene|(?:flue|natural) gas"
    r"|biogas|syngas|(?-i:Ar|He|Kr|(?:R|HFC|HFO)-?\d{2,4}[a-z]{0,2})"
)
_SOLUTE = re.compile(rf"(?i)(?<![a-z\d])(?<!iso-)(?:{_SOLUTE_NAMES}|{_FOREIGN_GASES})(?![a-z\d])")
_JOINED_SOLUTE = re.compile(rf"(?i)(?<![a-z\d\[])({_SOLUTE_NAMES})(?:-|(?=\[))(?!\d\b)|-({_SOLUTE_NAMES})(?![a-z\d\]])")
_SMILES = re.compile(r"\S*\[\w+[+-]\d?\]\S*")
_WORD = re.compile(rf"(?:[^\s_:;/+,={MARKS}]|,(?! ))+")
_INDEX = re.compile(r"(?<![\w.])\([1-4]\)|(?<=[\w\]])\([1-4]\)(?![\w(])")
_FRAGMENT = re.compile(r"(?i)(?:yl|oxy|amino|cyano|fluoro|poly)\W*$")
_FOREIGN_SALT = re.compile(
    r"(?i)\[[^\]\s]{2,40}\] ?\[[^\]\s]{1,30}\]|(?<!\S)(?:\S*(?:azol|idin|on|olin)ium|choline|lithium|sodium) [^\s+]+"
    r"|(?<![\w\[])\[?(?:\w{1,4}mim\w*|\w{1,4}m?pyrr?\b\w*|[NP]\d{4,8}\w*)\]?(?: (?-i:[A-Z]\w+))?"
    r"|(?<![\w\[])\[?\w{0,12}(?:tf2n|ntf2|tfsi|pf6|bf4)\]?|\[(?-i:[A-Z][a-z]+)\](?-i:[A-Z][a-z]?)\b"
)
_MOLECULE = re.compile(
    r"(?i)(?<![\w-])(?:[\w,-]{0,30}(?:(?:meth|eth|prop|but|pent|hex|hept|oct|dec)(?:ane|anol|ene|yl|anone)|benz|tolu"
    r"|xylene|glyc|amine\b|acet|nitrile|sul(?:f|ph)[aio]|chlor|fluor|brom|phosph|urea\b|furan|diol\b|alcohol|carbonate"
    r"|acid\b|brine)[\w-]*|(?-i:MEA|DEA|MDEA|DMSO|DMF|NMP|THF|DES"
    r"|PEG-?\d*|(?:Me|Et|Pr|Bu|Na|K)OH|(?:Li|Na|K|Zn)(?:Cl|Br)\d?"
    r"|C\d*(?:H\d+|F\d+)(?:[A-Z][a-z]?\d*)*|SF6|D2O|NO2|COS|HCl))(?![\w-])"
)


class Found(NamedTuple):
    """The substances of a text, each in the order of their marks in ``masked``."""

    masked: str
    liquids: list[Name]
    solutes: list[Name]
    others: list[str]


def without_markup(text: str) -> str:
    """Return a text without what is left of HTML or Markdown in it, as in ``[C<sub>4</sub>mim]``."""
    return re.sub(r"(?i)</?(?:su[bp]|[biu]|em|strong)>|&nbsp;|^\*\*|\*\*$", "", text).strip()


@lru_cache(maxsize=8192)
def liquid_names(text: str) -> tuple[str, ...]:
    """Return the usual spelling of each liquid that a name or SMILES can mean."""
    return tuple(liquid.name for liquid in readings(without_markup(text)))


@lru_cache(maxsize=8192)
def solute_names(text: str) -> tuple[str, ...]:
    """Return the usual spelling of a solute's name, or nothing if it is no solute."""
    try:
        return (parse_solute(without_markup(text)).name,)
    except InputError:
        return ()


@lru_cache(maxsize=8192)
def ion_charge(text: str) -> int:
    """Return the charge of the ion that a text names, or 0."""
    return ion.charge if (ion := find_ion(text)) else 0


def _spans_of_liquids(text: str) -> list[tuple[int, int, Name]]:
    """Try every run of words as a name, the longest first."""
    spans = []
    for match in _SMILES.finditer(text):
        written = match[0].rstrip(",;:.")
        spans.append((match.start(), match.start() + len(written), Name(written, liquid_names(written))))
    plain = _INDEX.sub("   ", _SMILES.sub(lambda match: OTHER_MARK * len(match[0]), text))
    words = list(_WORD.finditer(plain))
    first = 0
    while first < len(words):
        run = words[first : first + _MAX_NAME_WORDS]
        for word in reversed(run) if not is_ordinary(run[0][0]) or run[0][0] in "NPS" else ():
            start, end = run[0].start(), word.end()
            if not is_ordinary(word[0]) and (options := liquid_names(plain[start:end])):
                # "2-hydroxy ethyl methyl imidazolium ..." ends in a known name, but is another liquid.
                if (
                    first
                    and _FRAGMENT.search(words[first - 1][0])
                    and not plain[words[first - 1].end() : start].strip()
                ):
                    start, options = words[first - 1].start(), ()
                start += len(plain[start:end]) - len(plain[start:end].lstrip("{("))
                spans.append((start, end, Name(text[start:end].rstrip("}.,"), options)))
                first += run.index(word)
                break
        first += 1
    return spans


def _blank(text: str, spans: list[tuple[int, int, str, Name]]) -> str:
    for start, end, _, _ in spans:
        text = text[:start] + "\0" * (end - start) + text[end:]
    return text


def _is_salt(match: re.Match[str]) -> bool:
    """``x [CO2] [mol%]`` has two brackets too."""
    _, bracket, last = match[0][1:].rpartition("[")
    return "\0" not in match[0] and not (bracket and (find_unit(last) or not last.strip("-%]")))


def find_names(text: str) -> Found:
    """Return the substances of a text. An unknown salt counts as a liquid, and an unknown gas as a solute."""
    text = _JOINED_SOLUTE.sub(
        lambda match: f"{match[1]} + " if match[1] else f" + {match[2]}", re.sub(f"[{MARKS}\0]", " ", text)
    )
    spans = [(start, end, LIQUID_MARK, name) for start, end, name in _spans_of_liquids(text)]
    for mark, pattern in ((LIQUID_MARK, _FOREIGN_SALT), (SOLUTE_MARK, _SOLUTE), (OTHER_MARK, _MOLECULE)):
        for match in pattern.finditer(_blank(text, spans)):
            if mark != LIQUID_MARK or _is_salt(match):
                options = solute_names(match[0]) if mark == SOLUTE_MARK else ()
                spans.append((*match.span(), mark, Name(match[0], options)))
    spans.sort(key=lambda span: span[0])
    for start, end, mark, _ in reversed(spans):
        text = f"{text[:start]} {mark} {text[end:]}"
    liquids, solutes, others = ([name for _, _, its, name in spans if its == mark] for mark in MARKS)
    return Found(" ".join(text.split()), liquids, solutes, [name.text for name in others])


def only(names: list[Name]) -> Name | None:
    """Return the one substance among some names, or else a name that lists them all."""
    distinct = list({name.key: name for name in names}.values())
    # A full name settles what its abbreviation leaves open.
    distinct = [a for a in distinct if not any(b is not a and b.key in a.options for b in distinct)]
    if len(distinct) > 1:
        return Name(", ".join(name.text for name in distinct), several=True)
    return next(iter(distinct), None)
