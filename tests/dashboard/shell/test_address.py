"""The address: it restores a view, and nothing in it can break one."""

import pytest

from ileos.substances import parse_liquid
from ileos_dashboard.shell import address
from ileos_dashboard.shell.state import State
from ileos_dashboard.views import TITLES

BUSY = address.link(
    view="solubility", liquid="[C6mim][NTf2]", gas="H2", T=353.15, parameters="published", p_unit="bar", T_unit="C",
    plot="isotherms", temperatures=[333.0, 373.0], models=["soft-saft"], layout="overlay", y_log=True, basis="molality",
    pin=[{"liquid": "[C4mim][NTf2]"}, {"soft-saft.xi": 1}], **{"soft-saft.xi": 0.97, "patel-teja.eos": "peng-robinson"},
)  # fmt: skip


def values(state):
    return [address.write(owner) for owner in (state, state.current.settings)]


@pytest.mark.parametrize("query", [BUSY, *(f"view={name}&T=313.15" for name in TITLES)])
def test_the_written_address_reads_back_the_same(query):
    first, second = State(), State()
    first.open(query)
    second.open(first.query)
    assert first.notice == second.notice == ""
    assert values(first) == values(second)
    assert set(address.parse(query)) <= set(address.parse(first.query))


def test_names_are_read_as_chemists_write_them():
    state = State()
    state.open("liquid=BMIM+TFSI&gas=carbon+dioxide&models=GC-EOS")
    assert (state.liquid, state.gas, state.current.settings.models, state.notice) == (
        "[C4mim][NTf2]",
        "CO2",
        ["gc-eos"],
        "",
    )


@pytest.mark.parametrize("plus", ["%2B", "+"])
def test_a_liquid_by_smiles_opens_and_its_link_restores_it(plus):
    first, second = State(), State()
    first.open(f"view=learn&liquid=CCCC[n{plus}]1ccn(C)c1.O=S(=O)([O-])O")
    second.open(first.query)
    assert (first.notice, second.liquid) == ("", parse_liquid("CCCC[n+]1ccn(C)c1.O=S(=O)([O-])O").name)


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("liquid=kryptonite", "Unknown liquid"),
        ("liquid=CO2", "an ionic liquid is needed"),
        ("T=abc", "A number is needed"),
        ("T=nan", "A number is needed"),
        ("T=25", "at least 200 K"),
        ("view=admin", "Choose from solubility"),
        ("p_max=1e9", "at most 100 MPa"),
        ("models=gc-eos,ideal", "Choose from soft-saft"),
        ("soft-saft.kij=1", "soft-SAFT has xi"),
        ("soft-saft.xi=99", "at most 1.7"),
        ("patel-teja.eos=vdw", "Choose from patel-teja"),
        ("temperatures=300,301,302,303,304,305,306,307,308", "At most 8"),
        ("pin=T%3Dabc", "A pin was dropped"),
        ("pin=view%3Dlearn", "A pin was dropped"),
        ("parameters=/etc/passwd", "Choose from auto"),
        ("parameters=user", "does not carry your own"),
        ("uploads=1", "no such setting"),
    ],
)
def test_a_bad_value_gives_the_default_and_a_notice(query, cause):
    state, default = State(), State()
    default.open("")
    state.open(query)
    assert cause in state.notice
    assert state.query == default.query


def test_a_link_resets_what_it_does_not_name_but_keeps_units():
    state = State()
    state.open(BUSY)
    view = state.open("view=solubility&gas=CH4")
    assert (state.liquid, view.settings.pin, view.settings.edits, state.p_unit) == ("[C4mim][PF6]", [], {}, "bar")


def test_pins_are_capped():
    state = State()
    view = state.open(address.link(models=["gc-eos"], pin=[{"T": 300 + step} for step in range(13)]))
    assert len(view.settings.pin) == 12
    assert "Ignored" in state.notice
