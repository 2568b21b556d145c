"""Which liquid to try for a gas, and how sure that is."""

from collections.abc import Callable
from typing import Any

import panel as pn
from bokeh.palettes import Viridis256

from ileos import InputError, NoParameters
from ileos.data.export import to_csv, to_xlsx
from ileos.screening import RANKED
from ileos.substances import FAMILIES, LIQUIDS, parse_liquid

from ...plots.heat_map import HeatMap, on_pick
from ...shell.background import Job
from ...shell.state import Choices, State
from ...widgets import controls
from ...widgets.components import Card, Cards, Form
from ...widgets.controls import Field, gather
from ...widgets.markup import tag
from ...widgets.prose import subscripted
from ...widgets.style import stylesheet
from ..base import View
from . import words
from .fields import side_fields
from .plots import LiquidScatter, show_heat_map
from .request import Request, Solved, pin_query, solve, without_stripper
from .settings import OPENING, Settings
from .standings import LABELS, Standings
from .table import Table

_PLOT_HEIGHT = "clamp(15.4 * var(--type), 33vh - 20px, 420px)"
# Columns whose first click puts the largest on top.
_LARGEST_FIRST = ("measured_points",)

Wanted = tuple[Request, Request | None]
Outcome = Solved | str


def _attempt(request: Request) -> Outcome:
    try:
        return solve(request)
    except (InputError, NoParameters) as error:
        return str(error)


def _attempts(wanted: Wanted) -> list[Outcome]:
    return [_attempt(request) for request in wanted if request]


