"""Fit a model's parameters to a user's points, to the bundled ones, or to both."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..data.parameter_file import Entry, UserParameters
from ..errors import InputError, NoParameters
from ..properties import PROPERTIES
from ..substances import Liquid, Solute
from ..systems.selection import Parameters, Source, read_source, respell
from .model_fit import ModelFit, Unsolvable
from .observations import Data, Names, Observations, Wanted, gather, read
from .outcome import Fit, in_turn, side_by_side
from .plausibility import doubts
from .requests import Choices, Request, requests_for

Progress = Callable[[float, str], None]

_TYPICAL_EVALUATIONS = 12


def _stages(observed: Sequence[Observations]) -> list[list[Observations]]:
    """Group the points that bear on the same parameters, so that each group needs only those before it."""
    stages: dict[tuple[int, str], list[Observations]] = {}
    for part in observed:
        computed = PROPERTIES[part.property.method]
        if computed.needs_solute:
            key = 2, str(part.solute)
        else:
            key = (3, computed.correlation) if computed.correlation else (bool(computed.needs), computed.needs)
        stages.setdefault(key, []).append(part)
    return [stages[key] for key in sorted(stages, key=lambda key: key[0])]


def _after(earlier: Entry, request: Request) -> Request:
    """A starting value must not undo what an earlier stage has fitted."""
    return replace(request, edits={name: value for name, value in request.edits.items() if name not in earlier.fitted})


def _continuing(earlier: Entry, later: Entry) -> Entry:
    return replace(later, fitted=(*earlier.fitted, *later.fitted), note=f"{earlier.note} {later.note}")


def _run(work: Sequence[tuple[list[Observations], Request]], source: Source, progress: Progress | None) -> Fit:
    entries: dict[object, Entry] = {}
    steps: dict[int, list[Fit]] = {}
    failures: list[Exception] = []
    for number, (stage, request) in enumerate(work):

        def tick(evaluations: int, number: int = number, name: str = request.model.name) -> None:
            if progress:
                progress((number + evaluations / (evaluations + _TYPICAL_EVALUATIONS)) / len(work), name)

        pure = entries.get((request.model.name, stage[0].liquid, None))
        start = (_after(pure, request), UserParameters((pure,))) if pure else (request, source)
        try:
            fits = ModelFit(stage, *start, tick).run()
        except (NoParameters, Unsolvable) as failure:
            failures.append(failure)
            continue
        (entry,) = fits[0].entries.entries
        entries[entry.key] = _continuing(pure, entry) if pure else entry
        for each in fits:
            steps.setdefault(id(each.observations), []).append(each)
    if not steps:
        raise failures[0]
    if progress:
        progress(1.0, work[-1][1].model.name)
    whole, fitted = in_turn([side_by_side(fits) for fits in steps.values()]), UserParameters(tuple(entries.values()))
    return replace(
        whole,
        warnings=tuple(dict.fromkeys((*whole.warnings, *map(str, failures)))),
        parameters=source | fitted if isinstance(source, UserParameters) else fitted,
        entries=fitted,
    )


def fit(
    data: Data = None,
    liquid: str | Liquid | None = None,
    solute: str | Solute | None = None,
    model: Names | None = None,
    *,
    vary: Names | Mapping[str, Names | None] | None = None,
    slope: bool | None = None,
    points: str | None = None,
    property: str | None = None,
    parameters: Parameters = None,
    start: Mapping[str, Mapping[str, Any]] | None = None,
    progress: Progress | None = None,
    **edits: Any,
) -> Fit:
    """Fit parameters to measurements of one liquid, by least squares on ln(calculated / measured).

    Unless ``property`` or ``vary`` is given, everything that the data hold is fitted: first the pure liquid's
    parameters, then each gas's binary parameter on top of those.

    Parameters
    ----------
    data : file, DataFrame or a list of them, optional
        Anything that `ileos.read_measurements` reads or returns. Without it, the bundled points are fitted.
    liquid, solute : str, optional
        Names, or a salt's SMILES. Needed where the data name no liquid or several, and to pick one gas of several.
    model : str or list of str, optional
        By default, every model that covers the system. Viscosity and heat capacity take their own correlations.
    vary : str, list of str or mapping, optional
        The parameters to fit to one property, or those of each model. By default, the usual ones.
    slope : bool, optional
        True fits each binary parameter's temperature slope, False sets it to zero, and None keeps it as it is.
    points : {"yours", "bundled", "both"}, optional
        By default yours, if there are data.
    property : str or list of str, optional
        "solubility", "henry_constant", "density", "surface_tension", "vapor_pressure", "viscosity", "heat_capacity"
        or "activity_coefficient". Activity coefficients are the bundled ones, of all alkanes unless one is named.
    parameters : str or path, optional
        The set or file to start from, as in `ileos.system`.
    start : mapping, optional
        Edits for one model each, such as ``{"patel-teja": {"kij": 0.05}}``, where two models share a name.
    progress : callable, optional
        Called often with the fraction done and the model's name. An exception that it raises cancels the fit.
    **edits
        Starting or fixed values and options, such as ``xi=0.9`` or ``cohesion="heyen"``.

    Returns
    -------
    Fit
        Pass its ``parameters`` to `ileos.system`, or ``save`` them.

    Raises
    ------
    InputError
        The data or the choices cannot be used.
    NoParameters
        None of the models covers the system.

    Examples
    --------
    >>> import ileos
    >>> found = ileos.fit(liquid="[C2mim][TCB]", solute="CO2", model="soft-saft", property=["density", "solubility"])
    >>> list(found.table["parameter"])
    ['sigma', 'epsilon', 'xi']
    >>> ileos.system("[C2mim][TCB]", "CO2", parameters=found.parameters).origin
    'edited'
    """
    wanted = Wanted.of(liquid, solute, property, points, everything=vary is None)
    readings = read(data, wanted)
    observed = gather(readings, wanted)
    source, choices = read_source(parameters), Choices(model, vary, slope, respell(edits), start or {})
    stages = _stages(observed)
    if vary is not None and len(stages) > 1:
        raise InputError("The parameters to vary belong to one property. Name that one, or leave the choice to ileos.")
    work = [
        (stage, request)
        for stage in stages
        for request in requests_for(stage, choices, [part for other in stages if other is not stage for part in other])
    ]
    if not work:
        raise InputError("Choose at least one model and one parameter to fit.")
    found = _run(work, source, progress)
    slips = [text for reading in readings if points != "bundled" for text in doubts(reading, observed[0].liquid)]
    return replace(found, warnings=(*found.warnings, *slips))
