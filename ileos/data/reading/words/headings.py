"""Read a line of text above or among the numbers, and say which part of it was not understood."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from ....substances import WATER
from ... import quantities as q
from ..cells import rough_value
from .conditions import find_conditions
from .facts import ANY, NO_FACTS, Column, Facts, Name
from .headers import clean, mask, read_header
from .loadings import find_ratio
from .names import LIQUID_MARK as L
from .names import MARKS, Found, only
from .names import OTHER_MARK as OTHER
from .names import SOLUTE_MARK as S
from .ordinary import unknown_words

_MAX_LENGTH = 400
# A longer line is a sentence, in which an unknown word is far more often English than a name.
_MAX_WORDS_IN_LABEL = 6
_NOTE = re.compile(
    r"(?i)[*†‡ᵃᵇᶜ]|(?-i:\(?[a-h](?:[).]? |[A-Z][a-z]))|(?:notes?|source)\b|.*\b(?:uncertaint|u\w?\([tpx]\))"
)
_CONTINUED = re.compile(r"(?i)\bcont(?:inued|d|\.)|^\W*page \d+|^\W*$")
_RATIOS = (q.MOLE_RATIO, q.MASS_RATIO)
_INDEXED = r"(?: ?\(\d\))?"
_JOINED = re.compile(
    rf"[{MARKS}]{_INDEXED} ?(?:[+/&]|in\b|with\b|saturated with\b|-) ?(?:\([^)]*\)|\S{{1,3}})? ?[{MARKS}]"
)
_PLUS = re.compile(r" \+ |(?<=[\w)])\+(?=[\w(])")
_MIXTURE = re.compile(
    r"(?i)\b(?:ternary|quaternary mix|mixed[ -]gas|gas mixtures?|aqueous|wet|humid|hydrated|blend\w*|diluted|supported"
    rf"|co-?solvent|presence of)\b|[{MARKS}] ?\([3-9]\)|\([3-9]\) ?[{MARKS}]"
)
_SHARE = re.compile(
    rf"(?i)(?P<number>\d[\d.,]*) ?(?:(?:wt|mass|mol|vol|w/w)\.? ?-?%|%(?: ?\(?(?:w/w|v/v|wt)\)?)?|mol/(?:l|kg)|(?-i:M))"
    rf" (?:of )?(?P<mark>[{MARKS}])"
)
_COMPOSITION = re.compile(
    r"(?i)(?<![\w(])(?P<header>(?:100 ?)?(?:[xwymb]\d?|(?:mole"
    r"|mass) fraction|molality|loading)(?![a-z])[^=,;]{0,24}?)"
    r" ?[=:] ?(?P<number>\d[\d.,]*\d|\d)(?P<unit> ?(?:%|(?:mol|wt|mass) ?%|m?mol ?/ ?k?g))?(?! ?[/-] ?\w)"
)
_NUMBERED = (
    re.compile(rf"(?P<mark>[{L}{S}]) ?\( ?(?P<index>[12]) ?\)"),
    re.compile(rf"(?:\(|component |(?<![\w.]))(?P<index>[12]) ?(?:\)|[=:]|is) ?(?:the )?(?P<mark>[{L}{S}])"),
)
_DEFINED = re.compile(
    r"(?i)(?<![\w-])(?<!- )\(?[xwm] ?(?P<index>[12]?)\)?(?: ?| (?:is"
    rf"|=|denotes) [a-z ]{{0,30}}|[,:] [a-z ]{{0,20}} of (?:the )?)"
    rf"(?<! in )(?P<mark>[{L}{S}])"
)
_FRACTION_OF = re.compile(
    r"(?i)(?:(?:fractions?|molalit\w+"
    rf"|composition),? (?:\(?[xwm] ?(?P<index>[12]?)\)?,? )?of (?:the )?(?P<mark>[{L}{S}])"
    rf"|(?P<first>{L}) (?:mole |mass )?(?:fraction|molality))"
)
_ENUMERATED = re.compile(
    rf"(?i)\b(?:sample|liquid|system|compound|mixture)[ #-]*(?:no\.? ?)?(?:\d{{1,2}}|[a-z]|[iv]+)\b(?![.,]\d)"
    rf"|[{L}{S}][ #-]*(?:\d{{1,2}}|(?-i:[A-Z]))\s*(?:$|[,:])|\b(?:second"
    rf"|third|next|other|another|new) (?:sample|liquid|system|[{L}{S}])"
)
_SUBJECT = re.compile(
    rf"(?i)(?:(?:{S}|solubilit\w+|sorption) in|(?:solubilit|densit|viscosit)\w+ of|\+) (?:the )?([^\W\d][\w-]*)"
)
_NOT_THE_QUANTITY = re.compile(
    r"(?i)^(?:table|tab\.|fig\w*\.?) ?s?\d*\w?[.:]?|\b(?:as a )?function of.*"
    r"|\b(?:versus|vs)\b.*|\b(?:values?|data|for|and|pure"
    r"|results?|(?:at )?(?:various|different|several|atmospheric) (?:temperatures?|pressures?|and| )+)\b|[.:]$"
)


@dataclass(frozen=True)
class Heading:
    """A title, a subheading or a note.

    Attributes
    ----------
    each
        One set of facts for each group of columns, if the text lists several temperatures, liquids or the like.
    unknown
        The words that may name something, but were not understood.
    names_other
        Whether it names a substance that is neither an ionic liquid nor a gas.
    mentioned
        The facts that it speaks of, whether or not it settles them.
    """

    text: str
    facts: Facts = NO_FACTS
    each: tuple[Facts, ...] = ()
    unknown: frozenset[str] = frozenset()
    names_other: bool = False
    mentioned: frozenset[str] = frozenset()
    is_note: bool = False
    is_sentence: bool = False
    is_continuation: bool = False
    is_calculated: bool = False

    @property
    def is_understood(self) -> bool:
        """Whether nothing in it may change the system unnoticed."""
        return not self.unknown and not self.names_other

    @property
    def meanings(self) -> Facts:
        """What it says of the symbols in a table, as opposed to its system."""
        facts = self.facts
        is_ratio = facts.quantity and facts.quantity.unit and facts.quantity.unit.basis in _RATIOS
        return Facts(
            owners=facts.owners, per_molality=facts.per_molality or None, quantity=facts.quantity if is_ratio else None
        )

    @property
    def is_subheading(self) -> bool:
        """Whether it states a system or a condition, and nothing else."""
        return self.is_understood and not self.is_sentence and (any(self.facts.system) or bool(self.each))


def _owners(masked: str, found: Found) -> tuple[tuple[str, str], ...] | None:
    """Read "IL (1) + CO2 (2)", "x1 IL + (1 - x1) CO2", "mole fraction of the IL" and "IL in water"."""
    roles, owners = {L: q.LIQUID, S: q.SOLUTE}, {}
    if re.search(rf"{S}{_INDEXED} (?:\w+ )?in (?:the )?{L}", masked):
        owners[ANY] = q.SOLUTE
    elif re.search(rf"{L}{_INDEXED} (?:\w+ )?in {S}", masked) and found.solutes and found.solutes[0].key == WATER.name:
        owners[ANY] = q.LIQUID
    # In "(1) CO2 (2) IL" each number stands before its name.
    for pattern in _NUMBERED[::-1] if re.match(rf"[^{MARKS}]*\(1\)", masked) else _NUMBERED:
        if matches := list(pattern.finditer(masked)):
            owners |= {match["index"]: roles[match["mark"]] for match in matches}
            break
    for match in (*_DEFINED.finditer(masked), *_FRACTION_OF.finditer(masked)):
        owners[match["index"] or ANY] = roles[match["mark"] or L]
    for index, other in ("12", "21"):
        if index in owners:
            owners.setdefault(other, q.SOLUTE if owners[index] == q.LIQUID else q.LIQUID)
    return tuple(owners.items()) or None


def _compositions(text: str) -> tuple[list[tuple[Column, float]], str]:
    """Take statements such as ``x1 = 0.102`` out of a text."""
    found = []

    def take(match: re.Match[str]) -> str:
        column, value = read_header(match["header"] + (match["unit"] or "")), rough_value(match["number"])
        if (
            value is None
            or re.search(r"^\w\)|\b[TtPp]\b", match["header"])
            or column.role not in (q.COMPOSITION, q.COMPONENT, q.VAPOR)
        ):
            return match[0]
        found.append((column, value))
        return " "

    return found, _COMPOSITION.sub(take, text)


def _is_mixture(masked: str, found: Found, is_sentence: bool) -> bool:
    """Say whether a heading speaks of more than one liquid and one solute together."""
    if _MIXTURE.search(masked):
        return True
    # "99 % CO2" is a purity, and "0.02 wt% water" a trace.
    if any(0.2 < (rough_value(match["number"]) or 0) < 97 for match in _SHARE.finditer(masked)):
        return True
    marks = rf"[{MARKS}]{_INDEXED}"
    clauses = re.split(r"(?i)[;,]| and | or ", masked)
    if any(len(_PLUS.findall(clause)) >= 2 and re.search(marks, clause) for clause in clauses):
        return len({name.key for name in (*found.liquids, *found.solutes)}) != 2 or masked.count("+") == 2
    pair = rf"{S}{_INDEXED} ?[+/] ?{S}|{L}{_INDEXED} ?[+/] ?{L}|{S}.* in .*{L}{_INDEXED} ?(?:[+/]|with|containing) ?\S"
    chain = rf"{marks} ?(?:[+/]|in) ?\(? ?{marks} ?[+/] ?\S"
    if len({name.key for name in (*found.liquids, *found.solutes)}) == 2 and not found.others:
        chain = rf"{marks} ?(?:[+/]|in) ?\(? ?{marks} ?[+/] ?[^\s{MARKS}]"
    beside = found.others and found.liquids and found.solutes and not is_sentence
    return bool(re.search(pair, masked) or re.search(chain, masked) or beside)


def _quantity(masked: str) -> Column | None:
    """Return the quantity that a title names, with its unit if the whole title is understood."""
    if (ratio := find_ratio(masked)) and ratio.per == q.LIQUID and ratio.of_solvent.basis in _RATIOS:
        return Column("", q.COMPOSITION, ratio.of_solvent, ratio.scale)
    text = re.sub(
        rf"(?i)(?:\b(?:of|in|for) )?(?:the )?[{MARKS}]{_INDEXED}(?! ?[/)])|\+",
        " ",
        masked.replace(f"/mol {L}", "/mol IL"),
    )
    text = re.sub(rf"(?<=g ){L}", "IL", text)
    column = read_header(" ".join(_NOT_THE_QUANTITY.sub(" ", text).split()).strip(",:. "))
    if column.role not in q.KIND_OF_ROLE and not (column.role == q.PRESSURE and column.certain and column.unit):
        return None
    if not column.certain and not any(
        re.search(f"(?i){word}", text) for role, word, _ in q.WORDS if role == column.role
    ):
        return None
    facts = Facts(per_molality=column.facts.per_molality)
    return replace(column, unit=column.unit if column.certain else None, facts=facts)


def _solute(masked: str, found: Found, is_sentence: bool) -> Name | None:
    """Prefer the gas that dissolves to one that is only mentioned, as in "water content" or "purged with N2"."""
    places = [match.start() for match in re.finditer(S, masked)]
    if len(places) != len(found.solutes):
        return only(found.solutes)
    aside = re.compile(
        rf"(?i)(?:under|purged with|ppm(?: of)?|%(?: of)?) {S}|{S} (?:content|purge|bath|[<≤:]|\d+ ?ppm)"
    )
    passing = {masked.index(S, match.start()) for match in aside.finditer(masked)}
    named = [name for place, name in zip(places, found.solutes, strict=True) if place not in passing]
    return only([name for name in named if not (is_sentence and len(named) > 1 and name.key == WATER.name)])


def _foreign(masked: str, found: Found) -> Facts:
    """Give a role to a substance that is no liquid or solute of ours, where the grammar shows which."""
    added = re.search(rf"{L}{_INDEXED} ?\+ ?([^\W\d][\w-]+)|([^\W\d][\w-]+){_INDEXED} ?\+ ?{L}", masked)
    if added and not found.solutes and unknown_words(added[1] or added[2]):
        return Facts(solute=Name(added[1] or added[2]))
    if not found.others:
        return NO_FACTS
    name = Name(found.others[0])
    if not found.liquids and re.search(
        rf"(?i)(?:\bin|{S}{_INDEXED} ?[+/]|(?:densit|viscosit|tension)\w* of) (?:pure )?{OTHER}", masked
    ):
        return Facts(liquid=name)
    if re.search(rf"(?i){OTHER}{_INDEXED} ?(?:in\b|[+/]|solub)|(?:[+/]|solubilit\w+ of) ?{OTHER}", masked):
        return Facts(solute=name) if not found.solutes else NO_FACTS
    return NO_FACTS


@lru_cache(maxsize=1024)
def read_heading(text: str) -> Heading:
    """Read a line such as ``CO2 (1) in [bmim][PF6] (2) at 313.15 K``."""
    compositions, rest = _compositions(clean(text[:_MAX_LENGTH]))
    found = mask(rest)
    conditions = find_conditions(found.masked)
    masked = " ".join(conditions.rest.split())
    is_sentence = len(re.findall(r"[^\W\d_]{2,}", masked)) > _MAX_WORDS_IN_LABEL
    lists: dict[str, list[Any]] = {"T": conditions.T, "p": conditions.p, "x": compositions}
    stated = Facts(only(found.liquids), _solute(masked, found, is_sentence), owners=_owners(masked, found))
    stated = stated._replace(**{name: values[0] for name, values in lists.items() if len(set(values)) == 1})
    if not stated.solute and stated.x and stated.x[0].role == q.COMPOSITION:
        stated = stated._replace(solute=stated.x[0].facts.solute)
    foreign = _foreign(masked, found)
    obstacle = None
    if _is_mixture(masked, found, is_sentence):
        obstacle = "speaks of a mixture of more than one liquid and one solute"
    elif re.search(r"(?i)\bgauge\b|\d ?(?:barg|psig)\b", masked):
        obstacle = "speaks of gauge pressures, where absolute ones are needed"
    stated = stated.updated(foreign)._replace(
        quantity=_quantity(masked),
        per_molality=bool(re.search("(?i)molal", masked)) if re.search("(?i)henry|basis|scale", masked) else None,
        dissolved=True if foreign.solute or (_JOINED.search(masked) and (found.solutes or found.others)) else None,
        obstacle=obstacle,
    )
    if is_sentence:
        unknown = {word for match in _SUBJECT.finditer(masked) for word in unknown_words(match[1])}
    else:
        unknown = set(unknown_words(masked))
    unknown |= {match[0].lower() for match in _ENUMERATED.finditer(masked) if not (stated.liquid and stated.solute)}
    several: dict[str, list[Any]] = {"liquid": found.liquids, "solute": found.solutes, **lists}
    count = max(map(len, several.values()))
    each = [{name: values[i] for name, values in several.items() if len(values) == count} for i in range(count)]
    mentioned = {{q.TEMPERATURE: "T", q.PRESSURE: "p"}[role] for role in conditions.mentioned}
    heading = Heading(
        text,
        stated,
        tuple(Facts(**facts) for facts in each) if count > 1 and not is_sentence else (),
        frozenset(unknown),
        names_other=bool(found.others) and foreign == NO_FACTS and not re.search(r"\b(?:with|by|from)\b", masked),
        mentioned=frozenset(mentioned | ({"x"} if compositions else set())),
        is_sentence=is_sentence,
        is_continuation=bool(_CONTINUED.search(text)),
        is_calculated=bool(re.search(r"(?i)\b(?:calc|predict|simulat|correlated|model\b)", masked))
        and not (is_sentence or re.search(r"(?i)\b(?:exp|meas)", masked)),
    )
    return replace(heading, is_note=bool(_NOTE.match(text.lstrip("# "))) and not heading.is_subheading)
