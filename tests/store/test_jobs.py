import time

import psutil
import pytest

from entroflux import InputError
from entroflux.jobs.queue import cancel_job, job_status, result_of, start_job
from tests.store import work


def until(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("The job never got there.")


def outcome(job):
    until(lambda: job_status(job).state != "running")
    return result_of(job)


def test_a_job_takes_more_than_a_pipe_holds():
    assert outcome(start_job(work.measure, text="x" * 300_000)) == 300_000


@pytest.mark.parametrize(("task", "words"), [(work.refuse, "Line 3"), (work.die, "stopped early")])
def test_a_failed_job_says_why(task, words):
    with pytest.raises(InputError, match=words):
        outcome(start_job(task))


def test_a_job_shows_progress_and_cancelling_ends_its_process():
    job = start_job(work.dawdle)
    until(lambda: job_status(job).fraction == 0.5)
    process = int(job_status(job).message)
    cancel_job(job)
    assert job_status(job).state == "cancelled"
    until(lambda: not psutil.pid_exists(process))
