"""Controls as data: each is a piece of native HTML and what to do when the visitor uses it."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import param

from ileos import InputError
from ileos.substances import GASES, Solute

from ..shell.address import check_bounds, read_number
from ..shell.state import State
from .markup import Markup, icon, join, tag
from .units import PRESSURE_UNITS, TEMPERATURE_UNITS, Unit

_RESET = icon("M4 5v5h5M4.6 10A8 8 0 1 1 5 15.5")
_DOWNLOAD = icon("M12 4v11m-5-4 5 5 5-5M5 20h14")


@dataclass(frozen=True)
class Field:
    """Markup, and a handler for each ``data-key`` in it."""

    html: Markup
    handlers: Mapping[str, Callable[[Any], Any]] = field(default_factory=dict)
    is_slider: bool = False
    parts: tuple["Field", ...] = ()  # the fields inside it that are always in sight

    def main_sliders(self) -> list["Field"]:
        """Return the sliders in this field, without those that a heading folds away."""
        return [self] if self.is_slider else [slider for part in self.parts for slider in part.main_sliders()]


@dataclass(frozen=True)
class Value:
    """Something that a control shows and sets. ``bounds`` limit what can be typed."""

    key: str
    label: str
    value: Any
    apply: Callable[[Any], Any]
    help: str = ""
    bounds: tuple[float | None, float | None] | None = None


@dataclass(frozen=True)
class File:
    """What a handler returns to start a download."""

    name: str
    content: bytes


Target = Value | param.Parameter
Reasons = Mapping[Any, str]


def bind(target: Target) -> Value:
    """Return the value behind a control, which may be given as ``owner.param.name``."""
    if isinstance(target, Value):
        return target
    owner, name = target.owner, str(target.name)
    whole = isinstance(target, param.Integer)

    def apply(value: Any) -> None:
        setattr(owner, name, round(value) if whole else value)

    bounds = target.bounds if isinstance(target, param.Number) else None
    return Value(name, str(target.label), getattr(owner, name), apply, " ".join((target.doc or "").split()), bounds)


def _slug(label: str) -> str:
    return re.sub(r"\W+", "-", label).strip("-").lower()


def _wrap(value: Value, *children: Any, element: str = "div", class_: str = "field", **attributes: Any) -> Markup:
    return tag(element, *children, class_=class_, data_id=value.key, data_help=value.help or None, **attributes)


def _label(value: Value) -> Markup:
    return tag("label", value.label, for_=value.key)


def _box(value: Value, unit: Unit, limits: tuple[float | None, float | None], **attributes: Any) -> Field:
    def typed(text: Any) -> None:
        low, high = (None if bound is None else round(unit.show(bound), 9) for bound in limits)
        try:
            shown = check_bounds(read_number(str(text).replace(",", ".")), low, high, unit.label)
        except InputError as error:
            raise InputError(f"{value.label} cannot be “{str(text)[:40]}”. {error}") from None
        value.apply(unit.read(shown))

    key = f"{value.key}:typed"
    shown = "" if value.value is None else f"{round(unit.show(value.value), 12):.5g}"
    box = tag(
        "input", type="text", inputmode="decimal", class_="number", value=shown, size=max(len(shown), 6), data_key=key,
        **attributes,
    )  # fmt: skip
    return Field(join([box, tag("span", unit.label, class_="unit") if unit.label else None]), {key: typed})


def slider(
    target: Target,
    low: float,
    high: float,
    step: float = 1.0,
    unit: str | Unit = "",
    log: bool = False,
    start: float | None = None,
    reset: Callable[[], None] | None = None,
    owner: str = "",
) -> Field:
    """A slider, with a box to type into. ``start`` is marked on the track and gets a reset button.

    On a ``log`` slider the steps are twentieths of a decade, and values are rounded to two digits. ``owner`` tells
    screen readers whose slider it is, where the label alone does not.
    """
    value, unit = bind(target), Unit(unit) if isinstance(unit, str) else unit
    low, high = min(low, value.value), max(high, value.value)
    place: Callable[[float], float] = math.log10 if log else float
    limits = value.bounds or (low, high)

    def moved(position: Any) -> None:
        position = min(max(read_number(str(position)), place(low)), place(high))
        value.apply(min(max(float(f"{10**position:.2g}"), low), high) if log else round(position, 12))

    name = f"{owner} {value.label}".strip()
    box = _box(value, unit, limits, aria_label=f"{name}, typed")
    handlers = {value.key: moved, **box.handlers}
    track = tag(
        "input", type="range", id=value.key, data_key=value.key, min=f"{place(low):.10g}", max=f"{place(high):.10g}",
        step=0.05 if log else step, value=f"{place(value.value):.10g}", aria_valuetext=unit.text(value.value),
        aria_label=name if owner else None,
    )  # fmt: skip
    mark = undo = None
    if start is not None:
        fraction = (place(start) - place(low)) / (place(high) - place(low))
        mark = tag("span", class_="start", style=f"--at:{min(max(fraction, 0), 1):.4f}")
        handlers[f"{value.key}:reset"] = lambda _: reset() if reset else value.apply(start)
        undo = tag(
            "button", _RESET, class_="quiet reset", data_key=f"{value.key}:reset", aria_label=f"Reset {name}",
            data_help=f"Back to the starting value, {unit.text(start)}.", data_idle=value.value == start,
        )  # fmt: skip
    head = tag("div", _label(value), undo, box.html, class_="head")
    return Field(_wrap(value, head, tag("div", track, mark, class_="track")), handlers, is_slider=True)


def _options(target: Target, options: Mapping[Any, Any] | None) -> Mapping[Any, Any]:
    if options is not None:
        return options
    return {item: label for label, item in target.get_range().items()}  # type: ignore[union-attr]


def _pick(options: Mapping[Any, Any], text: Any, disabled: Reasons) -> Any:
    for option in options:
        if str(option) == str(text):
            if disabled.get(option):
                raise InputError(disabled[option])
            return option
    raise InputError("That choice is no longer on offer.")


def _unchosen(disabled: Reasons | None, chosen: Iterable[Any]) -> Reasons:
    """Return the reasons of what is not chosen. What a link has chosen must stay in sight, and can be unticked."""
    return {option: reason for option, reason in (disabled or {}).items() if reason and option not in chosen}


def _why_not(label: Any, reason: str | None) -> Markup:
    """Return a label. A disabled control takes no focus, so the label does, and gives the reason."""
    if not reason:
        return tag("span", label)
    return tag("span", label, class_="unavailable", data_help=reason, aria_description=reason, tabindex=0)


def _inputs(
    value: Value, kind: str, options: Mapping[Any, Any], chosen: Iterable[Any], style: str, disabled: Reasons
) -> Markup:
    chosen = list(chosen)
    items = (
        tag(
            "label",
            tag(
                "input", type=kind, name=value.key, data_key=value.key, value=str(option), checked=option in chosen,
                disabled=option in disabled,
            ),
            _why_not(label, disabled.get(option)),
        )
        for option, label in options.items()
    )  # fmt: skip
    body = tag("span", value.label, class_="legend", aria_hidden="true"), tag("div", *items, class_="options")
    role = "radiogroup" if kind == "radio" else "group"
    return _wrap(value, *body, class_=f"field {style}", role=role, aria_label=value.label)


def _option(key: Any, label: Any, selected: bool, reason: str | None) -> Markup:
    # A phone's list shows no tooltips, so the reason is part of the text.
    words = join([label, f" — {reason.removesuffix('.')}"]) if reason else label
    return tag("option", words, value=str(key), selected=selected, disabled=bool(reason))


def choice(
    target: Target, options: Mapping[Any, Any] | None = None, style: str = "select", disabled: Reasons | None = None
) -> Field:
    """One of ``options`` (value to label), as a ``select`` list, ``segments`` or ``chips``.

    ``disabled`` maps each option that cannot work to the reason, in a few words; an empty reason disables nothing.
    """
    value, offered = bind(target), _options(target, options)
    reasons = _unchosen(disabled, [value.value])
    if style == "select":
        items = (_option(key, label, key == value.value, reasons.get(key)) for key, label in offered.items())
        html = _wrap(value, _label(value), tag("select", *items, id=value.key, data_key=value.key), class_="field pick")
    else:
        html = _inputs(value, "radio", offered, [value.value], style, reasons)
    return Field(html, {value.key: lambda text: value.apply(_pick(offered, text, reasons))})


def checks(
    target: Target, options: Mapping[Any, Any] | None = None, style: str = "boxes", disabled: Reasons | None = None
) -> Field:
    """Any of ``options`` (value to label), as ``boxes`` or ``chips``. ``disabled`` is as for `choice`."""
    value, offered = bind(target), _options(target, options)
    reasons = _unchosen(disabled, value.value or ())

    def ticked(texts: Any) -> None:
        value.apply([key for key in offered if str(key) in texts and key not in reasons])

    return Field(_inputs(value, "checkbox", offered, value.value or (), style, reasons), {value.key: ticked})


def switch(target: Target, disabled: str = "") -> Field:
    """On or off. ``disabled`` is the reason why it cannot work now."""
    value = bind(target)
    box = tag(
        "input", type="checkbox", role="switch", data_key=value.key, checked=bool(value.value), disabled=bool(disabled)
    )
    html = _wrap(value, box, _why_not(value.label, disabled), element="label", class_="field switch")
    return Field(html, {} if disabled else {value.key: lambda checked: value.apply(bool(checked))})


def text(target: Target, placeholder: str = "") -> Field:
    """A line of text, sent when the visitor leaves the box or presses Enter."""
    value = bind(target)
    box = tag(
        "input", type="text", value=value.value, id=value.key, data_key=value.key, placeholder=placeholder or None
    )
    return Field(_wrap(value, _label(value), box), {value.key: lambda typed: value.apply(str(typed))})


def button(
    label: Any,
    action: Callable[[], Any],
    primary: bool = False,
    disabled: bool | str = False,
    help: str = "",
    key: str = "",
) -> Field:
    """A button. Two with the same label in one form need a ``key`` each. ``disabled`` may give the reason."""
    key = key or _slug(re.sub("<[^>]*>", "", label))
    style = "primary" if primary else None
    reason = disabled if isinstance(disabled, str) else ""
    # With a reason the button still takes the pointer and the focus, which is what shows it.
    off = {"aria_disabled": "true", "aria_description": reason} if reason else {"disabled": bool(disabled)}
    html = tag("button", label, class_=style, data_key=key, data_id=key, data_help=reason or help or None, **off)
    return Field(html, {} if disabled else {key: lambda _: action()})


def download(label: str, filename: str, make: Callable[[], bytes], help: str = "") -> Field:
    """A button that saves what ``make`` returns."""
    return button(join([_DOWNLOAD, label]), lambda: File(filename, make()), help=help)


def note(words: Any) -> Field:
    """A quiet sentence between controls."""
    return Field(tag("p", words, class_="note"))


def progress(fraction: float | None, words: str = "") -> Field:
    """A progress bar. Without a fraction it only shows that work goes on."""
    bar = tag("progress", max=1, value=fraction, aria_label="Progress")
    return Field(tag("div", bar, tag("span", words, class_="note"), class_="field", data_id="progress"))


def gather(fields: Iterable[Field], element: str = "div", *lead: Any, **attributes: Any) -> Field:
    """Put fields into one element."""
    fields = list(fields)
    handlers = {key: handler for item in fields for key, handler in item.handlers.items()}
    html = tag(element, *lead, *(item.html for item in fields), **attributes)
    return Field(html, handlers, parts=() if element == "details" else tuple(fields))


def row(*fields: Field) -> Field:
    """Fields beside each other."""
    return gather(fields, class_="row")


def group(label: str, fields: Iterable[Field], open: bool = True) -> Field:
    """Fields under a heading that folds them away."""
    body = gather(fields, class_="fields")
    return gather([body], "details", tag("summary", label), open=open, data_id=_slug(label))


def solute_label(solute: Solute) -> str:
    """Return a solute's formula and name."""
    return solute.label if solute.long_name in solute.name else f"{solute.label}, {solute.long_name}"


