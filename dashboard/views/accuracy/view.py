"""How far each model lies from the measurements. Everything here is read from stored results."""

from functools import cache
from typing import Any

import panel as pn
import param
from bokeh.palettes import YlOrBr9, interp_palette

from ileos import MODELS
from ileos.calibration.validation import is_stale
from ileos.data.export import to_csv
from ileos.models import REGISTRY

from ...plots.heat_map import NEUTRAL, HeatMap, on_pick
from ...shell import address
from ...shell.state import State
from ...widgets import controls
from ...widgets.components import Card, Cards, Form, Html, Key
from ...widgets.controls import Field, gather
from ...widgets.markup import Markup, join, tag
from ...widgets.style import COLORS, stylesheet
from ..base import View
from . import plots, tables
from .scores import ALL, Scores, scores_of
from .subjects import TESTS, subjects

_PALETTE = interp_palette(YlOrBr9[:0:-1], 64)
_SLOTS = tag("div", tag("div", data_slot=0), tag("div", data_slot=1), class_="halves")
_PARITY_HEIGHT = "clamp(175px, 50vh - 10.6 * var(--type), 420px)"
_STALE = "The measurements or parameters have changed since these results were stored. Run: ileos validate --refresh"
_SCRIPT = """from ileos.calibration.validation import points
from ileos.calibration.validation.statistics import deviations

rows = points().query({query!r})
overall = deviations(rows, {test!r}, ["model"])
systems = deviations(rows, {test!r}, {keys!r})
print(overall.to_string(), systems.to_string(), sep="\\n\\n")

covered = rows[rows["published"].notna()]
for test in ("published", "fitted", "unseen"):
    print(f"\\n{{test}}, on the points that the published set covers")
    print(deviations(covered, test, ["model"]).to_string())
"""

_stale = cache(is_stale)


class Settings(param.Parameterized):
    subject: Any = param.Selector(default="CO2", objects=list(subjects()), label="Property", doc="What was measured.")
    test: Any = param.Selector(
        default="unseen",
        objects=list(TESTS),
        label="Test",
        doc=" ".join(f"{test.label}: {test.help[0].lower()}{test.help[1:]}" for test in TESTS.values()),
    )
    conflicts = param.Boolean(
        default=True, label="Count conflicting sources", doc="A few series disagree with other laboratories' data."
    )


