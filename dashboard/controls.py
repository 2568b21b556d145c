"""Another name for ``widgets.controls``, which views outside this package may import."""

from .widgets.controls import *  # noqa: F403
from .widgets.liquid_picker import liquid_fields  # noqa: F401
