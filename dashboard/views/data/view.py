"""The Your data view: bring a table, see it against the models and the literature, fit it, and keep the result."""

from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import repeat
from typing import Any

import pandas as pd
import panel as pn
import param

from ileos import MODELS
from ileos.constants import ATMOSPHERE, MAX_PRESSURE
from ileos.data import bundle
from ileos.data.parameter_file import UserParameters
from ileos.data.quantities import KINDS
from ileos.data.reading import Reading
from ileos.fitting.observations import PROPERTIES, Property
from ileos.fitting.unknowns import offered, usual
from ileos.models import REGISTRY
from ileos.substances import SOLUTES, parse_liquid, parse_solute

from ...fits.report import FitReport, save_button
from ...plots import export
from ...plots.board import PlotBoard
from ...shell import address
from ...shell.state import State
from ...widgets import controls
from ...widgets.components import Form
from ...widgets.controls import Field, Value
from ...widgets.markup import tag
from ...widgets.style import stylesheet
from ...widgets.units import MEGA
from ..base import View
from .intake import EXAMPLE, Intake
from .preview import count, preview
from .uploads import Upload, Uploads

_SOLUBILITY = "gas_solubility"
_MAX_ISOTHERMS = 6
_MAX_SETS = 200
_SLOPES = {"keep": None, "fit": True, "none": False}

DataSet = tuple[str, str, str]  # property, liquid, and solute or ""


class Settings(param.Parameterized):
    """The choices of a fit, which the address keeps."""

    property: Any = param.Selector(
        default=_SOLUBILITY, objects={each.label.capitalize(): name for name, each in PROPERTIES.items()},
        label="Property", doc="The kind of measurement to show and fit.",
    )  # fmt: skip
    models = param.ListSelector(
        default=list(MODELS), objects=list(MODELS), label="Models", doc="The equations of state to draw and fit."
    )
    points: Any = param.Selector(
        default="yours", objects={"Yours": "yours", "Bundled": "bundled", "Both": "both"}, label="Points",
        doc="Fit your points, the literature that ileos bundles, or both.",
    )  # fmt: skip
    slope: Any = param.Selector(
        default="keep", objects={"Keep": "keep", "Fit": "fit", "Zero": "none"}, label="T slope",
        doc="Keep a binary parameter's temperature slope as it is, fit it too, or make the parameter constant.",
    )  # fmt: skip


def _sets(points: dict[str, pd.DataFrame]) -> dict[DataSet, int]:
    """Return the number of points of each property and system, the largest first."""
    sizes: Counter[DataSet] = Counter()
    for kind, rows in points.items():
        solutes = rows["solute"].tolist() if "solute" in rows else repeat("")
        sizes.update(zip(repeat(kind), rows["il"].tolist(), solutes))
    return dict(sizes.most_common(_MAX_SETS))


def _set_label(data_set: DataSet) -> str:
    kind, liquid, solute = data_set
    subject = f"{parse_solute(solute).label} in" if solute else f"{PROPERTIES[kind].label.capitalize()} of"
    return f"{subject} {parse_liquid(liquid).label}"


