"""Quick requests take turns.

Threads share one interpreter, so running ten steps at once only makes each slower, and makes
most of them build a solver of their own. But nobody waits behind a request that turns out slow.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

_LONGEST_TURN = 0.04


class Turns:
    def __init__(self) -> None:
        self._lock, self._began = Lock(), 0.0
        self._holder: object = None
        self._handover = Lock()

    @contextmanager
    def turn(self) -> Iterator[None]:
        while not self._lock.acquire(timeout=_LONGEST_TURN / 2):
            with self._handover:
                if self._holder and time.monotonic() - self._began > _LONGEST_TURN:
                    self._end_turn()
        with self._handover:
            own = self._holder = object()
            self._began = time.monotonic()
        try:
            yield
        finally:
            with self._handover:
                if self._holder is own:
                    self._end_turn()

    def _end_turn(self) -> None:
        self._holder = None
        self._lock.release()
