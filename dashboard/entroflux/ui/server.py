"""The local server. Uvicorn runs on Windows too, where gunicorn does not."""

import asyncio
import multiprocessing
import os
import selectors
import socket
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from threading import Thread

import uvicorn
from dash import Dash

from entroflux.model.errors import InputError
from entroflux.ui.api.share import LISTENS_ON
from entroflux.ui.app import warm_up
from entroflux.ui.serving.dispatch import tune_interpreter
from entroflux.ui.serving.errands import stop_all
from entroflux.ui.serving.front import Front
from entroflux.ui.serving.sharing import SPAWN, Share

_USUAL_PORT = 8050
_MOST_FILES = 10_000
_KEEP_ALIVE = 120
_BACKLOG = 1024
_GLANCE = 0.05


class Server:
    def __init__(self, app: Dash, host: str, listener: socket.socket) -> None:
        self._host, self._listener, self.port = host, listener, int(listener.getsockname()[1])
        shown = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
        self.url = f"http://{f'[{shown}]' if ':' in shown else shown}:{self.port}/"
        app.server.config[LISTENS_ON] = host
        # With no log_config, a notebook's own logging stays as it is.
        config = uvicorn.Config(
            Front(app.server), lifespan="off", ws="none", log_config=None, access_log=False,
            timeout_keep_alive=_KEEP_ALIVE, timeout_graceful_shutdown=1,
        )  # fmt: skip
        self._uvicorn = uvicorn.Server(config)

    def when_running(self, task: Callable[[], object]) -> None:
        """The socket already listens, so a task that connects to it only has to wait its turn."""
        Thread(target=task, daemon=True).start()

    def run(self, share: Share | None = None) -> None:
        async def serve() -> None:
            arguments = asyncio.get_running_loop(), share
            Thread(target=self._accept, args=arguments, daemon=True).start()
            await self._uvicorn.serve(sockets=[])

        _allow_connections()
        with self._listener, suppress(KeyboardInterrupt):
            asyncio.run(serve())

    def run_in_background(self) -> Callable[[], None]:
        """So that a notebook stays free. Returns the function that stops it and frees its port."""
        thread = Thread(target=self.run, name="entroflux", daemon=True)
        thread.start()

        def stop() -> None:
            self._uvicorn.should_exit = True
            thread.join()

        return stop

    def run_with_others(self, processes: int, make_app: Callable[[], Dash]) -> None:
        """One interpreter uses one core. The other processes end when this one does."""
        own, *others = Share.among(processes)

        def start_others() -> None:
            own.wait_for_company()
            for share in others:
                arguments = make_app, self._host, self._listener, share
                SPAWN.Process(target=_serve_beside, args=arguments, daemon=True).start()

        Thread(target=start_others, daemon=True).start()
        tune_interpreter()
        self.run(own if others else None)
        stop_all()

    def _accept(self, loop: asyncio.AbstractEventLoop, share: Share | None) -> None:
        """In uvicorn's place, which would take every connection that it could."""
        server, config, state = self._uvicorn, self._uvicorn.config, self._uvicorn.server_state

        def protocol() -> asyncio.Protocol:
            return config.http_protocol_class(config, state, {})  # type: ignore[call-arg]

        self._listener.setblocking(False)
        (callers := selectors.DefaultSelector()).register(self._listener, selectors.EVENT_READ)
        while not server.should_exit:
            # Another process may be quicker to the connection; and at the end, the loop is closed.
            with suppress(OSError, RuntimeError):
                callers.select(_GLANCE)
                if server.started and (not share or share.may_accept(len(state.connections))):
                    connection, _ = self._listener.accept()
                    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    joining = loop.connect_accepted_socket(protocol, connection)
                    asyncio.run_coroutine_threadsafe(joining, loop).result()
                    continue
            time.sleep(0.002)
        callers.close()


def listen(app: Dash, host: str, port: int | None) -> Server:
    """With no port, take the usual one, or any that is free."""
    return Server(app, host, _bind(host, port))


def _allow_connections() -> None:
    """macOS lets a process open only 256 files until it asks for more."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        allowed = _MOST_FILES if hard == resource.RLIM_INFINITY else min(_MOST_FILES, hard)
        if 0 <= soft < allowed:
            resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))


def _serve_beside(
    make_app: Callable[[], Dash], host: str, listener: socket.socket, share: Share
) -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    Thread(target=end_with_parent, daemon=True).start()
    with suppress(KeyboardInterrupt):
        server = Server(app := make_app(), host, listener)
        tune_interpreter()
        warm_up(app)
        server.run(share)
    stop_all()


def _bind(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if port is None:
        with suppress(OSError):
            return socket.create_server((host, _USUAL_PORT), family=family, backlog=_BACKLOG)
    try:
        return socket.create_server((host, port or 0), family=family, backlog=_BACKLOG)
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port or 'any'}: {error.strerror}. "
            "Try another --host or --port."
        ) from error
