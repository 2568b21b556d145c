"""A frozen copy of everything that decides a plot, and the description of a plot that is made from it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import param

from ileos import MODELS, InputError
from ileos.constants import ATMOSPHERE, MAX_PRESSURE, MAX_TEMPERATURE, MIN_TEMPERATURE
from ileos.substances import Family, Liquid, Solute, parse_family, parse_liquid

from ..shell import address
from ..shell.state import PREFERENCES, Choices
from ..widgets.units import MEGA, PRESSURE_UNITS, TEMPERATURE_UNITS
from .calls import SAVED_FILE, Grid, Subject
from .memory import SHARED, Memory
from .models import EVERY_MODEL
from .points import Measurements, Points
from .quantities import Quantity, in_units, temperature

MAX_PINS = 12
MAX_ISOTHERMS = 8
MAX_FAMILIES = 8
_T_BOUNDS = (MIN_TEMPERATURE, MAX_TEMPERATURE)
_P_BOUNDS = (1e-4, MAX_PRESSURE / MEGA)
_MAX_SLOPE = 10.0
_FULL_ISOTHERM = 0.15  # of the points on the fullest


def read_edit(key: str, text: str) -> float | str:
    """Return the value of an edit or option in the address, such as ``soft-saft.xi=0.97``."""
    model_name, _, name = key.partition(".")
    if model_name not in EVERY_MODEL:
        raise InputError(f"The models are {', '.join(MODELS)}.")
    model = EVERY_MODEL[model_name]
    if name in model.options:
        if text not in model.options[name]:
            raise InputError(f"Choose from {', '.join(model.options[name])}.")
        return text
    parameters = (*model.binary, *model.pure)
    bounds = {item.slope: (-_MAX_SLOPE, _MAX_SLOPE) for item in parameters if item.slope}
    bounds |= {item.name: (item.low, item.high) for item in parameters}
    if name not in bounds:
        raise InputError(f"{model.label} has {', '.join([*bounds, *model.options])}.")
    return address.check_bounds(address.read_number(text), *bounds[name])


class Temperatures(param.List):
    """A short list of temperatures in K."""

    def _validate(self, val: Any) -> None:
        super()._validate(val)
        if len(val) > MAX_ISOTHERMS:
            raise InputError(f"At most {MAX_ISOTHERMS} isotherms can be drawn at once.")
        if not all(MIN_TEMPERATURE <= T <= MAX_TEMPERATURE for T in val):
            raise InputError(f"Temperatures must lie from {MIN_TEMPERATURE:g} to {MAX_TEMPERATURE:g} K.")


class Families(param.List):
    """A short list of families, by name."""

    def _validate(self, val: Any) -> None:
        super()._validate(val)
        if len(val) > MAX_FAMILIES:
            raise InputError(f"At most {MAX_FAMILIES} families can be drawn at once.")


class PlotSettings(param.Parameterized):
    """What every plotting view keeps in the address. None stands for whatever suits the plot."""

    models = param.ListSelector(
        default=None, objects=list(MODELS), allow_None=True, label="Models", doc="The equations of state to draw."
    )
    layout: "param.Selector[Any]" = param.Selector(
        default=None, objects={"Side by side": "side", "Overlay": "overlay"}, allow_None=True, label="Layout",
        doc="One panel for each model, on linked axes, or all models in one.",
    )  # fmt: skip
    x_log = param.Boolean(default=None, allow_None=True)
    y_log = param.Boolean(default=None, allow_None=True)
    p = param.Number(default=None, bounds=_P_BOUNDS, label="Pressure", doc="p, the pressure.")
    p_max = param.Number(default=None, bounds=_P_BOUNDS, label="Pressure up to", doc="Where the pressure axis ends.")
    T_min = param.Number(default=None, bounds=_T_BOUNDS, label="From", doc="The lowest temperature drawn.")
    T_max = param.Number(default=None, bounds=_T_BOUNDS, label="To", doc="The highest temperature drawn.")
    temperatures = Temperatures(default=[], item_type=float)
    families = Families(default=[], label="Families", doc="The families to overlay.")
    edits = address.Entries(read_edit)
    pin = param.List(default=[], item_type=str, bounds=(0, MAX_PINS))


@dataclass(frozen=True)
class Series:
    """One curve for every model: a call's function and arguments, and the points to judge it by.

    Several ``liquids``, or several ``solutes``, give one value each, at the places in ``x``.
    """

    label: str
    function: str | Callable[..., Any]
    arguments: Mapping[str, Any]
    liquids: tuple[Liquid, ...]
    solutes: tuple[Solute | None, ...] = (None,)
    x: Grid | tuple[float, ...] | None = None
    points: Points = field(default_factory=Points)
    part: str = ""
    options: Mapping[str, str] = field(default_factory=dict)
    branch: int = 0  # the index of its quantity in Plot.y
    style: tuple[int, int] | None = None  # colour and dash of a variant of one model
    second: Solute | None = None  # the other gas of a feed
    parameters: str = ""  # the set that it always takes, whichever is chosen
    # The field of the points that each argument takes, where that is not the registry's T and p.
    conditions: Mapping[str, str] | None = None


@dataclass(frozen=True)
class Fact:
    """A single number beside a curve. If ``marked`` it is a place on the x axis, which is named on the curve."""

    quantity: Quantity
    function: str
    arguments: Mapping[str, Any] = field(default_factory=dict)
    part: str = ""
    marked: bool = False


@dataclass(frozen=True)
class Plot:
    """``y`` as a function of ``x``. Several quantities in ``y`` get a panel each, named in ``branches``.

    A plot that cannot be made has no series, and says why in ``refusal``.
    """

    title: str
    x: Quantity
    y: tuple[Quantity, ...]
    series: list[Series]
    controls: tuple[str, ...]
    property: str
    flipped: bool = False  # x runs up the page
    log: tuple[bool, ...] = (False,)  # for each y
    from_zero: bool = False
    slow: bool = False
    facts: tuple[Fact, ...] = ()
    branches: tuple[str, ...] = ()
    only_models: tuple[str, ...] = MODELS
    rarely_covered: bool = False  # so the models without parameters are off by default
    note: str = ""
    measurable: bool = True
    rests_on: str = ""  # a further property whose flaws it shares
    per_model: bool = False  # side by side, each branch has a panel for each model
    best_origin: str = ""  # where no measurement can test the curves, whatever their parameters were fitted to
    derived: bool = False  # its points follow from measurements of something else
    kind: str = ""  # of the measurements that it can draw, where that is not the property's own
    refusal: str = ""
    defaults: Mapping[str, Any] = field(default_factory=dict)  # what stands in for the settings that are None


@dataclass(frozen=True)
class Scene:
    """The choices and settings as attributes: ``scene.T``, ``scene.p_max``. Safe to hand to another thread."""

    values: Mapping[str, Any]
    pairs: tuple[tuple[str, str], ...]
    solute: Solute | None
    measurements: Measurements
    user_parameters: Any = None
    memory: Memory = SHARED  # the visitor's own, if anything in the scene is private

    @classmethod
    def of(
        cls, choices: Choices, settings: PlotSettings, solute: Solute | None, measurements: Measurements, user: Any
    ) -> "Scene":
        """Return a copy of the choices and settings as they are now."""
        values = {name: getattr(owner, name) for owner in (choices, settings) for name in address.kept(owner)}
        values["liquid"] = parse_liquid(choices.liquid)
        shared = [pair for pair in address.write(choices, always=["view"]) if pair[0] not in PREFERENCES]
        return cls(values, tuple(shared + address.write(settings)), solute, measurements, user)

    def __getattr__(self, name: str) -> Any:
        try:
            return self.__dict__["values"][name]
        except KeyError:
            raise AttributeError(name) from None

    def but(self, **values: Any) -> "Scene":
        """Return the scene with other values."""
        return replace(self, values={**self.values, **values})

    def link(self, **changes: str) -> str:
        """Return the address of this scene with changes, which leave its edits behind."""
        gone = {*changes, *(key for key, value in self.edits.items() if not isinstance(value, str))}
        pairs = [(name, text) for name, text in self.pairs if name not in gone]
        return "?" + address.join([*pairs, *changes.items()])

    def subject(
        self, model: str, liquids: tuple[Liquid, ...], solute: Solute | None, edited: bool = True, **options: str
    ) -> Subject:
        """Return the system to solve. Edits hold for the scene's own system only, and options for any."""
        own = {key.partition(".")[2]: value for key, value in self.edits.items() if key.startswith(f"{model}.")}
        if not (edited and liquids == (self.liquid,) and solute == self.solute):
            own = {name: value for name, value in own.items() if isinstance(value, str)}
        own |= {name: value for name, value in options.items() if name in EVERY_MODEL[model].options}
        parameters = self.parameters if self.parameters in ("fitted", "published") else None
        found = self.users_own(model, liquids[0], solute) if len(liquids) == 1 else None
        if found:
            parameters, own = found[0], found[1] | own
        memory = self.memory if found or not all(liquid.known for liquid in liquids) else SHARED
        return Subject(liquids, solute, model, parameters, tuple(own.items()), memory=memory)

    def feed(self, model: str, gases: tuple[Solute, Solute]) -> Subject:
        """Return the scene's liquid under two gases. An edit is of one pair, so it does not apply here."""
        subject = self.but(parameters=self.parameters.replace("user", "auto")).subject(
            model, (self.liquid,), None, False
        )
        if any(self.users_own(model, self.liquid, gas) for gas in gases):
            subject = self.with_fits(subject)
        return replace(subject, solute=gases[0], second=gases[1])

    def with_fits(self, subject: Subject) -> Subject:
        """Return a subject that takes all of the visitor's fits, as one that spans several systems must."""
        return replace(subject, parameters=SAVED_FILE, saved=self.user_parameters, memory=self.memory)

    def users_own(self, model: str, liquid: Liquid, solute: Solute | None) -> tuple[str, dict[str, Any]] | None:
        """Return the base set and values of the visitor's own fit, if that is chosen and holds this system."""
        chosen = self.parameters == "user" and self.user_parameters
        return self.user_parameters.lookup(model, liquid, solute) if chosen else None

    def find(self, kind: str) -> Points:
        """Return the points of one kind for the scene's system."""
        return self.measurements.find(kind, self.liquid, self.solute)

    def chosen_families(self) -> list[Family]:
        """Return the families to overlay."""
        if not (self.families or self.liquid.family.has_chain):
            raise InputError(
                "This cation belongs to no family of chain lengths. Choose another cation, or another plot."
            )
        return [parse_family(name) for name in self.families] or [self.liquid.family]

    def chosen_isotherms(self, kind: str, otherwise: Iterable[float] = (298.15, 333.15, 373.15)) -> list[float]:
        """Return the temperatures to draw: those asked for, or else up to four of the measured ones."""
        counts = self.measurements.isotherms(kind, self.liquid, self.solute)
        # A few stray points make a poor isotherm, where fuller ones exist.
        measured = [T for T, count in counts.items() if count >= _FULL_ISOTHERM * max(counts.values())]
        marks = np.linspace(measured[0], measured[-1], 4) if measured else ()
        spread = [min(measured, key=lambda T: abs(T - mark)) for mark in marks] or otherwise
        return sorted(set(self.temperatures or spread))

    def temperature_range(self, low: float, high: float, points: Points | None = None, count: int = 50) -> Grid:
        """Return the temperatures of a sweep: as set, or else from ``low`` to ``high`` and over all points."""
        if points:
            low, high = min(low, float(points.T.min())), max(high, float(points.T.max()))
        start = self.T_min or max(min(low, (self.T_max or high) - 10), MIN_TEMPERATURE)
        stop = self.T_max or min(max(high, start + 10), MAX_TEMPERATURE)
        return Grid(min(start, stop), max(start, stop), count)

    def pressure(self, default: float = ATMOSPHERE) -> float:
        """Return the chosen pressure in Pa."""
        return round(self.p * MEGA, 6) if self.p else default

    def in_units(self, quantity: Quantity) -> Quantity:
        """Return a quantity in the visitor's unit, if it is a temperature or a pressure."""
        return in_units(quantity, self.T_unit, self.p_unit)

    def T_text(self, T: float | None = None, digits: int = 5) -> str:
        """Write a temperature (K), the scene's by default, in the visitor's unit."""
        return TEMPERATURE_UNITS[self.T_unit].text(self.T if T is None else T, digits)

    def p_text(self, p: float) -> str:
        """Write a pressure (Pa) in the visitor's unit."""
        return PRESSURE_UNITS[self.p_unit].text(p / MEGA, 4)


Menu = Mapping[str, tuple[str, Callable[[Scene], Plot]]]


def chosen_plot(menu: Menu, scene: Scene) -> Plot:
    """Return the scene's plot out of a view's ``menu`` of labels and makers, with that choice as its first control."""
    label, make = menu[scene.plot]
    try:
        plot = make(scene)
    except InputError as error:
        axis = temperature(scene.T_unit)
        plot = Plot(label, axis, (axis,), [], ("liquid",), "", only_models=(), refusal=str(error))
    return replace(plot, controls=("plot", *plot.controls))


def range_defaults(grid: Grid) -> dict[str, float]:
    """Return what the controls of a temperature range show."""
    return {"T_min": grid.start, "T_max": grid.stop}


def within(points: Points, grid: Grid) -> Points:
    """Return the points inside a range of temperatures."""
    return points.where((grid.start <= points.T) & (grid.stop >= points.T))
