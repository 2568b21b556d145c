"""A slip in a parameter file is an error that names it, and never a value that silently becomes 0."""

import tomllib
from dataclasses import replace

import pytest

from ileos import InputError
from ileos.assets import ASSETS
from ileos.models import REGISTRY, Parameter
from ileos.models.checking import PROVENANCE, checked
from ileos.models.records import load
from ileos.models.schema import sections, units_of, with_unit
from ileos.substances import SOLUTES, parse_liquid

FILES = sorted(
    path.stem
    for path in (ASSETS / "parameters").glob("*_*.toml")
    if path.stem.partition("_")[0] in REGISTRY and not path.stem.endswith("_fitted")
)
NEW_MODEL = replace(
    REGISTRY["tpc-psaft"],
    name="new",
    pure=(Parameter("a", "a", "Pa m⁶/mol²", "", 0, 99), Parameter("b", "b", "m³/mol", "", 0, 1)),
)
NEW_FILE = """
origin = "fitted"
source = "a test"
T_range_K = [280, 400]
[liquids."[C4mim][PF6]"]
molar_mass_g_mol = 284.18
a_Pa_m6_mol2 = 20.0
b_m3_mol = 2e-4
[pairs.CO2."[C4mim][PF6]"]
kij = 0.1
"""


def read(text, model=NEW_MODEL):
    return checked("new.toml", tomllib.loads(text), sections(model))


def test_a_new_models_keys_end_in_the_units_that_it_lists():
    assert read(NEW_FILE)["liquids"]["[C4mim][PF6]"] == {"molar_mass": 284.18, "a": 20.0, "b": 2e-4}


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("b_m3_mol", "b_cm3_mol", r"\[liquids.\[C4mim\]\[PF6\]\].*unknown unit 'cm3_mol'.*'b_m3_mol', in m³/mol"),
        ("b_m3_mol", "covolume_m3_mol", "unknown key 'covolume_m3_mol'.*b_m3_mol"),
        ("b_m3_mol = 2e-4", "", "lacks a value for 'b'"),
        ("b_m3_mol = 2e-4", "b_m3_mol = 2e-4\nb = 1", "'b' twice"),
        ("2e-4", '"2e-4"', "'b_m3_mol' must be a finite number"),
        ("2e-4", "nan", "'b_m3_mol' must be a finite number"),
        ("kij =", "kij_K =", "unknown unit 'K'.*'kij', which has no unit"),
        ("kij =", "k_ij =", "unknown key 'k_ij'"),
        ("T_range_K", "T_range_C", "unknown unit 'C'"),
        ("[280, 400]", "[280]", "a list of 2 numbers"),
        ('source = "a test"', "", "lacks a value for 'source'"),
        ("[pairs", "[pears", r"unknown table \[pears\]"),
        ("pairs.CO2", "pairs.co2", "spelt 'co2'"),
        ('liquids."[C4mim]', 'liquids."[bmim]', r"as '\[C4mim\]\[PF6\]'"),
    ],
)
def test_a_slip_is_named(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(NEW_FILE.replace(old, new))


@pytest.mark.parametrize("file", FILES)
def test_a_bundled_file_loads_and_any_misspelt_key_of_it_would_not(file):
    assert load(file)
    model, text = REGISTRY[file.partition("_")[0]], (ASSETS / "parameters" / f"{file}.toml").read_text(encoding="utf-8")
    keys = {line.partition(" = ")[0] for line in text.splitlines() if " = " in line and " = {" not in line}
    for key in (key for key in keys if not key.startswith("#")):
        with pytest.raises(InputError, match=f"{key}x"):
            read(f"\n{text}".replace(f"\n{key} = ", f"\n{key}x = ", 1), model)


def test_half_of_an_association_term_is_refused():
    text = (ASSETS / "parameters" / "soft-saft_oliveira2012.toml").read_text(encoding="utf-8")
    with pytest.raises(InputError, match=r"solutes.SO2\] lacks a value for 'bond_volume'"):
        read(text.replace("bond_volume_angstrom3 = 601.0", ""), REGISTRY["soft-saft"])


@pytest.mark.parametrize("model", REGISTRY.values(), ids=REGISTRY)
def test_every_value_of_every_set_has_a_declared_unit(model):
    liquid = parse_liquid("[C4mim][PF6]")
    for chosen in (*model.sets.values(), *model.variants):
        records = [chosen.liquid(liquid, {})]
        records += [record for each in SOLUTES for record in (chosen.solute(each, {}), chosen.pair(liquid, each, {}))]
        names = {name for each in records if each for name, value in each.values.items() if not isinstance(value, str)}
        assert names <= units_of(model).keys() - set(PROVENANCE)


@pytest.mark.parametrize(
    ("unit", "key"),
    [("", "x"), ("Å³", "x_angstrom3"), ("1/K", "x_per_K"), ("J/(mol K)", "x_J_mol_K"), ("cm/mol^⅓", "x_cm_mol13")],
)
def test_a_unit_as_the_end_of_a_key(unit, key):
    assert with_unit("x", unit) == key
