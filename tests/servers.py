"""The Procfile's server and a Redis, on loopback, for tests and benchmarks."""

import json
import os
import shlex
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path

ROOT = Path(__file__).parents[1]
SLOW = {"model": {"builtin": "iJO1366"}, "scenario": {"solver": "scs", "clamps": {"atp_c": 5}}}
"""A page's state that takes most of a minute to solve."""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def running(command, port, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            for _ in range(1200):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                assert process.poll() is None, f"{command[0]} did not start"
                time.sleep(0.05)
            yield process
        finally:
            process.terminate()


def procfile(process):
    lines = (ROOT / "Procfile").read_text().splitlines()
    return dict(line.split(": ", 1) for line in lines)[process]


def gunicorn(port, *more, **environment):
    """The Procfile's own command, but open to this machine only."""
    words = shlex.split(procfile("web").replace("0.0.0.0:$PORT", f"127.0.0.1:{port}"))
    command = [sys.executable, "-m", *words, "--log-level=warning", "--graceful-timeout=1", *more]
    return running(command, port, cwd=ROOT, env=os.environ | environment)


@contextmanager
def redis_server(folder, *options, port=None):
    port = port or free_port()
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", "", *options]
    with running(command, port, cwd=folder, stdout=subprocess.DEVNULL):
        yield f"redis://127.0.0.1:{port}"


def ask(connection, route, body):
    """The bytes of a route's answer."""
    connection.request(
        "POST", f"/api/{route}", json.dumps(body), {"Content-Type": "application/json"}
    )
    return connection.getresponse().read()


def post(port, route, body):
    connection = HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        return json.loads(ask(connection, route, body))
    finally:
        connection.close()
