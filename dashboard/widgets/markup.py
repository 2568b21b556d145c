"""Small pieces of HTML. Text is escaped unless it is already ``Markup``."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from markupsafe import Markup, escape

from ileos.substances import GASES, WATER
from ileos.substances.formula import SUBSCRIPTS

__all__ = ["Markup", "explained", "icon", "join", "subscripted", "table", "tag"]

_VOID = {"input", "br"}
_FORMULAS = "|".join([r"C\d+m?(?:im|py)", "PF6", "BF4", "NTf2", *(solute.name for solute in (*GASES, WATER))])
_CHEMICAL = re.compile(rf"\b(?:{_FORMULAS})\b")


def subscripted(text: str) -> str:
    """Return text with the digits of chemical names lowered: CO2 becomes CO₂."""
    return _CHEMICAL.sub(lambda name: name[0].translate(SUBSCRIPTS), text).replace("[Cn", "[Cₙ")


def join(parts: Iterable[Any]) -> Markup:
    """Join text and markup, and leave out None."""
    return Markup("".join([p if isinstance(p, Markup) else escape(p) for p in parts if p is not None]))


# Most attributes are the same from one move of a slider to the next.
@lru_cache(maxsize=4096, typed=True)
def _attribute(name: str, value: Any) -> str:
    if value is None or value is False:
        return ""
    return f' {name.rstrip("_").replace("_", "-")}="{"" if value is True else escape(str(value))}"'


def tag(element: str, /, *children: Any, **attributes: Any) -> Markup:
    """Return an element. ``class_`` and ``data_key`` become ``class`` and ``data-key``; None and False are left out."""
    written = "".join(map(_attribute, attributes, attributes.values()))
    return Markup(f"<{element}{written}>" if element in _VOID else f"<{element}{written}>{join(children)}</{element}>")


def explained(text: Any, explanation: str, class_: str = "term") -> Markup:
    """Return text whose one-line explanation shows on hover and on focus."""
    return tag("span", text, class_=class_, data_help=explanation, tabindex=0)


def table(headers: Sequence[Any], rows: Iterable[Sequence[Any]], label: str = "Table") -> Markup:
    """Return a table that scrolls sideways on a narrow screen."""
    head = tag("thead", tag("tr", *(tag("th", header, scope="col") for header in headers)))
    body = tag("tbody", *(tag("tr", *(tag("td", cell) for cell in row)) for row in rows))
    return tag("div", tag("table", head, body), class_="scroll", tabindex=0, role="group", aria_label=label)


def icon(path: str) -> Markup:
    """Return a line drawing on a 24 by 24 grid."""
    return tag("svg", tag("path", d=path), class_="icon", viewBox="0 0 24 24", aria_hidden="true")
