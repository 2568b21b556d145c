"""Cards around plots, and the legends and credits that a downloaded figure carries."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import panel as pn
from panel.viewable import Viewer

from .components import Html
from .markup import Markup, join, tag
from .style import stylesheet

OUTLINE = "#30363d"
_MARKER_PATHS = {
    "circle": "M9 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "square": "M9.5 2.5h7v7h-7z",
    "triangle": "M13 1.5l4.5 8h-9z",
    "diamond": "M13 1l3.5 5-3.5 5-3.5-5z",
    "inverted_triangle": "M13 10.5l4.5-8h-9z",
    "hex": "M8.5 6l2.2-4h4.6l2.2 4-2.2 4h-4.6z",
    "star": "M13 .8l1.4 3.6 3.8.2-3 2.4 1 3.8-3.2-2.1-3.2 2.1 1-3.8-3-2.4 3.8-.2z",
    "fill": "M6 3h14v6H6z",
    "outline": "M6 3h14v6H6z",
    "band": "M0 1h26v10H0z",
}


@dataclass(frozen=True)
class Key:
    """One entry of a legend: a line, or a marker if one is named. ``color`` fills a marker, inside its ``outline``.

    The markers "fill" and "outline" stand for that colour whatever the shape, and the colour "none" for a shape
    whatever its fill.
    """

    label: str
    color: str
    dash: Sequence[int] = ()
    marker: str = ""
    help: str = ""
    outline: str = OUTLINE

    def swatch(self) -> Markup:
        """Return the sample of the line or marker."""
        return _swatch(self.color, tuple(self.dash), self.marker, self.outline)

    def html(self) -> Markup:
        """Return the swatch and the label."""
        focus = 0 if self.help else None
        return tag("span", self.swatch(), self.label, class_="key", data_help=self.help or None, tabindex=focus)


@lru_cache(maxsize=512)
def _swatch(color: str, dash: tuple[int, ...], marker: str, outline: str) -> Markup:
    if marker == "band":
        shape = tag("path", d=_MARKER_PATHS["band"], fill=color, opacity=0.25)
    elif marker:
        shape = tag("path", d=_MARKER_PATHS[marker], fill=color, stroke=outline, stroke_width=1.2)
    else:
        pattern = " ".join(map(str, dash)) or None
        shape = tag("path", d="M0 6h26", stroke=color, stroke_width=2.5, stroke_dasharray=pattern)
    return tag("svg", shape, class_="swatch", viewBox="0 0 26 12", aria_hidden="true")


def _saves(what: str, **attributes: Any) -> Markup:
    return join(
        tag(
            "button",
            kind,
            class_="quiet",
            data_save=kind.lower(),
            data_help=f"Download {what} as {kind}.",
            **attributes,
        )
        for kind in ("PNG", "SVG")
    )


_SAVE_ONE, _SAVE_ALL = _saves("this plot"), _saves("all panels as one figure,", data_all=True)


@dataclass(frozen=True)
class Card:
    """The words around one plot. Each is plain text or ``Markup``; ``message`` lies over an empty plot.

    A downloaded figure has the title and the ``caption``, the ``summary``, the keys of ``legend`` and ``unlisted``, and
    the ``sources``. ``unlisted`` are the keys of what this plot draws but the page explains elsewhere.
    """

    title: str
    note: str = ""
    legend: Sequence[Key] = ()
    summary: str = ""
    message: str = ""
    caption: str = ""
    unlisted: Sequence[Key] = ()
    sources: str = ""

    @property
    def keys(self) -> tuple[Key, ...]:
        """The legend of the downloaded figure."""
        return *self.legend, *self.unlisted

    @property
    def unseen(self) -> list[Key | str]:
        """What only the downloaded figure shows: the unlisted keys, and each line of the sources."""
        return [*self.unlisted, *self.sources.splitlines()]

    def html(self, index: int, unseen: Sequence[Key | str] = ()) -> Markup:
        """Return the card, with a slot for plot number ``index``. Its hidden words are among ``unseen``."""
        return tag(
            "section",
            tag("header", tag("h2", self.title), tag("span", _SAVE_ONE, class_="saves")),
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
            data_unseen=" ".join(str(unseen.index(each)) for each in self.unseen) or None,
        )


def _hidden(unseen: Sequence[Key | str]) -> Markup | None:
    """Return what only a download shows. Cards share most of it, so it is sent once."""
    items = (tag("span", each.swatch(), each.label) if isinstance(each, Key) else tag("p", each) for each in unseen)
    return tag("div", *items, hidden=True, data_id="unseen") if unseen else None


class Cards(Viewer):
    """Plots in a grid of cards, each with PNG and SVG downloads. ``plot_height`` is in pixels, or any CSS length."""

    def __init__(
        self, plots: Sequence[Any] = (), cards: Sequence[Card] = (), plot_height: int | str = 340, **options: Any
    ) -> None:
        super().__init__()
        self._height = f"{plot_height}px" if isinstance(plot_height, int) else plot_height
        self.pane = Html(stylesheets=[stylesheet("cards"), *options.pop("stylesheets", ())], **options)
        self.cards: Sequence[Card] = ()
        self.show(cards, plots)

    def __panel__(self) -> Html:
        return self.pane

    def show(  # type: ignore[override]
        self,
        cards: Sequence[Card],
        plots: Sequence[Any] | None = None,
        after: str = "",
        wide: bool = False,
        together: str = "",
        rows: int = 0,
        per_row: int = 0,
    ) -> None:
        """Replace the words, and the plots too if any are given.

        ``after`` stands under the cards. Crowded plots can ask to be ``wide``, with fewer of them in a row. With a
        title in ``together``, all cards can be downloaded as one figure. ``rows`` of text must fit up each plot.
        With ``per_row``, the cards are a table with so many columns.
        """
        self.cards = cards
        unseen: list[Key | str] = []
        for card in cards:
            unseen += [each for each in card.unseen if each not in unseen]
        body = join(card.html(index, unseen) for index, card in enumerate(cards))
        style = (
            f"--plot-height:{self._height}" + f";--rows:{rows}" * bool(rows) + f";--per-row:{per_row}" * bool(per_row)
        )
        grid = tag(
            "div",
            body,
            class_="cards",
            data_count=len(cards),
            data_wide=wide and not per_row,
            data_per_row=per_row or None,
            style=style,
        )
        several = together and sum(not card.message for card in cards) > 1
        save_all = tag("div", "All panels", _SAVE_ALL, class_="saves all", data_title=together, data_id="all")
        self.pane.content = str(join([grid, save_all if several else None, after, _hidden(unseen)]))
        if plots is not None:
            self.pane.plots = [pn.panel(plot) for plot in plots]
