"""The Accuracy view."""

from .view import VIEW

__all__ = ["VIEW"]
