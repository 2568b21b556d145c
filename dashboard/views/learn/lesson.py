"""What a lesson is made of, and the address of its plot for any position of its controls."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ileos.substances import Liquid, parse_family, parse_liquid

from ...shell import address
from ...shell.state import Choices
from ...widgets.units import Unit

Settings = Mapping[str, str]
MAX_CONTROLS = 3


@dataclass(frozen=True)
class Slider:
    label: str
    setting: str
    low: float
    high: float


@dataclass(frozen=True)
class Choice:
    """``options`` maps each value to its label, which is empty where the dashboard has its own."""

    label: str
    setting: str
    options: Mapping[str, str]


@dataclass(frozen=True)
class FitButton:
    label: str
    setting: str


Control = Slider | Choice | FitButton


@dataclass(frozen=True)
class Constant:
    """A number that the teacher wrote down, in SI units."""

    value: float
    unit: Unit = field(default_factory=Unit)


@dataclass(frozen=True)
class Measure:
    """A quantity of the plot's system, with some settings changed. A change may name another number."""

    quantity: str
    of: str = ""
    changes: Settings = field(default_factory=dict)


@dataclass(frozen=True)
class Combination:
    left: str
    operator: str
    right: str


Definition = Constant | Measure | Combination


@dataclass(frozen=True)
class Comparison:
    """A claim: each of some numbers, given by name or as constants, is less than the next."""

    text: str
    ascending: tuple[str | Constant, ...]


@dataclass(frozen=True)
class Lesson:
    """One idea. The texts are Markdown, in which ``{name}`` stands for a number."""

    title: str
    link: tuple[tuple[str, str], ...]
    idea: str
    question: str = ""
    answer: str = ""
    summary: str = ""
    readout: str = ""
    options: tuple[tuple[str, bool], ...] = ()
    figure: str = "plot"
    icon: str = "curve"
    full_view: tuple[tuple[str, str], ...] = ()
    compare: Settings = field(default_factory=dict)
    over: str = "CH4"
    answer_at: Settings = field(default_factory=dict)
    controls: tuple[Control, ...] = ()
    numbers: Mapping[str, Definition] = field(default_factory=dict)
    claims: tuple[Comparison, ...] = ()
    symbols: Mapping[str, str] = field(default_factory=dict)

    def settings(self, changes: Settings) -> dict[str, str]:
        """Return the link's settings with changes. ``n`` and ``family`` are those of its liquid."""
        starts = {
            item.setting: f"{item.low:g}" if isinstance(item, Slider) else next(iter(item.options))
            for item in self.controls
            if not isinstance(item, FitButton) and item.setting not in ("n", "family")
        }
        values = {**starts, **{name: text for name, text in self.link if name != "pin"}, **changes}
        liquid = parse_liquid(values.get("liquid", Choices.liquid))
        family = parse_family(values["family"]) if "family" in values else liquid.family
        liquid = Liquid(family, address.read_number(values["n"]) if "n" in values else liquid.n)  # type: ignore[arg-type]
        return {**values, "liquid": liquid.name, "family": family.name, "n": str(liquid.n)}

    def query(self, changes: Settings, pins: bool = True) -> str:
        """Return the address of the plot with these changes, and with its pinned curves."""
        pairs = [pair for pair in self.settings(changes).items() if pair[0] not in ("n", "family")]
        if pins:
            pairs += [pair for pair in self.link if pair[0] == "pin"]
            # Until a control moves away, the curve to compare with would only cover the live one.
            if self.settings({**changes, **self.compare}) != self.settings(changes):
                pairs.append(("pin", self.query({**changes, **self.compare}, pins=False)))
        return address.join(pairs)

    def full_query(self, changes: Settings) -> str:
        """Return the address of the full view. It follows the controls, by a setting's name or by ``{setting}``."""
        now = {f"{{{name}}}": text for name, text in self.settings(changes).items()}
        pairs = [(name, changes.get(name, now.get(text, text))) for name, text in self.full_view]
        return address.join(pairs) or self.query(changes)
