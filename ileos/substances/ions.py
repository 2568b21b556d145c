"""The ions of ``assets/substances/ions.csv``, every chain length of its families, and any other ion by SMILES."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import combinations_with_replacement

from .alkyls import MAX_CHAIN_LENGTH, alkyl, name_chains, write_digits
from .formula import SUBSCRIPTS, count_atoms, molar_mass, write_formula
from .tables import entries, read_table

_CHAIN = "{chain}"


@dataclass(frozen=True)
class Ion:
    """A cation or an anion.

    Attributes
    ----------
    name : str
        Its spelling in tables and addresses; the canonical SMILES of an ion that is not in the table.
    charge : int
        1 or -1.
    smiles, long_name, formula : str
    rings : int
    aromatic : bool
    known : bool
        Whether it is in the table.
    kind : str
        A cation's head, such as "mim" or "P", or "other"; "anion" for every anion.
    chains : tuple of int
        The carbon atoms in each of the head's alkyl chains, longest first.

    Examples
    --------
    >>> from ileos.substances import parse_liquid
    >>> ion = parse_liquid("[P66614][Cl]").cation
    >>> ion.long_name, ion.chains, ion.atoms["C"]
    ('trihexyl(tetradecyl)phosphonium', (14, 6, 6, 6), 32)
    """

    name: str
    charge: int
    smiles: str = field(compare=False, repr=False)
    long_name: str = field(compare=False, repr=False)
    formula: str = field(compare=False, repr=False)
    rings: int = field(compare=False, repr=False)
    aromatic: bool = field(compare=False, repr=False)
    known: bool = field(compare=False, repr=False)
    kind: str = field(compare=False, repr=False)
    chains: tuple[int, ...] = field(default=(), compare=False, repr=False)

    @cached_property
    def atoms(self) -> Mapping[str, int]:
        """The number of atoms of each element, hydrogen included."""
        return dict(count_atoms(self.formula))

    @cached_property
    def molar_mass(self) -> float:
        """In kg/mol."""
        return molar_mass(self.formula)

    @property
    def label(self) -> str:
        """The name with subscripts, for display; the formula of an ion that is not in the table."""
        text = self.name.replace("-", ",") if self.chains else self.name if self.known else self.formula
        return text.translate(SUBSCRIPTS)

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Entry:
    """One row of the table: an ion or, where its SMILES has places for chains, the head of a family of cations."""

    name: str
    charge: int
    structures: tuple[str, ...]
    """Its SMILES, and then those of any isomers that count as the same ion."""
    long_name: str
    spellings: tuple[str, ...]
    positions: tuple[tuple[str, ...], ...]
    """Each way to number a ring: the chain's position, and then those of its methyl groups."""
    members: tuple[tuple[int, ...], ...]
    formula: str
    """Without the chains."""
    rings: int
    aromatic: bool

    @property
    def chain_count(self) -> int:
        """0 for a single ion, 1 for a ring, 3 or 4 for an onium."""
        return self.structures[0].count(_CHAIN)


def _attach(structure: str, chains: Sequence[int]) -> str:
    for n in chains:
        structure = structure.replace(_CHAIN, "C" * n, 1)
    return structure


def _chain_atoms(chains: Sequence[int]) -> Counter[str]:
    return Counter(C=sum(chains), H=2 * sum(chains) + len(chains))


def _read_entry(row: Mapping[str, str]) -> Entry:
    structures = entries(row["smiles"])
    if not row["name"] or not structures or row["charge"] not in ("1", "+1", "-1"):
        raise ValueError(f"ions.csv: the row of {row['name']!r} needs a name, a SMILES, and a charge of 1 or -1.")
    if row["formula"]:
        formula, rings, aromatic = row["formula"], int(row["rings"]), row["aromatic"] == "yes"
    else:
        from .molecules import describe, is_aromatic

        methyls = [1] * structures[0].count(_CHAIN)
        smiles = _attach(structures[0], methyls)
        formula = write_formula(describe(smiles).atoms - _chain_atoms(methyls))
        rings, aromatic = describe(smiles).rings, is_aromatic(smiles)
    return Entry(
        name=row["name"],
        charge=int(row["charge"]),
        structures=structures,
        long_name=row["long_name"] or row["name"],
        spellings=entries(row["spellings"]),
        positions=tuple(tuple(numbering.split()) for numbering in entries(row["positions"])),
        members=tuple(tuple(map(int, member.split(","))) for member in row["members"].split()),
        formula=formula,
        rings=rings,
        aromatic=aromatic,
    )