def gas_field(state: State, solutes: Iterable[Solute] = GASES, disabled: Reasons | None = None) -> Field:
    """The state's gas. ``disabled`` gives reasons by the gases' names."""
    options = {solute.name: solute_label(solute) for solute in solutes}
    return choice(
        state.param.gas, options if state.gas in options else {**options, state.gas: state.gas}, disabled=disabled
    )


def temperature_field(state: State, target: Target | None = None, high: float = 453.15) -> Field:
    """A temperature in K, the state's by default, shown in the visitor's unit."""
    return slider(target or state.param.T, 273.15, high, 1, TEMPERATURE_UNITS[state.T_unit])


def pressure_field(state: State, target: Target, low: float = 0.001, high: float = 100) -> Field:
    """A pressure in MPa, shown in the visitor's unit."""
    return slider(target, low, high, unit=PRESSURE_UNITS[state.p_unit], log=True)


def parameter_set_field(state: State, disabled: Reasons | None = None) -> Field:
    """The parameter set, with the visitor's own once there is one. ``disabled`` gives reasons by the sets' names."""
    options = {"auto": "Best available", "fitted": "Fitted by ileos", "published": "Published"}
    return choice(
        state.param.parameters, options | ({"user": "Yours"} if state.user_parameters else {}), disabled=disabled
    )
