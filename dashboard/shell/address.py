"""The state as the query of a web address, and back."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any
from urllib.parse import parse_qsl, quote

import param

from ileos import InputError
from ileos.substances import parse_family, parse_liquid, parse_solute

Pairs = list[tuple[str, str]]

_MAX_PAIRS = 100
_MAX_TEXT = 2000
_UNITS = {"T": "K", "p": "MPa"}
_BOOLEANS = {"1": True, "true": True, "yes": True, "on": True, "0": False, "false": False, "no": False, "off": False}
_NAME_READERS: dict[str, Callable[[str], Any]] = {
    "liquid": parse_liquid,
    "gas": parse_solute,
    "families": parse_family,
}


class Entries(param.Dict):
    """A dictionary whose items stand in the address under their own dotted keys, such as ``soft-saft.xi=0.97``."""

    __slots__ = ["read_item"]

    def __init__(self, read_item: Callable[[str, str], Any], **options: Any) -> None:
        super().__init__(default={}, **options)
        self.read_item = read_item


def parse(query: str) -> Pairs:
    """Split a query, with or without its question mark, into names and texts."""
    return parse_qsl(query.removeprefix("/").removeprefix("?"), keep_blank_values=True)[:_MAX_PAIRS]


def join(pairs: Iterable[tuple[str, str]]) -> str:
    """Join names and texts into a query that people can still read."""
    return "&".join(f"{quote(name)}={quote(text, safe='[],*')}" for name, text in pairs)


def _write(value: Any) -> str:
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return ",".join(map(_write, value)) if isinstance(value, list | tuple) else str(value)


def link(pin: Iterable[Mapping[str, Any]] = (), **values: Any) -> str:
    """Return ``?view=...`` for these values. Each ``pin`` holds what differs from them; None leaves a value out."""

    def pairs(chosen: Mapping[str, Any]) -> Pairs:
        return [(name, _write(value)) for name, value in chosen.items() if value is not None]

    return "?" + join(pairs(values) + [("pin", join(pairs({**values, **changes}))) for changes in pin])


def kept(owner: param.Parameterized) -> dict[str, param.Parameter]:
    """Return the parameters of ``owner`` that live in the address."""
    declared = type(owner).param.objects(instance=False)
    return {name: item for name, item in declared.items() if name != "name" and (item.precedence or 0) >= 0}


def _repeats(parameter: param.Parameter) -> bool:
    return isinstance(parameter, param.List) and parameter.item_type is str


def write(owner: param.Parameterized, always: Iterable[str] = ()) -> Pairs:
    """Return the values of ``owner`` that differ from their defaults, and those named in ``always``."""
    pairs: Pairs = []
    for name, parameter in kept(owner).items():
        value = getattr(owner, name)
        if value is None or (value == parameter.default and name not in always):
            continue
        if isinstance(parameter, Entries):
            pairs += [(key, _write(item)) for key, item in value.items()]
        elif _repeats(parameter):
            pairs += [(name, item) for item in value]
        else:
            pairs.append((name, _write(value)))
    return pairs


def read_number(text: str) -> float:
    """Return the finite number in ``text``."""
    try:
        number = float(text.replace("−", "-"))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError("A number is needed.")
    return number


def _read_choice(parameter: param.Selector, text: str) -> Any:
    choices = {_write(choice).casefold(): choice for choice in parameter.objects}
    if text.casefold() not in choices:
        raise InputError(f"Choose from {', '.join(map(_write, parameter.objects))}.")
    return choices[text.casefold()]


def check_bounds(number: float, low: float | None, high: float | None, unit: str = "") -> float:
    """Return ``number`` if it lies within the bounds, which the error gives in ``unit``."""
    if (low is not None and number < low) or (high is not None and number > high):
        bounds = (("at least", low), ("at most", high))
        limits = [f"{word} {bound:g} {unit}".strip() for word, bound in bounds if bound is not None]
        raise InputError(f"It must be {' and '.join(limits)}.")
    return number


def _unit_of(name: str) -> str:
    """Return the unit in which the address gives a setting such as ``T``, ``p_max`` or ``stripper_T``."""
    return next((_UNITS[part] for part in name.split("_") if part in _UNITS), "")


def _read_item(parameter: param.Parameter, text: str) -> Any:
    text = text.strip()
    if parameter.name == "liquid":
        # In an address that was typed by hand, the plus sign of a charge in SMILES arrives as a space.
        text = re.sub(r"(\[[A-Za-z@]{1,4}\d?) (?=\])", r"\1+", text) if "." in text else text
    if reader := _NAME_READERS.get(parameter.name or ""):
        text = reader(text).name
    if isinstance(parameter, param.Selector):
        return _read_choice(parameter, text)
    if isinstance(parameter, param.Boolean):
        if text.lower() not in _BOOLEANS:
            raise InputError("Write 1 or 0.")
        return _BOOLEANS[text.lower()]
    if isinstance(parameter, param.Number):
        number = check_bounds(read_number(text), *(parameter.bounds or (None, None)), _unit_of(str(parameter.name)))
        if isinstance(parameter, param.Integer) and not number.is_integer():
            raise InputError("A whole number is needed.")
        return int(number) if isinstance(parameter, param.Integer) else number
    return read_number(text) if isinstance(parameter, param.List) and not reader else text


def _read_value(owner: param.Parameterized, parameter: param.Parameter, text: str) -> Any:
    if len(text) > _MAX_TEXT:
        raise InputError("It is too long.")
    if _repeats(parameter):
        return [*getattr(owner, str(parameter.name)), text]
    if isinstance(parameter, param.List | param.ListSelector):
        return list(dict.fromkeys(_read_item(parameter, item) for item in text.split(",") if item.strip()))
    return _read_item(parameter, text)


def _assign(owners: Iterable[param.Parameterized], name: str, text: str) -> None:
    for owner in owners:
        for own_name, parameter in kept(owner).items():
            if isinstance(parameter, Entries):
                if "." in name:
                    setattr(owner, own_name, {**getattr(owner, own_name), name: parameter.read_item(name, text)})
                    return
            elif name == own_name:
                setattr(owner, name, _read_value(owner, parameter, text))
                return
    raise InputError("This view has no such setting.")


def read(pairs: Pairs, *owners: param.Parameterized) -> list[str]:
    """Set each pair on the owner that declares it, and return a sentence for each that could not be used."""
    problems = []
    for name, text in pairs:
        try:
            _assign(owners, name, text)
        except ValueError as error:
            # Only our own messages are meant for visitors.
            reason = str(error) if isinstance(error, InputError) else "It is outside what is allowed."
            problems.append(f"Ignored “{name[:30]}={text[:40]}” in the address. {reason}")
    return problems


def reset(owner: param.Parameterized, but: Iterable[str] = ()) -> None:
    """Return everything that ``owner`` keeps in the address to its default."""
    for name, parameter in kept(owner).items():
        if name not in but:
            default = parameter.default
            setattr(owner, name, default.copy() if isinstance(default, list | dict) else default)
