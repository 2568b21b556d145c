"""Run a fit in the background, apply it, and show what it found."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import panel as pn
from bokeh.models.annotations.geometry import Span as Guide

import ileos
from ileos import MODELS, InputError
from ileos.data.export import to_xlsx
from ileos.data.parameter_file import SAVED_MODELS, UserParameters
from ileos.fitting.observations import conditions
from ileos.fitting.outcome import Fit

from ..plots.chart import Axis, Chart, Parts, Span, update_source
from ..plots.panels import DEVIATION
from ..plots.points import citations, credit
from ..plots.quantities import pressure, temperature
from ..shell.background import Job
from ..shell.state import State
from ..shell.wording import plain
from ..widgets import controls
from ..widgets.cards import Card, Cards, Key
from ..widgets.components import Form
from ..widgets.controls import Field
from ..widgets.markup import Markup, explained, table, tag
from ..widgets.style import COLORS, MARKERS, stylesheet
from ..widgets.units import PRESSURE_UNITS, TEMPERATURE_UNITS
from .words import count, warning

PARAMETER_FILE = "ileos-parameters.toml"
_MAX_DRAWN = 2000
_NEUTRAL = "#7c8794"
_DEVIATION = Axis(DEVIATION)
_HEADERS = (
    "Model",
    "Parameter",
    "Start",
    "Fitted",
    explained("95 % interval", "From the scatter about the fitted curve, if the points' errors are independent."),
    explained(
        "Deviation before → after",
        "The average absolute deviation. A fit minimises squares, so this can rise a little.",
    ),
)


def save_button(state: State, label: str = "Save parameters") -> Field:
    """A button that downloads all of the visitor's own parameters."""
    explanation = "Download your parameters as a TOML file, for this page, the command line and Python."

    def content() -> bytes:
        if not state.user_parameters:
            raise InputError("There are no parameters of your own to save. Fit some, or load their file.")
        return str(state.user_parameters.to_toml()).encode()

    return controls.download(label, PARAMETER_FILE, content, explanation)


def _marker(model: str) -> str:
    return MARKERS[MODELS.index(model) % len(MARKERS) if model in MODELS else 0]


def _color(model: str) -> str:
    return COLORS.get(model, _NEUTRAL)


def _subject(step: Fit) -> str:
    observed = step.observations
    return observed.property.label + (f" of {observed.solute.label}" if observed.solute else "")


def _percent(value: float) -> str:
    return f"{value:.3g} %" if value < 1000 else "over 1000 %" if value >= 1000 else "none"


def _row(row: dict[Any, Any]) -> list[Any]:
    model, interval = SAVED_MODELS[row["model"]], f"{row['low_95']:.5g} to {row['high_95']:.5g}"
    symbols = {p.slope: f"slope of {p.symbol}" for p in model.binary} | {
        p.name: p.symbol for p in (*model.binary, *model.pure)
    }
    return [
        model.label,
        symbols[row["parameter"]] + (f" ({row['unit']})" if row["unit"] else ""),
        f"{row['start']:.5g}",
        tag("b", f"{row['value']:.5g}"),
        interval if np.isfinite(row["low_95"]) else "not determined",
        f"{_percent(row['aad_before_percent'])} → {_percent(row['aad_after_percent'])}",
    ]


def _table(fit: Fit) -> Markup:
    several = len(fit.steps) > 1
    rows = ([_subject(step)] * several + _row(row) for step in fit.steps for row in step.table.to_dict("records"))
    return table(["Fitted to"] * several + list(_HEADERS), rows, "Fitted parameters")


def _workbook(fit: Fit) -> bytes:
    notes = {f"remark {number}": text for number, text in enumerate((*fit.warnings, *fit.notes), 1)}
    return to_xlsx({"Parameters": fit.table, "Residuals": fit.residuals}, notes)


@dataclass(frozen=True)
class _Applied:
    """A fit, the visitor's parameters since, and what an undo returns to."""

    fit: Fit
    parameters: UserParameters
    earlier_parameters: UserParameters | None
    earlier_choice: str


