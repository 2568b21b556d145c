"""Equations are drawn as outlines, whatever a lesson's author types."""

from xml.etree import ElementTree

import pytest

from ileos_dashboard.widgets.equations import equation


def test_an_equation_needs_no_font_and_keeps_its_source_for_a_screen_reader():
    drawing = ElementTree.fromstring(equation(r"x = \frac{p}{H}"))
    assert {element.tag for element in drawing.iter()} == {"svg", "symbol", "path", "use", "rect"}
    assert len(list(drawing.iter("use"))) == 4
    assert drawing.get("aria-label") == r"x = \frac{p}{H}"


def test_a_row_of_equations_may_break_but_not_inside_brackets():
    assert equation(r"a = 1 \qquad b = 2", display=True).count("<svg") == 2
    assert equation(r"\left( a \qquad b \right)", display=True).count("<svg") == 1


@pytest.mark.parametrize("tex", [r"\frac{a", "a^b^c", r"\left( <b>", r"\text{<b>&}", r"\href{page.html}{a}"])
def test_faulty_tex_and_markup_stay_text(tex):
    shown = ElementTree.fromstring(equation(tex))
    assert tex in (shown.text, shown.get("aria-label"))
    assert not [element for element in shown.iter() if element.tag in ("a", "b")]
