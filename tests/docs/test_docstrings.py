"""Every example in a docstring runs, and every public function and method has one."""

import doctest
import importlib
import inspect
import pkgutil
import re

import pytest

import ileos

MODULES = [ileos.__name__, *(each.name for each in pkgutil.walk_packages(ileos.__path__, "ileos."))]
# Whatever these list in `__all__` is public, and so are these further classes, which their functions return.
PACKAGES = (
    "ileos", "ileos.systems", "ileos.substances", "ileos.screening", "ileos.properties", "ileos.calibration.validation",
    "ileos.calibration.correlations",
)  # fmt: skip
RETURNED = ("ileos.fitting.outcome:Fit", "ileos.data.parameter_file:UserParameters")


def public_callables():
    named = [(package, name) for package in PACKAGES for name in importlib.import_module(package).__all__]
    found = {}
    for package, name in [*named, *(each.split(":") for each in RETURNED)]:
        thing = getattr(importlib.import_module(package), name)
        if inspect.isclass(thing):
            methods = inspect.getmembers(thing, lambda each: inspect.isfunction(each) or inspect.ismethod(each))
            found |= dict.fromkeys(method for name, method in methods if not name.startswith("_"))
        elif callable(thing):
            found[thing] = None
    return [each for each in found if each.__module__.startswith("ileos")]


def lacking(function):
    """Return what a NumPy-style docstring must have and this one has not."""
    text, signature = inspect.getdoc(function) or "", inspect.signature(function)
    sections = dict(re.findall(r"^(\w+)\n-{3,}\n(.*?)(?=^\w+\n-{3,}\n|\Z)", text, re.MULTILINE | re.DOTALL))
    described = re.findall(r"\w+", " ".join(re.findall(r"^\S[^:\n]*", sections.get("Parameters", ""), re.MULTILINE)))
    missing = [f"the parameter {name}" for name in signature.parameters if name not in ("self", *described)]
    if signature.return_annotation is not None and not sections.keys() & {"Returns", "Yields"}:
        missing.append("Returns")
    return missing + ["an example"] * (">>>" not in sections.get("Examples", ""))


@pytest.mark.parametrize("function", public_callables(), ids=lambda each: f"{each.__module__}.{each.__qualname__}")
def test_a_public_callable_documents_its_arguments_its_result_and_an_example(function):
    assert not lacking(function)


def test_a_thin_docstring_is_caught():
    def density(T, p) -> float:
        """Return the density.

        Parameters
        ----------
        T : float
            Not p.
        """

    assert lacking(density) == ["the parameter p", "Returns", "an example"]


def has_examples(name):
    with open(importlib.util.find_spec(name).origin, encoding="utf-8") as source:
        return ">>> " in source.read()


@pytest.mark.parametrize("name", list(filter(has_examples, MODULES)))
def test_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    outcome = doctest.testmod(importlib.import_module(name), optionflags=flags, report=False)
    assert outcome.attempted and not outcome.failed
