"""Four equations of state for ionic liquids."""

from .errors import InputError, NoParameters

__version__ = "0.1.0"
__all__ = ["InputError", "NoParameters"]
