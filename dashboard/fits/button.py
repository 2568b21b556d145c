"""The Fit button of the Solubility view, which fits the shown models to the points that are drawn."""

from functools import partial
from typing import Any

import pandas as pd
import panel as pn
from panel.viewable import Viewer

from ..plots.board import PlotBoard
from ..plots.points import Points, combine
from ..plots.scene import PlotSettings
from ..plots.sheet import Layer
from ..shell import address
from ..shell.state import State
from ..widgets import controls
from ..widgets.components import Form
from ..widgets.controls import Field
from ..widgets.markup import tag
from ..widgets.style import stylesheet
from ..widgets.units import MEGA
from .report import FitReport
from .words import count


class FitButton(Viewer):
    """The button, its progress and its report."""

    def __init__(self, state: State, board: PlotBoard, settings: PlotSettings) -> None:
        super().__init__()
        self._state, self._board, self._settings = state, board, settings
        # The view's own plot of deviations shows the residuals.
        self.report = FitReport(state, self.refresh)
        self.form = Form(state, self._fields, stylesheets=[stylesheet("data")])
        self._layout = pn.Column(self.form, self.report.summary, sizing_mode="stretch_width", margin=0)
        state.after_batch.append(self.refresh)

    def __panel__(self) -> pn.Column:
        return self._layout

    def refresh(self) -> None:
        """Follow the plot."""
        if self._state.view == "solubility":
            self.form.refresh()
            self.report.summary.refresh()

    @property
    def _layer(self) -> Layer:
        assert self._board.sheet is not None  # no button is offered without one
        return self._board.sheet.layers[0]

    def _drawn(self) -> Points:
        """Return the points of the live plot, if they are solubilities of one system."""
        layer = self._layer
        own_system = (layer.scene.liquid,), (layer.scene.solute,)
        series = layer.plot.series
        if not all(one.function == "solubility" and (one.liquids, one.solutes) == own_system for one in series):
            return Points()
        return combine(one.points for one in series)

    def _arguments(self, only_own: bool) -> dict[str, Any]:
        layer, points = self._layer, self._drawn()
        points = points.where(points.own) if only_own else points
        data = pd.DataFrame(
            {"T_K": points.T, "p_MPa": points.p / MEGA, "x_solute": points.value, "source": points.citations()}
        )
        # The sliders' values are where the fit starts, and those that it does not vary stay.
        edits: dict[str, dict[str, Any]] = {}
        for key, value in layer.scene.edits.items():
            model, _, name = key.partition(".")
            edits.setdefault(model, {})[name] = value
        return {
            "data": data, "liquid": layer.scene.liquid, "solute": layer.scene.solute, "model": layer.models,
            "start": edits,
        }  # fmt: skip

    def _release_sliders(self) -> None:
        edits = self._settings.edits
        self._settings.edits = {key: value for key, value in edits.items() if isinstance(value, str)}

    def _button(self, label: str, only_own: bool) -> Field:
        explanation = "Fit each shown model's first binary parameter by least squares."
        return self.report.button(label, partial(self._arguments, only_own), self._release_sliders, help=explanation)

    def _fields(self) -> list[Field]:
        sheet = self._board.sheet
        if running := self.report.progress():
            return [controls.gather(running, class_="row offer")]
        if sheet is None or not sheet.layers[0].models or not len(points := self._drawn()):
            return []
        fields = [self._button(f"Fit to the {count(len(points), 'point')} drawn", only_own=False)]
        if 0 < (own := int(points.own.sum())) < len(points):
            fields.append(self._button(f"Fit to your {count(own, 'point')}", only_own=True))
        state = self._state
        link = address.link(view="data", liquid=state.liquid, gas=state.gas, T=state.T, parameters=state.parameters)
        fields.append(Field(tag("a", "Choose the parameters and points, or bring your own", href=link)))
        return [controls.gather(fields, class_="row offer")]
