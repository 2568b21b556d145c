"""The Your data view: bring a table, see it against the models and the literature, fit it, and keep the result."""

from typing import Any

import pandas as pd
import panel as pn

from ileos import MODELS
from ileos.data import bundle
from ileos.data.parameter_file import SAVED_MODELS, UserParameters
from ileos.data.reading import Reading
from ileos.fitting.unknowns import models_for, usual
from ileos.properties import MEASUREMENTS, PROPERTIES, Measurement
from ileos.substances import parse_liquid
from ileos.systems.coverage import covers

from ...fits.report import FitReport
from ...fits.words import count
from ...plots import export
from ...plots.board import PlotBoard
from ...shell import address
from ...shell.state import MAX_OWN_LIQUIDS, State
from ...widgets import controls
from ...widgets.components import Form
from ...widgets.controls import Field
from ...widgets.markup import tag
from ...widgets.style import stylesheet
from ..base import View
from .corrections import Corrector
from .fields import side_panel
from .intake import intake
from .plots import plot_of
from .preview import preview
from .sets import DataSet, SetPicker, count_sets
from .settings import Settings
from .uploads import Upload, Uploads

_SLOPES = {"keep": None, "fit": True, "none": False}


class YourData(View):
    """The intake, the preview of the latest file, the fit, and the points against the models."""

    settings_class = Settings

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.uploads = Uploads(state, self._arrived)
        styles = [stylesheet("data")]
        corrector, picker = Corrector(self.uploads), SetPicker(self.go_to)
        self.intake = Form(state, lambda: intake(self.uploads.take, self.uploads.generation), stylesheets=styles)
        self.preview = Form(state, lambda: preview(self.uploads, corrector), stylesheets=styles)
        self.picker = Form(state, lambda: picker.fields(self.sets, self.current), stylesheets=styles)
        self.report = FitReport(state, self._follow_fit)
        self.board = PlotBoard(state, self._actions, plot_height=280)
        self.varied: dict[tuple[str, str], list[str]] = {}
        self.sets: dict[DataSet, int] = {}
        self.own = self.bundled = 0
        self._link = ""
        self._drawn: object = None
        self._points_seen: object = None
        self._files_seen: object = None
        parts = self.intake, self.preview, self.picker, self.report.summary, self.board, self.report.residuals
        self._layout = pn.Column(*parts, sizing_mode="stretch_width", margin=0)

    def __panel__(self) -> pn.Column:
        return self._layout

    @property
    def measured(self) -> Measurement:
        """The kind of measurement on screen."""
        return MEASUREMENTS[self.settings.property]

    @property
    def solute(self) -> str | None:
        """The gas on screen, if the property has one. Activity coefficients are fitted over all alkanes at once."""
        return self.state.gas if self.measured.needs_solute and self.measured.readable else None

    @property
    def current(self) -> DataSet:
        """The set on screen, whether or not the visitor has points of it."""
        return DataSet(self.settings.property, self.state.liquid, self.solute or "")

    @property
    def is_correlation(self) -> bool:
        """Whether the property comes from its own correlation, so that there is no model to choose."""
        return bool(PROPERTIES[self.measured.method].correlation)

    @property
    def models(self) -> list[str]:
        """The models that can be fitted to the property."""
        return [each.name for each in models_for(self.measured) if usual(each, self.measured, self.solute is not None)]

    def covers(self, model: str) -> bool:
        """Say whether a model has parameters to start from for the system on screen."""
        return self.is_correlation or covers(self.state.liquid, self.solute, model, self.state.parameter_set)

    def go_to(self, data_set: DataSet) -> None:
        """Show a set. A liquid that only the visitor knows is offered in every view from then on."""
        state = self.state
        self.settings.property, state.liquid, solute = data_set
        state.gas = solute or state.gas
        if not parse_liquid(state.liquid).known and len(state.own_liquids) < MAX_OWN_LIQUIDS:
            state.add_own_liquid(state.liquid)

    def _arrived(self, arrival: Upload | UserParameters | None) -> None:
        state = self.state
        if isinstance(arrival, UserParameters):
            state.param.update(user_parameters=(state.user_parameters or UserParameters()) | arrival, parameters="user")
            first = arrival.entries[0]
            self.go_to(
                self.current._replace(liquid=first.liquid.name, solute=first.solute.name if first.solute else "")
            )
            state.notify(f"Loaded {count(len(arrival.entries), 'fit')} from your file, now in use as the set “Yours”.")
        elif arrival and (new := count_sets(arrival.usable)):
            self.go_to(self.current if self.current in new else next(iter(new)))
        self.preview.refresh()

    def _follow_fit(self) -> None:
        self.board.heading.refresh()
        self.report.refresh(self.measured.name)

    def _follow_files(self) -> None:
        state = self.state
        self.uploads.follow()
        if state.uploads is not self._points_seen or state.upload_files is not self._files_seen:
            self._points_seen, self._files_seen = state.uploads, state.upload_files
            self.sets, self._drawn = count_sets(state.uploads), None
            self.intake.refresh()
            self.preview.refresh()
        self.picker.refresh()

    def refresh(self) -> None:
        """Draw the chosen system: the visitor's points if there are any, and the bundled ones."""
        state, measured = self.state, self.measured
        self._follow_files()
        none = pd.DataFrame(columns=list(measured.columns))
        bundled = bundle.measurements(measured.name, state.liquid, self.solute) if measured.bundled else none
        own = state.uploads.get(measured.name, none)
        own = own[(own["il"] == state.liquid) & (own["solute"] == self.solute if self.solute else True)]
        self.own, self.bundled = len(own), len(bundled)
        self._link = address.link(
            **plot_of(measured, own if measured.readable else bundled), liquid=state.liquid, gas=state.gas,
            models=[name for name in self.chosen_models() if name in MODELS] or None, parameters=state.parameters,
        )  # fmt: skip
        inputs = self._link, state.user_parameters, state.p_unit, state.T_unit, state.present
        if inputs != self._drawn:
            self._drawn = inputs
            self.board.show_address(self._link)
        self._follow_fit()

    def script(self) -> str:
        """Return the Python of the curves that are drawn."""
        return export.script(self.board.sheet) if self.board.sheet else ""

    def chosen_models(self) -> list[str]:
        """Return the models to draw and fit."""
        return [
            name for name in self.models if self.is_correlation or (name in self.settings.models and self.covers(name))
        ]

    def names(self, model: str) -> list[str]:
        """Return the parameters of a model that a fit varies."""
        default = usual(SAVED_MODELS[model], self.measured, self.solute is not None)
        return self.varied.get((self.settings.property, model), default)

    def _points(self) -> str:
        """Return whose points are fitted: the visitor's choice, if both kinds exist."""
        return self.settings.points if self.own and self.bundled else "yours" if self.own else "bundled"

    def _own_reading(self) -> Reading:
        """Return the visitor's points of the liquid on screen."""
        tables = {
            kind: rows.loc[rows["il"] == self.state.liquid, list(MEASUREMENTS[kind].columns)]
            for kind, rows in self.state.uploads.items()
        }
        return Reading({kind: rows for kind, rows in tables.items() if len(rows)})

    def _fit_arguments(self) -> dict[str, Any]:
        points, kind = self._points(), self.settings.property
        vary = {model: self.varied.get((kind, model)) for model in self.chosen_models() if self.names(model)}
        return {
            "data": None if points == "bundled" else self._own_reading(),
            "liquid": self.state.liquid,
            "solute": self.solute,
            "property": kind,
            "points": points,
            "slope": _SLOPES[self.settings.slope] if self.solute else None,
            # With the usual parameters, the fit suits their number to the points.
            **({"vary": vary} if any(vary.values()) else {"model": list(vary)}),
        }

    def _everything(self) -> dict[str, Any]:
        models = [
            name for name in self.settings.models if covers(self.state.liquid, None, name, self.state.parameter_set)
        ]
        return {
            "data": self._own_reading(),
            "liquid": self.state.liquid,
            "model": None if len(models) == len(MODELS) else models or None,
            "slope": _SLOPES[self.settings.slope],
        }

    def _fit_fields(self) -> list[Field]:
        if running := self.report.progress():
            return running
        fields = []
        if len(mine := [each for each in self.sets if each.liquid == self.state.liquid]) > 1:
            explanation = "Fit the pure liquid's parameters first, then each gas's on top of them."
            label = f"Fit all {len(mine)} of your sets for this liquid"
            fields.append(self.report.button(label, self._everything, primary=True, key="fit-all", help=explanation))
        if not (self.own or self.bundled):
            return fields or [controls.note("There are no points of this system to fit.")]
        label = {
            "yours": f"Fit to your {count(self.own, 'point')}",
            "bundled": f"Fit to {count(self.bundled, 'bundled point')}",
            "both": "Fit to your points and the bundled ones",
        }[self._points()]
        reason = "" if any(map(self.names, self.chosen_models())) else "choose a model and a parameter first"
        button = self.report.button(
            label, self._fit_arguments, primary=bool(self.own) and not fields, key="fit", disabled=reason
        )
        return [*fields, button]

    def _actions(self) -> list[Field]:
        target = "Pure liquid" if "view=pure" in self._link else "Solubility"
        return [*self._fit_fields(), Field(tag("a", f"Open in {target}", href=self._link, class_="button"))]

    def fields(self) -> list[Field]:
        """Return the system, what to fit, and the parameters that the visitor holds."""
        return side_panel(self)


VIEW = YourData
