"""Thermodynamic identities, with every parameter edited anywhere in the range of its slider."""

import numpy as np
import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st
from reference import Reference
from sweep import FUGACITY_TOLERANCE, P_RANGE, T_RANGE

import ileos
from ileos.constants import R
from ileos.models import REGISTRY
from ileos.solvers.density import log_fugacity
from ileos.solvers.failures import REASONS, Failure
from ileos.substances import GASES, LIQUIDS, all_liquids, reaction

pytestmark = pytest.mark.parametrize("model", ileos.MODELS)
examples = settings(
    max_examples=20,
    derandomize=True,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
temperatures = st.floats(*T_RANGE)
pressures = st.floats(*np.log(P_RANGE)).map(np.exp)
# How far a slider of a pure parameter reaches, as a share of its value.
PURE_REACH = 0.2
AROUND = np.array([-1.0, 1.0])


def draw_system(data, model, liquids=None):
    gas = data.draw(st.sampled_from([gas for gas in GASES if ileos.systems.covers(LIQUIDS[0], gas, model)]))
    liquid = data.draw(st.sampled_from(liquids or all_liquids()).filter(lambda liquid: not reaction(liquid, gas)))
    start = ileos.system(liquid, gas, model)
    edits = {}
    for item in (*REGISTRY[model].binary, *REGISTRY[model].pure):
        if (centre := start.values.get(item.name)) is not None:
            reach = item.span or abs(centre) * PURE_REACH
            low, high = max(centre - reach, item.low), min(centre + reach, item.high)
            edits[item.name] = data.draw(st.just(centre) | st.floats(min(low, centre), max(high, centre)), item.name)
    return start.replace(**edits)


def solved(*results):
    """Fail if a solver gave up, and discard the example if it has a physical reason."""
    assert not any(REASONS[Failure.NOT_CONVERGED] in result.reasons for result in results)
    assume(not any(any(result.reasons) for result in results))


@examples
@given(data=st.data(), T=temperatures, p=pressures)
def test_a_solubility_has_equal_fugacities_and_is_undone_by_the_bubble_pressure(model, data, T, p):
    system = draw_system(data, model)
    solved(x := system.solubility(T, [p]))
    with np.errstate(all="ignore"):
        reference = Reference(system.mixture, np.array([T]), np.array([p]), care=8)
        assert abs(reference.mismatch(x.values, np.zeros(1, int))[0]) < FUGACITY_TOLERANCE
    # An isotherm that bends back reaches the same x at a lower pressure too.
    bubble = system.bubble_pressure(T, x.values)
    assert bubble.reasons == ("",)
    assert bubble[0] <= p * (1 + 1e-5)
    assert system.solubility(T, bubble.values)[0] == pytest.approx(x[0], rel=1e-5)


@examples
@given(data=st.data(), T=temperatures)
def test_henrys_law_is_the_dilute_limit_and_follows_van_t_hoff(model, data, T):
    system = draw_system(data, model)
    solved(henry := system.henry_constant([T - 0.01, T, T + 0.01]), enthalpy := system.solution_enthalpy(T))
    p = min(1e-8 * henry[1], 1.0)
    assert float(system.solubility(T, p)) == pytest.approx(p / henry[1], rel=1e-5)
    assert float(enthalpy) == pytest.approx(-R * T**2 * np.log(henry[2] / henry[0]) / 0.02, rel=1e-4, abs=0.1)


@examples
@given(data=st.data(), T=temperatures, p=pressures, x=st.floats(0.01, 0.6))
def test_gibbs_duhem(model, data, T, p, x):
    near = x + 1e-4 * AROUND
    fluid = draw_system(data, model).mixture.at(np.full(2, T))
    with np.errstate(all="ignore"):
        solute, liquid = np.diff(log_fugacity(fluid, np.full(2, p), np.array([near, 1 - near])))[:, 0] / 2e-4
    assume(np.isfinite(solute))
    assert x * solute == pytest.approx(-(1 - x) * liquid, rel=1e-4, abs=1e-5)


@examples
@given(data=st.data(), T=temperatures, p=st.floats(1e5, 99e6))
def test_compressibility_and_expansivity_are_the_slopes_of_the_density(model, data, T, p):
    system = draw_system(data, model)
    solved(along_p := system.density(T, p + 5e4 * AROUND), along_T := system.density(T + 0.05 * AROUND, p))
    assert float(system.compressibility(T, p)) == pytest.approx(np.diff(np.log(along_p))[0] / 1e5, rel=1e-4)
    assert float(system.expansivity(T, p)) == pytest.approx(-np.diff(np.log(along_T))[0] / 0.1, rel=1e-4, abs=1e-9)


@examples
@given(data=st.data(), T=st.floats(350, 700))
def test_the_vapour_pressure_follows_clapeyron(model, data, T):
    system = draw_system(data, model, LIQUIDS)
    solved(state := system.coexistence([T - 0.01, T, T + 0.01]), enthalpy := system.vaporization_enthalpy(T))
    growth = system.values["molar_mass"] / 1000 * (1 / state.vapor_density[1] - 1 / state.liquid_density[1])
    slope = state.p[1] * np.log(state.p[2] / state.p[0]) / 0.02
    assert float(enthalpy) == pytest.approx(T * growth * slope, rel=1e-4)
