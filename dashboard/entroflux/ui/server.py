"""The local server. Waitress runs on Windows too, where gunicorn does not."""

import logging
import multiprocessing
import os
import select
import socket
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from threading import Thread
from typing import Any

from dash import Dash
from waitress import wasyncore
from waitress.server import create_server

from entroflux.model.errors import InputError
from entroflux.ui.api.share import LISTENS_ON
from entroflux.ui.serving.dispatch import THREADS, equip, tune_interpreter
from entroflux.ui.serving.sharing import SPAWN, Share

_USUAL_PORT = 8050
_HAS_POLL = hasattr(select, "poll")
_MOST_CONNECTIONS = 2000 if _HAS_POLL else 500
"""For each process. A browser holds up to six, and Windows's select() takes 512."""
_REST_PER_CONNECTION = 1e-5


@dataclass(frozen=True)
class Server:
    url: str
    waitress: Any

    @property
    def port(self) -> int:
        return int(self.waitress.effective_port)

    def when_running(self, task: Callable[[], object]) -> None:
        """The socket already listens, so a task that connects to it only has to wait its turn."""
        Thread(target=task, daemon=True).start()

    def run(self) -> None:
        _loop(self.waitress, None)

    def run_with_others(self, processes: int, make_app: Callable[[], Dash], host: str) -> None:
        """One interpreter uses one core. The other processes end when this one does."""
        own, *others = Share.among(processes)

        def start_others() -> None:
            own.wait_for_company()
            for share in others:
                arguments = make_app, host, self.waitress.socket, share
                SPAWN.Process(target=_serve_beside, args=arguments, daemon=True).start()

        Thread(target=start_others, daemon=True).start()
        tune_interpreter()
        _loop(self.waitress, own if others else None)


def listen(app: Dash, host: str, port: int | None) -> Server:
    """With no port, take the usual one, or any that is free."""
    listener = _bind(host, port)
    shown = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    url = f"http://{f'[{shown}]' if ':' in shown else shown}:{listener.getsockname()[1]}/"
    return Server(url, _waitress(app, host, listener))


def _waitress(app: Dash, host: str, listener: socket.socket) -> Any:
    app.server.config[LISTENS_ON] = host
    equip(app.server)
    # A page load queues a dozen small files, which is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    return create_server(
        app.server, sockets=[listener], threads=THREADS, connection_limit=_allow_connections()
    )


def _allow_connections() -> int:
    """macOS lets a process open only 256 files until it asks for more."""
    if sys.platform == "win32":
        return _MOST_CONNECTIONS
    import resource

    spare, (soft, hard) = 100, resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _MOST_CONNECTIONS + spare
    allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    if 0 <= soft < allowed:
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
    return allowed - spare


def _loop(waitress: Any, share: Share | None) -> None:
    with suppress(KeyboardInterrupt):
        while sockets := waitress._map:
            if share:
                waitress.accepting = share.may_accept(len(waitress.active_channels))
            wasyncore.loop(0.05 if share else 1, _HAS_POLL, sockets, count=1)
            # Each round visits every connection, so a full room is served in fewer, fuller rounds.
            time.sleep(_REST_PER_CONNECTION * len(sockets))
    waitress.task_dispatcher.shutdown(timeout=1)


def _serve_beside(
    make_app: Callable[[], Dash], host: str, listener: socket.socket, share: Share
) -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    Thread(target=end_with_parent, daemon=True).start()
    with suppress(KeyboardInterrupt):
        waitress = _waitress(make_app(), host, listener)
        tune_interpreter()
        _loop(waitress, share)


def _bind(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if port is None:
        with suppress(OSError):
            return socket.create_server((host, _USUAL_PORT), family=family)
    try:
        return socket.create_server((host, port or 0), family=family)
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port or 'any'}: {error.strerror}. "
            "Try another --host or --port."
        ) from error
