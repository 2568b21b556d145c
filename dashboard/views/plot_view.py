"""What the Solubility, Pure liquid and Water views have in common."""

from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import panel as pn

from ileos import InputError
from ileos.substances import Solute

from ..plots import export, panels
from ..plots.board import PlotBoard
from ..plots.naming import pin_label
from ..plots.scene import MAX_PINS, Plot, Scene
from ..plots.sheet import Layer, Sheet
from ..shell import address
from ..shell.background import when_loaded
from ..shell.state import Choices, State
from ..widgets import controls
from ..widgets.controls import Field, Value
from ..widgets.markup import icon, join, tag
from .base import View
from .plot_fields import PlotFields

_MAX_PRESENTED = 5
_PIN = icon("M9 4h6l-1 6 3 4H7l3-4zM12 14v7")
_REMOVE = icon("M7 7l10 10M17 7 7 17")


class PlotView(View):
    """A view that is one plot at a time. A subclass says which plot a scene stands for."""

    shows_liquid = True
    fields_class: ClassVar[type[PlotFields]] = PlotFields
    edited_kind: ClassVar[str] = "binary"  # which of a model's parameters get sliders
    hidden_options: ClassVar[tuple[str, ...]] = ("water",)

    @staticmethod
    def solute(choices: Choices) -> Solute | None:
        """Return the solute of this view's system."""
        return None

    @staticmethod
    def plot_of(scene: Scene) -> Plot:
        """Return the plot that a scene stands for."""
        raise NotImplementedError

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.board = PlotBoard(state, self._actions, self._pin_chips)
        self._lower: tuple[object, list[Field]] = None, []
        self._system: object = None
        self._put_away: dict[object, dict[str, Any]] = {}
        # What lies below the first screen waits until the charts have been drawn.
        state.jobs.add(self)
        when_loaded(self._complete)

    def _complete(self) -> None:
        with self.state.batch():
            self.state.jobs.discard(self)
            self.board.add_details(self.between())

    def between(self) -> list[pn.viewable.Viewable]:
        """Return what stands between the charts and their deviations."""
        return []

    def __panel__(self) -> pn.Column:
        return self.board.__panel__()

    def opened(self) -> list[str]:
        """Take the address's edits as those of its system, and drop the pins that cannot be read."""
        self._system = self._system_now()
        read = {query: self.board.layers.read(query)[2] for query in self.settings.pin}
        self.settings.pin = [query for query, problems in read.items() if not problems]
        return [f"A pin was dropped. {problems[0]}" for problems in read.values() if problems]

    def _system_now(self) -> object:
        return self.state.liquid, self.solute(self.state), self.state.parameters

    def refresh(self) -> None:
        """Draw the present scene. Edits stay with their system, and return when it does."""
        system, edits = self._system_now(), self.settings.edits
        if system != self._system:
            options = {key: value for key, value in edits.items() if isinstance(value, str)}
            if numbers := {key: value for key, value in edits.items() if key not in options}:
                self._put_away[self._system] = numbers
            self._system, self.settings.edits = system, options | self._put_away.pop(system, {})
        self.board.show_settings(self.state, self.settings)
        self.state.scenes[self.state.view] = self.scene

    def script(self) -> str:
        """Return the Python of what is drawn."""
        return self.board.script()

    @property
    def scene(self) -> Scene:
        """The live scene."""
        return self.board.wanted[0].scene

    def fields(self) -> list[Field]:
        """Return the controls that the present plot needs, and no others."""
        if not self.board.wanted:
            return []
        layer = self.board.wanted[0]
        shared = self.fields_class(self.state, self.settings, layer)
        fields = []
        for name in layer.plot.controls:
            if name != "parameters":
                fields += shared.named(name)
        # The rest is most of the markup, and no move of the temperature changes it.
        key = layer.scene.but(T=None).values, layer.models, self.state.user_parameters
        if key != self._lower[0]:
            self._lower = key, self._lower_fields(shared, layer)
        return fields + self._lower[1]

    def present_fields(self) -> list[Field]:
        """Return the plot's own sliders, and a lone model's binary parameters, which are then the lesson."""
        sliders = super().present_fields()
        layer = self.board.wanted[0] if self.board.wanted else None
        if layer and len(layer.models) == 1 and layer.plot.series and "parameters" in layer.plot.controls:
            blocks = self.fields_class(self.state, self.settings, layer).parameters("binary")
            sliders += [slider for block in blocks for slider in block.main_sliders()]
        return sliders[:_MAX_PRESENTED]

    def _lower_fields(self, shared: PlotFields, layer: Layer) -> list[Field]:
        fields = shared.models()
        if not layer.plot.series:
            return fields
        if "parameters" in layer.plot.controls and (sliders := shared.parameters(self.edited_kind)):
            title = f"{self.edited_kind.title()} parameters"
            fields.append(controls.group(title, sliders, open=self.edited_kind == "binary"))
        fixed = tuple(name for series in layer.plot.series for name in series.options)
        if options := shared.options(without=self.hidden_options + fixed):
            fields.append(controls.group("Model options", options, open=False))
        return [*fields, controls.group("Axes and units", self._axis_fields(shared, layer), open=False)]

    def _axis_fields(self, shared: PlotFields, layer: Layer) -> list[Field]:
        state, sheet = self.state, Sheet([layer], [])
        across, up = panels.logarithmic(sheet, len(layer.plot.y) - 1)
        swept = "y_log" if layer.plot.flipped else "x_log"
        reasons = {swept: "Names have no logarithm."} if layer.plot.x.ticks else {}
        switches = [
            controls.switch(
                Value(name, label, on, controls.bind(self.settings.param[name]).apply), reasons.get(name, "")
            )
            for name, label, on in (("x_log", "Log horizontal axis", across), ("y_log", "Log vertical axis", up))
        ]
        basis = shared.named("basis") if layer.plot.y[0].key == "x" else None
        return [
            *(basis or []),
            controls.choice(state.param.p_unit, style="segments"),
            controls.choice(state.param.T_unit, {"K": "K", "C": "°C"}, "segments"),
            *switches,
            controls.button(
                "Reset zoom", self.board.reset_zoom, help="Drag in a plot to zoom; double-click to return."
            ),
        ]

    def _actions(self) -> list[Field]:
        sheet = self.board.sheet
        if sheet is None:
            return []
        fields = []
        drawn = any(trace.drawn for trace in sheet.traces)
        if drawn and len(sheet.models) > 1 and (sheet.plot.per_model or not sheet.plot.branches):
            layout = replace(controls.bind(self.settings.param.layout), value=self.scene.layout)
            fields.append(controls.choice(layout, {"side": "Side by side", "overlay": "Overlay"}, "segments"))
        if drawn:
            explanation = "Keep these curves and their measurements while the controls move on."
            fields.append(controls.button(join([_PIN, "Pin this curve"]), self._pin, help=explanation))
            explanation = "Download the curves as CSV, with units and origins."
            fields.append(
                controls.download("Curves", "ileos-curves.csv", lambda: export.curves_csv(sheet), explanation)
            )
        if any(trace.series.points for trace in sheet.traces):
            explanation = "Download the measured points as CSV, with sources and each model's deviation."
            fields.append(
                controls.download("Points", "ileos-points.csv", lambda: export.points_csv(sheet), explanation)
            )
        return fields

    def _pin(self) -> None:
        layer = self.board.wanted[0]
        pairs = [pair for pair in layer.scene.pairs if pair[0] not in ("pin", "layout", "x_log", "y_log")]
        query = address.join(pairs)
        if query in self.settings.pin:
            raise InputError("These curves are already pinned. Move a control, and the pin stays behind.")
        if len(self.settings.pin) == MAX_PINS:
            raise InputError(f"At most {MAX_PINS} pins fit. Remove one first.")
        self.settings.pin = [*self.settings.pin, query]

    def _unpin(self, query: str, _click: object) -> None:
        self.settings.pin = [other for other in self.settings.pin if other != query]

    def _pin_chips(self) -> list[Field]:
        names = {layer.pin: layer.name for layer in self.board.wanted}
        chips = []
        for query, layer in zip(self.settings.pin, self.board.layers.pins(self.settings), strict=True):
            key, whole = f"unpin-{layer.pin}", pin_label(layer)
            remove = tag("button", _REMOVE, class_="quiet", data_key=key, aria_label=f"Remove pin: {whole}")
            name = names.get(layer.pin, f"{whole} (another plot)")
            chip = tag("span", _PIN, name, remove, class_="pin", data_help=whole)
            chips.append(Field(chip, {key: partial(self._unpin, query)}))
        return [controls.gather(chips, class_="row pins")] if chips else []
