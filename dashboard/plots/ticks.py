"""Ticks for a logarithmic axis. Bokeh's own crowd together over many decades, and are uneven within one."""

import math

from bokeh import models as bk

_MOST = 6
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power_of_ten(power: int) -> str:
    return "10" + str(power).translate(_SUPERSCRIPTS)


def round_ticks(low: float, high: float) -> list[float]:
    """Return a few round values, whether the range spans a few per cent or many decades."""
    if high / low < 3:
        step = 10.0 ** math.floor(math.log10((high - low) / 2))
        step *= next(factor for factor in (1, 2, 5, 10) if (high - low) / (step * factor) <= _MOST)
        return [float(f"{step * i:.6g}") for i in range(math.ceil(low / step), math.floor(high / step) + 1)]
    stride = math.ceil(math.log10(high / low) / _MOST)
    powers = [power for power in range(math.floor(math.log10(low)), math.ceil(math.log10(high))) if not power % stride]
    leads = (1, 1.5, 2, 3, 5, 7) if high / low < 12 else (1, 2, 5) if high / low < 150 else (1,)
    return [tick for power in powers for lead in leads if low <= (tick := float(f"{lead}e{power}")) <= high]


def set_log_ticks(axis: bk.Axis, low: float, high: float) -> None:
    """Give an axis round ticks between two positive values."""
    ticks = round_ticks(low, high)
    as_powers = high / low >= 150 and (low < 1e-4 or high > 1e5)
    if not isinstance(axis.ticker, bk.FixedTicker):
        axis.ticker = bk.FixedTicker()
    axis.ticker.ticks = ticks
    axis.major_label_overrides = {
        tick: power_of_ten(round(math.log10(tick))) if as_powers else f"{tick:g}" for tick in ticks
    }
