"""The server's CPU time for a change, and how many users it carries, beside the release.

The users are on loopback, and share the server's cores.
"""

import asyncio
import json
import os
import random
import resource
import statistics
import tempfile
import time
from dataclasses import dataclass
from http.client import HTTPConnection
from itertools import count, islice

import numpy as np
import psutil

from benchmarks._release import Served, compared, parser_with_release, side_by_side
from benchmarks._students import MODEL, Students
from entroflux import Scenario, load, solve
from entroflux.maps.cofactors import cofactors_of
from tests.servers import SLOW, free_port, gunicorn, post

RATE = 5
"""Each user's steps a second."""
STEPS_PER_PAUSE = 25
IDLE_CONNECTIONS = 3
"""A browser keeps this many connections open beside the one that it is using."""
TARGET_MS = 200
"""A trial passes if 95% of its steps are answered within this."""
GIVING_UP_S = 1.5
"""A user who is this far behind stops, since the trial has failed."""
ROUNDS, WARMING_ROUNDS, CHANGES_PER_ROUND = 8, 2, 50
SMALL_CLASS, WARMING_S = 30, 2
FULL_CLASS = 100
OPEN_FILES = 10_000
RESOLUTION = 1.08
"""Bisection ends when a size that passed and one that failed are this close."""
SETTLING_TRIALS = 10
"""These follow: each is that much larger after a pass, and smaller after a failure."""
CHECKED_ANSWERS = 100
KINDS = {
    "who each go their own way": (Students.on_their_own, 2),
    "on one lesson": (Students.on_the_lesson, 5),
}
"""How each kind of user behaves, and the target for their number against the release's."""
SEEDS = count()
"""A new seed for each user, or a later trial would find an earlier one's answers in the cache."""


def cpu_per_change(server, changes, pausing):
    """The server's CPU milliseconds for one change. With `pausing`, a pause follows each."""
    requests = []
    for change in islice(changes, CHANGES_PER_ROUND):
        requests.append(("step", change.step(moving=not pausing)))
        if pausing:
            requests.append(("stale", change.stale()))
    connection = HTTPConnection("127.0.0.1", server.port)
    before = server.cpu_seconds()
    for route, data in requests:
        connection.request("POST", f"/api/{route}", data, {"Content-Type": "application/json"})
        response = connection.getresponse()
        assert b'"solution"' in response.read() or route == "stale"
        assert response.status == 200
    used = server.cpu_seconds() - before
    connection.close()
    return 1000 * used / CHANGES_PER_ROUND


def report_cpu(servers, students):
    """Print each server's CPU time for a change with its pause, and for a step in mid-drag."""
    # Both servers get the same changes, and take turns.
    for what, pausing in (("a whole change (target 0.5)", True), ("a step in mid-drag", False)):
        rounds = []
        for seed in islice(SEEDS, WARMING_ROUNDS + ROUNDS):
            changes = {server: students[server].on_their_own(seed) for server in servers}
            rounds.append([cpu_per_change(each, changes[each], pausing) for each in servers])
        means = np.mean(rounds[WARMING_ROUNDS:], axis=0)
        print(f"CPU time of {what}: {compared(means, 'ms', 2)}")


class Connection:
    """A minimal HTTP client, which does little work since the users share the server's cores."""

    async def open(self, port):
        self.reader, self.writer = await asyncio.open_connection("127.0.0.1", port)
        return self

    async def request(self, line, data=b"", encoding="gzip"):
        head = (
            f"{line} HTTP/1.1\r\nHost: 127.0.0.1\r\nAccept-Encoding: {encoding}\r\n"
            f"Content-Type: application/json\r\nContent-Length: {len(data)}\r\n\r\n"
        )
        self.writer.write(head.encode() + data)
        reply = (await self.reader.readuntil(b"\r\n\r\n")).lower()
        size = int(reply.partition(b"content-length:")[2].split()[0])
        return await self.reader.readexactly(size)


@dataclass
class Step:
    """A user's request, and what came of it. One that is never answered takes for ever."""

    scenario: dict
    data: bytes
    stale: bytes | None
    """The request that follows it, if the user pauses here."""
    milliseconds: float = np.inf
    answer: bytes = b""


