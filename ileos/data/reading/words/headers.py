"""Read a column's header: which quantity, in which unit, of which substance."""

import re
from dataclasses import replace
from functools import lru_cache

from ....substances import SOLUTES, WATER
from ... import quantities as q
from ...quantities import Unit, find_unit, normalise
from .conditions import find_conditions
from .facts import NO_FACTS, Column, Facts
from .loadings import Ratio, find_ratio
from .names import LIQUID_MARK, MARKS, OTHER_MARK, SOLUTE_MARK, Found, find_names, only, without_markup

_MAX_LENGTH = 160
_TEXT_HEADERS = {
    q.LIQUID: r"(?:ils?|(?:ionic )?liquids?|solvent|salt|absorbent|cation|anion)(?: (?:name|smiles?))?(?: ?\d)?",
    q.SOLUTE: r"(?:solute|gas)(?: name)?(?: ?\d)?",
    q.SOURCE: r"sources?|ref(?:erences?|s)?\.?|citation|authors?|label|sample|comments?|notes?|remarks?",
}
# Uncertainties, calculated values, and constants of the substances or of the room.
_DERIVED = re.compile(
    r"(?i)^(?:[\d^·*× ]*)(?:u_?[cr]?[ (_]|u[tpx](?![a-z])|±|\+/?-|[δ∆]|[sσ] ?[(_] ?[tpxwρ](?![a-z])|d[tpx]\b)"
    r"|(?<![a-z])(?:[tpx]?cal(?:c|cd|culated)|[tpx]?cal(?! ?[/·])"
    r"|pred(?:icted)?|model|fit(?:ted)?|err(?:or)?|unc(?:ertainty)?"
    r"|std|stdev|sd|dev(?:iation)?|delta|aa?r?d|crit(?:ical)?|melting|ambient"
    r"|room|(?<=[(\[/,] )g/mol|(?<=[(\[/])g/mol|fugacity|ideal|theor\w*|lit"
    r"|corr(?:elated)?|eos|pr|srk|nrtl|uni(?:fac|quac)|cosmo\w*|saft|sim(?:ulated)?)(?![a-z])"
)
_OTHER_PROPERTY = re.compile(
    r"(?i)kinematic|(?:excess|partial|apparent) molar|conductivity|speed of sound|refractive|constant volume|osmotic"
)
_VAPOR = re.compile(r"(?i)(?<![a-z])(?:vapou?r|feed|inlet|(?:gas[ -]phase)|in (?:the )?gas)(?![a-z])|vol\.? ?%")
_ADMIXTURE = re.compile(
    r"(?i)(?<![a-z])(?:content|ppmw?|impurit\w+|moisture|humidity"
    r"|rh|additive|co-?solvent|diluent|added|salinity)(?![a-z])"
)
_SATURATION = re.compile(r"(?i)(?<![a-z])(?:vapou?r(?: or sublimation)?|vap|sat(?:uration|urated)?|[sv])(?![a-z])")
_INITIAL = re.compile(r"(?i)(?<![a-z])(?:i|ini|init|initial|start|feed|reservoir|charge)(?![a-z])|^ ?0(?![\d.])")
_MOLALITY_BASIS = re.compile(r"(?i)(?<![a-z])(?:molal(?:ity)?|m(?= ?[/(\[,]| *$))(?![a-z])")
_MOLE_BASIS = re.compile(r"(?i)mol(?:e|ar)?[ -]frac(?:tion)?")
_LOADING = re.compile(r"(?i)loading|uptake|capacity|[ab]?sorbed|ratio|α|alpha")
_AMOUNT_DISSOLVED = re.compile(r"(?i)solubilit|loading|uptake|capacity")
_GENERIC = {
    LIQUID_MARK: re.compile(r"(?i)(?<![a-z])(?:ils?|ionic liquids?|solvent|(?:ab)?sorbent|(?<=of the )liquid"
                            r"|(?:(?<=mol )|(?<=g )|(?<=of ))liquid)(?![a-z]| phase)"),
    SOLUTE_MARK: re.compile(r"(?i)(?<![a-z])(?:solute|gas)(?![a-z]|[ -]phase)"),
}  # fmt: skip
_FORMULAS = "|".join(sorted((solute.formula for solute in SOLUTES), key=len, reverse=True))
_GLUED = re.compile(
    rf"(?<![A-Za-z])(m?mol|[mk]?g|[nmxwpybXWPY]|k?H)(?=(?i:{_FORMULAS})(?![a-z\d])"
    rf"|IL\b|(?:Me|Et|Na|Li|K)[A-Z]|[MD][A-Z]{{2}})"
)
_FILLER = re.compile(
    r"(?i)(?<![a-z°])(?:of|in|at|the|liquid|liq|phase|total|tot"
    r"|partial|bubble|point|eq|equil|equilibrium|final|exp|exptl"
    rf"|expt|experimental|meas|measured|abs|absolute|dissolved|absorbed|basis|scale|based|(?-i:e)(?= ?[/(\[]| *$)"
    rf"|solubility|loading|uptake|content)(?![a-z])\.?|\^[a-h]\b|[*†‡]$|[{LIQUID_MARK}{SOLUTE_MARK}]"
)
_FACTOR = (
    r"(?:10 ?(?:\^|\*\*) ?\(?(?P<power>[+-]?\d)\)?|(?:1e|10(?=-|[1-9]))(?P<bare>[+-]?\d)|1(?P<zeros>0{1,6}))(?!\d)"
)
_LEADING_FACTOR = re.compile(rf"(?i){_FACTOR} ?(?:[·*×.]|x(?= [a-zρσγ]\w?\b))? ?")
_INNER_FACTOR = re.compile(rf"(?i)(?P<times>(?:[·*×]|\bx) ?\(?)?(?<![\d^.-]){_FACTOR}")
_OWN_COLUMNS = {
    kind.column: Unit(kind.quantity.shown_unit, kind.label, "", kind.scale)
    for kind in q.KINDS.values()
    if not q.unit_names(q.role_of(kind))
}


