"""How a job is going. It is kept in the store, so that any web worker can pass it on."""

import json
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from entroflux.model.errors import InputError
from entroflux.store.blobs import shared_store
from entroflux.store.keys import KEY, StoreError, key_for

Progress = Callable[[float | None, str], None]
"""Takes the fraction done, or None where it is unknown, and what is going on."""
HEARTBEAT = 0.25
_SILENCE = 120.0
_YOUNG = 3600
"""For this many seconds, a job that the store has lost may still be running, and report again."""


@dataclass(frozen=True)
class JobStatus:
    state: Literal["running", "done", "failed", "cancelled"]
    message: str = ""
    fraction: float | None = None
    result: Any = None
    at: float | None = field(default_factory=time.time)
    """When it was last heard of. None while it waits in a queue that sends no word."""


def new_job() -> str:
    """An id that starts with the time."""
    return f"job-{int(time.time()):08x}{secrets.token_hex(12)}"


def job_status(job: str) -> JobStatus:
    data = shared_store().get(job) if job.startswith("job-") else None
    if data is None:
        return JobStatus("failed", "This run has expired. Start it again.")
    status = JobStatus(**json.loads(data))
    if status.state == "running" and is_cancelled(job):
        return JobStatus("cancelled", "Cancelled.")
    if status.state == "running" and status.at and time.time() - status.at > _SILENCE:
        return JobStatus("failed", "This run stopped, as its server did. Start it again.")
    return status


def ask_after(job: str) -> JobStatus:
    """For whoever waits for a job. It keeps the job wanted, and sits out an outage of the store."""
    try:
        # A store that has just restarted is empty until the job's next heartbeat.
        for _ in range(8 if _is_young(job) else 0):
            if shared_store().get(job) is not None:
                break
            time.sleep(HEARTBEAT)
        status = job_status(job)
        if status.state == "running":
            shared_store().put(key_for("wanted", job), secrets.token_bytes(8))
    except StoreError as error:
        return JobStatus("running", f"{error} The run goes on.")
    return status


def _is_young(job: str) -> bool:
    return bool(KEY.fullmatch(job)) and 0 <= time.time() - int(job[-32:-24], 16) < _YOUNG


def last_asked(job: str) -> bytes | None:
    """It changes whenever someone asks. Clocks are not compared, since machines' differ."""
    return shared_store().get(key_for("wanted", job))


def result_of(job: str) -> Any:
    """What a finished job returned. Its failure is raised, with its message."""
    status = job_status(job)
    if status.state != "done":
        raise InputError(status.message)
    return status.result


def cancel_job(job: str) -> None:
    shared_store().put(key_for("cancel", job), b"1")


def is_cancelled(job: str) -> bool:
    with suppress(StoreError):
        return shared_store().get(key_for("cancel", job)) is not None
    return False


def publish(job: str, status: JobStatus) -> None:
    shared_store().put(job, json.dumps(asdict(status)).encode())
