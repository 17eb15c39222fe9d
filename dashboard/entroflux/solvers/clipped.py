"""The fluxes of EP with bounds added. In the dual, a bound clips its reaction's flux.

At an optimum of FBA the bounds often leave no interior, so the dual's maximum is a flat,
endless ridge. A proximal term keeps each semi-smooth Newton step finite.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from entroflux.model.errors import NotConvergedError
from entroflux.model.values import Vector
from entroflux.solvers.algebra import largest
from entroflux.solvers.interior import Balances, interior_point
from entroflux.solvers.laws.law import Law

MAX_STEPS = 100
TOLERANCE = 1e-13


@np.errstate(all="ignore")
def clipped_flux(
    balances: Balances, law: Law, lower: Vector, upper: Vector, force: Vector
) -> Vector:
    """`force` is that of the answer without bounds, from which the search starts."""
    matrix, transpose, b = balances.matrix, balances.transpose, balances.b
    hessian, scale = balances.hessian, balances.scale
    stride = 1e3 * largest(force - law.force(np.zeros(force.size)))
    force, close = interior_point(balances, law, lower, upper, force)

    def slope(push: Vector, start: float, curvature: float, length: float) -> float:
        moved = np.minimum(np.maximum(law.flux(force + length * push), lower), upper)
        return start - length * curvature - float(push @ (moved - flux))

    best, least, since = force, np.inf, 0
    for _ in range(MAX_STEPS):
        free = law.flux(force)
        flux = np.minimum(np.maximum(free, lower), upper)
        gradient = b - matrix @ flux
        residual, since = largest(gradient) / scale, since + 1
        if residual < least:
            best, least, since = flux, residual, 0
        if least <= TOLERANCE or (since > 5 and least <= 100 * TOLERANCE):
            return best
        damping = max(residual, 1e-9) * scale / stride
        hessian.factorise(np.where(flux == free, law.conductance(force), 0.0), damping)
        step = hessian.solve(gradient)
        push, start = transpose @ step, float(gradient @ step)
        along = partial(slope, push, start, damping * float(step @ step))
        force = force + _summit(along, start) * push
    if close is not None:
        return close
    if least <= 1e-9:
        return best
    raise NotConvergedError(
        f"With the bounds respected, the search stalled at a residual of {least:.1e}."
    )


def _summit(slope: Callable[[float], float], start: float) -> float:
    """Near where a falling slope reaches 0, up to a length of 1. Kinks call for a close search."""
    low, high, at_low, at_high = 0.0, 1.0, start, slope(1.0)
    if at_high >= -1e-3 * start:
        return 1.0
    for _ in range(40):
        secant = at_low / (at_low - at_high) if at_high > -np.inf else 0.0
        length = low + (high - low) * min(max(secant, 0.2), 0.8)
        here = slope(length)
        if abs(here) <= 0.1 * start:
            return length
        if here > 0:
            low, at_low = length, here
        else:
            high, at_high = length, here
    return low
