import os
import subprocess
import sys
import time

import psutil
import pytest

from entroflux import InputError
from entroflux.jobs import queue
from entroflux.jobs.queue import start_job
from entroflux.jobs.status import ask_after, cancel_job, job_status, result_of
from entroflux.store.redis_store import connect
from tests.servers import ROOT, free_port, procfile, redis_server
from tests.store import work


def until(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("The job never got there.")


def outcome(job):
    until(lambda: ask_after(job).state != "running")
    return result_of(job)


def process_of(job):
    until(lambda: ask_after(job).fraction == 0.5)
    return int(job_status(job).message)


@pytest.fixture(scope="module")
def rq_workers(redis_url):
    """The Procfile's worker line."""
    command = [sys.executable, *procfile("worker").split()[1:]]
    with subprocess.Popen(command, cwd=ROOT, env=os.environ | {"REDIS_URL": redis_url}) as process:
        until(lambda: connect(redis_url).scard("rq:workers") == 4)
        children = psutil.Process(process.pid).children()
        yield
        process.terminate()
    assert psutil.wait_procs(children, timeout=30)[1] == []


@pytest.fixture(params=["local", "rq"])
def _anywhere(request, monkeypatch):
    monkeypatch.setenv("ENTROFLUX_JOBS", request.param)
    if request.param == "rq":
        monkeypatch.setenv("REDIS_URL", request.getfixturevalue("redis_url"))
        request.getfixturevalue("rq_workers")


@pytest.mark.usefixtures("_anywhere")
class TestAnywhere:
    def test_a_job_takes_more_than_a_pipe_holds(self):
        assert outcome(start_job(work.measure, text="x" * 300_000)) == 300_000

    @pytest.mark.parametrize(
        ("task", "words"),
        [(work.refuse, "Line 3"), (work.die, "stopped early"), (work.overrun, "at its limit")],
    )
    def test_a_failed_job_says_why(self, task, words):
        with pytest.raises(InputError, match=words):
            outcome(start_job(task))

    def test_an_upload_passes_the_runs_and_cancelling_ends_their_processes(self):
        runs = [start_job(work.dawdle) for _ in range(3)]
        processes = [process_of(job) for job in runs[:2]]
        assert outcome(start_job(work.open_something)) == "opened"
        assert "Waiting" in ask_after(runs[2]).message
        for job in reversed(runs):
            cancel_job(job)
            assert job_status(job).state == "cancelled"
        until(lambda: not any(map(psutil.pid_exists, processes)))

    def test_a_job_that_nobody_asks_after_stops(self, monkeypatch):
        monkeypatch.setattr(queue, "PATIENCE", 2.0)
        job = start_job(work.dawdle)
        process = process_of(job)
        until(lambda: not psutil.pid_exists(process) and job_status(job).state != "running")
        assert "no page was waiting" in job_status(job).message


def test_a_job_outlasts_a_restart_of_its_store(tmp_path, monkeypatch):
    port, go = free_port(), tmp_path / "go"
    with redis_server(tmp_path, port=port) as url:
        monkeypatch.setenv("REDIS_URL", url)
        job = start_job(work.wait_for, path=str(go))
        process_of(job)
    go.touch()
    waiting = ask_after(job)
    assert (waiting.state, "cannot reach its store" in waiting.message) == ("running", True)
    with redis_server(tmp_path, port=port):
        assert outcome(job) == "finished"


def test_rq_with_no_worker_is_refused_at_once(tmp_path, monkeypatch):
    monkeypatch.setenv("ENTROFLUX_JOBS", "rq")
    with pytest.raises(InputError, match="REDIS_URL"):
        start_job(work.refuse)
    with redis_server(tmp_path) as url:
        monkeypatch.setenv("REDIS_URL", url)
        with pytest.raises(InputError, match="No worker is running"):
            start_job(work.refuse)
