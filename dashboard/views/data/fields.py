"""The side panel of Your data."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from ileos.data.parameter_file import SAVED_MODELS
from ileos.fitting.unknowns import offered
from ileos.substances import SOLUTES, parse_solute

from ...fits.report import save_button
from ...widgets import controls
from ...widgets.controls import Field, Value
from ...widgets.liquid_picker import Topic, liquid_fields
from ...widgets.markup import tag
from .intake import EXAMPLE

if TYPE_CHECKING:
    from .view import YourData

_MAX_LISTED = 200


def _system_fields(view: "YourData") -> list[Field]:
    topic = Topic(view.measured.name, parse_solute(view.solute) if view.solute else None)
    fields = [controls.choice(view.settings.param.property), *liquid_fields(view.state, topic)]
    return [*fields, controls.gas_field(view.state, SOLUTES)] if view.solute else fields


def _choice_fields(view: "YourData") -> list[Field]:
    settings, kind = view.settings, view.settings.property
    models = replace(controls.bind(settings.param.models), value=view.chosen_models())
    labels = {name: SAVED_MODELS[name].label for name in view.models}
    uncovered = {name: "no parameters for this system" for name in labels if not view.covers(name)}
    fields = [] if view.is_correlation else [controls.checks(models, labels, disabled=uncovered)]
    for name in view.chosen_models():
        model = SAVED_MODELS[name]
        parameters = offered(model, view.measured, view.solute is not None)
        meanings = " ".join(f"{each.symbol}: {each.description}." for each in parameters)
        apply = partial(view.varied.__setitem__, (kind, name))
        value = Value(f"vary-{name}", model.label, view.names(name), apply, meanings)
        fields.append(controls.checks(value, {each.name: each.symbol for each in parameters}, "chips"))
    if view.is_correlation and (kind, view.models[0]) not in view.varied:
        fields.append(controls.note("Until you choose, a fit varies as many as the range of temperature allows."))
    if view.solute:
        fields.append(controls.choice(settings.param.slope, style="segments"))
    if view.own and view.bundled:
        fields.append(controls.choice(settings.param.points, style="segments"))
    return [*fields, controls.parameter_set_field(view.state)]


def _forget_parameters(view: "YourData") -> None:
    choice = view.state.parameters
    view.state.param.update(user_parameters=None, parameters="auto" if choice == "user" else choice)


def _kept_fields(view: "YourData") -> list[Field]:
    if not view.state.user_parameters:
        return []
    lines = (
        tag("li", f"{SAVED_MODELS[e.model].label}, {f'{e.solute.label} in ' if e.solute else ''}{e.liquid.label}")
        for e in view.state.user_parameters.entries[:_MAX_LISTED]
    )
    actions = controls.row(
        save_button(view.state, "Save all"), controls.button("Forget", partial(_forget_parameters, view))
    )
    return [controls.group("Your parameters", [actions, Field(tag("ul", *lines, class_="note"))])]


def side_panel(view: "YourData") -> list[Field]:
    """Return the system, what to fit, and the parameters that the visitor holds."""
    return [
        *_system_fields(view),
        controls.group("What to fit", _choice_fields(view)),
        *_kept_fields(view),
        controls.download("Example file", EXAMPLE.name, EXAMPLE.read_bytes, "A table of bundled points to start from."),
    ]
