"""The flash and the stability test, for every model, against the reference solver and the other solvers."""

import numpy as np
import pytest
from flash_check import flash_faults
from reference import stable_state

import ileos
from ileos.solvers import amounts, gas_mixture, saturation, stability
from ileos.systems import covers, feed
from ileos.systems.flash import flash

LIQUID = "[C4mim][NTf2]"
pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
every_model = pytest.mark.parametrize("model", ileos.MODELS)
with_methane = pytest.mark.parametrize("model", [name for name in ileos.MODELS if covers(LIQUID, "CH4", name)])


def verified(liquid, z, T, p, *choice, **edits):
    """Flash, and check the mass balance, the fugacities and a scan of the Gibbs energy."""
    found = flash(liquid, z, T, p, *choice, **edits)
    assert set(found.reasons) == {""}
    ((mixture, _),) = feed(liquid, list(z), *choice, **edits).members.groups(dissolved=True)
    overall = np.array([np.broadcast_to(share, found.shape).ravel() for share in z.values()])
    assert flash_faults(mixture, np.vstack([overall, 1 - overall.sum(axis=0)]), found, np.random.default_rng(0)) == {}
    return found


@every_model
def test_one_gas_gives_the_solubility_and_the_lever_rule(model):
    p = np.geomspace(1e3, 5e6, 12)
    found, x = (
        verified(LIQUID, {"CO2": 0.8}, 333.15, p, model),
        ileos.system(LIQUID, "CO2", model).solubility(333.15, p),
    )
    assert (found.phases == 2).all()
    np.testing.assert_allclose(found.x["CO2"], x, rtol=1e-6)
    np.testing.assert_allclose(found.vapor_fraction, (0.8 - x) / (1 - x), rtol=1e-6)


@every_model
def test_the_first_bubble_appears_at_the_solubility(model):
    x = float(ileos.system(LIQUID, "CO2", model).solubility(313.15, 2e6))
    z = x * np.array([1e-9, 0.5, 1 - 1e-6, 1 + 1e-6])
    found = verified(LIQUID, {"CO2": z}, 313.15, 2e6, model)
    assert list(found.phases) == [1, 1, 1, 2]
    np.testing.assert_allclose(found.x["CO2"][:3], z[:3], rtol=1e-12)
    np.testing.assert_allclose(found.vapor_fraction, [0, 0, 0, 1e-6 * x / (1 - x)], rtol=1e-2)


@with_methane
def test_two_gases_agree_with_a_feed_of_the_vapour(model):
    p = np.linspace(0.1e6, 8e6, 9)
    found = verified(LIQUID, {"CO2": 0.3, "CH4": 0.2}, 313.15, p, model)
    under = feed(LIQUID, ["CO2", "CH4"], model).solubility(313.15, p, [found.y["CO2"], found.y["CH4"]])
    for gas in ("CO2", "CH4"):
        np.testing.assert_allclose(found.x[gas], under[gas], rtol=1e-6)


def test_co2_condenses_above_the_liquid():
    choice = "[C4mim][PF6]", "CO2", "gc-eos", "published"
    boiling = saturation.saturation(ileos.system(*choice).mixture.select([0]), np.array([283.15])).p[0]
    found = verified(choice[0], {"CO2": 0.95}, 283.15, boiling * np.array([0.999, 1.001]), *choice[2:])
    assert list(found.phases) == [2, 2]
    assert list(found.vapor_fraction > 0) == [True, False] == list(found.liquid2_fraction == 0)
    assert found.x2["CO2"][1] > 0.999


@with_methane
def test_a_second_gas_opens_a_range_of_three_phases(model):
    p = np.linspace(3.5e6, 7e6, 15)
    found = verified("[C4mim][BF4]", {"CO2": 0.94, "CH4": 0.04}, 283.15, p, model)
    three = found.phases == 3
    assert three.sum() > 1 and found.phases[0] == found.phases[-1] == 2
    assert (np.diff(found.vapor_fraction[three]) < 0).all()
    assert (found.y["CH4"][three] > found.x2["CH4"][three]).all()
    assert any("between two solutes" in warning for warning in found.warnings)


def test_a_supercritical_gas_is_the_vapour_however_dense():
    found = verified("[C4mim][PF6]", {"CO2": 0.95}, 350.0, [1e7, 5e7], "tpc-psaft", "published")
    assert (found.vapor_fraction > 0).all()


@pytest.mark.parametrize(("liquid", "solute"), [("[C4py][NTf2]", "water"), ("[C6mim][NTf2]", "hexane")])
def test_a_liquid_solute_gives_the_mutual_solubility(liquid, solute):
    T = np.array([300.0, 330.0])
    found, split = verified(liquid, {solute: 0.9}, T, 101325), ileos.system(liquid, solute).liquid_liquid(T)
    assert (found.vapor_fraction == 0).all()
    np.testing.assert_allclose(found.x[solute], split.x_solute, rtol=1e-6)
    np.testing.assert_allclose(found.x2["il"], split.x_il, rtol=1e-5)


