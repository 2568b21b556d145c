"""What every model must do, whatever its equation. A new model joins these tests through the registry."""

from itertools import product

import numpy as np
import pytest

import ileos
from ileos.constants import R
from ileos.models.fluid import Mixture
from ileos.solvers import density, derivatives, interface, saturation, split
from ileos.solvers.failures import REASONS, Failure
from ileos.substances import FAMILIES, LIQUIDS, Liquid, all_liquids, parse_liquid, reaction
from ileos.systems import batch, covers, feed

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

PHYSICAL_REASONS = set(REASONS.values()) - {REASONS[Failure.NOT_CONVERGED], ""}
# A seeded sample of every cation with every anion, and a salt that no table lists.
_DISSOLVING = [liquid for liquid in all_liquids() if not reaction(liquid, ileos.substances.GASES[0])]
SAMPLE = [_DISSOLVING[index] for index in np.random.default_rng(0).choice(len(_DISSOLVING), 30, replace=False)]
SAMPLE.append(parse_liquid("OCC[N+](C)(C)C.O=S(=O)([O-])O"))


def _example(model, parameters):
    """Return CO2 in a liquid that the set covers; the cubic's published set needs a k_ij."""
    if parameters == "sampled":
        return ileos.system(SAMPLE[ileos.MODELS.index(model)], "CO2", model, "fitted")
    edits = {"kij": -0.071, "cohesion": "joshipura"} if (model, parameters) == ("patel-teja", "published") else {}
    liquid = next(name for name in ("[C4mim][NTf2]", "[C4mim][PF6]") if covers(name, None, model, parameters))
    return ileos.system(liquid, "CO2", model, parameters, **edits)


@pytest.fixture(params=list(product(ileos.MODELS, ("published", "fitted", "sampled"))), ids="-".join)
def system(request):
    return _example(*request.param)


@pytest.fixture(params=list(product(ileos.MODELS, ("published", "fitted"))), ids="-".join)
def volatile(request):
    """A system whose liquid is given a vapour pressure, as most sampled ones are not."""
    return _example(*request.param)


@pytest.fixture(params=ileos.MODELS)
def model(request):
    return request.param


def log_f(system, T, p, x, phase="liquid"):
    p, x = np.broadcast_arrays(np.atleast_1d(p).astype(float), x)
    return density.log_fugacity(system.mixture.at(T), p, np.array([x, 1 - x]), phase)


def assert_saturated(system, T, p):
    """Each point is a stable, non-trivial equilibrium with no earlier root, or has a physical reason."""
    result = system.solubility(T, p)
    x, solved = result.values, np.isfinite(result.values)
    assert [not reason for reason in result.reasons] == list(solved)
    assert set(result.reasons) - {""} <= PHYSICAL_REASONS
    outside = density.log_fugacity(system.mixture.select([0]).at(T), p, np.ones((1, p.size)), "stable")[0]

    def excess(x):
        return log_f(system, T, p, x)[0] + np.log(x) - outside

    top = np.where(solved, x, 0.98)
    assert (top <= 0.98).all()
    np.testing.assert_allclose(excess(top)[solved], 0, atol=1e-8)
    assert (excess(top * 1.0001)[solved] > 0).all()
    for share in (0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99):
        assert not (excess(top * share) > 0).any()
    return result


def test_co2_across_its_own_condensation(system):
    assert np.isfinite(assert_saturated(system, 283.0, np.geomspace(1e3, 1e7, 80))[:60]).all()


def test_co2_in_every_sampled_liquid(model):
    for liquid in SAMPLE:
        x = assert_saturated(ileos.system(liquid, "CO2", model), 313.15, np.array([1e4, 1e6, 5e6, 2e7])).values
        assert (np.diff(x[:3]) > 0).all(), liquid


