"""The skeletal formula of an ionic liquid, as inline SVG that takes its colours from the page.

RDKit lays the atoms out. Its own SVG has fixed colours and an outline for every letter, and is too heavy to send with
each move of a slider, so the lines and labels are written here.
"""

import cmath
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from ileos.substances import Ion, Liquid, parse_liquid
from ileos.substances.formula import SUBSCRIPTS

from .markup import Markup, tag

_BOND = 19.0
_RDKIT_BOND = 1.5
_TYPE_SIZE = 12.0
_LETTER = 0.64 * _TYPE_SIZE
_GAP = 16.0
_SMALLEST_BOX = 250 + 76j
_HUES = {
    "N": "#2f6fed", "O": "#e5383b", "F": "#1a9e55", "Cl": "#1a9e55", "S": "#c99700", "P": "#e87410", "B": "#d9598c",
    "Br": "#b5442c", "I": "#9446c9",
}  # fmt: skip
_ACCENT = "var(--accent)"
# Each is written as one label where it hangs from the pattern's first atom: to the right of it, and to the left.
_GROUPS = (
    ("[!#6]C(F)(F)C(F)(F)F", "C₂F₅", "C₂F₅"),
    ("[!F]C(F)(F)F", "CF₃", "F₃C"),
    ("[#6,B;D3,D4;-]C#N", "CN", "NC"),
)


@dataclass(frozen=True)
class _Atom:
    """``label`` is empty for a carbon atom of the skeleton. Its letter at the index ``lead`` stands on ``at``."""

    at: complex
    label: str = ""
    lead: int = 0
    color: str = ""
    charge: int = 0


@dataclass(frozen=True)
class _Bond:
    ends: tuple[int, int]
    order: int
    inward: complex | None
    """The centre of its ring, towards which a second line is drawn."""
    in_chain: bool


def _width(label: str) -> float:
    return sum(_LETTER * (0.6 if letter in "₀₁₂₃₄₅₆₇₈₉lIr" else 1) for letter in label)


def _alkyl_labels(n: int) -> tuple[str, str]:
    label = f"C{n}H{2 * n + 1}".translate(SUBSCRIPTS)
    return (label, label) if n > 1 else ("CH₃", "H₃C")


def _condense(molecule: Any, ion: Ion) -> None:
    """Replace an onium's chains, and the groups that chemists do not draw out, by labels."""
    from rdkit import Chem

    groups = list(_GROUPS) if ion.charge < 0 or not ion.known else []
    for n in sorted(set(ion.chains), reverse=True) if len(ion.chains) > 1 else ():
        groups.append(("[+]" + "[CH2]" * (n - 1) + "[CH3]", *_alkyl_labels(n)))
    for pattern, rightward, leftward in groups:
        while match := molecule.GetSubstructMatch(Chem.MolFromSmarts(pattern)):
            stub = molecule.GetAtomWithIdx(match[1])
            stub.SetAtomicNum(0)
            stub.SetProp("labels", f"{rightward} {leftward}")
            for index in sorted(match[2:], reverse=True):
                molecule.RemoveAtom(index)
    Chem.SanitizeMol(molecule)


def _places(molecule: Any, ion: Ion) -> list[complex]:
    from rdkit.Chem import rdDepictor

    rdDepictor.Compute2DCoords(molecule)
    places = [complex(x, y) * _BOND / _RDKIT_BOND for x, y, _ in molecule.GetConformer().GetPositions()]
    hub = max(molecule.GetAtoms(), key=lambda atom: atom.GetDegree())
    if hub.GetDegree() == len(places) - 1 > 2:
        # A star's arms are spread evenly, and lie so that long labels do not meet.
        arms, first = [atom.GetIdx() for atom in hub.GetNeighbors()], {3: 1 / 12, 4: 1 / 8}.get(hub.GetDegree(), 0)
        if len(arms) == 6:
            arms.sort(key=lambda index: molecule.GetAtomWithIdx(index).GetAtomicNum())
            arms = [index for pair in zip(arms[:3], arms[3:], strict=True) for index in pair]
        places = [0j] * len(places)
        for turn, index in enumerate(arms):
            places[index] = cmath.rect(1.3 * _BOND, 2 * cmath.pi * (turn / len(arms) + first))
    elif len(ion.chains) == 1:
        # The ring stays as it is while the chain grows: the chain's atoms come first, and run off to the left.
        n = ion.chains[0]
        ring = next(iter(molecule.GetRingInfo().AtomRings()))
        axis = sum(places[index] for index in ring) / len(ring) - places[n]
        places = [(place - places[n]) * abs(axis) / axis for place in places]
        if sum(place.imag for place in places[n:]) * (1 if ion.aromatic else -1) > 0:
            places = [place.conjugate() for place in places]
        tilt = cmath.rect(1, cmath.pi / 6 if ion.aromatic else 0)
        places = [place * tilt for place in places]
        for link in range(n):
            step = cmath.rect(0.75 * _BOND if link else _BOND, (-1) ** link * cmath.pi / 6)
            places[n - link - 1] = places[n - link] - step
    return places


