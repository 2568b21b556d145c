"""Two or three sentences on a short list: which liquid to try, against which, and on what evidence."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..substances import Liquid, Solute, parse_liquid, parse_solute
from .certainty import chance_of_beating, inseparable
from .columns import SOLVENT, digits, percent
from .evidence import NEAR_MELTING_K, support
from .limits import Limits, is_own
from .scenario import ONE_PHASE_BELOW, absorber_temperature

Spelling = Callable[[Liquid | Solute], str]

# With fewer measured liquids than this, the data say next to nothing about how the ions change a gas's solubility.
_FEW_LIQUIDS = 3
_POOR_RECOVERY = 0.8
# What to do about a reason that holds these words.
_ADVICE = {
    "cover": "Choose another model or parameter set",
    "stripper": "Change the stripper's temperature or pressure",
    "too cold": "Raise the temperature",
    "too hot": "Lower the temperature",
    "no liquid": "Lower the temperature",
}
LOWER_THE_PRESSURE = "Lower the pressure"
_WORDS = ("none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def _count(number: int) -> str:
    return _WORDS[number] if number < len(_WORDS) else f"{number:,}"


def _more_or_less(ratio: float, what: str) -> str:
    if ratio >= 2:
        return f"{digits(ratio, 2)} times the {what}"
    change = round(100 * (ratio - 1))
    return f"{abs(change)} % {'more' if change > 0 else 'less'} {what}" if change else f"the same {what}"


def _viscosity_limit(limits: Limits) -> str:
    return f"{1000 * (limits.max_viscosity or np.inf):g} mPa s"


def mend_text(limits: Limits, mended: Limits) -> str:
    """Say what to change in ``limits`` to reach ``mended``, as an order without its capital and full stop."""
    added = {
        "liquid": "those known to be liquid", "unknown": "liquids of unknown state", "solid": "salts that are solid"
    }  # fmt: skip
    steps = [f"admit {added[state]}" for state in mended.states if state not in limits.states]
    if mended.max_viscosity != limits.max_viscosity:
        steps.append(f"raise the viscosity limit to {_viscosity_limit(mended)}")
    if mended.min_purity != limits.min_purity:
        least = mended.min_purity
        steps.append(f"lower the least purity to {100 * least:g} %" if least else "drop the least purity")
    return " and ".join(steps)


def why_empty(table: pd.DataFrame, limits: Limits) -> str:
    """Name the condition that removed the last rows of a table from `ileos.screen`, and the change that mends it."""
    if not (name := limits.emptied_by(table)):
        return "No liquid is left: every one is hidden. Hide fewer kinds, or choose more liquids."
    last = table[limits.failed(table) == name]
    if name == "reacts":
        return f"No liquid is left, because each one reacts: {last['reason'].iloc[0].rstrip('.')}. Choose other anions."
    if name == "no value":
        reason = (last["reason"][last["reason"] != ""].mode().tolist() or ["the stripper releases no gas"])[0]
        advice = next((text for cause, text in _ADVICE.items() if cause in reason), LOWER_THE_PRESSURE)
        condenses = ONE_PHASE_BELOW in table.attrs and "dew point" not in reason
        also = ", and the feed is above its dew point" * condenses
        return f"No liquid is left, because none has a value: {reason.rstrip('.')}{also}. {advice}."
    causes = {
        "solid": "the remaining salts are solid at the absorber's temperature",
        "unknown": "none is known to be liquid at the absorber's temperature",
        "viscosity": f"the viscosity limit of {_viscosity_limit(limits)} removes the last {_count(len(last))}; "
        f"the thinnest has {digits(last['viscosity_mPa_s'].min(), 2)} mPa s",
        "purity": f"the least purity of {100 * (limits.min_purity or 0):g} % removes the last {_count(len(last))}; "
        f"the best reaches {percent(last['purity'].max())} %",
    }
    mend = mend_text(limits, limits.mended(table) or limits)
    return f"No liquid is left: {causes[name]}. To get a list, {mend}."


@dataclass(frozen=True)
class Verdict:
    """``listed`` holds every liquid that meets the limits, ranked by circulation; ``spell`` writes the names."""

    listed: pd.DataFrame
    spell: Spelling = str

    @cached_property
    def _pair(self) -> list[dict[Any, Any]]:
        """The leader and, if there is one, the runner-up."""
        return self.listed[:2].to_dict("records")

    def _name(self, row: Any) -> str:
        return self.spell(parse_liquid(row["il"]))

    def _gas(self, role: str) -> Solute:
        return parse_solute(self.listed.attrs[f"gas to {role}"])

    @staticmethod
    def _rests_on_data(row: Any, end: str = "") -> bool:
        """Say whether the captured gas, or with "_over" the rejected one, was measured or fitted in a liquid."""
        return bool(row[f"measured_points{end}"]) or row[f"origin{end or '_solute'}"] == "edited"

    @cached_property
    def _rivals(self) -> list[str]:
        return inseparable(self.listed, self._pair[0]["il"], SOLVENT)

    @property
    def _hardly_measured(self) -> bool:
        return len(support(self._gas("capture"))) < _FEW_LIQUIDS

    def _catches(self) -> list[str]:
        leader = self._pair[0]
        margin = absorber_temperature(self.listed.attrs) - leader["melting_point_K"]
        catches = {
            "solid": ["it is solid at the absorber's temperature"],
            "unknown": [] if is_own(self.listed).iloc[0] else ["it may be solid at the absorber's temperature"],
            "liquid": ["it melts only just below the absorber's temperature"] * (0 <= margin < NEAR_MELTING_K),
        }[leader["state"]]
        if leader["recovery"] < _POOR_RECOVERY:
            catches.append(f"this stripper lets it recover at most {percent(leader['recovery'])} %")
        if leader.get("selectivity", np.inf) <= 1:
            catches.append(f"it dissolves {self.spell(self._gas('reject'))} better, so it cannot make this separation")
        return catches + ["the feed is above its dew point, and so not a gas"] * (ONE_PHASE_BELOW in self.listed.attrs)

    def choice(self) -> str:
        """Say which liquid to try, and why."""
        leader, count, gas = self._pair[0], len(self.listed), self.spell(self._gas("capture"))
        needs = "needs" if self._rests_on_data(leader) else "is predicted to need"
        why = f"of the {_count(count)} liquids within the limits it {needs} the least solvent,"
        why = why if count > 1 else f"it alone is within the limits, and {needs}"
        costs = [f"{digits(leader['heat_GJ_per_t'], 2)} GJ/t of heat"]
        costs += [f"{percent(leader['purity'])} % purity"] * (leader["purity"] < 1)
        catches = f"; but {' and '.join(found)}" if (found := self._catches()) else ""
        return (
            f"Try {self._name(leader)}: {why} {digits(leader[SOLVENT], 2)} m³ per tonne of {gas}, "
            f"at a viscosity of {digits(leader['viscosity_mPa_s'], 2)} mPa s, with {' and '.join(costs)}{catches}."
        )

    def _certainty(self) -> str:
        leader, second = self._pair
        if np.isnan([leader["chance_top5"], second["chance_top5"]]).any():
            return "one of the two has no known error, so their order is untested"
        if not (rivals := self._rivals):
            if self._hardly_measured:
                return "no measurement tests that order"
            chance = 1 - chance_of_beating(self.listed[:2], leader["il"], SOLVENT).max()
            return f"the order holds with {'over 99' if chance > 0.99 else percent(chance)} % confidence"
        if rivals == [second["il"]]:
            return "the data cannot separate the two"
        if second["il"] not in rivals:
            others = (
                self._name({"il": rivals[0]}) if len(rivals) == 1 else f"{_count(len(rivals))} less certain liquids"
            )
            return f"that order is sure, but the data cannot separate the leader from {others}"
        return f"the data cannot separate the leader from it or from {_count(len(rivals) - 1)} more"

    def runner_up(self) -> str:
        """Say what the second liquid costs against the first, and whether the data tell them apart."""
        if len(self._pair) < 2:
            return ""
        leader, second = self._pair
        costs = [_more_or_less(second[SOLVENT] / leader[SOLVENT], "solvent")]
        if min(leader["heat_GJ_per_t"], second["heat_GJ_per_t"]) > 0:
            costs.append(_more_or_less(second["heat_GJ_per_t"] / leader["heat_GJ_per_t"], "heat"))
        viscosity = f"{digits(second['viscosity_mPa_s'], 2)} mPa s"
        return f"The runner-up, {self._name(second)}, needs {' and '.join(costs)}, at {viscosity}; {self._certainty()}."

    def _where(self, column: str) -> str:
        measured = [self._name(row) for row in self._pair if row[column]]
        if len(self._pair) == 1:
            return "in this liquid" if measured else "only in other liquids"
        return ("in neither", f"only in {''.join(measured)}", "in both")[len(measured)]

    def _measured_choice(self) -> str:
        """Name the first liquid in which the captured gas was measured, for a leader in which it was not."""
        for row in self.listed[self.listed["measured_points"] > 0][:1].to_dict("records"):
            cost = _more_or_less(row[SOLVENT] / self._pair[0][SOLVENT], "solvent")
            lead = "the safer choice" if row["il"] in self._rivals else "the best one measured"
            return f"; {lead} is {self._name(row)}, in place {row['rank']}, with {cost}"
        return ""

    def evidence(self) -> str:
        """Say how much of this rests on measurements of these gases in these liquids."""
        leader, gas, mixed = self._pair[0], self.spell(self._gas("capture")), "selectivity" in self.listed
        if is_own(self.listed).iloc[0]:
            text = f"The leader rests on your own fit of {gas}"
            over = f", and {self.spell(self._gas('reject'))} is measured" if mixed else ""
        elif self._hardly_measured:
            known = len(support(self._gas("capture")))
            extent = f"only {_count(known)} liquid{'s' * (known > 1)}" if known else "no liquid"
            estimates = "this order and the selectivities are" if mixed else "this order is"
            return f"{gas} is measured in {extent} that ileos knows, so {estimates} only estimated."
        else:
            text = f"{'Of these two, ' * (len(self._pair) > 1)}{gas} is measured {self._where('measured_points')}"
            over = f", and {self.spell(self._gas('reject'))}" if mixed else ""
        text += f"{over} {self._where('measured_points_over')}" if mixed else ""
        if not self._rests_on_data(leader):
            if mixed and not any(row["measured_points"] or row["measured_points_over"] for row in self._pair):
                where = "these two" if len(self._pair) > 1 else "it"
                text = f"Neither {gas} nor {self.spell(self._gas('reject'))} is measured in {where}"
            estimates = "uptake and selectivity are" if mixed else "uptake is"
            return f"{text}, so the leader's {estimates} only estimated{self._measured_choice()}."
        if mixed and not self._rests_on_data(leader, "_over"):
            text += ", so the leader's selectivity is only estimated"
        disputed = leader["disputed"] and not is_own(self.listed).iloc[0]
        return text + f"; laboratories disagree on the leader's {gas} data" * disputed + "."

    def sentences(self) -> list[str]:
        return list(filter(None, (self.choice(), self.runner_up(), self.evidence())))
