"""Starting a job: in a process on this machine, or on an RQ worker if ENTROFLUX_JOBS is rq."""

import json
import os
from collections.abc import Callable
from dataclasses import asdict
from threading import BoundedSemaphore, Thread
from typing import Any

from entroflux.jobs.orders import LANES, Lane, Order, lane_of
from entroflux.jobs.status import HEARTBEAT, JobStatus, new_job, publish
from entroflux.jobs.supervisor import Supervisor
from entroflux.model.errors import InputError, unknown

PATIENCE = 30.0
MOST_ADMITTED = 32
BUSY = "The server is busy with other people's long runs. Try again in a minute."
_RUNNING = {name: BoundedSemaphore(lane.at_once) for name, lane in LANES.items()}
_ADMITTED = {name: BoundedSemaphore(MOST_ADMITTED) for name in LANES}


def start_job(work: Callable[..., Any], **arguments: Any) -> str:
    """Returns the job's id at once. Follow it with `ask_after`, or it is stopped."""
    lane, where = lane_of(work), os.environ.get("ENTROFLUX_JOBS", "local")
    order = Order(new_job(), work.__module__, work.__name__, arguments, lane.seconds, PATIENCE)
    text = json.dumps(asdict(order))
    if where == "rq":
        from entroflux.jobs.on_rq import enqueue

        enqueue(order.job, text, lane)
    elif where == "local":
        publish(order.job, JobStatus("running", "Starting"))
        if not _ADMITTED[lane.name].acquire(blocking=False):
            raise InputError(BUSY)
        Thread(target=_run_here, args=(Supervisor(text), lane), daemon=True).start()
    else:
        raise unknown("place to run jobs (ENTROFLUX_JOBS)", where, ("local", "rq"))
    return order.job


def wait_for_jobs() -> None:
    """Until those that this process queues or supervises have ended. It then admits no more."""
    for places in _ADMITTED.values():
        for _ in range(MOST_ADMITTED):
            places.acquire()


def _run_here(supervisor: Supervisor, lane: Lane) -> None:
    try:
        while not _RUNNING[lane.name].acquire(timeout=HEARTBEAT):
            if not supervisor.keep_waiting():
                return
        try:
            supervisor.run()
        finally:
            _RUNNING[lane.name].release()
    finally:
        _ADMITTED[lane.name].release()
