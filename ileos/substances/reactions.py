"""The pairs of ``assets/substances/reactions.csv``, whose chemistry no equation of state here describes."""

from collections.abc import Mapping
from functools import cache

from .liquids import Liquid
from .solutes import Solute
from .tables import entries, read_table


@cache
def _rows(solute: str) -> list[Mapping[str, str]]:
    return [row for row in read_table("reactions") if solute in entries(row["solutes"])]


@cache
def _reactive_ions(solute: str) -> dict[str, str]:
    return {ion: row["what"] for row in _rows(solute) for ion in entries(row["ions"])}


def reaction(liquid: Liquid, solute: Solute) -> str:
    """Say why a pair is refused, if it is known to react.

    Parameters
    ----------
    liquid : Liquid
    solute : Solute

    Returns
    -------
    str
        A sentence, or "" for a pair that is not known to react.

    Examples
    --------
    >>> from ileos.substances import parse_liquid, parse_solute
    >>> reaction(parse_liquid("[C2mim][OAc]"), parse_solute("CO2"))
    'CO2 reacts with acetate, the anion of [C2mim][OAc], and these models describe only physical dissolution.'
    """
    for role, ion in (("anion", liquid.anion), ("cation", liquid.cation)):
        if what := _reactive_ions(solute.name).get(ion.name):
            return (
                f"{solute} reacts with {what}, the {role} of {liquid}, "
                "and these models describe only physical dissolution."
            )
    return ""


def possible_reaction(liquid: Liquid, solute: Solute) -> str:
    """Warn of a group that often reacts with a solute, in an ion that is not in the table.

    Parameters
    ----------
    liquid : Liquid
    solute : Solute

    Returns
    -------
    str
        A sentence, or "" if there is no such group.

    Examples
    --------
    >>> from ileos.substances import parse_liquid, parse_solute
    >>> possible_reaction(parse_liquid("[C2mim].CCC(=O)[O-]"), parse_solute("CO2"))[:51]
    'This liquid has a carboxylate, which may react with'
    """
    if liquid.known:
        return ""
    from .molecules import contains

    unknown = [ion for ion in (liquid.cation, liquid.anion) if not ion.known]
    for row in _rows(solute.name):
        if row["pattern"] and any(contains(ion.smiles, row["pattern"]) for ion in unknown):
            return f"This liquid has {row['what']}, which may react with {solute} and take up far more than this."
    return ""
