"""The paper's law."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from entroflux.lazy import cached_property
from entroflux.model.laws import Finding
from entroflux.model.steady_state import SteadyState
from entroflux.model.values import Vector
from entroflux.solvers.algebra import largest
from entroflux.solvers.laws.law import Law, cvxpy


class Entropy(Law):
    """v = 2 exp(−c) sinh(force / 2). Written as v_f − v_r it would cancel when c is low."""

    @cached_property
    def _at_rest(self) -> Vector:
        """The flux each way at equilibrium."""
        return np.exp(-self.c)

    @property
    def sure_step(self) -> float:
        # The conductance changes by less than exp(1/2), and it would take 2 to overshoot.
        return 1.0

    def flux(self, force: Vector) -> Vector:
        return 2.0 * self._at_rest * np.sinh(0.5 * force)

    def conductance(self, force: Vector) -> Vector:
        return self._at_rest * np.cosh(0.5 * force)

    def one_way(self, force: Vector) -> tuple[Vector, Vector]:
        lean = np.exp(0.5 * force)
        return self._at_rest * lean, self._at_rest / lean

    def flux_by_c(self, force: Vector) -> Vector:
        return -self.flux(force)

    def force(self, flux: Vector) -> Vector:
        return 2 * np.arcsinh(flux / (2 * self._at_rest))

    def co_content(self, force: Vector) -> Vector:
        return 4 * self.conductance(force)

    def conic_form(self) -> tuple[Any, Any]:
        cp = cvxpy()

        # Where c < 0, one-way fluxes are counted in units of exp(−c). SCS stalls on large ones.
        unit, c = np.maximum(self._at_rest, 1.0), np.maximum(self.c, 0.0)
        forward, reverse = cp.Variable(c.size), cp.Variable(c.size)
        phi = cp.multiply(c - 1, forward + reverse) - cp.entr(forward) - cp.entr(reverse)
        return cp.multiply(unit, forward - reverse), 2 * unit @ phi


def entropy_findings(state: SteadyState) -> Iterator[Finding]:
    c = state.extra_reaction_columns.get("c_effective", state.c)
    open_ = np.isfinite(c)
    forward, reverse = state.forward[open_], state.reverse[open_]
    product = np.log(forward) + np.log(reverse) + 2 * c[open_]
    # After a fall of 700 RT the lesser flux underflows, which is right if it should be that small.
    due = -2 * c[open_] - np.log(np.maximum(forward, reverse))
    product[(np.minimum(forward, reverse) < 1e-300) & (due < np.log(1e-300))] = 0.0
    difference = (forward - reverse - state.flux[open_]) / np.maximum(forward + reverse, 1.0)
    residual = largest(np.concatenate((product, difference)))
    yield "Meaning of c", "v_f v_r = exp(−2c), and v = v_f − v_r", residual
