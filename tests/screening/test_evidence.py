"""A salt's state, from the bundled measurements alone."""

import pytest

import ileos
from ileos.data.melting import coldest_measurement, melting_points
from ileos.screening.evidence import state_at, support
from ileos.substances import parse_liquid, parse_solute


@pytest.mark.parametrize(
    ("name", "T", "state"),
    [
        ("[C4mim][NTf2]", 313.15, "liquid"),
        ("[C4mim][NTf2]", 250, "solid"),
        ("[C2mim][PF6]", 313.15, "solid"),
        ("[C2mim][PF6]", 353.15, "liquid"),
        ("[C4mim][Cl]", 313.15, "solid"),  # measured as a liquid at 298 K, but it melts at 342 K
        ("[C14mim][Cl]", 280, "solid"),
        ("[C14mim][Cl]", 380, "unknown"),  # a liquid crystal, and at the mean of its two values
        ("[C14mim][Cl]", 470, "liquid"),
        ("[N7777][Cl]", 313.15, "unknown"),  # its one melting point is doubtful
        ("[C8mpy][BETI]", 400, "unknown"),  # only another isomer was measured
        ("[C13mpip][TCB]", 400, "unknown"),
        ("CCCC[n+]1ccn(C)c1.O=S(=O)([O-])O", 313.15, "unknown"),
    ],
)
def test_the_state_follows_the_melting_points(name, T, state):
    assert state_at(parse_liquid(name), T) == state


def test_without_a_melting_point_a_salt_is_liquid_down_to_its_coldest_measurement_and_never_solid():
    liquids = [parse_liquid(name) for name in ileos.measurements("density")["il"].unique()]
    bare = [liquid for liquid in liquids if not melting_points(liquid)]
    assert len(bare) > 20
    for liquid in bare:
        coldest = coldest_measurement(liquid)
        assert (state_at(liquid, coldest), state_at(liquid, coldest - 1)) == ("liquid", "unknown")


def test_a_liquid_is_disputed_only_if_every_paper_on_it_is():
    found = support(parse_solute("CO2"))
    rows = ileos.measurements("gas_solubility", "[C2mim][NTf2]", "CO2")
    assert vars(found["[C2mim][NTf2]"]) == {"points": len(rows), "papers": rows["source"].nunique(), "disputed": False}
    assert found["[C4mpyrr][TCM]"].disputed