def _plot_of(measured: Property, rows: pd.DataFrame) -> dict[str, Any]:
    """Return the address of the plot that shows these rows best. With none, the plot picks its own conditions."""
    if measured.name == "gamma_infinite":
        return {"view": "solubility", "plot": "alkanes", "T": float(rows["T_K"].mode()[0]) if len(rows) else None}
    if not measured.takes_pressure:
        return {"view": "pure", "plot": measured.name.replace("_", "-")}
    if measured.name != _SOLUBILITY and not (rows["p_MPa"] > 2 * ATMOSPHERE / MEGA).any():
        return {"view": "pure", "plot": "density"}
    fullest = sorted(bundle.isotherms(rows), key=lambda T: -len(bundle.near_temperature(rows, T)))[:_MAX_ISOTHERMS]
    highest = min(max(float(f"{1.1 * rows['p_MPa'].max():.2g}"), 0.01), MAX_PRESSURE / MEGA) if len(rows) else None
    view, plot = ("solubility", "isotherms") if measured.name == _SOLUBILITY else ("pure", "density-p")
    return {"view": view, "plot": plot, "temperatures": sorted(fullest) or None, "p_max": highest}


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
        self._varied: dict[tuple[str, str], list[str]] = {}
        self._sets: dict[DataSet, int] = {}
        self._own = self._bundled = 0
        self._link = ""
        self._drawn: object = None
        parts = self.intake, self.preview, self.report.summary, self.board, self.report.residuals
        self._layout = pn.Column(*parts, sizing_mode="stretch_width", margin=0)

    def __panel__(self) -> pn.Column:
        return self._layout

    @property
    def _measured(self) -> Property:
        return PROPERTIES[self.settings.property]

    @property
    def _solute(self) -> str | None:
        """Activity coefficients are fitted over all alkanes at once."""
        return self.state.gas if self.settings.property == _SOLUBILITY else None

    @property
    def _models(self) -> list[str]:
        """The models that can be fitted to the property."""
        return [name for name in MODELS if usual(REGISTRY[name], self._measured, self._solute is not None)]

    def _go_to(self, data_set: DataSet) -> None:
        self.settings.property, self.state.liquid, solute = data_set
        self.state.gas = solute or self.state.gas

    def _arrived(self, arrival: Upload | UserParameters | None) -> None:
        state = self.state
        self._sets = _sets(state.uploads)
        if isinstance(arrival, UserParameters):
            state.param.update(user_parameters=(state.user_parameters or UserParameters()) | arrival, parameters="user")
            first = arrival.entries[0]
            state.param.update(liquid=first.liquid.name, gas=first.solute.name if first.solute else state.gas)
            state.notify(f"Loaded {count(len(arrival.entries), 'fit')} from your file, now in use as the set “Yours”.")
        elif arrival and (new := _sets(self.uploads.files.get(arrival.name, {}))):
            here = self.settings.property, state.liquid, self._solute or ""
            self._go_to(here if here in new else next(iter(new)))
        self.preview.refresh()

    def _follow_fit(self) -> None:
        self.board.heading.refresh()
        self.report.refresh()

    def refresh(self) -> None:
        """Draw the chosen system: the visitor's points if there are any, and the bundled ones."""
        state, measured = self.state, self._measured
        bundled = bundle.measurements(measured.name, state.liquid, self._solute)
        own = state.uploads.get(measured.name, bundled[:0])
        own = own[(own["il"] == state.liquid) & (own["solute"] == self._solute if self._solute else True)]
        self._own, self._bundled = len(own), len(bundled)
        self._link = address.link(
            **_plot_of(measured, own if measured.name in KINDS else bundled), liquid=state.liquid, gas=state.gas,
            models=self._chosen_models() or None, parameters=state.parameters,
        )  # fmt: skip
        inputs = self._link, self.uploads.version, state.user_parameters, state.p_unit, state.T_unit, state.present
        if inputs != self._drawn:
            self._drawn = inputs
            self.board.show_address(self._link)
        self._follow_fit()

    def script(self) -> str:
        """Return the Python of the curves that are drawn."""
        return export.script(self.board.sheet) if self.board.sheet else ""

    def _chosen_models(self) -> list[str]:
        return [name for name in self._models if name in self.settings.models]

    def _names(self, model: str) -> list[str]:
        default = usual(REGISTRY[model], self._measured, self._solute is not None)
        return self._varied.get((self.settings.property, model), default)

    def _points(self) -> str:
        """Return whose points are fitted: the visitor's choice, if both kinds exist."""
        return self.settings.points if self._own and self._bundled else "yours" if self._own else "bundled"

    def _fit_arguments(self) -> dict[str, Any]:
        points, kind = self._points(), self.settings.property
        return {
            "data": None if points == "bundled" else Reading({kind: self.state.uploads[kind]}),
            "liquid": self.state.liquid,
            "solute": self._solute,
            "property": kind,
            "points": points,
            "slope": _SLOPES[self.settings.slope],
            "vary": {model: self._varied.get((kind, model)) for model in self._chosen_models() if self._names(model)},
        }

    def _fit_fields(self) -> list[Field]:
        if running := self.report.progress():
            return running
        if not (self._own or self._bundled):
            return [controls.note("There are no points of this system to fit.")]
        label = {
            "yours": f"Fit to your {count(self._own, 'point')}",
            "bundled": f"Fit to {count(self._bundled, 'bundled point')}",
            "both": "Fit to your points and the bundled ones",
        }[self._points()]
        return [self.report.button(label, self._fit_arguments, primary=bool(self._own), key="fit")]

    def _actions(self) -> list[Field]:
        target = "Pure liquid" if "view=pure" in self._link else "Solubility"
        return [*self._fit_fields(), Field(tag("a", f"Open in {target}", href=self._link, class_="button"))]

    def _system_fields(self) -> list[Field]:
        state, fields = self.state, []
        if self._sets:
            options: dict[Any, str] = {each: f"{_set_label(each)} ({size:,})" for each, size in self._sets.items()}
            here = self.settings.property, state.liquid, self._solute or ""
            options = options if here in options else {"": "None of them", **options}
            chosen = Value(
                "set", "Your sets", here, lambda each: self._go_to(each or here), "The systems in your files."
            )
            fields.append(controls.choice(chosen, options))
        fields += [controls.choice(self.settings.param.property), *controls.liquid_fields(state)]
        return [*fields, controls.gas_field(state, SOLUTES)] if self._solute else fields

    def _choice_fields(self) -> list[Field]:
        settings, kind = self.settings, self.settings.property
        models = replace(controls.bind(settings.param.models), value=self._chosen_models())
        fields = [controls.checks(models, {name: REGISTRY[name].label for name in self._models})]
        for name in self._chosen_models():
            model = REGISTRY[name]
            parameters = offered(model, self._measured, self._solute is not None)
            meanings = " ".join(f"{each.symbol}: {each.description}." for each in parameters)
            apply = partial(self._varied.__setitem__, (kind, name))
            value = Value(f"vary-{name}", model.label, self._names(name), apply, meanings)
            fields.append(controls.checks(value, {each.name: each.symbol for each in parameters}, "chips"))
        if self._solute:
            fields.append(controls.choice(settings.param.slope, style="segments"))
        if self._own and self._bundled:
            fields.append(controls.choice(settings.param.points, style="segments"))
        return [*fields, controls.parameter_set_field(self.state)]

    def _forget_parameters(self) -> None:
        choice = self.state.parameters
        self.state.param.update(user_parameters=None, parameters="auto" if choice == "user" else choice)

    def _kept_fields(self) -> list[Field]:
        if not self.state.user_parameters:
            return []
        lines = (
            tag("li", f"{REGISTRY[e.model].label}, {f'{e.solute.label} in ' if e.solute else ''}{e.liquid.label}")
            for e in self.state.user_parameters.entries[:_MAX_SETS]
        )
        actions = controls.row(save_button(self.state, "Save all"), controls.button("Forget", self._forget_parameters))
        return [controls.group("Your parameters", [actions, Field(tag("ul", *lines, class_="note"))])]

    def fields(self) -> list[Field]:
        """Return the system, what to fit, and the parameters that the visitor holds."""
        return [
            *self._system_fields(),
            controls.group("What to fit", self._choice_fields()),
            *self._kept_fields(),
            controls.download(
                "Example file", EXAMPLE.name, EXAMPLE.read_bytes, "A table of bundled points to start from."
            ),
        ]


VIEW = YourData
