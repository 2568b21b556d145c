"""What can draw a curve: the equations of state, and the correlations for what they cannot give."""

from ileos.models import REGISTRY, Model
from ileos.models.correlations import CORRELATIONS

from ..widgets.cards import Key
from ..widgets.style import COLORS, DASHES, MARKERS, SERIES

EVERY_MODEL: dict[str, Model] = {**REGISTRY, **CORRELATIONS}
SET_NAMES = {"auto": "best available", "user": "yours"}


def model_label(model: str) -> str:
    """Return a model's name as it is written."""
    return EVERY_MODEL[model].label


def model_color(model: str) -> str:
    """Return a model's colour. A correlation is never drawn beside another model, so they share one."""
    return COLORS.get(model, SERIES[0])


def model_dash(model: str) -> tuple[int, ...]:
    """Return the dashes of a model's line."""
    return tuple(DASHES.get(model, ()))


def model_marker(model: str) -> str:
    """Return the marker of a model's deviations."""
    return MARKERS[list(EVERY_MODEL).index(model) % len(MARKERS)]


def model_key(model: str) -> Key:
    """Return a model's name with its line."""
    return Key(model_label(model), model_color(model), model_dash(model))
