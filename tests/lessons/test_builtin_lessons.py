"""Walks every lesson that ships, by the same edits and routes as the page."""

import itertools
import json
import re

import numpy as np
import pytest

from entroflux.lessons.check import rehearse
from entroflux.lessons.expressions import holds
from entroflux.lessons.library import builtin_lessons
from entroflux.lessons.prose import Symbol
from entroflux.lessons.readings import Reading
from entroflux.ui.core.edits import at, put
from entroflux.ui.core.page import Page
from entroflux.ui.lessons.bookmark import Bookmark
from entroflux.ui.lessons.card import verdict_name
from entroflux.ui.lessons.sliders import control_for
from entroflux.ui.panels.lessons import open_lesson
from entroflux.ui.shell.lesson import LESSON
from entroflux.ui.widgets.glossary import GLOSSARY
from tests.edits import applied

LESSONS = builtin_lessons()
STEPS = [
    Bookmark(name, number=number)
    for name, lesson in LESSONS.items()
    for number in range(1, len(lesson.steps) + 1)
]


def every(bookmarks):
    return pytest.mark.parametrize("bookmark", bookmarks, ids=lambda b: f"{b.name}-{b.number}")


def opened(bookmark):
    opening, *edits = json.loads(json.dumps(bookmark.edits()))
    return applied({"model": opening["value"]}, edits)


def spec_of(scene, knob):
    return json.loads(getattr(control_for(scene, knob), "data-control"))


def stops(spec):
    """Every value at which a drag or an arrow key can leave the slider."""
    low, high = np.log10(spec["span"]) if spec.get("log") else spec["span"]
    grid = np.arange(round(low / spec["step"]), round(high / spec["step"]) + 1) * spec["step"]
    return np.array([float(f"{10**x:.3g}" if spec.get("log") else f"{x:.10g}") for x in grid])


def dragged(state, scene, move, value):
    setting = Page(state).setting
    return applied(state, [put(move.knob.path, move.knob.stored(value, setting))])


def after_dragging(bookmark):
    """Each of the step's moves, made with its slider, to the nearest stop."""
    state, scene = opened(bookmark), bookmark.scene
    for move in scene.step.moves:
        spec, value = spec_of(scene, move.knob), move.value
        if "span" in spec:
            assert spec["span"][0] <= value <= spec["span"][1]
            value = min(stops(spec), key=lambda stop: abs(stop - move.value))
        state = dragged(state, scene, move, value)
    return state


def is_met(bookmark, state):
    return bool(LESSON.readouts(Page(state)).get(verdict_name(bookmark, "met")))


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_passes_the_checks_that_a_teachers_does_and_ends_in_a_challenge(name):
    lesson = LESSONS[name]
    open_lesson(lesson.text)
    assert 5 <= lesson.minutes <= 10
    assert [step.challenge for step in lesson.steps] == [False] * (len(lesson.steps) - 1) + [True]


@every(STEPS)
def test_a_step_lights_a_control_and_types_no_result_into_its_text(bookmark):
    step = bookmark.scene.step
    rehearse(bookmark.scene)
    assert all([step.say, step.ask, step.lit, step.watch, step.explain])
    for piece in itertools.chain(*(prose.pieces for prose in step.prose)):
        if isinstance(piece, str):
            assert not re.search(r"\d", re.sub(r"(?i)(step |upper |R)\d|c = 0", "", piece))
        if isinstance(piece, Symbol):
            assert piece.name in GLOSSARY


@every([each for each in STEPS if not each.lesson.steps[each.number - 1].challenge])
def test_the_solver_picks_the_right_answer_and_no_other(bookmark):
    scene, before, after = bookmark.scene, Page(opened(bookmark)), Page(after_dragging(bookmark))
    moments = {
        "start": Reading(before.state, before.view),
        "after": Reading(after.state, after.view),
    }
    assert len(scene.step.choices) == 3
    for choice in scene.step.choices:
        assert choice.claim
        assert holds(choice.claim, moments) == choice.right
    assert not LESSON.readouts(before)["lesson moved"]
    assert LESSON.readouts(after)["lesson moved"]


@every([each for each in STEPS if each.lesson.steps[each.number - 1].challenge])
def test_a_challenge_is_met_by_its_sliders_and_only_so(bookmark):
    assert not is_met(bookmark, opened(bookmark))
    solved = after_dragging(bookmark)
    assert is_met(bookmark, solved)
    assert not is_met(bookmark, applied(solved, [put(at("scenario.c_shift"), 1e-4)]))
    assert not is_met(bookmark, solved | {"model": {"builtin": "chain"}})


def test_an_infeasible_state_meets_no_challenge():
    bookmark = Bookmark("e_coli", number=4)
    state = applied(opened(bookmark), [put(at("scenario.bounds", "EX_o2_e"), [-900, -800])])
    assert LESSON.readouts(Page(state)) == {}


def test_quoted_numbers_agree_with_closed_forms():
    def after(name, number, quantity, key=""):
        return Bookmark(name, number=number).scene.moments["after"].of(quantity, key)

    assert after("currents", 1, "u", "tap") == pytest.approx(9 * 10 / 20.01)
    assert after("resistance", 1, "drop", "R2") == pytest.approx(2 * np.arcsinh(2 * np.exp(3)))
    assert after("coupling", 1, "flux", "PUMP") == pytest.approx(2 * np.sinh(2))
    assert after("flux_balance", 4, "dissipation") == pytest.approx(12 * np.arcsinh(1))
