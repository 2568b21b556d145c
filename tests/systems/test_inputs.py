"""A number with a unit is converted or refused, and a bare number in the wrong unit is named."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from pint import Quantity

import ileos
from ileos.systems import batch, feed

PF6 = "[C4mim][PF6]"


@pytest.fixture(scope="module")
def mixture():
    return ileos.system(PF6, "CO2", "gc-eos", "published")


@pytest.mark.parametrize(
    "p",
    [
        Quantity([10, 20], "bar"),
        [Quantity(1, "MPa"), Quantity(2000, "kPa")],
        (Quantity(10, "bar"), 2e6),
        pd.Series([Quantity(10, "bar"), Quantity(20, "bar")], dtype=object),
    ],
    ids=["array", "list", "mixed", "column"],
)
def test_quantities_are_converted(mixture, p):
    found = mixture.solubility(Quantity(40, "degC"), p)
    np.testing.assert_allclose(found, mixture.solubility(313.15, [1e6, 2e6]), rtol=1e-12)
    assert found.warnings == ()


def test_every_entry_point_converts(mixture):
    bar = Quantity(10, "bar")
    assert float(mixture.bubble_pressure(333, Quantity(20, "percent"))) == float(mixture.bubble_pressure(333, 0.2))
    assert batch([PF6], "CO2").solubility(313, bar)[0] == batch([PF6], "CO2").solubility(313, 1e6)[0]
    gases = feed(PF6, ["CO2", "CH4"])
    assert float(gases.solubility(313, bar, [0.5, 0.5]).CO2) == float(gases.solubility(313, 1e6, [0.5, 0.5]).CO2)
    assert ileos.system(PF6, None, "soft-saft", sigma=Quantity(0.4, "nm")).values["sigma"] == pytest.approx(4)
    assert float(ileos.system(PF6, viscosity_ref=Quantity(1, "poise")).viscosity(313.15)) == pytest.approx(0.1)


class WithUnit(np.ndarray):
    unit = "bar"


@pytest.mark.parametrize(
    ("p", "message"),
    [
        (Quantity(10, "kg"), "p is in kilogram, which does not convert to Pa"),
        (np.array([10.0]).view(WithUnit), "unit that ileos cannot convert.*in Pa"),
        ([SimpleNamespace(value=10, units="bar")], "unit that ileos cannot convert"),
    ],
    ids=["dimension", "array", "in a list"],
)
def test_any_other_unit_is_refused(mixture, p, message):
    with pytest.raises(ileos.InputError, match=message):
        mixture.solubility(313.15, p)


def test_a_unit_that_would_convert_to_the_wrong_number_is_refused(mixture):
    with pytest.raises(ileos.InputError, match="delta_degree"):
        mixture.henry_constant(Quantity(300, "delta_degC"))
    with pytest.raises(ileos.InputError, match="gram"):
        mixture.bubble_pressure(313, Quantity(20, "g/kg"))


def test_a_result_is_an_argument_only_in_its_own_unit(mixture):
    p = mixture.bubble_pressure(333.15, 0.2)
    assert float(mixture.solubility(333.15, p)) == pytest.approx(0.2)
    with pytest.raises(ileos.InputError, match="T must be in K, but this result is in kg/m³"):
        mixture.henry_constant(mixture.density(300))


def test_a_pressure_that_looks_like_bar_is_named(mixture):
    def hints(result):
        return [warning for warning in result.warnings if "Pressures are in Pa" in warning]

    assert "p = 10 Pa" in hints(mixture.solubility(333.15, 10))[0]
    assert "10 bar is 10e5, and 10 MPa is 10e6" in hints(mixture.solubility(333.15, [1, 10]))[0]
    assert hints(mixture.density(300, 0.1)) and hints(mixture.loaded_density(333.15, 5, x=0.1))
    for meant in (0, 1e3, np.geomspace(1, 1e6, 4), Quantity(10, "Pa"), []):
        assert not hints(mixture.solubility(333.15, meant))
    assert not hints(mixture.boiling_point(10))


@pytest.mark.parametrize(
    ("name", "value"),
    [("sigma", 4e-10), ("sigma", 0.4), ("epsilon", 2900), ("molar_mass", 0.284), ("bond_volume", 2e-27),
     ("xi", 98), ("xi_slope", 0.2)],
)  # fmt: skip
def test_a_parameter_in_the_wrong_unit_is_named(name, value):
    edited = ileos.system(PF6, "CO2", "soft-saft", **{name: value})
    for warnings in (edited.henry_constant(333.15).warnings, edited.warnings("solubility", 333.15)):
        assert any(warning.startswith(f"{name} = {value:g} ") for warning in warnings)


@pytest.mark.parametrize("model", ileos.MODELS)
def test_a_modest_edit_of_any_parameter_is_not(model):
    start = ileos.system(PF6, "CO2", model)
    edited = start.replace(**{name: 1.1 * value for name, value in start.values.items()})
    assert not [text for text in edited.warnings("solubility", 333.15) if " = " in text and "unit" in text]


def test_an_edited_molar_mass_is_the_systems():
    assert ileos.system(PF6, "CO2", molar_mass=300).molar_mass == 0.3
    assert ileos.system(PF6, "CO2", xi=0.9).molar_mass == pytest.approx(0.28418, rel=1e-4)
