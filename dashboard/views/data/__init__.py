"""The Your data view."""

from .view import VIEW

__all__ = ["VIEW"]
