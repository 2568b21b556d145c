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
    assert default["median_percent"] < min(1.0, default["gas_free_median_percent"])
