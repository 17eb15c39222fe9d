"""Slow work in a process of its own. Its status goes through the store, for any worker to read.

A job is a module-level function `work(progress, **arguments)`, with arguments and a result that
JSON can hold. It starts a fresh interpreter: forking a server that holds solver threads can hang.
"""

import json
import os
import secrets
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from tempfile import TemporaryFile
from threading import BoundedSemaphore, Thread
from typing import Any, Literal

from entroflux.model.errors import InputError
from entroflux.store.blobs import shared_store
from entroflux.store.keys import key_for

Progress = Callable[[float | None, str], None]
"""Takes the fraction done, or None where it is unknown, and what is going on."""

HEARTBEAT = 0.25
_SILENCE = 120.0
_RUNNING = BoundedSemaphore(2)
_ADMITTED = BoundedSemaphore(32)


@dataclass(frozen=True)
class JobStatus:
    state: Literal["running", "done", "failed", "cancelled"]
    message: str = ""
    fraction: float | None = None
    result: Any = None
    at: float = field(default_factory=time.time)


def start_job(work: Callable[..., Any], **arguments: Any) -> str:
    """Returns the job's id at once."""
    job = f"job-{secrets.token_hex(16)}"
    order = {"job": job, "module": work.__module__, "name": work.__name__, "arguments": arguments}
    text = json.dumps(order)
    publish(job, JobStatus("running", "Starting"))
    if not _ADMITTED.acquire(blocking=False):
        raise InputError("The server is busy with other people's long runs. Try again in a minute.")
    Thread(target=_supervise, args=(job, text), daemon=True).start()
    return job


def job_status(job: str) -> JobStatus:
    data = shared_store().get(job) if job.startswith("job-") else None
    if data is None:
        return JobStatus("failed", "This run has expired. Start it again.")
    status = JobStatus(**json.loads(data))
    if status.state == "running" and is_cancelled(job):
        return JobStatus("cancelled", "Cancelled.")
    if status.state == "running" and time.time() - status.at > _SILENCE:
        return JobStatus("failed", "This run stopped, as its server did. Start it again.")
    return status


def cancel_job(job: str) -> None:
    shared_store().put(key_for("cancel", job), b"1")


def is_cancelled(job: str) -> bool:
    return shared_store().get(key_for("cancel", job)) is not None


def publish(job: str, status: JobStatus) -> None:
    shared_store().put(job, json.dumps(asdict(status)).encode())


def _supervise(job: str, order: str) -> None:
    try:
        while not _RUNNING.acquire(timeout=HEARTBEAT):
            if is_cancelled(job):
                return
            publish(job, JobStatus("running", "Waiting for other runs to finish"))
        try:
            _run(job, order)
        finally:
            _RUNNING.release()
    finally:
        _ADMITTED.release()


def _run(job: str, order: str) -> None:
    command = [sys.executable, "-P", "-m", "entroflux.jobs.worker"]
    # The job must find the same Entroflux as its server, which need not be an installed one.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with TemporaryFile() as letter:
        letter.write(order.encode())
        letter.seek(0)
        with subprocess.Popen(command, stdin=letter, env=environment) as process:
            while process.poll() is None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(HEARTBEAT)
                if is_cancelled(job):
                    process.kill()
    if job_status(job).state == "running":
        publish(job, JobStatus("failed", "The run stopped early; it may have run out of memory."))


def result_of(job: str) -> Any:
    """What a finished job returned. Its failure is raised, with its message."""
    status = job_status(job)
    if status.state != "done":
        raise InputError(status.message)
    return status.result
