"""Links into the dashboard, and lesson files."""

import math
import shutil
from urllib.parse import urlencode

import pytest

from ileos_dashboard.plots.layers import Layers
from ileos_dashboard.shell import address
from ileos_dashboard.shell.state import State
from ileos_dashboard.views import TITLES, view_class
from ileos_dashboard.views.learn import catalog
from ileos_dashboard.views.learn.numbers import Numbers


@pytest.fixture
def undrawn(monkeypatch):
    """Drawing each of some 500 addresses would take minutes. The plots are drawn once each, below."""
    for name in TITLES:
        monkeypatch.setattr(view_class(name), "refresh", lambda self: None)


def held(state, name):
    owners = state, state.current.settings
    return dict(pair for owner in owners for pair in address.write(owner, always=[name])).get(name)


@pytest.mark.each("addresses.json", "settings")
def test_every_value_of_every_setting_is_taken(key, entry, undrawn):
    state, view, faults = State(), key or "solubility", {}
    for name, values in entry.items():
        for value in values:
            state.open(urlencode({"view": view, name: value}))
            if (state.view, held(state, name), state.notice) != (view, value, ""):
                faults[f"{name}={value}"] = state.notice or held(state, name)
    assert faults == {}


@pytest.mark.each("addresses.json", "plots")
def test_a_link_draws_the_same_plot(key, entry):
    state = State()
    sheet = state.open(key).board.sheet
    axes = [quantity.column for quantity in (sheet.plot.x, *sheet.plot.y)]
    found = {"axes": axes, "models": sheet.models, "liquid": state.liquid, "gas": state.gas}
    assert (found | {"layers": len(sheet.layers)}, state.notice) == (entry, "")
    assert {trace.model for trace in sheet.traces if trace.drawn} == set(entry["models"])


@pytest.mark.parametrize("view", ["screening", "data", "learn", "accuracy"])
def test_a_view_opens_without_a_notice(view):
    state = State()
    state.open(f"view={view}&liquid=[C4mim][PF6]&gas=CO2&T=313.15")
    assert (state.view, state.notice) == (view, "")


@pytest.mark.each("addresses.json", "lessons")
def test_a_link_to_a_lesson_keeps_its_controls(key, entry, undrawn):
    state = State()
    for setting, values in entry.items():
        for value in values:
            view = state.open(f"view=learn&lesson={key}&set.{setting}={value}&guess=1&answer=1")
            assert (view.settings.lesson, view.settings.moved, state.notice) == (key, {f"set.{setting}": value}, "")


def test_a_link_to_a_claim_leads_to_a_plot(record, undrawn):
    state = State()
    for key, count in record("addresses.json")["claims"].items():
        state.open(f"view=learn&claim={key}&plot={count - 1}")
        assert state.view in ("solubility", "pure", "water") and "Verdict" in state.notice, key


def test_lesson_files_open_whole(release, tmp_path):
    """Whether their claims hold is not asked, because some of those are about the fitted sets."""
    files = sorted((release / "lessons").iterdir())
    shutil.copytree(release / "lessons", tmp_path, dirs_exist_ok=True)
    found, state = catalog.read_path(tmp_path), State(lessons=tmp_path)
    assert (list(found.lessons), found.problems) == ([file.stem for file in files], [])
    for file, (name, lesson) in zip(files, found.lessons.items(), strict=True):
        parts = lesson.options, lesson.controls, lesson.numbers, lesson.claims, lesson.symbols
        assert sum(map(len, parts)) == file.read_text(encoding="utf-8").count("\n- "), name
        numbers = Numbers(lesson, {}, Layers(state))
        assert [each for each in lesson.numbers if not math.isfinite(numbers[each].value)] == [], name
        page = state.open(f"view=learn&lesson={name}&answer=1").__panel__().content
        assert not state.notice and 'class="why"' in page and "no value" not in page, name
