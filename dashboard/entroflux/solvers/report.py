"""From fluxes to the whole answer: potentials, work and the columns of the tables."""

import numpy as np

from entroflux.model.setting import Setting
from entroflux.model.steady_state import SteadyState
from entroflux.model.values import FrozenDict, Indices, Vector
from entroflux.solvers.algebra import Matrix
from entroflux.solvers.cache import NetworkCache
from entroflux.solvers.problem import FluxSolution, InternalFluxes
from entroflux.solvers.system import System

BOUND_TOLERANCE = {"newton": 1e-9, "scs": 1e-6}
"""Relative to the flux, or to 1 if that is more."""

_GROUNDINGS: NetworkCache[tuple[Indices, Matrix]] = NetworkCache()


def report(fluxes: FluxSolution, warnings: tuple[str, ...] = ()) -> SteadyState:
    setting, roles, inside = fluxes.setting, fluxes.roles, fluxes.inside
    system, flux, dissipations = inside.system, fluxes.flux, fluxes.dissipations
    u = _potentials(setting, inside)
    delta_u = np.where(system.has_delta_u, system.whole_transpose @ u, np.nan)
    delta_u[system.columns] = 0.0 - setting.scenario.rho * inside.force
    delta_u[roles.off] = np.nan

    outside = flux.copy()
    outside[roles.internal] = 0.0
    work = u @ (system.whole @ outside)
    metabolite_columns = dict(inside.metabolite_columns)
    if system.clamped:
        supply = metabolite_columns["supply"] = np.full(u.size, np.nan)
        held = system.clamped_rows
        supply[held] = 0.0 - (system.whole @ flux)[held]
        work += u[held] @ supply[held]
    totals = {}
    if inside.battery is not None:
        totals["battery_work"] = float(setting.scenario.rho * inside.battery @ inside.flux)

    lower, upper = setting.bounds
    excess = np.maximum(lower - flux, flux - upper) / np.maximum(np.abs(flux), 1.0)
    forward, reverse = (
        [fluxes.widened(each, shut=0.0) for each in inside.one_way]
        if inside.one_way
        else np.full((2, flux.size), np.nan)
    )
    return SteadyState(
        setting=setting,
        roles=roles,
        objective_value=fluxes.objective_value,
        dissipation=float(dissipations.sum()),
        boundary_work=float(work),
        flux=flux,
        fba_flux=fluxes.fba_flux,
        forward=forward,
        reverse=reverse,
        delta_u=delta_u,
        reaction_dissipation=fluxes.widened(dissipations, shut=0.0),
        c=np.where(roles.is_internal, setting.c, np.nan),
        outside_bounds=excess > BOUND_TOLERANCE[setting.scenario.solver],
        potential=np.where(system.has_potential, u, np.nan),
        warnings=(*warnings, *inside.warnings),
        extra_totals=FrozenDict(totals),
        extra_reaction_columns=fluxes.extra_reaction_columns,
        extra_metabolite_columns=FrozenDict(metabolite_columns),
    )


def _potentials(setting: Setting, inside: InternalFluxes) -> Vector:
    """Of all metabolites, with 0 for those that have none."""
    system, ground = inside.system, setting.scenario.ground
    u, delta_u = np.zeros(len(setting.network.metabolites)), -setting.scenario.rho * inside.force
    if system.clamped:
        u[system.clamped_rows] = [setting.clamps[key] for key in system.clamped]
        delta_u += system.clamp_force(u[system.clamped_rows])
    free = system.gauge.least_norm(delta_u) if inside.potential is None else inside.potential
    if ground:
        key = system, ground
        places, shift = _GROUNDINGS.recall(setting.network, key, lambda: _ground(setting, system))
        free = free + shift @ free[places]
    u[system.rows] = free
    return u


def _ground(setting: Setting, system: System) -> tuple[Indices, Matrix]:
    rows = [setting.network.row(key) for key in setting.scenario.ground]
    places = np.flatnonzero(np.isin(system.rows, rows))
    if not places.size:
        return places, np.zeros((system.rows.size, 0))
    return places, system.gauge.grounding(places)
