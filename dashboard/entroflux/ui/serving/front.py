"""The front: the ASGI application that stands before Dash's Flask server.

Its event loop holds a class's hundreds of connections, and waits for jobs, at next to no cost. It
answers the page's JSON requests, and passes the page's files and uploads on to Flask.
"""

import asyncio
import gc
import json
import sys
import time
from collections.abc import AsyncIterator, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from typing import Any

from a2wsgi import WSGIMiddleware
from dash import Dash
from starlette.middleware import Middleware
from starlette.middleware.gzip import GZipMiddleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route, Router
from starlette.types import ASGIApp

from entroflux.jobs import local
from entroflux.jobs.job import Job
from entroflux.jobs.status import JobStatus, note_poll
from entroflux.model.errors import EntrofluxError
from entroflux.ui.api.step import STEP
from entroflux.ui.app import START
from entroflux.ui.core.route import LARGEST_JSON, NOT_AN_OBJECT, Reply, error_reply
from entroflux.ui.serving.batches import Batches
from entroflux.ui.serving.dispatch import Dispatcher, quick_replies, reply_from
from entroflux.ui.serving.file_cache import FileCache

LONGEST_REQUEST = 22.0
"""The seconds for which a request may be held open. Heroku's router cuts one off at 30."""
_PROMPT_REPLY = 0.8
"""The seconds after which a client that sent "Prefer: respond-async" gets its job's id."""
_LONGEST_TURN = 0.1
"""The seconds for which a request may keep the others from starting."""
_THREADS = 24
_SMALLEST_COMPRESSED_REPLY = 30_000
"""In bytes. A slider step's reply is smaller, and is not worth the time to compress."""
_TOO_LARGE = f"A request can have {LARGEST_JSON / 1e6:g} MB at most."
_TOO_SLOW = "The server took too long over this. Try again."


def create_front(app: Dash) -> ASGIApp:
    """The ASGI application for a Dash app."""
    return _router(app, Dispatcher(app))


def create_worker_front(app: Dash) -> ASGIApp:
    """The ASGI application for a process that only serves, with the first screen's caches warm."""
    dispatcher = Dispatcher(app)
    first_step = json.dumps({"state": app.server.config[START]}).encode()
    # A large model is not waited for: it is left to the job of the first request.
    dispatcher.reply_or_job(STEP.path, first_step)
    # A step releases the GIL dozens of times, and each time may wait this long for another thread.
    sys.setswitchinterval(0.001)
    gc.freeze()
    return _router(app, dispatcher)


def _router(app: Dash, dispatcher: Dispatcher) -> ASGIApp:
    endpoint = _JsonEndpoint(dispatcher)
    gzip = Middleware(GZipMiddleware, minimum_size=_SMALLEST_COMPRESSED_REPLY, compresslevel=1)
    # Routes are tried in order, and the step is by far the commonest.
    paths = sorted(dispatcher.paths, key=lambda path: path != STEP.path)
    routes = [Route(path, endpoint.respond, methods=["POST"], middleware=[gzip]) for path in paths]
    # A check of health must not queue behind uploads for one of Flask's threads.
    routes.append(Route("/healthz", PlainTextResponse("ok"), methods=["GET"]))
    files = FileCache(GZipMiddleware(_as_asgi(app.server.wsgi_app), compresslevel=5))
    return Router(routes, redirect_slashes=False, default=files, lifespan=_lifespan)


@asynccontextmanager
async def _lifespan(_: object) -> AsyncIterator[None]:
    yield
    local.shut_down()


def _as_asgi(wsgi_app: Any) -> Any:
    """Wrap a WSGI application, which then runs on a pool of threads."""

    def adapted(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        environ["wsgi.errors"] = sys.stderr
        # Otherwise Flask takes a body of unknown length, as a proxy may send, for empty.
        if "CONTENT_LENGTH" not in environ:
            environ["wsgi.input_terminated"] = True
        body: Iterable[bytes] = wsgi_app(environ, start_response)
        return body

    return WSGIMiddleware(adapted, workers=_THREADS)  # type: ignore[arg-type]


class _JsonEndpoint:
    """The Starlette endpoint of every JSON request."""

    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher = dispatcher
        self._threads = ThreadPoolExecutor(_THREADS, thread_name_prefix="request")
        self._turn = asyncio.Lock()
        self._quick_steps = Batches(quick_replies, self._turn)

    async def respond(self, request: Request) -> Response:
        arrived = time.monotonic()
        reply = await self._reply(request)
        # By this header the page tells a busy server from a distant one.
        timing = {"Server-Timing": f"total;dur={1000 * (time.monotonic() - arrived):.0f}"}
        return Response(reply.body, reply.status, timing, media_type="application/json")

    async def _reply(self, request: Request) -> Reply:
        # A form on another site cannot send this type.
        if not request.headers.get("content-type", "").startswith("application/json"):
            return error_reply(400, NOT_AN_OBJECT)
        deadline = asyncio.get_running_loop().time() + LONGEST_REQUEST
        try:
            async with asyncio.timeout_at(deadline):
                data = bytearray()
                async for chunk in request.stream():
                    data += chunk
                    if len(data) > LARGEST_JSON:
                        return error_reply(413, _TOO_LARGE)
                found = await self._dispatch(request.scope["route"].path, bytes(data))
        except ClientDisconnect:
            return error_reply(400, NOT_AN_OBJECT)
        except TimeoutError:
            return error_reply(500, _TOO_SLOW)
        if isinstance(found, Reply):
            return found
        if "respond-async" in request.headers.get("prefer", ""):
            return await self._run_job(found, _PROMPT_REPLY)
        return await self._run_job(found, deadline - asyncio.get_running_loop().time())

    async def _dispatch(self, path: str, data: bytes) -> Reply | Job:
        """Dispatch a request on a thread, unless its answer is known already or quick to find.

        Threads share one interpreter, so ten steps at once would only make each slower. They take
        turns, but a request that overruns its turn is not waited for.
        """
        cached = self._dispatcher.cached_reply(path, data)
        if cached:
            return cached
        step = self._dispatcher.quick_step(path, data)
        quick = await self._quick_steps.result_for(step) if step else None
        if quick:
            return quick
        loop = asyncio.get_running_loop()
        async with self._turn:
            found = loop.run_in_executor(self._threads, self._dispatcher.reply_or_job, path, data)
            await asyncio.wait([found], timeout=_LONGEST_TURN)
        return await found

    async def _run_job(self, job: Job, seconds: float) -> Reply:
        """The job's reply if it comes within that time, or else 202 and the id to poll."""
        try:
            outcome = asyncio.wrap_future(local.start(job, awaited_for=seconds / 2))
        except EntrofluxError as error:
            return error_reply(429, str(error))
        await asyncio.wait([outcome], timeout=seconds)
        if outcome.done():
            return reply_from(JobStatus.decode(outcome.result()))
        try:
            await asyncio.get_running_loop().run_in_executor(self._threads, note_poll, job.id)
        except EntrofluxError as error:
            return error_reply(400, str(error))
        return Reply(202, json.dumps({"job": job.id}).encode())
