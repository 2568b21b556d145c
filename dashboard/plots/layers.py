"""Scenes and their plots, from a view's settings or from an address."""

from typing import Any

from ileos import MODELS

from ..shell import address
from ..shell.state import Choices, State
from .naming import named
from .points import Measurements
from .scene import PlotSettings, Scene
from .sheet import Layer, default_models


def _comparable(layer: Layer) -> tuple[object, ...]:
    plot = layer.plot
    return plot.x.key, plot.x.ticks, [quantity.key for quantity in plot.y]


class Layers:
    """Makes layers with one visitor's units, uploads and fitted parameters."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._measurements = Measurements(state.uploads)
        self._read: dict[str, tuple[Choices, PlotSettings, list[str]]] = {}

    def read(self, query: str) -> tuple[Choices, PlotSettings, list[str]]:
        """Return the choices and settings at an address, and what is wrong in it."""
        if query in self._read:
            return self._read[query]
        pairs, choices = address.parse(query), Choices()
        shared = address.kept(choices)
        problems = address.read([pair for pair in pairs if pair[0] in shared], choices)
        settings = self._state.view_class(choices.view).settings_class()
        if not isinstance(settings, PlotSettings):
            return self.read("")[:2] + (["A pin must be of Solubility, Pure liquid or Water."],)  # noqa: RUF005
        problems += address.read([pair for pair in pairs if pair[0] not in shared], settings)
        return choices, settings, problems

    def one(self, choices: Choices, settings: PlotSettings, pin: int = 0) -> Layer:
        """Return the layer of these choices and settings, without their pins."""
        state = self._state
        if self._measurements.uploads is not state.uploads:
            self._measurements = Measurements(state.uploads)
        view: Any = self._state.view_class(choices.view)
        scene = Scene.of(choices, settings, view.solute(choices), self._measurements, state.user_parameters)
        # A lesson's address may name units; otherwise they are the visitor's.
        units = {
            name: getattr(state, name)
            for name in ("p_unit", "T_unit")
            if pin or name not in dict(address.write(choices))
        }
        scene = scene.but(**units)
        plot = view.plot_of(scene)
        if settings.models is None:
            return Layer(scene, plot, default_models(scene, plot), pin)
        chosen = tuple(model for model in MODELS if model in settings.models and model in plot.only_models)
        return Layer(scene, plot, chosen or (default_models(scene, plot) if settings.models else ()), pin)

    def pins(self, settings: PlotSettings) -> list[Layer]:
        """Return a layer for each pin."""
        self._read = {query: self.read(query) for query in settings.pin}
        return [self.one(*self._read[query][:2], pin) for pin, query in enumerate(settings.pin, 1)]

    def of(self, choices: Choices, settings: PlotSettings) -> list[Layer]:
        """Return the live layer, and those of the pins that fit its axes."""
        live = self.one(choices, settings)
        return named([live, *(layer for layer in self.pins(settings) if _comparable(layer) == _comparable(live))])

    def at_address(self, query: str) -> list[Layer]:
        """Return the layers at an address."""
        return self.of(*self.read(query)[:2])
