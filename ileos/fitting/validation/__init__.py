"""Another address of `ileos.calibration.validation`, which programs may import."""

from ...calibration.validation import is_stale, outside_summary, points, rank_correlations, refresh, validate

__all__ = ["is_stale", "outside_summary", "points", "rank_correlations", "refresh", "validate"]
