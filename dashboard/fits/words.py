"""Small phrases that the reports of files and fits share."""

from ..widgets.controls import Field
from ..widgets.markup import tag


def count(number: int, noun: str) -> str:
    """Return "1 point" or "2 points"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def warning(text: str) -> Field:
    """A sentence that needs attention."""
    return Field(tag("p", text, class_="warning", role="alert"))
