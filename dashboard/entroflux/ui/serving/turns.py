"""Quick requests take turns on one thread.

Threads share one interpreter, so running ten steps at once only makes each slower; even passing
from thread to thread costs half as much again. But nobody waits behind a request that turns out
slow: it keeps its thread, and a new one takes over the queue.
"""

import time
from collections.abc import Callable
from concurrent.futures import Future
from contextvars import copy_context
from queue import SimpleQueue
from threading import Event, Lock, Thread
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
        self._lock, self._shift, self._queued = Lock(), 0, Event()
        self._began: tuple[float, float] | None = None

    def submit(self, work: Callable[[], T]) -> Future[T]:
        outcome: Future[T] = Future()
        context = copy_context()
        self._queue.put((lambda: context.run(work), outcome))
        self._queued.set()
        with self._lock:
            if not self._shift:
                self._next_shift()
                Thread(target=self._watch, daemon=True).start()
        return outcome

    def _next_shift(self) -> None:
        self._shift, self._began = self._shift + 1, None
        Thread(target=self._serve, args=(self._shift,), daemon=True).start()

    def _watch(self) -> None:
        while self._queued.wait():
            self._queued.clear()
            while not self._queue.empty():
                with self._lock:
                    if self._began and _is_long(*self._began):
                        self._next_shift()
                time.sleep(_LONGEST_TURN / 2)
            time.sleep(_LONGEST_TURN / 2)

    def _serve(self, shift: int) -> None:
        while True:
            work, outcome = self._queue.get()
            if not outcome.set_running_or_notify_cancel():
                continue
            self._began = time.process_time(), time.monotonic()
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)
            with self._lock:
                if shift != self._shift:
                    return
                self._began = None
