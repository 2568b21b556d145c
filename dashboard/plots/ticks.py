"""Ticks for a logarithmic axis. Bokeh's own crowd together over many decades, and are uneven within one."""

from bokeh import models as bk

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# The browser chooses these ticks, so that they follow a zoom.
_ROUND_TICKS = """
const [low, high] = [cb_data.start, cb_data.end].sort((a, b) => a - b)
if (!(low > 0 && high > low && isFinite(high))) return []
const [ratio, ticks] = [high / low, []]
if (ratio < 4) {
  const unit = 10 ** Math.floor(Math.log10((high - low) / 8))
  const step = [1, 2, 5, 10].map((factor) => factor * unit).find((size) => (high - low) / size <= 8)
  for (let i = Math.ceil(low / step); i * step <= high; i++) ticks.push(Number((i * step).toPrecision(12)))
  return ticks
}
const decades = Math.log10(high) - Math.log10(low)
const stride = Math.ceil(decades / 8)
const leads = ratio < 12 ? [1, 1.5, 2, 3, 5, 7] : ratio < 150 ? [1, 2, 5] : ratio < 1500 ? [1, 3] : [1]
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
    """Write ten with a raised exponent."""
    return "10" + str(power).translate(_SUPERSCRIPTS)


def log_ticker() -> bk.Ticker:
    """Return a ticker that gives a few round values, whether a range spans a few per cent or many decades."""
    return bk.CustomJSTicker(major_code=_ROUND_TICKS)


def tick_formatter() -> bk.TickFormatter:
    """Return a formatter that writes 0.001 or a power of ten, where Bokeh's own write 1.000e-3."""
    return bk.CustomJSTickFormatter(code=_TICK_LABEL)
