"""How far each model lies from the measurements. Everything here is read from stored results."""

from functools import cache

import panel as pn
from bokeh.palettes import YlOrBr9, interp_palette

from ileos.calibration.validation import is_stale

from ...plots.credits import credit
from ...plots.heat_map import MARK_FILL, NEUTRAL, HeatMap, on_pick
from ...plots.models import model_color, model_label, model_marker
from ...shell import address
from ...shell.state import State
from ...widgets import controls
from ...widgets.cards import Card, Cards, Key
from ...widgets.components import Form, Html
from ...widgets.controls import Field
from ...widgets.markup import Markup, join, subscripted, tag
from ...widgets.style import stylesheet
from ..base import View
from . import fields, plots, tables
from .scores import ALL, Scores, anions_of, scores_of
from .settings import EVERY_ANION, Settings
from .subjects import TESTS

_PALETTE = interp_palette(YlOrBr9[:0:-1], 64)
_SLOTS = tag("div", tag("div", data_slot=0), tag("div", data_slot=1), class_="halves")
_PARITY_HEIGHT = "clamp(175px, 50vh - 10.6 * var(--type), 420px)"
_STALE = "The measurements or parameters have changed since these results were stored. Run: ileos validate --refresh"
_SCRIPT = """from ileos.calibration.validation import all_points
from ileos.calibration.validation.statistics import deviations

rows = all_points().query({query!r})
overall = deviations(rows, {test!r}, ["model"])
systems = deviations(rows, {test!r}, {keys!r})
print(overall.to_string(), systems.to_string(), sep="\\n\\n")

covered = rows[rows["published"].notna()]
for test in ("published", "fitted", "unseen"):
    print(f"\\n{{test}}, on the points that the published set covers")
    print(deviations(covered, test, ["model"]).to_string())
"""

_ROWS = {"il": ("liquid", "its plot"), "anion": ("anion", "its liquids"), "solute": ("gas", "its liquids")}
_DIAGONAL = Key("model equals measurement", NEUTRAL)
_MOST_PAPERS = 30

_stale = cache(is_stale)


def _credit(sources: set[str]) -> str:
    """Name the papers behind a figure or, where they are too many for a caption, the compilations that hold them."""
    if len(sources) <= _MOST_PAPERS:
        return credit(sources)
    where = "as compiled in NIST ILThermo and the NIST ThermoML archive; ileos's data credits list each"
    return f"Measurements: {len(sources)} sources, {where}.\n{credit(())}"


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
        subject, conflicts, anion = self.settings.subject, self.settings.conflicts, self.settings.anion
        # An anion that the new property was not measured in gives way to all of them.
        return scores_of(subject, conflicts, anion if anion in anions_of(subject, conflicts) else EVERY_ANION)

    @property
    def _title(self) -> str:
        scores = self.scores
        salts = f": [{subscripted(scores.anion)}] salts" * (scores.anion != EVERY_ANION)
        return f"{scores.subject.label} {TESTS[self.settings.test].title}{salts}"

    def _open(self, link: str) -> None:
        if link:
            self.state.open(link)

    def _heading_fields(self) -> list[Field]:
        return [
            fields.heading(self.settings, self.scores, self._title),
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
        self._table.content = str(tables.by_row(self.scores, self.settings.test))
        self._drawn = wanted

    def _draw_heat_map(self, scores: Scores, test: str, enlarged: bool) -> None:
        plots.show_heat_map(self._heat_map, scores, test, enlarged)
        self._halves.content = str(tag("div", _SLOTS, class_="top", style=f"--map-rows:{len(scores.rows)}"))
        untestable = test.startswith("unseen") and len(scores.all[test]) < len(scores.all["fitted"])
        row, opens = _ROWS[scores.column]
        note = f"A click on a row opens {opens}." + " n.t.: not testable, as too few others have data." * untestable
        title = tag(
            "span", f"Deviation by {row} (", tables.measure(scores), ")" if scores.subject.as_factor else ", %)"
        )
        legend = [Key("a series is disputed", MARK_FILL, marker="circle")] * bool(scores.disputed)
        sources = _credit(set(scores.points["source"]))
        self._map_card.show([Card(title, note, legend, caption=self._title, sources=sources)])

    def _why_empty(self, scores: Scores, test: str, model: str) -> Markup:
        if scores.absence(test, model, ALL.key) == "not testable":
            reason = "Not testable: too few other liquids have data for this to be left out."
        else:
            reason = f"{model_label(model)} has no published parameters for this."
        link = address.link(view="accuracy", subject=scores.name, anion=scores.anion, test="fitted")
        return join([tag("p", reason), tag("a", "See the fitted points", href=link, class_="button")])

    def _parity_card(self, scores: Scores, test: str, model: str, closest: bool) -> Card:
        rows, every = plots.drawn(scores, test, model)
        if rows.empty:
            return Card(model_label(model), message=self._why_empty(scores, test, model))
        badge = tag("span", "closest", class_="badge") if closest else None
        label = "a measured point" if every == 1 else f"one measured point in {every}; the figures count all"
        return Card(
            model_label(model),
            summary=join([tables.summary(scores, scores.all[test][model, ALL.key]), badge]),
            caption=self._title,
            unlisted=[Key(label, model_color(model), marker=model_marker(model)), _DIAGONAL],
            sources=_credit(set(rows["source"])),
        )

    def _draw_parity(self, scores: Scores, test: str, enlarged: bool) -> None:
        totals = {model: total for model in scores.models if (total := scores.all[test].get((model, ALL.key)))}
        # Figures on different points do not compare.
        comparable = len(totals) > 1 and len({total["points"] for total in totals.values()}) == 1
        best = min(totals, key=lambda model: scores.value(totals[model])) if comparable else None
        cards = [self._parity_card(scores, test, model, model == best) for model in scores.models]
        shown = zip(scores.models, cards, strict=True)
        panes = [_pane(None if card.message else plots.parity(scores, test, model, enlarged)) for model, card in shown]
        thinned = any(plots.drawn(scores, test, model)[1] > 1 for model in scores.models)
        after = tag("p", "The plots draw an even sample of the points; the figures count all.", class_="note")
        self._parity.show(cards, panes, after=after if thinned else "", together=self._title)

    def _draw_versus(self, scores: Scores, test: str, enlarged: bool) -> None:
        ours = "unseen" if test == "unseen" and scores.shared["unseen"] else "fitted"
        plot = plots.published_against_fitted(scores, ours, enlarged)
        drawn = [model for model in scores.models if (model, ALL.key) in scores.shared[ours]]
        keys = [Key(model_label(model), model_color(model), marker=model_marker(model)) for model in drawn]
        card = Card(
            "Published against fitted",
            summary=f"A point for each liquid. Below the line, the fitted set is the closer {TESTS[ours].title}.",
            legend=[*keys, Key("equally close", NEUTRAL)],
            caption=scores.subject.label,
            sources=_credit(set(scores.points.dropna(subset="published")["source"])),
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


VIEW = Accuracy