def test_four_components_can_form_four_phases():
    z = {"water": 0.3, "C2H6": 0.6, "N2": 0.05}
    found = verified("[C4mim][PF6]", z, 280.0, np.linspace(4e6, 5e6, 3), "soft-saft")
    assert found.phases.values.max() == 4
    assert "liquid3_fraction" in found.to_frame()


def test_a_liquid_that_only_one_of_two_solutes_swells_is_found():
    verified("[C8py][NTf2]", {"CO2": 0.204, "water": 0.775}, np.linspace(283, 295, 7), 8.3e7, "soft-saft")


def test_a_vapour_gives_way_to_a_third_liquid_of_the_solutes_alone():
    found = verified("[S111][FSI]", {"CO2": 0.5715, "n-hexane": 0.2738}, 297.886, 6.008e6, "gc-eos")
    assert int(found.phases) == 3 and float(found.vapor_fraction) == 0


def test_a_hot_liquid_evaporates_into_much_gas():
    found = verified(LIQUID, {"CO2": 0.999}, 700.0, 100.0, "soft-saft", "published")
    assert (int(found.phases), float(found.vapor_fraction)) == (1, pytest.approx(1))


@with_methane
def test_an_absent_solute_changes_nothing(model):
    with_none, without = (flash(LIQUID, z, 313.15, 2e6, model) for z in ({"CO2": 0.5, "CH4": 0}, {"CO2": 0.5}))
    assert float(with_none.x["CH4"]) == 0 == float(with_none.y["CH4"])
    assert float(with_none.vapor_fraction) == pytest.approx(float(without.vapor_fraction), rel=1e-8)
    alone = flash(LIQUID, {"CO2": 0, "CH4": 0}, 313.15, 2e6, model)
    assert (int(alone.phases), float(alone.x["il"])) == (1, 1)


@with_methane
def test_a_batch_equals_its_points(model):
    liquids, z = [LIQUID, "[C8mim][PF6]"], {"CO2": 0.9, "CH4": 0.05}
    T, p = np.array([[283.15], [283.15], [350.0]]), np.array([[5e6], [1e4], [9e7]])
    together = flash(liquids, z, T, p, model)
    for (row, column), fraction in np.ndenumerate(together.liquid_fraction.values):
        alone = flash(liquids[column], z, T[row, 0], p[row, 0], model)
        assert float(alone.liquid_fraction) == pytest.approx(fraction, rel=1e-7)


@every_model
def test_the_tangent_plane_tells_a_supersaturated_liquid(model):
    system = ileos.system(LIQUID, "CO2", model)
    x = float(system.solubility(313.15, 1e5)) * np.array([0.5, 0.999, 1.001, 2.0])
    distance = stability.tangent_plane_distance(system.mixture.at(313.15), np.full(4, 1e5), np.array([x, 1 - x]))
    assert list(distance < stability.UNSTABLE) == [False, False, True, True]
    # Henry's law nearly holds, so a bubble gains ln 2.
    assert distance[-1] == pytest.approx(-np.log(2), abs=0.03)


@with_methane
@pytest.mark.parametrize("gases", [("H2S", "CH4"), ("CH4", "H2S"), ("CO2", "H2"), ("N2", "C2H6")], ids="-".join)
def test_a_gas_condenses_where_its_gibbs_energy_lies_above_its_convex_hull(model, gases):
    ((mixture, _),) = feed(LIQUID, gases, model).members.groups(dissolved=True)
    alone, y = mixture.select([0, 1]), 1 / (1 + np.exp(-np.linspace(-6, 6, 61)))
    y, splitting = np.array([y, 1 - y]), 0
    for pressure in (2e6, 5e6, 8e6, 1.2e7):
        T, p = np.full(61, 275.0), np.full(61, pressure)
        gibbs = stable_state(alone.at(T), p, y, care=3)[1]
        chords = (gibbs[:, None] - gibbs) / (y[0][:, None] - y[0])
        above_hull = [chords[k, :k].max() > chords[k, k + 1 :].min() for k in range(1, 60)]
        splits = gas_mixture.condensation(alone, T, p, y)[0][1:-1]
        # The grid's hull may end one node inside the true gap, on either side.
        assert splits[above_hull].all() and splits.sum() <= sum(above_hull) + 2
        splitting += splits.sum()
    assert splitting > 10


def test_rachford_rice_by_hand():
    """K = 2 and 1/2: the feed 1:1 splits in halves, and feeds beyond either phase stay whole."""
    z = np.array([[0.5, 0.2, 0.9], [0.5, 0.8, 0.1]])
    K = np.array([[1.0, 2.0], [1.0, 0.5]])[:, :, None].repeat(3, axis=2)
    beta, x = amounts.divide(z, K, np.array([[0.9], [0.1]]).repeat(3, axis=1))
    np.testing.assert_allclose(beta, [[0.5, 1, 0], [0.5, 0, 1]], atol=1e-12)
    np.testing.assert_allclose(x[0, :, 0], [1 / 3, 2 / 3])
