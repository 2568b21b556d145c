"""The side panel."""

from ileos.models import REGISTRY
from ileos.screening import HIDDEN, PRESETS, RANKED, Preset
from ileos.substances import FAMILIES, GASES

from ...shell.state import State
from ...widgets import controls
from ...widgets.controls import Field, Value
from ...widgets.units import MEGA
from .columns import COLUMNS
from .settings import WORKING, Settings

_CUSTOM = "custom"


def _settings_of(preset: Preset) -> dict[str, object]:
    pressures = {"p": preset.p / MEGA, "stripper_p": preset.stripper_p / MEGA}
    return {"over": preset.over, "y": preset.feed, "feed": "", "stripper_T": preset.stripper_T, **pressures}


def _preset_field(state: State, settings: Settings) -> Field:
    def is_set(preset: Preset) -> bool:
        same = all(getattr(settings, name) == value for name, value in _settings_of(preset).items())
        return same and (state.gas, state.T) == (preset.gas, preset.T)

    def apply(name: str) -> None:
        if preset := PRESETS.get(name):
            state.param.update(gas=preset.gas, T=preset.T)
            settings.param.update(pick="", **_settings_of(preset))

    current = next((name for name, preset in PRESETS.items() if is_set(preset)), _CUSTOM)
    options = {name: preset.label for name, preset in PRESETS.items()}
    value = Value("preset", "Preset", current, apply, "Sets the gases, the feed, the absorber and the stripper.")
    return controls.choice(value, options | ({_CUSTOM: "Your own conditions"} if current == _CUSTOM else {}))


def side_fields(state: State, settings: Settings) -> list[Field]:
    """Return the controls of the scenario and of the ranking."""
    own, gases = settings.param, {gas.name: controls.solute_label(gas) for gas in GASES}
    capture = Value("gas", "Capture", state.gas, lambda gas: setattr(state, "gas", gas), "The gas to take up.")
    models = {"auto": "Recommended"} | {name: model.label for name, model in REGISTRY.items()}
    whole = controls.note("The whole composition below sets the feed. Clear it to use a slider.")
    return [
        _preset_field(state, settings),
        controls.choice(capture, gases if state.gas in gases else {state.gas: state.gas, **gases}),
        controls.choice(own.over, gases),
        whole if settings.feed.strip() else controls.slider(own.y, 0.01, 1, 0.01),
        controls.temperature_field(state),
        controls.pressure_field(state, own.p, 0.01, 10),
        controls.temperature_field(state, own.stripper_T),
        controls.pressure_field(state, own.stripper_p, 0.001, 10),
        controls.group(
            "Ranking",
            [
                controls.choice(
                    own.rank_by,
                    {name: COLUMNS[name].name if name == WORKING else COLUMNS[name].title for name in RANKED},
                ),
                controls.checks(own.hide, {name: name for name in HIDDEN}),
                controls.checks(own.families, {family.name: family.label for family in FAMILIES}),
            ],
        ),
        controls.group("Model", [controls.choice(own.model, models), controls.parameter_set_field(state)]),
        controls.group("More gases", [controls.text(own.feed, placeholder="CO2=0.4, CH4=0.55, N2=0.05")]),
    ]