class Screening(View):
    """The scenario is solved in the background. Ranking, filtering and selecting only rearrange its table."""

    settings_class = Settings

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._open_at_preset()
        self.standings: Standings | None = None
        self._job = Job(state)
        self._wanted: Wanted | None = None
        self._outcomes: list[Outcome] = []
        self._heat_map = HeatMap("screening:heat-map", Viridis256, "Chain length n")
        on_pick(self._heat_map.cells, self._pick)
        self._trade_off = LiquidScatter("screening:trade-off", "capacity_mol_kg", "selectivity", self._pick)
        self._real = LiquidScatter("screening:real", "selectivity", "real_selectivity", self._pick)
        styles = [stylesheet("board"), stylesheet("screening")]
        self._heading = Form(state, self._heading_fields, stylesheets=styles)
        self._table = Form(state, self._table_fields, stylesheets=styles)
        self._above = Cards([self._heat_map.plot, self._trade_off.plot], plot_height=_PLOT_HEIGHT, stylesheets=styles)
        self._below = Cards([self._real.plot], plot_height=330, stylesheets=styles)
        self._layout = pn.Column(
            self._heading, self._above, self._table, self._below, sizing_mode="stretch_width", margin=0
        )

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
        return problems

    def fields(self) -> list[Field]:
        return side_fields(self.state, self.settings)

    def refresh(self) -> None:
        self._catch_up()
        if not self._job.running:
            self._draw()

    def _catch_up(self) -> None:
        pin = self.settings.pin
        wanted = Request.of(self.state, self.settings), Request.at(self.state, pin) if pin else None
        # Work in progress is left to finish, so that the ranking follows a drag; the latest scenario comes next.
        if wanted == self._wanted or self._job.running:
            return
        if self._wanted is None:
            # The first ranking comes with the view, which then never stands empty.
            self._wanted, self._outcomes = wanted, _attempts(wanted)
        else:
            self._wanted = wanted
            self._job.start(lambda _: _attempts(wanted), self._solved, lambda message: self._solved([message]))

    def _solved(self, outcomes: list[Outcome]) -> None:
        self._outcomes = outcomes
        self._draw()
        if self.state.view == "screening":
            self._catch_up()

    def _draw(self) -> None:
        current, pinned = [*self._outcomes, "", ""][:2]
        if isinstance(current, str):
            self.standings = None
            message = tag("p", "Nothing is ranked until the problem above is put right.")
            self._above.show([Card(title, message=message) for title in ("Ranking", "Capacity against selectivity")])
            self._below.show([])
        else:
            pin = pinned if self.settings.pin and isinstance(pinned, Solved) else None
            self.standings = Standings(current, self.settings, pin)
            self._draw_plots(self.standings)
        self._heading.refresh()
        self._table.refresh()

    def _draw_plots(self, standings: Standings) -> None:
        enlarged, conditions = self.state.present, standings.request.conditions(self.state)
        show_heat_map(self._heat_map, standings, enlarged)
        self._trade_off.show_trade_off(standings, enlarged)
        if "real_selectivity" in standings.table:
            self._real.show_parity(standings, enlarged)
        self._above.show([words.heat_map_card(standings, conditions), words.trade_off_card(standings, conditions)])
        selected = words.selected_card(standings, self.state.p_unit)
        self._below.show([words.real_card(standings, conditions)], after=selected)

    def _conditions(self, standings: Standings) -> str:
        return f"{standings.request.conditions(self.state)}; {words.model_text(standings)}"

    def _pick(self, name: str) -> None:
        if name in LABELS:
            with self.state.batch():
                self.settings.pick = self.state.liquid = name

    def _sort(self, name: str) -> None:
        settings = self.settings
        if name in RANKED and name != settings.rank_by:
            settings.param.update(rank_by=name, sort="rank")
            return
        name = "rank" if name in RANKED else name
        first, second = (f"-{name}", name) if name in _LARGEST_FIRST else (name, f"-{name}")
        settings.sort = second if settings.sort == first else first

    def _pin(self) -> None:
        self.settings.pin = pin_query(self.state, self.settings)

    def _pin_fields(self) -> list[Field]:
        if not self.settings.pin or len(self._outcomes) < 2:
            return []
        if self.standings and (pinned := self.standings.pinned):
            text = f"{pinned.request.title}, {self._conditions(pinned)}"
        else:
            text = self._outcomes[1] if isinstance(self._outcomes[1], str) else self._outcomes[1].request.title
        remove = controls.button("Unpin", lambda: setattr(self.settings, "pin", ""))
        return [gather([remove], "div", tag("b", "Pinned"), tag("span", text), class_="pin")]

    def _heading_fields(self) -> list[Field]:
        if (standings := self.standings) is None:
            problems = [
                Field(tag("p", subscripted(str(text)), class_="warning", role="alert")) for text in self._outcomes[:1]
            ]
            return [Field(tag("div", tag("h1", "Screening"), class_="heading")), *problems, *self._pin_fields()]
        conditions = tag("span", self._conditions(standings), class_="note conditions")
        title = tag("h1", standings.request.title), *words.uncalibrated(standings), conditions
        pin = controls.button("Pin", self._pin, help="Keep this scenario, to compare the next one with it.")
        problem = standings.solved.problem
        return [
            gather([gather([pin], class_="row actions")], "div", *title, class_="heading"),
            Field(tag("div", words.verdict(standings), class_="verdict", role="status")),
            *([Field(tag("p", subscripted(problem), class_="warning", role="alert"))] if problem else []),
            *self._pin_fields(),
        ]

    def _download(self, standings: Standings, kind: str, write: Callable[..., bytes]) -> Field:
        request, rows = standings.request, standings.listed
        name = f"ileos-screening-{request.gas}-over-{request.over}.{kind.lower()}"
        explanation = "These rows with every column, the units, the conditions and the version of ileos."
        return controls.download(kind, name, lambda: write(rows, rows.attrs), explanation)

    def _table_fields(self) -> list[Field]:
        if (standings := self.standings) is None:
            return []
        listed = len(standings.listed)
        count = f"{listed} liquids" if listed == len(LIQUIDS) else f"{listed} of {len(LIQUIDS)} liquids"
        tools = [
            controls.text(self.settings.param.find, placeholder="Filter: bmim, dca, C8"),
            *(self._download(standings, *each) for each in (("CSV", to_csv), ("xlsx", to_xlsx))),
        ]
        top = gather([gather(tools, class_="row actions")], "header", tag("h2", count), words.not_modelled())
        if listed:
            body = Table(standings, self.settings.sort, self.state.p_unit).field(self._sort, self._pick)
        else:
            body = controls.note("No liquid passes the filter." if standings.rows else "Every liquid is hidden.")
        return [gather([top, body], "section", class_="card listing")]

    def _call(self, standings: Standings) -> str:
        arguments: dict[str, Any] = standings.request.arguments | {"rank_by": standings.by}
        if standings.solved.problem:
            arguments = without_stripper(arguments)
        if not isinstance(arguments.get("parameters", ""), str):
            arguments["parameters"] = "ileos-parameters.toml"
        if 0 < len(self.settings.families) < len(FAMILIES):
            arguments["liquids"] = self.settings.families
        if self.settings.hide:
            arguments["hide"] = self.settings.hide
        lines = "".join(f"    {name}={value!r},\n" for name, value in arguments.items())
        return f"ileos.screen(\n{lines})" + '.filter(regex="^(?!working)")' * bool(standings.solved.problem)

    def script(self) -> str:
        if (standings := self.standings) is None or not standings.rows:
            return ""
        lines = ["import ileos", "", "# Temperatures in K, pressures in Pa."]
        for name, each in (("table", standings), ("pinned", standings.pinned)):
            if each:
                lines += [
                    f"{name} = {self._call(each)}",
                    f'print({name}.drop(columns="warnings").to_string(index=False))',
                ]
        return "\n".join(lines) + "\n"
