"""Read a column's header: which quantity, in which unit, of which substance."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from ...errors import InputError
from .. import quantities as q
from ..files import quote
from ..quantities import UNIT, Unit, find_unit, normalise
from .captions import Context, take_conditions, take_substances

_MAX_LENGTH = 160
_TEXT_HEADERS = {
    q.LIQUID: r"ils?|(?:ionic )?liquid(?: name)?|il name|solvent|cation|anion",
    q.SOLUTE: r"(?:solute|gas)(?: name)?",
    q.SOURCE: r"sources?|ref(?:erences?|s)?\.?|citation|authors?|label|sample|comments?|notes?|remarks?",
}
# Uncertainties, calculated values and the vapour's composition.
_DERIVED = re.compile(
    r"(?i)^(?:[\d^·*× ]*)(?:u_?[cr]?[ (_]|u[tpx]|±|\+/?-|[δ∆]|[sσ] ?[(_] ?[tpxwρ](?![a-z])|d[tpx]\b|y(?:\b|[\d_]|co))"
    r"|(?<![a-z])(?:[tpx]?cal(?:c|cd|culated)?|pred(?:icted)?|model|fit(?:ted)?|err(?:or)?|unc(?:ertainty)?|std|stdev"
    r"|sd|dev(?:iation)?|delta|aa?r?d|henry|crit(?:ical)?|melting|ambient|room|g/mol)(?![a-z])"
)
_OTHER_PROPERTY = re.compile(r"(?i)viscosity|molar volume|conductivity|speed of sound|refractive|heat capacity|^η")
_MOLE, _MASS = UNIT["mole fraction"], UNIT["mass fraction"]
# Role, pattern and the unit that the name alone implies. Words count anywhere, symbols at the start only.
_WORDS = (
    (q.SURFACE_TENSION, r"(?:surface|interfacial) ?tension", None),
    (q.TEMPERATURE, r"temp(?:[eé]ratur[ea]?|\b\.?)", None),
    (q.PRESSURE, r"press(?:ure|ion|\b\.?)|druck", None),
    (q.DENSITY, r"(?:mass |specific )?dens(?:ity|\b\.?)|dichte", None),
    (q.COMPOSITION, r"mol(?:e|ar)?[ .-]*frac(?:tion)?", _MOLE),
    (q.COMPOSITION, r"(?:mass|weight|wt)[ .-]*frac(?:tion)?", _MASS),
    (q.COMPOSITION, r"molality", UNIT["mol/kg"]),
    (q.COMPOSITION, r"solubility|composition|loading|uptake", None),
)
_SYMBOLS = (
    (q.DENSITY, r"rho|ρ|d(?![a-z])", None),
    (q.SURFACE_TENSION, r"sigma|gamma|σ|γ|st(?![a-z])", None),
    (q.TEMPERATURE, r"t|θ", None),
    (q.PRESSURE, r"p", None),
    (q.COMPOSITION, r"x|χ", _MOLE),
    (q.COMPOSITION, r"w(?!t|eight|ater)|ω", _MASS),
    (q.COMPOSITION, r"[mb](?![a-z])|m(?=co2|h2s)", None),
)
_SATURATION = re.compile(r"(?i)(?<![a-z])(?:vapou?r(?: or sublimation)?|vap|sat(?:uration|urated)?|[sv])(?![a-z])")
_OF_LIQUID = re.compile(r"(?i)(?<![a-z])(?<!in )(?<!kg )(?:il|ionic liquid|solvent)(?![a-z])")
_FILLER = re.compile(
    r"(?i)(?<![a-z°])(?:of|in|the|ionic|liquid|liq|phase|il|solvent|solute|gas|total|tot|partial|bubble|point"
    r"|eq|equilibrium|exp|exptl|expt|experimental|meas|measured|abs|absolute|dissolved)(?![a-z])\.?|\^[a-h]\b|[*†‡]$"
)
_RATIO = re.compile(r"(?i)(?<![a-z])(mol|k?g)\W+\1(?![a-z])")
_FACTOR = (
    r"(?:10 ?(?:\^|\*\*) ?\(?(?P<power>[+-]?\d)\)?|(?:1e|10(?=-|[1-9]))(?P<bare>[+-]?\d)|1(?P<zeros>0{1,6}))(?!\d)"
)
_LEADING_FACTOR = re.compile(rf"(?i){_FACTOR} ?(?:[·*×.]|x(?= [a-zρσγ]\w?\b))? ?")
_INNER_FACTOR = re.compile(rf"(?i)(?P<times>(?:[·*×]|\bx) ?\(?)?(?<![\d^.-]){_FACTOR}")


@dataclass(frozen=True)
class Column:
    """How a column is read. Its numbers times ``scale`` are in ``unit``; with no unit, the user must be asked."""

    label: str
    role: str = q.IGNORED
    unit: Unit | None = None
    scale: float = 1.0
    context: Context = Context()  # noqa: RUF009 (frozen)
    index: str | None = None  # the component's number, as in x1
    of_liquid: bool = False  # a fraction of the ionic liquid, not of the solute
    saturation: bool = False
    certain: bool = True  # every word of the header was understood
    dismissed: bool = False  # ignored on purpose, not for want of understanding

    @property
    def is_numeric(self) -> bool:
        return self.role in q.NUMERIC_ROLES

    @property
    def reading(self) -> str:
        """The role and unit in words, which `correct` also accepts."""
        if not self.is_numeric:
            return self.role
        if self.unit is None:
            return f"{self.role}: unit unknown"
        scale = f"{self.scale:g} × " if self.scale != 1 else ""
        return f"{self.role}: {scale}{self.unit.name}{' of the liquid' if self.of_liquid else ''}"


def _factor(match: re.Match[str]) -> float:
    return 10.0 ** (len(match["zeros"]) if match["zeros"] else int(match["power"] or match["bare"]))


def _take_name(text: str) -> tuple[str, Unit | None, str, bool]:
    """Return the role, the implied unit, the rest of the header, and whether the name runs on into other letters."""
    for role, pattern, implied in _WORDS:
        if match := re.search(rf"(?i)(?<![a-z])(?:{pattern})", text):
            rest = f"{text[: match.start()]} {text[match.end() :]}"
            # "Temperature, T (K)" repeats the name as a symbol.
            symbols = [symbol for symbol in _SYMBOLS if symbol[0] == role]
            for _, symbol, by_symbol in symbols:
                rest, count = re.subn(rf"(?i)(?<![a-z/·])(?:{symbol})(?![a-z%]| ?\^|/w)", " ", rest, count=1)
                implied = implied or (by_symbol if count else None)
            return role, implied, rest, False
    # "m/mol kg-1" is a symbol and a unit, not mmol/kg.
    if (unit := find_unit(text)) and text[:2].lower() not in ("c", "f") and not re.match(r"(?i)m\W", text):
        return unit.role, None, text, False
    for role, pattern, implied in _SYMBOLS:
        if match := re.match(rf"(?i)(?:{pattern})", text):
            return role, implied, text[match.end() :], text[match.end() : match.end() + 1].isalpha()
    return q.IGNORED, None, text, False


def _take_unit(text: str, role: str, implied: Unit | None) -> tuple[Unit | None, bool]:
    """Return the unit, and whether nothing else is left of the header."""
    bare = re.sub(r"[^\w%°]|_", "", text).lower()
    if bare in ("", "dimensionless"):
        return implied, True
    if bare in ("%", "percent") and implied:
        return find_unit(f"{implied.basis} %"), True
    starts = [0] + [match.end() for match in re.finditer(r"[ (\[/,]", text)]
    for start in starts:
        if unit := find_unit(text[start:]):
            certain = not re.search(r"[^\W_]", text[:start])
            # An unknown word may name another substance, the vapour, or a gauge pressure.
            doubtful = not certain and (role == q.COMPOSITION or re.search(r"(?i)gauge|\bg\b|log|ln", text[:start]))
            # With no "x" or "w", mol/mol and g/g may be per amount of liquid, not of solution.
            doubtful = doubtful or (implied is None and bool(_RATIO.search(text)))
            return (unit if role in (unit.role, q.IGNORED) and not doubtful else None), certain
    return None, False


def _clean(header: str) -> str:
    text = re.sub(r"(?i)<sup>", "^", header[:_MAX_LENGTH])
    # UTF-8 that passed through Windows-1252 has "Â" before each degree sign.
    text = normalise(re.sub(r"(?i)</?su[bp]>|[${}\\]|Â(?=[°·³])", "", text))
    text = re.sub(r"(?<=\S) ?± ?(?:[\d.,]+|[uUσsδΔ](?:\(\w+\)|[tpxTP]\d?)?(?![a-z]))", "", text)
    return text.replace("_", " ").strip("#'\" ")


@lru_cache(maxsize=4096)
def read_header(header: str) -> Column:
    """Read a header such as ``T/K``, ``P (bar)``, ``100x1`` or ``Mole fraction of carbon dioxide``."""
    text = _clean(header)
    label = " ".join(re.sub(r"(?i)</?su[bp]>", "", header[:_MAX_LENGTH]).split())
    for role, pattern in _TEXT_HEADERS.items():
        if re.fullmatch(pattern, text, re.IGNORECASE):
            return Column(label, role)
    if _DERIVED.search(text):
        return Column(label, dismissed=True)
    if _OTHER_PROPERTY.search(text):
        return Column(label, q.OTHER_PROPERTY)
    leading = _LEADING_FACTOR.match(text)
    scale = 1 / _factor(leading) if leading else 1.0
    role, implied, rest, runs_on = _take_name(text[leading.end() :] if leading else text)
    if role == q.IGNORED and not re.search(r"[(\[/%]", rest):
        return Column(label)

    names_liquid_first = not re.search(r"(?i)\bin\b", rest)
    context, rest = take_substances(rest)
    if role != q.PRESSURE:
        conditions, rest = take_conditions(rest)
        context |= Context(T=next(iter(conditions[q.TEMPERATURE]), None), p=next(iter(conditions[q.PRESSURE]), None))
    elif (stated := take_conditions(rest))[0][q.TEMPERATURE]:
        context, rest = context | Context(T=stated[0][q.TEMPERATURE][0]), stated[1]
    of_liquid = not context.solute and bool(_OF_LIQUID.search(rest) or (context.liquid and names_liquid_first))
    rest, saturation = _SATURATION.subn(" ", rest) if role == q.PRESSURE else (rest, 0)
    rest = _FILLER.sub(" ", rest)
    if inner := _INNER_FACTOR.search(rest):
        # "p × 10^3" multiplies the quantity, and "p/10^3 Pa" or "p (×10^3 Pa)" the unit.
        multiplies_quantity = inner["times"] and not re.search(r"[(\[/]", rest[: inner.start()])
        scale *= 1 / _factor(inner) if multiplies_quantity else _factor(inner)
        rest = rest[: inner.start()] + " " + rest[inner.end() :]
    index = re.match(r" *\(?([12])\)?(?![\d.])", rest)
    unit, certain = _take_unit(rest[index.end() :] if index else rest, role, implied)

    if role == q.IGNORED:
        # "CO2 (mol %)" has no name but its unit.
        if unit is None or unit.role != q.COMPOSITION or not certain:
            return Column(label)
        role = unit.role
    if runs_on and not certain:
        return Column(label)
    if role == q.COMPOSITION and unit and unit.basis != q.MOLALITY:
        # Authors write both x·10³ and x·10⁻³ for thousandths; a fraction can only mean the one.
        scale = min(scale, 1 / scale)
        if unit.factor != 1 and scale == unit.factor:
            scale = 1.0
    of_liquid = of_liquid and unit is not None and unit.basis in (q.MOLE, q.MASS)
    return Column(label, role, unit, scale, context, index and index[1], of_liquid, bool(saturation), certain)


def correct(column: Column, reading: str) -> Column:
    """Return a column as the user says to read it: ``bar``, ``pressure: bar``, ``100x``, ``ignore``, ``liquid``..."""
    if str(reading).strip().lower() in (q.IGNORED, *q.TEXT_ROLES):
        return Column(column.label, str(reading).strip().lower(), dismissed=True)
    stated = read_header(str(reading))
    if stated.unit is None or not stated.certain:
        raise InputError(
            f"Cannot read column {quote(column.label)} as {quote(reading)}. Give one of "
            f"{', '.join((*UNIT, *q.TEXT_ROLES, q.IGNORED))}."
        )
    saturation = stated.role == q.PRESSURE and (column.saturation or stated.saturation)
    return replace(stated, label=column.label, context=column.context | stated.context, saturation=saturation)
