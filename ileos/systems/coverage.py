"""Which systems a model and a parameter set cover."""

from collections.abc import Mapping
from typing import Any

from ..errors import NoParameters
from ..models import REGISTRY, Model, parse_model
from ..substances import GASES, LIQUIDS, Liquid, Solute, parse_liquid, parse_solute
from .selection import SETS, Parameters, Source, read_source, respell, select


def covers(
    liquid: str | Liquid, solute: str | Solute | None, model: str, parameters: Parameters = None, **options: Any
) -> bool:
    """Say whether a model has parameters for a system."""
    dissolved = None if solute is None else parse_solute(solute)
    selection = select(parse_model(model), read_source(parameters), parse_liquid(liquid), dissolved, respell(options))
    return selection is not None


def nearest(
    liquid: str | Liquid, solute: str | Solute | None, model: str, parameters: Parameters = None, **options: Any
) -> tuple[Liquid, Solute | None] | None:
    """Return the covered system most like this one: the same solute if possible, then the same ions, then chain."""
    wanted, source = parse_liquid(liquid), read_source(parameters)

    def distance(other: Liquid) -> tuple[bool, bool, int]:
        return other.family.anion != wanted.family.anion, other.family != wanted.family, abs(other.n - wanted.n)

    candidates = sorted(dict.fromkeys((wanted, *LIQUIDS)), key=distance)
    for dissolved in [None] if solute is None else dict.fromkeys((parse_solute(solute), GASES[0])):
        for candidate in candidates:
            if covers(candidate, dissolved, model, source, **options):
                return candidate, dissolved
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
