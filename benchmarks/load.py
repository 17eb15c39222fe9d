"""A class on one server: the Procfile's gunicorn on loopback, with the users on the same cores."""

import json
import random
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from urllib.request import Request, urlopen

import numpy as np
import psutil

from benchmarks.sweep import PLANE
from entroflux import Scenario, load, solve
from entroflux.formats.builtin import builtin_path
from entroflux.jobs.queue import start_job
from entroflux.jobs.status import job_status
from entroflux.jobs.tasks import run_sweep
from entroflux.maps.cofactors import cofactors_of
from tests.servers import ask, free_port, gunicorn, post

RATE, CLASS, P95_MS = 5, 30, 200
MODEL = {"builtin": "e_coli_core"}


def user(port, seed, seconds, first):
    """Drags three sliders at random. A step is timed from when it was due, not when it was sent."""
    dice, connection = random.Random(seed), HTTPConnection("127.0.0.1", port, timeout=10)
    place, steps = {"oxygen": -15.0, "glucose": -10.0, "c": 0.0}, []
    limits = {"oxygen": (-25, 0), "glucose": (-20, -6), "c": (-6, 6)}
    start = time.perf_counter() + dice.random() / RATE
    for index in range(seconds * RATE):
        slider = list(place)[(seed + index // 10) % 3]
        place[slider] = float(np.clip(place[slider] + dice.uniform(-1, 1), *limits[slider]))
        bounds = {"EX_o2_e": [place["oxygen"], 1000], "EX_glc__D_e": [place["glucose"], 1000]}
        scenario = {"bounds": bounds, "c": {"PGI": place["c"]}}
        state = {
            "model": MODEL,
            "scenario": scenario,
            "view": {"scales": first["solution"]["hold"]},
        }
        due = start + index / RATE
        time.sleep(max(0, due - time.perf_counter()))
        try:
            answer = ask(connection, "step", {"state": state, "mapKey": first["mapKey"]})
        except (OSError, HTTPException):
            answer = b""
            connection.close()
        steps.append((1000 * (time.perf_counter() - due), scenario, answer))
        if time.perf_counter() - due > 5:
            break
    connection.close()
    return steps


def crowd(port, users, seconds, label=""):
    first = post(port, "step", {"state": {"model": MODEL}})
    with ThreadPoolExecutor(users) as pool:
        runs = pool.map(lambda seed: user(port, seed, seconds, first), range(users))
        steps = [step for run in runs for step in run]
    median, p95 = np.percentile([step[0] for step in steps], [50, 95])
    errors = sum(b'"solution"' not in step[2] for step in steps)
    print(
        f"{users:4} users, {seconds} s{label}: {len(steps)} steps, median {median:.0f} ms, "
        f"p95 {p95:.0f} ms (target {P95_MS}), {errors} errors"
    )
    return steps, p95 <= P95_MS and not errors


def researcher(port, model):
    """Uploads a genome-scale model and opens it, while a 50 × 50 sweep runs as the page runs it."""
    order = {"vary": PLANE, "of": []}
    sweep = start_job(run_sweep, model=MODEL, scenario={}, order=order)
    parts = {"model": b"{}", "file": model.read_bytes()}
    head = b'--x-x\r\nContent-Disposition: form-data; name="%s"; filename="m"\r\n\r\n'
    body = b"".join(head % name.encode() + data + b"\r\n" for name, data in parts.items())
    form = {"Content-Type": "multipart/form-data; boundary=x-x"}
    with urlopen(Request(f"http://127.0.0.1:{port}/api/open", body + b"--x-x--", form)) as reply:
        answer = json.load(reply)
    while "job" in answer:
        time.sleep(0.2)
        answer = post(port, "open-news", answer)
    assert "solution" in post(port, "step", {"state": {"model": answer["model"]}})
    while job_status(sweep).state == "running":
        time.sleep(0.2)


def largest_difference(steps):
    """Between each answer and the same scenario solved alone, in fluxes and in potentials."""
    network, worst = load("e_coli_core"), 0.0
    for _, scenario, answer in steps:
        alone = solve(network, Scenario(**scenario, ground=cofactors_of(network)))
        served = json.loads(answer)["solution"]
        worst = max(
            worst,
            *(abs(v - alone.flux[network.column(k)]) for k, v in served["flux"].items()),
            *(abs(u - alone.potential[network.row(k)]) for k, u in served["potential"].items()),
        )
    return worst


def megabytes(server):
    return sum(each.memory_info().rss for each in psutil.Process(server.pid).children()) / 1e6


def main():
    port = free_port()
    with tempfile.TemporaryDirectory() as store, gunicorn(port, ENTROFLUX_STORE=store) as server:
        crowd(port, CLASS, 10, " (warming up)")
        before = megabytes(server)
        steps, _ = crowd(port, CLASS, 60)
        more, _ = crowd(port, CLASS, 10)
        print(f"memory over {len(steps + more)} steps: {before:.0f} → {megabytes(server):.0f} MB")
        print(
            f"largest difference from a solve alone: {largest_difference(steps):.1e} (target 1e-6)"
        )
        large = Path(sys.argv[1]) if sys.argv[1:] else builtin_path("iJO1366")
        with ThreadPoolExecutor(1) as pool:
            other = pool.submit(researcher, port, large)
            crowd(port, CLASS, 15, f", beside a sweep and an upload of {large.name}")
            other.result()
        for users in range(45, 301, 15):
            if not crowd(port, users, 8)[1]:
                print(f"gives way at {users} users")
                break


if __name__ == "__main__":
    main()
