"""Solve random states of every model, ion and gas, and flash random mixtures; check all with the reference solver."""

import argparse
import os
import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import cycle, product
from zlib import crc32

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from flash_check import flash_faults
from reference import Reference

import ileos
from ileos.models.arithmetic import Array
from ileos.models.fluid import Mixture
from ileos.solvers.failures import REASONS, Failure
from ileos.substances import ANIONS, CATIONS, GASES, LIQUIDS, Liquid, Solute, parse_liquid, parse_solute, reaction
from ileos.systems import batch, covers, feed
from ileos.systems.flash import flash
from ileos.systems.selection import SETS

T_RANGE, P_RANGE = (280.0, 450.0), (1e3, 1e8)
FUGACITY_TOLERANCE = 1e-6
# Near the bend of an isotherm a small error in fugacity is a large one in x.
ROOT_TOLERANCE = 1e-4
# The reasons that say "there is no root", which the reference can confirm.
_NO_ROOT = [REASONS[each] for each in (Failure.MIXES_COMPLETELY, Failure.NO_LIQUID, Failure.NO_SOLUTE_PHASE)]


# Salts that no table lists: an unknown anion, an unknown cation, and both.
BY_SMILES = ("CCCC[n+]1ccn(C)c1.O=S(=O)([O-])O", "OCC[N+](C)(C)C.F[B-](F)(F)F", "CCCC[N+]1(C)CCOCC1.[I-]")
# Gases that condense, gases that never do, and solutes that form a second liquid.
FLASHED = (
    ("CO2",), ("H2S",), ("CO2", "CH4"), ("CO2", "H2S"), ("CO2", "H2"), ("SO2", "N2", "C2H6"),
    ("water",), ("hexane",), ("CO2", "water"), ("CO2", "hexane"),
)  # fmt: skip
_LIQUIDS_PER_GROUP = 120


@dataclass(frozen=True)
class Group:
    """Liquids that are solved together, with one gas or, in a flash, with several solutes."""

    model: str
    parameters: str
    solutes: tuple[Solute, ...]
    liquids: tuple[Liquid, ...]


@dataclass
class Findings:
    """Counts by name, and a line that reproduces each fault."""

    counts: Counter[str] = field(default_factory=Counter)
    reasons: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)

    def add(self, other: "Findings") -> None:
        self.counts.update(other.counts)
        self.reasons.update(other.reasons)
        self.faults += other.faults


def every_ion(seed: int) -> list[Liquid]:
    """Return every cation with a random anion, each anion with the lightest and heaviest cation, and some salts."""
    # Every cation must meet CO2, which is the one gas that all models have.
    inert = [anion for anion in ANIONS if not reaction(Liquid.of(CATIONS[0], anion), parse_solute("CO2"))]
    anions = cycle(inert[index] for index in np.random.default_rng(seed).permutation(len(inert)))
    by_mass = sorted(CATIONS, key=lambda ion: ion.molar_mass)
    pairs = [*zip(CATIONS, anions, strict=False), *product((by_mass[0], by_mass[-1]), ANIONS)]
    return list(dict.fromkeys([*LIQUIDS, *(Liquid.of(*pair) for pair in pairs), *map(parse_liquid, BY_SMILES)]))


def groups(liquids: Sequence[Liquid], mixes: Sequence[Sequence[str | Solute]], model: str) -> Iterator[Group]:
    """Yield the systems of some liquids and solutes for which either of a model's sets gives numbers."""
    for parameters, names in product(SETS, mixes):
        solutes = tuple(map(parse_solute, names))
        able = [
            liquid
            for liquid in liquids
            if all(covers(liquid, each, model, parameters) and not reaction(liquid, each) for each in solutes)
        ]
        if able:
            refused = feed(able, solutes, model, parameters).members.refusals("solubility", dissolved=True)
            able = [liquid for liquid, reason in zip(able, refused, strict=True) if not reason]
        for start in range(0, len(able), _LIQUIDS_PER_GROUP):
            yield Group(model, parameters, solutes, tuple(able[start : start + _LIQUIDS_PER_GROUP]))


