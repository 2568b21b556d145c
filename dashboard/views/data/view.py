"""The Your data view: bring a table, see it against the models and the literature, fit it, and keep the result."""

from collections import Counter
from itertools import repeat
from typing import Any

import pandas as pd
import panel as pn

from ileos import MODELS
from ileos.data import bundle
from ileos.data.parameter_file import UserParameters
from ileos.data.quantities import KINDS
from ileos.data.reading import Reading
from ileos.fitting.observations import PROPERTIES, Property
from ileos.fitting.unknowns import usual
from ileos.models import REGISTRY

from ...fits.report import FitReport
from ...fits.words import count
from ...plots import export
from ...plots.board import PlotBoard
from ...shell import address
from ...shell.state import State
from ...widgets import controls
from ...widgets.components import Form
from ...widgets.controls import Field
from ...widgets.markup import tag
from ...widgets.style import stylesheet
from ..base import View
from .fields import side_panel
from .intake import Intake
from .plots import plot_of
from .preview import preview
from .settings import SOLUBILITY, Settings
from .uploads import Upload, Uploads

_MAX_SETS = 200
_SLOPES = {"keep": None, "fit": True, "none": False}

DataSet = tuple[str, str, str]  # property, liquid, and solute or ""


def _sets(points: dict[str, pd.DataFrame]) -> dict[DataSet, int]:
    """Return the number of points of each property and system, the largest first."""
    sizes: Counter[DataSet] = Counter()
    for kind, rows in points.items():
        solutes = rows["solute"].tolist() if "solute" in rows else repeat("")
        sizes.update(zip(repeat(kind), rows["il"].tolist(), solutes))
    return dict(sizes.most_common(_MAX_SETS))


class YourData(View):
    """The intake, the preview of the latest file, the fit, and the points against the models."""

    settings_class = Settings

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.uploads = Uploads(state, self._arrived)
        self.intake = Intake(state, self.uploads.take)
        self.preview = Form(state, lambda: preview(self.uploads), stylesheets=[stylesheet("data")])
        self.report = FitReport(state, self._follow_fit)
        self.board = PlotBoard(state, self._actions, plot_height=280)
        self.varied: dict[tuple[str, str], list[str]] = {}
        self.sets: dict[DataSet, int] = {}
        self.own = self.bundled = 0
        self._link = ""
        self._drawn: object = None
        parts = self.intake, self.preview, self.report.summary, self.board, self.report.residuals
        self._layout = pn.Column(*parts, sizing_mode="stretch_width", margin=0)

    def __panel__(self) -> pn.Column:
        return self._layout

    @property
    def measured(self) -> Property:
        return PROPERTIES[self.settings.property]

    @property
    def solute(self) -> str | None:
        """Activity coefficients are fitted over all alkanes at once."""
        return self.state.gas if self.settings.property == SOLUBILITY else None

    @property
    def models(self) -> list[str]:
        """The models that can be fitted to the property."""
        return [name for name in MODELS if usual(REGISTRY[name], self.measured, self.solute is not None)]

    def go_to(self, data_set: DataSet) -> None:
        self.settings.property, self.state.liquid, solute = data_set
        self.state.gas = solute or self.state.gas

    def _arrived(self, arrival: Upload | UserParameters | None) -> None:
        state = self.state
        self.sets = _sets(state.uploads)
        if isinstance(arrival, UserParameters):
            state.param.update(user_parameters=(state.user_parameters or UserParameters()) | arrival, parameters="user")
            first = arrival.entries[0]
            state.param.update(liquid=first.liquid.name, gas=first.solute.name if first.solute else state.gas)
            state.notify(f"Loaded {count(len(arrival.entries), 'fit')} from your file, now in use as the set “Yours”.")
        elif arrival and (new := _sets(self.uploads.files.get(arrival.name, {}))):
            here = self.settings.property, state.liquid, self.solute or ""
            self.go_to(here if here in new else next(iter(new)))
        self.preview.refresh()

    def _follow_fit(self) -> None:
        self.board.heading.refresh()
        self.report.refresh()

    def refresh(self) -> None:
        """Draw the chosen system: the visitor's points if there are any, and the bundled ones."""
        state, measured = self.state, self.measured
        bundled = bundle.measurements(measured.name, state.liquid, self.solute)
        own = state.uploads.get(measured.name, bundled[:0])
        own = own[(own["il"] == state.liquid) & (own["solute"] == self.solute if self.solute else True)]
        self.own, self.bundled = len(own), len(bundled)
        self._link = address.link(
            **plot_of(measured, own if measured.name in KINDS else bundled), liquid=state.liquid, gas=state.gas,
            models=self.chosen_models() or None, parameters=state.parameters,
        )  # fmt: skip
        inputs = self._link, self.uploads.version, state.user_parameters, state.p_unit, state.T_unit, state.present
        if inputs != self._drawn:
            self._drawn = inputs
            self.board.show_address(self._link)
        self._follow_fit()

    def script(self) -> str:
        """Return the Python of the curves that are drawn."""
        return export.script(self.board.sheet) if self.board.sheet else ""

    def chosen_models(self) -> list[str]:
        return [name for name in self.models if name in self.settings.models]

    def names(self, model: str) -> list[str]:
        default = usual(REGISTRY[model], self.measured, self.solute is not None)
        return self.varied.get((self.settings.property, model), default)

    def _points(self) -> str:
        """Return whose points are fitted: the visitor's choice, if both kinds exist."""
        return self.settings.points if self.own and self.bundled else "yours" if self.own else "bundled"

    def _fit_arguments(self) -> dict[str, Any]:
        points, kind = self._points(), self.settings.property
        return {
            "data": None if points == "bundled" else Reading({kind: self.state.uploads[kind]}),
            "liquid": self.state.liquid,
            "solute": self.solute,
            "property": kind,
            "points": points,
            "slope": _SLOPES[self.settings.slope],
            "vary": {model: self.varied.get((kind, model)) for model in self.chosen_models() if self.names(model)},
        }

    def _fit_fields(self) -> list[Field]:
        if running := self.report.progress():
            return running
        if not (self.own or self.bundled):
            return [controls.note("There are no points of this system to fit.")]
        label = {
            "yours": f"Fit to your {count(self.own, 'point')}",
            "bundled": f"Fit to {count(self.bundled, 'bundled point')}",
            "both": "Fit to your points and the bundled ones",
        }[self._points()]
        return [self.report.button(label, self._fit_arguments, primary=bool(self.own), key="fit")]

    def _actions(self) -> list[Field]:
        target = "Pure liquid" if "view=pure" in self._link else "Solubility"
        return [*self._fit_fields(), Field(tag("a", f"Open in {target}", href=self._link, class_="button"))]

    def fields(self) -> list[Field]:
        """Return the system, what to fit, and the parameters that the visitor holds."""
        return side_panel(self)


VIEW = YourData
