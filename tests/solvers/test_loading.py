"""The density and swelling of a loaded liquid, against identities and against measurements that no fit has seen."""

import numpy as np
import pytest

import ileos
from ileos.screening.mixed_gas import loaded_density_deviations

every_model = pytest.mark.parametrize("model", ileos.MODELS)


@every_model
def test_density_and_swelling_describe_the_same_liquid(model):
    system, p = ileos.system("[C4mim][NTf2]", "CO2", model), np.array([1e3, 1e6, 5e6])
    x, pure = system.solubility(313.15, p).values, system.density(313.15, p).values
    loaded, swelling = system.loaded_density(313.15, p).values, system.swelling(313.15, p).values
    np.testing.assert_allclose(system.loaded_density(313.15, p, x), loaded, rtol=1e-10)
    np.testing.assert_allclose(system.loaded_density(313.15, p, 0), pure, rtol=1e-10)
    gas_per_liquid = x / (1 - x) * system.solute.molar_mass / system.liquid.molar_mass
    np.testing.assert_allclose(loaded * (1 + swelling), pure * (1 + gas_per_liquid), rtol=1e-4)
    assert (np.diff(swelling) > 0).all() and 0 < swelling[0] < 1e-3


def test_the_default_model_predicts_every_measured_density():
    table = loaded_density_deviations().set_index("model")
    default = table.loc[ileos.system("[C4mim][NTf2]", "CO2").loaded_density(313.15, 1e6).model]
    assert (default["points"], default["unsolved"]) == (len(ileos.measurements("density_with_co2")), 0)
    # The sources disagree on CO2's volume in the liquid by nearly a half, and that scatter sets the mean.
    assert default["median_percent"] < 1.0


def test_the_swelling_beats_none_at_all_many_times_over():
    points = ileos.measurements("density_with_co2")
    liquids, x = ileos.systems.batch(points["il"], "CO2"), points["x_CO2"].to_numpy()
    T, p = points["T_K"].to_numpy(), points["p_MPa"].to_numpy() * 1e6
    gas_per_liquid = x / (1 - x) * liquids.solute.molar_mass / [each.molar_mass for each in liquids.liquids]
    measured = liquids.density(T, p).values * (1 + gas_per_liquid) / points["density_kg_m3"].to_numpy() - 1
    assert np.abs(liquids.swelling(T, p, x).values - measured).mean() < np.abs(measured).mean() / 4
