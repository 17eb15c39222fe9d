"""A slider step: solve, and send back only numbers and styles.

The map's SVG rides along when the browser does not have it yet.
"""

import math
from collections.abc import Mapping
from itertools import compress
from typing import Any, cast

import numpy as np

from entroflux.maps.colouring import Colouring
from entroflux.maps.legend import legend_items
from entroflux.maps.picture import Stroke
from entroflux.maps.showing import ShownMap
from entroflux.model.errors import EntrofluxError, InfeasibleError
from entroflux.model.json_entries import entry, ids
from entroflux.model.values import Vector, finite_or_none
from entroflux.ui.api.answer import Problem, Solution, StepAnswer
from entroflux.ui.api.map_data import map_data_of
from entroflux.ui.api.shared_answers import SharedAnswers
from entroflux.ui.core.features import active_panels, all_parts
from entroflux.ui.core.map_picture import colouring_of, picture_of_page
from entroflux.ui.core.page import Page
from entroflux.ui.core.route import Route
from entroflux.ui.core.stages import Staged, finish
from entroflux.ui.lessons.bookmark import mentioned_in_lesson
from entroflux.ui.shell.changes import change_list
from entroflux.ui.shell.summary import largest_exchanges, slider_notes, total_readouts
from entroflux.ui.widgets.time_chart import course_markup


def step(body: Mapping[str, Any]) -> StepAnswer:
    """Answer a slider step: a solution or a problem, and the map if the browser lacks it."""
    return finish(_step_in_stages(body))


def _step_in_stages(body: Mapping[str, Any]) -> Staged[StepAnswer]:
    """`step`, in stages. The page keeps its scenario and its solution for the later ones."""
    page = Page(body.get("state"))
    answer: StepAnswer = {"changes": change_list(page)}
    yield
    drawn = None
    try:
        drawn = page.drawn
        yield
        _ = page.scenario
        yield
        _ = page.state
        yield
        colouring, moving = colouring_of(page), entry(body, "moving", False)
        yield
        shown = picture_of_page(page, colouring, moving)
        yield
        readouts = _readouts(page, moving)
        yield
        sliders = [key for key in ids(body, "sliders") if key in page.network.reaction_index]
        answer["solution"] = _solution(page, shown, colouring, sliders, readouts)
        drawn = shown.drawn
    except EntrofluxError as error:
        answer["problem"] = _problem(error, page)
    if entry(body, "course", False):
        answer["course"] = course_markup(page)
    if drawn:
        map_data = map_data_of(page, drawn)
        answer["mapKey"] = map_data["key"]
        if map_data["key"] != body.get("mapKey"):
            answer["map"] = map_data
    return answer


def _readouts(page: Page, moving: bool) -> dict[str, str]:
    readouts = total_readouts(page, moving)
    for part in all_parts():
        if part.readouts:
            readouts |= part.readouts(page)
    for panel in active_panels(page):
        if panel.readouts:
            readouts |= panel.readouts(page)
    return readouts


def _solution(
    page: Page, shown: ShownMap, colouring: Colouring, sliders: list[str], readouts: dict[str, str]
) -> Solution:
    network, state, drawn, picture = page.network, page.state, shown.drawn, shown.picture
    factor = page.units.factor
    flux = _by_id(drawn.reactions, colouring.flux[drawn.columns])
    undrawn = [key for key in sliders if key not in flux]
    if undrawn:
        flux |= _by_id(undrawn, colouring.flux[[network.column(key) for key in undrawn]])
    other, delta_u, potential = colouring.other, state.delta_u, state.potential
    if other:
        delta_u, potential = other.delta_u, potential * math.nan
    return {
        "strokes": cast(Mapping[str, Stroke], picture.plain_strokes),
        "fills": picture.fills,
        "assumed": sorted(picture.assumed),
        "pale": bool(picture.pale),
        "numbers": shown.numbers,
        "named": [
            *mentioned_in_lesson(page),
            *(("reaction", key) for key in sorted(colouring.lit)),
        ],
        "caption": " · ".join(filter(None, (shown.caption, _caption_hint(page, shown)))),
        "legend": [part for _, part in legend_items(picture)],
        "hold": picture.fitted,
        "readouts": readouts,
        "warnings": state.warnings,
        "exchanges": largest_exchanges(page),
        "notes": slider_notes(page, sliders),
        "flux": flux,
        "fluxName": other.name if other else "flux",
        "deltaU": _by_id(drawn.reactions, factor * delta_u[drawn.columns]),
        "potential": _by_id(drawn.partners, factor * potential[drawn.partner_rows]),
    }


def _caption_hint(page: Page, shown: ShownMap) -> str:
    """A hint to add to the caption on the page, but not in an exported figure."""
    view, network = page.view, page.network
    if view.reaction in network.reaction_index and view.reaction not in shown.drawn.reactions:
        return f"{view.reaction} is not drawn here"
    if (
        view.metabolite in network.metabolite_index
        and view.metabolite not in shown.drawn.metabolites
    ):
        return f"{network.metabolite(view.metabolite).label} is not drawn here"
    growing = view.framing.part == "neighbourhood" and not view.landscape
    return "Double-click a node to grow it" if growing else ""


def _problem(error: EntrofluxError, page: Page) -> Problem:
    problem: Problem = {"message": str(error), "clashes": [], "repair": {}}
    # No change of bounds mends boundary fluxes that the user gave.
    if isinstance(error, InfeasibleError) and not page.scenario.boundary_fluxes:
        problem["clashes"] = [(clash.reaction, clash.side) for clash in error.clashes]
        problem["repair"] = {
            key: (finite_or_none(lower), finite_or_none(upper))
            for key, (lower, upper) in error.repair.items()
        }
    return problem


def _by_id(ids: list[str], values: Vector) -> dict[str, float]:
    """The values that are finite, to nine decimals."""
    pairs = zip(ids, values.round(9).tolist(), strict=True)
    return dict(compress(pairs, np.isfinite(values).tolist()))


def _is_cacheable(_: Mapping[str, Any], answer: StepAnswer) -> bool:
    """Whether an answer is a solution, or bounds that clash. Any other problem may pass."""
    return "solution" in answer or bool(answer["problem"].get("clashes"))


STEP_ANSWERS = SharedAnswers("step", _step_in_stages, keeps=_is_cacheable)
STEP = Route("step", STEP_ANSWERS)
