"""Requests that wait together are answered together, stage by stage."""

import asyncio

from entroflux.ui.core.stages import in_lockstep
from entroflux.ui.serving.batches import Batches


def test_all_do_one_stage_before_any_does_the_next():
    done = []

    def work(name, stages):
        for stage in range(stages):
            done.append(f"{name}{stage}")
            yield
        return name

    assert in_lockstep([work("a", 3), work("b", 0), work("c", 2)]) == ["a", "b", "c"]
    assert done == ["a0", "c0", "a1", "c1", "a2"]


def squares_and_their_batches(numbers, given_up=()):
    """Square one number on an idle loop, and then the others while someone else has the turn."""
    sizes = []

    def square(items):
        sizes.append(len(items))
        return [item**2 for item in items]

    async def run():
        turn = asyncio.Lock()
        batches = Batches(square, turn)
        first = await batches.result_for(numbers[0])
        async with turn:
            tasks = {n: asyncio.create_task(batches.result_for(n)) for n in numbers[1:]}
            await asyncio.sleep(0)
            for number in given_up:
                tasks.pop(number).cancel()
        return [first, *await asyncio.gather(*tasks.values())]

    return asyncio.run(run()), sizes


def test_a_lone_item_goes_at_once_and_a_crowd_in_batches_of_bounded_size():
    squares, sizes = squares_and_their_batches(range(41))
    assert squares == [n * n for n in range(41)]
    assert sizes == [1, 32, 8]


def test_a_request_that_is_given_up_leaves_the_rest_of_its_batch_alone():
    assert squares_and_their_batches([1, 2, 3, 4], given_up=[2])[0] == [1, 9, 16]