def test_co2_near_its_critical_point(system):
    Tc, pc, _ = (value[0] for value in saturation.critical_point(system.mixture.select([0]), 1))
    assert 300 < Tc < 322
    for T in (300.0, 304.0, 308.0, Tc - 0.5, Tc - 0.01, Tc, Tc + 0.01):
        assert_saturated(system, T, np.concatenate([np.linspace(6e6, 8e6, 21), pc * np.linspace(0.99, 1.01, 11)]))


def test_the_order_of_points_does_not_matter(system):
    p = np.geomspace(1e3, 1e8, 24)
    upward = system.solubility(313.15, p).values
    order = np.random.default_rng(0).permutation(p.size)
    mixed_temperatures = system.solubility([[313.15], [350.0]], p)[0]
    one_by_one = [float(system.solubility(313.15, each)) for each in p]
    for other in (system.solubility(313.15, p[::-1])[::-1], mixed_temperatures, one_by_one):
        np.testing.assert_allclose(other, upward, rtol=1e-8)
    np.testing.assert_allclose(system.solubility(313.15, p[order]), upward[order], rtol=1e-8)


def test_a_batch_of_liquids_equals_its_members(model):
    liquids = [*(Liquid(family, n) for family in FAMILIES for n in (1, 14)), *SAMPLE]
    together = batch(liquids, "CO2", model).solubility(313.15, [[1e5], [4e6]])
    alone = [ileos.system(liquid, "CO2", model).solubility(313.15, [1e5, 4e6]) for liquid in liquids]
    np.testing.assert_allclose(together.values.T, np.array(alone), rtol=1e-8)


def test_pure_limits(system):
    one, p = np.ones((1, 1)), np.array([2e7])
    for index, x in ((0, 1.0), (1, 0.0), (1, 1e-12)):
        alone = density.log_fugacity(system.mixture.select([index]).at(320.0), p, one, "stable")[0]
        np.testing.assert_allclose(log_f(system, 320.0, p, x, "stable")[index], alone, rtol=1e-9)


def test_henry_constant_is_the_limit_of_fugacity_over_x(system):
    henry = float(system.henry_constant(320))
    assert np.exp(log_f(system, 320.0, 1e-3, 1e-12)[0, 0]) == pytest.approx(henry, rel=1e-8)
    assert 1e-3 / float(system.solubility(320, 1e-3)) == pytest.approx(henry, rel=1e-7)
    assert float(system.bubble_pressure(320, 1e-12)) == pytest.approx(1e-12 * henry, rel=1e-7)
    assert float(system.solubility(320, 0)) == 0 == float(system.bubble_pressure(320, 0))


def test_bubble_pressure_of_the_pure_gas_is_its_vapour_pressure(system):
    result = system.bubble_pressure([280, 350], 1)
    assert result[0] == pytest.approx(4.16e6, rel=0.03)
    assert np.isnan(result[1]) and "critical" in result.reasons[1]


def test_bubble_pressure_inverts_solubility(system):
    p = np.geomspace(1e3, 8e6, 9)
    np.testing.assert_allclose(system.bubble_pressure(340, system.solubility(340, p)), p, rtol=1e-7)


@pytest.mark.parametrize("parameters", ["published", "fitted"])
def test_density_matches_a_dense_scan_of_the_branch(model, parameters):
    liquids = [liquid for liquid in (*LIQUIDS, *SAMPLE) if covers(liquid, None, model, parameters)]
    checked = 0
    for liquid in liquids:
        pure = ileos.system(liquid, None, model, parameters)
        for T in (260.0, 350.0, 450.0):
            fluid, one, p = pure.mixture.at(T), np.ones((1, 1)), np.array([1e5, 1e7, 1e8])
            volume = fluid.volume(one[:, None])[0, 0]
            r = np.linspace(0.1 * fluid.branch.liquid_start, fluid.branch.densest, 1500)
            scan = derivatives.pressure(fluid, r[:, None] / volume, one)[:, 0]
            # The physical branch is the first stretch on which the pressure rises past 100 MPa.
            top = np.argmax(scan > 1e8)
            bottom = np.max(np.flatnonzero(np.diff(scan[: top + 1]) <= 0), initial=-1) + 1
            expected = np.interp(p, scan[bottom : top + 1], r[bottom : top + 1], left=np.nan)
            found = density.density(fluid, p, np.ones((1, 3))) * volume
            np.testing.assert_allclose(found, expected, atol=r[1] - r[0], err_msg=f"{liquid} at {T} K")
            checked += np.isfinite(found).sum()
    assert checked > 8 * len(liquids)


