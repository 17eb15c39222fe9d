"""Work in stages, so that a busy server can take several users' steps through each stage together.

A slider step runs through more code than a processor's caches hold. So several steps take less time
stage by stage than one after another, since each finds the stage's code at hand.
"""

from collections.abc import Generator, Iterable
from typing import TypeVar

T = TypeVar("T")
Staged = Generator[None, None, T]
"""A generator that yields after each stage of its work, and returns the result."""


def in_lockstep(works: Iterable[Staged[T]]) -> list[T]:
    """The results of these works, in their order. All do one stage before any does the next."""
    unfinished = dict(enumerate(works))
    results: dict[int, T] = {}
    while unfinished:
        for place, work in [*unfinished.items()]:
            try:
                next(work)
            except StopIteration as end:
                results[place] = end.value
                del unfinished[place]
    return [results[place] for place in sorted(results)]


def finish(work: Staged[T]) -> T:
    """The result of one work, done in one go."""
    return in_lockstep([work])[0]