def _atom(atom: Any, places: list[complex]) -> _Atom:
    at, symbol = places[atom.GetIdx()], atom.GetSymbol()
    leftward = sum(places[other.GetIdx()].real - at.real for other in atom.GetNeighbors()) > 1
    if atom.HasProp("labels"):
        label = atom.GetProp("labels").split()[leftward]
        return _Atom(at, label, len(label) - 1 if leftward else 0)
    if symbol == "C" and not atom.GetFormalCharge():
        return _Atom(at)
    count = atom.GetTotalNumHs()
    hydrogens = f"H{count if count > 1 else ''}".translate(SUBSCRIPTS) if count else ""
    # Mixing in the colour of the text darkens a hue on a light page and lightens it on a dark one.
    color = f"color-mix(in srgb,{_HUES[symbol]} 72%,currentColor)" if symbol in _HUES else ""
    label, lead = (hydrogens + symbol, len(hydrogens)) if leftward else (symbol + hydrogens, 0)
    return _Atom(at, label, lead, color, atom.GetFormalCharge())


def _lay_out(ion: Ion) -> tuple[list[_Atom], list[_Bond]]:
    from rdkit import Chem, rdBase

    with rdBase.BlockLogs():
        molecule = Chem.RWMol(Chem.MolFromSmiles(ion.smiles))
    _condense(molecule, ion)
    Chem.Kekulize(molecule, clearAromaticFlags=True)
    places, rings = _places(molecule, ion), sorted(molecule.GetRingInfo().AtomRings(), key=len)
    bonds = []
    for bond in molecule.GetBonds():
        ends = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()
        ring = next((ring for ring in rings if set(ends) <= set(ring)), None)
        centre = sum(places[index] for index in ring) / len(ring) if ring else None
        in_chain = len(ion.chains) == 1 and min(ends) < ion.chains[0]
        bonds.append(_Bond(ends, max(int(bond.GetBondTypeAsDouble()), 1), centre, in_chain))
    return [_atom(atom, places) for atom in molecule.GetAtoms()], bonds


def _lines(bond: _Bond, atoms: list[_Atom]) -> str:
    start, end = (atoms[index] for index in bond.ends)
    along = (end.at - start.at) / (abs(end.at - start.at) or 1)
    a, b = start.at + along * 6.5 * bool(start.label), end.at - along * 6.5 * bool(end.label)
    if bond.inward is not None and bond.order == 2:
        aside = 3.4j * along * (1 if ((bond.inward - a) / along).imag > 0 else -1)
        lines = [(a, b), (a + aside + along * 2.4 * (not start.label), b + aside - along * 2.4 * (not end.label))]
    else:
        offsets = [2.8j * along * (line - (bond.order - 1) / 2) for line in range(bond.order)]
        lines = [(a + offset, b + offset) for offset in offsets]
    return "".join(f"M{p.real:.1f} {p.imag:.1f}L{q.real:.1f} {q.imag:.1f}" for p, q in lines)


def _left_edge(atom: _Atom) -> float:
    return atom.at.real - _width(atom.label[: atom.lead]) - _width(atom.label[atom.lead : atom.lead + 1]) / 2


