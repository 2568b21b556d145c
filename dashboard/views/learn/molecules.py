"""A molecule as a model sees it, drawn to scale from its parameters. Lengths are in ångströms."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ileos.constants import AVOGADRO, R
from ileos.models.records import load
from ileos.substances.formula import SUBSCRIPTS

from ...widgets.markup import Markup, join, tag
from ...widgets.style import SERIES

Values = Mapping[str, Any]

_SCALE = 10  # SVG units to an ångström
_BOND_ANGLE = math.radians(24)
_MOST_GROUPS = 8  # of one kind; more would shrink the drawing until nothing could be read
_GAP, _RULER_ROOM = 3.5, 2.0
_COVOLUME_FACTOR = 0.0778  # of Peng-Robinson; Patel-Teja's is close enough for a drawing
_ANGSTROMS_PER_CM_MOL = 1e8 / AVOGADRO ** (1 / 3)
_SITES = {"n_plus": ("+", SERIES[3]), "n_minus": ("−", SERIES[0]), "n_self": ("±", SERIES[1])}


@dataclass
class _Shape:
    """Markup around the origin, and how far it reaches to either side."""

    reach: float
    parts: list[Markup] = field(default_factory=list)
    height: float = 0.0

    def disc(self, at: complex, radius: float, kind: str, **attributes: Any) -> None:
        x, y, r = (f"{_SCALE * length:.1f}" for length in (at.real, at.imag, radius))
        self.parts.append(tag("circle", cx=x, cy=y, r=r, class_=kind, **attributes))
        self.height = max(self.height, abs(at.imag) + radius)

    def write(self, at: complex, words: str, size: float = 1.3, kind: str = "") -> None:
        x, y = f"{_SCALE * at.real:.1f}", f"{_SCALE * (at.imag + 0.35 * size):.1f}"
        self.parts.append(tag("text", words, x=x, y=y, font_size=f"{_SCALE * size:.1f}", class_=kind or None))


def _segments(values: Values, sites: Sequence[tuple[str, str]]) -> _Shape:
    """A chain of m spheres. The last is filled as far as m's fraction goes."""
    m, sigma = values["m"], values["sigma"]
    count, step = math.ceil(m - 1e-9), sigma * math.cos(_BOND_ANGLE)
    rise = sigma * math.sin(_BOND_ANGLE) / 2 * (count > 2)
    step = step if rise else sigma
    centres = [complex(step * (index - (count - 1) / 2), rise * (-1) ** index) for index in range(count)]
    shape = _Shape(centres[-1].real + 0.7 * sigma)
    for centre in centres:
        shape.disc(centre, 0.68 * sigma, "halo")
    for index, centre in enumerate(centres):
        share = min(m - index, 1.0)
        if share < 1:
            shape.disc(centre, sigma / 2, "outline")
            # The part that is there touches its neighbour.
            inward = (centres[index - 1] - centre) / sigma if index else 0
            centre += inward * sigma / 2 * (1 - math.sqrt(share))
        shape.disc(centre, sigma / 2 * math.sqrt(share), "body")
    for index, (sign, color) in enumerate(sites):
        place = index % count
        side = (-1) ** (place + index // count) * math.pi / 2
        at = centres[place] + cmath.rect(sigma / 2, side)
        shape.disc(at, 0.85, "site", fill=color)
        shape.write(at, sign, 1.3, "on-site")
    if values.get("dipole"):
        shape.write(centres[min(1, count - 1)], "− → +", 0.34 * sigma)
    if values.get("quadrupole"):
        shape.write(centres[0], "− + −", 0.36 * sigma)
    return shape


def _groups(values: Values) -> _Shape:
    """One hard sphere, and beside it the groups whose surfaces attract."""
    radius = values["dc"] * _ANGSTROMS_PER_CM_MOL / 2
    groups = [("head" if "n_CH2" in values else "q", values["q"])] if values.get("q") else []
    for name in ("CH2", "CH3"):
        surface = load("gc-eos_breure2007")["groups"][name]["q"]
        count, label = round(values.get(f"n_{name}", 0)), name.translate(SUBSCRIPTS)
        groups += [(label, surface)] * count if count <= _MOST_GROUPS else [(label, surface), (f"× {count}", surface)]
    if not values.get("q"):  # An alkane has no head, and a CH3 at each end.
        groups = groups[-1:] + groups[:-1]
    # A standard segment of q = 1 has the surface of a sphere of this radius.
    radii = [1.82 * math.sqrt(q) for _, q in groups]
    shape = _Shape(radius + 1 + sum(radii))
    shape.disc(radius - shape.reach, radius, "core")
    shape.write(radius - shape.reach, "d", min(1.5, radius))
    shape.write(2 * radius + 1 - shape.reach, "+")
    left = 2 * radius + 2 - shape.reach
    for (name, _), size in zip(groups, radii, strict=True):
        if not name.startswith("×"):
            shape.disc(left + size, size, "body")
        shape.write(left + size, name, min(1.5, 0.8 * size))
        left += 2 * size
    return shape


def _sphere(values: Values) -> _Shape:
    """A sphere of the co-volume b, in a field of attraction."""
    volume = _COVOLUME_FACTOR * R * values["Tc"] / values["pc"] / AVOGADRO * 1e30
    radius = (3 * volume / (4 * math.pi)) ** (1 / 3)
    shape = _Shape(1.5 * radius)
    for reach in (1.5, 1.25):
        shape.disc(0, reach * radius, "halo")
    shape.disc(0, radius, "body")
    shape.write(0, "b", min(1.8, radius))
    return shape


def _shape(values: Values, extra_sites: Sequence[tuple[str, str]]) -> _Shape | None:
    if values.keys() >= {"m", "sigma"}:
        sites = [site for name, site in _SITES.items() for _ in range(int(values.get(name, 0)))]
        return _segments(values, sites or extra_sites)
    if "dc" in values:
        return _groups(values)
    return _sphere(values) if values.keys() >= {"Tc", "pc"} else None


def molecules_svg(molecules: Mapping[str, Values], pair: Values, color: str) -> Markup:
    """Return the liquid and any solute side by side, or nothing if their parameters are of an unknown kind."""
    bonds = [[_SITES[name]] * bool(pair.get("bond_energy")) for name in ("n_minus", "n_plus")]
    drawn = {
        name: shape
        for (name, values), sites in zip(molecules.items(), bonds, strict=False)
        if (shape := _shape(values, sites))
    }
    if not drawn:
        return Markup()
    top = max(6.0, *(shape.height for shape in drawn.values())) + 0.5
    reaches = [max(shape.reach, 0.4 * len(name)) for name, shape in drawn.items()]
    width = max(2 * sum(reaches) + _GAP * len(drawn) + 2 * _RULER_ROOM, 42.0)
    left, parts = (width - 2 * sum(reaches) - _GAP * (len(drawn) - 1)) / 2, []
    for (name, shape), reach, tint in zip(drawn.items(), reaches, (color, "#7c8794"), strict=False):
        shape.write((top + 1.2) * 1j, name, 1.35)
        place = f"translate({_SCALE * (left + reach):.1f} 0)"
        parts.append(tag("g", join(shape.parts), transform=place, style=f"--body:{tint}"))
        left += 2 * reach + _GAP
    ruler = _Shape(0, [tag("path", d=f"M10 {_SCALE * (top + 1.2):.1f}v4h{5 * _SCALE}v-4", class_="ruler")])
    ruler.write(complex(3.5, top + 0.4), "5 Å", 1.1)
    box = f"0 {-_SCALE * top:.1f} {_SCALE * width:.1f} {_SCALE * (2 * top + 2.4):.1f}"
    label = f"{' and '.join(drawn)} as the model sees them"
    return tag("svg", *parts, *ruler.parts, viewBox=box, class_="molecules", role="img", aria_label=label)
