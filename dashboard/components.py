"""Another name for the widgets' components, which views outside this package may import."""

from .widgets.cards import Card, Cards, Key
from .widgets.components import Form, Html

__all__ = ["Card", "Cards", "Form", "Html", "Key"]