class Accuracy(View):
    """A heat map beside the parity plots, and under them published against fitted."""

    settings_class = Settings

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._drawn: object = None
        styles = [stylesheet("board"), stylesheet("accuracy")]
        self._heading = Form(state, self._heading_fields, stylesheets=styles)
        self._heat_map = HeatMap("accuracy:heat-map", _PALETTE)
        on_pick(self._heat_map.cells, self._open)
        self._map_card = Cards([self._heat_map.plot], plot_height="var(--map-height)", stylesheets=styles)
        self._parity = Cards(plot_height=_PARITY_HEIGHT, stylesheets=styles, css_classes=["parity"])
        self._versus = Cards(plot_height=320, stylesheets=styles)
        self._table = Html(stylesheets=styles)
        self._halves = Html(_SLOTS, styles, plots=[self._map_card.pane, self._parity.pane])
        parts = self._heading, self._halves, self._versus, self._table
        self._layout = pn.Column(*parts, sizing_mode="stretch_width", margin=0)

    def __panel__(self) -> pn.Column:
        return self._layout

    @property
    def scores(self) -> Scores:
        return scores_of(self.settings.subject, self.settings.conflicts)

    @property
    def _title(self) -> str:
        return f"{self.scores.subject.label} {TESTS[self.settings.test].title}"

    def _open(self, link: str) -> None:
        if link:
            self.state.open(link)

    def _csv(self) -> bytes:
        notes = {"property": self.scores.subject.label, "conflicting sources counted": self.settings.conflicts}
        return to_csv(self.scores.table(), notes)

    def _heading_fields(self) -> list[Field]:
        own, name = self.settings.param, f"ileos-accuracy-{self.settings.subject}.csv"
        choices = [
            controls.choice(own.subject, {key: subject.label for key, subject in subjects().items()}),
            controls.choice(own.test, {key: test.label for key, test in TESTS.items()}, style="segments"),
            controls.switch(own.conflicts),
            controls.download("CSV", name, self._csv, "Every model, system and test of this property."),
        ]
        return [
            gather([gather(choices, class_="row actions")], "div", tag("h1", self._title), class_="heading"),
            controls.note(TESTS[self.settings.test].help),
            *([Field(tag("p", _STALE, class_="warning"))] if _stale() else []),
        ]

    def refresh(self) -> None:
        wanted = self.scores, self.settings.test, self.state.present
        if wanted == self._drawn:
            return
        self._heading.refresh()
        for draw in (self._draw_heat_map, self._draw_parity, self._draw_versus):
            draw(*wanted)
        self._table.content = str(tables.by_system(self.scores, self.settings.test))
        self._drawn = wanted

    def _draw_heat_map(self, scores: Scores, test: str, enlarged: bool) -> None:
        plots.show_heat_map(self._heat_map, scores, test, enlarged)
        self._halves.content = str(tag("div", _SLOTS, class_="top", style=f"--rows:{len(scores.systems)}"))
        untestable = test == "unseen" and len(scores.all["unseen"]) < len(scores.all["fitted"])
        note = "A click opens the system." + " Dot: sources conflict." * bool(scores.disputed)
        note += " n.t.: not testable, as no other liquid has data." * untestable
        title = join(
            [tag("span", "Deviation by system (", tables.measure(scores), ")" if scores.subject.as_factor else ", %)")]
        )
        self._map_card.show([Card(title, note, caption=self._title)])

    def _why_empty(self, scores: Scores, test: str, model: str) -> Markup:
        if scores.absence(test, model, ALL) == "not testable":
            reason = "Not testable: only one liquid has data, so none can be left out."
        else:
            reason = f"{REGISTRY[model].label} has no published parameters for this."
        link = address.link(view="accuracy", subject=self.settings.subject, test="fitted")
        return join([tag("p", reason), tag("a", "See the fitted points", href=link, class_="button")])

    def _draw_parity(self, scores: Scores, test: str, enlarged: bool) -> None:
        totals = {model: scores.all[test].get((model, ALL)) for model in scores.models}
        # The published sets cover different systems, so their figures do not compare.
        rivals = [model for model in totals if totals[model] and test != "published"]
        best = min(rivals, key=lambda model: scores.value(totals[model])) if len(rivals) > 1 else None
        cards, panes = [], []
        for model, total in totals.items():
            closest = tag("span", "closest", class_="badge") if model == best else None
            title = REGISTRY[model].label
            if total:
                cards.append(Card(title, summary=join([tables.summary(scores, total), closest]), caption=self._title))
            else:
                cards.append(Card(title, message=self._why_empty(scores, test, model)))
            panes.append(_pane(plots.parity(scores, test, model, enlarged) if total else None))
        self._parity.show(cards, panes)

    def _draw_versus(self, scores: Scores, test: str, enlarged: bool) -> None:
        ours = "unseen" if test == "unseen" and scores.shared["unseen"] else "fitted"
        plot = plots.published_against_fitted(scores, ours, enlarged)
        drawn = [model for model in MODELS if (model, ALL) in scores.shared["published"]]
        keys = [Key(REGISTRY[model].label, COLORS[model], marker=plots.MODEL_MARKERS[model]) for model in drawn]
        card = Card(
            "Published against fitted",
            summary=f"A point for each system. Below the line, the fitted set is the closer {TESTS[ours].title}.",
            legend=[*keys, Key("equally close", NEUTRAL)],
            caption=scores.subject.label,
        )
        empty = Card(card.title, message=tag("p", "No published set covers these measurements."))
        self._versus.show([empty if plot is None else card], [_pane(plot)], after=tables.comparison(scores))

    def script(self) -> str:
        keys = ["model", "solute", "il"] if self.scores.subject.by_solute else ["model", "il"]
        return _SCRIPT.format(query=self.scores.query, test=self.settings.test, keys=keys)


def _pane(plot: object) -> pn.viewable.Viewable:
    if plot is None:
        return pn.Spacer()
    return pn.pane.HoloViews(plot, backend="bokeh", sizing_mode="stretch_both", linked_axes=False, margin=0)
