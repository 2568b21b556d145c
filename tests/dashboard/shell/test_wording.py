"""No argument name and no Python reaches a page, outside "Copy as Python"."""

import html
import re

import param
import pytest
from bokeh.document import Document

from ileos.models import REGISTRY
from ileos_dashboard.shell import address
from ileos_dashboard.shell.page import Shell
from ileos_dashboard.shell.state import State
from ileos_dashboard.shell.wording import plain
from ileos_dashboard.views import TITLES, view_class

PYTHON = re.compile(
    r"""\b[a-z_]\w*=['"\[(]|\b[a-z_]+= |\bileos\.[a-z_]+\(|`"""
    r"""|(?<![.!] )\b(None|True|False|nan|np\.\w+)\b(?! of)|\['|\b[a-z]{2,}(_[a-z]{3,})+\b(?!\.)"""
)
# Systems that few models cover bring out the engine's refusals.
AWKWARD = ("parameters=published&liquid=[C4py][NTf2]&gas=H2", "liquid=CCCC[n%2B]1ccn(C)c1.O=S(=O)([O-])O")


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("No set covers it with water='refit'.", "No set covers it with the water parameters “refit”."),
        ("With cohesion_source='generalised', it fails.", "With the constants “generalised”, it fails."),
        ("The fitted set covers it, or pass influence= yourself.", "The fitted set covers it."),
        ('henry_constant needs a solute, as in ileos.system("[C4mim][PF6]", "CO2").', "Henry constant needs a solute."),
        ("It is unknown. Load it with parameters=<this file>. Try again.", "It is unknown. Try again."),
        ("Name `over`, or name every gas.", "Name over, or name every gas."),
        ("Call ileos.fit first.", "That cannot be computed with these settings."),
    ],
)
def test_the_engines_words_for_programmers_are_reworded_or_left_out(message, shown):
    assert plain(message) == shown


@pytest.mark.parametrize(
    "message",
    [
        "",
        "Write it like CO2=0.4, CH4=0.6 or 40% CO2, 60% CH4.",
        "Temperature cannot be “T='a'”. A number is needed.",
        "surface_tension.csv: the column 'vapor_pressure' at x = 0.3 has no unit.",
        "'CC[n+]1ccn(C)c1.O=C([O-])C' is no salt.",
    ],
)
def test_ordinary_words_and_the_visitors_own_stay(message):
    assert plain(message) == message


def words_on(state, shell):
    document = Document()
    root = shell.main.get_root(document)
    markup = [model.content for model in root.references() if hasattr(model, "content")]
    labels = [model.axis_label or "" for model in root.references() if hasattr(model, "axis_label")]
    text = " ".join([*markup, shell.controls.pane.content, shell.header.pane.content])
    text = re.sub(r"(?s)<(code|pre|svg|textarea)\b.*?</\1>", " ", text)
    tips = re.findall(r'(?:data-help|aria-label|title|placeholder)="([^"]*)"', text)
    return html.unescape(" ".join([re.sub("<[^>]*>", " ", text), *tips, *map(str, labels)]))


def addresses(view):
    """Yield the view's address with each value of each of its own choices, and with awkward systems."""
    yield from AWKWARD
    for name, setting in address.kept(view_class(view).settings_class()).items():
        if type(setting) is param.Selector and name != "layout":
            rest = f"&{AWKWARD[0]}" if name == "plot" else ""
            yield from (f"{name}={value}{rest}" for value in list(setting.objects)[: 14 if name == "plot" else 3])
    if view in ("pure", "water"):
        for model in REGISTRY.values():
            for option, values in model.options.items():
                yield f"models={model.name}&{model.name}.{option}={values[-1]}&liquid=[C8mim][BF4]&parameters=published"


@pytest.mark.parametrize("view", TITLES)
def test_no_view_shows_python(view):
    shell, found = Shell(state := State()), {}
    for query in addresses(view):
        state.open(f"view={view}&{query}")
        words = words_on(state, shell)
        assert len(words) > 200
        assert "the fault is ours" not in words, query
        found |= {words[max(at.start() - 40, 0) : at.end() + 30]: query for at in PYTHON.finditer(words)}
    assert found == {}
