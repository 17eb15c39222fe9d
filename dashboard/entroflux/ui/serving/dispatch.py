"""Nobody waits for another user: light requests are answered here, and heavy ones by a sidecar.

A request that says it is `patient` gets {"job": id} if its answer is slow to come. It follows that
as any job, so no connection is held open, and any worker can report on it or cancel it.
"""

import gc
import json
import sys
import time
from contextlib import suppress
from threading import BoundedSemaphore, Thread

from flask import Flask, Response, current_app, g, request

from entroflux.jobs.orders import OPENING, Order
from entroflux.jobs.queue import BUSY, PATIENCE
from entroflux.jobs.status import HEARTBEAT, JobStatus, new_job, publish
from entroflux.jobs.watch import Watch, over_time, publish_outcome
from entroflux.store.keys import StoreError
from entroflux.ui.core.route import json_body
from entroflux.ui.serving.compression import compressed
from entroflux.ui.serving.errands import Errand, refusal
from entroflux.ui.serving.sidecar import Reply
from entroflux.ui.serving.turns import Turns
from entroflux.ui.serving.weight import is_heavy, state_in

THREADS = 24
"""For each web worker. Most only wait, for a turn or for a sidecar."""
_HELD = BoundedSemaphore(THREADS - 8)
"""Threads that may wait for a sidecar, so that some are always left for light requests."""
_FOLLOWED = BoundedSemaphore(64)
_PROMPT = 0.8
TURNS = Turns()


def equip(server: Flask) -> None:
    """Makes an app that answers everything itself into one for many users."""
    server.before_request(_dispatch)
    server.after_request(compressed)
    server.after_request(_timed)


def tune_interpreter() -> None:
    """For a process that only serves, once its app is made."""
    # A step gives the interpreter up dozens of times, and each time waits this long for a layout.
    sys.setswitchinterval(0.001)
    gc.freeze()


def _dispatch() -> Response | None:
    body = json_body() if request.method == "POST" else None
    if body is None or (state := state_in(body)) is None:
        return None
    g.arrived = time.monotonic()
    if not is_heavy(state):
        return TURNS.submit(_answer_here).result()
    patient = body.get("patient") is True
    if (_FOLLOWED if patient else _HELD).acquire(blocking=False):
        errand = Errand(request.path, request.get_data(), state)
        status, answer = _soon_or_later(errand) if patient else _awaited(errand)
    else:
        status, answer = refusal(429, BUSY)
    return Response(answer, status, mimetype="application/json")


def _answer_here() -> Response:
    return current_app.make_response(current_app.dispatch_request())


def server_timing(arrived: float) -> str:
    """A header by which the page can tell a busy server from a distant one."""
    return f"total;dur={1000 * (time.monotonic() - arrived):.0f}"


def _timed(response: Response) -> Response:
    if "arrived" in g:
        response.headers["Server-Timing"] = server_timing(g.arrived)
    return response


def _awaited(errand: Errand) -> Reply:
    try:
        if errand.done.wait(OPENING.seconds):
            return errand.reply
        errand.stop()
        return refusal(400, over_time(OPENING.seconds).message)
    finally:
        _HELD.release()


def _soon_or_later(errand: Errand) -> Reply:
    if _HELD.acquire(blocking=False):
        errand.done.wait(_PROMPT)
        _HELD.release()
    if errand.done.is_set():
        _FOLLOWED.release()
        return errand.reply
    job = new_job()
    _report(job, errand)
    Thread(target=_follow, args=(job, errand), daemon=True).start()
    return 200, json.dumps({"job": job}).encode()


def _follow(job: str, errand: Errand) -> None:
    watch = Watch(Order(job, "", "", {}, OPENING.seconds, PATIENCE))
    watch.start_clock()
    try:
        while not errand.done.wait(HEARTBEAT):
            if reason := watch.reason_to_stop():
                errand.stop()
                return publish_outcome(job, reason)
            _report(job, errand)
        return publish_outcome(job, JobStatus("done", result=json.loads(errand.reply[1])))
    finally:
        _FOLLOWED.release()


def _report(job: str, errand: Errand) -> None:
    with suppress(StoreError):
        publish(job, JobStatus("running", errand.doing))