def clean(text: str) -> str:
    """Return a header or a heading without markup, and with one spelling of each sign."""
    text = re.sub(r"(?i)<sup>", "^", text)
    # UTF-8 that passed through Windows-1252 has "Â" before each degree sign.
    return normalise(re.sub(r"[$\\]|Â(?=[°·³])", "", without_markup(text))).replace("_", " ").strip("#'\" ")


def mask(text: str) -> Found:
    """Find the substances of a text, and mark words such as "IL" and "gas" as well."""
    found = find_names(_GLUED.sub(r"\1 ", text))
    masked = found.masked
    for mark, pattern in _GENERIC.items():
        masked = pattern.sub(f" {mark} ", masked)
    return found._replace(masked=" ".join(masked.split()))


def _factor(match: re.Match[str]) -> float:
    return 10.0 ** (len(match["zeros"]) if match["zeros"] else int(match["power"] or match["bare"]))


def _take_name(text: str) -> tuple[str, Unit | None, str, bool]:
    """Return the role, the implied unit, the rest of the header, and whether the name runs on into other letters."""
    for role, pattern, implied in q.WORDS:
        if match := re.search(rf"(?i)(?<![a-z])(?:{pattern})", text):
            rest = f"{text[: match.start()]} {text[match.end() :]}"
            # "Temperature, T (K)" repeats the name as a symbol.
            for symbol, by_symbol in ((symbol, unit) for its, symbol, unit in q.SYMBOLS if its == role):
                repeated = rf"(?i)(?<![a-z/·])(?<!mn )(?:{symbol})(?![a-z%]| ?\^|/w|-\d)"
                rest, count = re.subn(repeated, " ", rest, count=1)
                implied = implied or (by_symbol if count else None)
            return role, implied, rest, False
    # "m/mol kg-1" is a symbol and a unit, not mmol/kg; "Cp" is no centipoise.
    if (unit := find_unit(text)) and text.lower() not in ("c", "f") and not re.match(r"(?i)m\W|(?-i:[cC] ?p|CP)", text):
        return unit.role, None, text, False
    for role, pattern, implied in q.SYMBOLS:
        if match := re.match(rf"(?i)(?:{pattern})", text):
            return role, implied, text[match.end() :], text[match.end() : match.end() + 1].isalpha()
    return q.IGNORED, None, text, False


def _take_unit(text: str, role: str, implied: Unit | None) -> tuple[Unit | None, bool]:
    """Return the unit, and whether nothing else is left of the header."""
    bare = re.sub(rf"[^\w%°{OTHER_MARK}]|_", "", text).lower()
    if bare in ("", "dimensionless"):
        return implied, True
    if bare in ("%", "percent") and implied:
        return find_unit(f"{implied.basis} %"), True
    for start in [0] + [match.end() for match in re.finditer(r"[ (\[/,]", text)]:
        if unit := find_unit(text[start:], "" if role == q.IGNORED else role):
            certain = not re.search(rf"[^\W_]|{OTHER_MARK}", text[:start])
            # An unknown word may name another substance, a gauge pressure, or be half of another unit.
            doubtful = role in (q.COMPOSITION, q.HENRY) or re.search(r"(?i)gauge|\bg\b|log|\bln", text[:start])
            return (None if doubtful and not certain else unit), certain
    return None, False


