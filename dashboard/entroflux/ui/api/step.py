"""A slider step: solve, and send back only numbers and styles.

The map's SVG rides along when the browser does not have it yet.
"""

import math
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from entroflux.maps.legend import legend_parts
from entroflux.maps.picture import Drawn, paint
from entroflux.maps.svg import render_svg
from entroflux.maps.view import entry, ids
from entroflux.model.equation import equation
from entroflux.model.errors import EntrofluxError, InfeasibleError
from entroflux.model.values import Vector, finite_or_none
from entroflux.store.keys import key_for
from entroflux.store.networks import network_key
from entroflux.ui.api.answer import Chart, Problem, Solution, StepAnswer
from entroflux.ui.core.features import active_panels, all_parts
from entroflux.ui.core.page import Page
from entroflux.ui.core.painting import colouring_of
from entroflux.ui.core.route import Route
from entroflux.ui.shell.changes import changes
from entroflux.ui.shell.summary import exchanges, headline, slider_notes


def step(body: Mapping[str, Any]) -> StepAnswer:
    page = Page(body.get("state"))
    answer: StepAnswer = {"changes": changes(page)}
    try:
        chart = _map(page.drawn)
        answer["mapKey"] = chart["key"]
        if chart["key"] != entry(body, "mapKey", ""):
            answer["map"] = chart
        sliders = [key for key in ids(body, "sliders") if key in page.network.reaction_index]
        answer["solution"] = _solution(page, sliders)
    except EntrofluxError as error:
        answer["problem"] = _problem(error, page)
    return answer


def _solution(page: Page, sliders: list[str]) -> Solution:
    network, state, drawn, view = page.network, page.state, page.drawn, page.view
    colouring = colouring_of(page)
    picture = paint(drawn, state, colouring, view.scales, view.dark)
    readouts = headline(page)
    for texts in [p.readouts for p in all_parts()] + [p.readouts for p in active_panels(page)]:
        readouts |= texts(page) if texts else {}
    reactions, factor = [*drawn.reactions, *sliders], page.units.factor
    other, delta_u, potential = colouring.other, state.delta_u, state.potential
    if other:
        delta_u, potential = other.delta_u, potential * math.nan
    return {
        "strokes": picture.strokes,
        "fills": picture.fills,
        "assumed": sorted(picture.assumed),
        "legend": legend_parts(picture),
        "hold": picture.fitted,
        "readouts": readouts,
        "warnings": state.warnings,
        "exchanges": exchanges(page),
        "notes": slider_notes(page, sliders),
        "flux": _pick(colouring.flux, network.reaction_index, reactions),
        "fluxName": other.name if other else "flux",
        "deltaU": _pick(delta_u * factor, network.reaction_index, drawn.reactions),
        "potential": _pick(potential * factor, network.metabolite_index, _partners(drawn)),
    }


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


def _pick(values: Vector, index: Mapping[str, int], keys: Iterable[str]) -> dict[str, float]:
    keys = list(keys)
    picked = values[[index[key] for key in keys]].round(9).tolist()
    return {key: value for key, value in zip(keys, picked, strict=True) if math.isfinite(value)}


@lru_cache(maxsize=24)
def _partners(drawn: Drawn) -> list[str]:
    """Tooltips show every partner of a reaction, hidden cofactors too."""
    terms = (drawn.network.reaction(key).stoichiometry for key in drawn.reactions)
    return sorted({*drawn.metabolites}.union(*terms))


@lru_cache(maxsize=24)
def _map(drawn: Drawn) -> Chart:
    network, diagram, svg = drawn.network, drawn.diagram, render_svg(drawn.diagram)
    shown = network.presentation
    return {
        "key": key_for("map", network_key(network), svg),
        "svg": svg,
        "scale": diagram.scale,
        "title": network.title,
        "hasObjective": bool(network.objective.weights),
        "hint": shown.hint or "Drag a slider, or click a reaction on the map.",
        "caption": diagram.caption,
        "nodes": {node.id: (node.x, node.y) for node in diagram.nodes},
        "edges": [(edge.reaction, edge.partner) for edge in diagram.edges],
        "reactions": {
            each.id: {"name": each.label, "equation": equation(each), "terms": each.stoichiometry}
            for each in map(network.reaction, drawn.reactions)
        },
        "metabolites": {key: network.metabolite(key).label for key in _partners(drawn)},
    }


STEP = Route("step", step)
