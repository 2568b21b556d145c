"""What one visitor has chosen."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import param
from panel.io import hold

from ileos import InputError, NoParameters
from ileos.constants import MAX_TEMPERATURE, MIN_TEMPERATURE
from ileos.substances import SOLUTES

from . import address
from .ration import Ration
from .tabs import TITLES, Tab, view_class
from .wording import plain

log = logging.getLogger(__name__)

# These follow the visitor from link to link.
PREFERENCES = ("p_unit", "T_unit", "theme", "present")
MAX_OWN_LIQUIDS = 50
_MAX_PROBLEMS = 4


def explain(error: Exception) -> str:
    """Return what a visitor is told about an error. An unexpected one goes to the log instead."""
    if isinstance(error, InputError | NoParameters):
        return plain(str(error))
    log.error("The dashboard could not finish a request", exc_info=error)
    return "That did not work, and the fault is ours. The server's log has the details."


class Choices(param.Parameterized):
    """The values that all views share and that the address holds."""

    view: "param.Selector[str]" = param.Selector(default="solubility", objects=list(TITLES))
    liquid = param.String(default="[C4mim][PF6]")
    gas: "param.Selector[str]" = param.Selector(
        default="CO2", objects=[solute.name for solute in SOLUTES], label="Gas", doc="What dissolves in the liquid."
    )
    T = param.Number(
        default=333.15, bounds=(MIN_TEMPERATURE, MAX_TEMPERATURE), label="Temperature", doc="T, the temperature."
    )
    parameters: "param.Selector[str]" = param.Selector(
        default="auto",
        objects=["auto", "fitted", "published", "user"],
        label="Parameter set",
        doc="Published: the papers' values. Fitted: this project's calibration to the bundled measurements. "
        "Best available: fitted where it covers the system, else published.",
    )
    p_unit: "param.Selector[str]" = param.Selector(
        default="MPa", objects=["MPa", "bar"], label="Pressure unit", doc="1 MPa is 10 bar."
    )
    T_unit: "param.Selector[str]" = param.Selector(
        default="K", objects=["K", "C"], label="Temperature unit", doc="0 °C is 273.15 K."
    )
    theme: "param.Selector[str]" = param.Selector(default="auto", objects=["auto", "light", "dark"])
    present = param.Boolean(default=False)


class State(Choices):
    """One visitor's choices and private data. The visible view is refreshed once after each batch of changes."""

    uploads = param.Dict(default={}, precedence=-1, doc="The visitor's own measurements, by kind.")
    upload_files = param.List(default=[], precedence=-1, doc="The files behind them, as plain JSON values.")
    own_liquids = param.List(default=[], precedence=-1, doc="The names of the liquids that the visitor has entered.")
    user_parameters = param.Parameter(default=None, precedence=-1, doc="The visitor's own fitted parameters.")
    dark = param.Boolean(default=False, precedence=-1, doc="Whether the dark theme is in effect.")
    narrow = param.Boolean(default=False, precedence=-1, doc="Whether the screen is as narrow as a phone's.")
    lessons = param.Parameter(default=None, precedence=-1, doc="The folder of the teacher's own lessons.")
    listening = param.String(default="127.0.0.1", precedence=-1, doc="The address that the server listens on.")

    def __init__(self, ration: Ration | None = None, **values: Any) -> None:
        super().__init__(**values)
        self.ration = ration or Ration()
        self.views: dict[str, Tab] = {}
        self.scenes: dict[str, Any] = {}  # what each plotting tab last showed, as frozen values
        self.notice = ""
        self.jobs: set[object] = set()
        self.after_batch: list[Callable[[], None]] = []
        self.named: set[str] = set()  # what the last address spelled out
        self.visits = 0  # of addresses: each is a step in the browser's history
        self._in_batch = self._stale = False
        self._parameters_left: dict[str, str] = {}
        self._opened = ""
        self._follow(self)

    @property
    def parameter_set(self) -> Any:
        """What to pass to ``ileos.system`` as ``parameters``."""
        return {"auto": None, "user": self.user_parameters or None}.get(self.parameters, self.parameters)

    @property
    def current(self) -> Tab:
        """The visible view, which is built when it is first asked for."""
        if self.view not in self.views:
            self.views[self.view] = view = view_class(self.view)(self)
            self._follow(view.settings)
        return self.views[self.view]

    @property
    def query(self) -> str:
        """The address that restores what is on screen."""
        shared = address.write(self, always=("view", "liquid", "gas", "T"))
        # A view that could not be built has no settings, and the header must still lead away from it.
        settings = self.settings_of(self.view)
        return address.join(shared + (address.write(settings) if settings else []))

    view_class = staticmethod(view_class)

    def settings_of(self, view: str) -> Any:
        """Return the settings with which the visitor left a tab, or None if it was never opened."""
        return self.views[view].settings if view in self.views else None

    def add_own_liquid(self, name: str) -> None:
        """Put a liquid first among the visitor's own. ``name`` is a ``Liquid.name``."""
        others = [other for other in self.own_liquids if other != name]
        if len(others) >= MAX_OWN_LIQUIDS:
            raise InputError(f"This page holds up to {MAX_OWN_LIQUIDS} liquids of your own. Forget them to add more.")
        self.own_liquids = [name, *others]

    def switch(self, view: str) -> None:
        """Go to another tab. The liquid, gas and temperature come along, and so does the visitor's own fit.

        Each tab keeps its own choice between fitted and published parameters: the papers cover so few systems that
        a choice which suits one tab would leave another empty.
        """
        with self.batch():
            self.visits += 1
            self.notice = ""
            if self.parameters != "user":
                self._parameters_left[self.view] = self.parameters
                self.parameters = self._parameters_left.get(view, "auto")
            self.view = view

    def open(self, query: str) -> Tab:
        """Go to an address. What it does not name returns to its default, and what is wrong in it gives a notice."""
        pairs = address.parse(query)
        with self.batch():
            self.notice = ""
            self.visits += 1
            self._opened = query
            self.named = {name for name, _ in pairs}
            address.reset(self, but=PREFERENCES)
            shared = address.kept(self)
            problems = address.read([pair for pair in pairs if pair[0] in shared], self)
            view = self.current
            address.reset(view.settings)
            problems += address.read([pair for pair in pairs if pair[0] not in shared], view.settings)
            if self.parameters == "user" and not self.user_parameters:
                self.parameters = "auto"
                problems.append("A link does not carry your own parameters. Load their file in Your data.")
            problems += view.opened()
            self._stale = True
            if problems:
                self.notify(" ".join(problems[:_MAX_PROBLEMS]))
        return self.current

    def reopen(self) -> None:
        """Read the first address again once the work that it may refer to is back, unless the visitor has left it."""
        if self.visits == 1:
            with self.batch():
                self.open(self._opened)
                self.visits = 1

    def notify(self, text: str) -> None:
        """Show a notice, as plain text."""
        with self.batch():
            self.notice = text

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Gather changes into one refresh and one message to the browser. An error inside becomes a notice."""
        if self._in_batch:
            yield
            return
        with hold():
            self._in_batch = True
            try:
                with self._errors_as_notice():
                    yield
                if self._stale and self.views:
                    with self._errors_as_notice():
                        self.current.refresh()
                for listener in self.after_batch:
                    with self._errors_as_notice():
                        listener()
            finally:
                self._in_batch = self._stale = False

    @contextmanager
    def _errors_as_notice(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self.notice = explain(error)

    def _follow(self, owner: param.Parameterized) -> None:
        owner.param.watch(self._changed, list(owner.param))

    def _changed(self, *_events: object) -> None:
        with self.batch():
            self._stale = True
