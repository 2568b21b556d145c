"""Bundled points with one slip each: the warning names it, and the same points without it get none."""

import warnings

import pytest

import ileos
from ileos.data.reading import read_report
from ileos.fitting.plausibility import doubts, read_measurements
from ileos.substances import parse_liquid, parse_solute, to_mass_fraction

LIQUID = parse_liquid("[C4mim][PF6]")
POINTS = ileos.measurements(liquid=LIQUID, solute="CO2").query("abs(T_K - 313) < 2 and 0.5 < p_MPa < 3")
T, P, X = (POINTS[name].to_numpy() for name in ("T_K", "p_MPa", "x_solute"))


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))]).encode()


def doubts_of(content):
    return doubts(read_report(content, LIQUID, "CO2"))


def test_sound_points_get_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert read_measurements(table("T/K,p/MPa,x", T, P, X), LIQUID, "CO2").attrs["doubts"] == []


@pytest.mark.parametrize(
    ("content", "slip"),
    [
        (table("T/K,p/MPa,x", T, P, 1 - X), "1 − x"),
        (table("T/K,p/MPa,x", [313.15], [3.0], [0.69]), "1 − x"),
        (table("T/K,p/bar,x", T, P, X), "MPa read as bar"),
        (table("T/K,p/MPa,x", T, P * 1e3 / 30, X / 30), "kPa read as MPa"),
        (
            table("T/K,p/MPa,x", T, P, to_mass_fraction(X, parse_solute("CO2").molar_mass, LIQUID.molar_mass)),
            "mass fraction",
        ),
        (table("T/K,p/MPa,100x", T, P, X), "not in percent"),
        (table("T/K,H/MPa", [313.15], [70]), "multiplied by 0.1"),
        (table("T/K,H/MPa", [313.15], [1.7]), "per molality, not"),
        (table("T/K,viscosity (Pa s)", [313.15], [120]), "multiplied by 0.001"),
    ],
    ids=range(9),
)
def test_the_slip_is_named(content, slip):
    (doubt,) = doubts_of(content)
    assert slip in doubt


def test_each_block_is_judged_alone_and_python_warns():
    content = b"p/MPa,x\nT = 313.15 K\n1,0.13\n2,0.23\nT = 333.15 K\n1,0.9\n2,0.82"
    with pytest.warns(UserWarning, match=r"in lines 6-7 lies [\d.]+ times above"):
        assert len(read_measurements(content, LIQUID, "CO2").attrs["doubts"]) == 1
