"""The table of ions agrees with RDKit, with the bundle, and with the table that came with the measurements."""

import csv
import pickle
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from rdkit import Chem
from rdkit.Chem import Descriptors

import ileos
from ileos import InputError
from ileos.data.inventory import measured_liquids
from ileos.substances import (
    ANIONS,
    CATION_FAMILIES,
    CATIONS,
    LIQUIDS,
    Family,
    Liquid,
    all_liquids,
    find_ion,
    parse_family,
    parse_liquid,
    parse_solute,
    possible_reaction,
    reaction,
)

OUTSIDE_TABLE = Path(__file__).parents[3] / "shared" / "measurements" / "ions.csv"


def test_the_columns_that_spare_the_import_of_rdkit_agree_with_it():
    for ion in (*CATIONS, *ANIONS):
        molecule = Chem.MolFromSmiles(ion.smiles)
        assert ion.atoms == Counter(atom.GetSymbol() for atom in Chem.AddHs(molecule).GetAtoms()), ion
        assert (ion.charge, ion.rings) == (Chem.GetFormalCharge(molecule), molecule.GetRingInfo().NumRings()), ion
        assert ion.aromatic == any(atom.GetIsAromatic() for atom in molecule.GetAtoms()), ion
        assert 1000 * ion.molar_mass == pytest.approx(Descriptors.MolWt(molecule), abs=0.01), ion


def test_every_ion_is_recognised_by_its_names_and_in_any_order_of_its_atoms():
    for ion in (*CATIONS, *ANIONS):
        (shuffled,) = Chem.MolToRandomSmilesVect(Chem.MolFromSmiles(ion.smiles), 1, randomSeed=1)
        assert [find_ion(text) for text in (ion.name, ion.label, ion.long_name, shuffled)] == [ion] * 4


@pytest.mark.skipif(not OUTSIDE_TABLE.exists(), reason="the outside table of ions is absent")
def test_every_spelling_of_the_outside_table_is_read():
    for row in csv.DictReader(OUTSIDE_TABLE.read_text(encoding="utf-8").splitlines()):
        for text in filter(None, (row["ion"], row["name"], row["smiles"], *row["aliases"].split(";"))):
            assert find_ion(text).name == row["ion"]


def test_a_liquid_of_the_table_needs_no_rdkit():
    script = (
        "import sys, ileos; ileos.system('[emim][B(CN)4]', 'CO2').solubility(313.15, 1e6);"
        "ileos.substances.readings('Table 2. CO2 + [bmim]'); assert not {'rdkit', 'pandas'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_all_liquids_hold_every_measured_one_under_the_bundles_spelling():
    assert len({ion.kind for ion in CATIONS}) == 9
    assert (len(ANIONS), len(LIQUIDS), len(measured_liquids())) == (21, 84, 547)
    assert {*LIQUIDS, *measured_liquids()} <= set(all_liquids())
    assert set(ileos.measurements("melting_point")["il"]) <= {liquid.name for liquid in all_liquids()}


@pytest.mark.parametrize("cation", [*CATION_FAMILIES, "N1-1-10", "S12", "N1-11-12"])
def test_every_member_of_a_family_is_found_again_by_its_name(cation):
    for anion in ("NTf2", "[I-]"):
        family = Family(cation, anion)
        assert parse_family(family.name) == family
        for n in range(1, 19):
            liquid = Liquid(family, n)
            assert (liquid.n, parse_liquid(liquid.name, ask=True)) == (n, liquid)
            assert "," not in liquid.name + family.name


def test_an_onium_is_one_liquid_whichever_chain_varies():
    one, other = Liquid(Family("N444", "Br"), 1), Liquid(Family("N144", "Br"), 4)
    assert {one, other, pickle.loads(pickle.dumps(one))} == {parse_liquid("[N4441][Br]")}
    assert [parse_liquid(f"[{name}][Br]").family.cation for name in ("N1444", "N1123", "N1122")] == [
        "N444",
        "N112",
        "N112",
    ]


@pytest.mark.parametrize(
    ("family", "n", "cause"),
    [
        (Family("mim", "PF6"), 19, "Chain length 19"),
        (Family("mim", "PF6"), 2.5, "Chain length 2.5"),
        (Family("mim", "PF7"), 4, "'PF7' is not an anion"),
        (Family("Cl", "PF6"), 4, "'Cl' is not a cation"),
    ],
)
def test_a_liquid_that_cannot_be_built(family, n, cause):
    with pytest.raises(InputError, match=cause):
        Liquid(family, n)


def test_which_pairs_react():
    solutes = [parse_solute(name) for name in ("CO2", "H2S", "SO2", "CH4", "H2O")]
    salts = [Liquid.of(CATIONS[3], anion) for anion in (*ANIONS, find_ion("[I-]"))]
    found = {(liquid.anion.name, solute.name) for liquid in salts for solute in solutes if reaction(liquid, solute)}
    halides = {(anion, "SO2") for anion in ("Cl", "Br", "[I-]")}
    assert found == {("OAc", "CO2"), ("OAc", "H2S"), ("OAc", "SO2"), *halides}


@pytest.mark.parametrize(
    ("smiles", "group"),
    [
        ("[C2mim].CC(O)C(=O)[O-]", "a carboxylate"),
        ("NCCC[n+]1ccn(C)c1.[BF4]", "an amine"),
        ("[P66614].c1cc[n-]n1", "a basic anion"),
        ("[C2mim].[O-]C(=O)C(F)(F)C(F)(F)F", None),
        ("[C2mim].OS(=O)(=O)[O-]", None),
        ("CC[NH3+].[NO3]", None),
    ],
)
def test_a_new_ion_with_a_reactive_group_is_suspected(smiles, group):
    warning = possible_reaction(parse_liquid(smiles), parse_solute("CO2"))
    assert group in warning if group else not warning
    assert not possible_reaction(parse_liquid(smiles), parse_solute("CH4"))


@pytest.mark.parametrize("model", ileos.MODELS)
@pytest.mark.parametrize("liquid", ["[C2mim][TCB]", "[C4mpyrr][NTf2]", "[P66614][dca]", "CC[NH3+].[NTf2]"])
def test_no_published_set_makes_up_a_liquid(model, liquid):
    with pytest.raises(ileos.NoParameters):
        ileos.system(liquid, model=model, parameters="published")
