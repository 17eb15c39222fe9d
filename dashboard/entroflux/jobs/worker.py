"""The process that runs one job. Its order comes on standard input, from its own server only."""

import json
import logging
import os
import sys
from importlib import import_module
from threading import Event, Thread
from typing import Any

from entroflux.jobs.queue import HEARTBEAT, JobStatus, is_cancelled, publish
from entroflux.model.errors import EntrofluxError


def run(job: str, module: str, name: str, arguments: dict[str, Any]) -> None:
    latest: tuple[float | None, str] = None, "Starting"
    finished = Event()

    def progress(fraction: float | None, message: str) -> None:
        nonlocal latest
        latest = fraction, message

    def keep_in_touch() -> None:
        while not finished.wait(HEARTBEAT):
            if is_cancelled(job):
                os._exit(0)  # Its server would kill it, but may itself be gone.
            publish(job, JobStatus("running", latest[1], latest[0]))

    reporter = Thread(target=keep_in_touch, daemon=True)
    reporter.start()
    try:
        outcome = JobStatus(
            "done", result=getattr(import_module(module), name)(progress, **arguments)
        )
    except EntrofluxError as error:
        outcome = JobStatus("failed", str(error))
    except Exception:
        logging.exception("The job %s.%s failed", module, name)
        outcome = JobStatus(
            "failed", "Entroflux met a fault of its own; the server's log has details."
        )
    finished.set()
    reporter.join()
    publish(job, outcome)


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(10)  # Other people's sliders come first.
    run(**json.load(sys.stdin.buffer))