def test_vapour_pressure_rises_up_to_the_critical_point(volatile):
    critical = volatile.critical_point()
    Tc = float(critical.T)
    for T in (np.linspace(273, min(523, 0.99 * Tc), 30), Tc * (1 - np.geomspace(0.3, 1e-5, 20))):
        p = volatile.vapor_pressure(T).values
        assert (p > 0).all() and (np.diff(p) > 0).all()
    assert p[-1] == pytest.approx(float(critical.p), rel=1e-3)
    assert f"critical temperature of {Tc:.1f} K" in volatile.vapor_pressure(Tc + 1).reasons[0]
    assert float(volatile.vapor_pressure(volatile.boiling_point())) == pytest.approx(101325, rel=1e-7)
    wanted = np.geomspace(1.0, 0.95 * float(critical.p), 20)
    boils = volatile.boiling_point([*wanted, 1.5 * float(critical.p)]).values
    assert volatile.vapor_pressure(boils[:-1]).values == pytest.approx(wanted, rel=1e-7)
    assert np.isnan(boils[-1])


def test_enthalpy_of_vaporisation_obeys_clapeyron(volatile):
    T = 0.8 * float(volatile.critical_point().T)
    state, mass = volatile.coexistence([T - 0.01, T, T + 0.01]), volatile.values["molar_mass"] / 1000
    clapeyron = T * (state.p[2] - state.p[0]) / 0.02 * mass * (1 / state.vapor_density[1] - 1 / state.liquid_density[1])
    assert float(volatile.vaporization_enthalpy(T)) == pytest.approx(clapeyron, rel=1e-5)


def test_response_functions_are_slopes_of_the_density(system):
    by_T, by_p = np.log(system.density([329.9, 330.1], 1e7)), np.log(system.density(330, [0.99e7, 1.01e7]))
    assert float(system.expansivity(330, 1e7)) == pytest.approx(-np.diff(by_T)[0] / 0.2, rel=1e-4)
    assert float(system.compressibility(330, 1e7)) == pytest.approx(np.diff(by_p)[0] / 2e5, rel=1e-4)


def test_enthalpy_and_entropy_of_solution_follow_the_henry_constant(system):
    T = np.array([319.9, 320.1])
    gibbs = R * T * np.log(system.henry_constant(T) / 1e5)
    entropy = -np.diff(gibbs)[0] / 0.2
    assert float(system.solution_entropy(320)) == pytest.approx(entropy, rel=1e-5)
    assert float(system.solution_enthalpy(320)) == pytest.approx(gibbs.mean() + 320 * entropy, rel=1e-5)


def test_surface_tension_of_the_heaviest_liquid_is_converged(model):
    heaviest, T = ileos.system(max(all_liquids(), key=lambda liquid: liquid.molar_mass), None, model), np.array([298.0])
    tension = float(heaviest.surface_tension(298))
    assert 0.01 < tension < 0.06
    assert interface.surface_tension(heaviest.mixture, T, nodes=80)[0][0] == pytest.approx(tension, rel=1e-6)
    # The same tension follows from the profile, as c times the integral of the squared gradient.
    profile = heaviest.interface_profile(298)
    steps = np.diff(profile.density / heaviest.liquid.molar_mass)
    from_profile = heaviest.values["influence"] * 1e-19 * np.sum(steps**2 / np.diff(profile.z))
    assert from_profile == pytest.approx(tension, rel=5e-3)


