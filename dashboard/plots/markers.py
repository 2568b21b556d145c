"""How measured points look: a marker for each paper, a red outline on flagged series, and keys for both."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..widgets.cards import OUTLINE, Key
from ..widgets.style import MARKERS
from .calls import Array
from .credits import FLAG_CREDIT, credit
from .points import MAX_OWN_POINTS, Points

OWN_MARKER, OWN_FILL, FLAG_OUTLINE = "star", "#ffc857", "#e0202f"
# Pale, so that none is taken for a model's colour. Seven fills and six shapes give 42 different markers.
_FILLS = ("#ffffff", "#8794a1", "#c9b5f5", "#8fdcc0", "#f7b9a6", "#9fd2f7", "#c6d96b")
_OTHERS = "other papers"
# Bokeh draws these smaller than a circle of the same size.
_SIZES = {OWN_MARKER: 1.8, "triangle": 1.25, "inverted_triangle": 1.25, "diamond": 1.5}
_TEXTS = ("marker", "fill", "outline", "source", "conditions", "reading")

Columns = dict[str, Any]


@dataclass(frozen=True)
class Placed:
    """Points with their places on the page, and what hovering says of each. NaN is a place off the axes.

    ``series`` is the name of their curve and ``rank`` its number, which matter where several curves have points.
    """

    points: Points
    x: Array
    y: Array
    conditions: Sequence[str]
    readings: Sequence[str]
    series: str = ""
    rank: int = 0

    @property
    def visible(self) -> Any:
        """Which of them the axes have a place for."""
        return np.isfinite(self.x) & np.isfinite(self.y)


def marker_size(marker: str, enlarged: bool) -> float:
    """Return the size in pixels at which every shape looks equally large."""
    return (11 if enlarged else 7) * _SIZES.get(marker, 1)


def stack(parts: Sequence[Columns]) -> Columns:
    """Return the columns of one source, given those of its parts."""
    numbers = {name: np.concatenate([[], *(part[name] for part in parts)]) for name in ("x", "y", "size")}
    return numbers | {name: [text for part in parts for text in part[name]] for name in _TEXTS}


def outlines(points: Points) -> list[str]:
    """Return the colour around each point."""
    return [FLAG_OUTLINE if flag else OUTLINE for flag in points.flag]


def hover_sources(points: Points) -> list[str]:
    """Return whose each point is, and whether its series is flagged."""
    return [f"{name} (flagged)" if flag else name for name, flag in zip(points.citations(), points.flag, strict=True)]


def credit_of(groups: Iterable[Points]) -> str:
    """Return the lines that name the sources of some points."""
    groups = list(groups)
    keys = {key for points in groups for key in points.source[~points.own]}
    return credit(keys, any(points.own.any() for points in groups), any(any(points.flag) for points in groups))


class Markers:
    """The markers of all points in one figure, so that a paper looks the same in each panel.

    With one series, each paper has its own shape and fill. With several, the shape tells the series and the fill the
    paper.
    """

    def __init__(self, groups: Sequence[Placed], derived: bool = False) -> None:
        self._by_series = len({group.rank for group in groups}) > 1
        self._kind = "derived" if derived else "measured"
        shown = [group.points.where(group.visible & ~group.points.own) for group in groups]
        counts = Counter(name for points in shown for name in points.citations())
        self._papers = {
            name: place for place, name in enumerate(sorted(counts, key=lambda name: (-counts[name], name)))
        }

    def _paper(self, name: str) -> tuple[str, int]:
        place, last = self._papers.get(name, 0), len(_FILLS) - 1
        lumped = self._by_series and len(self._papers) > len(_FILLS) and place >= last
        return (_OTHERS, last) if lumped else (name, place)

    def _look(self, group: Placed, place: int) -> tuple[str, str]:
        return MARKERS[(group.rank if self._by_series else place) % len(MARKERS)], _FILLS[place % len(_FILLS)]

    def _rows(self, group: Placed, enlarged: bool) -> Columns:
        points = group.points
        looks = [
            (OWN_MARKER, OWN_FILL) if own else self._look(group, self._paper(name)[1])
            for name, own in zip(points.citations(), points.own, strict=True)
        ]
        return {
            "x": group.x,
            "y": group.y,
            "marker": [marker for marker, _ in looks],
            "fill": [fill for _, fill in looks],
            "outline": outlines(points),
            "size": [marker_size(marker, enlarged) for marker, _ in looks],
            "source": hover_sources(points),
            "conditions": group.conditions,
            "reading": group.readings,
        }

    def columns(self, groups: Sequence[Placed], enlarged: bool = False) -> Columns:
        """Return the columns of one panel's points."""
        return stack([self._rows(group, enlarged) for group in groups])

    def _paper_key(self, name: str, place: int, count: int, flags: Mapping[str, None]) -> Key:
        shape = "fill" if self._by_series else MARKERS[place % len(MARKERS)]
        explanation = f"{count} {self._kind} point{'s' * (count > 1)}. Hover over one for its conditions."
        if flags:
            explanation = f"Flagged for {'; '.join(flags)}. {FLAG_CREDIT}"
        label = f"{name}{', derived' * (self._kind == 'derived')}{', flagged' * bool(flags)} ({count})"
        outline = FLAG_OUTLINE if flags else OUTLINE
        return Key(label, _FILLS[place % len(_FILLS)], marker=shape, help=explanation, outline=outline)

    def keys(self, groups: Sequence[Placed]) -> list[Key]:
        """Return a key for whatever is drawn of some groups, with its number of points."""
        papers: Counter[tuple[int, str, bool]] = Counter()
        flags: dict[tuple[int, str, bool], dict[str, None]] = {}
        series: Counter[tuple[int, str]] = Counter()
        own = 0
        for group in groups:
            own += int((group.visible & group.points.own).sum())
            points = group.points.where(group.visible & ~group.points.own)
            series[group.rank, group.series] += len(points)
            for (citation, flag), count in Counter(zip(points.citations(), points.flag, strict=True)).items():
                name, place = self._paper(citation)
                papers[place, name, bool(flag)] += count
                flags.setdefault((place, name, bool(flag)), {}).update({flag: None} if flag else {})
        keys = [
            Key(f"{name or self._kind} ({count})", "none", marker=MARKERS[rank % len(MARKERS)], outline="#87929e")
            for (rank, name), count in series.items()
            if count and self._by_series
        ]
        keys += [self._paper_key(each[1], each[0], count, flags[each]) for each, count in sorted(papers.items())]
        if own:
            thinned = f" At most {MAX_OWN_POINTS} are drawn for each curve." * (own >= MAX_OWN_POINTS)
            keys.append(
                Key(f"yours ({own})", OWN_FILL, marker=OWN_MARKER, help=f"The points that you uploaded.{thinned}")
            )
        return keys
