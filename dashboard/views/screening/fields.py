"""The side panel."""

from dataclasses import replace
from functools import lru_cache

from ileos.models import REGISTRY
from ileos.screening import HIDDEN, PRESETS, Preset
from ileos.substances import ANIONS, FAMILIES, GASES, LIQUIDS, parse_solute
from ileos.systems import covers

from ...shell.state import State
from ...widgets import controls
from ...widgets.controls import Field, Value
from ...widgets.units import MEGA
from .request import gases_of
from .settings import Settings

_CUSTOM = "custom"


def _settings_of(preset: Preset) -> dict[str, object]:
    pressures = {"p": preset.p / MEGA, "stripper_p": preset.stripper_p / MEGA}
    return {"over": preset.over, "y": preset.feed, "feed": "", "stripper_T": preset.stripper_T, **pressures}


def apply_preset(state: State, settings: Settings, preset: Preset) -> None:
    """Set the gases, the feed, the absorber and the stripper."""
    state.param.update(gas=preset.gas, T=preset.T)
    settings.param.update(pick="", page=0, **_settings_of(preset))


def _preset_field(state: State, settings: Settings) -> Field:
    def is_set(preset: Preset) -> bool:
        same = all(getattr(settings, name) == value for name, value in _settings_of(preset).items())
        return same and (gases_of(state, settings)[0], state.T) == (preset.gas, preset.T)

    def apply(name: str) -> None:
        if preset := PRESETS.get(name):
            apply_preset(state, settings, preset)

    current = next((name for name, preset in PRESETS.items() if is_set(preset)), _CUSTOM)
    options = {name: preset.label for name, preset in PRESETS.items()}
    value = Value("preset", "Preset", current, apply, "Sets the gases, the feed, the absorber and the stripper.")
    return controls.choice(value, options | ({_CUSTOM: "Your own conditions"} if current == _CUSTOM else {}))


def _gas_fields(state: State, settings: Settings) -> list[Field]:
    (gas, over), options = gases_of(state, settings), {each.name: controls.solute_label(each) for each in GASES}

    def capture(name: str) -> None:
        # Capturing the rejected gas turns the separation round.
        state.gas, settings.over = name, gas if name == over else over

    reject = Value(
        "over", "Reject", over, lambda name: setattr(settings, "over", name), "The gas that should stay out."
    )
    return [
        controls.choice(Value("gas", "Capture", gas, capture, "The gas to take up."), options),
        controls.choice(reject, options, disabled={gas: "it is the gas to capture"}),
    ]


@lru_cache(maxsize=256)
def _lacks(model: str, parameters: str | None, gases: tuple[str, str]) -> bool:
    return not any(all(covers(liquid, gas, model, parameters) for gas in gases) for liquid in LIQUIDS)


def _model_fields(state: State, settings: Settings) -> list[Field]:
    gases, published = gases_of(state, settings), "published" if state.parameters == "published" else None
    reason = f"lacks {' or '.join(parse_solute(gas).label for gas in gases)}"
    options = {"auto": "Recommended"} | {name: model.label for name, model in REGISTRY.items()}
    unable = {name: reason for name in REGISTRY if _lacks(name, published, gases)}
    unpublished = all(_lacks(name, "published", gases) for name in REGISTRY if settings.model in ("auto", name))
    return [
        controls.choice(settings.param.model, options, disabled=unable),
        controls.parameter_set_field(state, disabled={"published": reason} if unpublished else {}),
    ]


def _liquid_fields(settings: Settings) -> list[Field]:
    own = settings.param
    families = controls.checks(own.families, {family.name: family.label for family in FAMILIES})
    hide = replace(controls.bind(own.hide), apply=lambda kinds: own.update(hide=kinds, show=settings.shown))
    return [
        controls.checks(own.admit, {"unknown": "unknown state", "solid": "solids"}),
        controls.checks(own.anions, {anion.name: anion.label for anion in ANIONS}, "chips"),
        *[families] * bool(settings.families),
        controls.checks(hide, {name: name for name in HIDDEN}),
    ]


def side_fields(state: State, settings: Settings) -> list[Field]:
    """Return the controls of the scenario and of the limits."""
    own = settings.param
    whole = controls.note("The whole composition, under More gases, sets the feed. Clear it to use a slider.")
    stripper = [
        controls.temperature_field(state, own.stripper_T),
        controls.pressure_field(state, own.stripper_p, 0.001, 10),
        controls.slider(own.exchanger, 0, 100, 1, "%"),
    ]
    units = (
        controls.choice(state.param.p_unit, style="segments"),
        controls.choice(state.param.T_unit, {"K": "K", "C": "°C"}, "segments"),
    )
    return [
        _preset_field(state, settings),
        *_gas_fields(state, settings),
        whole if settings.feed.strip() else controls.slider(own.y, 0.01, 1, 0.01),
        controls.temperature_field(state),
        controls.pressure_field(state, own.p, 0.01, 10),
        controls.slider(own.max_viscosity, 10, 10_000, unit="mPa s", log=True),
        controls.slider(own.min_purity, 0, 100, 1, "%"),
        *units,
        controls.group("Stripper", stripper, open=False),
        controls.group("Liquids", _liquid_fields(settings), open=False),
        controls.group("Model", _model_fields(state, settings), open=False),
        controls.group("More gases", [controls.text(own.feed, "CO2=0.4, CH4=0.55, N2=0.05")], open=False),
    ]
