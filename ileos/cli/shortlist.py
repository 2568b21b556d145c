"""``ileos shortlist``: the few liquids to try first, with a verdict."""

import argparse
import re
import textwrap

from ..errors import InputError
from . import options as shared
from .report import Report
from .screen import add_separation, read_separation, report

_BRIEF = (
    "rank", "rank_best", "rank_worst", "il", "chance_top5", "chance_to_lead", "solvent_m3_per_t", "heat_GJ_per_t",
    "purity", "selectivity", "viscosity_mPa_s", "melting_point_K", "state", "origin_solute", "origin_over",
)  # fmt: skip
_NUMBER = r"(\d+(?:[.,]\d*)?|\.\d+)(e[-+]?\d+)?"
_VISCOSITY_UNITS = {"": 1e-3, "mpas": 1e-3, "cp": 1e-3, "pas": 1.0}
_PURITY_UNITS = {"": 1.0, "%": 0.01}


def add_commands(commands: shared.Commands) -> None:
    parser = shared.add_command(commands, "shortlist", "name the liquids to try first for a separation", _run)
    add_separation(parser, "solvent_m3_per_t")
    add = parser.add_argument
    add("--max-viscosity", metavar="LIMIT", help="in mPa s, or with a unit (50cP, 0.05Pas), or none (default: 100)")
    add("--min-purity", metavar="SHARE", help="of the captured gas, such as 0.9 or 90%% (default: none)")
    add("--states", nargs="+", default=["liquid"], metavar="STATE", help="liquid, unknown or solid (default: liquid)")
    add("--top", type=int, default=10, metavar="N", help="how many liquids (default: 10)")
    add("--worth-measuring", action="store_true", help="list the unmeasured liquids that might beat the leader")


def _read_limit(option: str, text: str, units: dict[str, float], example: str) -> float | None:
    plain = re.sub(r"[\s·*]", "", text.lower())
    if plain == "none":
        return None
    if not (found := re.fullmatch(rf"{_NUMBER}(.*)", plain)) or (unit := found[3].replace(".", "")) not in units:
        raise InputError(f"{option} {text!r} cannot be read. Write it like {example}, or none.")
    return float(found[1].replace(",", ".") + (found[2] or "")) * units[unit]


def _run(options: argparse.Namespace) -> Report:
    from ..screening import shortlist, worth_measuring

    arguments = read_separation(options) | {"states": options.states, "top": options.top}
    if text := options.max_viscosity:
        arguments["max_viscosity"] = _read_limit("--max-viscosity", text, _VISCOSITY_UNITS, "50, 50cP or 0.05Pas")
    if text := options.min_purity:
        arguments["min_purity"] = least = _read_limit("--min-purity", text, _PURITY_UNITS, "0.9 or 90%")
        if least and least > 1:
            raise InputError(f"--min-purity {text} is more than the whole. Write it like 0.9 or 90%.")
    table = worth_measuring(**arguments) if options.worth_measuring else shortlist(**arguments)
    none_left = "No unmeasured liquid within the limits has a chance of beating a leader."
    verdict = table.attrs.get("verdict", none_left if table.empty else "")
    found = report(table, _BRIEF, options)
    if options.format == "table" and verdict:
        print(textwrap.fill(verdict, 110, break_on_hyphens=False), end="\n\n")
        removed = ", ".join(f"{count} {name}" for name, count in table.attrs.get("removed", {}).items() if count)
        found.conditions = {name: value for name, value in table.attrs.items() if name not in ("verdict", "removed")}
        found.conditions |= {"removed": removed} if removed else {}
    elif table.empty:
        found.warnings = [verdict]
    return found
