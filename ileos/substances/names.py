"""Read the names of liquids, families and solutes as chemists write them."""

import re
import warnings
from difflib import get_close_matches
from functools import lru_cache

from ..errors import InputError
from .alkyls import MAX_CHAIN_LENGTH, read_digits
from .ions import ANIONS, HEADS, Ion
from .liquids import Family, Liquid, family_cation
from .salts import is_salt, is_smiles, named_ions, read_ion, read_salt
from .solutes import SOLUTES, Solute
from .spellings import read_cation, split_anion, squeeze
from .suggestions import nearest_liquids

_LONGEST_NAME = 200
_SOLUTES = {squeeze(name): s for s in SOLUTES for name in (s.name, s.formula, s.long_name, *s.spellings)}


class AmbiguousName(InputError):
    """A name means several liquids, which ``choices`` holds with the usual one first."""

    def __init__(self, message: str, choices: tuple[Liquid, ...] = ()) -> None:
        super().__init__(message)
        self.choices = choices


class AmbiguousNameWarning(UserWarning):
    """A name that means several liquids was read as the usual one."""


def _plain_order(name: str) -> str:
    """Turn an index name, such as "1H-Imidazolium, 3-butyl-1-methyl-, chloride (1:1)", into an ordinary one."""
    name = re.sub(r"\((?:1:1|1[-+])\)|salt with", "", name)
    return re.sub(r"(?i)^([\w-]+ium), (\S+)-, ", r"\2-\1 ", name)


@lru_cache(maxsize=8192)
def _by_name(name: str) -> tuple[Liquid, ...]:
    for rest, anion in split_anion(squeeze(_plain_order(name))):
        if cations := read_cation(rest):
            return tuple(Liquid.of(cation, anion) for cation in cations)
    return ()


def _readings(text: str) -> tuple[Liquid, ...]:
    text = text.strip()
    named = _by_name(text) if len(text) <= _LONGEST_NAME else ()
    return named or (read_salt(text) if is_salt(text) else ())


def readings(name: str) -> tuple[Liquid, ...]:
    """Return every liquid that a name or SMILES can mean. It neither raises nor warns, and is quick on other text.

    Parameters
    ----------
    name : str

    Returns
    -------
    tuple of Liquid
        The usual meaning first; none if the text is no liquid.

    Examples
    --------
    >>> [liquid.name for liquid in readings("[BMPy][NTf2]")]
    ['[C4mpy][NTf2]', '[C4mpyrr][NTf2]']
    """
    try:
        return _readings(str(name))
    except InputError:
        return ()


def find_ion(name: str) -> Ion | None:
    """Return the single ion with a name or SMILES, in its usual meaning. It neither raises nor warns.

    Parameters
    ----------
    name : str

    Returns
    -------
    Ion or None

    Examples
    --------
    >>> find_ion("[TFSI]-").name, find_ion("CC[n+]1ccn(C)c1").name, find_ion("water")
    ('NTf2', 'C2mim', None)
    """
    text = str(name).strip()
    return read_ion(text) or next(iter(named_ions(text) if len(text) <= _LONGEST_NAME else ()), None)


def _quote(name: object) -> str:
    text = repr(str(name) if isinstance(name, Liquid | Solute) else name)
    return text if len(text) <= 120 else text[:117] + "..."


def _either(words: list[str]) -> str:
    return " or ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def _meanings(name: object, choices: tuple[Liquid, ...]) -> str:
    return f"{_quote(name)} can mean {_either([f'{each} ({each.cation.long_name})' for each in choices])}."


def ambiguity(name: str | Liquid) -> str:
    """Say how a name that means several liquids is read.

    Parameters
    ----------
    name : str or Liquid

    Returns
    -------
    str
        The warning, or "" for any other name.

    Examples
    --------
    >>> ambiguity("[BMPy][NTf2]")[-28:]
    'It is read as [C4mpy][NTf2].'
    """
    choices = () if isinstance(name, Liquid) else readings(name)
    return f"{_meanings(name, choices)} It is read as {choices[0]}." if len(choices) > 1 else ""


def _find_solute(name: str) -> Solute | None:
    return _SOLUTES.get(squeeze(name[:_LONGEST_NAME]))


