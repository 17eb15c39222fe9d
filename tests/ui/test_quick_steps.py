"""Only a step that is sure to be quick is answered on the event loop."""

import json
from dataclasses import replace

import pytest

from entroflux import Scenario, load, solve
from entroflux.model.errors import NotConvergedError
from entroflux.solvers import ep
from entroflux.solvers.checks import is_optimal
from entroflux.ui.api.step import STEP
from entroflux.ui.app import create_app
from entroflux.ui.serving import quick_steps
from entroflux.ui.serving.dispatch import Dispatcher, quick_replies

MODEL = "e_coli_core"


def request(c, view=None, **settings):
    scenario = {"c": {"PGI": c}, **settings}
    state = {"model": {"builtin": MODEL}, "scenario": scenario, "view": view or {}}
    return json.dumps({"state": state}).encode()


def batch_replies(dispatcher, requests):
    steps = [dispatcher.quick_step(STEP.path, data) for data in requests]
    replies = iter(quick_replies(filter(None, steps)))
    return [next(replies) if step else None for step in steps]


def quick_reply(dispatcher, data):
    return batch_replies(dispatcher, [data])[0]


@pytest.fixture
def dispatcher(monkeypatch):
    """One that takes every step for quick, however slow the machine."""
    monkeypatch.setattr(quick_steps, "_QUICK_SECONDS", 1e9)
    return Dispatcher(create_app())


def test_a_step_like_the_last_is_answered_at_once_and_rightly(dispatcher):
    assert quick_reply(dispatcher, request(0.123)) is None
    dispatcher.reply_or_job(STEP.path, request(0.123))
    flux = json.loads(quick_reply(dispatcher, request(2.345)).body)["solution"]["flux"]
    network = load(MODEL)
    alone = solve(network, Scenario(c={"PGI": 2.345}))
    assert flux["PGI"] == pytest.approx(alone.flux[network.column("PGI")])
    assert quick_reply(dispatcher, request(1, knock_outs=["PFK"])) is None
    assert quick_reply(dispatcher, request(1, view={"framing": {"count": 7}})) is None


def test_each_step_of_a_batch_gets_its_own_answer_whatever_becomes_of_the_others(dispatcher):
    def with_bounds(c, **bounds):
        return request(c, bounds={"EX_o2_e": [-c, 1000], **bounds})

    dispatcher.reply_or_job(STEP.path, with_bounds(9.1))
    values = 3.21, 0.0, 12.3, 3.21
    starved, unknown = with_bounds(1.1, EX_glc__D_e=[0, 0]), with_bounds(1.2, nothing=[0, 1])
    steps = [starved, b"[", unknown, request(1.3, respect_bounds=True), *map(with_bounds, values)]
    replies = batch_replies(dispatcher, steps)
    assert replies[1] is None
    assert "nothing" in json.loads(replies[2].body)["problem"]["message"]
    assert replies[3] is None
    starved_reply = replies[0] or dispatcher.reply_or_job(STEP.path, starved)
    assert json.loads(starved_reply.body)["problem"]["clashes"]
    network = load(MODEL)
    for c, reply in zip(values, replies[4:], strict=True):
        alone = solve(network, Scenario(c={"PGI": c}, bounds={"EX_o2_e": (-c, 1000)}))
        flux = json.loads(reply.body)["solution"]["flux"]
        assert flux == pytest.approx({k: alone.flux[network.column(k)] for k in flux}, abs=1e-8)


def test_a_step_that_took_long_sends_the_next_to_a_thread(dispatcher, monkeypatch):
    dispatcher.reply_or_job(STEP.path, request(0.234))
    monkeypatch.setattr(quick_steps, "_QUICK_SECONDS", 0)
    assert quick_reply(dispatcher, request(0.345))
    assert quick_reply(dispatcher, request(0.456)) is None


@pytest.mark.parametrize("more", [{"respect_bounds": True}, {"view": {"panel": "map"}}])
def test_open_ended_work_always_goes_to_a_thread(dispatcher, more):
    assert b'"solution"' in dispatcher.reply_or_job(STEP.path, request(0.567, **more)).body
    assert quick_reply(dispatcher, request(0.678, **more)) is None


def test_a_step_is_given_up_before_scs_restarts_it(dispatcher, monkeypatch):
    def stall(*_):
        raise NotConvergedError("Stalled.")

    dispatcher.reply_or_job(STEP.path, request(0.789))
    with monkeypatch.context() as patch:
        patch.setattr(ep, "newton", stall)
        assert quick_reply(dispatcher, request(0.891)) is None
    assert b'"solution"' in dispatcher.reply_or_job(STEP.path, request(0.891)).body


@pytest.mark.parametrize("data", [b"[", b"{}", b'{"state": 1}', b'{"state": {"view": []}}'])
def test_a_malformed_step_is_left_to_the_usual_refusal(dispatcher, data):
    assert dispatcher.reply_or_job(STEP.path, data).status in (200, 400)
    assert quick_reply(dispatcher, data) is None


def test_the_quick_check_of_the_laws_finds_a_wrong_flux_or_potential():
    network = load(MODEL)
    state = solve(network)
    assert is_optimal(state)
    for name, place in (("flux", network.column("PGI")), ("potential", network.row("g6p_c"))):
        values = getattr(state, name).copy()
        values[place] += 1e-3
        assert not is_optimal(replace(state, **{name: values}))
