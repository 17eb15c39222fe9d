"""Heavy requests, on a real server."""

import gzip
import json
import time
from contextlib import closing, suppress
from http.client import HTTPConnection
from threading import Event
from urllib.parse import urlsplit

import psutil
import pytest

from entroflux import load, solve
from entroflux.ui.app import create_app
from entroflux.ui.serving.dispatch import equip
from entroflux.ui.serving.sharing import Share
from entroflux.ui.serving.turns import Turns
from entroflux.ui.serving.weight import is_heavy, state_in
from tests.browser import serving
from tests.servers import SLOW, post

CORE, LARGE = {"builtin": "e_coli_core"}, {"builtin": "iJO1366"}


@pytest.fixture(scope="module")
def port():
    with serving("--workers", 1) as url:
        yield urlsplit(url).port


def sidecars(port):
    for server in psutil.Process().children():
        with suppress(psutil.Error):
            if any(each.laddr.port == port for each in server.net_connections("tcp")):
                children = server.children()
                return [each for each in children if "sidecar" in "".join(each.cmdline())]
    return []


def outcome(port, answer):
    while "job" in answer:
        time.sleep(0.1)
        answer = post(port, "progress", answer).get("answer", answer)
    return answer


def test_a_slow_step_holds_nobody_up_and_cancel_ends_its_process(port):
    slow = post(port, "step", {"state": SLOW, "patient": True})
    [working] = sidecars(port)
    assert "solution" in post(port, "step", {"state": {"model": CORE}})

    by_scs = {"state": {"model": {"builtin": "chain"}, "scenario": {"solver": "scs"}}}
    answer = outcome(port, post(port, "step", by_scs | {"patient": True}))
    alone = solve(load("chain")).dissipation
    assert float(answer["solution"]["readouts"]["dissipation"]) == pytest.approx(alone, rel=1e-4)
    assert post(port, "step", by_scs) == answer

    assert "doing" in post(port, "progress", slow)
    post(port, "cancel", slow)
    assert outcome(port, slow) == {"message": "Cancelled."}
    working.wait(30)


def test_a_sidecar_that_dies_is_reported_and_replaced(port):
    slow = post(port, "step", {"state": SLOW, "patient": True})
    for each in sidecars(port):
        each.kill()
    assert "out of memory" in outcome(port, slow)["message"]
    assert "solution" in post(port, "step", {"state": {"model": LARGE}})


@pytest.mark.parametrize(
    ("state", "heavy"),
    [
        ({"model": CORE}, False),
        ({"model": {"builtin": "none"}, "scenario": 3, "view": {"options": []}}, False),
        ({"model": {"stored": "network-" + "0" * 32}}, False),
        ({"model": LARGE}, True),
        ({"model": {"text": "\n".join(f"R{n}: A{n} --> A{n + 1}" for n in range(200))}}, True),
        ({"model": CORE, "scenario": {"solver": "scs"}}, True),
        ({"model": CORE, "view": {"options": {"compare": {"pinned": {"solver": "scs"}}}}}, True),
    ],
)
def test_a_state_is_weighed_wherever_a_request_holds_it(state, heavy):
    feed, action = {"inputs": [[], {"value": {"state": state}}]}, {"state": [{"value": state}]}
    for body in ({"state": state}, feed, action):
        assert is_heavy(state_in(body)) == heavy


def test_a_step_is_answered_alike_by_the_short_way_and_by_flask(port):
    body = {"state": {"model": CORE, "scenario": {"c": {"PGI": 1.5}}}}
    alone = create_app().server.test_client().post("/api/step", json=body).json
    plain = json.dumps(body).encode()
    for data, coding in ((plain, ""), (plain, "gzip"), (iter([plain[:9], plain[9:]]), "")):
        with closing(HTTPConnection("127.0.0.1", port)) as connection:
            headers = {"Content-Type": "application/json", "Accept-Encoding": coding}
            connection.request("POST", "/api/step", data, headers)
            reply = connection.getresponse()
            answer = json.loads(gzip.decompress(reply.read()) if coding else reply.read())
        assert "dur=" in reply.headers["Server-Timing"]
        assert answer["solution"]["flux"] == pytest.approx(alone["solution"]["flux"], abs=1e-7)
        assert answer["map"] == alone["map"]
    assert (
        "half a character"
        in post(port, "step", {"state": {"model": {"text": "\ud800"}}})["message"]
    )
    assert "one JSON object" in post(port, "step", [1])["message"]


def test_a_turn_that_goes_on_is_not_waited_for():
    turns, through = Turns(), Event()

    def slow():
        turns.submit(through.set)
        return through.wait(30)

    assert turns.submit(slow).result()
    with pytest.raises(ZeroDivisionError):
        turns.submit(lambda: 1 / 0).result()


def test_processes_share_a_class_evenly_even_if_one_is_always_quicker():
    shares, held = Share.among(2), [0, 0]
    for _ in range(400):
        willing = [share.may_accept(held[share.place]) for share in shares * 2][2:]
        held[willing.index(True)] += 1
    assert min(held) > 185


def test_files_are_compressed_and_still_revalidate():
    equip(server := create_app().server)
    client, path = server.test_client(), "/assets/css/base.css"
    accepts = {"Accept-Encoding": "gzip"}
    packed = client.get(path, headers=accepts)
    assert gzip.decompress(packed.data) == client.get(path).data
    known = {"If-None-Match": packed.headers["ETag"]}
    assert client.get(path, headers=accepts | known).status_code == 304
