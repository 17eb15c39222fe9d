"""A tab's word that it still wants its runs, though their panels are closed."""

from collections.abc import Mapping
from typing import Any

from entroflux.jobs.status import ask_after
from entroflux.maps.view import ids
from entroflux.ui.core.route import Route

_MOST = 16


def wanted(body: Mapping[str, Any]) -> dict[str, list[str]]:
    jobs = ids(body, "jobs")[:_MOST]
    return {"ended": [job for job in jobs if ask_after(job).state != "running"]}


WANTED = Route("wanted", wanted)