def _charge_place(index: int, atoms: list[_Atom], bonds: list[_Bond]) -> complex:
    """Return the spot beside an atom that is furthest from its bonds, the upper right if that is as good."""
    atom = atoms[index]
    taken = [atoms[sum(bond.ends) - index].at - atom.at for bond in bonds if index in bond.ends]
    if len(taken) == 1 and taken[0].real > 0 > taken[0].imag:
        return complex(_left_edge(atom) - 3.5, atom.at.imag - 6.5)
    if len(taken) < 2 or len(atom.label) > 1:
        return complex(_left_edge(atom) + _width(atom.label) + 2.5, atom.at.imag - 6.5)
    spots = [cmath.rect(10.5, -cmath.pi * step / 12) for step in range(3, 27)]
    return atom.at + max(spots, key=lambda spot: round(min(1.2, *(abs(cmath.phase(spot / way)) for way in taken)), 1))


def _text(words: str, x: float, y: float, color: str, **more: Any) -> Markup:
    return tag("text", words, x=f"{x:.1f}", y=f"{y:.1f}", style=f"fill:{color}" if color else None, **more)


@lru_cache(maxsize=512)
def _drawing(ion: Ion, accented: int) -> tuple[Markup, complex, complex]:
    """Return an ion's shapes, and two corners of the box around them. ``accented`` is an onium's varying chain."""
    atoms, bonds = _lay_out(ion)
    if len(ion.chains) > 1:
        index = max(i for i, atom in enumerate(atoms) if atom.label in _alkyl_labels(accented))
        atoms[index] = replace(atoms[index], color=_ACCENT)
    texts, corners = [], []
    for index, atom in enumerate(atoms):
        left = _left_edge(atom)
        corners += [complex(left, atom.at.imag - 7), complex(left + _width(atom.label), atom.at.imag + 7)]
        baseline = atom.at.imag + 0.36 * _TYPE_SIZE
        if atom.lead:
            texts.append(_text(atom.label, left + _width(atom.label), baseline, atom.color, text_anchor="end"))
        elif len(atom.label) > 1:
            texts.append(_text(atom.label, left, baseline, atom.color, text_anchor="start"))
        elif atom.label:
            texts.append(_text(atom.label, atom.at.real, baseline, atom.color))
        if atom.charge:
            spot, sign = _charge_place(index, atoms, bonds), "+" if atom.charge > 0 else "−"
            texts.append(_text(f"{abs(atom.charge)}{sign}".lstrip("1"), spot.real, spot.imag + 3.5, "", font_size=10))
            corners += [spot - 4 - 4j, spot + 4 + 4j]
    plain, chain = ("".join(_lines(bond, atoms) for bond in bonds if bond.in_chain == want) for want in (False, True))
    paths = [tag("path", d=plain)] * bool(plain) + [tag("path", d=chain, style=f"stroke:{_ACCENT}")] * bool(chain)
    shapes = Markup("").join([*paths, tag("g", *texts, fill="currentColor", stroke="none")])
    xs, ys = [corner.real for corner in corners], [corner.imag for corner in corners]
    return shapes, complex(min(xs), min(ys)), complex(max(xs), max(ys))


def structure_svg(liquid: str | Liquid) -> str:
    """Draw a liquid's two ions, with the chain that its family varies in the accent colour.

    Parameters
    ----------
    liquid : str or Liquid
        Any name or SMILES.

    Returns
    -------
    str
        An ``<svg>`` element.

    Examples
    --------
    >>> structure_svg("[C4mim][PF6]").startswith("<svg")
    True
    """
    liquid = parse_liquid(liquid)
    groups, right, height = [], 0.0, _SMALLEST_BOX.imag
    for shapes, low, high in (_drawing(liquid.cation, liquid.n), _drawing(liquid.anion, 0)):
        groups.append(tag("g", shapes, transform=f"translate({right - low.real:.1f} {-(low + high).imag / 2:.1f})"))
        right, height = right + (high - low).real + _GAP, max(height, (high - low).imag)
    width = max(right - _GAP + 8, _SMALLEST_BOX.real)
    return tag(
        "svg", *groups, xmlns="http://www.w3.org/2000/svg", role="img", aria_label=f"Structure of {liquid.label}",
        viewBox=f"{(right - _GAP - width) / 2:.1f} {-height / 2:.1f} {width:.1f} {height:.1f}", fill="none",
        stroke="currentColor", stroke_width=1.4, stroke_linecap="round", text_anchor="middle", font_size=_TYPE_SIZE,
        font_weight=600,
    )  # fmt: skip
