"""A network's circuit twin: the same resistances near equilibrium, under Ohm's law."""

from dataclasses import dataclass

import numpy as np

from entroflux.model.errors import InputError
from entroflux.model.scenario import Scenario
from entroflux.model.steady_state import SteadyState
from entroflux.model.values import C_MAX, C_MIN, Vector
from entroflux.model.wording import listed


@dataclass(frozen=True)
class Characteristic:
    """One reaction's flux against its driving force, −Δu plus any battery, under both laws."""

    resistance: float
    rho: float
    force: float
    """With `flux`, the operating point."""
    flux: float

    def ohm(self, force: Vector) -> Vector:
        return force / self.resistance

    def entropy(self, force: Vector) -> Vector:
        with np.errstate(over="ignore"):
            return 2 * self.rho / self.resistance * np.sinh(force / (2 * self.rho))


def characteristic(state: SteadyState, reaction: str) -> Characteristic:
    """A reaction's two laws, and where it works now. A respected bound raises its resistance."""
    column, setting = state.network.column(reaction), state.setting
    if (role := state.roles.kinds[column]) != "internal":
        raise InputError(f"{reaction} follows no law: its role is {role}. Pick an internal one.")
    c_effective = state.extra_reaction_columns.get("c_effective", state.c)[column]
    if not np.isfinite(c_effective):
        raise InputError(f"{reaction} is shut by its bounds, so no force moves it.")
    resistance = resistances(state)[column] * np.exp(c_effective - state.c[column])
    force = setting.battery[column] * (setting.law == "ohm") - state.delta_u[column]
    return Characteristic(
        float(resistance), state.scenario.rho, float(force), float(state.flux[column])
    )


def resistances(state: SteadyState) -> Vector:
    """Force over flux near equilibrium: ρ exp(c), where exp(−2c) = v_f v_r."""
    setting, rho = state.setting, state.scenario.rho
    if setting.law == "mass-action":
        return np.asarray(rho / np.sqrt(state.forward * state.reverse))
    own = setting.r if setting.law == "ohm" else np.nan
    return np.where(np.isnan(own), rho * np.exp(setting.c), own)


def twin_scenario(state: SteadyState) -> Scenario:
    """The scenario of the state's twin: a circuit for chemistry, and the entropy law for a circuit.

    The two agree wherever every |Δu| is small beside RT.
    """
    setting, scenario, columns = state.setting, state.scenario, state.roles.internal
    ids, wanted = np.array(state.network.reaction_ids)[columns], resistances(state)[columns]
    from_c = scenario.rho * np.exp(setting.c[columns])
    powered = setting.battery[columns] != 0
    if setting.law != "ohm":
        present = np.where(np.isnan(setting.r[columns]), from_c, setting.r[columns])
        differ = ~np.isclose(present, wanted, rtol=1e-12, atol=0)
        return scenario.updated(
            law="ohm",
            r=dict(zip(ids[differ].tolist(), wanted[differ], strict=True)),
            battery=dict.fromkeys(ids[powered].tolist(), 0.0),
        )
    if powered.any():
        raise InputError(
            f"The entropy law has no batteries, so with one in {listed(ids[powered])} this "
            "circuit as a whole has no twin."
        )
    c = np.log(wanted / scenario.rho) - scenario.c_shift
    if (beyond := (c < C_MIN) | (c > C_MAX)).any():
        raise InputError(f"No c matches the resistance of {listed(ids[beyond])}.")
    differ = ~np.isclose(from_c, wanted, rtol=1e-12, atol=0)
    changed = dict(zip(ids[differ].tolist(), c[differ], strict=True))
    return scenario.updated(law="entropy", c=changed)
