"""Several processes on one listening socket.

A browser keeps its connections, so whichever process accepts them has that user for good. Left to
the system, one process would take most of a class.
"""

import multiprocessing
import time
from dataclasses import dataclass
from typing import Any, Self

_HEAD_START = 16
"""The first process takes this many connections alone, so that one user finds it warm."""
_SLACK = 4
_SILENCE = 0.5
_FIRST_PAGE = 4.0
_START_UP = _FIRST_PAGE + 10.0
SPAWN = multiprocessing.get_context("spawn")


@dataclass(frozen=True)
class Share:
    """One process's view of how many connections each has."""

    connections: Any
    heard: Any
    place: int

    @classmethod
    def among(cls, processes: int) -> list[Self]:
        connections = SPAWN.RawArray("i", [-_HEAD_START] + [0] * (processes - 1))
        heard = SPAWN.RawArray("d", [time.time() + _START_UP] * processes)
        return [cls(connections, heard, place) for place in range(processes)]

    def wait_for_company(self) -> None:
        """Starting the others would slow the first page, so it waits, unless a crowd comes."""
        until = time.monotonic() + _FIRST_PAGE
        while time.monotonic() < until and self.connections[self.place] < 0:
            time.sleep(0.05)

    def may_accept(self, connections: int) -> bool:
        """A process that has died, or is stuck, is not waited for."""
        own, now = connections - (0 if self.place else _HEAD_START), time.time()
        self.connections[self.place], self.heard[self.place] = own, now
        others = zip(self.connections, self.heard, strict=True)
        return all(own <= count + _SLACK for count, at in others if now - at < _SILENCE)
