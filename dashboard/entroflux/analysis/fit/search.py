"""The search for c: the misfit as a function of it, and where to start from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from entroflux.analysis.fit.descent import Descent, Trial
from entroflux.analysis.fit.rows import MET_WITHIN, Row, predicted
from entroflux.analysis.sensitivity.derivatives import Derivatives, c_range, unshifted_c
from entroflux.model.errors import NotConvergedError
from entroflux.model.scenario import Scenario
from entroflux.model.steady_state import SteadyState
from entroflux.model.values import Indices, Vector
from entroflux.pipeline import solve_fluxes
from entroflux.solvers.algebra import largest
from entroflux.solvers.report import report


class Search:
    """Its x is the c of `columns`, as a scenario states it: before the shift of all c."""

    def __init__(
        self,
        start: SteadyState,
        columns: Indices,
        rows: Sequence[Row],
        leeway: float,
        progress: Callable[[float | None, str], None],
    ) -> None:
        self._start, self._columns, self._rows = start, columns, rows
        self._values, self._sd = np.array([(row.value, row.sd) for row in rows]).reshape(-1, 2).T
        self._descent = Descent(
            self._attempt,
            unshifted_c(start.setting)[columns],
            c_range(start.scenario.c_shift),
            leeway,
            lambda at: progress(None, f"Misfit {at.residuals @ at.residuals:.4g}"),
        )

    def best(self, restarts: int) -> tuple[Trial, bool]:
        """The misfit has local minima, so other starts get a turn until every value is met."""
        descent = self._descent
        best = descent.run(self._trial(descent.centre, self._start))
        starts = self._other_starts(restarts)
        while largest(best[0].residuals) > MET_WITHIN and (x := next(starts, None)) is not None:
            if start := self._attempt(x):
                other = descent.run(start)
                best = other if descent.cost(other[0]) < 0.99 * descent.cost(best[0]) else best
        return best

    def scenario_at(self, x: Vector, jacobian: Vector) -> Scenario:
        """With no more than the c that moved, and no more digits than matter, for a short link."""
        digits = 3 + int(np.log10(max(largest(jacobian.ravel()), 1e3)))
        moved = np.abs(x - self._descent.centre) > 10.0**-digits
        return self._with_c(self._columns[moved], x[moved].round(digits).clip(*self._descent.box))

    def _other_starts(self, count: int) -> Iterator[Vector]:
        descent, random = self._descent, np.random.default_rng(0)
        if self._start.scenario.respect_bounds:
            # A flux that a bound holds has no gradient to follow; without the bounds it has.
            unbounded = replace(descent, attempt=partial(self._attempt, respect_bounds=False))
            if start := unbounded.attempt(descent.centre):
                yield unbounded.run(start)[0].x
        for _ in range(count):
            yield np.clip(descent.centre + random.normal(0, 1.5, descent.centre.size), *descent.box)

    def _with_c(self, columns: Indices, c: Vector) -> Scenario:
        ids = map(self._start.network.reaction_ids.__getitem__, columns)
        return self._start.scenario.updated(c=dict(zip(ids, c.tolist(), strict=True)))

    def _attempt(self, x: Vector, **changes: bool) -> Trial | None:
        start = self._start
        scenario = self._with_c(self._columns, x)
        # SCS's error would drown the small gains near the end.
        if changes or scenario.solver != "newton":
            scenario = scenario.updated(solver="newton", **changes)
        try:
            state = report(solve_fluxes(start.network, scenario, law=start.setting.own_law))
        except NotConvergedError:
            return None
        trial = self._trial(x, state)
        return trial if np.isfinite(trial.residuals).all() else None

    def _trial(self, x: Vector, state: SteadyState) -> Trial:
        def jacobian() -> Vector:
            by_c, matrix = Derivatives(state), np.empty((len(self._rows), self._columns.size))
            for i, row in enumerate(self._rows):
                gradient = by_c.of_flux if row.is_flux else by_c.of_delta_u
                matrix[i] = gradient(row.column)[self._columns] / row.sd
            return matrix

        return Trial(x, (predicted(state, self._rows) - self._values) / self._sd, jacobian)
