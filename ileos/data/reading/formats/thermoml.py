"""Read a ThermoML report, from XML or from the JSON that mirrors it."""

from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ....errors import InputError
from ...files import quote
from ..grids import MAX_COLUMNS
from ..words.names import liquid_names, solute_names
from .datasets import Compound, DataSet, Variable


def _text(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def _identity(element: Element) -> str:
    return _text(element, ".//nOrgNum") or _text(element, ".//nCompIndex") or _text(element, ".//nCASRNum")


def _compound(element: Element) -> Compound:
    tags = ("sCommonName", "sIUPACName", "sSmiles")
    names = [(name.text or "").strip() for tag in tags for name in element.findall(tag)]
    # A name with one meaning comes before an abbreviation with two.
    known = sorted(
        (name for name in names if liquid_names(name) or solute_names(name)), key=lambda name: len(liquid_names(name))
    )
    formula = _text(element, "sFormulaMolec")
    return Compound(next(iter(known or names), formula), formula)


def _variable(element: Element, compounds: dict[str, Compound]) -> Variable:
    definition = next((child for child in element if child.tag.endswith("ID") and "Phase" not in child.tag), element)
    kinds = (".//ePropName", "VariableType/*", "ConstraintType/*")
    term = next(filter(None, (_text(definition, path) for path in kinds)), "unnamed")
    if element.find("ePresentation") is not None and not _text(element, "ePresentation").startswith("Direct"):
        term = f"Deviation or ratio of {term}"
    elif definition.find(".//Prediction") is not None:
        term = f"Prediction of {term}"
    compound = compounds.get(_identity(definition)) if _identity(definition) else None
    quantity, comma, unit = term.partition(",")
    label = f"{quantity} of {compound.name}{comma}{unit}" if compound and "pressure" not in term.lower() else term
    phases = (_text(element, f".//{tag}") for tag in ("ePropPhase", "eVarPhase", "eConstraintPhase"))
    return Variable(label, term, compound, next(filter(None, phases), ""), element.tag == "Property")


def _set(number: int, element: Element, compounds: dict[str, Compound], citation: str) -> DataSet:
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
        [compounds.get(_identity(component), Compound("unnamed")) for component in element.findall("Component")],
        [_text(phase, "ePhase") for phase in element.findall("PhaseID")],
        [_variable(child, compounds) for child in (*constraints, *(child for _, child in varied))],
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


def read_report(root: Element) -> Iterator[DataSet]:
    """Return the sets of a report whose tags have no namespace."""
    compounds = {_identity(element): _compound(element) for element in root.findall("Compound")}
    citation = _citation(root)
    sets = (element for element in root if element.tag in ("PureOrMixtureData", "ReactionData"))
    for number, element in enumerate(sets, 1):
        yield _set(number, element, compounds, citation)


def to_element(tag: str, value: Any) -> Element:
    """Return the XML that a part of a ThermoML JSON file mirrors. A list stands for a repeated element."""
    element = Element(tag)
    if not isinstance(value, dict):
        element.text = "" if value is None else str(value)
        return element
    for name, children in value.items():
        # The archive lists the order of each element's children under this key.
        if name != "tml_elements":
            element.extend(
                [to_element(name, child) for child in (children if isinstance(children, list) else [children])]
            )
    return element


def read_xml(text: str) -> Iterator[DataSet]:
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
    return read_report(root)
