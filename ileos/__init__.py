"""Four equations of state for ionic liquids, beside each other and beside measurements.

Start with ``help(ileos.system)``. `flash` gives the phases in a vessel, `screen` and `shortlist` rank liquids, `fit`
fits parameters to your data, and `measurements` gives the bundled ones. Units are SI, and mole fractions.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

from .errors import InputError, NoParameters
from .figures import plot
from .models import MODELS
from .systems import Result, Results
from .systems.system import System, system

# Most of these need pandas or SciPy, which take longer to import than everything else together.
_LAZY = {
    "measurements": "ileos.data.bundle",
    "sources": "ileos.data.bundle",
    "read_measurements": "ileos.fitting.plausibility",
    "load_parameters": "ileos.data.parameter_file",
    "fit": "ileos.fitting.regression",
    "screen": "ileos.screening",
    "shortlist": "ileos.screening",
    "flash": "ileos.systems.flash",
    "Flash": "ileos.systems.flash",
}

__all__ = ["MODELS", "InputError", "NoParameters", "Result", "Results", "System", "plot", "system"]
__all__ += list(_LAZY)


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'ileos' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    return __all__
