"""A step's card. `data-during` names the phases in which a part of it shows."""

from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from entroflux.lessons.lesson import Turn, on_line
from entroflux.lessons.library import builtin_lessons
from entroflux.lessons.scene import Scene
from entroflux.model.wording import format_number
from entroflux.ui.core.edits import Edit, drop, put, show_panel
from entroflux.ui.core.page import Page
from entroflux.ui.lessons.bookmark import Bookmark, LessonOptions
from entroflux.ui.lessons.sliders import control_for
from entroflux.ui.lessons.words import paragraphs, words
from entroflux.ui.widgets.basics import attributes, button, digest, note, readout
from entroflux.ui.widgets.controls import switch

_WHAT = {"lower": "the lower bound", "upper": "the upper bound"}


def verdict_name(bookmark: Bookmark, verdict: str) -> str:
    return f"lesson {bookmark.name} {bookmark.number} {verdict}"


def leave_button() -> Component:
    return button(
        "Leave", drop(LessonOptions.whole()), style="quiet", aria_label="Leave the lesson"
    )


def card(page: Page, bookmark: Bookmark) -> Component:
    lesson, scene = bookmark.lesson, bookmark.scene
    step = scene.step
    if page.model != step.model:
        body = [html.P("The network has changed. Start the step again to go on.")]
    else:
        body = _challenge(bookmark) if step.challenge else _prediction(scene)
    place = f"{lesson.title} · {bookmark.number}/{len(lesson.steps)}"
    return html.Section(
        [
            html.Div([html.Small(place), leave_button()], className="place"),
            html.H2(f"{'Challenge: ' * step.challenge}{step.title}", tabIndex=-1),
            *body,
            _ways_on(bookmark),
        ],
        id="lesson",
        # assets/js/lesson.mjs marks and hides its parts, so another card must not inherit them.
        key=digest([bookmark.name, bookmark.text, bookmark.number, page.model == step.model]),
        **attributes(
            aria_label="Lesson",
            data_name=bookmark.name,
            data_step=bookmark.number,
            data_own_panel=scene.start["view"].get("panel"),
            data_kind="challenge" if step.challenge else "prediction" if step.choices else "plain",
        ),
    )


def _during(phases: str, *children: Any, **more: Any) -> Component:
    return html.Div(list(children), **attributes(data_during=phases, **more))


def _prediction(scene: Scene) -> list[Any]:
    step = scene.step
    answers = [words(scene, choice.text) for choice in step.choices]
    right = next((n for n, choice in enumerate(step.choices, start=1) if choice.right), 0)
    choices = [
        button(
            text, put(LessonOptions.choice, n), data_choice=n, data_right="" if n == right else None
        )
        for n, text in enumerate(answers, start=1)
    ]
    correct = words(scene, step.choices[right - 1].text) if right else []
    verdicts = [
        html.B("✓ As you predicted.", **attributes(data_verdict="right")),
        html.B(["Not quite. The answer: ", *correct], **attributes(data_verdict="wrong")),
    ]
    # The explanation's numbers are those at the mark, wherever the slider has gone since.
    stops = [format_number(move.value) for move in step.moves if move.knob.scale != "switch"]
    mark = note(f"With the slider at {' and '.join(stops)}:") if stops else None
    orders = f"Now {', and '.join(map(_order, step.moves))}. "
    return [
        _during("predict" if step.choices else "move explain", *paragraphs(scene, step.say)),
        *paragraphs(scene, step.ask, "question"),
        html.Div(choices, className="choices", role="group", **attributes(aria_label="Predict")),
        *_bench(scene),
        _during(
            "move", orders, button("Do it for me", *_moves(scene), style="link"), role="status"
        ),
        _during("explain", *verdicts, mark, *paragraphs(scene, step.explain), data_outcome=""),
    ]


def _challenge(bookmark: Bookmark) -> list[Any]:
    scene = bookmark.scene
    step = scene.step
    solution = button("Show a solution", *_moves(scene), style="link")
    verdicts = [
        html.B(readout(verdict_name(bookmark, "met"), data_verdict="met")),
        readout(verdict_name(bookmark, "unfair"), data_verdict="unfair"),
    ]
    return [
        *paragraphs(scene, step.say),
        *paragraphs(scene, step.ask, "question"),
        *_bench(scene),
        html.Div(verdicts, role="status"),
        _during(
            "try", html.Details([html.Summary("Hint"), *paragraphs(scene, step.hint), solution])
        ),
        _during("explain", *paragraphs(scene, step.explain), data_outcome=""),
    ]


def _bench(scene: Scene) -> list[Any]:
    """The step's sliders, and the numbers to watch while they move."""
    step, sliders = scene.step, []
    for knob, line in step.sliders.items():
        with on_line(line):
            lit = "lit" if knob in step.lit else "unlit"
            marks = attributes(data_knob=str(knob))
            sliders.append(html.Div(control_for(scene, knob), className=lit, **marks))
    return [*sliders, *paragraphs(scene, step.watch, "watch")]


def _order(move: Turn) -> str:
    if move.knob.scale == "switch":
        return f"{'tick' if move.value else 'clear'} the lit box"
    return f"move {_WHAT.get(move.knob.name, 'the lit slider')} to {format_number(move.value)}"


def _moves(scene: Scene) -> list[Edit]:
    edits = []
    for move in scene.step.moves:
        value: Any = scene.after
        for key in move.knob.path:
            value = value[key]
        edits.append(put(move.knob.path, value))
    return edits


def _ways_on(bookmark: Bookmark) -> Component:
    number, names = bookmark.number, list(builtin_lessons())
    later = [] if bookmark.text else names[names.index(bookmark.name) + 1 :]
    if number < len(bookmark.lesson.steps):
        label, onwards = "Next", replace(bookmark, number=number + 1).edits()
    elif later:
        label, onwards = "Next lesson", Bookmark(later[0]).edits()
    else:
        label, onwards = "Finish", [drop(LessonOptions.whole()), show_panel("lessons")]
    back = replace(bookmark, number=number - 1).edits() if number > 1 else []
    return html.Div(
        [
            button("Back", *back, data_go="back") if back else None,
            button("Start again", *bookmark.edits(), style="quiet", data_go="again"),
            button(label, *onwards, data_go="next"),
            switch("Show all controls", LessonOptions.more),
        ],
        className="row ways",
    )
