"""The registry agrees with the methods, the solvers and the bundle that it describes."""

import inspect

import pytest

import ileos
from ileos.properties import MEASUREMENTS, PROPERTIES, parse_property
from ileos.systems.solving import solver_of


@pytest.mark.parametrize("entry", PROPERTIES.values(), ids=lambda entry: entry.name)
def test_a_property_is_a_method_with_these_arguments_and_units(entry):
    parameters = inspect.signature(getattr(ileos.System, entry.name)).parameters
    conditions = [name for name in parameters if name in ("T", "p", "x")]
    assert tuple(conditions) == entry.arguments
    assert (
        tuple(name for name in conditions if parameters[name].default is not inspect.Parameter.empty) == entry.optional
    )
    assert callable(solver_of(entry.name))
    solute = "water" if entry.name in ("activity_coefficient", "liquid_liquid") else "CO2"
    required = {name: {"T": 320, "p": 1e6, "x": 0.1}[name] for name in conditions if name not in entry.optional}
    answer = getattr(ileos.system("[C4mim][NTf2]", solute, "soft-saft"), entry.name)(**required)
    parts = {entry.name: answer} if entry.quantity else answer
    assert all(parts[key].unit == quantity.unit for key, quantity in entry.results.items())
    assert all((part.interval is not None) == entry.has_interval for part in parts.values())
    assert {part.column for part in parts.values()} <= set(answer.to_frame())


def test_every_method_that_gives_a_result_is_registered():
    methods = inspect.getmembers(ileos.System, inspect.isfunction)
    results = (ileos.Result, ileos.Results)
    giving = {name for name, method in methods if name[0] != "_" and method.__annotations__.get("return") in results}
    assert giving == set(PROPERTIES)


@pytest.mark.parametrize("kind", [each for each in MEASUREMENTS.values() if each.bundled], ids=lambda kind: kind.name)
def test_a_kind_of_measurement_has_the_bundles_columns_and_admits_its_values(kind):
    table = ileos.measurements(kind.name)
    assert set(table) == set(kind.columns)
    if kind.plausible:
        assert (table[kind.column] * kind.scale).between(*kind.plausible).all()


def test_headings_name_their_units():
    headings = {
        name: (PROPERTIES[name].main.column, PROPERTIES[name].main.si_column)
        for name in PROPERTIES
        if PROPERTIES[name].results
    }
    assert headings["viscosity"] == ("viscosity_mPa_s", "viscosity_Pa_s")
    assert headings["compressibility"] == ("compressibility_per_MPa", "compressibility_per_Pa")
    assert headings["solution_enthalpy"] == ("enthalpy_kJ_mol", "enthalpy_J_mol")
    assert headings["swelling"] == ("swelling_percent", "swelling")


def test_an_unknown_property_gets_the_choices():
    with pytest.raises(ileos.InputError, match=r"'colour'.*viscosity"):
        parse_property("colour")
