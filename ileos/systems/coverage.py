"""Which systems a model and a parameter set cover."""

from collections.abc import Callable, Mapping
from typing import Any

from ..errors import NoParameters
from ..models import REGISTRY, Model, parse_model
from ..substances import GASES, LIQUIDS, Liquid, Solute, parse_liquid, parse_solute, reaction
from .selection import SETS, Parameters, Source, read_source, respell, selector


def _coverage(
    solute: Solute | None, model: str, source: Source, options: Mapping[str, Any]
) -> Callable[[Liquid], bool]:
    look_up = selector(parse_model(model), source, solute, respell(options))
    return lambda liquid: not (solute and reaction(liquid, solute)) and look_up(liquid) is not None


def covers(
    liquid: str | Liquid, solute: str | Solute | None, model: str, parameters: Parameters = None, **options: Any
) -> bool:
    """Say whether a model has parameters for a system.

    Parameters
    ----------
    liquid, solute, model, parameters, **options
        As in `ileos.system`; the solute may be None.

    Returns
    -------
    bool
        False too for a pair that reacts.

    Examples
    --------
    >>> from ileos.systems import covers
    >>> covers("[C4mim][NTf2]", "CO2", "gc-eos", "published")
    False
    """
    dissolved = None if solute is None else parse_solute(solute)
    return _coverage(dissolved, model, read_source(parameters), options)(parse_liquid(liquid))


def _chain_carbons(liquid: Liquid) -> int:
    """An unknown cation counts as if all its carbon atoms beyond those of methylimidazolium were in chains."""
    return sum(liquid.cation.chains) or liquid.cation.atoms.get("C", 0) - 4


def nearest(
    liquid: str | Liquid, solute: str | Solute | None, model: str, parameters: Parameters = None, **options: Any
) -> tuple[Liquid, Solute | None] | None:
    """Return the covered system most like this one: the same solute if possible, then the same ions, then chain.

    Parameters
    ----------
    liquid, solute, model, parameters, **options
        As in `ileos.system`; the solute may be None.

    Returns
    -------
    (Liquid, Solute) or None
        None if the choice covers no such system.

    Examples
    --------
    >>> from ileos.systems import nearest
    >>> [each.name for each in nearest("[C6mpyrr][BF4]", "H2", "gc-eos", "published")]
    ['[C6mim][BF4]', 'CO2']
    """
    wanted, source = parse_liquid(liquid), read_source(parameters)

    def distance(other: Liquid) -> tuple[bool, bool, int]:
        chains = abs(_chain_carbons(other) - _chain_carbons(wanted))
        return other.anion != wanted.anion, other.cation.kind != wanted.cation.kind, chains

    # A fitted set covers the liquid itself or its cation with another anion; a published one, only some of LIQUIDS.
    same_cation = (Liquid.of(wanted.cation, anion) for anion in dict.fromkeys(each.anion for each in LIQUIDS))
    candidates = sorted(dict.fromkeys((wanted, *LIQUIDS, *same_cation)), key=distance)
    if solute is not None and reaction(wanted, parse_solute(solute)):
        candidates.sort(key=lambda other: other.cation != wanted.cation)
    for dissolved in [None] if solute is None else dict.fromkeys((parse_solute(solute), GASES[0])):
        if found := next(filter(_coverage(dissolved, model, source, options), candidates), None):
            return found, dissolved
    return None


def describe(liquid: Liquid, solute: Solute | None) -> str:
    return f"{solute} in {liquid}" if solute else liquid.name


def not_covered(
    model: Model | None, source: Source, liquid: Liquid, solute: Solute | None, edits: Mapping[str, Any]
) -> NoParameters:
    """Return the error for a system without parameters, which says what does cover it."""
    options = {name: value for name, value in edits.items() if model and name in model.options}
    subject = f"{model.label} has no" if model else "No model has"
    named = f" {source}" if isinstance(source, str) else ""
    chosen = f" with {', '.join(f'{name}={value!r}' for name, value in options.items())}" if options else ""
    message = f"{subject}{named} parameters for {describe(liquid, solute)}{chosen}."
    offers = [
        f"the {name} set of {', '.join(models)}"
        for name in SETS
        if (models := [other for other in REGISTRY if covers(liquid, solute, other, name)])
    ]
    if offers:
        message += f" It is covered by {' and by '.join(offers)}."
    if model and (other := nearest(liquid, solute, model.name, source, **options)):
        message += f" The nearest system that this choice covers is {describe(*other)}."
    return NoParameters(message)
