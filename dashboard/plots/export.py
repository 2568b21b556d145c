"""A sheet's numbers as a table, and as the Python that computes them again."""

import inspect
from collections.abc import Iterable

import numpy as np
import pandas as pd

from ileos.data.export import to_csv

from ..widgets.units import MEGA
from .calls import SAVED_FILE, Grid
from .credits import citations
from .models import model_label
from .naming import pin_label, trace_label
from .sheet import Sheet, Trace, one_per_series

_PREAMBLE = "from __future__ import annotations\n\nimport numpy as np\n\nimport ileos\nimport ileos.systems"
_FRACTIONS = {"y": "y_first_gas", "share": "share_of_first_gas"}


def _names(sheet: Sheet, trace: Trace) -> dict[str, str]:
    branch = sheet.plot.branches[trace.series.branch] if sheet.plot.branches else ""
    return {"model": trace.model, "series": ", ".join(filter(None, [branch, trace_label(trace, numbered=True)]))}


def _curve_rows(sheet: Sheet, trace: Trace) -> pd.DataFrame:
    plot, answer = sheet.plot, trace.answer
    result, subject = plot.y[trace.series.branch], trace.calls[0].subject
    solutes = [call.subject.solute.name if call.subject.solute else "" for call in trace.calls]
    fixed = {name: value for name, value in trace.series.arguments.items() if isinstance(value, float)}
    columns = {
        **_names(sheet, trace),
        "il": np.broadcast_to([liquid.name for liquid in trace.liquids], trace.x.shape),
        "solute": np.broadcast_to(solutes, trace.x.shape),
        **({"T_K": fixed["T"]} if "T" in fixed else {}),
        **({"p_MPa": fixed["p"] / MEGA} if "p" in fixed else {}),
        **({"other_solute": subject.second.name} if subject.second else {}),
        **{_FRACTIONS[name]: value for name, value in fixed.items() if name in _FRACTIONS},
        plot.x.column: trace.show(plot.x, trace.x),
        result.column: trace.show(result, answer.values),
    }
    if answer.interval:
        for side, bound in zip(("low", "high"), answer.interval, strict=True):
            columns[f"{result.column}_90_{side}"] = trace.show(result, bound)
    edits = "; ".join(f"{name}={value}" for name, value in subject.edits)
    return pd.DataFrame(columns | {"origin": answer.origin, "edits": edits, "reason": list(answer.reasons)})


def _notes(sheet: Sheet) -> dict[str, str]:
    pins = {f"pin {layer.pin}": pin_label(layer) for layer in sheet.layers[1:]}
    return {"plot": sheet.plot.title, **pins}


def curves_csv(sheet: Sheet) -> bytes:
    """Return every curve, a row for each point, in the units on screen."""
    rows = [_curve_rows(sheet, trace) for trace in sheet.traces if trace.calls]
    return to_csv(pd.concat(rows, ignore_index=True), _notes(sheet))


def _point_rows(sheet: Sheet, first: Trace) -> pd.DataFrame:
    points, result = first.series.points, sheet.plot.y[first.series.branch]
    pairs = list(zip(points.source, points.own, strict=True))
    columns = {
        "series": _names(sheet, first)["series"],
        "il": [liquid.name for liquid in points.liquid],
        "solute": [solute.name if solute else "" for solute in points.solute],
        "T_K": points.T,
        **({} if sheet.plot.property == "vapor_pressure" else {"p_MPa": points.p / MEGA}),
        sheet.plot.x.column: sheet.plot.x.show(first.point_places()),
        result.column: first.show_at_points(result, points.value),
        "origin": ["yours" if own else "derived" if sheet.plot.derived else "measured" for _, own in pairs],
        "source": points.source,
        "citation": ["" if own else citations()["citation"][key] for key, own in pairs],
        "flag (model-labelled)": points.flag,
    }
    for trace in sheet.traces:
        if trace.number == first.number and trace.modelled.size:
            columns[f"{trace.model} {result.column}"] = trace.show_at_points(result, trace.modelled)
            columns[f"{trace.model} deviation_percent"] = trace.deviations
            columns[f"{trace.model} origin"] = trace.answer.origin
    return pd.DataFrame(columns)


def points_csv(sheet: Sheet) -> bytes:
    """Return the points drawn, with their sources and each model's value at them."""
    rows = [_point_rows(sheet, trace) for trace in one_per_series(sheet.traces) if trace.series.points]
    return to_csv(pd.concat(rows, ignore_index=True), _notes(sheet))


def _curve_code(sheet: Sheet, trace: Trace) -> Iterable[str]:
    series = trace.series
    if trace.answer.x is not None:
        yield f"system = {trace.calls[0].subject.code()}"
        yield f"x, y = {trace.calls[0].code()}"
        return
    yield f"x = {series.x!r}" if isinstance(series.x, Grid) else f"x = {trace.x.tolist()!r}"
    single = len(trace.calls) == 1
    if not single:
        yield "y = []"
    for call in trace.calls:
        code = call.code().replace(repr(series.x), "x")
        yield f"system = {call.subject.code()}"
        yield f"y = {code}" if single else f"y.append(float({code}))"


def _trace_code(sheet: Sheet, trace: Trace) -> Iterable[str]:
    name = ", ".join(filter(None, [model_label(trace.model), _names(sheet, trace)["series"]]))
    swept, result = sheet.plot.x, sheet.plot.y[trace.series.branch]
    liquid, solute = trace.masses()
    shown = result.python("np.asarray(y)", liquid.tolist(), solute)
    yield f"# {name}"
    yield from _curve_code(sheet, trace)
    yield f"curves[{name!r}] = {swept.python('np.asarray(x)')}, {shown}"
    for fact, call, _ in trace.facts:
        yield f"numbers[{f'{name}: {fact.quantity.title}'!r}] = {fact.quantity.python(f'float({call.code()})')}"
    if trace.scored.size:
        yield f"measured = np.array({trace.series.points.value.tolist()!r})"
        yield "modelled = np.full(measured.size, np.nan)"
        for indices, call in trace.point_calls:
            if len(trace.liquids) > 1:
                yield f"system = {call.subject.code()}"
            yield f"modelled[{':' if indices.size == trace.modelled.size else indices.tolist()}] = {call.code()}"
        yield "misses = abs(modelled[measured > 0] / measured[measured > 0] - 1)"
        yield f"numbers[{f'{name}: AAD (%)'!r}] = 100 * np.nan_to_num(misses, nan=1).mean()"


def script(sheet: Sheet) -> str:
    """Return Python that fills ``curves`` and ``numbers`` with what is on screen, in its units, and prints both."""
    traces = [trace for trace in sheet.traces if trace.calls]
    if not traces:
        return ""
    functions = dict.fromkeys(trace.series.function for trace in traces if callable(trace.series.function))
    columns = f"{sheet.plot.x.title} | {' or '.join(quantity.title for quantity in sheet.plot.y)}"
    saved = any(trace.calls[0].subject.saved for trace in traces)
    blocks = [
        *[f"# First save your parameters from the page, as {SAVED_FILE}."] * saved,
        f"# {sheet.plot.title}. The library works in SI units.\n{_PREAMBLE}",
        *(f"\n{inspect.getsource(function)}" for function in functions),
        "curves, numbers = {}, {}",
        *("\n".join(_trace_code(sheet, trace)) for trace in traces),
        f'for name, (x, y) in curves.items():\n    print(name, {columns!r}, np.column_stack([x, y]), sep="\\n")\n'
        'for name, value in numbers.items():\n    print(f"{name} = {value:.4g}")\n',
    ]
    return "\n\n".join(blocks)
