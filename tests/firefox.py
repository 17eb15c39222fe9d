"""Debian's Firefox, which Playwright cannot drive, through its own WebDriver port (Marionette)."""

import json
import socket
import subprocess
import time
from contextlib import contextmanager

from tests.servers import free_port, running


class Firefox:
    def __init__(self, stream):
        self._stream = stream
        self._read()
        self.do("NewSession")
        self.do("SetTimeouts", implicit=30_000)
        self.do("SetWindowRect", width=1366, height=850)

    def _read(self):
        size = b"".join(iter(lambda: self._stream.read(1) or b":", b":"))
        return json.loads(self._stream.read(int(size)))

    def do(self, command, **parameters):
        message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%s" % (len(message), message))
        self._stream.flush()
        _, _, error, result = self._read()
        assert not error, error
        return result.get("value", result) if isinstance(result, dict) else result

    def evaluate(self, expression):
        return self.do("ExecuteScript", script=f"return {expression}", args=[])

    def wait_for(self, expression):
        for _ in range(600):
            if value := self.evaluate(expression):
                return value
            time.sleep(0.1)
        raise AssertionError(f"Never true: {expression}")

    def find(self, selector):
        return self.do("FindElement", using="css selector", value=selector)

    def send_keys(self, selector, text):
        [element] = self.find(selector).values()
        self.do("ElementSendKeys", id=element, text=text)

    def drag(self, selector, dx):
        """With no distance, it is a click."""
        onto = {"type": "pointerMove", "origin": self.find(selector), "x": 0, "y": 0}
        along = {"type": "pointerMove", "origin": "pointer", "x": dx, "y": 0, "duration": 300}
        press, release = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        moves = [onto, press, *[along] * bool(dx), release]
        self.do("PerformActions", actions=[{"type": "pointer", "id": "mouse", "actions": moves}])


@contextmanager
def firefox(program, profile):
    port = free_port()
    # With no look-ups of names, it can reach nothing but the server under test.
    settings = {"marionette.port": port, "network.dns.disabled": True}
    lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in settings.items())
    (profile / "user.js").write_text("".join(lines))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", str(profile)]
    with (
        running(command, port, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL),
        socket.create_connection(("127.0.0.1", port), timeout=90) as connection,
        connection.makefile("rwb") as stream,
    ):
        yield Firefox(stream)
