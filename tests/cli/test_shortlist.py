"""``ileos shortlist``."""

import json

import pytest

import ileos
from ileos import cli
from ileos.screening import PRESETS


def run(capsys, *words):
    status = cli.main(["shortlist", *words])
    return status, *capsys.readouterr()


@pytest.mark.parametrize(("viscosity", "purity"), [("30", "0.8"), ("30 cP", "80%"), ("0,03Pa.s", "80 %")])
def test_it_equals_the_library_however_the_limits_are_written(capsys, viscosity, purity):
    limits = "--max-viscosity", viscosity, "--min-purity", purity, "--top", "3"
    status, out, _ = run(capsys, "CO2", "--over", "CH4", "--feed", "40%", "-p", "20bar", *limits, "--format", "json")
    expected = ileos.shortlist("CO2", "CH4", p=2e6, feed=0.4, max_viscosity=0.03, min_purity=0.8, top=3, spread=False)
    printed = json.loads(out)
    assert status == 0 and [row["il"] for row in printed["rows"]] == list(expected["il"])
    assert printed["conditions"] == expected.attrs


def test_the_verdict_comes_first(capsys):
    expected = ileos.shortlist(**PRESETS["hydrogen"].arguments, spread=False)
    out = run(capsys, "--preset", "hydrogen")[1]
    assert " ".join(out.split()).startswith(expected.attrs["verdict"]) and expected["il"][9] in out


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_an_empty_list_offers_the_mend(capsys, form):
    status, out, err = run(capsys, "CO2", "--max-viscosity", "1", "--format", form)
    assert status == 0 and "raise the viscosity limit" in " ".join((out + err).split())


def test_worth_measuring(capsys):
    assert "chance_to_lead" in run(capsys, "--preset", "natural-gas", "--worth-measuring")[1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["CO2", "--max-viscosity", "3 poise"], "--max-viscosity '3 poise' cannot be read"),
        (["CO2", "--min-purity", "95"], "Write it like 0.9 or 90%"),
        ([], "ileos shortlist CO2"),
    ],
)
def test_bad_input_is_named(capsys, words, message):
    status, _, err = run(capsys, *words)
    assert status == 2 and message in err
