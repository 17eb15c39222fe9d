"""A linear program on HiGHS, which starts each solve from the basis of the last."""

from typing import Any, Literal, cast

import highspy
import numpy as np
from scipy import sparse

from entroflux.lazy import cached_property
from entroflux.model.values import Indices, Mask, Vector
from entroflux.solvers.algebra import Matrix, compact, largest

Status = Literal["optimal", "infeasible", "unbounded", "unknown"]

_OK = highspy.HighsStatus.kOk
_STATUSES: dict[Any, Status] = {
    highspy.HighsModelStatus.kOptimal: "optimal",
    highspy.HighsModelStatus.kInfeasible: "infeasible",
    highspy.HighsModelStatus.kUnbounded: "unbounded",
}
_FEASIBLE, _PRICED = 1e-10, 1e-9
# HiGHS drops a coefficient up to this, the least that it allows. Its default is 1e-9.
SMALLEST_COEFFICIENT = 1e-12
# "threads" stays as it is: every instance in a process, ours or not, must agree on it.
_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "solver": "simplex",
    # Devex: steepest edge spends longer on its weights than it saves in pivots.
    "simplex_dual_edge_weight_strategy": 1,
    "small_matrix_value": SMALLEST_COEFFICIENT,
    "primal_feasibility_tolerance": _FEASIBLE,
    "dual_feasibility_tolerance": _PRICED,
}


class _Vertex:
    """An optimum, read as far as it is needed. It is good until HiGHS is told of a change."""

    def __init__(self, highs: highspy.Highs, columns: int) -> None:
        self._highs, self._columns, self._solution = highs, columns, highs.getSolution()

    @cached_property
    def x(self) -> Vector:
        return np.fromiter(self._solution.col_value, float, self._columns)

    @cached_property
    def reduced_costs(self) -> Vector:
        return np.fromiter(self._solution.col_dual, float, self._columns)

    @cached_property
    def priced(self) -> Mask:
        return np.abs(self.reduced_costs) > _PRICED

    @cached_property
    def _basis(self) -> tuple[Indices, Indices, Indices] | None:
        """The basic columns, their places in the basis, and the places of the rows' slacks."""
        status, basic = cast(Any, self._highs).getBasicVariables()
        places, slacks = np.flatnonzero(basic >= 0), np.flatnonzero(basic < 0)
        return (basic[places].astype(np.intp), places, slacks) if status == _OK else None

    def slide(self, matrix: Matrix, moved: Indices, lower: Vector, upper: Vector) -> Vector | None:
        """The optimum after the bounds of `moved` changed, if the basis still holds.

        Bounds do not enter the reduced costs, so a basis that stays feasible stays optimal.
        That is so for most steps of a slider, and far cheaper to see than to run HiGHS.
        """
        x, change = self.x.copy(), np.zeros(self._columns)
        for j in moved.tolist():
            if abs(price := self.reduced_costs[j]) > _PRICED:
                x[j] = lower[j] if price > 0 else upper[j]
                change[j] = x[j] - self.x[j]
        size = largest(change)
        if size == np.inf or (size and not self._absorb(x, matrix @ change)):
            return None
        excess = np.maximum(lower - x, x - upper)
        return x if excess[excess.argmax()] <= _FEASIBLE else None

    def polish(self, matrix: Matrix) -> None:
        """HiGHS updates x pivot by pivot, which can leave A x far above rounding error."""
        if largest(excess := matrix @ self.x) > 1e-14 * largest(self.x):
            self._absorb(self.x, excess)

    def _absorb(self, x: Vector, excess: Vector) -> bool:
        """Move the basic part of `x` so that A x falls by `excess`, if that can be done."""
        if self._basis is None:
            return False
        columns, places, slacks = self._basis
        status, shift = cast(Any, self._highs).getBasisSolve(excess)
        if status != _OK or largest(shift[slacks]) > _FEASIBLE:
            return False
        x[columns] -= shift[places]
        return True


