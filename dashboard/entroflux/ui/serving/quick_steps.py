"""Which slider steps are quick enough for the event loop.

There a step is spared the way to a thread and back, and can join others in a batch. A drag sends
requests of one *kind*: they differ only in the scenario's numbers. If the last of a kind was quick,
then its model, solvers and map are at hand, and the next will be quick too. Work whose length
depends on the numbers announces itself (see model/quick_work.py).
"""

import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from threading import Lock
from typing import Any, cast

from cachetools import LRUCache
from pydantic_core import to_json

from entroflux.ui.core.stages import Staged, T

_QUICK_SECONDS = 0.02
"""The most CPU time that a quick step takes. It leaves room for E. coli core on a slow laptop."""
_KINDS_REMEMBERED = 512
_CHANGING_IN_A_DRAG = ("scales", "zoom")
"""The parts of the view that have no bearing on the work."""


def kind_of(body: Mapping[str, Any]) -> int | None:
    """A hash of a step's request without the scenario's numbers.

    It is None for a malformed request, and with a panel open, since a panel may work out anything.
    """
    state = body.get("state")
    if not isinstance(state, dict):
        return None
    scenario, view = state.get("scenario", {}), state.get("view", {})
    if not isinstance(scenario, dict) or not isinstance(view, dict) or view.get("panel"):
        return None
    settings = {
        name: None if type(value) in (dict, float, int) else value
        for name, value in scenario.items()
    }
    shown = {name: value for name, value in view.items() if name not in _CHANGING_IN_A_DRAG}
    return hash(to_json([state.get("model"), settings, shown, body.get("course")]))


class QuickKinds:
    """The kinds of step that were quick when last answered. It is safe from many threads."""

    def __init__(self) -> None:
        self._was_quick: LRUCache[int, bool] = LRUCache(_KINDS_REMEMBERED)
        self._lock = Lock()

    def __contains__(self, kind: int | None) -> bool:
        with self._lock:
            return kind is not None and self._was_quick.get(kind, False)

    @contextmanager
    def timing(self, kind: int | None) -> Iterator[None]:
        """Time a step of this kind, and remember whether it was quick."""
        start = time.thread_time()
        yield
        self._remember(kind, time.thread_time() - start)

    def timed(self, kind: int | None, step: Staged[T]) -> Staged[T]:
        """As `timing`, for a step in stages. Other steps' time between them does not count."""
        seconds = 0.0
        while True:
            start = time.thread_time()
            try:
                next(step)
            except StopIteration as end:
                self._remember(kind, seconds + time.thread_time() - start)
                return cast(T, end.value)
            seconds += time.thread_time() - start
            yield

    def _remember(self, kind: int | None, seconds: float) -> None:
        if kind is not None:
            with self._lock:
                self._was_quick[kind] = seconds < _QUICK_SECONDS