def _take_factors(rest: str) -> tuple[float, str]:
    """``p × 10^3`` multiplies the quantity, and ``p/10^3 Pa`` or ``p (×10^3 Pa)`` the unit."""
    if not (inner := _INNER_FACTOR.search(rest)):
        return 1.0, rest
    multiplies_quantity = inner["times"] and not re.search(r"[(\[/]", rest[: inner.start()])
    return _factor(inner) ** (-1 if multiplies_quantity else 1), f"{rest[: inner.start()]} {rest[inner.end() :]}"


def _owner(masked: str, found: Found) -> str:
    """The first substance of a header owns its composition, unless it is what the other dissolves in."""
    first = re.search(rf"(?i)(?P<within>\b(?:in|at|for) (?:the )?)?(?P<mark>[{LIQUID_MARK}{SOLUTE_MARK}])", masked)
    if first is None:
        return ""
    if first["mark"] == SOLUTE_MARK:
        in_water = first["within"] and [name.key for name in found.solutes] == [WATER.name]
        return q.LIQUID if in_water else q.SOLUTE
    before = masked[: first.start()]
    # "Solubility [bmim][PF6]" says which liquid, and "solubility of [bmim][PF6]" whose.
    is_label = first["within"] or (_AMOUNT_DISSOLVED.search(before) and not before.rstrip().endswith("of"))
    names_gas = any(name.key != WATER.name for name in found.solutes) and not re.search(r"\bin\b", masked)
    return "" if is_label or names_gas else q.LIQUID


def _with_ratio(column: Column, ratio: Ratio, implied: Unit | None, text: str) -> Column:
    """Decide whether a ratio is per amount of solution or per amount of solvent."""
    solute = column.facts.solute
    owner = ratio.owner or (q.SOLUTE if ratio.per == q.LIQUID else column.owner)
    # "mol/kg water" is the liquid's molality, but "mmol/g CO2" says which gas.
    if ratio.per == q.SOLUTE and not ratio.owner and solute and solute.key == WATER.name:
        owner = q.LIQUID
    per = "" if ratio.per == q.SOLUTE and owner != q.LIQUID else ratio.per
    unit: Unit | None = ratio.of_solution if per == "solution" else ratio.of_solvent
    assumption = ""
    if not per and ratio.of_solvent.basis != q.MOLALITY:
        if implied is not None and implied.basis in (q.MOLE, q.MASS):
            unit = ratio.of_solution if implied is ratio.of_solution else None
        elif implied or _LOADING.search(text) or ratio.owner or (ratio.scale != 1 and unit is not None):
            assumption = "is taken to be per amount of solvent, not of solution"
        else:
            unit = None
    scale = column.scale * ratio.scale
    if unit and (
        named := next((u for u in q.UNITS if (u.basis, u.factor) == (unit.basis, scale) and u.role == unit.role), None)
    ):
        unit, scale = named, 1.0
    return replace(column, unit=unit, scale=scale, owner=owner, assumption=assumption)


def _read_quantity(label: str, found: Found, facts: Facts, masked: str) -> Column:
    ratio = None if re.search(r"(?i)henry|^k? ?h\b|\bk?j\b|(?:pa|bar|atm)\b", masked) else find_ratio(masked)
    text = (ratio.rest if ratio else masked).strip()
    named = text.lstrip(f"{MARKS} ,:")
    leading = _LEADING_FACTOR.match(named)
    role, implied, rest, runs_on = _take_name(named[leading.end() :] if leading else named)
    if ratio and role == q.IGNORED:
        role, rest = q.COMPOSITION, re.sub(r"^\W*[a-zA-Z](?![a-zA-Z])", "", rest)
    if role == q.IGNORED and not re.search(r"[(\[/%]", rest):
        return Column(label)

    rest, saturation = _SATURATION.subn(" ", rest) if role == q.PRESSURE else (rest, 0)
    rest, initial = _INITIAL.subn(" ", rest) if role in (q.PRESSURE, q.TEMPERATURE) else (rest, 0)
    rest, per_molality = _MOLALITY_BASIS.subn(" ", _MOLE_BASIS.sub(" ", rest)) if role == q.HENRY else (rest, 0)
    scale, rest = _take_factors(_FILLER.sub(" ", rest))
    scale /= _factor(leading) if leading else 1
    index = re.match(r" *\(?([1-4])\)?(?![\d.])", rest)
    unit, certain = _take_unit(rest[index.end() :] if index else rest, role, implied)
    if role == q.IGNORED:
        # "CO2 (mol %)" has no name but its unit.
        if unit is None or unit.role != q.COMPOSITION:
            return Column(label)
        role, unit = unit.role, unit if certain else None
    if runs_on and not certain and role != q.COMPOSITION:
        return Column(label)
    column = Column(label, role, unit, scale, facts, index[1] if index else "", certain=certain)
    if role == q.HENRY:
        stated = bool(per_molality or _MOLE_BASIS.search(masked))
        return replace(column, facts=facts._replace(per_molality=bool(per_molality) if stated else None))
    if role != q.COMPOSITION:
        # "p (IL)" beside a solute is not the pressure that the solute is under.
        owner = q.LIQUID if role == q.PRESSURE and re.search(rf"(?i)partial.* of {LIQUID_MARK}", masked) else ""
        return replace(column, saturation=bool(saturation), initial=bool(initial), owner=owner)
    if runs_on and not certain and not found.others:
        return Column(label)
    if unit and unit.basis in (q.MOLE, q.MASS):
        # Authors write both x·10³ and x·10⁻³ for thousandths; a fraction can only mean the one.
        scale = min(scale, 1 / scale)
        column = replace(column, scale=1.0 if scale == unit.factor else scale)
    column = replace(column, owner=_owner(text, found))
    if unit is q.UNIT["mass %"] and column.owner == q.SOLUTE and re.search(rf"% (?:of|per) {LIQUID_MARK}", text):
        return replace(column, unit=q.UNIT["g/g of solvent"], scale=0.01)
    return _with_ratio(column, ratio, implied, text) if ratio and certain else column


