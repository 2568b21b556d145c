"""The skeletal formula of an ionic liquid, as inline SVG that takes its colours from the page."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from ileos.substances import Liquid, parse_liquid

from .markup import Markup, tag

_BOND = 17.0
_CHAIN_BOND = 12.0
_TYPE_SIZE = 11.5
_HALF_HEIGHT = 34
_NARROWEST = 230
_HUES = {"N": "#2f6fed", "O": "#e5383b", "F": "#1a9e55", "S": "#c99700", "P": "#e87410", "B": "#d9598c"}


def _step(degrees: float, length: float = _BOND) -> complex:
    """Return a step across the page, where y runs downwards."""
    return cmath.rect(length, -math.radians(degrees))


@dataclass(frozen=True)
class _Atom:
    at: complex
    label: str = ""  # a carbon atom of the skeleton has none


class _Sketch:
    """Atoms and bonds, drawn from left to right."""

    def __init__(self) -> None:
        self.shapes: list[Markup] = []
        self.left = self.right = 0.0

    def write(self, at: complex, words: str, color: str = "currentColor", size: float = _TYPE_SIZE) -> None:
        self.shapes.append(
            tag("text", words, x=f"{at.real:.1f}", y=f"{at.imag + 0.36 * size:.1f}", font_size=size,
                style=f"fill:{color}", stroke="none")
        )  # fmt: skip

    def atom(self, at: complex, label: str = "") -> _Atom:
        reach = 4 * len(label)
        self.left, self.right = min(self.left, at.real - reach), max(self.right, at.real + reach)
        if label:
            # Mixing in the colour of the text darkens a hue on a light page and lightens it on a dark one.
            hue = _HUES.get(label)
            self.write(at, label, f"color-mix(in srgb, {hue} 72%, currentColor)" if hue else "currentColor")
        return _Atom(at, label)

    def bond(self, start: _Atom, end: _Atom, order: int = 1, style: str | None = None) -> None:
        along = (end.at - start.at) / abs(end.at - start.at)
        gaps = [3 + 3 * len(atom.label) if atom.label else 0 for atom in (start, end)]
        for line in range(order):
            aside = 2.6j * along * (line - (order - 1) / 2)
            a, b = start.at + gaps[0] * along + aside, end.at - gaps[1] * along + aside
            self.shapes.append(tag("path", d=f"M{a.real:.1f} {a.imag:.1f}L{b.real:.1f} {b.imag:.1f}", style=style))

    def attach(self, to: _Atom, step: complex, label: str = "", order: int = 1, style: str | None = None) -> _Atom:
        atom = self.atom(to.at + step, label)
        self.bond(to, atom, order, style)
        return atom

    def ring(self, corners: dict[int, str]) -> list[_Atom]:
        """Draw an aromatic ring with a spread positive charge, given the label at each angle."""
        centre = 3j
        atoms = [self.atom(centre + _step(angle, 18), label) for angle, label in corners.items()]
        for index, atom in enumerate(atoms):
            self.bond(atoms[index - 1], atom)
        self.shapes.append(tag("circle", cx=0, cy=centre.imag, r=8.5, stroke_width=1))
        self.write(centre, "+", size=13)
        return atoms

    def charge(self, at: complex) -> None:
        self.shapes.append(tag("circle", cx=f"{at.real:.1f}", cy=f"{at.imag:.1f}", r=4.2, stroke_width=0.9))
        self.shapes.append(tag("path", d=f"M{at.real - 2:.1f} {at.imag:.1f}h4", stroke_width=1.1))
        self.right = max(self.right, at.real + 5)


def _cation(sketch: _Sketch, liquid: Liquid) -> None:
    if liquid.family.cation == "mim":
        ring = sketch.ring({162: "N", 90: "", 18: "N", -54: "", -126: ""})
    else:
        ring = sketch.ring({150: "N", 90: "", 30: "", -30: "", -90: "", -150: ""})
    if liquid.family.cation != "py":
        sketch.attach(ring[2], _step(30, _BOND if ring[2].label else _CHAIN_BOND))
    carbon = ring[0]
    for index in range(liquid.n):
        step = _step(215 if index % 2 else 145, _CHAIN_BOND if index else _BOND)
        carbon = sketch.attach(carbon, step, style="stroke:var(--accent, currentColor);stroke-width:2")


def _fluoride(sketch: _Sketch, left: float, element: str, angles: range) -> None:
    centre = sketch.atom(left + 22, element)
    for angle in angles:
        sketch.attach(centre, _step(angle, 23), "F")
    sketch.charge(centre.at + 31 - 23j)


def _bistriflimide(sketch: _Sketch, left: float) -> None:
    nitrogen = sketch.atom(left + 54, "N")
    for angle, end in ((180, "F₃C"), (0, "CF₃")):
        sulfur = sketch.attach(nitrogen, _step(angle, 19), "S")
        sketch.attach(sulfur, _step(angle, 25), end)
        for side in (90, 270):
            sketch.attach(sulfur, _step(side, 21), "O", order=2)
    sketch.charge(nitrogen.at - 12j)


def _dicyanamide(sketch: _Sketch, left: float) -> None:
    nitrogen = sketch.atom(left + 40 - 8j, "N")
    for angle in (210, 330):
        sketch.attach(sketch.attach(nitrogen, _step(angle, 21), "C"), _step(angle, 21), "N", order=3)
    sketch.charge(nitrogen.at - 12j)


_ANIONS: dict[str, Callable[[_Sketch, float], None]] = {
    "PF6": lambda sketch, left: _fluoride(sketch, left, "P", range(30, 390, 60)),
    "BF4": lambda sketch, left: _fluoride(sketch, left, "B", range(0, 360, 90)),
    "NTf2": _bistriflimide,
    "dca": _dicyanamide,
}


@lru_cache(maxsize=128)
def structure_svg(liquid: str | Liquid) -> str:
    """Return an ``<svg>`` element with the cation, its chain in the accent colour, and the anion."""
    liquid, sketch = parse_liquid(liquid), _Sketch()
    _cation(sketch, liquid)
    _ANIONS[liquid.family.anion](sketch, sketch.right + 14)
    width = max(sketch.right - sketch.left + 8, _NARROWEST)
    box = f"{(sketch.left + sketch.right - width) / 2:.1f} {-_HALF_HEIGHT} {width:.1f} {2 * _HALF_HEIGHT}"
    return tag(
        "svg", *sketch.shapes, xmlns="http://www.w3.org/2000/svg", viewBox=box, role="img",
        aria_label=f"Structure of {liquid.label}", fill="none", stroke="currentColor", stroke_width=1.4,
        stroke_linecap="round", text_anchor="middle", font_weight=600,
    )  # fmt: skip
