"""``ileos flash``."""

import json

import pytest

import ileos
from ileos import cli

STATE = ["-T", "40C", "-p", "20bar"]


@pytest.mark.parametrize(
    "typed", [["CO2=0.3", "CH4=0.2"], ["CO2=30%,CH4=20%"], ["carbon dioxide = 0.3;", "methane=20 %"]], ids=" ".join
)
def test_it_prints_the_librarys_numbers(typed, capsys):
    assert cli.main(["flash", "[bmim][NTf2]", *typed, *STATE, "--format", "json"]) == 0
    (row,) = json.loads(capsys.readouterr().out)["rows"]
    found = ileos.flash("[C4mim][NTf2]", {"CO2": 0.3, "CH4": 0.2}, 313.15, 2e6)
    assert (row["phases"], row["z_CH4"], row["model"]) == (2, 0.2, found.model)
    assert (row["vapor_fraction"], row["x_CO2"]) == pytest.approx((float(found.vapor_fraction), float(found.x["CO2"])))


def test_the_table_has_a_line_for_each_phase(capsys):
    assert cli.main(["flash", "[C4mim][PF6]", "CO2=0.01,0.95", "-T", "283.15", "-p", "6", "-m", "gc-eos"]) == 0
    header, *lines = (line.split() for line in capsys.readouterr().out.splitlines()[1:])
    assert [line[header.index("phase")] for line in lines] == ["liquid", "liquid", "liquid2"]


def test_a_model_without_parameters_is_passed_over_with_a_warning(capsys):
    assert cli.main(["flash", "[C4mim][NTf2]", "CO2=0.3", "CH4=0.2", *STATE, "-m", "all", "--format", "csv"]) == 0
    printed = capsys.readouterr()
    assert "soft-saft" in printed.out and "GC-EOS has no parameters" in printed.err


@pytest.mark.parametrize(
    ("typed", "message"),
    [(["CO2"], "SOLUTE=FRACTION"), (["CO2=0.1", "co2=0.2"], "twice"), (["CO2=0.5", "N2=0.5"], "less than 1")],
)
def test_bad_input_is_named(typed, message, capsys):
    assert cli.main(["flash", "[C4mim][NTf2]", *typed, *STATE]) == 2
    assert message in capsys.readouterr().err