def test_two_phase_split_equalises_both_fugacities(system):
    p = np.array([1e6, 3e6, 5e6])
    phases = system.phase_split(340, p)
    x, y = phases.x_solute.values, phases.y_il.values
    other = density.log_fugacity(system.mixture.at(340.0), p, np.array([1 - y, y]), "stable") + np.log([1 - y, y])
    np.testing.assert_allclose(log_f(system, 340.0, p, x) + np.log([x, 1 - x]), other, atol=1e-7)
    np.testing.assert_allclose(x, system.solubility(340, p), rtol=0.02)


@pytest.mark.parametrize("edits", [{"parameters": "published"}, {"water": "refit"}, {}], ids=str)
def test_liquid_liquid_split_is_confirmed_by_a_gibbs_scan(edits):
    water, p = ileos.system("[C4py][NTf2]", "water", **edits), np.array([101325.0])
    for T in (300.0, 340.0):
        found, fluid = water.liquid_liquid(T), water.mixture.at(T)
        x, y = float(found.x_solute), float(found.x_il)
        ends = split.log_fugacities(fluid, p, np.log([[x / (1 - x)], [(1 - y) / y]]), "liquid")[:, :, 0]
        np.testing.assert_allclose(ends[:, 0], ends[:, 1], atol=1e-6)
        s = np.linspace(-10, 16, 400)
        above = split.log_fugacities(fluid, p, s[:, None], "liquid")[:, :, 0] - ends[:, :1]
        assert ((above[0] + above[1] * np.exp(-s)) / (1 + np.exp(-s)) > -1e-8).all()


def test_one_liquid_phase_is_reported_as_one():
    mixed = ileos.system("[C4py][NTf2]", "water", parameters="published", xi=1.5, eta=0.86).liquid_liquid(320)
    assert np.isnan(mixed.x_solute) and np.isnan(mixed.x_il)
    assert mixed.reasons[0].startswith("one phase")


@pytest.mark.parametrize("model", [name for name in ileos.MODELS if covers("[C6mpy][NTf2]", "SO2", name)])
def test_so2_above_its_vapour_pressure_has_a_reason(model):
    result = ileos.system("[C6mpy][NTf2]", "SO2", model).solubility(298.15, [1e5, 1e6])
    assert 0 < result[0] < 1 and np.isnan(result[1])
    assert "mix completely" in result.reasons[1]


def test_bubble_pressure_past_the_bend_has_a_reason(system):
    p = np.geomspace(1e6, 1e8, 200)
    # Just before the fluids mix completely the isotherm is so flat that one step of this grid hides several per cent.
    top = p[np.nanargmax(system.solubility(333.15, p))]
    highest = np.nanmax(system.solubility(333.15, np.minimum(top * np.linspace(1, p[1] / p[0], 200), 1e8)))
    result = system.bubble_pressure(333.15, [0.5 * highest, min(1.02 * highest, 0.995), 0.99])
    assert np.isfinite(result[0]) and np.isnan(result[1:]).all()
    assert set(result.reasons[1:]) <= PHYSICAL_REASONS


@pytest.mark.parametrize(
    ("T", "p", "message"),
    [
        (150, 1e5, "T = 150 K"), (0, 1e5, "T = 0 K"), (25, 1e5, "25 °C is 298.15 K"), (300, -1, "p = -1 Pa"),
        (np.nan, 1e5, "T = nan"), (300, [1e5, np.inf], "p = inf"), (300, 2e8, "100 MPa"), ("warm", 1e5, "'warm'"),
        (None, 1e5, "None"), ([300, 310], [1e5, 2e5, 3e5], "broadcast"),
    ],
)  # fmt: skip
def test_bad_states_are_named(model, T, p, message):
    with pytest.raises(ileos.InputError, match=message):
        ileos.system("[C4mim][PF6]", "CO2", model).solubility(T, p)


@pytest.mark.filterwarnings("error")
def test_integers_and_empty_arrays(system):
    assert float(system.solubility(313, 1_000_000)) == float(system.solubility(313.0, 1e6))
    for empty in (
        system.solubility(313, []),
        system.bubble_pressure([], 0.1),
        system.density([]),
        system.vapor_pressure([]),
    ):
        assert empty.shape == (0,) and empty.reasons == ()


