"""Scripts follow jobs here: a slow step, and the runs of panels that are closed."""

from collections.abc import Mapping
from typing import Any

from entroflux.jobs.status import ask_after, cancel_job
from entroflux.maps.view import entry, ids
from entroflux.ui.core.route import Route

_MOST = 16


def wanted(body: Mapping[str, Any]) -> dict[str, list[str]]:
    jobs = ids(body, "jobs")[:_MOST]
    return {"ended": [job for job in jobs if ask_after(job).state != "running"]}


def progress(body: Mapping[str, Any]) -> dict[str, Any]:
    status = ask_after(entry(body, "job", ""))
    if status.state == "running":
        return {"doing": status.message}
    return {"answer": status.result if status.state == "done" else {"message": status.message}}


def cancel(body: Mapping[str, Any]) -> dict[str, Any]:
    cancel_job(entry(body, "job", ""))
    return {}


WANTED = Route("wanted", wanted)
PROGRESS = Route("progress", progress)
CANCEL = Route("cancel", cancel)
