"""The small pictures that stand for lessons, on a grid of 64 by 48."""

from ...widgets.markup import Markup, tag

# A main line, a dashed line, and dots.
ICONS = {
    "curve": ("M8 42Q38 38 56 8", "", "M22 38h0M37 29h0M49 18h0"),
    "tangent": ("M6 44Q40 32 44 5", "M6 44L60 25", ""),
    "fit": ("M6 44Q34 36 44 6", "M6 44Q46 42 60 14", "M19 37h0M31 29h0M39 16h0"),
    "chains": ("M8 24Q26 11 58 8M8 42Q26 29 58 24", "", "M8 24h0M30 13h0M58 8h0M8 42h0M30 30h0M58 24h0"),
    "wall": ("M6 44C36 40 40 34 42 4", "M30 38Q52 34 60 26", "M22 41h0M38 28h0M41 12h0"),
    "crossing": ("M8 38L58 18", "M8 6Q22 34 58 42", ""),
    "bars": ("M32 10h24M32 19H21M32 28H8M32 37h-4", "M32 3v42", ""),
    "fan": ("M6 8L58 30M6 6Q30 16 58 42", "M6 4Q30 18 52 45", "M14 11h0M22 15h0"),
    "step": ("M5 42H16C36 42 28 9 48 9H60", "M32 4v41", ""),
    "balance": ("M8 38Q30 32 56 10M8 10Q28 32 56 38", "M8 25H56", ""),
    "unseen": ("M6 40Q20 26 36 22", "M36 22Q48 19 60 19", "M10 36h0M22 28h0M34 22h0M56 7h0"),
}


def lesson_icon(name: str) -> Markup:
    """Return the picture called ``name``."""
    parts = (
        tag("path", d=path, class_=kind) for kind, path in zip(("main", "dashed", "dots"), ICONS[name], strict=True)
    )
    return tag("svg", *parts, viewBox="0 0 64 48", class_="pictogram", aria_hidden="true")
