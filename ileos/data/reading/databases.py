"""Read the data sets of ILThermo (JSON) and ThermoML (XML)."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ...errors import InputError
from ...substances.formula import molar_mass
from .. import quantities as q
from ..files import MAX_ROWS, quote, too_large
from .captions import Context, liquid_name, read_caption, solute_name
from .grids import MAX_COLUMNS
from .headers import Column, read_header
from .series import OtherKind
from .tables import OWN_SOURCE, Record, Table, label_columns

_MAX_NAME_LENGTH = 200


@dataclass(frozen=True)
class Compound:
    name: str
    molar_mass: float | None


@dataclass(frozen=True)
class Variable:
    name: str
    phase: str
    is_measured: bool


@dataclass(frozen=True)
class DataSet:
    """What both databases say of a set of measurements."""

    number: int
    compounds: list[Compound]
    phases: list[str]
    variables: list[Variable]
    rows: list[list[str]]
    citation: str
    constraints: str = ""

    @property
    def name(self) -> str:
        measured = "; ".join(variable.name for variable in self.variables if variable.is_measured)
        names = " + ".join(liquid_name(c.name) or solute_name(c.name) or c.name for c in self.compounds)
        return f"set {self.number} ({_without_tags(measured)[:_MAX_NAME_LENGTH]}: {names[:_MAX_NAME_LENGTH]})"


def _without_tags(text: str) -> str:
    return re.sub(r"(?i)</?su[bp]>", "", text)


def _column(variable: Variable, column: Column, liquid: Compound) -> Column:
    if column.role == q.COMPOSITION and variable.phase.lower() == "gas":
        return Column(column.label, dismissed=True)
    name, _, of = variable.name.partition(" of ")
    if of == liquid.name:
        return replace(read_header(f"{name} of IL"), label=column.label)
    return column if column.is_numeric else Column(column.label, q.OTHER_PROPERTY)


def to_table(data: DataSet) -> Table:
    """Return a set as a table.

    Raises
    ------
    OtherKind
        If it is not about a pure liquid, or one solute in one liquid.
    """
    solutes = [name for compound in data.compounds if (name := solute_name(compound.name))]
    liquids = [compound for compound in data.compounds if not solute_name(compound.name)]
    if len(liquids) != 1 or len(solutes) > 1:
        raise OtherKind("it is not about one ionic liquid, pure or with one of the known solutes")
    phases = {phase.lower() for phase in data.phases}
    if "liquid" not in phases or not all(re.fullmatch(r"liquid|gas|air.*", phase) for phase in phases):
        raise OtherKind(f"its phases are {quote(', '.join(data.phases))}, not one liquid with or without a gas")
    labelled = label_columns([variable.name for variable in data.variables])
    columns = [_column(variable, column, liquids[0]) for variable, column in zip(data.variables, labelled, strict=True)]
    roles = {column.role for column in columns}
    if bool(solutes) != (q.COMPOSITION in roles) or (solutes and q.PRESSURE not in roles):
        raise OtherKind("it does not give the pressure and the liquid's composition")
    if any(
        v.is_measured and "gas" in v.phase.lower() and c.role == q.DENSITY
        for v, c in zip(data.variables, columns, strict=True)
    ):
        raise OtherKind("it is the density of a gas")
    if solutes and "gas" not in phases and not roles & {q.DENSITY, q.OTHER_PROPERTY}:
        raise OtherKind("its liquid is not in equilibrium with a gas")
    known = liquid_name(liquids[0].name)
    name = known or liquids[0].name
    context = read_caption(data.constraints).context | Context(name, next(iter(solutes), None))
    return Table(
        name=data.name,
        place=f"set {data.number}, point",
        columns=[replace(column, context=Context()) for column in columns],
        records=[Record(number, row, context) for number, row in enumerate(data.rows, 1)],
        source=data.citation or OWN_SOURCE,
        foreign_masses={} if known else {name: liquids[0].molar_mass},
    )


def _mass(formula: str) -> float | None:
    formula = _without_tags(formula)
    try:
        return molar_mass(formula) if re.fullmatch(r"(?:[A-Z][a-z]?(?:[1-9]\d{0,2})?){1,20}", formula) else None
    except KeyError:
        return None


def _compound(name: str, formula: str) -> Compound:
    return Compound(" ".join(name.split())[:_MAX_NAME_LENGTH], _mass(formula.strip()))


def _ilthermo_set(number: int, entry: dict[str, Any]) -> DataSet:
    heads = entry["dhead"][:MAX_COLUMNS]
    if len(entry["data"]) > MAX_ROWS:
        raise too_large(f"it has over {MAX_ROWS:,} rows")

    def first(cell: Any) -> str:
        """A cell is a value with or without its uncertainty."""
        value = next(iter(cell), None) if isinstance(cell, list) else cell
        return "" if value is None else str(value).strip()

    def cells(row: Any) -> list[str]:
        return [first(cell) for cell in row] if isinstance(row, list) and len(row) == len(heads) else []

    return DataSet(
        number,
        [_compound(component["name"], component.get("formula") or "") for component in entry["components"]],
        [phase.strip() for phase in entry["phases"]],
        [Variable(head[0].strip(), first(head[1:]), head is heads[-1]) for head in heads],
        [cells(row) for row in entry["data"]],
        str((entry.get("ref") or {}).get("full") or "").strip(),
        " ".join(map(str, entry.get("constr") or [])),
    )


def read_ilthermo(text: str) -> list[DataSet]:
    """Read one ILThermo set, or a list of them."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"The JSON file is damaged: {error}.") from None
    try:
        entries = document if isinstance(document, list) else [document]
        return [_ilthermo_set(number, entry) for number, entry in enumerate(entries, 1)]
    except (LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(
            "The JSON file is not an ILThermo data set, which has the lists 'components', 'phases', 'dhead' and 'data'."
        ) from None


def _text(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def _identity(element: Element) -> str:
    return _text(element, ".//nOrgNum") or _text(element, ".//nCompIndex") or _text(element, ".//nCASRNum")


def _thermoml_compound(element: Element) -> Compound:
    names = [(name.text or "").strip() for tag in ("sCommonName", "sIUPACName") for name in element.findall(tag)]
    known = next((name for name in names if liquid_name(name) or solute_name(name)), None)
    formula = _text(element, "sFormulaMolec")
    return _compound(known or next(iter(names), formula), formula)


def _thermoml_variable(element: Element, compounds: dict[str, Compound]) -> Variable:
    definition = next((child for child in element if child.tag.endswith("ID") and "Phase" not in child.tag), element)
    kinds = (".//ePropName", "VariableType/*", "ConstraintType/*")
    name = next(filter(None, (_text(definition, path) for path in kinds)), "unnamed")
    if (compound := compounds.get(_identity(definition))) and read_header(name).role == q.COMPOSITION:
        quantity, comma, unit = name.partition(",")
        name = f"{quantity} of {compound.name}{comma}{unit}"
    if not _text(element, "ePresentation").startswith("Direct") and element.find("ePresentation") is not None:
        name = f"Deviation or ratio of {name}"
    phases = (_text(element, f".//{tag}") for tag in ("ePropPhase", "eVarPhase", "eConstraintPhase"))
    return Variable(name, next(filter(None, phases), ""), element.tag == "Property")


def _thermoml_set(number: int, element: Element, compounds: dict[str, Compound], citation: str) -> DataSet:
    constraints = element.findall("Constraint")
    varied = [
        (kind, child) for kind, tag in (("Var", "Variable"), ("Prop", "Property")) for child in element.findall(tag)
    ]
    if len(constraints) + len(varied) > MAX_COLUMNS // 10:
        raise InputError(f"The ThermoML file is damaged: set {number} has {len(constraints) + len(varied)} variables.")
    fixed = [_text(constraint, "nConstraintValue") for constraint in constraints]
    keys = [(kind, _text(child, f"n{kind}Number")) for kind, child in varied]
    rows = []
    for point in element.findall("NumValues"):
        values = {
            (kind, _text(value, f"n{kind}Number")): _text(value, f"n{kind}Value")
            for kind, tag in (("Var", "VariableValue"), ("Prop", "PropertyValue"))
            for value in point.findall(tag)
        }
        rows.append(fixed + [values.get(key, "") for key in keys])
    return DataSet(
        number,
        [compounds.get(_identity(component), Compound("unnamed", None)) for component in element.findall("Component")],
        [_text(phase, "ePhase") for phase in element.findall("PhaseID")],
        [_thermoml_variable(child, compounds) for child in (*constraints, *(child for _, child in varied))],
        rows,
        citation,
    )


def _citation(root: Element) -> str:
    authors = [(author.text or "").partition(",")[0].strip() for author in root.findall("Citation/sAuthor")]
    parts = (
        f"{authors[0]}{' et al.' if len(authors) > 1 else ''}" if authors else "",
        *(_text(root, f"Citation/{tag}") for tag in ("yrPubYr", "sPubName", "sVol", "sPage")),
    )
    return ", ".join(filter(None, parts))


def read_thermoml(text: str) -> Iterator[DataSet]:
    """Read the sets of a ThermoML report. A file that declares entities is refused, so none is ever expanded."""
    try:
        root = fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError("The XML file declares entities, which are not expanded. ThermoML needs none.") from None
    except (ParseError, ValueError, LookupError) as error:
        raise InputError(f"The XML file is damaged: {error}.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != "DataReport":
        raise InputError(f"The XML file is not ThermoML: its root is {quote(root.tag)}, not 'DataReport'.")
    compounds = {_identity(element): _thermoml_compound(element) for element in root.findall("Compound")}
    citation = _citation(root)
    sets = (element for element in root if element.tag in ("PureOrMixtureData", "ReactionData"))
    for number, element in enumerate(sets, 1):
        yield _thermoml_set(number, element, compounds, citation)
