"""Check a legend against the Bokeh plot that it belongs to."""

import re

import numpy as np
from bokeh import models as bk


def _column(renderer, name):
    value = getattr(renderer.glyph, name)
    value = getattr(value, "field", getattr(value, "value", value))
    data = renderer.data_source.data
    count = len(next(iter(data.values()), ()))
    return list(data[value]) if isinstance(value, str) and value in data else [value] * count


def _finite(renderer, *names):
    return np.isfinite(sum(np.array(_column(renderer, name), dtype=float) for name in names))


def drawn_by(plot):
    """Return the lines (colour, dashes), the markers (shape, fill, outline; one for each point), and if a band is."""
    lines, markers, band = set(), [], False
    on_lines = {each.data_source for each in plot.renderers if isinstance(each.glyph, bk.Line)}
    for renderer in plot.renderers:
        glyph = renderer.glyph
        if isinstance(glyph, bk.Line) and _finite(renderer, "x", "y").any():
            lines.add((glyph.line_color, tuple(glyph.line_dash)))
        elif isinstance(glyph, bk.Scatter) and renderer.data_source not in on_lines:
            looks = zip(*(_column(renderer, name) for name in ("marker", "fill_color", "line_color")), strict=True)
            markers += [look for look, shown in zip(looks, _finite(renderer, "x", "y"), strict=True) if shown]
        elif isinstance(glyph, bk.VArea | bk.HArea | bk.Segment) and "low" in renderer.data_source.data:
            band |= bool(np.isfinite(renderer.data_source.data["low"]).any())
    return lines, markers, band


def _stands_for(key, marker):
    shape, fill, outline = marker
    if key.marker == "outline":
        return outline == key.outline
    if key.color == "none":
        return shape == key.marker
    return (
        key.marker in (shape, "fill") and key.color == fill and (outline in (key.outline, None) or "(" not in key.label)
    )


def assert_legend_true(plot, card):
    """Fail if a key stands for nothing that is drawn or miscounts it, or if something that is drawn has no key."""
    lines, markers, band = drawn_by(plot)
    assert {(key.color, tuple(key.dash)) for key in card.keys if not key.marker} == lines
    assert any(key.marker == "band" for key in card.keys) == band
    keys = [key for key in card.keys if key.marker not in ("", "band")]
    for key in keys:
        count = sum(_stands_for(key, marker) for marker in markers)
        assert count, f"{key.label} is not drawn"
        alike = [
            each for each in keys if (each.marker, each.color, each.outline) == (key.marker, key.color, key.outline)
        ]
        stated = [int(found[1]) for each in alike if (found := re.search(r"\((\d+)\)$", each.label))]
        assert not stated or sum(stated) == count, f"{key.label} stands over {count} points"
    for marker in set(markers):
        assert any(_stands_for(key, marker) for key in keys if key.marker != "outline"), f"{marker} has no key"
