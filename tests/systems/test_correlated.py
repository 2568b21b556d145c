"""Viscosity and heat capacity, as a user gets them."""

import numpy as np
import pytest

import ileos
from ileos.data.parameter_file import Entry, UserParameters
from ileos.models.correlations import CORRELATIONS, FITTED_TERMS
from ileos.substances import all_liquids, parse_liquid
from ileos.systems import batch

NTF2, OWN = "[C4mim][NTf2]", "CCCC[n+]1ccn(C)c1.O=S(=O)([O-])O"


def test_the_equations_by_hand():
    liquid = ileos.system(NTF2, viscosity_ref=30, vft_B=750, vft_T0=163.15, cp_ref=570, cp_slope=0.5)
    np.testing.assert_allclose(liquid.viscosity([313.15, 413.15]), [0.03, 0.03 * np.exp(3 - 5)])
    np.testing.assert_allclose(liquid.heat_capacity([313.15, 413.15]), [570, 620])
    assert liquid.viscosity(300).origin == "edited" and liquid.viscosity(300).interval is None
    assert liquid.density(300).origin == "fitted"


def test_every_liquid_has_a_physical_curve_and_parameters_inside_their_ranges():
    liquids, T = batch(all_liquids(), None, "vft"), np.array([[273.15], [313.15], [353.15], [393.15]])
    viscosity, heat_capacity = liquids.viscosity(T), liquids.heat_capacity(T)
    assert (np.diff(viscosity, axis=0) < 0).all() and (np.diff(heat_capacity, axis=0) > 0).all()
    # No bundled liquid is thinner than 9 mPa s at 313 K, and no extrapolation may promise half of that.
    assert viscosity[1].min() > 4.5e-3
    per_kg = heat_capacity[1] / [liquid.molar_mass for liquid in liquids.liquids]
    assert per_kg.min() > 900 and per_kg.max() < 2600
    for result in (viscosity, heat_capacity):
        assert (result.interval[0] < result).all() and (result < result.interval[1]).all()
    for model in CORRELATIONS.values():
        records = [model.sets["fitted"].liquid(liquid, {}) for liquid in all_liquids()]
        assert all(each.low < record.values[each.name] < each.high for each in model.pure for record in records)


@pytest.mark.parametrize("name", FITTED_TERMS)
def test_the_interval_widens_as_the_evidence_thins(name):
    found = getattr(batch([NTF2, "[C7mim][BF4]", "[C18mpip][BF4]", OWN], None, "vft"), name)(313.15)
    assert found.origins == ("fitted", "predicted", "extrapolated", "uncalibrated")
    widths = found.interval[1] / found
    assert widths[0] < widths[1] < widths[3]
    assert [bool(warnings) for warnings in found.warnings_by_liquid] == [False, False, True, True]


def test_any_choice_of_equation_and_solute_gives_the_same_correlation():
    plain = ileos.system(NTF2).viscosity(320)
    chosen = ileos.system(NTF2, "CO2", "soft-saft", "published", xi=0.9).viscosity(320)
    assert float(chosen) == float(plain) and (chosen.model, chosen.parameters) == ("vft", "fitted")


def test_saved_parameters_hold_for_their_liquid_alone():
    values = {"viscosity_ref": 500.0, "vft_B": 1000.0, "vft_T0": 180.0}
    mine = UserParameters((Entry("vft", parse_liquid(OWN), None, "fitted", values),))
    found = batch([OWN, NTF2], None, "vft", mine).viscosity(313.15)
    assert found[0] == pytest.approx(0.5) and found[1] == float(ileos.system(NTF2).viscosity(313.15))
    assert found.origins == ("edited", "fitted") and list(np.isnan(found.interval[0])) == [True, False]


def test_cold_liquids_get_a_warning_and_then_a_reason():
    assert any("melts at" in warning for warning in ileos.system("[C2mim][PF6]").viscosity(300).warnings)
    cold = ileos.system(NTF2, vft_T0=210).viscosity([205, 210, 212, 300])
    assert list(np.isnan(cold)) == [True, True, True, False] and all("glass" in why for why in cold.reasons[:3])


def test_a_correlation_is_no_equation_of_state():
    with pytest.raises(ileos.InputError, match="gives no density"):
        ileos.system(NTF2, model="vft").density(300)
    with pytest.raises(ileos.InputError, match="takes no solute"):
        ileos.system(NTF2, "CO2", "vft")
    with pytest.raises(ileos.InputError, match="no parameter 'sigma'"):
        ileos.system(NTF2, model="vft", sigma=4)
