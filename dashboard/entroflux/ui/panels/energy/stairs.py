"""The staircase, as a chart and as a table with its one-way fluxes."""

from contextlib import suppress
from typing import Any

from dash import html

from entroflux.analysis.thermodynamics.staircase import Staircase, staircase
from entroflux.maps.cofactors import cofactors_of
from entroflux.maps.colouring import Colouring
from entroflux.maps.picture import THEMES
from entroflux.model.errors import InputError
from entroflux.model.wording import counted, format_number
from entroflux.ui.core.needs import need_flow
from entroflux.ui.core.options import Options, option
from entroflux.ui.core.page import Page
from entroflux.ui.widgets.basics import note, symbol, table
from entroflux.ui.widgets.charts import ORANGE, Figure, figure_of, plain, small_type
from entroflux.ui.widgets.listing import clipped, flux_unit_said, reaction_link
from entroflux.ui.widgets.spotlight import off_the_map, spotlight

PANEL = "energy"
_LONGEST_NAME = 24


class EnergyOptions(Options, panel=PANEL):
    from_ = option("")
    to = option("")
    """The metabolites at the route's ends."""
    by = option("subsystem")
    light = option(True)


def chosen_staircase(page: Page) -> Staircase:
    """An end that is not chosen is the resting state's, so that a slider does not move it."""
    need_flow(page)
    start, end = EnergyOptions(page).from_, EnergyOptions(page).to
    cofactors = cofactors_of(page.network, page.view.framing)
    if not (start and end) and page.resting:
        with suppress(InputError):
            usual = staircase(page.resting, start, end, cofactors).metabolites
            return staircase(page.state, usual[0], usual[-1], cofactors)
    return staircase(page.state, start, end, cofactors)


def colouring(page: Page) -> Colouring | None:
    with suppress(InputError):
        if EnergyOptions(page).light:
            return spotlight(page, [step.reaction for step in chosen_staircase(page).steps])
    return None


def stairs_chart(page: Page, stairs: Staircase) -> Figure:
    network, units, ink = page.network, page.units, THEMES[page.view.dark].ink
    levels = [level * units.factor for level in stairs.levels]
    falls = [step.delta_u * units.factor for step in stairs.steps]
    places = range(len(levels))
    treads = {
        "x": [x for place in places for x in (place - 0.5, place + 0.5, None)],
        "y": [y for level in levels for y in (level, level, None)],
        "mode": "lines",
        "line": {"color": ink, "width": 2.5},
        "hoverinfo": "skip",
    }
    risers = {
        "type": "bar",
        "x": [place + 0.5 for place in places[:-1]],
        "base": levels[:-1],
        "y": falls,
        "width": 0.22,
        "marker": {"color": ORANGE},
        "hoverinfo": "text",
        "hovertext": [
            f"{plain(network.reaction(step.reaction).label)}: {format_number(fall)} {units.energy}"
            for step, fall in zip(stairs.steps, falls, strict=True)
        ],
    }
    # A name stands on the tread below its step, unless the name before it is in the way.
    tall: list[int] = []
    for k in range(len(falls)):
        if not tall or levels[k + 1] - levels[tall[-1] + 1] < 0.055 * levels[-1]:
            tall.append(k)
    names = {
        "x": [k + 0.65 for k in tall],
        "y": [levels[k + 1] for k in tall],
        "text": [plain(clipped(stairs.steps[k].reaction, 10)) for k in tall],
        "mode": "text",
        "textposition": "top right",
        "textfont": small_type(page),
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    ticks = {
        "tickvals": list(places),
        "ticktext": [
            plain(clipped(network.metabolite(key).label, _LONGEST_NAME))
            for key in stairs.metabolites
        ],
        "tickfont": small_type(page),
        "tickangle": 0 if len(levels) <= 4 else -50 if len(levels) <= 14 else -90,
        "range": [-0.6, 1.1 * len(levels) - 0.3],
        "showgrid": False,
        "zeroline": False,
    }
    title = f"Sum of Δu ({units.energy})"
    return figure_of(page, [risers, treads, names], "", title, xaxis=ticks, showlegend=False)


def headline(page: Page, stairs: Staircase) -> list[Any]:
    first, *_, last = (page.network.metabolite(key).label for key in stairs.metabolites)
    fall, count = format_number(-stairs.levels[-1] * page.units.factor), len(stairs.steps)
    return [
        html.P(
            [
                html.B(first),
                " to ",
                html.B(last),
                ": down ",
                html.B(fall, id="energy-fall"),
                f" {page.units.energy} in {counted(count, 'step')}.",
            ]
        ),
        off_the_map(page, [step.reaction for step in stairs.steps]),
    ]


def steps_table(page: Page, stairs: Staircase) -> list[Any]:
    units, one_way = page.units, page.setting.flux_law.one_way
    rows = [
        [
            reaction_link(page, step.reaction, _reversed(page, step.reaction)),
            *map(format_number, (step.delta_u * units.factor, step.flux)),
            *(map(format_number, (step.forward, step.reverse)) if one_way else ()),
        ]
        for step in stairs.steps
    ]
    names = ["Δu", "v", *("v_f", "v_r") * one_way]
    meaning = (
        "Every reaction runs both ways at once, and Δu is RT times the log of reverse over "
        "forward: near equilibrium the two are alike, and a steep step hardly runs back."
        if one_way
        else "This law has no one-way fluxes. A step includes any battery of its own."
    )
    return [
        table(["Step", *map(symbol, names)], rows),
        note(
            f"All count along the route, with Δu in {units.energy}. ", flux_unit_said(page), meaning
        ),
    ]


def _reversed(page: Page, key: str) -> str:
    return "(reversed) " if page.state.flux[page.network.column(key)] < 0 else ""
