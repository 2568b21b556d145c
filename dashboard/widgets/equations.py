"""TeX drawn as outlines on the server, so that an equation needs no script and no font of the visitor's."""

import re
from functools import lru_cache
from xml.etree import ElementTree

from .markup import Markup, tag

_SIZE = 40  # drawing units to a letter, enough for one decimal to keep the curves smooth
_EM = 1.1 / _SIZE  # the serif letters look small beside the page's own
# What a drawing is made of. Anything else that TeX could ask for, such as a colour or a link, is left out.
_SHAPES = {"symbol", "path", "use", "rect", "g"}
_GEOMETRY = {"id", "viewBox", "d", "x", "y", "width", "height", "href", "transform"}


def _shape(element: ElementTree.Element) -> Markup | None:
    if element.tag not in _SHAPES:
        return None
    geometry = {name: value for name, value in element.attrib.items() if name in _GEOMETRY}
    outlined = {"fill": "none", "stroke": "currentColor"} if element.get("fill") == "none" else {}
    return tag(element.tag, *map(_shape, element), **geometry, **outlined)


@lru_cache(maxsize=1024)
def _drawn(tex: str, display: bool) -> Markup:
    # It reads its font on import, which pages without equations need not wait for.
    import ziamath

    ziamath.config.precision = 1
    try:
        drawing = ziamath.Latex(tex, size=_SIZE, inline=not display).svgxml()
    except Exception:  # Faulty TeX raises errors of many classes, with no common base.
        return tag("code", tex)
    box = drawing.attrib["viewBox"]
    _, top, width, height = map(float, box.split())
    style = f"width:{width * _EM:.2f}em;vertical-align:{-(top + height) * _EM:.2f}em"
    shapes = map(_shape, drawing)
    return tag("svg", *shapes, viewBox=box, fill="currentColor", style=style, class_="math", role="img", aria_label=tex)


def equation(tex: str, display: bool = False) -> Markup:
    """Return an equation, or its source if that cannot be read. One on its own line may break at each ``\\qquad``."""
    tex = " ".join(tex.split())
    if not display:
        return _drawn(tex, False)
    parts = re.split(r"\\qquad\b", tex)
    whole = all(part.count("{") == part.count("}") and part.count(r"\left") == part.count(r"\right") for part in parts)
    parts = parts if whole and r"\begin" not in tex else [tex]
    return tag("div", *(tag("span", _drawn(part.strip(), True)) for part in parts if part.strip()), class_="equation")
