"""Internal loops: sets of reactions that together change nothing, so their Δu must cancel."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from entroflux.model.network import Network
from entroflux.model.steady_state import SteadyState
from entroflux.model.values import FrozenDict, Indices, Vector
from entroflux.solvers.cache import NetworkCache
from entroflux.solvers.lp import LinearProgram
from entroflux.solvers.operating_point import open_columns
from entroflux.solvers.system import system_of

_NOISE = 1e-8
_LARGEST_MULTIPLE = 24


@dataclass(frozen=True)
class Loop:
    """How often each reaction runs in one turn, negative for backwards, in the order of the turn.

    >>> print(Loop({"R1": 1, "R2": 2, "R3": -1}))
    R1 + 2 R2 − R3
    """

    turns: Mapping[str, float]

    def __len__(self) -> int:
        return len(self.turns)

    def __str__(self) -> str:
        terms = (
            f"{'+−'[n < 0]} {key}" if abs(n) == 1 else f"{'+−'[n < 0]} {abs(n):.4g} {key}"
            for key, n in self.turns.items()
        )
        return " ".join(terms).removeprefix("+ ")

    def vector(self, network: Network) -> Vector:
        """The turns of all reactions, in the network's order."""
        turns = np.zeros(len(network.reactions))
        turns[[network.column(key) for key in self.turns]] = list(self.turns.values())
        return turns


_BASES: NetworkCache[tuple[Loop, ...]] = NetworkCache()
_SHORTEST: NetworkCache[Loop | None] = NetworkCache()


def find_loops(state: SteadyState, among: Iterable[str] | None = None) -> tuple[Loop, ...]:
    """Short independent loops, of which every other loop is a combination.

    A reaction that is knocked out, or shut by a respected bound, is on no loop.

    Args:
        state: A steady state, from `solve`.
        among: Keep to these reactions, which is much quicker in a large network.

    Returns:
        The Loops, shortest first.
    """
    network, columns = state.network, open_columns(state)
    if among is not None:
        columns = np.intersect1d(columns, [network.column(key) for key in among]).astype(np.intp)
    return _BASES.recall(network, columns.tobytes(), lambda: _basis(network, columns))


def loop_through(state: SteadyState, reaction: str) -> Loop | None:
    """A short loop that runs this reaction forwards, or None if it is on no loop."""
    network, columns = state.network, open_columns(state)
    column = network.column(reaction)

    def find() -> Loop | None:
        looping = _looping(network, columns)
        found = _short_loops(network, looping, np.flatnonzero(looping == column))
        return next((loop_of(network, looping, turns, column) for turns in found), None)

    return _SHORTEST.recall(network, (column, columns.tobytes()), find)


def _looping(network: Network, columns: Indices) -> Indices:
    columns = columns[np.diff(network.matrix.indptr)[columns] > 0]
    return np.asarray(columns[system_of(network, columns).on_loop]) if columns.size else columns


def _short_loops(network: Network, columns: Indices, through: Iterable[int]) -> Iterator[Vector]:
    """For each place in `columns`, the loop through it of least Σ|turns|, a norm that uses few."""
    matrix, size = network.matrix[:, columns], columns.size
    lp = LinearProgram(sparse.hstack([matrix, -matrix]), np.ones(2 * size))
    for place in through:
        lower, upper = np.zeros(2 * size), np.full(2 * size, np.inf)
        lower[place], upper[place], upper[size + place] = 1.0, 1.0, 0.0
        lp.bound(lower, upper)
        if lp.solve() == "optimal":
            forward, backward = lp.x.reshape(2, size)
            yield np.where(np.abs(forward - backward) > _NOISE, forward - backward, 0.0)


def _basis(network: Network, columns: Indices) -> tuple[Loop, ...]:
    """Keep the shortest independent loops. What they miss runs without their pivots: go again."""
    loops: list[Loop] = []
    while (columns := _looping(network, columns)).size:
        found = _short_loops(network, columns, range(columns.size))
        reduced: dict[int, Vector] = {}
        for turns in sorted(found, key=np.count_nonzero):
            rest = turns / np.abs(turns).max()
            for pivot, earlier in reduced.items():
                if rest[pivot]:
                    rest = rest - rest[pivot] * earlier
            if abs(rest[pivot := int(np.abs(rest).argmax())]) > 100 * _NOISE:
                reduced[pivot] = rest / rest[pivot]
                first = columns[np.flatnonzero(turns)[0]]
                loops.append(loop_of(network, columns, turns, first))
        if not reduced:
            break
        columns = np.delete(columns, list(reduced))
    return tuple(sorted(loops, key=len))


def loop_of(network: Network, columns: Indices, turns: Vector, first: int | None = None) -> Loop:
    """A null vector over `columns`, in whole numbers if it can be, with `first` run forwards."""
    used = np.abs(turns) > _NOISE * np.abs(turns).max()
    columns, turns = columns[used], turns[used] / np.abs(turns[used]).min()
    multiples = (k * turns for k in range(1, _LARGEST_MULTIPLE + 1))
    whole = (m.round() for m in multiples if np.abs(m - m.round()).max() < _NOISE and max(m) < 1e3)
    turns = next(whole, turns / np.abs(turns).max())
    start = 0 if first is None else int(np.flatnonzero(columns == first)[0])
    if first is not None:
        turns = turns * np.sign(turns[start])
    order = _walk(network, columns, turns, start)
    return Loop(FrozenDict((network.reaction_ids[columns[k]], float(turns[k])) for k in order))


def _walk(network: Network, columns: Indices, turns: Vector, start: int) -> list[int]:
    """An order in which each reaction uses what the last one made, rare metabolites first."""
    made = (network.matrix[:, columns] * turns).toarray()
    rarity = 1 / np.maximum(np.bincount(network.matrix.indices, minlength=len(made)), 1)
    feeds = ((made > 0).T * rarity) @ (made < 0)
    order, pull = [start], np.zeros(columns.size)
    while len(order) < columns.size:
        pull = pull / 100 + feeds[order[-1]]
        pull[order] = -np.inf
        order.append(int(pull.argmax()))
    return order
