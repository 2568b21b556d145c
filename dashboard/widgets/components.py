"""The few things that pages are made of: markup, forms, and cards around plots.

All three are one browser component, which patches its markup in place. Unlike a pane or a widget, an update to it
costs one string and lays nothing out again, so plots can follow a slider.
"""

import base64
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import panel as pn
import param
from panel.custom import Children, JSComponent
from panel.viewable import Viewer

from .controls import Field, File, gather
from .markup import Markup, join, tag
from .style import stylesheet

if TYPE_CHECKING:
    from ..shell.state import State

_MAX_CHANGES = 20
_MARKER_PATHS = {
    "circle": "M9 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "square": "M9.5 2.5h7v7h-7z",
    "triangle": "M13 1.5l4.5 8h-9z",
    "diamond": "M13 1l3.5 5-3.5 5-3.5-5z",
    "inverted_triangle": "M13 10.5l4.5-8h-9z",
    "hex": "M8.5 6l2.2-4h4.6l2.2 4-2.2 4h-4.6z",
    "star": "M13 .8l1.4 3.6 3.8.2-3 2.4 1 3.8-3.2-2.1-3.2 2.1 1-3.8-3-2.4 3.8-.2z",
    "band": "M0 1h26v10H0z",
}


class Html(JSComponent):
    """Styled markup. The caller escapes any text in ``content``."""

    content = param.String(default="")
    serial = param.Integer(default=0, doc="The number of the last message from the browser that was answered.")
    plots = Children(doc="Each is shown in the element whose data-slot is its index.")

    _bundle = "scripts/html.js"

    def __init__(self, content: str = "", stylesheets: Sequence[str] = (), **options: Any) -> None:
        options = {"sizing_mode": "stretch_width", "margin": 0, **options}
        super().__init__(content=str(content), stylesheets=[stylesheet("base"), *stylesheets], **options)

    @classmethod
    def _patch_datamodel_ref(cls, props: Any, ref: str) -> None:
        # Panel's own version searches every plot below for nested data models on each update, and there are none.
        if (mark := f"__ref:{ref}") not in props.tags:
            props.tags.append(mark)


class Form(Viewer):
    """The fields that ``describe`` returns, described again after each use."""

    def __init__(self, state: "State", describe: Callable[[], list[Field]], **options: Any) -> None:
        super().__init__()
        self._state, self._describe = state, describe
        self._handlers: Mapping[str, Callable[[Any], Any]] = {}
        self.pane = Html(stylesheets=[stylesheet("controls"), *options.pop("stylesheets", ())], **options)
        self.pane.on_msg(lambda event: self.receive(event.data))
        self._drawn = False

    def __panel__(self) -> Html:
        if not self._drawn:
            self.refresh()
        return self.pane

    def refresh(self) -> None:
        """Describe and draw the fields again."""
        whole = gather(self._describe(), class_="fields")
        self._handlers, self.pane.content, self._drawn = whole.handlers, str(whole.html), True

    def receive(self, message: Mapping[str, Any]) -> None:
        """Apply the browser's changes, each a key and a value, and answer in one message."""
        with pn.io.hold():
            with self._state.batch():
                for key, value in message["changes"][:_MAX_CHANGES]:
                    # A control may have gone since the browser drew it.
                    result = self._handlers[key](value) if key in self._handlers else None
                    if isinstance(result, File):
                        self.pane._send_msg({"name": result.name, "base64": base64.b64encode(result.content).decode()})
            try:
                if self.refresh not in self._state.after_batch:
                    self.refresh()
            finally:
                self.pane.serial = int(message["serial"])


@dataclass(frozen=True)
class Key:
    """One entry of a legend: a line, or a marker if one is named."""

    label: str
    color: str
    dash: Sequence[int] = ()
    marker: str = ""
    help: str = ""

    def swatch(self) -> Markup:
        """Return the sample of the line or marker."""
        if self.marker == "band":
            shape = tag("path", d=_MARKER_PATHS["band"], fill=self.color, opacity=0.25)
        elif self.marker:
            shape = tag("path", d=_MARKER_PATHS[self.marker], fill=self.color, stroke="#30363d", stroke_width=1.2)
        else:
            pattern = " ".join(map(str, self.dash)) or None
            shape = tag("path", d="M0 6h26", stroke=self.color, stroke_width=2.5, stroke_dasharray=pattern)
        return tag("svg", shape, class_="swatch", viewBox="0 0 26 12", aria_hidden="true")

    def html(self) -> Markup:
        """Return the swatch and the label."""
        focus = 0 if self.help else None
        return tag("span", self.swatch(), self.label, class_="key", data_help=self.help or None, tabindex=focus)


@dataclass(frozen=True)
class Card:
    """The words around one plot. Each is plain text or ``Markup``; ``message`` lies over an empty plot."""

    title: str
    note: str = ""
    legend: Sequence[Key] = ()
    summary: str = ""
    message: str = ""
    caption: str = ""  # the conditions, for a downloaded picture

    def html(self, index: int) -> Markup:
        """Return the card, with a slot for plot number ``index``."""
        saves = (
            tag("button", kind, class_="quiet", data_save=kind.lower(), data_help=f"Download this plot as {kind}.")
            for kind in ("PNG", "SVG")
        )
        return tag(
            "section",
            tag("header", tag("h2", self.title), tag("span", *saves, class_="saves")),
            tag("div", self.summary, class_="summary"),
            tag(
                "div",
                tag("div", data_slot=index),
                tag("div", self.message, class_="message") if self.message else None,
                class_="plot",
            ),
            tag(
                "footer",
                tag("div", *(key.html() for key in self.legend), class_="keys") if self.legend else None,
                tag("div", self.note, class_="note") if self.note else None,
            ),
            class_="card figure",
            data_id=f"card-{index}",
            data_caption=self.caption or None,
        )


class Cards(Viewer):
    """Plots in a grid of cards, each with PNG and SVG downloads. ``plot_height`` is in pixels, or any CSS length."""

    def __init__(
        self, plots: Sequence[Any] = (), cards: Sequence[Card] = (), plot_height: int | str = 340, **options: Any
    ) -> None:
        super().__init__()
        self._height = f"{plot_height}px" if isinstance(plot_height, int) else plot_height
        self.pane = Html(stylesheets=[stylesheet("cards"), *options.pop("stylesheets", ())], **options)
        self.show(cards, plots)

    def __panel__(self) -> Html:
        return self.pane

    def show(  # type: ignore[override]
        self, cards: Sequence[Card], plots: Sequence[Any] | None = None, after: str = "", wide: bool = False
    ) -> None:
        """Replace the words, and the plots too if any are given.

        ``after`` stands under the cards. Crowded plots can ask to be ``wide``, with fewer of them in a row.
        """
        body = join(item.html(index) for index, item in enumerate(cards))
        grid = tag(
            "div", body, class_="cards", data_count=len(cards), data_wide=wide, style=f"--plot-height:{self._height}"
        )
        self.pane.content = str(join([grid, after]))
        if plots is not None:
            self.pane.plots = [pn.panel(plot) for plot in plots]
