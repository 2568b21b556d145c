"""A name is read as a chemist means it, or refused with its cause: never as another liquid."""

import pytest

from ileos import InputError
from ileos.substances import (
    AmbiguousName,
    AmbiguousNameWarning,
    find_ion,
    nearest_liquids,
    parse_family,
    parse_liquid,
    parse_solute,
    readings,
)

pytestmark = pytest.mark.filterwarnings("error")

BISULFATE = "CCCC[n+]1ccn(C)c1.O=S(=O)([O-])O"
SPELLINGS = {
    "[C4mim][PF6]": [
        "BMIM-PF6", "[bmim]⁺[PF₆]⁻", "[C1C4im][PF6]", "[C1,4im][PF6]", " [C_4mim][PF_6]\n",
        "1-n-butyl-3-methyl-1H-imidazol-3-ium hexafluorophosphate", "3-methyl-1-butylimidazolium hexafluorophosphate",
        "1H-Imidazolium, 3-butyl-1-methyl-, hexafluorophosphate(1-) (1:1)", "F[P-](F)(F)(F)(F)F.CCCCN1C=C[N+](=C1)C",
        "CCCCn1cc[n+](C)c1.[F-][P+5]([F-])([F-])([F-])([F-])[F-]",
    ],
    "[C1mim][MeSO4]": ["[mmim][CH3SO4]", "1,3-dimethylimidazolium methyl sulphate"],
    "[C2mim][TCB]": ["[emim][B(CN)4]", "1-ethyl-3-methylimidazolium tetracyanoborate"],
    "[C2py][dca]": ["N-ethylpyridinium dicyanamide", "[N-]=C=NC#N.CC[n+]1ccccc1"],
    "[C4mmim][BF4]": ["[bdmim][BF4]", "[bmmim][BF4]", "1,2-dimethyl-3-butylimidazolium tetrafluoroborate"],
    "[C1mpy][NTf2]": ["[C1-4-mpy][NTf2]", "1,4-dimethylpyridinium TFSI"],
    "[C4mpy][NTf2]": ["[C4-3-mpy][Tf2N]", "[b3mpy][NTf2]", "CCCC[n+]1ccc(C)cc1.[NTf2]"],
    "[C4mpyrr][FSI]": ["Pyr14FSI", "[Pyr1,4][FSI]", "N-methyl-N-butylpyrrolidinium bis(fluorosulfonyl)imide"],
    "[C10mpyrr][NTf2]": ["[Pyr1,10][TFSI]"],
    "[C3mpip][NTf2]": ["PP13-TFSI", "1-methyl-1-propylpiperidinium bis[(trifluoromethyl)sulfonyl]imide"],
    "[N4111][Cl]": ["[N1114]Cl", "[N1,4,1,1][Cl]", "N,N,N-trimethyl-1-butanaminium chloride", "[N 1 1 1 4] Cl"],
    "[N14111][Br]": ["[N11114][Br]", "tetradecyltrimethylammonium bromide", "myristyltrimethylammonium bromide"],
    "[N1888][NTf2]": ["[N8881][NTf2]", "methyltrioctylazanium bistriflimide"],
    "[P66614][Cl]": ["[P14666][Cl]", "[P6,6,6,14]Cl", "[P666,14][Cl]", "tri-n-hexyl(tetradecyl)phosphonium chloride"],
    "[S122][NTf2]": ["[S221][TFSA]", "diethylmethylsulphonium bis(trifluoromethanesulfonyl)amide"],
    BISULFATE: ["OS([O-])(=O)=O.CCCCn1cc[n+](C)c1", "[bmim].OS(=O)(=O)[O-]"],
    "C=CC[n+]1ccn(C)c1.[I-]": ["C=CCn1cc[n+](C)c1.[I-]", "[127I-].[H]C([H])=CCN1C=C[N+](C)=C1"],
}  # fmt: skip


@pytest.mark.parametrize(("name", "written"), [(name, each) for name in SPELLINGS for each in (name, *SPELLINGS[name])])
def test_spellings(name, written):
    assert parse_liquid(written, ask=True).name == name


@pytest.mark.parametrize("gap", [",", ", ", ".", "-", "–", " ", "_", "/", "(", "+", ";"])
@pytest.mark.parametrize("pattern", ["[C1{}4mim][PF6]", "[C1{}2py][BF4]", "[C1{}0mpyrr][Br]", "[P6661{}4][Cl]"])
def test_two_numbers_are_never_run_together(pattern, gap):
    with pytest.raises(InputError, match="Unknown liquid"):
        parse_liquid(pattern.format(gap))


@pytest.mark.parametrize(
    "name",
    [
        "1-butyl-2-methylpyridinium chloride", "2-butyl-1,3-dimethylimidazolium chloride", "[C2OHmim][BF4]",
        "1-butylimidazolium chloride", "1,3-dibutylimidazolium chloride", "1-isobutyl-3-methylimidazolium chloride",
        "tetradecylammonium bromide", "triethylammonium acetate", "1-butyl-2-methylpyrrolidinium chloride",
        "[N1110][Cl]", "[C4mim]2[PF6]", "[C4mim][PF6][BF4]", "[C4mim][HSO4]", "[C4mim][PF6] + CO2",
    ],
)  # fmt: skip
def test_a_relative_is_not_taken_for_a_liquid_of_the_table(name):
    assert readings(name) == ()