def _alike(group: Group) -> Iterator[tuple[list[Liquid], Mixture]]:
    """Yield the liquids whose parameters have one form, with their mixture."""
    for mixture, place in feed(group.liquids, group.solutes, group.model, group.parameters).members.groups(True):
        yield [liquid for liquid, index in zip(group.liquids, place, strict=True) if index >= 0], mixture


def _random(group: Group, seed: int) -> np.random.Generator:
    names = [group.model, group.parameters, *map(str, group.solutes), *map(str, group.liquids)]
    return np.random.default_rng([seed, crc32(" ".join(names).encode())])


def _draw(random: np.random.Generator, shape: tuple[int, int]) -> tuple[Array, Array]:
    """A third of the pressures are uniform, not logarithmic, because the hard states lie above 5 MPa."""
    logarithmic = np.exp(random.uniform(*np.log(P_RANGE), shape))
    p = np.where(random.random(shape) < 1 / 3, random.uniform(*P_RANGE, shape), logarithmic)
    return random.uniform(*T_RANGE, shape), p


def _same(x: Array, expected: Array) -> Array:
    return np.isclose(x, expected, rtol=ROOT_TOLERANCE, atol=0, equal_nan=True)


def check(group: Group, states: int, share: float, seed: int) -> Findings:
    """Solve ``states`` random states of each liquid, verify every answer, and solve a ``share`` of them again."""
    findings, random = Findings(), _random(group, seed)
    for liquids, mixture in _alike(group):
        findings.add(_check_alike(replace(group, liquids=tuple(liquids)), mixture, states, share, random))
    return findings


@np.errstate(all="ignore")
def _check_alike(group: Group, mixture: Mixture, states: int, share: float, random: np.random.Generator) -> Findings:
    (gas,), (T, p) = group.solutes, _draw(random, (states, len(group.liquids)))
    result = batch(group.liquids, gas, group.model, group.parameters).solubility(T, p)
    T, p, x, reasons = T.ravel(), p.ravel(), result.values.ravel(), np.array(result.reasons)
    owner = np.arange(x.size) % len(group.liquids)
    mixture = mixture.take(owner)

    def careful(point: int) -> Reference:
        return Reference(mixture.take(np.array([point])), T[[point]], p[[point]], care=12)

    reference, first = Reference(mixture, T, p), np.zeros(1, dtype=int)
    solved = np.flatnonzero(reasons == "")
    off = solved[~(np.abs(reference.mismatch(x[solved], solved)) < FUGACITY_TOLERANCE)] if solved.size else solved
    # The coarse grids can step over two close roots, so every doubt is settled on fine ones.
    faults = {
        point: f"ln f is off by {error:.2g}"
        for point in off
        if not abs(error := careful(point).mismatch(x[[point]], first)[0]) < FUGACITY_TOLERANCE
    }
    # A claim that there is no root cannot be verified any other way, so these states are drawn five times as often.
    odds = np.where(reasons == "", share, 5 * share * np.isin(reasons, _NO_ROOT))
    sample = np.flatnonzero(random.random(x.size) < odds)
    for point in sample[~_same(x[sample], reference.solubility(sample))] if sample.size else ():
        if not _same(x[point], expected := careful(point).solubility(first)[0]):
            faults[point] = f"the reference finds {expected:.8g}"
    stuck = np.flatnonzero(reasons == REASONS[Failure.NOT_CONVERGED])
    counts = {
        "systems": len(group.liquids),
        "states": x.size,
        "answers": solved.size,
        "physical reasons": x.size - solved.size - stuck.size,
        "solved again": sample.size,
        "of them reasons": int((reasons[sample] != "").sum()),
        "wrong": len(faults),
        "not converged": stuck.size,
    }
    lines = [
        f'ileos.system("{group.liquids[owner[point]]}", "{gas}", "{group.model}", "{group.parameters}")'
        f".solubility({T[point]}, {p[point]})  # gives {reasons[point] or x[point]}; {fault}"
        for point, fault in (faults | dict.fromkeys(stuck, "no answer")).items()
    ]
    return Findings(Counter(counts), Counter(map(str, reasons[reasons != ""])), lines)


