"""The process that runs one job. Its order comes on standard input, from its supervisor only."""

import json
import logging
import os
import sys
from contextlib import suppress
from importlib import import_module
from threading import Event, Thread

from entroflux.jobs.orders import Order
from entroflux.jobs.status import HEARTBEAT, JobStatus, publish
from entroflux.jobs.supervisor import yield_to_sliders
from entroflux.jobs.watch import Watch, publish_outcome
from entroflux.model.errors import EntrofluxError
from entroflux.store.keys import StoreError


def run(order: Order) -> None:
    latest: tuple[float | None, str] = None, "Starting"
    finished, watch = Event(), Watch(order)

    def progress(fraction: float | None, message: str) -> None:
        nonlocal latest
        latest = fraction, message

    def keep_in_touch() -> None:
        while not finished.wait(HEARTBEAT):
            # Its supervisor would kill it, but may itself be gone.
            if reason := watch.reason_to_stop():
                publish_outcome(order.job, reason)
                os._exit(0)
            with suppress(StoreError):
                publish(order.job, JobStatus("running", latest[1], latest[0]))

    watch.start_clock()
    reporter = Thread(target=keep_in_touch, daemon=True)
    reporter.start()
    try:
        work = getattr(import_module(order.module), order.name)
        outcome = JobStatus("done", result=work(progress, **order.arguments))
    except EntrofluxError as error:
        outcome = JobStatus("failed", str(error))
    except Exception:
        logging.exception("The job %s.%s failed", order.module, order.name)
        fault = "Entroflux met a fault of its own; the server's log has details."
        outcome = JobStatus("failed", fault)
    finished.set()
    reporter.join()
    publish_outcome(order.job, outcome)


if __name__ == "__main__":
    yield_to_sliders()
    run(Order(**json.load(sys.stdin.buffer)))