TABLE = {row["name"]: _read_entry(row) for row in read_table("ions")}
HEADS = {name: entry for name, entry in TABLE.items() if entry.chain_count}


def _ring_names(head: Entry, n: int) -> tuple[str, str]:
    chain, *methyls = head.positions[0] if head.positions else ("1",)
    groups = [(methyls, "methyl")] if n > 1 else []
    groups.insert(0, ([chain], alkyl(n)) if n > 1 else ([chain, *methyls], "methyl"))
    words = [f"{','.join(at)}-{('', 'di', 'tri', 'tetra')[len(at) - 1]}{word}" for at, word in groups if at]
    return f"C{n}{head.name}", "-".join(words) + head.long_name


def _onium_names(head: Entry, chains: tuple[int, ...]) -> tuple[str, str]:
    # Custom puts the long chain of a trimethylammonium first, and has all other chains rise.
    falling = head.name == "N" and chains[1] == 1
    return head.name + write_digits(chains if falling else chains[::-1]), name_chains(chains) + head.long_name


@lru_cache(maxsize=4096)
def _table_ion(name: str, chains: tuple[int, ...]) -> Ion:
    entry = TABLE[name]
    if not chains:
        long_name, kind = entry.long_name, "other" if entry.charge > 0 else "anion"
    else:
        kind = name
        name, long_name = _ring_names(entry, chains[0]) if len(chains) == 1 else _onium_names(entry, chains)
    return Ion(
        name=name,
        charge=entry.charge,
        smiles=_attach(entry.structures[0], chains),
        long_name=long_name,
        formula=write_formula(count_atoms(entry.formula) + _chain_atoms(chains)),
        rings=entry.rings,
        aromatic=entry.aromatic,
        known=True,
        kind=kind,
        chains=chains,
    )


def table_ion(name: str, chains: Sequence[int] = ()) -> Ion:
    """Return the ion of a row of the table, with chains of these lengths if the row is a head."""
    return _table_ion(name, tuple(sorted(chains, reverse=True)))


def _chains_that_give(entry: Entry, atoms: Counter[str], lengths: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Yield each choice among a molecule's chains that gives a row of the table the molecule's formula."""
    possible = sorted({n for n in lengths if n <= MAX_CHAIN_LENGTH})
    for chains in combinations_with_replacement(possible, entry.chain_count):
        if count_atoms(entry.formula) + _chain_atoms(chains) == atoms:
            yield chains


@lru_cache(maxsize=1024)
def ion_from_smiles(smiles: str) -> Ion:
    """Return the table's ion with this structure, in any resonance form, or else a new ion named by its SMILES."""
    from .molecules import canonical, describe, is_aromatic

    molecule = describe(smiles)
    for entry in (entry for entry in TABLE.values() if entry.charge == molecule.charge):
        for chains in _chains_that_give(entry, molecule.atoms, molecule.chains):
            if any(describe(_attach(each, chains)).skeleton == molecule.skeleton for each in entry.structures):
                return table_ion(entry.name, chains)
    name, formula = canonical(smiles), write_formula(molecule.atoms)
    return Ion(
        name=name,
        charge=molecule.charge,
        smiles=name,
        long_name=formula + ("⁺" if molecule.charge > 0 else "⁻"),
        formula=formula,
        rings=molecule.rings,
        aromatic=is_aromatic(name),
        known=False,
        kind="other" if molecule.charge > 0 else "anion",
    )


ANIONS = tuple(table_ion(name) for name, entry in TABLE.items() if entry.charge < 0)
CATIONS = tuple(
    table_ion(name, chains)
    for name, entry in TABLE.items()
    if entry.charge > 0
    for chains in (entry.members if entry.chain_count else [()])
)
