"""Which liquid to try for a gas, and how sure that is."""

from collections.abc import Callable
from functools import cached_property, partial

import pandas as pd
import panel as pn
from bokeh.palettes import Viridis256

from ileos import InputError
from ileos.data.export import to_csv, to_xlsx
from ileos.models import REGISTRY
from ileos.substances import parse_liquid

from ...plots.heat_map import HeatMap, on_pick
from ...shell.background import Job
from ...shell.state import Choices, State
from ...widgets import controls
from ...widgets.cards import Card, Cards
from ...widgets.components import Form
from ...widgets.controls import Field, Value, gather
from ...widgets.markup import explained, tag
from ...widgets.style import stylesheet
from ..base import View
from . import answer, plots
from .columns import Shown, readable
from .fields import side_fields
from .lists import Listing
from .request import Request, pin_query
from .script import script
from .selected import selected_card
from .settings import CATION_KINDS, OPENING, PAGES, PLOTTED, Settings
from .standings import Standings, Wanted, prepare
from .table import Table

_SETS = {"fitted": "", "published": ", published set", "yours": ", your parameters"}
_TRADE_OFF_HEIGHT = "clamp(20 * var(--type), 100vh - 410px, 620px)"


class Screening(View):
    """Solving and ranking run in the background; sorting, paging and choosing axes only redraw."""

    settings_class = Settings

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._open_at_preset()
        self.standings: Standings | None = None
        self._problem = ""
        self._job = Job(state)
        self._wanted: Wanted | None = None
        self._trade_off: plots.TradeOff | None = None
        self._plot: object = None
        styles = [stylesheet("board"), stylesheet("screening")]
        self._top = Form(state, self._top_fields, stylesheets=styles)
        self.cards = Cards(plot_height="var(--height)", stylesheets=styles)
        self._body = Form(state, self._body_fields, stylesheets=styles)
        self._layout = pn.Column(self._top, self.cards, self._body, sizing_mode="stretch_width", margin=0)

    def __panel__(self) -> pn.Column:
        return self._layout

    def _open_at_preset(self) -> None:
        """The temperature is shared with the other views, whose default is not the opening preset's."""
        if self.state.T == Choices.T and "T" not in self.state.named:
            self.state.T = OPENING.T

    def opened(self) -> list[str]:
        self._open_at_preset()
        settings, problems = self.settings, []
        checks: dict[str, Callable[[str], str]] = {
            "pick": lambda name: parse_liquid(name).name,
            "pin": lambda query: query if Request.at(self.state, query) else "",
        }
        for name, check in checks.items():
            try:
                setattr(settings, name, getattr(settings, name) and check(getattr(settings, name)))
            except InputError as error:
                setattr(settings, name, "")
                problems.append(f"Ignored the {name} in the address. {error}")
        if settings.shown == "table":
            settings.show = "table"  # or clearing the filter that opened it would turn the page
        return problems

    def fields(self) -> list[Field]:
        return side_fields(self.state, self.settings)

    def script(self) -> str:
        return script(self.standings, self.settings.top) if self.standings else ""

    def refresh(self) -> None:
        self._catch_up()
        if not self._job.running:
            self._draw()

    def _catch_up(self) -> None:
        wanted = Wanted.of(self.state, self.settings)
        # Work in progress is left to finish, so that the ranking follows a drag; the latest scenario comes next.
        if wanted == self._wanted or self._job.running:
            return
        first, self._wanted = self._wanted is None, wanted
        if first and wanted.page == "list":
            # The short list comes with the view, which then does not open empty.
            self._take(prepare(wanted))
        else:
            self._job.start(lambda _: prepare(wanted), self._prepared, self._prepared)

    def _take(self, outcome: Standings | str) -> None:
        self.standings, self._problem = (None, outcome) if isinstance(outcome, str) else (outcome, "")

    def _prepared(self, outcome: Standings | str) -> None:
        self._take(outcome)
        self._draw()
        if self.state.view == "screening":
            self._catch_up()

    @cached_property
    def _map(self) -> HeatMap:
        heat_map = HeatMap("screening:map", Viridis256)
        on_pick(heat_map.cells, self._pick)
        return heat_map

    def _figure(self, standings: Standings) -> tuple[Card, object, str]:
        """Draw the page's plot, and return its card, the plot and its height."""
        settings, state = self.settings, self.state
        if standings.wanted.page == "map":
            height = f"calc({7 + 1.3 * len(plots.map_cations(standings, settings)):.1f} * var(--type))"
            return plots.show_map(self._map, standings, settings, state), self._map.plot, height
        x, y = (plots.plotted(standings, key, state) for key in (settings.x_axis, settings.y_axis))
        if self._trade_off is None or self._trade_off.logs != (x.log, y.log):
            self._trade_off = plots.TradeOff((x.log, y.log), self._pick)
        return self._trade_off.show(standings, (x, y), settings.pick, state), self._trade_off.plot, _TRADE_OFF_HEIGHT

    def _draw(self) -> None:
        if self.standings and self.standings.wanted.page in ("map", "trade-off"):
            card, plot, height = self._figure(self.standings)
            self.cards.pane.styles = {"--height": height}
            self.cards.show([card], None if plot is self._plot else [plot])
            self._plot = plot
        else:
            self.cards.show([])
        self._top.refresh()
        self._body.refresh()

    def _pick(self, name: str) -> None:
        with self.state.batch():
            self.settings.pick = self.state.liquid = parse_liquid(name).name

    def _turn_to(self, page: str) -> None:
        self.settings.param.update(show=page, page=0)

    def _heading(self, standings: Standings) -> Field:
        notes = standings.table.attrs
        model = explained(REGISTRY[notes["model"]].label + _SETS[notes["parameters"]], readable(notes["one model"]))
        conditions = tag("span", f"{standings.request.conditions(self.state)}; ", model, class_="note conditions")
        return Field(tag("div", tag("h1", standings.request.title), conditions, class_="heading"))

    def _column_choice(self, standings: Standings, setting: str) -> Field:
        options = {key: Shown.of(key, self.state).title for key in PLOTTED}
        missing = {key: "needs a mixed feed" for key in PLOTTED if key not in standings.table}
        return controls.choice(self.settings.param[setting], options, disabled=missing)

    def _tools(self, standings: Standings) -> list[Field]:
        """Return the controls that belong to the page in sight."""
        settings, page = self.settings, standings.wanted.page
        if page == "map":
            return [self._column_choice(standings, "color"), controls.choice(settings.param.cations, CATION_KINDS)]
        if page not in ("table", "trade-off"):
            return []
        find = Value("find", "Filter", settings.find, lambda text: settings.param.update(find=text, page=0))
        own = [self._column_choice(standings, axis) for axis in ("y_axis", "x_axis")]
        pin = partial(setattr, settings, "pin", pin_query(self.state, settings))
        return [
            *([controls.text(find, "bmim, dca, C8")] if page == "table" else own),
            controls.choice(settings.param.liquids, {"measured": "With measurements", "all": "Every combination"}),
            controls.button("Pin", pin, help="Keep this scenario, to compare the next one with it."),
        ]

    def _pin_fields(self, standings: Standings) -> list[Field]:
        if (request := standings.wanted.pinned) is None:
            return []
        pinned = standings.pinned
        text = readable(pinned) if isinstance(pinned, str) else f"{request.title}, {request.conditions(self.state)}"
        remove = controls.button("Unpin", partial(setattr, self.settings, "pin", ""))
        return [gather([remove], "div", tag("b", "Pinned"), tag("span", text), class_="pin")]

    def _top_fields(self) -> list[Field]:
        state, settings = self.state, self.settings
        if (standings := self.standings) is None:
            title = Field(tag("div", tag("h1", "Screening"), class_="heading"))
            if not self._problem:
                return [title, controls.progress(None, "Ranking the liquids")]
            cause = tag("p", readable(self._problem))
            return [
                title,
                gather(answer.model_mends(state, settings), "div", cause, class_="verdict empty", role="alert"),
            ]
        pages = controls.choice(Value("show", "Show", settings.shown, self._turn_to), PAGES, "pages")
        tools = [gather(found, class_="row page-tools")] if (found := self._tools(standings)) else []
        return [
            self._heading(standings),
            answer.verdict(standings, state, settings),
            pages,
            *tools,
            *self._pin_fields(standings),
        ]

    def _downloads(self, standings: Standings, rows: pd.DataFrame) -> list[Field]:
        request, page = standings.request, standings.wanted.page
        stem = f"ileos-{'screening' if page == 'table' else PAGES[page].lower().replace(' ', '-')}"
        explanation = "These rows with every column, the units, the conditions and the version of ileos."

        def content(write: Callable[..., bytes]) -> bytes:
            return write(rows, (standings.short_list.sifted.notes() if page == "list" else {}) | rows.attrs)

        return [
            controls.download(
                kind, f"{stem}-{request.gas}-over-{request.over}.{kind.lower()}", partial(content, write), explanation
            )
            for kind, write in (("CSV", to_csv), ("xlsx", to_xlsx))
        ]

    def _body_fields(self) -> list[Field]:
        state, settings = self.state, self.settings
        if (standings := self.standings) is None:
            return []
        page = standings.wanted.page
        if page in ("list", "worth"):
            listing = Listing(standings, settings, state)
            footer = [answer.filter_counts(standings, settings)] if page == "list" else []
            parts = listing.fields(self._pick, footer, self._downloads(standings, listing.rows))
        else:
            parts = [gather([card], class_="card") for card in selected_card(standings, settings, state)]
            if page == "table":
                table = Table(standings, settings, state)
                parts.insert(0, table.field(self._pick, self._downloads(standings, table.rows)))
        return [*parts, *answer.own_liquids(standings, state), answer.not_modelled()]
