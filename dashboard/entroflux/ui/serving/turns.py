"""Quick requests take turns on one thread.

Threads share one interpreter, so running ten steps at once only makes each slower; even passing
from thread to thread costs half as much again. But nobody waits behind a request that turns out
slow: it keeps its thread, and a new one takes over the queue.
"""

import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextvars import copy_context
from queue import SimpleQueue
from threading import Lock, Thread
from typing import Any, TypeVar

T = TypeVar("T")
_LONGEST_TURN = 0.05
"""In CPU time: on an overloaded machine every turn is long by the clock, and more threads harm."""
_LONGEST_WAIT = 0.2


def _is_long(cpu: float, clock: float) -> bool:
    return time.process_time() - cpu > _LONGEST_TURN or time.monotonic() - clock > _LONGEST_WAIT


class Turns:
    def __init__(self) -> None:
        self._queue: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()
        self._lock, self._shift = Lock(), 0
        self._began: tuple[float, float] | None = None

    def take(self, work: Callable[[], T]) -> T:
        outcome: Future[T] = Future()
        context = copy_context()
        self._queue.put((lambda: context.run(work), outcome))
        while not outcome.done():
            if not outcome.running():
                self._relieve_if_stuck()
            wait([outcome], _LONGEST_TURN)
        return outcome.result()

    def _relieve_if_stuck(self) -> None:
        with self._lock:
            if not self._shift or ((began := self._began) and _is_long(*began)):
                self._shift, self._began = self._shift + 1, None
                Thread(target=self._serve, args=(self._shift,), daemon=True).start()

    def _serve(self, shift: int) -> None:
        while True:
            work, outcome = self._queue.get()
            outcome.set_running_or_notify_cancel()
            self._began = time.process_time(), time.monotonic()
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)
            with self._lock:
                if shift != self._shift:
                    return
                self._began = None
