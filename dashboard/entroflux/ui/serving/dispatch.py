"""Answering the page's JSON requests: here if they are quick, and as a job if they may be slow."""

import io
import json
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from typing import Any

from dash import Dash
from werkzeug.wrappers import Response

from entroflux.chemistry.lookup import lookups_forbidden
from entroflux.discovery import discover
from entroflux.jobs.job import REQUESTS, Job
from entroflux.jobs.slow import is_slow
from entroflux.jobs.status import JobStatus, Progress
from entroflux.model.errors import InputError
from entroflux.model.quick_work import SlowWorkAhead, only_quick_work
from entroflux.ui.api.shared_answers import SharedAnswers
from entroflux.ui.api.step import STEP, STEP_ANSWERS
from entroflux.ui.app import create_app
from entroflux.ui.core.route import Reply, Route, error_reply, parse_body
from entroflux.ui.core.stages import Staged, in_lockstep
from entroflux.ui.serving.quick_steps import QuickKinds, kind_of

QuickStep = Staged[Reply | None]
"""It gives None if it raises an error or turns out slow, and is then left to `reply_or_job`."""
_LARGEST_CACHED_REQUEST = 20_000
"""The bytes of a request that can be parsed and looked up in well under a millisecond."""


class Dispatcher:
    """Answers an app's routes under /api/, and its Dash callbacks."""

    def __init__(self, app: Dash) -> None:
        self._flask, self._wsgi_app = app.server, app.server.wsgi_app
        self._routes = {route.path: route for route in discover("entroflux.ui.api", Route)}
        self._callbacks_path = f"{app.config.routes_pathname_prefix}_dash-update-component"
        self._quick_kinds = QuickKinds()

    @property
    def paths(self) -> list[str]:
        return [*self._routes, self._callbacks_path]

    def cached_reply(self, path: str, data: bytes) -> Reply | None:
        """The reply, if it is in the cache of answers. This is quick enough for an event loop."""
        answer = self._routes[path].answer if path in self._routes else None
        if not isinstance(answer, SharedAnswers) or len(data) > _LARGEST_CACHED_REQUEST:
            return None
        try:
            known = answer.known(parse_body(data))
        except InputError:
            return None
        return Reply(200, known) if known else None

    def quick_step(self, path: str, data: bytes) -> QuickStep | None:
        """The work on a step like one that was quick, not yet begun; None for any other request."""
        if path != STEP.path or len(data) > _LARGEST_CACHED_REQUEST:
            return None
        with suppress(InputError, SlowWorkAhead), only_quick_work():
            body = parse_body(data)
            kind = kind_of(body)
            if kind in self._quick_kinds and not is_slow(body["state"]):
                return _reply_unless_raised(
                    self._quick_kinds.timed(kind, STEP_ANSWERS.in_stages(body))
                )
        return None

    def reply_or_job(self, path: str, data: bytes) -> Reply | Job:
        """The reply to a quick request. For a slow one, the job that would give it."""
        try:
            body = self._parse(path, data)
        except InputError as error:
            return error_reply(400, str(error))
        state = state_in(body)
        if state is None or not is_slow(state):
            with self._quick_kinds.timing(kind_of(body) if path == STEP.path else None):
                return self._reply(path, data, body)
        model = repr(state["model"])
        return Job.of(
            answer_request,
            {"path": path, "text": data.decode()},
            REQUESTS,
            model_key=hash(model),
            state_key=hash((model, repr(state.get("scenario") or {}))),
        )

    def reply(self, path: str, data: bytes) -> Reply:
        """The reply to a well-formed request, however long it takes."""
        return self._reply(path, data, self._parse(path, data))

    def _parse(self, path: str, data: bytes) -> Any:
        if path in self._routes:
            return parse_body(data)
        # It is for Dash to say what is wrong with a callback's request.
        with suppress(ValueError, RecursionError):
            return json.loads(data.decode())
        return None

    def _reply(self, path: str, data: bytes, body: Any) -> Reply:
        if path in self._routes:
            with self._flask.app_context(), lookups_forbidden():
                return self._routes[path].reply(body)
        response = Response.from_app(self._wsgi_app, _environ(path, data), buffered=True)
        return Reply(response.status_code, response.get_data())


def quick_replies(steps: Iterable[QuickStep]) -> list[Reply | None]:
    """The replies to quick steps. This too is meant for an event loop."""
    with only_quick_work(), lookups_forbidden():
        return in_lockstep(steps)


def _reply_unless_raised(answer: Staged[bytes]) -> QuickStep:
    with suppress(Exception, SlowWorkAhead):
        return Reply(200, (yield from answer))
    return None


def _environ(path: str, data: bytes) -> dict[str, Any]:
    """A callback's request as WSGI describes it. No callback reads a header or a cookie."""
    return {
        "REQUEST_METHOD": "POST",
        "PATH_INFO": path,
        "CONTENT_TYPE": "application/json",
        "CONTENT_LENGTH": str(len(data)),
        "SERVER_NAME": "localhost",
        "SERVER_PORT": "80",
        "wsgi.url_scheme": "http",
        "wsgi.input": io.BytesIO(data),
        "wsgi.errors": sys.stderr,
    }


def answer_request(progress: Progress, path: str, text: str) -> dict[str, Any]:
    """The job of a slow request. Its process keeps a copy of the app, and with it the model."""
    progress(None, "Solving and drawing")
    reply = _own_dispatcher().reply(path, text.encode())
    return {"status": reply.status, "body": reply.body.decode()}


@cache
def _own_dispatcher() -> Dispatcher:
    return Dispatcher(create_app())


def reply_from(outcome: JobStatus) -> Reply:
    """The reply to a request whose job has ended."""
    if outcome.state == "done":
        return Reply(outcome.result["status"], outcome.result["body"].encode())
    return error_reply(400, outcome.message)


def state_in(body: Any) -> Mapping[str, Any] | None:
    """The page's state in the body of a route's request, or of a Dash callback's."""
    for candidate in _possible_states(body):
        if isinstance(candidate, dict) and isinstance(candidate.get("model"), dict):
            return candidate
    return None


def _possible_states(body: Any) -> Iterator[Any]:
    """The values in a request that may be the state: a route's, a subscription's or an action's."""
    if not isinstance(body, dict):
        return
    yield from (body, body.get("state"))
    for arguments in (body.get("inputs"), body.get("state")):
        if not isinstance(arguments, list):
            continue
        for argument in arguments:
            if isinstance(argument, dict) and isinstance(argument.get("value"), dict):
                yield from (argument["value"], argument["value"].get("state"))
