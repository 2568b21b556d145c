"""One liquid, with or without a solute; and many liquids solved together."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..constants import ATMOSPHERE
from ..data.parameter_file import UserParameters
from ..errors import InputError
from ..models import REGISTRY, Model, Record, parse_model
from ..models.arithmetic import Array
from ..models.fluid import Mixture
from ..properties import KIND_OF, PROPERTIES
from ..solvers import anatomy
from ..substances import Liquid, Solute, parse_liquid, parse_solute
from . import trust
from .coverage import describe, not_covered
from .evaluation import Member, mixture_of
from .inputs import fractions, pressures, temperatures
from .properties import Properties
from .result import Results
from .selection import SETS, Parameters, Selection, Source, editable, read_source, respell, select

_PROFILE_NODES = 121


def _candidates(name: str, solute: Solute | None, edits: Mapping[str, Any]) -> list[Model]:
    """Return the models that could answer when none is named, the best first."""
    models = [REGISTRY[each] for each in trust.ranking(name, solute)]
    able = [model for model in models if edits.keys() <= set(editable(model))]
    if not able:
        offers = "; ".join(f"{model.name}: {', '.join(editable(model))}" for model in REGISTRY.values())
        raise InputError(f"No model has all of the parameters {', '.join(edits)}. They have {offers}.")
    return able


def _member(
    model: Model, source: Source, liquid: Liquid, solutes: Sequence[Solute | None], edits: Mapping[str, Any]
) -> Member:
    found = [selection for solute in solutes if (selection := select(model, source, liquid, solute, edits))]
    return found if len(found) == len(solutes) else ()


def choose(
    name: str,
    liquids: Sequence[Liquid],
    solutes: Sequence[Solute | None],
    model: Model | None,
    source: Source,
    edits: Mapping[str, Any],
) -> list[Member]:
    """Return the records of some liquids for the property ``name``, all from one model and one set."""
    models = [model] if model else _candidates(name, solutes[0], edits)
    if isinstance(source, UserParameters):
        saved = {each for liquid in liquids for each in source.models(liquid, solutes[0])}
        models.sort(key=lambda each: each.name not in saved)
    flawed = None
    for candidate in SETS if source is None else (source,):
        for each in models:
            found = {liquid: _member(each, candidate, liquid, solutes, edits) for liquid in set(liquids)}
            members = [found[liquid] for liquid in liquids]
            if not any(members):
                continue
            first = next(member[0] for member in members if member)
            lacking = (needed := PROPERTIES[name].needs) and needed not in first.liquid.values
            if model or not (lacking or trust.flaw(first, name)):
                return members
            flawed = flawed or members
        if flawed:
            return flawed
    for solute in solutes:
        if not any(select(each, source, liquids[0], solute, edits) for each in models):
            break
    raise not_covered(model, source, liquids[0], solute, edits)


class _Chosen(Properties):
    """Liquids, a solute, and the choice of model and set that serves each property."""

    def __init__(
        self,
        liquids: Sequence[Liquid],
        solute: str | Solute | None,
        model: str | None,
        parameters: Parameters,
        edits: Mapping[str, Any],
    ) -> None:
        self.solute = None if solute is None else parse_solute(solute)
        self._liquids, self._source, self._edits = liquids, read_source(parameters), respell(edits)
        self._model = None if model is None else parse_model(model)
        self._main_property = "solubility" if self.solute else "density"
        self._main = choose(self._main_property, liquids, [self.solute], self._model, self._source, self._edits)
        self._first = next(member[0] for member in self._main if member)
        # An edit belongs to one model, so it settles the choice for every property.
        if self._edits:
            self._model = self._first.model
        self._chosen = {KIND_OF[self._main_property]: self._main}

    def _members(self, name: str) -> Sequence[Member]:
        if self._model is not None:
            return self._main
        if KIND_OF[name] not in self._chosen:
            self._chosen[KIND_OF[name]] = choose(name, self._liquids, [None], None, self._source, self._edits)
        return self._chosen[KIND_OF[name]]

    @property
    def model(self) -> str:
        """The model of the solubility, or of the density for a pure liquid. Each result names its own."""
        return self._first.model.name

    @property
    def parameters(self) -> str:
        """The set that the parameters come from, before any edit."""
        return self._first.set_name

    @property
    def options(self) -> dict[str, str]:
        return dict(self._first.options)


class System(_Chosen):
    """An ionic liquid, with or without a solute. Create one with `ileos.system`."""

    @property
    def liquid(self) -> Liquid:
        return self._liquids[0]

    @property
    def origin(self) -> str:
        return trust.origin(self._first, self._main_property)

    @property
    def records(self) -> tuple[Record, ...]:
        """The liquid's record and, with a solute, the solute's and the pair's."""
        return self._first.records

    @property
    def values(self) -> dict[str, float]:
        """The liquid's parameters and the pair's, by the names that edit them."""
        pair = self._first.pair
        values = {**self._first.liquid.values, **(pair.values if pair else {})}
        return {name: float(value) for name, value in values.items() if not isinstance(value, str)}

    def values_at(self, T: ArrayLike) -> dict[str, Array]:
        """Return `values` at the temperatures T (K), with each binary parameter's slope applied."""
        temperature, first, values = temperatures(T), self._first, self.values
        at = {name: np.full(temperature.shape, value) for name, value in values.items()}
        for parameter in first.model.binary:
            if first.solute and parameter.slope in values:
                value = values[parameter.name]
                factor = first.model.slope_factor(first.solute.values, first.liquid.values, value, temperature)
                at[parameter.name] = value + values[parameter.slope] * factor
        return at

    @property
    def mixture(self) -> Mixture:
        """The parameters as the solvers take them."""
        return mixture_of(self._main)

    def _selection(self, name: str) -> Selection:
        trust.topic(name, self.solute)
        return self._members(name)[0][0]

    def replace(self, **edits: Any) -> "System":
        """Return this system with further edits."""
        return System(self._liquids, self.solute, self.model, self._source, {**self._edits, **respell(edits)})

    def flaw(self, name: str) -> str:
        """Return a sentence if this model and set are known to get a property wrong, else ""."""
        return trust.flaw(self._selection(name), name)

    def warnings(self, name: str, T: ArrayLike, p: ArrayLike = 0.0) -> tuple[str, ...]:
        """Return the warnings that a property would carry at T (K) and p (Pa), without solving for it."""
        return tuple(trust.warnings(self._selection(name), name, temperatures(T), pressures(p)))

    def interface_profile(self, T: float) -> Results:
        """Return ``density`` (kg/m³) against ``z`` (m) across the surface at one T (K), vapour side first."""
        temperature = temperatures(T)
        if temperature.size != 1:
            raise InputError(f"interface_profile takes one temperature, not {temperature.size}.")
        return self._several("interface_profile", T=np.full(_PROFILE_NODES, temperature.item()))

    def _anatomy(self, name: str, parts: Callable[..., dict[str, Array]], T: Any, p: Any, x: Any) -> Results:
        arguments = {"T": temperatures(T), "p": pressures(p), "x": fractions("x", x)}
        if self.solute is None and (name == "potential_terms" or arguments["x"].any()):
            raise InputError(f"{name} needs a system with a solute here.")
        labels = [record.label for record in (self._first.solute, self._first.liquid) if record]
        with np.errstate(all="ignore"):
            names = list(anatomy.in_liquid(parts, self.mixture, labels, np.full(1, 350.0), np.zeros(1), np.zeros(1))[0])

        def solver(mixture: Mixture, T: Array, p: Array, x: Array) -> Sequence[Array]:
            values, failure = anatomy.in_liquid(parts, mixture, labels, T, p, x)
            return *values.values(), failure

        if not names:
            return Results({})
        judged_as = name if self.solute else "density"
        points = self._points(judged_as, **arguments)
        found = points.solve(solver, len(names), dissolved=self.solute is not None)
        return Results(points.wrap(judged_as, dict.fromkeys(names, ""), *found))

    def helmholtz_terms(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE, x: ArrayLike = 0.0) -> Results:
        """Return each term of the liquid's residual Helmholtz energy over RT, at T (K), p (Pa) and loading x."""
        return self._anatomy("helmholtz_terms", anatomy.energies, T, p, x)

    def potential_terms(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE, x: ArrayLike = 0.0) -> Results:
        """Return each term of the solute's residual chemical potential over RT, in the liquid."""
        return self._anatomy("potential_terms", anatomy.potentials, T, p, x)

    def bonded_fractions(self, T: ArrayLike, p: ArrayLike = ATMOSPHERE, x: ArrayLike = 0.0) -> Results:
        """Return the bonded fraction of each kind of site in the liquid; a model without sites gives none."""
        return self._anatomy("bonded_fractions", anatomy.bonds, T, p, x)

    def __repr__(self) -> str:
        return f"<System {describe(self.liquid, self.solute)}: {self.model}, {self.parameters} set, {self.origin}>"


