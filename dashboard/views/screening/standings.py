"""A solved scenario as the visitor has arranged it. Everything slow happens in `prepare`, off the event loop."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from unicodedata import normalize

import pandas as pd

from ileos import InputError, NoParameters
from ileos.models import spelling
from ileos.models.records import ORIGINS
from ileos.screening import RANKED, rank
from ileos.screening.limits import Limits
from ileos.screening.ranking import shown
from ileos.screening.short_list import Sifted
from ileos.substances import Liquid, find_ion, parse_family, parse_liquid

from ...shell import address
from ...shell.state import State
from .columns import Row
from .request import Request, Solved, solve
from .settings import Settings


def label(name: str) -> str:
    return parse_liquid(name).label


def limits_of(settings: Settings) -> Limits:
    return Limits.read(settings.max_viscosity / 1000, settings.min_purity / 100 or None, ["liquid", *settings.admit])


def set_limits(settings: Settings, limits: Limits) -> None:
    settings.param.update(
        max_viscosity=min(round(1000 * (limits.max_viscosity or 1e9), 9), 1e12),
        min_purity=round(100 * (limits.min_purity or 0), 9),
        admit=[state for state in limits.states if state != "liquid"],
    )


@dataclass(frozen=True)
class Narrowing:
    """The liquids that the visitor wants ranked at all."""

    hide: tuple[str, ...] = ()
    families: tuple[str, ...] = ()
    anions: tuple[str, ...] = ()

    def apply(self, table: pd.DataFrame) -> pd.DataFrame:
        table = shown(table, self.hide)
        table = table[table["family"].isin(self.families)] if self.families else table
        return table[table["anion"].isin(self.anions)] if self.anions else table


@dataclass(frozen=True)
class Wanted:
    """All that decides what must be computed for the page in sight."""

    request: Request
    narrowing: Narrowing
    limits: Limits
    page: str
    liquids: str | None
    rank_by: str
    pick: str
    pinned: Request | None

    @classmethod
    def of(cls, state: State, settings: Settings) -> "Wanted":
        page = settings.shown
        narrowing = Narrowing(tuple(settings.hide), tuple(settings.families), tuple(settings.anions))
        everything = page in ("worth", "map") or (page != "list" and settings.liquids == "all")
        pinned = Request.at(state, settings.pin) if settings.pin and page in ("table", "trade-off") else None
        return cls(
            Request.of(state, settings), narrowing, limits_of(settings), page, "all" if everything else None,
            settings.rank_by, settings.pick, pinned,
        )  # fmt: skip

    @property
    def spread(self) -> bool:
        """Only the table shows how far the models differ, and for thousands of liquids that would take seconds."""
        return self.page == "table" and self.liquids is None


class ShortList:
    """The liquids of a scenario that are within some limits, and the verdict on them."""

    def __init__(self, solved: Solved, narrowing: Narrowing, limits: Limits) -> None:
        self.solved, self.sifted = solved, Sifted(narrowing.apply(solved.table), limits)
        self.listed = self.sifted.listed
        self.verdict = self.sifted.verdict(lambda substance: substance.label)
        self.removed = limits.removed(self.sifted.table)
        self.hidden = len(solved.table) - len(self.sifted.table)
        self.places: dict[str, int] = dict(zip(self.listed["il"], self.listed["rank"], strict=True))


_short_list = lru_cache(maxsize=32)(ShortList)


@lru_cache(maxsize=16)
def _ranked(solved: Solved, narrowing: Narrowing, by: str) -> pd.DataFrame:
    table = narrowing.apply(solved.table)
    if by not in table or (solved.table[by].isna().all() and solved.problem):
        by = "selectivity" if "selectivity" in by else next(iter(RANKED))
    return rank(table, by)


@lru_cache(maxsize=8)
def _prospects(short_list: ShortList, everything: Solved, narrowing: Narrowing) -> pd.DataFrame:
    return short_list.sifted.prospects(narrowing.apply(everything.table))


@dataclass(frozen=True, eq=False)
class Standings:
    """``table`` holds the page's rows, and ``pinned`` those of the pinned scenario, or why it has none."""

    wanted: Wanted
    short_list: ShortList
    table: pd.DataFrame
    picked: Row | None
    pinned: pd.DataFrame | str | None

    @property
    def request(self) -> Request:
        return self.wanted.request

    @cached_property
    def pinned_table(self) -> pd.DataFrame | None:
        return self.pinned if isinstance(self.pinned, pd.DataFrame) else None

    def link(self, liquid: str) -> str:
        """Return the address of the captured gas's isotherm in one liquid."""
        request = self.request
        chosen = request.parameters if isinstance(request.parameters, str | None) else "user"
        return address.link(view="solubility", liquid=liquid, gas=request.gas, T=request.T, parameters=chosen)


def _table(wanted: Wanted, request: Request) -> pd.DataFrame:
    by = wanted.rank_by if wanted.page == "table" else "solvent_m3_per_t"
    return _ranked(solve(request, wanted.liquids, wanted.spread), wanted.narrowing, by)


def _picked(wanted: Wanted, usual: pd.DataFrame) -> Row | None:
    """Return the selected liquid's row with every model's value. It need not be among the page's rows."""
    request = Request(**vars(wanted.request) | {"model": usual.attrs["model"]})
    try:
        return solve(request, wanted.pick, True).table.to_dict("records")[0]
    except (InputError, NoParameters):
        return next(iter(usual[usual["il"] == wanted.pick].to_dict("records")), None)


def prepare(wanted: Wanted) -> Standings | str:
    """Compute all that a page needs, or return why nothing can be ranked."""
    try:
        short_list = _short_list(solve(wanted.request, None, False), wanted.narrowing, wanted.limits)
        if wanted.page == "worth":
            table = _prospects(short_list, solve(wanted.request, "all", False), wanted.narrowing)
        else:
            table = short_list.listed if wanted.page == "list" else _table(wanted, wanted.request)
    except (InputError, NoParameters) as error:
        return str(error)
    pinned: pd.DataFrame | str | None
    try:
        pinned = _table(wanted, wanted.pinned) if wanted.pinned else None
    except (InputError, NoParameters) as error:
        pinned = str(error)
    picked = _picked(wanted, short_list.solved.table) if wanted.pick else None
    return Standings(wanted, short_list, table, picked, pinned)


def _matching(text: str, liquids: list[Liquid]) -> list[bool]:
    """Mark the liquids that a name, a family's name or some parts of names stand for."""
    for read, of in ((parse_liquid, lambda each: each), (parse_family, lambda each: each.family)):
        try:
            wanted = read(text)
        except InputError:
            continue
        return [of(liquid) == wanted for liquid in liquids]
    parts = [(find_ion(part), spelling(part)) for part in normalize("NFKC", text).split()]
    return [
        all(ion in (liquid.cation, liquid.anion) if ion else part in spelling(liquid.name) for ion, part in parts)
        for liquid in liquids
    ]


def listed(table: pd.DataFrame, find: str, sort: str) -> pd.DataFrame:
    """Return the rows that pass the visitor's filter, in the visitor's order."""
    if find.strip() and len(table):
        table = table[_matching(find.strip(), [parse_liquid(name) for name in table["il"]])]
    name, ascending = sort.removeprefix("-"), not sort.startswith("-")
    if name == "il":
        return table.sort_values(["family", "n"], ascending=ascending)
    key = (
        (lambda origins: origins.map({text: place for place, text in enumerate(ORIGINS)})) if name == "origin" else None
    )
    return table.sort_values(name if name in table else "rank", ascending=ascending, kind="stable", key=key)
