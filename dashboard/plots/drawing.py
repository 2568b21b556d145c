"""A solved sheet as the columns, ranges and words that a board shows. It is never changed, so visitors can share it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..widgets.cards import Card, Key
from ..widgets.markup import Markup, join, tag
from . import captions, details, legends, panels
from .calls import Array
from .chart import Axis
from .labels import label_columns
from .markers import Columns, Markers, credit_of
from .points import Points
from .sheet import Sheet

# A band may widen the frame, but a very wide one would squeeze the curves into a corner.
_BAND_ROOM = 1.3
_BAR_ROOM = 2.0  # a bar that is cut off looks shorter than it is
# More keys than this stand under the charts, where they do not push the charts down.
_MAX_KEYS_ABOVE = 3
_BYTES_PER_DRAWING, _BYTES_PER_TRACE, _BYTES_PER_NODE, _BYTES_PER_POINT = 25_000, 5_000, 110, 450


def without_bands(sheet: Sheet) -> Sheet:
    """Return a sheet whose curves have no intervals."""
    return replace(sheet, traces=[replace(each, answer=replace(each.answer, interval=None)) for each in sheet.traces])


class Drawing:
    """Everything that the charts of a sheet are given. ``enlarged`` is for a projector."""

    def __init__(self, sheet: Sheet, enlarged: bool = False) -> None:
        self.sheet, self.enlarged = sheet, enlarged
        self.panels = panels.arrange(sheet)
        branches = range(len(sheet.plot.y))
        self.axes = [panels.axes_of(sheet, branch) for branch in branches]
        self._placed = [panels.placed_points(sheet, branch) for branch in branches]
        self._groups = groups = [list(placed.values()) for placed in self._placed]
        everything = [group for branch in groups for group in branch]
        markers = Markers(everything, sheet.plot.derived)
        self.points = [markers.columns(branch, enlarged) for branch in groups]
        self.curves = [[panels.curve_columns(sheet, trace) for trace in panel.traces] for panel in self.panels]
        self.labels = [
            label_columns(sheet, panel, curves, self.points[panel.branch]) if panel.labelled else None
            for panel, curves in zip(self.panels, self.curves, strict=True)
        ]
        self.extents = self._extents()

        point_keys = [markers.keys(branch) for branch in groups]
        said = captions.shared_warnings(sheet, self.panels)
        self.cards = self._cards(point_keys, said)
        blank = all(card.message for card in self.cards)
        shared = [] if blank else markers.keys(everything) if len(groups) > 1 else point_keys[0]
        band = [legends.BAND] * any(legends.BAND in card.unlisted for card in self.cards)
        crowded = len(shared) > _MAX_KEYS_ABOVE
        self.legend = Markup() if blank else captions.shared_legend(sheet, shared, band, crowded)
        remarks = [] if blank else [captions.disagreement(sheet), captions.spread(sheet), sheet.plot.note, *said]
        self.after = join([
            tag("div", *(key.html() for key in shared), class_="keys under") if crowded else None,
            captions.folded([tag("p", captions.sentence(text), class_="note") for text in remarks if text]),
        ])  # fmt: skip

    def page_axes(self, panel: panels.Panel) -> tuple[Axis, Axis]:
        """Return a panel's axes, as across and up the page."""
        return panels.on_page(self.sheet, *self.axes[panel.branch])

    @cached_property
    def shape(self) -> object:
        """What cannot change without new charts."""
        each = [(panel.strokes, panel.labelled, *(a.shape for a in self.page_axes(panel))) for panel in self.panels]
        return self.enlarged, self.sheet.plot.flipped, len(self.points), each

    @property
    def size(self) -> int:
        """Roughly the bytes that it keeps alive."""
        each = (
            _BYTES_PER_TRACE + _BYTES_PER_NODE * trace.x.size + _BYTES_PER_POINT * len(trace.series.points)
            for trace in self.sheet.traces
        )
        return _BYTES_PER_DRAWING + sum(each)

    def _extents(self) -> dict[object, Array]:
        parts = list(enumerate(self.points))
        parts += [
            (panel.branch, each) for panel, curves in zip(self.panels, self.curves, strict=True) for each in curves
        ]
        found: dict[object, list[Array]] = {key: [np.empty(0)] for key in ("swept", *range(len(self.points)))}
        reach = _BAR_ROOM if self.sheet.plot.x.ticks else _BAND_ROOM
        for branch, columns in parts:
            swept, result = panels.on_page(self.sheet, columns["x"], columns["y"])
            found["swept"].append(swept[np.isfinite(result)])
            room = result / reach, result * reach
            found[branch] += [result, *(np.clip(columns[end], *room) for end in ("low", "high") if end in columns)]
        return {key: np.concatenate(arrays) for key, arrays in found.items()}

    def _cards(self, point_keys: Sequence[list[Key]], said: Sequence[str]) -> list[Card]:
        credits = [credit_of(self._visible(branch)) for branch in range(len(self.points))]
        cards = []
        for panel, curves in zip(self.panels, self.curves, strict=True):
            card = captions.panel_card(self.sheet, panel, said)
            if card.message and point_keys[panel.branch] and not panel.model:
                # Measurements are worth seeing even where no model has a number.
                card = replace(card, summary=tag("div", card.message, class_="warning"), message=Markup())
            if not card.message:
                keys = legends.curve_keys(panel, curves)
                listed = captions.lists_its_curves(self.sheet, panel)
                others = [*legends.band_keys(panel, curves), *point_keys[panel.branch]]
                card = replace(
                    card,
                    legend=legends.curve_keys(panel, curves, len(self.sheet.models) > 1) if listed else (),
                    unlisted=others if listed else keys + others,
                    sources=credits[panel.branch],
                )
            cards.append(card)
        return cards

    def _visible(self, branch: int) -> list[Points]:
        return [group.points.where(group.visible) for group in self._groups[branch]]

    @cached_property
    def deviations(self) -> Columns:
        """The columns of the plot of deviations."""
        return panels.deviation_columns(self.sheet, self.panels, self._placed, self.enlarged)

    @cached_property
    def deviation_card(self) -> Card:
        """The words around the plot of deviations."""
        keys, scored = legends.deviation_keys(self.panels), [each for each in self.sheet.traces if each.scored.size]
        measured = any(each.series.points for each in self.sheet.traces)
        reason = "No model has a value at the measured points" if measured else "No measured point is drawn"
        return Card(
            "Deviations from the measurements",
            legend=keys,
            note=details.deviation_table(self.sheet),
            message=Markup() if keys else tag("p", f"{reason}, so there is nothing to compare."),
            caption=self.sheet.plot.title,
            sources=credit_of(each.series.points.where(np.isfinite(each.deviations)) for each in scored),
        )

    @cached_property
    def sources(self) -> Markup:
        """The citations and flags of what is drawn."""
        return details.sources(self.sheet)
