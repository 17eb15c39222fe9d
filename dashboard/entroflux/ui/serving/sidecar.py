"""A second copy of the app, in a process that can be killed, for requests that may take long.

Unlike a job it lives on, so that a large model's solvers stay warm from one step to the next.
It answers one request at a time, at low priority, and ends when its standard input does.
"""

import json
import os
import subprocess
import sys
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import IO, Any

from entroflux.jobs.queue import wait_for_jobs
from entroflux.jobs.supervisor import module_command, own_environment, yield_to_sliders

Reply = tuple[int, bytes]
"""An HTTP status, and JSON."""


class Sidecar:
    def __init__(self) -> None:
        command, pipe = module_command(__name__), subprocess.PIPE
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=own_environment())

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def ask(self, path: str, body: bytes) -> Reply | None:
        """None if the process ends first."""
        assert self._process.stdin
        assert self._process.stdout
        with suppress(OSError, EOFError):
            _send(self._process.stdin, path, body)
            return _receive(self._process.stdout)
        return None

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        with suppress(OSError):
            self._process.communicate()


def _send(pipe: IO[bytes], label: str | int, body: bytes) -> None:
    pipe.write(json.dumps([label, len(body)]).encode() + b"\n" + body)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> tuple[Any, bytes]:
    if (head := pipe.readline()).endswith(b"\n"):
        label, size = json.loads(head)
        if len(body := pipe.read(size)) == size:
            return label, body
    raise EOFError


def _serve() -> None:
    # Whatever a library prints must not get among the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    requests: SimpleQueue[tuple[str, bytes]] = SimpleQueue()

    def listen() -> None:
        with suppress(EOFError):
            while True:
                requests.put(_receive(sys.stdin.buffer))
        wait_for_jobs()
        os._exit(0)

    from entroflux.ui.app import create_app

    client = create_app().server.test_client(use_cookies=False)
    Thread(target=listen, daemon=True).start()
    while True:
        path, body = requests.get()
        response = client.post(path, data=body, content_type="application/json")
        _send(replies, response.status_code, response.data)


if __name__ == "__main__":
    yield_to_sliders(5)
    with suppress(KeyboardInterrupt, BrokenPipeError):
        _serve()
