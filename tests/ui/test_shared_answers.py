"""The cache of answers: students share what is the same, and nobody gets what is not theirs."""

import json

import pytest

from entroflux import Scenario, load, solve
from entroflux.formats.reaction_list.reader import parse_reaction_list
from entroflux.references import refer_to
from entroflux.store.blobs import shared_store
from entroflux.ui.api import shared_answers
from entroflux.ui.api.shared_answers import SharedAnswers
from entroflux.ui.api.step import STEP, step
from entroflux.ui.app import create_app
from entroflux.ui.lessons.bookmark import Bookmark
from entroflux.ui.serving.dispatch import Dispatcher
from tests.edits import applied
from tests.ui.drawer import Drawer

CORE = {"builtin": "e_coli_core"}


@pytest.fixture(autouse=True)
def empty_cache():
    shared_answers._ANSWERS.clear()


def asked(state, **more):
    return json.loads(STEP.answer({"state": state, **more}))


def is_kept(state):
    asked(state)
    return STEP.answer.known({"state": state}) is not None


def student(**own):
    edits = [{"op": "put", "path": ["view", "options", "lesson", k], "value": own[k]} for k in own]
    return json.loads(json.dumps(applied({}, [*Bookmark("e_coli").edits(), *edits])))


def test_students_who_predicted_differently_share_an_answer_that_is_right_for_each():
    first, second = student(choice=1), student(choice=3, moved=True, more=True)
    second["view"]["zoom"] = [10, 20, 2]
    asked(first)
    shared = json.loads(STEP.answer.known({"state": second}))["solution"]
    alone = json.loads(json.dumps(step({"state": second})))["solution"]
    assert shared == alone


def test_the_front_finds_a_known_answer_and_leaves_the_rest_to_a_thread():
    dispatcher, data = Dispatcher(create_app()), json.dumps({"state": student()}).encode()
    assert dispatcher.cached_reply(STEP.path, data) is None
    assert dispatcher.cached_reply(STEP.path, b"[not JSON") is None
    worked_out = dispatcher.reply(STEP.path, data)
    assert dispatcher.cached_reply(STEP.path, data) == worked_out
    assert dispatcher.cached_reply("/api/stale", data) is None


def test_a_typed_value_beside_a_stop_gets_its_own_answer():
    for oxygen in (-10, -10.000001):
        scenario = {"bounds": {"EX_o2_e": [oxygen, 1000]}}
        flux = asked({"model": CORE, "scenario": scenario})["solution"]["flux"]
        exact = solve(load("e_coli_core"), Scenario(**scenario))
        assert flux["EX_o2_e"] == pytest.approx(oxygen, abs=1e-9)
        assert flux["PGI"] == pytest.approx(exact.flux[exact.network.column("PGI")], abs=1e-8)


def test_all_else_in_a_request_tells_answers_apart():
    first = asked({"model": CORE})
    assert "map" in first
    assert "map" not in asked({"model": CORE}, mapKey=first["mapKey"])
    dark = asked({"model": CORE, "view": {"theme": "dark"}})
    assert dark["solution"]["strokes"] != first["solution"]["strokes"]


def test_a_model_that_was_missing_shows_once_it_is_uploaded_again():
    network = parse_reaction_list("IN: -> Once [1, 1]\nR: Once <-> B\nOUT: B ->", "Lost")
    state = {"model": refer_to(network)}
    shared_store().delete(state["model"]["stored"])
    assert "expired" in asked(state)["problem"]["message"]
    refer_to(network)
    assert asked(state)["solution"]["flux"]["R"] == pytest.approx(1)
    assert is_kept(state)


def test_nothing_is_kept_that_rests_on_a_job(instant_jobs, server):
    drawer = Drawer(server, {"model": CORE, "view": {"panel": "ranges"}})
    assert is_kept(drawer.state)
    drawer.click("spread-start")
    assert "options" in drawer.state["view"]
    assert not is_kept(drawer.state)


def test_nothing_is_kept_until_the_standard_energies_are_there(monkeypatch):
    state = {"model": CORE, "scenario": {"gibbs": True}}
    with monkeypatch.context() as patch:
        patch.setattr(shared_answers, "is_ready", lambda *_: False)
        assert not is_kept(state)
    assert is_kept(state)


def test_answers_that_are_asked_for_again_take_less_room_and_stay_the_same():
    route = SharedAnswers("filler", lambda body: [body["number"]] * 20_000, keeps=lambda *_: True)
    bodies = [{"state": {"model": CORE}, "number": number} for number in range(100)]
    first = [(route(body), route(body))[0] for body in bodies]
    assert sum(map(len, first)) > shared_answers.CAPACITY
    assert [route.known(body) for body in bodies] == first


def test_the_cache_is_bounded_and_drops_what_was_used_longest_ago():
    route = SharedAnswers("filler", lambda body: "x" * 50_000, keeps=lambda *_: True)
    bodies = [{"state": {"model": CORE}, "number": number} for number in range(400)]
    for body in bodies:
        route(body)
        route(bodies[0])
    kept = shared_answers._ANSWERS.values()
    assert sum(len(each.data) for each in kept) <= shared_answers.CAPACITY
    assert route.known(bodies[0])
    assert route.known(bodies[-1])
    assert route.known(bodies[1]) is None