def test_every_term_vanishes_at_zero_density(system):
    x = np.array([0.4, 0.6])[:, None, None]
    fluid = system.mixture.at(320.0)
    assert all(value == 0 for value in fluid.terms(np.zeros((1, 1)), x).values())
    assert all(abs(value) < 1e-6 for value in fluid.terms(np.full((1, 1), 1e-9), x).values())


def test_gibbs_duhem(system):
    x = np.array([0.05, 0.3, 0.6])
    slopes = (log_f(system, 320.0, 3e7, x + 1e-5) - log_f(system, 320.0, 3e7, x - 1e-5)) / 2e-5
    assert (np.abs(slopes[0]) > 1e-3).all()
    np.testing.assert_allclose(x * slopes[0], -(1 - x) * slopes[1], atol=1e-5)


def test_the_order_of_components_does_not_matter(system):
    x, p = np.array([[0.3], [0.7]]), np.array([1e7])
    forward = density.log_fugacity(system.mixture.at(320.0), p, x)
    backward = density.log_fugacity(system.mixture.select([1, 0]).at(320.0), p, x[::-1])
    np.testing.assert_allclose(backward[::-1], forward, rtol=1e-10)


def test_a_liquid_split_into_two_components_is_unchanged(system):
    (gas, liquid), pair = system.mixture.components, system.mixture.pairs[0, 1]
    blend = Mixture(system.mixture.fluid_type, (gas, liquid, liquid), {(0, 1): pair, (0, 2): pair})
    found = density.log_fugacity(blend.at(320.0), np.array([1e7]), np.array([[0.3], [0.2], [0.5]]))
    np.testing.assert_allclose(found, log_f(system, 320.0, 1e7, 0.3)[[0, 1, 1]], rtol=1e-9)


def test_terms_add_up_to_the_henry_constant(system):
    potential = sum(map(float, system.potential_terms(320, 0).values()))
    rho = 1000 * float(system.density(320, 0)) / system.values["molar_mass"]
    assert rho * R * 320 * np.exp(potential) == pytest.approx(float(system.henry_constant(320)), rel=1e-7)
    assert system.helmholtz_terms(320, 1e6, 0.2).keys() == system.potential_terms(320).keys()
    assert all(0 < float(share) < 1 for share in system.bonded_fractions(320, 1e6, 0.2).values())


@pytest.mark.parametrize("model", [name for name in ileos.MODELS if covers("[C4mim][NTf2]", "CH4", name)])
def test_a_mixed_feed_equalises_each_fugacity(model):
    T, p, y = 313.15, np.array([1e4, 2e6, 2e7]), np.array([[0.3], [0.7]]).repeat(3, axis=1)
    mixed = feed("[C4mim][NTf2]", ["CO2", "CH4"], model)
    x = np.array(list(mixed.solubility(T, p, y).values()))
    co2, ch4 = (ileos.system("[C4mim][NTf2]", gas, model) for gas in ("CO2", "CH4"))
    pairs = {(0, 2): co2.mixture.pairs[0, 1], (1, 2): ch4.mixture.pairs[0, 1]}
    ternary = Mixture(co2.mixture.fluid_type, (co2.mixture.components[0], *ch4.mixture.components), pairs)
    inside = density.log_fugacity(ternary.at(T), p, np.vstack([x, 1 - x.sum(axis=0)]))[:2] + np.log(x)
    outside = density.log_fugacity(ternary.select([0, 1]).at(T), p, y, "stable") + np.log(y)
    np.testing.assert_allclose(inside, outside, atol=1e-7)
    alone = mixed.solubility(T, 2e6, [1, 0])
    assert float(alone.CO2) == pytest.approx(float(co2.solubility(T, 2e6)), rel=1e-8) and float(alone.CH4) == 0