def _read_vapor(label: str, found: Found, facts: Facts, masked: str) -> Column:
    text = re.sub(r"(?i)vol\.? ?%", "mol %", re.sub(r"(?i)^([\d^·*× ]*)y", r"\1x", masked))
    column = _read_quantity(label, found, facts, _VAPOR.sub(" ", text))
    return replace(column, role=q.VAPOR, facts=facts, certain=not found.others)


@lru_cache(maxsize=4096)
def read_header(header: str) -> Column:
    """Read a header such as ``T/K``, ``P (bar)``, ``100x1`` or ``loading (mol CO2/mol IL)``."""
    label = " ".join(re.sub(r"(?i)</?su[bp]>", "", header[:_MAX_LENGTH]).split())
    if label in _OWN_COLUMNS:
        return Column(label, _OWN_COLUMNS[label].role, _OWN_COLUMNS[label])
    text = re.sub("[{}]", "", clean(header[:_MAX_LENGTH]))
    text = re.sub(r"(?<=\S) ?± ?(?:[\d.,]+|[uUσsδΔ](?:\(\w+\)|[tpxTP]\d?)?(?![a-z]))", "", text)
    for role, pattern in _TEXT_HEADERS.items():
        if re.fullmatch(pattern, text, re.IGNORECASE):
            return Column(label, role)
    found = mask(re.sub(r"^He(?= ?[/(\[] ?\w*(?:Pa|bar|atm))", "H", text))
    conditions = find_conditions(found.masked)
    T, p = (values[0] if len(values) == 1 else None for values in conditions[:2])
    facts = Facts(only(found.liquids), only(found.solutes), T, p)
    # In "p/10^5 Pa" or "p/100 kPa" the number belongs to the unit.
    if p is not None and re.search(r"(?i)(?:^p|press\w*)[^=@]*[/(\[] ?10+ ?[a-z]+[)\]]?$", found.masked):
        facts, conditions = facts._replace(p=None), conditions._replace(rest=found.masked)
    masked = conditions.rest.strip()
    if _DERIVED.search(masked):
        return Column(label, dismissed=True)
    if _OTHER_PROPERTY.search(masked):
        return Column(label, q.OTHER_PROPERTY)
    if (facts != NO_FACTS or found.others) and not re.search(r"[^\W\d]|%", re.sub(r"\b(?:in|at|for)\b", "", masked)):
        return Column(label, q.UNNAMED, facts=facts, certain=not found.others)
    if re.fullmatch(r"(?i)(?:feed |inlet )?gas (?:composition|mixture)\W*(?:\w* ?%\W*)?", text):
        return Column(label, q.VAPOR)
    column = _read_quantity(label, found, facts, masked)
    is_composition = column.role == q.COMPOSITION or (column.role == q.IGNORED and (facts.solute or "frac" in masked))
    if re.match(r"(?i)[\d^·*× ]*y(?![a-z])", masked) or (is_composition and _VAPOR.search(masked)):
        return _read_vapor(label, found, facts, masked)
    is_gas = facts.solute is not None and facts.solute.key != WATER.name
    if column.role in (q.COMPOSITION, q.IGNORED) and (found.others or (_ADMIXTURE.search(masked) and not is_gas)):
        in_ppm = re.search(r"(?i)\bppm", masked)
        plain = _read_quantity(label, found, facts, masked.replace(OTHER_MARK, " "))
        unit, scale = (q.UNIT["mass fraction"], 1e-6) if in_ppm else (plain.unit, plain.scale)
        return Column(label, q.COMPONENT, unit, scale, facts)
    return column
