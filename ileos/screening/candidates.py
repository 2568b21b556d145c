"""Which liquids a ranking holds."""

from collections.abc import Iterable
from functools import cache, cached_property

from ..data.inventory import measured_liquids
from ..data.parameter_file import UserParameters
from ..errors import InputError
from ..substances import CHAIN_LENGTHS, LIQUIDS, Liquid, all_liquids, parse_family, parse_liquid
from ..systems.selection import Source

Names = Iterable[str | Liquid] | str | Liquid | None


class _Liquids(tuple[Liquid, ...]):
    """Thousands of liquids are the key of many caches, and a plain tuple would hash each of them every time."""

    @cached_property
    def _hash(self) -> int:
        return tuple.__hash__(self)

    def __hash__(self) -> int:
        return self._hash


@cache
def usual_liquids() -> tuple[Liquid, ...]:
    """Return the liquids of the first six families, and every other that has a bundled measurement of any kind."""
    return tuple(dict.fromkeys((*LIQUIDS, *measured_liquids())))


def _named(name: str | Liquid) -> list[Liquid]:
    try:
        return [parse_liquid(name)]
    except InputError as error:
        try:
            family = parse_family(str(name))
        except InputError:
            raise error from None
    return [Liquid(family, n) for n in CHAIN_LENGTHS]


def read_liquids(names: Names, source: Source) -> tuple[Liquid, ...]:
    """Return the liquids that names of liquids, of families, or "all" stand for, each once.

    None stands for the usual liquids. Those of a user's parameter file join these and "all".
    """
    own = [entry.liquid for entry in source.entries] if isinstance(source, UserParameters) else []
    found = [*usual_liquids(), *own] if names is None else []
    for name in [names] if isinstance(names, str | Liquid) else () if names is None else names:
        found += [*all_liquids(), *own] if isinstance(name, str) and name.strip().lower() == "all" else _named(name)
    if not found:
        raise InputError("There is nothing to rank: name at least one liquid or family.")
    return _Liquids(dict.fromkeys(found))