def steps_of(changes, seconds):
    """A user's requests. They are written before the trial, to spare the cores."""
    steps, phase = [], random.randrange(STEPS_PER_PAUSE)
    for index, change in enumerate(islice(changes, seconds * RATE)):
        pauses = index % STEPS_PER_PAUSE == phase
        stale = change.stale() if pauses else None
        steps.append(Step(change.state["scenario"], change.step(moving=not pauses), stale))
    return steps


async def run_user(connection, steps):
    """Send one user's steps on schedule. A step is timed from when it was due, not when sent."""
    start = time.perf_counter() + random.random() / RATE
    for index, step in enumerate(steps):
        due = start + index / RATE
        await asyncio.sleep(due - time.perf_counter())
        try:
            step.answer = await connection.request("POST /api/step", step.data)
            late = time.perf_counter() - due
            step.milliseconds = 1000 * late
            if late > GIVING_UP_S:
                return
            if step.stale:
                await connection.request("POST /api/stale", step.stale)
        except (OSError, EOFError):
            step.answer = b"The connection was lost."
            return


async def run_users(port, scripts):
    """Connect a browser for each script of steps, and then run all of the users at once."""

    async def browser():
        connections = [await Connection().open(port) for _ in range(1 + IDLE_CONNECTIONS)]
        # Once the last one is answered, all have been accepted.
        await connections[-1].request("GET /healthz", encoding="identity")
        return connections

    async with asyncio.timeout(len(scripts[0]) / RATE + 60):
        browsers = await asyncio.gather(*(browser() for _ in scripts))
        await asyncio.gather(*map(run_user, map(random.choice, browsers), scripts))
    for connections in browsers:
        for connection in connections:
            connection.writer.close()


@dataclass(frozen=True)
class Trial:
    """The outcome of running some users for a few seconds, with a sample of their steps."""

    users: int
    passed: bool
    cpu_ms: float
    steps: list


def run_trial(server, students, behaviour, users, seconds):
    """Run this many users against a server, print their latencies, and return the Trial."""
    scripts = [steps_of(behaviour(students, next(SEEDS)), seconds) for _ in range(users)]
    before = server.cpu_seconds()
    asyncio.run(run_users(server.port, scripts))
    used = server.cpu_seconds() - before
    steps = [step for script in scripts for step in script]
    answered = [step for step in steps if step.answer]
    median, p95 = np.percentile([step.milliseconds for step in steps], [50, 95], method="higher")
    errors = sum(b'"solution"' not in step.answer for step in answered)
    cpu_ms = 1000 * used / len(answered)
    print(
        f"  {server.name}, {users} users: median {median:.0f} ms, p95 {p95:.0f} ms, "
        f"{errors} errors, {cpu_ms:.2f} ms of CPU a step, load {psutil.getloadavg()[0]:.1f}"
    )
    sample = random.sample(answered, min(len(answered), CHECKED_ANSWERS))
    return Trial(users, p95 <= TARGET_MS and not errors, cpu_ms, sample)


def next_size(trials):
    """The number of users to try next, or None once the most that pass is roughly known."""
    passed = max((each.users for each in trials if each.passed), default=0)
    failed = min((each.users for each in trials if not each.passed), default=0)
    if not failed:
        # This many users would take 70% of the cores' time.
        filling = 0.7 * os.cpu_count() * 1000 / (RATE * trials[-1].cpu_ms)
        return round(max(filling, 1.2 * passed))
    if failed <= max(RESOLUTION * passed, passed + 1):
        return None
    return (passed + failed) // 2


