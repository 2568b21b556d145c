"""Tables composed at random from known numbers give the right rows, or a message that names the place."""

import io
import random
import string
from dataclasses import dataclass

import openpyxl
import pytest

from ileos import InputError
from ileos.data.reading import interpret, load
from ileos.data.reading.roles import label_cells

SEEDS = range(400)
LIQUIDS = {
    "[C4mim][PF6]": (0.284182, ["[bmim][PF6]", "BMIM PF6", "1-butyl-3-methylimidazolium hexafluorophosphate"]),
    "[C2mim][NTf2]": (0.391311, ["[emim][Tf2N]", "EMIM-TFSI"]),
    "[C4mpyrr][dca]": (0.208303, ["[C4mpyrr][DCA]", "1-butyl-1-methylpyrrolidinium dicyanamide"]),
}
GASES = {"CO2": ["CO2", "carbon dioxide", "CO₂"], "CH4": ["CH4", "methane"], "H2S": ["H2S", "hydrogen sulphide"]}
TEMPERATURES = {"T/K": lambda T: T, "t/°C": lambda T: T - 273.15, "Temperature (K)": lambda T: T}
PRESSURES = {"p/MPa": lambda p: p, "P (bar)": lambda p: 10 * p, "Pressure, kPa": lambda p: 1000 * p}
COMPOSITIONS = {
    "x": lambda x, M: x,
    "100x": lambda x, M: 100 * x,
    "x_IL": lambda x, M: 1 - x,
    "loading (mol/mol IL)": lambda x, M: x / (1 - x),
    "m/(mol/kg)": lambda x, M: x / (1 - x) / M,
}
CONDITIONS = [lambda T: f"T = {T:.2f} K", lambda T: f"{T - 273.15:.0f} °C", lambda T: f"Isotherm at {T:.2f} K"]


@dataclass
class Isotherm:
    liquid: str
    gas: str
    T: float
    points: list
    heading: str = ""  # one that the reader has never seen, which puts the points in some other system


def nonsense(rng):
    words = ("".join(rng.choices(string.ascii_lowercase, k=rng.randint(5, 9))) for _ in range(rng.randint(1, 3)))
    return rng.choice([str, str.title, str.upper])(" ".join(words))


