"""Gathering the requests that wait for their turn into batches."""

import asyncio
from collections.abc import Callable
from typing import Generic, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
_LARGEST_BATCH = 32
"""A larger batch is no cheaper for each item, and holds the event loop up for longer."""


class Batches(Generic[Item, Result]):
    """Runs `work` on the event loop, on all the items that have come by the time it has the `turn`.

    Nothing waits for a batch to fill. So batches are of one item on an idle server, and they grow
    with the load.
    """

    def __init__(self, work: Callable[[list[Item]], list[Result]], turn: asyncio.Lock) -> None:
        self._work, self._turn = work, turn
        self._items: list[Item] = []
        self._gathering: asyncio.Task[list[Result]] | None = None

    async def result_for(self, item: Item) -> Result:
        """Add an item to the next batch, and wait for its result."""
        if self._gathering is None or len(self._items) == _LARGEST_BATCH:
            self._items = []
            self._gathering = asyncio.create_task(self._run(self._items))
        place = len(self._items)
        self._items.append(item)
        # A request that is given up must not cancel the others' batch.
        return (await asyncio.shield(self._gathering))[place]

    async def _run(self, items: list[Item]) -> list[Result]:
        async with self._turn:
            # The loop first reads what else has come.
            await asyncio.sleep(0)
            if items is self._items:
                self._gathering = None
            return self._work(items)
