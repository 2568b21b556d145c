"""A click on a plot's glyph, which the browser knows only as pixels."""

import pytest

ON_SCREEN = """([name, key]) => {
    const source = Bokeh.documents[0].get_model_by_name(name)
    const draws = (view) => view.canvas_view && view.model.renderers?.some((each) => each.data_source === source)
    const {canvas_view, frame} = [...Bokeh.index.all_views()].find(draws)
    const row = source.get_array("key").indexOf(key)
    const box = canvas_view.el.getBoundingClientRect()
    const [x, y] = [source.get("x")[row], source.get("y")[row]]
    return [box.left + frame.x_scale.compute(x), box.top + frame.y_scale.compute(y)]
}"""


@pytest.fixture
def click_glyph():
    return lambda page, source, key: page.mouse.click(*page.evaluate(ON_SCREEN, [source, key]))