@pytest.mark.parametrize(
    ("name", "meanings"),
    [
        ("[BMPy][NTf2]", ["[C4mpy][NTf2]", "[C4mpyrr][NTf2]"]),
        ("[pmim][BF4]", ["[C3mim][BF4]", "[C5mim][BF4]"]),
        ("[dmim][DMP]", ["[C10mim][DMP]", "[C1mim][DMP]"]),
        ("[S1211][Cl]", ["[S1-2-11][Cl]", "[S1-1-12][Cl]"]),
    ],
)
def test_an_ambiguous_name_asks_or_warns(name, meanings):
    with pytest.raises(AmbiguousName, match="Which") as asked:
        parse_liquid(name, ask=True)
    assert asked.value.choices == tuple(map(parse_liquid, meanings))
    with pytest.warns(AmbiguousNameWarning, match="read as"):
        assert parse_liquid(name).name == meanings[0]


@pytest.mark.parametrize(
    ("written", "nearest"),
    [
        ("[bmin][PF6]", "[C4mim][PF6]"),
        ("[C4mim][NTF3]", "[C4mim][NTf2]"),
        ("[C2mim][TBC]", "[C2mim][TCB]"),
        ("[P66641][Cl]", "[P66614][Cl]"),
        ("1-butyl-3-methylimidazolum hexaflurophosphate", "[C4mim][PF6]"),
        ("emim tetracy", "[C2mim][TCB]"),
    ],
)
def test_a_misspelt_name_gets_the_nearest(written, nearest):
    assert nearest_liquids(written)[0].name == nearest
    with pytest.raises(InputError, match="Did you mean") as refused:
        parse_liquid(written)
    assert nearest in str(refused.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("kryptonite", "Unknown liquid 'kryptonite'. Name a cation and an anion"),
        ("", "Unknown liquid"),
        (None, "Unknown liquid None"),
        ("CO2", "is a solute"),
        ("[bmim]", "one ion"),
        ("[C20mim][PF6]", "Chain length 20"),
        ("CCO", "no salt"),
        ("CCO.O", "no salt"),
        ("CC[n+]1ccn(C)c1", r"single ion, of charge \+1"),
        ("C[N+](C)(C)C.[O-]S(=O)(=O)[O-]", r"charges \+1 and -2"),
        ("C[N+](C)(C)C.[Cl-].O", r"charges \+1 and -1 and 0"),
        ("C[N+](C)(C)(C)C.[Cl-]", "too many or too few bonds"),
        ("C1CC[N+](C)C.[Cl-]", "not valid SMILES"),
        ("*[N+](C)(C)C.[Cl-]", "not valid SMILES"),
        ("[Na+].[Cl-]", "no carbon"),
        pytest.param("C" * 196 + "[N+](C)(C)C.[Cl-]", "201 heavy atoms, and the limit is 200", id="201 atoms"),
        pytest.param("C" * 10**6 + "[NH3+].[Cl-]", "limit is 200", id="a million atoms"),
    ],
)
def test_text_that_is_no_liquid_gets_a_sentence_and_no_noise(text, cause, capfd):
    with pytest.raises(InputError, match=cause) as refused:
        parse_liquid(text)
    assert len(str(refused.value)) < 400
    assert readings(text) == ()
    assert capfd.readouterr().err == ""


def test_a_salt_with_a_new_ion():
    liquid = parse_liquid(BISULFATE)
    assert (liquid.known, liquid.cation.name, liquid.label) == (False, "C4mim", "[C₄mim][HSO₄]")
    assert liquid.molar_mass == pytest.approx(0.23629, abs=1e-5)
    largest = parse_liquid("C" * 195 + "[N+](C)(C)C.[I-]")
    assert (largest.n, largest.cation.kind, largest.family.has_chain) == (0, "other", False)
    assert largest.anion.molar_mass == pytest.approx(0.1269, abs=1e-4)


def test_a_cation_with_a_billion_resonance_forms_is_read():
    assert parse_liquid("C[N+](C)(C)" + "c1ccc(cc1)" * 30 + "C.[Cl-]").cation.rings == 30
    assert parse_liquid("C[NH3+].[O-]" + "N=N" * 11 + "N=O").anion.atoms["N"] == 23


@pytest.mark.parametrize(
    "forms",
    [
        ["Cn1cc[nH+]c1", "C[n+]1cc[nH]c1"],
        ["CCn1ccc[n+]1C", "CC[n+]1cccn1C"],
        ["CN(C)C(N(C)C)=[NH2+]", "CN(C)C(N)=[N+](C)C"],
        ["CN(C)c1cc[n+](CC)cc1", "C[N+](C)=C1C=CN(CC)C=C1"],
        ["CC[n+]1cn(C)c2ccccc21", "CCn1c[n+](C)c2ccccc21"],
        ["c1nc[n-]n1", "c1nnc[n-]1"],
        ["CC(=O)C=C([O-])C(F)(F)F", "CC([O-])=CC(=O)C(F)(F)F"],
    ],
)
def test_a_new_ion_is_one_ion_wherever_its_charge_is_written(forms):
    assert find_ion(forms[0]) == find_ion(forms[1]) == find_ion(find_ion(forms[0]).name) is not None


@pytest.mark.parametrize(
    ("written", "name"),
    [("cnmim tfsi", "[Cnmim][NTf2]"), ("[Cₙpy][BF₄]", "[Cnpy][BF4]"), ("[Nn111][Cl]", "[N111n][Cl]")],
)
def test_families(written, name):
    assert parse_family(written).name == name


def test_a_misspelt_solute():
    with pytest.raises(InputError, match="Did you mean CO2"):
        parse_solute("C02")
