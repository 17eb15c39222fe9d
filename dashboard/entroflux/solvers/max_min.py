"""The linear program that makes the least of several affine functions as large as it can be.

    maximise B, subject to A x + b ≥ B and lower ≤ x ≤ upper.

B is unique, but x and the multipliers often are not, and the simplex method returns whichever
vertex it meets first. So both are moved to the analytic centre of their optimal set, which the
problem alone decides. There a constraint has a multiplier if it binds in every optimum, and
otherwise has slack (strict complementarity; Goldman and Tucker 1956).
"""

import numpy as np
import scipy  # It loads `linalg` only when that is first used.
from scipy import sparse

from entroflux.lazy import cached_property
from entroflux.model.errors import NotConvergedError
from entroflux.model.values import Mask, Vector
from entroflux.solvers.lp import program

_TIE = 1e-7
"""A constraint with less slack than this binds."""
_MOST_NEWTON_STEPS, _CENTRED = 500, 1e-7
"""The centre is reached when Newton's decrement is this small."""


class MaxMin:
    """The solved program. Each lower bound must be finite, and below its finite upper bound."""

    def __init__(self, matrix: sparse.sparray, offset: Vector, lower: Vector, upper: Vector):
        count, identity = offset.size, sparse.identity(lower.size)
        # All the constraints as one system, rows x + offsets ≥ B × is_function.
        self._rows = sparse.csr_array(sparse.vstack([matrix, identity, -identity]))
        offsets = np.concatenate((offset, -lower, upper))
        is_function = np.arange(offsets.size) < count
        x, self.value = _largest_margin(self._rows, offsets, is_function)
        self._offsets = offsets - self.value * is_function
        binding = self._rows @ x + self._offsets < _TIE
        multipliers = np.zeros(offsets.size)
        multipliers[binding] = _central_multipliers(self._rows[binding], is_function[binding])
        self._always_binding = multipliers > 0
        self.shares, self.lower_prices, self.upper_prices = np.split(
            multipliers, [count, count + lower.size]
        )
        """The multipliers of the functions, which sum to 1, and those of the bounds."""

    @cached_property
    def x(self) -> Vector:
        """The optimal x that keeps farthest from every constraint that need not bind."""
        loose = ~self._always_binding
        if not self._rows.shape[1]:
            return np.zeros(0)
        inside, _ = _largest_margin(self._rows, self._offsets, loose)
        directions = scipy.linalg.null_space(self._rows[self._always_binding].toarray())
        slack = self._rows[loose] @ inside + self._offsets[loose]
        step = _to_analytic_centre(slack, self._rows[loose] @ directions)
        return np.asarray(inside + directions @ step)


def _optimum(matrix: sparse.sparray, gain: Vector, lower: Vector, upper: Vector) -> Vector:
    """The x within its bounds that maximises gainᵀx, subject to matrix x = 0."""
    lp = program(matrix, -gain, lower, upper)
    if lp.solve() != "optimal":
        raise NotConvergedError(
            "The max-min driving force was not found. Look for an energy or a coefficient that is "
            "far too large."
        )
    return lp.x


def _largest_margin(rows: sparse.csr_array, offsets: Vector, which: Mask) -> tuple[Vector, float]:
    """The x and the largest m for which rows x + offsets is at least m in `which`, and else 0."""
    count, size = rows.shape
    # The columns are x, m, and each row's value without its offset.
    matrix = sparse.hstack([rows, sparse.csr_array(-1.0 * which[:, None]), -sparse.identity(count)])
    gain = np.zeros(size + 1 + count)
    gain[size] = 1.0
    lower = np.concatenate((np.full(size + 1, -np.inf), -offsets))
    found = _optimum(matrix, gain, lower, np.full(gain.size, np.inf))
    return found[:size], found.item(size)


def _central_multipliers(binding: sparse.csr_array, is_function: Mask) -> Vector:
    """The centre of the λ ≥ 0 with bindingᵀ λ = 0 whose functions' entries sum to 1."""
    # Without that sum they form a cone. So with λ = y + z and y ≤ 1, the largest sum of y has
    # y = 1 wherever λ can be above 0 at all (Freund, Roundy and Todd 1985).
    ones = np.ones(is_function.size)
    gain, upper = np.concatenate((ones, 0 * ones)), np.concatenate((ones, np.inf * ones))
    y, z = np.split(_optimum(sparse.hstack([binding.T, binding.T]), gain, 0 * gain, upper), 2)
    used = y > 0.5
    inside = (y + z)[used] / (y + z)[is_function].sum()
    equations = binding[used].T.toarray()
    directions = scipy.linalg.null_space(
        np.vstack([equations[equations.any(axis=1)], is_function[used]])
    )
    multipliers = np.zeros(ones.size)
    multipliers[used] = inside + directions @ _to_analytic_centre(inside, directions)
    return multipliers


def _to_analytic_centre(slack: Vector, directions: Vector) -> Vector:
    """The step t that maximises Σ log(slack + directions t), by Newton's method."""
    total = np.zeros(directions.shape[1])
    for _ in range(_MOST_NEWTON_STEPS):
        scaled = directions / (slack + directions @ total)[:, None]
        step = np.linalg.lstsq(scaled, np.ones(slack.size), rcond=None)[0]
        change = scaled @ step
        if np.linalg.norm(change) < _CENTRED:
            return total + step
        # Damped so that every slack stays above 0, and the sum rises.
        total += step / (1 + np.abs(change).max())
    raise NotConvergedError("The centre of the max-min driving force's optima was not found.")
