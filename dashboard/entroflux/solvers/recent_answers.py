"""A few recent answers of a solver, so that it can start from that of the nearest problem.

A server's users take turns, each in a state of their own. The last answer is then someone else's,
and Newton's method can need twice as many steps from it.
"""

import numpy as np

from entroflux.model.values import Vector

_MOST_ANSWERS = 128
_MOST_NUMBERS = 30_000
"""In all the problems together. So a large network keeps only a few, and the search stays short."""


class RecentAnswers:
    """The latest answers, each with a vector that describes its problem. It is not thread-safe."""

    def __init__(self, size: int) -> None:
        count = min(max(_MOST_NUMBERS // max(size, 1), 1), _MOST_ANSWERS)
        self._problems, self._half_squares = np.zeros((count, size)), np.full(count, np.inf)
        self._answers: list[Vector | None] = [None] * count
        self._oldest = 0

    def nearest(self, problem: Vector) -> Vector | None:
        """The answer to the problem that is nearest to this one; None if there is none yet."""
        # |p − q|² / 2, less the |q|² / 2 that all of them share.
        return self._answers[int((self._half_squares - self._problems @ problem).argmin())]

    def add(self, problem: Vector, answer: Vector) -> None:
        """Keep an answer, in place of the oldest."""
        place = self._oldest
        self._problems[place], self._half_squares[place] = problem, problem @ problem / 2
        self._answers[place] = answer
        self._oldest = (place + 1) % len(self._answers)
