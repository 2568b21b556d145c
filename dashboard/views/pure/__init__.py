"""The Pure liquid view."""

from .view import VIEW

__all__ = ["VIEW"]
