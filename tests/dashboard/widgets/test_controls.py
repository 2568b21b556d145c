"""Controls that cannot work say why, text stays text, and a message counts once."""

import pytest

from ileos import InputError
from ileos_dashboard.shell.state import State
from ileos_dashboard.widgets import controls
from ileos_dashboard.widgets.components import Form
from ileos_dashboard.widgets.markup import Markup, join, tag

OPTIONS, REASONS = {"a": "A", "b": "B", "c": "C"}, {"b": "It reacts with <CO2>.", "c": ""}


def value(now, applied):
    return controls.Value("key", "Label", now, applied.append)


@pytest.mark.parametrize("style", ["select", "segments", "chips"])
def test_a_disabled_choice_gives_its_reason_and_is_refused(style):
    applied = []
    field = controls.choice(value("a", applied), OPTIONS, style, disabled=REASONS)
    assert (field.html.count('disabled=""'), "It reacts with &lt;CO2&gt;" in field.html) == (1, True)
    with pytest.raises(InputError, match="It reacts"):
        field.handlers["key"]("b")
    field.handlers["key"]("c")
    assert applied == ["c"]


def test_what_a_link_has_chosen_stays_enabled():
    applied = []
    controls.checks(value([], applied), OPTIONS, disabled=REASONS).handlers["key"](["a", "b"])
    field = controls.checks(value(["b"], applied), OPTIONS, disabled=REASONS)
    field.handlers["key"](["a", "b"])
    assert (applied, "disabled" in field.html) == ([["a"], ["a", "b"]], False)


def test_a_disabled_button_or_switch_has_a_reason_and_no_handler():
    for field in (
        controls.button("Fit", pytest.fail, disabled="No points"),
        controls.switch(value(0, []), "No points"),
    ):
        assert ('data-help="No points"' in field.html, field.handlers) == (True, {})


def test_the_main_sliders_are_those_that_no_heading_folds_away():
    shown, folded = (controls.slider(value(1, []), 0, 2) for _ in range(2))
    whole = controls.gather([controls.row(controls.note("a"), shown), controls.group("More", [folded])])
    assert [slider is shown for slider in whole.main_sliders()] == [True]


def test_text_is_escaped_and_markup_is_not():
    made = tag("p", "<i>", join([Markup("<b>"), "&", None, 2]), title="\"'<", hidden=True, lang=None)
    assert made == '<p title="&#34;&#39;&lt;" hidden="">&lt;i&gt;<b>&amp;2</p>'
    assert made + "<" == f"{made}&lt;"


def test_a_message_that_is_sent_again_is_applied_once_and_answered_again():
    clicks = []
    form = Form(State(), lambda: [controls.button("Pin", lambda: clicks.append(1))])
    form.refresh()
    form.receive({"serial": 1, "first": 1, "changes": [["pin", True]]})
    answer = form.pane.content
    form.receive({"serial": 2, "first": 1, "changes": [["pin", True]]})
    assert (len(clicks), form.pane.serial, form.pane.content != answer) == (1, 2, True)
    # The first try of the next one was lost.
    form.receive({"serial": 4, "first": 3, "changes": [["pin", True]]})
    assert len(clicks) == 2
