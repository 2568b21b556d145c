"""Everything that asks RDKit about a SMILES. RDKit is slow to import, so import this module where it is used."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, lru_cache

from rdkit import Chem, rdBase

from ..errors import InputError

MAX_HEAVY_ATOMS = 200
_NON_METALS = ("H", "B", "C", "N", "O", "F", "Si", "P", "S", "Cl", "Br", "I")


@dataclass(frozen=True)
class Molecule:
    """What follows from one connected SMILES. All its resonance forms share one ``skeleton``."""

    skeleton: str
    charge: int
    atoms: Counter[str]
    rings: int
    chains: tuple[int, ...]
    """The length of each straight alkyl chain, from its methyl end."""


@cache
def atomic_masses() -> dict[str, float]:
    """Return every element's mass in g/mol."""
    table = Chem.GetPeriodicTable()
    return {table.GetElementSymbol(number): table.GetAtomicWeight(number) for number in range(1, 104)}


def _unchecked(smiles: str) -> Chem.Mol:
    """Read a SMILES whatever its valences, which databases stretch in ions such as PF6."""
    with rdBase.BlockLogs():
        molecule = Chem.MolFromSmiles(smiles, sanitize=False)
        if molecule is None or any(atom.GetAtomicNum() not in range(1, 104) for atom in molecule.GetAtoms()):
            raise InputError("it is not valid SMILES: check its brackets, ring numbers and elements")
        for atom in molecule.GetAtoms():
            atom.SetIsotope(0)
            atom.SetAtomMapNum(0)
        Chem.RemoveStereochemistry(molecule)
        molecule.UpdatePropertyCache(strict=False)
        return Chem.RemoveHs(molecule, sanitize=False)


def _checked(smiles: str) -> Chem.Mol:
    molecule = _unchecked(smiles)
    with rdBase.BlockLogs():
        failed = Chem.SanitizeMol(molecule, catchErrors=True)
    if failed or any(a.GetNumRadicalElectrons() and a.GetSymbol() in _NON_METALS for a in molecule.GetAtoms()):
        raise InputError("an atom has too many or too few bonds for its charge")
    return molecule


def _skeleton(molecule: Chem.Mol) -> str:
    bare = Chem.RWMol(molecule)
    for atom in bare.GetAtoms():
        atom.SetNumExplicitHs(atom.GetTotalNumHs())
        atom.SetNoImplicit(True)
        atom.SetFormalCharge(0)
        atom.SetIsAromatic(False)
    for bond in bare.GetBonds():
        bond.SetBondType(Chem.BondType.SINGLE)
        bond.SetIsAromatic(False)
    bare.UpdatePropertyCache(strict=False)
    return Chem.MolToSmiles(bare, allHsExplicit=True)


def _chain_length(methyl: Chem.Atom) -> int:
    seen: set[int] = set()
    atom = methyl
    while not seen or (atom.GetSymbol(), atom.GetTotalNumHs(), atom.GetDegree()) == ("C", 2, 2):
        seen.add(atom.GetIdx())
        atom = next(other for other in atom.GetNeighbors() if other.GetIdx() not in seen)
    return len(seen)


def heavy_atoms(smiles: str) -> int:
    """Count the atoms other than hydrogen."""
    return _unchecked(smiles).GetNumHeavyAtoms()


@lru_cache(maxsize=1024)
def describe(smiles: str) -> Molecule:
    """Read one connected molecule. An ``InputError`` holds a clause that says what is wrong with it."""
    molecule = _unchecked(smiles)
    molecule.UpdatePropertyCache(strict=False)
    atoms = Counter(atom.GetSymbol() for atom in molecule.GetAtoms())
    atoms += Counter(H=sum(atom.GetTotalNumHs() for atom in molecule.GetAtoms()))
    rings = molecule.GetNumBonds() - molecule.GetNumAtoms() + 1
    methyls = [a for a in molecule.GetAtoms() if (a.GetSymbol(), a.GetTotalNumHs(), a.GetDegree()) == ("C", 3, 1)]
    chains = tuple(map(_chain_length, methyls))
    return Molecule(_skeleton(molecule), Chem.GetFormalCharge(molecule), atoms, rings, chains)


def is_aromatic(smiles: str) -> bool:
    """Say whether any ring is aromatic."""
    return any(atom.GetIsAromatic() for atom in _checked(smiles).GetAtoms())


def _alternating_paths(start: Chem.Atom) -> Iterator[tuple[Chem.Atom, list[int]]]:
    """Yield each atom that a charge can move to along alternating bonds, with those bonds."""
    orders = (2, 1) if start.GetFormalCharge() > 0 else (1, 2)
    seen = {(start.GetIdx(), 0), (start.GetIdx(), 1)}
    paths: list[tuple[Chem.Atom, list[int]]] = [(start, [])]
    for atom, path in paths:
        for bond in atom.GetBonds():
            other, step = bond.GetOtherAtom(atom), len(path) % 2
            if bond.GetBondTypeAsDouble() == orders[step] and (other.GetIdx(), step) not in seen:
                seen.add((other.GetIdx(), step))
                paths.append((other, [*path, bond.GetIdx()]))
                if step:
                    yield paths[-1]


def _resonance_forms(smiles: str) -> Iterator[str]:
    """Move each charge to the like atoms that share it. RDKit's own list of forms can take hours to make."""
    molecule, single, double = _checked(smiles), Chem.BondType.SINGLE, Chem.BondType.DOUBLE
    Chem.Kekulize(molecule, clearAromaticFlags=True)
    charged = [atom for atom in molecule.GetAtoms() if atom.GetFormalCharge()]
    # A nitro group's charges cancel, and stay where they are.
    for start in (atom for atom in charged if not any(other.GetFormalCharge() for other in atom.GetNeighbors())):
        for end, path in _alternating_paths(start):
            if end.GetSymbol() != start.GetSymbol() or end.GetFormalCharge():
                continue
            form = Chem.RWMol(molecule)
            for atom, charge in ((start, 0), (end, start.GetFormalCharge())):
                moved = form.GetAtomWithIdx(atom.GetIdx())
                moved.SetFormalCharge(charge)
                moved.SetNumExplicitHs(atom.GetTotalNumHs())
            for bond in map(form.GetBondWithIdx, path):
                bond.SetBondType(single if bond.GetBondType() == double else double)
            with suppress(InputError):
                yield Chem.MolToSmiles(_checked(Chem.MolToSmiles(form)))


def canonical(smiles: str) -> str:
    """Return one spelling for an ion, whichever of its like atoms the charge was written on."""
    best = Chem.MolToSmiles(_checked(smiles))
    while (first := min([best, *_resonance_forms(best)])) != best:
        best = first
    return best


@lru_cache(maxsize=1024)
def contains(smiles: str, pattern: str) -> bool:
    """Say whether a molecule holds the group that a SMARTS pattern describes."""
    return _checked(smiles).HasSubstructMatch(Chem.MolFromSmarts(pattern))
