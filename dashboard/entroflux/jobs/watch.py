"""When a job must end: it is cancelled, nobody waits for it, or its time is up."""

import time

from entroflux.jobs.orders import Order
from entroflux.jobs.status import JobStatus, is_cancelled, last_asked, publish
from entroflux.store.keys import StoreError, StoreFullError

_LONGEST_OUTAGE = 120.0


class Watch:
    def __init__(self, order: Order) -> None:
        self.order = order
        self._asked: bytes | None = None
        self._heard = self._reached = time.monotonic()
        self._started: float | None = None

    def start_clock(self) -> None:
        self._started = time.monotonic()

    def reason_to_stop(self) -> JobStatus | None:
        order, now = self.order, time.monotonic()
        try:
            if (asked := last_asked(order.job)) != self._asked:
                self._asked, self._heard = asked, now
            self._reached = now
        except StoreError:
            # Nobody can ask while the store is away.
            if now - self._reached < _LONGEST_OUTAGE:
                self._heard = now
        if is_cancelled(order.job):
            return JobStatus("cancelled", "Cancelled.")
        if now - self._heard > order.patience:
            return JobStatus("failed", "This run was stopped, as no page was waiting for it.")
        if self._started and now - self._started > order.seconds:
            return over_time(order.seconds)
        return None


def over_time(seconds: float) -> JobStatus:
    limit, advice = f"{seconds / 60:g} minutes", "The command and the library have no such limit."
    return JobStatus("failed", f"This run was stopped at its limit of {limit}. {advice}")


def publish_outcome(job: str, outcome: JobStatus) -> None:
    """It waits for a store that is away, since the work would otherwise be lost."""
    deadline = time.monotonic() + _LONGEST_OUTAGE
    while time.monotonic() < deadline:
        try:
            return publish(job, outcome)
        except StoreFullError as error:
            outcome = JobStatus("failed", f"The result cannot be kept. {error}")
        except StoreError:
            pass
        time.sleep(0.5)
    return None