@np.errstate(all="ignore")
def check_flashes(group: Group, states: int, seed: int) -> Findings:
    """Flash ``states`` random mixtures, each with one of the liquids, and verify every answer."""
    findings, random = Findings(), _random(group, seed)
    for liquids, mixture in _alike(group):
        owner = np.resize(random.permutation(len(liquids)), -(-states * len(liquids) // len(group.liquids)))
        T, p = (values[0] for values in _draw(random, (1, owner.size)))
        # Half are cold and below 10 MPa, where gases condense; most hold far more solute than ionic liquid.
        cold = random.random(owner.size) < 0.5
        T, p = np.where(cold, random.uniform(280, 320, T.size), T), np.where(cold, random.uniform(1e5, 1e7, T.size), p)
        z = random.dirichlet(np.full(len(mixture), 0.7), owner.size).T + 1e-6
        z[-1] *= 10 ** random.uniform(-2, 0, owner.size)
        z /= z.sum(axis=0)
        overall = {solute.name: row for solute, row in zip(group.solutes, z, strict=False)}
        found = flash([liquids[index] for index in owner], overall, T, p, group.model, group.parameters)
        faults, reasons = flash_faults(mixture.take(owner), z, found, random), np.array(found.reasons)
        stuck = np.flatnonzero(reasons == REASONS[Failure.NOT_CONVERGED])
        counts = {
            "flashes": owner.size,
            **{name: int((found.phases.values == count).sum()) for count, name in enumerate(("one", "two"), 1)},
            "three or more": int((found.phases.values > 2).sum()),
            "physical reasons": int((reasons != "").sum()) - stuck.size,
            "wrong": len(faults),
            "not converged": stuck.size,
        }
        lines = [
            f'ileos.flash("{liquids[owner[point]]}", { {name: row[point].item() for name, row in overall.items()} }, '
            f'{T[point]}, {p[point]}, "{group.model}", "{group.parameters}")  # {fault}'
            for point, fault in (faults | dict.fromkeys(stuck, "no answer")).items()
        ]
        findings.add(Findings(Counter(counts), Counter(map(str, reasons[reasons != ""])), lines))
    return findings


def _print(chosen: Sequence[Group], findings: Sequence[Findings]) -> None:
    totals: dict[str, Findings] = defaultdict(Findings)
    for name, found in [*zip((group.model for group in chosen), findings, strict=True), *product(["all"], findings)]:
        totals[name].add(found)
    names = list(findings[0].counts)
    print(f"{'model':12}", *(f"{name:>{max(len(name), 9)}}" for name in names), sep="  ")
    for model, total in totals.items():
        print(f"{model:12}", *(f"{total.counts[name]:>{max(len(name), 9)},}" for name in names), sep="  ")
    for reason, count in totals["all"].reasons.most_common():
        print(f"{count:9,}  {reason}")
    print(*totals["all"].faults, sep="\n", flush=True)


def main() -> int:
    """Run the sweep, and return 1 if it found a fault."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=float, default=1.0, help="scales both counts below (default: %(default)s)")
    parser.add_argument("--states", type=int, default=100, help="for each system (default: %(default)s)")
    parser.add_argument("--flashes", type=int, default=300, help="for each group of systems (default: %(default)s)")
    parser.add_argument("--share", type=float, default=0.01, help="solved again (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--processes", type=int, default=os.cpu_count())
    options = parser.parse_args()
    states, flashes = (max(round(options.size * count), 1) for count in (options.states, options.flashes))
    start, liquids, faults = time.perf_counter(), every_ion(options.seed), 0
    parts = {
        "Solubilities": ([[gas] for gas in GASES], partial(check, states=states, share=options.share)),
        "Flashes, by their number of phases": (FLASHED, partial(check_flashes, states=flashes)),
    }
    with ProcessPoolExecutor(options.processes) as pool:
        for title, (mixes, run) in parts.items():
            print(f"{title}, in {len(liquids)} liquids", flush=True)
            chosen = [group for model in ileos.MODELS for group in groups(liquids, mixes, model)]
            findings = list(pool.map(partial(run, seed=options.seed), chosen))
            _print(chosen, findings)
            faults += sum(len(found.faults) for found in findings)
            print(f"{time.perf_counter() - start:.0f} s so far.\n")
    return int(faults > 0)


if __name__ == "__main__":
    raise SystemExit(main())
