"""What a first-time visitor, a phone and a slip of the finger meet."""

import pytest
from playwright.sync_api import expect

from ileos_dashboard.shell.page import Shell
from ileos_dashboard.shell.state import State
from ileos_dashboard.views import TITLES

PHONE = {"size": (390, 844), "has_touch": True, "is_mobile": True}


@pytest.mark.parametrize("screen", [{}, PHONE], ids=["laptop", "phone"])
def test_a_first_visit_is_told_what_it_sees_with_the_plots_and_every_tab_in_sight(visit, screen):
    visitor = visit(first_visit=True, **screen)
    page, welcome = visitor.page, visitor.page.locator("#welcome")
    for words in ("ionic liquid", "equation of state"):
        expect(welcome).to_contain_text(words)
    plots = page.locator(".figure [data-slot]")
    expect(plots.first).to_be_in_viewport(ratio=0.99)
    for title in TITLES.values():
        expect(page.get_by_label("Views").get_by_role("link", name=title)).to_be_in_viewport(ratio=0.99)
    expect(page.get_by_role("radio", name="Overlay")).to_be_checked(checked=bool(screen))
    assert visitor.violations() == []

    ways = [link.get_attribute("href") for link in welcome.get_by_role("link").all()]
    assert [(state := State(), state.open(way), (state.view, state.notice))[2] for way in ways] == [
        ("learn", ""),
        ("screening", ""),
        ("data", ""),
    ]
    welcome.get_by_role("button", name="Dismiss").click()
    expect(welcome).to_be_hidden()
    page.reload()
    assert not visitor.settle().page.locator("#welcome").is_visible()


def use(form, key, value):
    form.receive({"serial": form.pane.serial + 1, "changes": [[key, value]]})


@pytest.mark.parametrize(
    ("unit", "wrong", "right", "limits"),
    [("K", "25", "298", "at least 200 K and at most 2000 K"), ("C", "-200", "60", "at least -73.15 °C")],
)
def test_a_wrong_temperature_names_its_unit_and_its_notice_goes_with_the_next_entry(unit, wrong, right, limits):
    shell = Shell(state := State())
    state.open(f"T_unit={unit}&models=patel-teja")
    use(shell.controls, "T:typed", wrong)
    use(shell.header, "dark", True)
    assert limits in shell.header.pane.content
    use(shell.controls, "T:typed", right)
    assert 'role="alert"' not in shell.header.pane.content


def test_each_tab_keeps_its_own_choice_of_published_parameters():
    shell = Shell(state := State())
    state.open("view=solubility&parameters=published&liquid=[C6mim][NTf2]")
    use(shell.header, "tab", "screening")
    assert (state.parameters, state.liquid, state.notice) == ("auto", "[C6mim][NTf2]", "")
    assert state.query == (fresh := State(), fresh.open(state.query))[0].query
    use(shell.header, "tab", "solubility")
    assert state.parameters == "published"
    state.open("view=screening&parameters=published")
    assert state.parameters == "published"


@pytest.mark.parametrize("view", ["solubility", "pure", "water", "screening"])
def test_present_mode_keeps_the_main_sliders_and_nothing_else(view):
    shell = Shell(state := State())
    state.open(f"view={view}&present=1")
    content = shell.controls.pane.content
    assert 1 <= content.count('type="range"') <= 6
    assert "<details" not in content