class Batch(_Chosen):
    """Many liquids with one model and one set. They form the last axis of every result."""

    @property
    def _axis(self) -> tuple[int, ...]:  # type: ignore[override]
        return (len(self._liquids),)

    @property
    def liquids(self) -> tuple[Liquid, ...]:
        return tuple(self._liquids)

    @property
    def systems(self) -> tuple[System | None, ...]:
        """The system of each liquid, or None for one that the set does not cover."""
        source = self._source or self.parameters
        covered = {liquid for liquid, member in zip(self._liquids, self._main, strict=True) if member}
        systems = {liquid: System([liquid], self.solute, self.model, source, self._edits) for liquid in covered}
        return tuple(systems.get(liquid) for liquid in self._liquids)


def system(
    liquid: str | Liquid,
    solute: str | Solute | None = None,
    model: str | None = None,
    parameters: Parameters = None,
    **edits: Any,
) -> System:
    """Set up an ionic liquid, with or without a solute.

    Parameters
    ----------
    liquid, solute : str
        Names as chemists write them, such as "[bmim][Tf2N]" and "carbon dioxide".
    model : str, optional
        One of `ileos.MODELS`. By default each property uses the model that cross-validates best for it.
    parameters : str or path, optional
        "fitted", "published" or a saved file. By default the fitted set where it covers the system, else the published.
    **edits
        Parameters by name, such as ``xi=0.98``, and options, such as ``cohesion="heyen"``. A binary parameter given
        without its slope holds at every temperature.

    Raises
    ------
    InputError
        A name or a value cannot be used.
    NoParameters
        The model and set do not cover the system.
    """
    return System([parse_liquid(liquid)], solute, model, parameters, edits)


def parse_liquids(liquids: Iterable[str | Liquid]) -> list[Liquid]:
    if isinstance(liquids, str | Liquid) or not (parsed := [parse_liquid(liquid) for liquid in liquids]):
        raise InputError(f"A batch needs a list of one or more liquids, not {liquids!r}.")
    return parsed


def batch(
    liquids: Iterable[str | Liquid],
    solute: str | Solute | None = None,
    model: str | None = None,
    parameters: Parameters = None,
    **edits: Any,
) -> Batch:
    """Set up many liquids to be solved together; see `system`. One that is not covered gets NaN and a reason."""
    return Batch(parse_liquids(liquids), solute, model, parameters, edits)
