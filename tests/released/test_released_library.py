"""The names, signatures, tables, files and published numbers of the library."""

import inspect
from functools import cache, reduce
from importlib import import_module

import numpy as np
import pytest

import ileos
from ileos.assets import ASSETS


def find(key):
    module, _, path = key.partition(":")
    return reduce(getattr, path.split("."), import_module(module))


@cache
def evaluate(expression, release):
    for module in ("ileos.screening", "ileos.fitting.validation"):
        import_module(module)
    files = {"EXAMPLE": ASSETS / "examples" / "co2_in_bmim_pf6.csv", "PARAMETERS": release / "parameters.toml"}
    return eval(expression, {"ileos": ileos, **files})


def breaks(function, released):
    """Return the ways in which a call that suited the released parameters could now go wrong."""
    now = {name: item for name, item in inspect.signature(function).parameters.items() if name not in ("self", "cls")}
    kinds, faults = [item.kind.name for item in now.values()], []
    for place, (name, kind, *default) in enumerate(released):
        if kind.startswith("VAR_"):
            faults += [f"*{name} is gone"] * (kind not in kinds)
        elif name not in now:
            faults.append(f"{name} is gone")
        elif kind != "KEYWORD_ONLY" and (list(now).index(name), now[name].kind.name) != (place, kind):
            faults.append(f"{name} has moved")
        elif default and (now[name].default is now[name].empty or default[0] not in ("...", repr(now[name].default))):
            faults.append(f"{name} has another default")
    added = [item for name, item in now.items() if name not in [old[0] for old in released]]
    required = [item.name for item in added if item.default is item.empty and not item.kind.name.startswith("VAR_")]
    return faults + [f"{name} is required" for name in required]


@pytest.mark.parametrize(
    ("function", "faults"),
    [
        (lambda T, p=1, extra=2: 0, []),
        (lambda T: 0, ["p is gone"]),
        (lambda T, *, p=1: 0, ["p has moved"]),
        (lambda T, p=2, *, x: 0, ["p has another default", "x is required"]),
    ],
)
def test_a_changed_signature_is_noticed(function, faults):
    assert breaks(function, [["T", "POSITIONAL_OR_KEYWORD"], ["p", "POSITIONAL_OR_KEYWORD", "1"]]) == faults


@pytest.mark.each("interface.json", "modules")
def test_a_module_keeps_its_names(key, entry, record):
    module = import_module(key)
    assert [name for name in entry if not hasattr(module, name)] == []
    if key in record("interface.json")["exported"]:
        assert set(entry) <= set(module.__all__)


def test_every_call_still_fits(record):
    found = {key: breaks(find(key), released) for key, released in record("interface.json")["signatures"].items()}
    assert {key: faults for key, faults in found.items() if faults} == {}


@pytest.mark.each("interface.json", "attributes")
def test_a_class_keeps_its_attributes(key, entry):
    annotated = [name for base in find(key).__mro__ for name in inspect.get_annotations(base)]
    assert set(entry) - {*dir(find(key)), *annotated} == set()


@pytest.mark.each("interface.json", "objects")
def test_an_object_keeps_its_attributes(key, entry, release):
    assert set(entry) - set(dir(evaluate(key, release))) == set()


@pytest.mark.each("interface.json", "tables")
def test_a_table_keeps_its_columns(key, entry, release):
    assert set(entry) - set(evaluate(key, release).columns) == set()


@pytest.mark.each("interface.json", "members")
def test_a_collection_keeps_its_members_in_order(key, entry):
    names = [getattr(member, "name", member) for member in find(key)]
    assert [name for name in names if name in entry] == entry


@pytest.mark.each("interface.json", "presets")
def test_a_preset_keeps_its_conditions(key, entry):
    assert entry.items() <= find("ileos.screening:PRESETS")[key].arguments.items()


@pytest.mark.parametrize("model", ["soft-saft", "tpc-psaft", "gc-eos", "patel-teja"])
def test_the_published_sets_give_the_same_numbers(model, record):
    cases = [case for case in record("published.json") if case["system"][2] == model]
    assert len(cases) > 20
    for case in cases:
        system = ileos.system(*case["system"], "published", **case["edits"])
        result = getattr(system, case["method"])(*case["arguments"])
        assert result.origin == case["origin"], case
        # These are differences of derivatives, and keep fewer digits.
        rough = case["method"] in ("compressibility", "expansivity", "critical_point", "solution_entropy")
        for part, values in case["values"].items():
            found = np.ravel(result[part] if part else result)
            np.testing.assert_allclose(found, values, rtol=1e-6 if rough else 1e-8, err_msg=str(case))


@pytest.mark.each("parameters.json")
def test_a_saved_fit_gives_the_same_numbers(key, entry, release):
    saved = release / "parameters.toml"
    solubility = ileos.system("[C4mim][PF6]", "CO2", key, saved).solubility(320, 3e6)
    density = ileos.system("[C6mim][NTf2]", None, key, saved).density(320)
    assert {"solubility": float(solubility), "density": float(density)} == pytest.approx(entry, rel=1e-8)
