"""One call takes one model, whatever the order of its gases; and what cannot be answered gets its reason."""

from itertools import permutations

import numpy as np
import pytest

import ileos
from ileos.data.parameter_file import Entry, UserParameters
from ileos.substances import AmbiguousNameWarning, parse_liquid, parse_solute
from ileos.systems import batch, covers, feed, nearest, trust

NTF2, ACETATE = "[C4mim][NTf2]", "[C2mim][OAc]"


def in_every_order(shares, **choices):
    return [
        feed(NTF2, order, **choices).solubility(313.15, 2e6, [shares[gas] for gas in order])
        for order in permutations(shares)
    ]


@pytest.fixture
def rival_defaults(monkeypatch):
    def ranking(name, solute):
        return ["patel-teja", "soft-saft"] if solute and solute.name == "N2" else ["soft-saft", "patel-teja"]

    monkeypatch.setattr(trust, "ranking", ranking)


@pytest.mark.parametrize("shares", [{"CO2": 0.5, "N2": 0.5}, {"N2": 0.3, "H2S": 0.1, "CH4": 0.6}], ids=str)
def test_the_order_of_the_gases_changes_nothing_and_the_other_default_is_named(shares, rival_defaults):
    first, *others = in_every_order(shares)
    for other in others:
        assert other.model == first.model == "soft-saft" and other.warnings == first.warnings
        assert all(float(other[gas]) == pytest.approx(float(first[gas]), rel=1e-9) for gas in shares)
    assert any("N2 defaults to Patel-Teja" in warning for warning in first.warnings)
    assert not any("defaults to" in warning for warning in in_every_order(shares, model="soft-saft")[0].warnings)


def test_nor_does_it_with_a_users_parameters_for_one_gas():
    values = ileos.system(NTF2, "N2", "tpc-psaft").values
    entry = Entry("tpc-psaft", parse_liquid(NTF2), parse_solute("N2"), "fitted", values | {"u": 0.95 * values["u"]})
    first, second = in_every_order({"CO2": 0.5, "N2": 0.5}, parameters=UserParameters((entry,)))
    assert first.model == second.model == "tpc-psaft"
    assert float(first.CO2) == pytest.approx(float(second.CO2), rel=1e-9)


def test_a_warning_about_one_gas_of_a_feed_names_it():
    warnings = feed("[C2mim][PF6]", ["Xe", "CO2"]).solubility(320, 1e6, [0.5, 0.5]).warnings
    assert any(text.startswith("Xe: ") for text in warnings)
    assert any(text.startswith("[C2mim][PF6] melts") for text in warnings)


def test_a_pair_that_reacts_is_refused_with_that_reason():
    for error in (ileos.InputError, ileos.NoParameters):
        with pytest.raises(error, match="CO2 reacts with acetate"):
            ileos.system(ACETATE, "CO2")
    for x in (
        batch([NTF2, ACETATE], "CO2").solubility(313.15, 1e6),
        feed([NTF2, ACETATE], ["CH4", "CO2"]).solubility(313.15, 1e6, [0.5, 0.5]).CH4,
    ):
        assert x[0] > 0 and np.isnan(x[1]) and "reacts with acetate" in x.reasons[1]
    assert batch([NTF2, ACETATE], "CO2").systems[1] is None
    assert not covers(ACETATE, "CO2", "soft-saft")
    assert nearest(ACETATE, "CO2", "soft-saft")[0].cation == parse_liquid(ACETATE).cation


def test_a_property_without_ground_gets_a_reason_for_that_liquid_alone(monkeypatch):
    def refusal(selection, name):
        return "no ground" if name == "vapor_pressure" and selection.substance.name == NTF2 else ""

    monkeypatch.setattr(trust, "refusal", refusal)
    liquids = batch([NTF2, "[C2mim][NTf2]"], None, "soft-saft")
    p = liquids.vapor_pressure([[450], [460]])
    assert p.reasons == ("no ground", "") * 2 and list(np.isnan(p).ravel()) == [True, False] * 2
    assert np.isfinite(liquids.density(300)).all()


def test_a_batch_gives_each_liquid_its_own_answer_origin_and_warnings():
    names = ["[C4mim][PF6]", "[C2mim][PF6]", "[C14py][NTf2]", "[C4mim][PF6]"]
    together = batch(names, "CO2").solubility(313.15, 1e6)
    for index, name in enumerate(names):
        alone = ileos.system(name, "CO2").solubility(313.15, 1e6)
        assert together[index] == pytest.approx(float(alone), rel=1e-8)
        assert together.interval[1][index] == pytest.approx(alone.interval[1], rel=1e-6)
        assert (together.origins[index], together.warnings_by_liquid[index]) == (alone.origin, alone.warnings)


@pytest.mark.parametrize(
    ("liquid", "expected"),
    [("[C6mpyrr][BF4]", "[C6mim][BF4]"), ("[C8mim][TCB]", "[C8mim][PF6]"), ("OCC[n+]1ccn(C)c1.[BF4]", "[C2mim][BF4]")],
)
def test_the_nearest_covered_liquid_keeps_what_it_can(liquid, expected):
    with pytest.raises(ileos.NoParameters) as caught:
        ileos.system(liquid, "CO2", "gc-eos", "published")
    assert str(caught.value).endswith(f"CO2 in {expected}.")


def test_an_ambiguous_name_says_how_it_was_read():
    with pytest.warns(AmbiguousNameWarning):
        density = ileos.system("[BMPy][NTf2]").density(300)
    assert any("read as [C4mpy][NTf2]" in warning for warning in density.warnings)
