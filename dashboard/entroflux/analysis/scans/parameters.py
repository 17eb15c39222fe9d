"""What a sweep can vary. A parameter is named KIND:ID, such as lower:EX_o2_e."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, Self

from entroflux.model.errors import InputError, unknown
from entroflux.model.network import Network
from entroflux.model.roles import assign_roles
from entroflux.model.setting import Setting
from entroflux.solvers.mass_action.constants import constants_of

Among = Literal["reaction", "internal", "metabolite"]


@dataclass(frozen=True)
class Kind:
    title: str
    among: Among | None
    """What its id names, where it takes one."""
    table: str
    """The setting of a Scenario that it changes."""
    read: Callable[[Setting, str], float | None]
    """Its present value, where it has one."""
    laws: tuple[str, ...] = ()
    """The laws under which it acts; empty for all."""
    positive: bool = False


def _c(setting: Setting, key: str) -> float:
    return setting.scenario.c.get(key, setting.network.reaction(key).c)


def _r(setting: Setting, key: str) -> float:
    reaction = setting.reaction(key)
    return reaction.r or setting.scenario.rho * math.exp(reaction.c)


def _fixed(setting: Setting, key: str) -> float | None:
    reaction = setting.reaction(key)
    return reaction.lower if reaction.lower == reaction.upper else None


def _rates(setting: Setting, key: str) -> tuple[float, float]:
    """kf and kr, as given or as mass action fills them in."""
    reaction, column = setting.reaction(key), setting.network.column(key)
    if reaction.kf and reaction.kr:
        return reaction.kf, reaction.kr
    constants = constants_of(setting, assign_roles(setting).internal)
    return math.exp(constants.log_kf[column]), math.exp(constants.log_kr[column])


def _initial(setting: Setting, key: str) -> float:
    return setting.scenario.concentrations.get(key, setting.network.metabolite(key).concentration)


_C, _OHM, _KINETIC = ("entropy", "ohm"), ("ohm",), ("mass-action",)
KINDS = {
    "lower": Kind("Lower bound", "reaction", "bounds", lambda s, k: s.reaction(k).lower),
    "upper": Kind("Upper bound", "reaction", "bounds", lambda s, k: s.reaction(k).upper),
    "fixed": Kind("Fixed flux", "reaction", "bounds", _fixed),
    "r": Kind("Resistance r", "internal", "r", _r, _OHM, True),
    "battery": Kind("Battery", "internal", "battery", lambda s, k: s.reaction(k).battery, _OHM),
    "c": Kind("c", "internal", "c", _c, _C),
    "c_shift": Kind("All c at once", None, "c_shift", lambda s, _: s.scenario.c_shift, _C),
    "rate": Kind(
        "kf, at fixed kf/kr", "internal", "kf", lambda s, k: _rates(s, k)[0], _KINETIC, True
    ),
    "kf": Kind("kf", "internal", "kf", lambda s, k: _rates(s, k)[0], _KINETIC, True),
    "kr": Kind("kr", "internal", "kr", lambda s, k: _rates(s, k)[1], _KINETIC, True),
    "initial": Kind(
        "Starting concentration", "metabolite", "concentrations", _initial, _KINETIC, True
    ),
    "clamp": Kind("Clamped potential", "metabolite", "clamps", lambda s, k: s.clamps.get(k)),
}


@dataclass(frozen=True)
class Name:
    """KIND:ID, or a kind alone."""

    kind: str
    id: str = ""

    def __str__(self) -> str:
        return f"{self.kind}:{self.id}" if self.id else self.kind


class Parameter(Name):
    @classmethod
    def named(cls, name: str, network: Network) -> Self:
        kind, _, key = str(name).partition(":")
        if name in network.reaction_index and name not in KINDS:
            raise InputError(f"Say what of {name} to vary, as in lower:{name} or c:{name}.")
        if kind not in KINDS:
            hint = unknown("kind of parameter", kind, KINDS)
            raise InputError(f"{hint} The kinds are {', '.join(KINDS)}.")
        check_id(kind, KINDS[kind].among, key, network)
        return cls(kind, key)

    def value_in(self, setting: Setting) -> float | None:
        return KINDS[self.kind].read(setting, self.id)

    def check_acts(self, setting: Setting) -> None:
        """A parameter that the solve ignores would draw a flat line that looks like a finding."""
        kind, key = KINDS[self.kind], self.id
        role = None
        if kind.among == "internal":
            role = assign_roles(setting).kinds[setting.network.column(key)]
        if kind.laws and setting.law not in kind.laws:
            reason = f"the law is {setting.law}, and it acts under {' or '.join(kind.laws)}"
        elif kind.among != "metabolite" and key in setting.scenario.knock_outs:
            reason = f"{key} is knocked out"
        elif kind.table == "bounds" and key in setting.scenario.boundary_fluxes:
            reason = f"the scenario gives the flux of {key}"
        elif role not in (None, "internal"):
            reason = f"{key} is not an internal reaction"
        elif self.kind == "c" and setting.law == "ohm" and setting.reaction(key).r is not None:
            reason = f"{key} has an r of its own; vary r:{key}"
        else:
            return
        raise InputError(f"Varying {self} would change nothing: {reason}.")


def check_id(kind: str, among: Among | None, key: str, network: Network) -> None:
    if among is None:
        if key:
            raise InputError(f"{kind} takes no id, but was given '{key[:40]}'.")
    elif not key:
        raise InputError(f"{kind} needs an id, as in {kind}:ID.")
    elif among == "metabolite":
        network.row(key)
    else:
        network.column(key)


def changes_at(setting: Setting, point: Mapping[Parameter, float]) -> dict[str, Any]:
    """The arguments of `Scenario.updated` that give the parameters these values."""
    changes: dict[str, Any] = {}
    for parameter, value in point.items():
        kind, key = parameter.kind, parameter.id
        if not key:
            changes[KINDS[kind].table] = value
            continue
        table = changes.setdefault(KINDS[kind].table, {})
        if KINDS[kind].table == "bounds":
            column = setting.network.reaction_index[key]
            lower, upper = table.get(key) or (float(side[column]) for side in setting.bounds)
            table[key] = lower if kind == "upper" else value, upper if kind == "lower" else value
        else:
            table[key] = value
        if kind == "rate":
            kf, kr = _rates(setting, key)
            changes.setdefault("kr", {})[key] = value * kr / kf
    return changes


def check_independent(first: Parameter, second: Parameter) -> None:
    kinds = {first.kind, second.kind}
    overlapping = {"fixed", "lower"}, {"fixed", "upper"}, {"rate", "kf"}, {"rate", "kr"}, {"c", "r"}
    if first.id == second.id and (len(kinds) == 1 or kinds in overlapping):
        raise InputError(f"{first} and {second} set the same thing. Vary two different ones.")
