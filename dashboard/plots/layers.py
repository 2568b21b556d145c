"""Scenes and their plots, from a view's settings or from an address."""

from dataclasses import replace
from typing import Any

from ileos import MODELS
from ileos.substances import parse_liquid

from ..shell import address
from ..shell.state import Choices, State
from .memory import PRIVATE_BYTES, SHARED, Memory
from .naming import named
from .points import BUNDLE, Measurements
from .scene import PlotSettings, Scene
from .sheet import Layer, default_models


def _comparable(layer: Layer) -> tuple[object, ...]:
    plot = layer.plot
    return plot.x.key, plot.x.ticks, [quantity.key for quantity in plot.y]


class Layers:
    """Makes layers with one visitor's units, uploads and fitted parameters."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._private: tuple[object, object, Memory] | None = None
        self._read: dict[str, tuple[Choices, PlotSettings, list[str]]] = {}

    @property
    def own_memory(self) -> Memory:
        """Where this visitor's private results are kept. It starts afresh when their uploads or fits change."""
        uploads, fits = self._state.uploads, self._state.user_parameters
        if self._private is None or self._private[0] is not uploads or self._private[1] is not fits:
            self._private = uploads, fits, Memory(PRIVATE_BYTES)
        return self._private[2]

    @property
    def has_private_data(self) -> bool:
        """Whether the visitor has uploads or fits, which any of their plots may show."""
        return bool(self._state.uploads or self._state.user_parameters)

    def key(self, choices: Choices, settings: PlotSettings) -> str:
        """Return all that decides the layers of some choices and settings, private data aside."""
        state, shared = self._state, (name for name in address.kept(choices) if name != "theme")
        values = [getattr(choices, name) for name in shared] + [
            getattr(settings, name) for name in address.kept(settings)
        ]
        return repr([*values, state.p_unit, state.T_unit, state.narrow])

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
        view: Any = self._state.view_class(choices.view)
        private = self.has_private_data or not parse_liquid(choices.liquid).known
        memory = self.own_memory if private else SHARED
        measurements = Measurements(state.uploads, memory) if private else BUNDLE
        scene = replace(
            Scene.of(choices, settings, view.solute(choices), measurements, state.user_parameters or None),
            memory=memory,
        )
        # A lesson's address may name units; otherwise they are the visitor's.
        units = {
            name: getattr(state, name)
            for name in ("p_unit", "T_unit")
            if pin or name not in dict(address.write(choices))
        }
        scene = scene.but(**units, layout=settings.layout or ("overlay" if state.narrow else "side"))
        plot = view.plot_of(scene)
        # A correlation has no published set, and no rival to choose between.
        if not set(plot.only_models) <= set(MODELS):
            return Layer(
                scene.but(parameters=scene.parameters.replace("published", "auto")), plot, plot.only_models, pin
            )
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
        pins = [pin for pin in self.pins(settings) if pin.plot.series and _comparable(pin) == _comparable(live)]
        return named([live, *pins]) if live.plot.series else [live]

    def at_address(self, query: str) -> list[Layer]:
        """Return the layers at an address."""
        return self.of(*self.read(query)[:2])
