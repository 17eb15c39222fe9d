"""The rate equations followed through time, by one of scipy's stiff solvers.

The steps do not depend on how far one asks, so an instant is the same on every course through it.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from threading import Lock
from typing import TYPE_CHECKING, Literal

import numpy as np

from entroflux.model.values import LARGEST, Indices, Vector
from entroflux.solvers.algebra import Matrix, largest
from entroflux.solvers.mass_action.kinetics import SCARCEST, Kinetics

if TYPE_CHECKING:
    from scipy.integrate import DenseOutput, OdeSolver

Ending = Literal["running", "settled", "ran_out", "stalled", "out_of_steps"]

_SETTLED = 1e-9
"""Within this share of a steady state, the course is at it."""
_MOST_STORED = 5_000_000
"""Concentrations times steps. Each takes some 50 bytes."""
_LSODA = Lock()
"""Before scipy 1.17 it keeps its state in global variables."""


@dataclass(frozen=True, eq=False)
class Trajectory:
    """The free concentrations from time 0 to `end`; or for ever, once they have settled."""

    times: Vector
    """0, and the end of each step."""
    pieces: tuple[DenseOutput, ...]
    start: Vector
    last: Vector
    ending: Ending

    @property
    def end(self) -> float:
        return float(self.times[-1])

    def reaches(self, time: float) -> bool:
        return time <= self.end or self.ending == "settled"

    def at(self, times: Vector) -> Matrix:
        """A row of concentrations for each time."""
        x, steps = np.empty((times.size, self.start.size)), np.searchsorted(self.times, times)
        for step in np.unique(steps).tolist():
            inside = steps == step
            if 0 < step <= len(self.pieces):
                x[inside] = self.pieces[step - 1](times[inside]).T
        x[times >= self.end], x[times == 0] = self.last, self.start
        return np.maximum(x, SCARCEST)

    def step_before(self, time: float) -> float:
        """How long the solver's step to this time is, for a time after 0 and up to `end`."""
        step = int(np.searchsorted(self.times, time))
        return float(min(self.times[step] - self.times[step - 1], time))

    def within(self, steps: int) -> Trajectory:
        """What it would be, had it been allowed only so many steps."""
        if len(self.pieces) <= steps:
            return self
        times, pieces = self.times[: steps + 1], self.pieces[:steps]
        return Trajectory(times, pieces, self.start, pieces[-1](times[-1]), "out_of_steps")


@np.errstate(all="ignore")
def follow(kinetics: Kinetics, b: Vector, until: float, steps: int) -> Trajectory:
    """Up to `until` or a little past it, unless something ends it sooner."""
    times, x, examined = [0.0], kinetics.start, 0.0
    ending: Ending = "running"
    pieces: list[DenseOutput] = []
    if (steady := _steady_near(kinetics, b, x)) is not None:
        return Trajectory(np.array(times), (), kinetics.start, steady, "settled")
    # Mass action slows as a substrate goes, so only a fixed drain can empty anything.
    drained = np.flatnonzero(b > 0)
    with _LSODA if kinetics.is_dense else nullcontext():
        for piece, x in _steps(kinetics, b):
            pieces.append(piece)
            times.append(piece.t)
            if drained.size and x[drained].min() <= 0:
                times[-1] = _last_moment(piece, drained)
                x, ending = piece(times[-1]), "ran_out"
            elif piece.t > 1.5 * examined:
                examined = piece.t
                if (steady := _steady_near(kinetics, b, x)) is not None:
                    x, ending = steady, "settled"
            if ending == "running" and len(pieces) >= min(steps, _MOST_STORED // x.size):
                ending = "out_of_steps"
            if ending != "running" or piece.t >= until:
                break
        else:
            ending = "stalled"
    return Trajectory(np.array(times), tuple(pieces), kinetics.start, x, ending)


def _steps(kinetics: Kinetics, b: Vector) -> Iterator[tuple[DenseOutput, Vector]]:
    """Each step's polynomial and where it leads, until the solver can go no further."""
    solver = _solver(kinetics, b)
    with suppress(RuntimeError):  # A singular matrix.
        while solver.status == "running" and not solver.step():
            if not (solver.t > solver.t_old and math.isfinite(solver.y.sum())):
                return
            yield solver.dense_output(), solver.y.copy()


def _solver(kinetics: Kinetics, b: Vector) -> OdeSolver:
    """LSODA's steps are compiled, and many times quicker; but only BDF takes a sparse Jacobian."""
    from scipy.integrate import BDF, LSODA

    method, tolerance = (LSODA, 1e-9) if kinetics.is_dense else (BDF, 1e-6)
    start = kinetics.start
    v_f, v_r = kinetics.one_way(np.log(start))
    quickest = largest((abs(kinetics.matrix) @ (v_f + v_r) + np.abs(b)) / start)
    # A potential is a logarithm, so the scarcest metabolite needs as many digits as any other.
    return method(
        lambda _, x: kinetics.rate(x, b),
        0.0,
        start.copy(),
        10 * LARGEST,
        first_step=min(1e-5 / quickest, 1.0),
        rtol=tolerance,
        atol=SCARCEST,
        jac=lambda _, x: kinetics.jacobian(x),
    )


def _steady_near(kinetics: Kinetics, b: Vector, x: Vector) -> Vector | None:
    if not x.size:
        return x
    step = kinetics.step(np.log(x), b)
    return x * (1 + step) if largest(step) < _SETTLED else None


def _last_moment(piece: DenseOutput, drained: Indices) -> float:
    """A hair before the first of these reaches 0, where it still has a potential."""
    early, late = piece.t_old, piece.t
    while late - early > 1e-10 * late:
        middle = (early + late) / 2
        early, late = (middle, late) if piece(middle)[drained].min() > 0 else (early, middle)
    return float(early)
