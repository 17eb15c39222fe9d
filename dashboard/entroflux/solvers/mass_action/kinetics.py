"""The rate equations dx/dt = S(v_f − v_r) − b, over the concentrations that are free to move."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from entroflux.model.values import Vector
from entroflux.solvers.algebra import Matrix

SCARCEST = 1e-80
"""A lower concentration counts as this, so that it has a logarithm."""


@dataclass(frozen=True, eq=False)
class Kinetics:
    """The matrices are all dense or all sparse. The constants include every fixed concentration."""

    matrix: Matrix
    forward: Matrix
    """Fᵀ, as `reverse` is Rᵀ."""
    reverse: Matrix
    conserved: Matrix
    log_kf: Vector
    log_kr: Vector
    start: Vector

    @property
    def is_dense(self) -> bool:
        return isinstance(self.matrix, np.ndarray)

    def one_way(self, log_x: Vector) -> tuple[Vector, Vector]:
        return (
            np.exp(self.log_kf + self.forward @ log_x),
            np.exp(self.log_kr + self.reverse @ log_x),
        )

    def made(self, log_x: Vector) -> Vector:
        """S v."""
        v_f, v_r = self.one_way(log_x)
        return np.asarray(self.matrix @ (v_f - v_r))

    def slope(self, log_x: Vector) -> Matrix:
        """∂v / ∂ log x."""
        v_f, v_r = self.one_way(log_x)
        return self.forward * v_f[:, None] - self.reverse * v_r[:, None]

    def rate(self, x: Vector, b: Vector) -> Vector:
        """dx/dt."""
        return self.made(np.log(np.maximum(x, SCARCEST))) - b

    def jacobian(self, x: Vector) -> Matrix:
        """∂(dx/dt) / ∂x."""
        x = np.maximum(x, SCARCEST)
        return self.matrix @ self.slope(np.log(x)) * (1 / x)

    def step(self, log_x: Vector, b: Vector, time: float = np.inf) -> Vector:
        """Δx / x over one implicit Euler step, which is Newton's when the time is infinite.

        A border of conserved totals keeps the matrix regular, and undoes any drift in them.
        The step is NaN where the matrix is singular all the same.
        """
        x = np.exp(log_x)
        totals = self.conserved * x
        sizes = abs(totals).sum(axis=1)
        totals = totals * (1 / sizes)[:, None]
        right = np.append(self.made(log_x) - b, self.conserved @ (self.start - x) / sizes)
        return _bordered(-self.matrix @ self.slope(log_x), x / time, totals, right)[: x.size]

    def unstable(self, log_x: Vector) -> bool:
        """Whether some small disturbance grows. Large networks are not examined."""
        if not self.is_dense or not log_x.size:
            return False
        rates = np.linalg.eigvals(self.matrix @ self.slope(log_x) / np.exp(log_x))
        return bool(rates.real.max() > 1e-7 * np.abs(rates).max())


def _bordered(core: Matrix, diagonal: Vector, border: Matrix, right: Vector) -> Vector:
    with suppress(np.linalg.LinAlgError, RuntimeError):
        if isinstance(core, np.ndarray):
            corner = np.zeros((len(border),) * 2)
            whole = np.block([[core + np.diag(diagonal), border.T], [border, corner]])
            scale = 1 / np.abs(whole).sum(axis=1)
            return np.asarray(np.linalg.solve(whole * scale[:, None], right * scale), dtype=float)
        from scipy.sparse.linalg import splu

        whole = sparse.bmat([[core + sparse.diags_array(diagonal), border.T], [border, None]])
        scale = 1 / abs(whole).sum(axis=1)
        whole = sparse.csc_array(whole * scale[:, None])
        # With hubs and the border last, the factors are as sparse as after a far slower search.
        order = np.argsort(np.diff(whole.indptr), kind="stable")
        factors = splu(whole[order][:, order].tocsc(), "NATURAL", diag_pivot_thresh=0.001)
        return np.asarray(factors.solve((right * scale)[order])[np.argsort(order)])
    return np.full(right.size, np.nan)
