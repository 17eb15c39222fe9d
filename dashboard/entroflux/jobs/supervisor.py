"""Runs a job in a process of its own, and kills it if it must end.

The process is a fresh interpreter: forking a server that holds solver threads can hang.
"""

import json
import os
import subprocess
import sys
from contextlib import suppress
from tempfile import TemporaryFile

from entroflux.jobs.orders import Order
from entroflux.jobs.status import HEARTBEAT, JobStatus, publish
from entroflux.jobs.watch import Watch, publish_outcome
from entroflux.store.keys import StoreError


def module_command(module: str) -> list[str]:
    return [sys.executable, "-P", "-m", module]


def own_environment() -> dict[str, str]:
    """A process must find the same Entroflux as its server, which need not be an installed one."""
    return os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}


def yield_to_sliders(niceness: int = 10) -> None:
    """Lowers this process's priority."""
    if sys.platform == "win32":
        import psutil

        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(niceness)


class Supervisor:
    def __init__(self, order: str) -> None:
        self._text, self._watch = order, Watch(Order(**json.loads(order)))
        self._job = self._watch.order.job

    def keep_waiting(self) -> bool:
        """While it is queued: whether it is still wanted."""
        if reason := self._watch.reason_to_stop():
            publish_outcome(self._job, reason)
            return False
        with suppress(StoreError):
            publish(self._job, JobStatus("running", "Waiting for other runs to finish"))
        return True

    def run(self) -> None:
        if reason := self._watch.reason_to_stop() or self._run():
            publish_outcome(self._job, reason)

    def _run(self) -> JobStatus | None:
        """Why it ended, unless it could say so itself."""
        command = module_command("entroflux.jobs.worker")
        self._watch.start_clock()
        with TemporaryFile() as letter:
            letter.write(self._text.encode())
            letter.seek(0)
            with subprocess.Popen(command, stdin=letter, env=own_environment()) as process:
                while process.poll() is None:
                    if reason := self._watch.reason_to_stop():
                        process.kill()
                        return reason
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(HEARTBEAT)
        if process.returncode:
            return JobStatus("failed", "The run stopped early; it may have run out of memory.")
        return None
