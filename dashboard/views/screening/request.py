"""The call of `ileos.screen` that the view's settings stand for."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

import ileos
from ileos import InputError
from ileos.screening import StripperLoads, parse_feed
from ileos.screening.survey import STRIPPER_COLUMNS
from ileos.substances import GASES, parse_solute

from ...shell import address
from ...shell.background import give_way
from ...shell.state import Choices, State
from ...widgets.units import MEGA, PRESSURE_UNITS, TEMPERATURE_UNITS
from .settings import OPENING, Settings

_SHARED = ("gas", "T", "parameters")
_OWN = ("over", "p", "y", "feed", "stripper_T", "stripper_p", "exchanger", "model")


def gases_of(shared: Choices, settings: Settings) -> tuple[str, str]:
    """Return the gases to capture and to reject. Another view may have left water, or the gas to reject, behind."""
    gas = shared.gas if parse_solute(shared.gas) in GASES else OPENING.gas
    return gas, next(over for over in (settings.over, OPENING.over, "N2") if over != gas)


@dataclass(frozen=True)
class Request:
    """One scenario, in K and MPa."""

    gas: str
    over: str
    T: float
    p: float
    feed: float | str
    stripper_T: float
    stripper_p: float
    exchanger: float
    model: str | None
    parameters: Any

    @classmethod
    def of(cls, state: State, settings: Settings, choices: Choices | None = None) -> "Request":
        """Return the scenario of some settings, with the gas, T and set of ``choices`` or else of the state."""
        shared = choices or state
        parameters = {"auto": None, "user": state.user_parameters or None}.get(shared.parameters, shared.parameters)
        return cls(
            *gases_of(shared, settings), shared.T, settings.p, settings.feed.strip() or settings.y, settings.stripper_T,
            settings.stripper_p, settings.exchanger / 100, None if settings.model == "auto" else settings.model,
            parameters,
        )  # fmt: skip

    @classmethod
    def at(cls, state: State, query: str) -> "Request":
        """Return the scenario of a pin."""
        choices, settings = Choices(), Settings()
        if problems := address.read(address.parse(query), choices, settings):
            raise InputError(problems[0])
        return cls.of(state, settings, choices)

    @property
    def arguments(self) -> dict[str, Any]:
        """The keywords of `ileos.screen`."""
        pascals = {name: round(getattr(self, name) * MEGA, 9) for name in ("p", "stripper_p")}
        return {name: value for name, value in (vars(self) | pascals).items() if value is not None}

    @property
    def title(self) -> str:
        return f"{parse_solute(self.gas).label} over {parse_solute(self.over).label}"

    def conditions(self, state: State) -> str:
        """Describe the feed, the absorber and the stripper in the visitor's units."""
        heat, force = TEMPERATURE_UNITS[state.T_unit], PRESSURE_UNITS[state.p_unit]
        shares = parse_feed(self.feed, self.gas, self.over)
        parts = [f"{100 * y:.4g} % {gas.label}" if y < 1 else f"pure {gas.label}" for gas, y in shares.items()]
        stripper = f"{heat.text(self.stripper_T)} and {force.text(self.stripper_p)}"
        return f"{' + '.join(parts)} at {heat.text(self.T)} and {force.text(self.p)}, stripped at {stripper}"


def pin_query(state: State, settings: Settings) -> str:
    """Return the address of the scenario on screen, without what only concerns its display."""
    pairs = address.write(state, always=_SHARED[:2]) + address.write(settings)
    return address.join(pair for pair in pairs if pair[0] in (*_SHARED, *_OWN))


@dataclass(frozen=True, eq=False)
class Solved:
    """A scenario's table. If its stripper cannot work, ``problem`` says so and what rests on it is missing."""

    request: Request
    table: pd.DataFrame
    problem: str = ""


def without_stripper(arguments: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in arguments.items() if not name.startswith("stripper")}


@lru_cache(maxsize=32)
def solve(request: Request, liquids: str | None = None, spread: bool = False) -> Solved:
    """Return the table of the usual liquids, of "all", or of one. Visitors share it, so nothing may change it."""
    options: dict[str, Any] = {"liquids": liquids, "spread": spread, "before_solve": give_way}
    try:
        return Solved(request, ileos.screen(**request.arguments, **options))
    except StripperLoads as error:
        # The rest of the ranking still holds, and should not vanish in the middle of a drag.
        table = ileos.screen(**without_stripper(request.arguments), **options)
        table[list(STRIPPER_COLUMNS)] = np.nan
        table.attrs |= {"stripper": "none that works", "problem": str(error)}
        return Solved(request, table, str(error))
