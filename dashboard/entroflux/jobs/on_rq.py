"""Jobs on other machines, through RQ. Run as a module, this is the Procfile's worker.

RQ only hands an order over. The same supervisor runs it, and its status goes through the store.
"""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterable
from contextlib import ExitStack
from typing import Any

from rq import Queue, SimpleWorker
from rq.serializers import JSONSerializer

from entroflux.jobs.orders import LANES, Lane
from entroflux.jobs.queue import BUSY, MOST_ADMITTED
from entroflux.jobs.status import JobStatus, publish
from entroflux.jobs.supervisor import Supervisor
from entroflux.model.errors import EntrofluxError, InputError
from entroflux.store.redis_store import connect, reported


def _queue(lane: Lane) -> Any:
    if not (url := os.environ.get("REDIS_URL")):
        raise InputError("Jobs on RQ workers need REDIS_URL, and it is not set.")
    return Queue(f"entroflux-{lane.name}", connect(url), serializer=JSONSerializer)


def enqueue(job: str, order: str, lane: Lane) -> None:
    queue = _queue(lane)
    with reported():
        if not SimpleWorker.count(queue=queue):
            raise InputError("No worker is running, so nothing can start. Tell the server's owner.")
        if len(queue) >= MOST_ADMITTED:
            raise InputError(BUSY)
        publish(job, JobStatus("running", "Waiting for a worker", at=None))
        # The supervisor keeps the time limit, and the store the outcome.
        brief = {"timeout": -1, "result_ttl": 0, "failure_ttl": 60}
        queue.enqueue_call(supervise, (order,), description=job, **brief)


def supervise(order: str) -> None:
    Supervisor(order).run()


class _Worker(SimpleWorker):
    def subscribe(self) -> None:
        """Cancel goes through the store. RQ's own listener can hold a shutdown up for a minute."""


def _work(lane: Lane) -> None:
    queue = _queue(lane)
    with reported():
        _Worker([queue], connection=queue.connection, serializer=JSONSerializer).work()


def _terminate(workers: Iterable[subprocess.Popen[bytes]]) -> None:
    for each in workers:
        each.terminate()


def _keep_workers() -> None:
    """One for each place in each lane. RQ's worker quits when Redis is away, so it is restarted."""
    lanes = [lane for lane in LANES.values() for _ in range(lane.at_once)]
    _queue(lanes[0])
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    workers: dict[int, subprocess.Popen[bytes]] = {}
    with ExitStack() as stack:
        stack.callback(_terminate, workers.values())
        while True:
            for place, lane in enumerate(lanes):
                if place not in workers or workers[place].poll() is not None:
                    workers[place] = subprocess.Popen(
                        [sys.executable, *sys.orig_argv[1:], lane.name]
                    )
            time.sleep(2)


if __name__ == "__main__":
    try:
        _work(LANES[sys.argv[1]]) if sys.argv[1:] else _keep_workers()
    except EntrofluxError as error:
        sys.exit(f"entroflux: {error}")
