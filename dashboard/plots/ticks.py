"""Ticks for a logarithmic axis. Bokeh's own crowd together over many decades, and are uneven within one."""

import math

from bokeh import models as bk

_MOST = 6
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# The browser chooses these ticks, so that they follow a zoom.
_ROUND_TICKS = """
const [low, high] = [cb_data.start, cb_data.end].sort((a, b) => a - b)
if (!(low > 0 && high > low && isFinite(high))) return []
const [ratio, ticks] = [high / low, []]
if (ratio < 4) {
  const unit = 10 ** Math.floor(Math.log10((high - low) / 2))
  const step = [1, 2, 5, 10].map((factor) => factor * unit).find((size) => (high - low) / size <= 8)
  for (let i = Math.ceil(low / step); i * step <= high; i++) ticks.push(Number((i * step).toPrecision(12)))
  return ticks
}
const decades = Math.log10(high) - Math.log10(low)
const stride = Math.ceil(decades / 8)
const leads = ratio < 12 ? [1, 2, 3, 5, 7] : ratio < 150 ? [1, 2, 5] : ratio < 1500 ? [1, 3] : [1]
for (let power = stride * Math.floor(Math.log10(low) / stride); power <= Math.log10(high); power += stride) {
  ticks.push(...leads.map((lead) => Number(`${lead}e${power}`)))
}
return ticks.filter((tick) => low <= tick && tick <= high)
"""
_TICK_LABEL = """
const plain = (value) => String(Number(value.toPrecision(10))).replace("-", "−")
if (ticks.every((t) => t === 0 || (Math.abs(t) > 0.00099 && Math.abs(t) < 1e5))) return plain(tick)
if (tick === 0) return "0"
const [digits, power] = tick.toExponential(9).split("e").map(Number)
const raised = [...String(power)].map((character) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[character] ?? "⁻").join("")
return `${digits === 1 ? "" : `${plain(digits)}×`}10${raised}`
"""


def power_of_ten(power: int) -> str:
    return "10" + str(power).translate(_SUPERSCRIPTS)


def log_ticker() -> bk.Ticker:
    """Return a ticker that gives a few round values, whether a range spans a few per cent or many decades."""
    return bk.CustomJSTicker(major_code=_ROUND_TICKS)


def tick_formatter() -> bk.TickFormatter:
    """Return a formatter that writes 0.001 or a power of ten, where Bokeh's own write 1.000e-3."""
    return bk.CustomJSTickFormatter(code=_TICK_LABEL)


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
