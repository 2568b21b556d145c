"""Python that gives the numbers on screen."""

from typing import Any

from ileos.screening.limits import Limits
from ileos.screening.scenario import EXCHANGER

from .request import Request, without_stripper
from .standings import Standings

_SHORT_LIST_COLUMNS = ["il", "solvent_m3_per_t", "selectivity", "viscosity_mPa_s", "melting_point_K"]


def _call(function: str, arguments: dict[str, Any]) -> str:
    lines = "".join(f"    {name}={value!r},\n" for name, value in arguments.items())
    return f"{function}(\n{lines})"


def _scenario(standings: Standings, request: Request, names: list[str]) -> dict[str, Any]:
    arguments, narrowing = request.arguments, standings.wanted.narrowing
    if arguments["exchanger"] == EXCHANGER:
        del arguments["exchanger"]
    if not isinstance(arguments.get("parameters", ""), str):
        arguments["parameters"] = "ileos-parameters.toml"
    if narrowing.families or narrowing.anions:
        arguments["liquids"] = names
    return arguments | ({"hide": list(narrowing.hide)} if narrowing.hide else {})


def _short_lists(standings: Standings, top: int) -> list[str]:
    limits, usual = standings.wanted.limits, Limits()
    arguments = _scenario(standings, standings.request, list(standings.short_list.sifted.table["il"]))
    arguments |= {name: value for name, value in vars(limits).items() if value != getattr(usual, name)} | {"top": top}
    lines = [f"best = {_call('ileos.shortlist', arguments)}", 'print(best.attrs["verdict"])']
    lines.append(f"print(best[{_SHORT_LIST_COLUMNS!r}].to_string(index=False))")
    if standings.wanted.page == "worth":
        narrowing = standings.wanted.narrowing
        if narrowing.families or narrowing.anions:
            arguments["candidates"] = list(standings.table["il"]) or arguments["liquids"]
        lines.append(f"prospects = {_call('ileos.screening.worth_measuring', arguments)}")
        lines.append(f"print(prospects[{[*_SHORT_LIST_COLUMNS, 'chance_to_lead']!r}].to_string(index=False))")
    return lines


def _tables(standings: Standings) -> list[str]:
    wanted, lines = standings.wanted, []
    scenarios = ("table", wanted.request, standings.table), ("pinned", wanted.pinned, standings.pinned_table)
    for name, request, table in scenarios:
        if request is None or table is None or table.empty:
            continue
        arguments = ({"liquids": wanted.liquids} if wanted.liquids else {}) | _scenario(
            standings, request, list(table["il"])
        )
        arguments |= {"rank_by": table.attrs["ranked by"], "spread": wanted.spread}
        if "problem" not in table.attrs:
            lines.append(f"{name} = {_call('ileos.screen', arguments)}")
        else:
            lines.append("# This stripper would load the liquid, so what rests on it is left out.")
            call = _call("ileos.screen", without_stripper(arguments))
            lines.append(f'{name} = {call}.filter(regex="^(?!working|solvent|heat|purity|recovery)")')
        lines.append(f'print({name}.drop(columns="warnings").to_string(index=False))')
    return lines


def script(standings: Standings, top: int) -> str:
    """Return the calls behind the page in sight, or nothing if it has no numbers."""
    short_list = standings.short_list
    if standings.wanted.page not in ("list", "worth"):
        lines = _tables(standings)
    else:
        lines = _short_lists(standings, top) if len(short_list.listed) else []
    opening = ["import ileos", "import ileos.screening"][: 1 + (standings.wanted.page == "worth")]
    return (
        "\n".join([*opening, "", "# Temperatures in K, pressures in Pa, viscosities in Pa s.", *lines, ""])
        if lines
        else ""
    )
