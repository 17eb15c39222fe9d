"""The app as an ASGI server runs it: a light slider step is answered here, and the rest by Flask.

A class holds hundreds of connections, which cost an event loop nothing. A step that went by way of
a pool of threads and Flask would cost the server half as much again.
"""

import asyncio
import sys
import time
from collections.abc import Awaitable, Callable, Iterable
from contextlib import suppress
from typing import Any

from a2wsgi import WSGIMiddleware
from flask import Flask
from pydantic_core import from_json

from entroflux.chemistry.lookup import lookups_forbidden
from entroflux.ui.api.step import STEP
from entroflux.ui.core.route import encoded
from entroflux.ui.serving.compression import packed_answer
from entroflux.ui.serving.dispatch import THREADS, TURNS, equip, server_timing
from entroflux.ui.serving.weight import is_heavy, state_in

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
_LARGEST_STEP = 100_000


class Front:
    def __init__(self, server: Flask) -> None:
        def mended(environ: Any, start_response: Any) -> Iterable[bytes]:
            environ["wsgi.errors"] = sys.stderr
            # Otherwise Flask takes a body of unknown length, as a proxy may send, for empty.
            if "CONTENT_LENGTH" not in environ:
                environ["wsgi.input_terminated"] = True
            return server(environ, start_response)

        equip(server)
        self._flask: Any = WSGIMiddleware(mended, workers=THREADS)

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        headers = dict(scope.get("headers", ()))
        if not _is_small_step(scope, headers):
            await self._flask(scope, receive, send)
            return
        data, arrived = await _whole_body(receive), time.monotonic()
        answer = await asyncio.wrap_future(TURNS.submit(lambda: _light_step(data)))
        if answer is None:

            async def again() -> Message:
                return {"type": "http.request", "body": data}

            await self._flask(scope, again, send)
            return
        reply = {"content-type": "application/json", "server-timing": server_timing(arrived)}
        if b"gzip" in headers.get(b"accept-encoding", b"") and (packed := packed_answer(answer)):
            answer, reply["content-encoding"] = packed, "gzip"
        reply["content-length"] = str(len(answer))
        lines = [(name.encode(), value.encode()) for name, value in reply.items()]
        await send({"type": "http.response.start", "status": 200, "headers": lines})
        await send({"type": "http.response.body", "body": answer})


def _is_small_step(scope: Message, headers: dict[bytes, bytes]) -> bool:
    return (
        (scope.get("method"), scope.get("path")) == ("POST", STEP.path)
        and headers.get(b"content-type") == b"application/json"
        and int(headers.get(b"content-length", _LARGEST_STEP)) < _LARGEST_STEP
    )


async def _whole_body(receive: Receive) -> bytes:
    data, more = b"", True
    while more:
        message = await receive()
        data, more = data + message.get("body", b""), message.get("more_body", False)
    return data


def _light_step(data: bytes) -> bytes | None:
    """None if it is heavy, or goes wrong: Flask then tries it, and words or logs the failure."""
    with suppress(Exception), lookups_forbidden():
        if (state := state_in(body := from_json(data))) and not is_heavy(state):
            return encoded(STEP.answer(body))
    return None