class FitReport:
    """The ``summary`` and the ``residuals`` of the last fit. ``changed`` is called as a fit moves on."""

    def __init__(self, state: State, changed: Callable[[], None]) -> None:
        self._state, self._changed = state, changed
        self._job = Job(state)
        self._applied: _Applied | None = None
        self._error = ""
        self._drawn: object = None
        self.summary = Form(state, self._fields, stylesheets=[stylesheet("data")])
        self.residuals = pn.Column(sizing_mode="stretch_width", margin=0)

    @property
    def shown(self) -> Fit | None:
        """The last fit, for as long as its system is on screen and its values are in use."""
        state, applied = self._state, self._applied
        if applied is None or state.parameters != "user" or state.user_parameters is not applied.parameters:
            return None
        has_gas = any(str(step.observations.solute or state.gas) == state.gas for step in applied.fit.steps)
        return applied.fit if has_gas and applied.fit.observations.liquid.name == state.liquid else None

    def button(
        self,
        label: str,
        arguments: Callable[[], dict[str, Any]],
        then: Callable[[], None] = lambda: None,
        **options: Any,
    ) -> Field:
        """A button that fits with ``arguments`` as in `ileos.fit`, and calls ``then`` as the result is applied."""
        return controls.button(label, lambda: self._start(arguments(), then), **options)

    def progress(self) -> list[Field]:
        """The progress bar and the means to cancel, while a fit runs."""
        if not self._job.running:
            return []
        return [
            controls.progress(self._job.fraction, self._job.text or "Fitting…"),
            controls.button("Cancel", self._cancel),
        ]

    def _cancel(self) -> None:
        self._job.cancel()
        self._changed()

    def _start(self, arguments: dict[str, Any], then: Callable[[], None]) -> None:
        state = self._state
        arguments = {"parameters": state.parameter_set, **arguments}

        def work(report: Callable[..., None]) -> Fit:
            return ileos.fit(
                **arguments, progress=lambda done, model: report(done, f"Fitting {SAVED_MODELS[model].label}…")
            )

        def done(fit: Fit) -> None:
            # Only what was fitted is taken over, since a file may have been loaded meanwhile.
            merged = (state.user_parameters or UserParameters()) | fit.entries
            self._applied = _Applied(fit, merged, state.user_parameters, state.parameters)
            then()
            state.param.update(user_parameters=merged, parameters="user")
            self._changed()

        def failed(message: str) -> None:
            self._error = message
            self._changed()

        self._error = ""
        self._job.start(work, done, failed, lambda _fraction, _text: self._changed())
        self._changed()

    def _undo(self) -> None:
        if applied := self._applied:
            self._applied = None
            self._state.param.update(user_parameters=applied.earlier_parameters, parameters=applied.earlier_choice)

    def _fields(self) -> list[Field]:
        fields = [warning(f"Nothing was fitted. {self._error}")] if self._error else []
        if fit := self.shown:
            actions = controls.row(
                save_button(self._state),
                controls.download("Report", "ileos-fit.xlsx", lambda: _workbook(fit), "Download values and residuals."),
                controls.button("Undo", self._undo, help="Return to the parameters from before this fit."),
            )
            sizes = (
                count(len(step.observations.rows), f"{step.observations.property.label} point") for step in fit.steps
            )
            title = tag("h2", f"Your fit to {', then '.join(sizes)}")
            fields += [
                controls.gather([actions], "div", title, class_="row top"),
                Field(_table(fit)),
                *(warning(plain(text)) for text in fit.warnings),
                controls.note(
                    " ".join(["These values now apply in the other views, as the set “Yours”.", *map(plain, fit.notes)])
                ),
            ]
        return [controls.gather(fields, "section", class_="card report", aria_label="Your fit")] if fields else []

    def refresh(self, kind: str = "") -> None:
        """Bring the report up to date, with the residuals of the step that fitted this kind of measurement."""
        self.summary.refresh()
        state = self._state
        steps = [
            step
            for step in (self.shown.steps if self.shown else ())
            if str(step.observations.solute or state.gas) == state.gas
        ]
        fit = next((step for step in steps if step.observations.property.name == kind), steps[-1] if steps else None)
        if (wanted := fit and (fit, state.p_unit, state.T_unit, state.present)) != self._drawn:
            self._drawn = wanted
            self.residuals.objects = [self._residual_plots(fit)] if fit else []

    def _residual_plots(self, fit: Fit) -> Cards:
        state, residuals = self._state, fit.residuals
        rows = residuals.iloc[:: len(residuals) // _MAX_DRAWN + 1]
        T, p = conditions(rows)
        against = [(temperature(state.T_unit), T), *([(pressure(state.p_unit), p)] if np.ptp(p) else [])]
        parts, deviations, plots = Parts(state.present), Span(), []
        deviations.fit(_DEVIATION, np.append(rows["deviation_after_percent"], 0), force=True)
        for quantity, values in against:
            axes, span = (Axis(quantity), _DEVIATION), Span()
            source = parts.source(f"residuals:{quantity.key}")
            update_source(source, self._columns(rows, quantity.show(values)))
            span.fit(axes[0], quantity.show(values), force=True)
            chart = Chart(parts, axes, (span, deviations), source)
            chart.name_axes(axes)
            chart.plot.add_layout(Guide(location=0, dimension="width", line_color=_NEUTRAL))
            plots.append(chart.plot)
        keys = [
            Key(SAVED_MODELS[model].label, _color(model), marker=_marker(model)) for model in rows["model"].unique()
        ]
        note = f"{len(rows):,} of {len(residuals):,} are drawn." if len(rows) < len(residuals) else ""
        own = ["Your own measurements."] * bool(rows["own"].any())
        sources = " ".join([*own, credit(rows.loc[~rows["own"].astype(bool), "source"].unique())]).strip()
        titles = (f"Residuals in the {_subject(fit)} against {each.label.split()[0].lower()}" for each, _ in against)
        cards = [Card(title, note, keys, sources=sources) for title in titles]
        return Cards(plots, cards, plot_height=200, margin=(10, 0))

    def _columns(self, rows: pd.DataFrame, across: Any) -> dict[str, Any]:
        state, short = self._state, citations()["short"]
        records = rows.to_dict("records")
        T_unit, p_unit = TEMPERATURE_UNITS[state.T_unit], PRESSURE_UNITS[state.p_unit]
        return {
            "x": across,
            "y": rows["deviation_after_percent"].to_numpy(),
            "marker": [_marker(model) for model in rows["model"]],
            "size": [11 if state.present else 7] * len(rows),
            "fill": [_color(model) for model in rows["model"]],
            "source": [row["source"] if row["own"] else short[row["source"]] for row in records],
            "conditions": [
                T_unit.text(r["T_K"]) + (f", {p_unit.text(r['p_MPa'])}" if "p_MPa" in r else "") for r in records
            ],
            "reading": [f"{SAVED_MODELS[r['model']].label}: {r['deviation_after_percent']:+.2f} %" for r in records],
        }