def most_users(servers, students, behaviour, seconds):
    """Each server's number of users at which half of the trials pass, and a sample of its steps.

    One trial says little on a shared host, so the sizes go up and down round that number. The
    servers take turns, to share the noise.
    """
    print("  warming up:")
    for server in servers:
        run_trial(server, students[server], behaviour, SMALL_CLASS, WARMING_S)
    print("  trials:")
    trials = {server: [] for server in servers}
    sizes = dict.fromkeys(servers, SMALL_CLASS)
    while sizes:
        for server, users in sizes.items():
            trials[server].append(run_trial(server, students[server], behaviour, users, seconds))
        sizes = {server: users for server in servers if (users := next_size(trials[server]))}
    for _ in range(SETTLING_TRIALS):
        for server in servers:
            last = trials[server][-1]
            users = round(last.users * RESOLUTION ** (1 if last.passed else -1))
            trials[server].append(run_trial(server, students[server], behaviour, users, seconds))
    settling = [trials[server][-SETTLING_TRIALS:] for server in servers]
    most = [statistics.geometric_mean(trial.users for trial in each) for each in settling]
    return most, settling[-1][-1].steps


def largest_difference(steps):
    """The largest gap, in a flux or a potential, between an answer and a solve of its own."""
    network, worst = load(MODEL), 0.0
    for step in steps:
        alone = solve(network, Scenario(**step.scenario, ground=cofactors_of(network)))
        served = json.loads(step.answer)["solution"]
        worst = max(
            worst,
            *(abs(v - alone.flux[network.column(k)]) for k, v in served["flux"].items()),
            *(abs(u - alone.potential[network.row(k)]) for k, u in served["potential"].items()),
        )
    return worst


def print_memory(servers):
    print(f"  resident: {compared([server.megabytes() for server in servers], 'MB', 0)}")
    if psutil.LINUX:
        distinct = [server.distinct_megabytes() for server in servers]
        print(f"  with each library counted once: {compared(distinct, 'MB', 0)}")


def report_memory(servers, students, seconds):
    """Print each server's memory once it has served the same class, of each kind of user."""
    print(f"Memory after the same {FULL_CLASS} users (target: no higher)")
    for behaviour, _ in KINDS.values():
        for server in servers:
            run_trial(server, students[server], behaviour, FULL_CLASS, seconds)
    print_memory(servers)


def report_capacity(servers, students, seconds):
    """Print the most users of each kind that each server carries, and its memory."""
    for kind, (behaviour, target) in KINDS.items():
        print(f"Users {kind}, with p95 within {TARGET_MS} ms and no errors (target {target} times)")
        most, steps = most_users(servers, students, behaviour, seconds)
        print(f"  the most: {compared(most, 'users', 0)}")
        worst = largest_difference(steps)
        print(f"  largest difference from a solve alone: {worst:.1e} (target 1e-6)")
    print("Memory after each server's most users")
    print_memory(servers)


def report_slow_neighbour(server, students, seconds):
    """Print a small class's latencies while another user's slow job is running."""
    print("A class beside a user with SCS on iJO1366")
    slow = post(server.port, "step", {"state": SLOW}, accepts_job=True)
    run_trial(server, students, Students.on_their_own, SMALL_CLASS, seconds)
    post(server.port, "cancel", slow)


def measure(servers, options):
    """Make the measurements that the options ask for."""
    students = {server: Students(server.port) for server in servers}
    if options.only != "users":
        report_cpu(servers, students)
    if options.only != "cpu":
        report_memory(servers, students, options.seconds)
        report_capacity(servers, students, options.seconds)
        report_slow_neighbour(servers[-1], students[servers[-1]], options.seconds)


def main():
    parser = parser_with_release(__doc__)
    parser.add_argument("--only", choices=["cpu", "users"], help="make just that measurement")
    parser.add_argument("--seconds", type=int, default=5, help="the length of each trial")
    parser.add_argument("--procfile", action="store_true", help="measure its server, alone")
    options = parser.parse_args()
    random.seed(0)
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(OPEN_FILES, most_files), most_files))
    print(f"{os.cpu_count()} cores")
    if not options.procfile:
        with side_by_side(options.release) as servers:
            measure(servers, options)
        return
    port = free_port()
    with tempfile.TemporaryDirectory() as store, gunicorn(port, ENTROFLUX_STORE=store) as process:
        url = f"http://127.0.0.1:{port}"
        measure([Served("Procfile", url, psutil.Process(process.pid))], options)


if __name__ == "__main__":
    main()