class Composer:
    def __init__(self, seed, strange):
        self.rng = rng = random.Random(seed)
        self.T, self.p, self.x = (rng.choice(list(styles)) for styles in (TEMPERATURES, PRESSURES, COMPOSITIONS))
        self.spell = rng.choice(CONDITIONS)
        self.layout = rng.choice([self.long, self.stacked, self.beside, self.staggered, self.wide, self.printed_once])
        self.varies = "T" if self.layout == self.printed_once else rng.choice(["T", "liquid", "gas"])
        count = rng.randint(3 if self.layout == self.staggered else 2, 3)
        options = {"liquid": list(LIQUIDS), "gas": list(GASES), "T": [298.15, 313.15, 343.15]}
        picked = {name: rng.sample(values, count) for name, values in options.items()}
        self.isotherms = []
        for number in range(count):
            pressures = [0.5, 1.0, 2.0, 4.0] if self.layout == self.wide else sorted(rng.sample(range(5, 50), 4))
            pressures = [p if self.layout == self.wide else p / 10 for p in pressures][: rng.randint(2, 4)]
            points = [(p, rng.randint(100, 4000) / 10000) for p in pressures]
            self.isotherms.append(Isotherm(*(picked[n][number * (n == self.varies)] for n in options), points))
        if strange and self.layout != self.printed_once:
            rng.choice(self.isotherms[1:]).heading = nonsense(rng)
        self.extra = nonsense(rng).split()[0] if strange else ""

    def name(self, isotherm, what):
        spellings = {"liquid": LIQUIDS[isotherm.liquid][1], "gas": GASES[isotherm.gas], "T": [self.spell(isotherm.T)]}
        return self.rng.choice(spellings[what])

    def heading(self, isotherm):
        return isotherm.heading or self.name(isotherm, self.varies)

    def title(self):
        first = self.isotherms[0]
        joints = {"gas": "Solubility of {}", "liquid": "in {}", "T": "({})"}
        parts = [joint.format(self.name(first, what)) for what, joint in joints.items() if what != self.varies]
        return [[" ".join(["Table 3.", *parts])]]

    def values(self, isotherm):
        mass = LIQUIDS[isotherm.liquid][0]
        return [[PRESSURES[self.p](p), COMPOSITIONS[self.x](x, mass)] for p, x in isotherm.points]

    def long(self):
        rows = [["IL", "gas", self.T, self.p, self.x, self.extra or "run"]]
        for each in self.isotherms:
            names = [each.heading or self.name(each, "liquid"), self.name(each, "gas"), TEMPERATURES[self.T](each.T)]
            rows += [[*names, *values, self.rng.random()] for values in self.values(each)]
        order = self.rng.sample(range(6), 6)
        return [[row[at] for at in order] for row in rows]

    def printed_once(self):
        rows = [*self.title(), [self.T, self.p, self.x]]
        for each in self.isotherms:
            rows += [["" if at else TEMPERATURES[self.T](each.T), *row] for at, row in enumerate(self.values(each))]
        return rows

    def stacked(self):
        header, repeated = [[self.p, self.x, *filter(None, [self.extra])]], self.rng.random() < 0.5
        rows = self.title() + header * (not repeated)
        for each in self.isotherms:
            rows += [[self.heading(each)], *header * repeated]
            rows += [row + [self.rng.random()] * bool(self.extra) for row in self.values(each)] + [[""]] * repeated
        return rows

    def across(self, stacks):
        gap, above = [""] * self.rng.randint(0, 1), self.rng.random() < 0.5
        columns = [
            [row for each in stack for row in ([self.heading(each), ""], *self.values(each))] for stack in stacks
        ]
        for column in columns:
            column.insert(int(above), [self.p, self.x])
        lines = range(max(map(len, columns)))
        return self.title() + [
            [c for rows in columns for c in (rows[at] if at < len(rows) else ["", ""]) + gap] for at in lines
        ]

    def beside(self):
        return self.across([[each] for each in self.isotherms])

    def staggered(self):
        stacks = [self.isotherms[::2], self.isotherms[1:2]]
        return self.across(stacks if self.rng.random() < 0.5 else stacks[::-1])

    def wide(self):
        columns = [self.values(each) for each in self.isotherms]
        longest = max(columns, key=len)
        body = [
            [row[0], *(rows[at][1] if at < len(rows) else "" for rows in columns)] for at, row in enumerate(longest)
        ]
        headings = ["", *map(self.heading, self.isotherms)]
        spanning = [[self.p, self.x, *[""] * (len(columns) - 1)], headings]
        return self.title() + self.rng.choice([spanning, [headings, [self.p, *[self.x] * len(columns)]]]) + body

    def file(self):
        rows, style = self.layout(), self.rng.choice(["\t", "\t", ";", ",", "left", "right", "xlsx"])
        if style == "xlsx":
            book, file = openpyxl.Workbook(), io.BytesIO()
            for row in rows:
                book.active.append([cell if cell != "" else None for cell in row])
            book.save(file)
            return file.getvalue(), rows
        mark = "," if style == ";" else "."
        rows = [[cell if isinstance(cell, str) else f"{cell:.7f}".replace(".", mark) for cell in row] for row in rows]
        if style in ("left", "right"):
            width = 3 + max(len(cell) for row in rows if len(row) > 1 for cell in row)
            pad = str.ljust if style == "left" else str.rjust
            lines = ["".join(pad(cell, width) for cell in row).rstrip() for row in rows]
        else:
            lines = [style.join(f'"{cell}"' if style in cell else cell for cell in row) for row in rows]
        return "\n".join(lines).encode(), rows

    def truth(self):
        return {
            (each.liquid, each.gas, each.T, p, x) for each in self.isotherms if not each.heading for p, x in each.points
        }


def points_of(reading):
    table = reading.points.get("gas_solubility")
    assert set(reading.points) <= {"gas_solubility"}
    return [] if table is None else [(*row[:2], *(round(value, 4) for value in row[2:5])) for row in table.to_numpy()]


def test_known_layouts_give_every_row_and_every_cell_a_role():
    for seed in SEEDS:
        composer = Composer(seed, strange=False)
        content, rows = composer.file()
        reading = interpret(load(content))
        assert sorted(points_of(reading)) == sorted(composer.truth()), (seed, reading.failure, reading.omissions, rows)
        cells = [cell for row in label_cells(reading, reading.layouts[0]).values() for cell in row.values()]
        assert [cell for cell in cells if cell.role == "not understood" and composer.layout != composer.long] == [], (
            seed
        )


@pytest.mark.parametrize("names_the_system", [False, True])
def test_headings_and_columns_never_seen_give_no_wrong_row(names_the_system):
    read = possible = 0
    for seed in SEEDS:
        composer = Composer(seed, strange=True)
        (content, rows), first = composer.file(), composer.isotherms[0]
        try:
            reading = interpret(load(content), *((first.liquid, first.gas) if names_the_system else ()))
        except InputError as error:
            pytest.fail(f"{seed}: {error}")
        points = points_of(reading)
        assert set(points) <= composer.truth() and len(set(points)) == len(points), (seed, rows)
        if len(points) < sum(len(each.points) for each in composer.isotherms):
            told = " ".join([*reading.questions, *reading.skipped, *map(str, reading.problems)])
            assert any(word in told for word in ("line", "row", "olumn", "another system")), (seed, rows)
        wanted = {row for row in composer.truth() if row[:3] == (first.liquid, first.gas, first.T)}
        read, possible = read + len(wanted & set(points)), possible + len(wanted)
    # Refusing everything would pass the checks above.
    assert read > 0.95 * possible
