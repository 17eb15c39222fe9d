"""The laws that a file or a scenario can name. A new law is one file, and one line here."""

from collections.abc import Callable, Iterable
from typing import TypeGuard

import numpy as np

from entroflux.formats.law_names import declare_laws
from entroflux.model.errors import InputError, unknown
from entroflux.model.roles import assign_roles
from entroflux.model.setting import Setting
from entroflux.model.steady_state import SteadyState
from entroflux.model.wording import listed
from entroflux.solvers.laws.entropy import Entropy
from entroflux.solvers.laws.law import Law
from entroflux.solvers.laws.ohm import Ohm
from entroflux.solvers.mass_action.checks import mass_action_findings
from entroflux.solvers.mass_action.law import mass_action
from entroflux.solvers.problem import InternalFluxes, Problem

OwnSolver = Callable[[Problem], InternalFluxes]
"""A law that is no function of each reaction's force brings its solver, and may add columns.

It also answers for the scenario's clamps, `respect_bounds` and `solver`, or refuses them.
"""

LAWS: dict[str, type[Law] | OwnSolver] = {
    "entropy": Entropy,
    "ohm": Ohm,
    "mass-action": mass_action,
}
declare_laws(LAWS)


Finding = tuple[str, str, float]
"""A check's name, its statement and its relative residual."""

OWN_CHECKS: dict[str, Callable[[SteadyState], Iterable[Finding]]] = {
    "mass-action": mass_action_findings,
}
"""What a law with its own solver must obey, beyond what every law must."""


def is_force_law(law: object) -> TypeGuard[type[Law]]:
    return isinstance(law, type) and issubclass(law, Law)


def law_in_force(setting: Setting) -> type[Law] | OwnSolver:
    if (own := setting.own_law) is not None:
        return _checked(own, setting)
    if setting.law not in LAWS:
        raise unknown("law", setting.law, LAWS)
    return LAWS[setting.law]


def _checked(own: object, setting: Setting) -> type[Law]:
    """Catch the usual slips in a user's law, which would otherwise show only as a stall."""
    if not is_force_law(own):
        raise InputError("law must be a subclass of Law. A named law goes in the Scenario.")
    if own.__abstractmethods__:
        raise InputError(f"{own.__name__} must define {listed(sorted(own.__abstractmethods__))}.")
    law = own.of(setting, assign_roles(setting).internal)
    rest = np.zeros(law.c.size)
    conductance = law.conductance(rest)
    if np.shape(conductance) != rest.shape or not np.all(conductance > 0):
        raise InputError(f"{own.__name__} must give each reaction a positive conductance.")
    if law.battery is None and not np.all(np.abs(law.flux(rest)) <= 1e-12 * conductance):
        raise InputError(f"{own.__name__} must give no flux without a force.")
    return own


def force_law(setting: Setting) -> type[Law] | None:
    """The law in force, unless it brings its own solver."""
    law = law_in_force(setting)
    return law if is_force_law(law) else None
