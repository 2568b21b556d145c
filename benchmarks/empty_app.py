"""The dashboard's yardstick: a Panel app with one slider and one plot, whose source is updated in place."""

import numpy as np
import panel as pn
from bokeh.models import ColumnDataSource
from bokeh.plotting import figure

from harness.server import free_port


def page() -> pn.Column:
    slider = pn.widgets.FloatSlider(name="Temperature", start=280, end=450, value=333, step=1)
    x = np.linspace(0, 1, 100)
    source = ColumnDataSource({"x": x, "y": x * slider.value}, name="curve:only")
    plot = figure(width=600, height=400)
    plot.line("x", "y", source=source)
    slider.param.watch(lambda event: source.update(data={"x": x, "y": x * event.new}), "value")
    return pn.Column(slider, plot)


if __name__ == "__main__":
    port = free_port()
    server = pn.serve(
        page, port=port, address="127.0.0.1", websocket_origin=f"127.0.0.1:{port}", start=False, show=False
    )
    server.start()
    print(f"The empty app is running at http://127.0.0.1:{port}/ ", flush=True)
    server.io_loop.start()
