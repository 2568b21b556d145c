"""Saved parameters give identical numbers, and a damaged file is refused with its cause."""

from pathlib import Path

import numpy as np
import pytest

import ileos
from ileos import InputError
from ileos.assets import ASSETS

# This file was written by ileos 0.1.0 and must always load. Never write it again.
VERSION_1 = Path(__file__).with_name("parameters_version_1.toml")
TEXT = VERSION_1.read_text(encoding="utf-8")


def test_saved_parameters_give_the_numbers_of_the_fit(tmp_path):
    fit = ileos.fit(ASSETS / "examples" / "co2_in_bmim_pf6.csv", slope=True)
    fit.save(tmp_path / "mine.toml")
    assert ileos.load_parameters(tmp_path / "mine.toml") == fit.parameters
    for model, rows in fit.residuals.groupby("model"):
        system = ileos.system("[C4mim][PF6]", "CO2", model, tmp_path / "mine.toml")
        np.testing.assert_array_equal(system.solubility(rows["T_K"], rows["p_MPa"] * 1e6), rows["fitted_x_solute"])
    with pytest.raises(InputError, match="Cannot write"):
        fit.save(tmp_path / "absent" / "mine.toml")


def test_version_1_always_loads():
    gas = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", VERSION_1)
    pure = ileos.system("[C4mim][NTf2]", model="patel-teja", parameters=VERSION_1)
    assert float(gas.solubility(333.15, 2e6)) == pytest.approx(0.172729775, rel=1e-7)
    assert float(pure.vapor_pressure(470)) == pytest.approx(0.0283589229, rel=1e-7)
    assert (gas.origin, pure.options) == ("edited", {"cohesion": "heyen"})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_was_edited_and_saved_again(encoding):
    text = TEXT.replace("\n", "\r\n").replace(" = ", "\xa0= ").replace('"gc-eos"', '"GC-EOS"')
    assert ileos.load_parameters(text.encode(encoding)) == ileos.load_parameters(VERSION_1)


def test_a_table_may_hold_binary_parameters_alone():
    text = TEXT[: TEXT.index("T_star")] + "k_star = 0.9\n[end]"
    mine = ileos.system("[C4mim][PF6]", "CO2", parameters=ileos.load_parameters(text.encode()))
    assert mine.values == ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published", k_star=0.9).values


def test_a_file_cut_anywhere_is_refused():
    for length in range(0, len(TEXT.rstrip()), 7):
        with pytest.raises(InputError):
            ileos.load_parameters(TEXT[:length].encode())


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("version = 1", "version = 3", "version 3.*Update ileos"),
        ("version = 1", 'version = "one"', "its version"),
        ('format = "ileos-parameters"', "", "not an ileos parameter file"),
        ("k_star = ", "k_star = nan #", "'k_star' must be a finite number"),
        ("k_star = ", "k_star = 0,9 #", "line"),
        ("k_star = ", "# ", "system 1.*lacks a value for 'k_star'"),
        ("T_star = ", "# ", "lacks a value for 'T_star'"),
        ("zeta = ", "# ", "system 2.*lacks a value for 'zeta'"),
        ("pc = ", "pc_bar = ", "'pc_bar', with the unknown unit 'bar'. Write 'pc', in Pa"),
        ("pc = ", "pc_Pa = ", "'pc_Pa'.*Write 'pc', in Pa"),
        ("k_prime = ", "kprime = ", "unknown key 'kprime'.*k_prime"),
        ("zeta = ", "kij = 0.1\nzeta = ", "'kij' is a binary parameter, but 'solute' is missing"),
        ("written_by", "writer", "unknown key 'writer'"),
        ("[end]", "[end]\nkij = 0.1", "unknown key 'kij' outside"),
        ('"gc-eos"', '"uniquac"', "system 1.*'uniquac'"),
        ('"heyen"', '"hayen"', "system 2.*'hayen'"),
        ("solute =", "solvent =", "'solvent'"),
        ("[C4mim][PF6]", "[C4mim][Xy]", "Unknown liquid"),
    ],
)
def test_damage_is_named(old, new, cause):
    with pytest.raises(InputError, match=cause):
        ileos.load_parameters(TEXT.replace(old, new).encode())