class LinearProgram:
    """Minimise costᵀx subject to A x = 0 and bounds on x, which can change between solves."""

    x: Vector

    def __init__(self, matrix: sparse.sparray, cost: Vector) -> None:
        matrix = sparse.csc_array(matrix)
        rows, columns = matrix.shape
        self._matrix, self._cost, self._slides = compact(matrix), cost, matrix.nnz > 0
        self._wanted = self._told = np.zeros(columns), np.zeros(columns)
        self._vertex: _Vertex | None = None
        lp = highspy.HighsLp()
        lp.num_row_, lp.num_col_ = rows, columns
        lp.col_cost_, (lp.col_lower_, lp.col_upper_) = cost, self._told
        lp.row_lower_ = lp.row_upper_ = np.zeros(rows)
        lp.a_matrix_.start_, lp.a_matrix_.index_ = matrix.indptr, matrix.indices
        lp.a_matrix_.value_ = matrix.data
        self._highs = highspy.Highs()
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self._highs.passModel(lp)

    def bound(self, lower: Vector, upper: Vector) -> None:
        self._wanted = lower, upper

    def bound_row(self, row: int, lower: float, upper: float) -> None:
        """Let a row of A x lie in this range. From then on, every solve runs HiGHS."""
        self._highs.changeRowBounds(row, lower, upper)
        self._slides = False

    def aim_at(self, column: int, sign: float) -> None:
        """Minimise `sign` × this column, and nothing else."""
        aimed = np.flatnonzero(self._cost).tolist()
        if aimed == [column] and self._cost[column] == sign:
            return
        for j in aimed:
            self._highs.changeColCost(j, 0.0)
        self._cost, self._vertex = np.zeros(self._cost.size), None
        self._cost[column] = sign
        self._highs.changeColCost(column, sign)
        # The primal simplex if the last basis is still feasible, and otherwise the dual.
        self._highs.setOptionValue("simplex_strategy", 0)

    def basis(self) -> Any:
        """Of the last run of HiGHS, for `start_from`."""
        return self._highs.getBasis()

    def start_from(self, basis: Any) -> None:
        self._vertex = None
        self._highs.setBasis(basis)

    def run(self) -> Status:
        lower, upper = self._wanted
        moved = ((lower != self._told[0]) | (upper != self._told[1])).nonzero()[0]
        if self._vertex and self._slides:
            x = self._vertex.slide(self._matrix, moved, lower, upper)
            if x is not None:
                self.x = x
                return "optimal"
        if moved.size:
            self._highs.changeColsBounds(moved.size, moved, lower[moved], upper[moved])
        self._told, self._vertex = (lower.copy(), upper.copy()), None
        self._highs.run()
        status = _STATUSES.get(self._highs.getModelStatus(), "unknown")
        if status == "optimal":
            self._vertex = _Vertex(self._highs, lower.size)
            if self._slides:
                self._vertex.polish(self._matrix)
            self.x = self._vertex.x
        return status

    def run_afresh(self) -> Status:
        """Without the last basis, as a new program would."""
        self._vertex = None
        self._highs.clearSolver()
        return self.run()

    def run_cold(self) -> Status:
        """Without the last basis, and without presolve: either can lead to a false verdict."""
        self._highs.setOptionValue("presolve", "off")
        status = self.run_afresh()
        self._highs.setOptionValue("presolve", "choose")
        return status

    def solve(self) -> Status:
        """Only optimal is believed at the first try."""
        status = self.run()
        return status if status == "optimal" else self.run_cold()

    @property
    def value(self) -> float:
        return float(self._cost @ self.x)

    @property
    def reduced_costs(self) -> Vector:
        """Positive where the lower bound holds the optimum back, negative where the upper does."""
        assert self._vertex, "there is no optimum"
        return self._vertex.reduced_costs

    @property
    def priced(self) -> Mask:
        """Where a bound holds the optimum back."""
        assert self._vertex, "there is no optimum"
        return self._vertex.priced


def program(matrix: sparse.sparray, cost: Vector, lower: Vector, upper: Vector) -> LinearProgram:
    lp = LinearProgram(matrix, cost)
    lp.bound(lower, upper)
    return lp
