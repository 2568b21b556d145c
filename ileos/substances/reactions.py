"""The pairs of ``assets/substances/reactions.csv``, whose chemistry no equation of state here describes."""

from collections.abc import Mapping
from functools import cache

from .liquids import Liquid
from .names import parse_liquid, parse_solute
from .solutes import Solute
from .tables import entries, read_table


@cache
def _rows(solute: str) -> list[Mapping[str, str]]:
    return [row for row in read_table("reactions") if solute in entries(row["solutes"])]


@cache
def _reactive_ions(solute: str) -> dict[str, str]:
    return {ion: row["what"] for row in _rows(solute) for ion in entries(row["ions"])}


def reaction(liquid: str | Liquid, solute: str | Solute) -> str:
    """Say why a pair is refused, if it is known to react.

    Parameters
    ----------
    liquid : str or Liquid
    solute : str or Solute

    Returns
    -------
    str
        A sentence, or "" for a pair that is not known to react.

    Examples
    --------
    >>> reaction("[C2mim][OAc]", "CO2")
    'CO2 reacts with acetate, the anion of [C2mim][OAc], and these models describe only physical dissolution.'
    """
    liquid, solute = parse_liquid(liquid), parse_solute(solute)
    for role, ion in (("anion", liquid.anion), ("cation", liquid.cation)):
        if what := _reactive_ions(solute.name).get(ion.name):
            return (
                f"{solute} reacts with {what}, the {role} of {liquid}, "
                "and these models describe only physical dissolution."
            )
    return ""


def possible_reaction(liquid: str | Liquid, solute: str | Solute) -> str:
    """Warn of a group that often reacts with a solute, in an ion that is not in the table.

    Parameters
    ----------
    liquid : str or Liquid
    solute : str or Solute

    Returns
    -------
    str
        A sentence, or "" if there is no such group.

    Examples
    --------
    >>> possible_reaction("[C2mim].CCC(=O)[O-]", "CO2")[:51]
    'This liquid has a carboxylate, which may react with'
    """
    liquid, solute = parse_liquid(liquid), parse_solute(solute)
    if liquid.known:
        return ""
    from .molecules import contains

    unknown = [ion for ion in (liquid.cation, liquid.anion) if not ion.known]
    for row in _rows(solute.name):
        if row["pattern"] and any(contains(ion.smiles, row["pattern"]) for ion in unknown):
            return f"This liquid has {row['what']}, which may react with {solute} and take up far more than this."
    return ""
