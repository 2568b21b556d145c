"""What is to be separated, and under which conditions."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..errors import InputError
from ..models.arithmetic import Array
from ..substances import GASES, Solute, parse_solute
from ..systems.inputs import fractions, numbers, pressure_hints, pressures, temperatures

Composition = float | str | Sequence[float] | Mapping[str, float] | None

EXCHANGER = 0.9
# The note that a table has if its feed is above the dew point.
ONE_PHASE_BELOW = "the feed is a gas up to (MPa)"
_DEFAULT_SWING = 0.1
_SUM_TOLERANCE = 1e-6
_NUMBER = r"([-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+)?)\s*(%?)"
_NAME = r"([^\W\d][\w ]*?)"
_ITEM_END = r"\s*(?:[,;+]\s*|\s|$)"
_NAME_FIRST = re.compile(rf"\s*{_NAME}\s*[=:\s]\s*{_NUMBER}{_ITEM_END}")
_NUMBER_FIRST = re.compile(rf"\s*{_NUMBER}\s*{_NAME}\s*(?:[,;+]\s*|\s(?=[\d.])|$)")
_MAX_FEED_TEXT = 400


class StripperLoads(InputError):
    """The stripper would put gas into the liquid instead of taking it out."""


def _parse_gas(name: str | Solute) -> Solute:
    if (gas := parse_solute(name)) not in GASES:
        raise InputError(f"Screening is for gases, and {gas} is not one. Choose from {', '.join(map(str, GASES))}.")
    return gas


def one_number(name: str, given: Any, check: Callable[[Any], Array]) -> float:
    """Return the single value of an argument, which ``check`` converts to SI units and tests."""
    try:
        value = check(given)
    except InputError as error:
        # The engine's checks speak of T and p.
        raise InputError(re.sub(r"^[Tp] ", f"{name} ", str(error))) from None
    if value.size != 1:
        raise InputError(f"{name} must be one number, not {given!r:.80}: a ranking holds for one condition.")
    return float(value.item())


def _temperature(name: str, given: Any) -> float:
    return one_number(name, given, temperatures)


def _pressure(name: str, given: Any, vacuum: bool) -> float:
    return one_number(name, given, lambda p: pressures(p, vacuum=vacuum))


def _share(digits: str, percent: str) -> float:
    return float(digits.replace(",", ".")) / (100 if percent else 1)


def _read_items(text: str) -> list[tuple[str, float]]:
    items, position = [], 0
    while position < len(text) <= _MAX_FEED_TEXT:
        if match := _NAME_FIRST.match(text, position):
            name, digits, percent = match.groups()
        elif match := _NUMBER_FIRST.match(text, position):
            digits, percent, name = match.groups()
        else:
            break
        items.append((name, _share(digits, percent)))
        position = match.end()
    if position < len(text):
        raise InputError(f"The feed {text!r:.80} cannot be read. Write it like CO2=0.4, CH4=0.6 or 40% CO2, 60% CH4.")
    return items


def _items(feed: Composition, gas: Solute, over: Solute | None) -> list[tuple[Any, Any]]:
    if isinstance(feed, Mapping):
        return list(feed.items())
    if isinstance(feed, str):
        if not (match := re.fullmatch(_NUMBER, feed.strip())):
            return list(_read_items(feed.strip()))
        feed = _share(*match.groups())
    shares = fractions("feed", feed).ravel()  # type: ignore[arg-type]
    if shares.size == 1 and shares[0] == 1:
        return [(gas, 1.0)]
    if over is None or shares.size not in (1, 2):
        raise InputError(f"The feed {feed!r:.80} does not say which gases it holds. Name `over`, or name every gas.")
    return [(gas, shares[0]), (over, shares[1] if shares.size == 2 else 1 - shares[0])]


def parse_feed(feed: Composition, gas: str | Solute, over: str | Solute | None = None) -> dict[Solute, float]:
    """Return the mole fraction of each gas that is present in a feed, the captured one first.

    Parameters
    ----------
    feed : float, sequence, mapping, str or None
        The fraction of ``gas`` (the rest is ``over``), the fractions of both, a mapping of gases to fractions, or
        either as text. With None the gas is pure.
    gas, over : str
        The gas to capture and, optionally, the gas to reject.

    Returns
    -------
    dict
        Mole fractions by gas, which add up to 1.

    Examples
    --------
    >>> {gas.name: y for gas, y in parse_feed("60% CH4, 40% CO2", "CO2").items()}
    {'CO2': 0.4, 'CH4': 0.6}
    """
    captured, rejected = _parse_gas(gas), None if over is None else _parse_gas(over)
    if captured == rejected:
        raise InputError(f"{captured} is both the gas to capture and the gas to reject. Choose two different gases.")
    if feed is None or (isinstance(feed, str) and not feed.strip()):
        return {captured: 1.0}
    shares: dict[Solute, float] = {}
    for name, share in _items(feed, captured, rejected):
        if (each := _parse_gas(name)) in shares:
            raise InputError(f"The feed names {each} twice.")
        shares[each] = one_number(f"y({each})", share, partial(numbers, f"y({each})"))
    if abs((total := sum(shares.values())) - 1) > _SUM_TOLERANCE:
        hint = " Write percentages with a % sign, or divide them by 100." if round(total) == 100 else ""
        raise InputError(f"The mole fractions of the feed add up to {total:.7g}; they must add up to 1.{hint}")
    present = {each: share for each, share in shares.items() if fractions(f"y({each})", share) > 0}
    if captured not in present:
        raise InputError(f"The feed holds no {captured}, the gas to capture.")
    if rejected and len(present) > 1 and rejected not in present:
        raise InputError(f"The feed holds no {rejected}, the gas to reject.")
    return {captured: present[captured], **present}


@dataclass(frozen=True)
class Conditions:
    """The conditions of `ileos.screen` as a user gave them, in K and Pa."""

    feed: Composition
    T: Any
    p: Any
    stripper_T: Any
    stripper_p: Any
    exchanger: Any


@dataclass(frozen=True)
class Scenario:
    """An absorber under a feed at the total pressure ``p``, and a stripper under the captured gas alone (K, Pa).

    ``exchanger`` is the share of the sensible heat that the lean solvent gives back to the rich.
    """

    gas: Solute
    over: Solute | None
    feed: Mapping[Solute, float]
    T: float
    p: float
    stripper_T: float
    stripper_p: float
    exchanger: float = EXCHANGER
    stripper_given: bool = True
    hints: tuple[str, ...] = ()
    """Warnings about how the conditions were written."""

    @classmethod
    def read(cls, gas: str | Solute, over: str | Solute | None, given: Conditions) -> "Scenario":
        """Check what a user gave, and fill in the stripper's temperature and pressure where they are None."""
        shares = parse_feed(given.feed, gas, over)
        captured = next(iter(shares))
        T, p = _temperature("T", given.T), _pressure("p", given.p, vacuum=False)
        stripper_T = T if given.stripper_T is None else _temperature("stripper_T", given.stripper_T)
        swung = _DEFAULT_SWING * p * shares[captured]
        stripper_p = swung if given.stripper_p is None else _pressure("stripper_p", given.stripper_p, vacuum=True)
        exchanger = one_number("exchanger", given.exchanger, partial(numbers, "exchanger"))
        if not 0 <= exchanger <= 1:
            raise InputError(f"exchanger = {exchanger:g} is outside 0 to 1: it is the share of the heat recovered.")
        rejected = None if over is None else parse_solute(over)
        stripper_given = given.stripper_T is not None or given.stripper_p is not None
        hints = pressure_hints(given.p)
        hints += () if given.stripper_p is None else pressure_hints(given.stripper_p, "The stripper's pressure")
        return cls(captured, rejected, shares, T, p, stripper_T, stripper_p, exchanger, stripper_given, hints)

    @property
    def mixed(self) -> bool:
        return len(self.feed) > 1

    @property
    def pair(self) -> list[Solute]:
        """The gas to capture and, if there is one, the gas to reject."""
        return [self.gas, self.over] if self.over else [self.gas]

    @property
    def gases(self) -> list[Solute]:
        """Every gas that the ranking rests on."""
        return list(dict.fromkeys([*self.pair, *self.feed]))

    def partial_pressure(self, gas: Solute) -> float:
        return self.p * self.feed.get(gas, 0.0)

    def notes(self) -> dict[str, str]:
        """Return the conditions as they head a downloaded table."""
        return {
            "gas to capture": self.gas.name,
            "gas to reject": self.over.name if self.over else "none",
            "feed (mole fractions)": " ".join(f"{gas}={share:.10g}" for gas, share in self.feed.items()),
            "absorber": f"{self.T:.10g} K and {self.p / 1e6:.10g} MPa in total",
            "stripper": f"{self.stripper_T:.10g} K and {self.stripper_p / 1e6:.10g} MPa of {self.gas}",
            "exchanger": f"recovers {100 * self.exchanger:.10g} % of the sensible heat",
        }


def absorber_temperature(notes: Mapping[Any, Any]) -> float:
    """Return the absorber's temperature (K) from `Scenario.notes`, which a table keeps as its ``attrs``."""
    return float(notes["absorber"].split()[0])