def _unknown_liquid(name: object) -> InputError:
    text = str(name).strip()
    if _find_solute(text):
        return InputError(f"{_quote(name)} is a solute, but an ionic liquid is needed here, such as [C4mim][PF6].")
    squeezed = squeeze(text[:_LONGEST_NAME])
    chain = re.match(r"c(\d{1,3})(?=[a-z])", squeezed)
    if chain and not 1 <= int(chain[1]) <= MAX_CHAIN_LENGTH and readings("c4" + squeezed[chain.end() :]):
        return InputError(f"Chain length {int(chain[1])} is not a whole number from 1 to {MAX_CHAIN_LENGTH}.")
    if named_ions(squeezed):
        return InputError(f"Unknown liquid {_quote(name)}: that is one ion. Name both, as in [C4mim][PF6].")
    if is_smiles(text):
        try:
            read_salt(text)
        except InputError as error:
            return error
    if near := nearest_liquids(text[:_LONGEST_NAME]):
        advice = f"Did you mean {_either([liquid.name for liquid in near])}? Any other salt can be given by its SMILES."
    else:
        advice = (
            "Name a cation and an anion, as in [C4mim][PF6] or [P66614][Cl], or give any salt's SMILES. "
            f"The anions are {', '.join(anion.name for anion in ANIONS)}."
        )
    return InputError(f"Unknown liquid {_quote(name)}. {advice}")


def parse_liquid(name: str | Liquid, *, ask: bool = False) -> Liquid:
    """Return the liquid with a name or a SMILES.

    Parameters
    ----------
    name : str or Liquid
        Such as ``[C4mim][PF6]``, ``BMIM TFSI``, a full chemical name, or the SMILES of any 1:1 salt.
    ask : bool
        Raise ``AmbiguousName`` for a name that means several liquids. Otherwise the usual one is taken, with an
        ``AmbiguousNameWarning``.

    Returns
    -------
    Liquid

    Raises
    ------
    InputError
        With the nearest names, or with what is wrong with the SMILES.

    Examples
    --------
    >>> parse_liquid("[emim][B(CN)4]").name
    '[C2mim][TCB]'
    >>> parse_liquid("C[N+](C)(C)CCCC.[Br-]").name
    '[N4111][Br]'
    """
    if isinstance(name, Liquid):
        return name
    if not (choices := _readings(str(name))):
        raise _unknown_liquid(name)
    if len(choices) > 1:
        if ask:
            raise AmbiguousName(f"{_meanings(name, choices)} Which is it?", choices)
        warnings.warn(ambiguity(name), AmbiguousNameWarning, stacklevel=2)
    return choices[0]


def parse_solute(name: str | Solute) -> Solute:
    """Return the solute with a name.

    Parameters
    ----------
    name : str or Solute
        Such as ``co2``, ``CO₂``, ``carbon dioxide`` or ``hexane``.

    Returns
    -------
    Solute

    Examples
    --------
    >>> parse_solute("hydrogen sulphide").name
    'H2S'
    """
    if isinstance(name, Solute):
        return name
    if solute := _find_solute(str(name)):
        return solute
    allowed = ", ".join(solute.name for solute in SOLUTES)
    if readings(name):
        raise InputError(f"{_quote(name)} is an ionic liquid, but a solute is needed here: one of {allowed}.")
    # A zero for the letter O is the commonest slip in a formula.
    near = get_close_matches(re.sub(r"(?<!\d)0", "o", squeeze(str(name)[:_LONGEST_NAME])), _SOLUTES, n=1, cutoff=0.85)
    guess = f" Did you mean {_SOLUTES[near[0]]}?" if near else ""
    raise InputError(f"Unknown solute {_quote(name)}.{guess} Name one of {allowed}.")


def _patterned_family(text: str) -> Family | None:
    """Read a name with ``n`` for a chain's length, by trying it with a number."""
    ring = re.sub(r"(?i)^(\W*c[\W_]*)[nₙ]", r"\g<1>4", text)
    if ring != text and (found := readings(ring)):
        return found[0].family
    match = re.fullmatch(r"(?i)\W*([a-z])([\d,₀-₉-]*)[nₙ]([\d,₀-₉-]*)(.+)", text)
    if not match or (head := match[1].upper()) not in HEADS:
        return None
    held = read_digits(squeeze(f"{match[2]},{match[3]}"), HEADS[head].chain_count - 1)
    if len(held) != 1 or not (found := readings(f"[{head}{','.join(map(str, held[0]))},1]{match[4].lstrip(']')}")):
        return None
    return Family(family_cation(head, held[0]), found[0].anion.name)


def parse_family(name: str | Family) -> Family:
    """Return the family with a name, or the family of a named liquid.

    Parameters
    ----------
    name : str or Family
        Such as ``[Cnmim][PF6]`` or ``[P666n][Cl]``.

    Returns
    -------
    Family

    Examples
    --------
    >>> parse_family("[N1114][NTf2]").name
    '[N111n][NTf2]'
    """
    if isinstance(name, Family):
        return name
    if readings(name):
        return parse_liquid(name).family
    if family := _patterned_family(str(name).strip()):
        return family
    raise InputError(f"Unknown family {_quote(name)}. Write n for a chain's length, as in [Cnmim][PF6] or [P666n][Cl].")
