"""A drawing shows the atoms of its liquid, and marks the chain that the slider moves."""

from xml.etree import ElementTree

import pytest

from ileos.substances import ANIONS, CATIONS, FAMILIES, Family, Liquid
from ileos_dashboard.widgets.structure import structure_svg

SVG = "{http://www.w3.org/2000/svg}"


def labels(liquid, style=""):
    texts = ElementTree.fromstring(structure_svg(liquid)).iter(f"{SVG}text")
    return sorted(text.text for text in texts if style in text.get("style", ""))


@pytest.mark.parametrize("family", [*FAMILIES, Family("mpyrr", "FAP")], ids=str)
def test_the_accented_chain_has_n_bonds(family):
    for n in (1, 7, 18):
        paths = ElementTree.fromstring(structure_svg(Liquid(family, n))).iter(f"{SVG}path")
        assert sum(path.get("d").count("M") for path in paths if "--accent" in path.get("style", "")) == n


@pytest.mark.parametrize(
    ("liquid", "atoms"),
    [
        ("[C4mim][PF6]", "N N + P − F F F F F F"),
        ("[C4py][NTf2]", "N + N − S S O O O O CF₃ F₃C"),
        ("[P66614][Cl]", "P + C₆H₁₃ C₆H₁₃ C₆H₁₃ C₁₄H₂₉ Cl −"),
        ("CC[NH3+].OS(=O)(=O)[O-]", "NH₃ + S O O O OH −"),
    ],
)
def test_every_atom_but_the_skeleton_is_written(liquid, atoms):
    assert labels(liquid) == sorted(atoms.split())


def test_an_onium_marks_the_chain_of_its_family():
    assert labels(Liquid(Family("N112", "Br"), 2), "--accent") == ["C₂H₅"]
    assert labels("[N1888][Br]", "--accent") in (["CH₃"], ["H₃C"])


def test_every_ion_is_drawn_in_a_few_kilobytes():
    for index, cation in enumerate(CATIONS):
        drawing = structure_svg(Liquid.of(cation, ANIONS[index % len(ANIONS)]))
        assert len(drawing) < 3000
        assert drawing.count(">+<") == drawing.count(">−<") > 0
