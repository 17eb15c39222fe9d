"""What a lesson can set, move, or offer as a slider, and where each lives in the page's state."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from entroflux.formats.text.decoding import quoted
from entroflux.formats.text.numerals import parse_number
from entroflux.maps.view import View
from entroflux.model.errors import InputError, unknown
from entroflux.model.network import Network
from entroflux.model.setting import Setting
from entroflux.model.values import finite_or_none

Subject = Literal["reaction", "metabolite", ""]
_SWITCH = {"on": 1.0, "off": 0.0}


@dataclass(frozen=True)
class Kind:
    subject: Subject
    place: str
    value: Callable[[Setting, View, str], float | None]
    scale: Literal["linear", "log", "switch"] = "linear"


def _of_reaction(name: str, scale: Literal["linear", "log"] = "linear") -> Kind:
    def value(s: Setting, _: View, key: str) -> Any:
        return getattr(s.scenario, name).get(key, getattr(s.network.reaction(key), name))

    return Kind("reaction", f"scenario.{name}", value, scale)


def _bound(side: int) -> Kind:
    return Kind("reaction", "scenario.bounds", lambda s, _, key: _bounds(s, key)[side])


def _bounds(setting: Setting, key: str) -> tuple[float, float]:
    reaction = setting.network.reaction(key)
    return setting.scenario.bounds.get(key, (reaction.lower, reaction.upper))


def _concentration(s: Setting, _: View, key: str) -> float:
    return s.scenario.concentrations.get(key, s.network.metabolite(key).concentration)


KINDS = {
    "lower": _bound(0),
    "upper": _bound(1),
    "fixed": _bound(1),
    "c": _of_reaction("c"),
    "r": _of_reaction("r", "log"),
    "battery": _of_reaction("battery"),
    "kf": _of_reaction("kf", "log"),
    "kr": _of_reaction("kr", "log"),
    "clamp": Kind("metabolite", "scenario.clamps", lambda s, _, key: s.clamps.get(key)),
    "concentration": Kind("metabolite", "scenario.concentrations", _concentration, "log"),
    "all-c": Kind("", "scenario.c_shift", lambda s, *_: s.scenario.c_shift),
    "push": Kind("", "view.options.loops.push", lambda _, v, k: v.option("loops", "push", 0.0)),
    "knock-out": Kind(
        "reaction", "scenario.knock_outs", lambda s, _, key: key in s.scenario.knock_outs, "switch"
    ),
    "respect-bounds": Kind(
        "", "scenario.respect_bounds", lambda s, *_: s.scenario.respect_bounds, "switch"
    ),
}


@dataclass(frozen=True)
class Knob:
    """Such as `c R1`, `upper IN` or `all-c`."""

    name: str
    key: str = ""

    def __str__(self) -> str:
        return f"{self.name} {self.key}".strip()

    @property
    def kind(self) -> Kind:
        return KINDS[self.name]

    @property
    def path(self) -> list[str]:
        keyed = self.key and self.kind.scale != "switch"
        return self.kind.place.split(".") + ([self.key] if keyed else [])

    def value(self, setting: Setting, view: View) -> float:
        look_up(setting.network, self.kind.subject, self.key)
        value = self.kind.value(setting, view, self.key)
        return math.nan if value is None else float(value)

    def stored(self, value: float, setting: Setting) -> Any:
        """What its path holds once it is at `value`."""
        look_up(setting.network, self.kind.subject, self.key)
        if self.kind.place == "scenario.bounds":
            lower, upper = _bounds(setting, self.key)
            pair = {"lower": (value, upper), "upper": (lower, value), "fixed": (value, value)}
            return [*map(finite_or_none, pair[self.name])]
        if self.name == "knock-out":
            others = [key for key in setting.scenario.knock_outs if key != self.key]
            return others + [self.key] * bool(value)
        return bool(value) if self.kind.scale == "switch" else value


def look_up(network: Network, subject: Subject, key: str) -> int:
    """The place of a reaction or a metabolite in the network's arrays."""
    return {"reaction": network.column, "metabolite": network.row, "": len}[subject](key)


def parse_knob(text: str) -> Knob:
    name, _, key = text.partition(" ")
    name = name.lower().replace("_", "-")
    if name not in KINDS:
        raise InputError(f"{unknown('control', name, KINDS)} Choose from {', '.join(KINDS)}.")
    if bool(key) != bool(subject := KINDS[name].subject):
        raise InputError(f"'{name}' takes {f'the id of a {subject}' if subject else 'no id'}.")
    return Knob(name, key)


def parse_knob_and_value(text: str) -> tuple[Knob, float]:
    head, _, last = text.replace("=", " ").strip().rpartition(" ")
    if not head:
        raise InputError(f"{quoted(text)} should be a control and its value, like 'c R1 2'.")
    knob = parse_knob(" ".join(head.split()))
    if knob.kind.scale != "switch":
        value = parse_number(last)
        if math.isinf(value) and knob.name not in ("lower", "upper"):
            raise InputError(f"'{knob}' cannot be infinite.")
        return knob, value
    if last.lower() not in _SWITCH:
        raise InputError(f"'{knob}' is a switch: write on or off after it.")
    return knob, _SWITCH[last.lower()]
