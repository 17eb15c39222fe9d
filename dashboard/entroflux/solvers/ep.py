"""The entropy problem (EP), or its counterpart under another convex law, without bounds.

This module chooses between Newton's method and SCS, keeps warm starts, and judges rounding.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from entroflux.model.errors import InputError, NotConvergedError
from entroflux.model.values import Vector
from entroflux.solvers.algebra import Hessian, largest
from entroflux.solvers.cache import NetworkCache
from entroflux.solvers.conic import conic
from entroflux.solvers.laws.law import Law
from entroflux.solvers.newton import Point, imbalance, newton
from entroflux.solvers.problem import InternalFluxes, Problem
from entroflux.solvers.recent_answers import RecentAnswers
from entroflux.solvers.system import System

SCS_TOLERANCE = 1e-5
"""The largest relative residual at which an answer from SCS is trusted."""
_WARN_ABOVE = 1e-6
"""In RT. A larger error bound on a force gets a warning."""
_AT_REST = 1e-13
"""A reaction whose flux and force together are smaller has neither."""
_LEAST_CONDUCTANCE, _MOST_CONDUCTANCE = 1e-5, 1e3
"""A problem is well scaled if every conductance at rest lies between these."""
_LARGEST_WARM_START = 1e5
"""Larger potentials are not kept as a start, since their rounding would show in the next answer."""


@dataclass
class WarmStart:
    """The factors and the potentials w that Newton's method starts from. A solve updates them."""

    hessian: Hessian
    w: Vector | None = None
    recent: RecentAnswers | None = None
    """If there are any, w is taken from the nearest of them."""


_WARM: NetworkCache[WarmStart] = NetworkCache()


def solve_ep(problem: Problem, law: Law, warm: WarmStart | None = None) -> InternalFluxes:
    """The fluxes and forces that solve the problem under the law.

    Without a `warm` of the caller's, it starts from the nearest recent answer for these reactions.
    """
    if problem.setting.scenario.solver == "scs" and problem.system.columns.size:
        point = _by_scs(problem, law)
    elif warm:
        point = _by_newton(problem, law, warm)
    else:
        network, key = problem.setting.network, (problem.system, type(law))
        warm = _WARM.take(network, key, lambda: _shared_start(problem.system))
        point = _by_newton(problem, law, warm)
        _WARM.put(network, key, warm)
    warnings: tuple[str, ...] = ()
    if point.error_bound > _WARN_ABOVE:
        warnings = (
            "The resistances are so extreme that rounding leaves some Δu uncertain by about "
            f"{point.error_bound:.0e} RT.",
        )
    # A reaction at rest must not look like one with a tiny flux.
    moving = np.abs(point.flux) + np.abs(point.force) > _AT_REST
    flux, force = point.flux * moving, point.force * moving
    return InternalFluxes(
        problem.system, flux, force, law.one_way(force), law.battery, warnings=warnings
    )


def _shared_start(system: System) -> WarmStart:
    recent = RecentAnswers(system.rows.size + 2 * system.columns.size)
    return WarmStart(system.new_hessian(), recent=recent)


def _by_newton(problem: Problem, law: Law, warm: WarmStart) -> Point:
    """Newton's method from the warm start, or else from a cold one, or else from SCS's answer."""
    # Where conductances are extreme, the rounding in an old answer would show in the new one.
    at_rest = law.conductance(np.zeros(problem.system.columns.size))
    well_scaled = (
        np.minimum.reduce(at_rest, initial=1) > _LEAST_CONDUCTANCE
        and largest(at_rest) < _MOST_CONDUCTANCE
    )
    recent = warm.recent if well_scaled else None
    if recent:
        description = np.concatenate((problem.b, np.log(at_rest), problem.clamp_force))
        warm.w = recent.nearest(description)
    point = None
    if well_scaled and warm.w is not None:
        with suppress(NotConvergedError):
            point = newton(problem, law, warm.hessian, warm.w)
    if point is None:
        try:
            point = newton(problem, law, warm.hessian)
        except NotConvergedError as stall:
            point = _restart_from_scs(problem, law, stall)
    if well_scaled:
        warm.w = point.w if largest(point.w) < _LARGEST_WARM_START else None
        if recent and warm.w is not None:
            recent.add(description, warm.w)
    else:
        point = _guard_against_rounding(problem, law, point, warm.hessian)
    return point


def _guard_against_rounding(problem: Problem, law: Law, point: Point, hessian: Hessian) -> Point:
    """The point with an error bound on its forces, for a badly scaled problem.

    Through an extreme resistance, a flux as small as rounding error takes a visible force. Off
    every loop the flux is known, and so is its force. On the loops, see how far the forces would
    move if FBA's fluxes, and the sums that balance them, were off in their last digits.
    """
    system, rng = problem.system, np.random.default_rng(0)
    flux = np.where(system.on_loop, point.flux, problem.balanced)
    force = np.where(system.on_loop, point.force, law.force(flux))
    hessian.factorise(law.conductance(force))
    turnover, moved = abs(system.sparse) @ np.abs(flux), np.zeros(flux.size)
    for _ in range(3):
        noise = system.matrix @ (1e-14 * problem.balanced * rng.normal(size=flux.size))
        noise += 2e-16 * turnover * rng.normal(size=turnover.size)
        moved = np.maximum(moved, np.abs(system.transpose @ hessian.solve(noise)))
    moved += 1e-16 * largest(point.w)
    error_bound = largest(moved[system.on_loop & (moved > 1e-6 * np.abs(force))])
    return Point(point.w, force, flux, max(point.error_bound, error_bound))


def _restart_from_scs(problem: Problem, law: Law, stall: NotConvergedError) -> Point:
    """Let SCS find a better start. Newton's test of convergence still has the last word."""
    try:
        start = conic(problem, law, seconds=5).w
        return newton(problem, law, problem.system.new_hessian(), start)
    except (NotConvergedError, InputError):
        raise stall from None


@np.errstate(all="ignore")
def _by_scs(problem: Problem, law: Law) -> Point:
    """SCS's answer, if its residuals are small enough to trust."""
    point = conic(problem, law)
    # Fluxes come from SCS's primal and forces from its dual: they must obey the law.
    misfit = largest((law.flux(point.force) - point.flux) / law.conductance(point.force))
    residual = max(imbalance(problem, point.flux), misfit / max(1.0, largest(point.force)))
    if not residual <= SCS_TOLERANCE:
        raise NotConvergedError(
            f"SCS stopped at a residual of {residual:.1e}, too far from the optimum to trust. "
            "Newton's method may do better."
        )
    return point
