"""The Loops panel, which shows the argument of Fleming et al. (2012) against flux round a loop."""

import math
from contextlib import suppress
from typing import Any

from dash import Dash, Output, html
from dash.development.base_component import Component

from entroflux.analysis.thermodynamics.push import Push
from entroflux.model.errors import InputError
from entroflux.model.wording import counted, format_number
from entroflux.ui.core.edits import at, drop, put
from entroflux.ui.core.features import Panel
from entroflux.ui.core.page import Page
from entroflux.ui.core.subscription import SOLUTION_PATHS, Subscription
from entroflux.ui.panels.loops import on_map
from entroflux.ui.panels.loops.charts import push_figure, waterfall_figure
from entroflux.ui.panels.loops.selection import (
    PANEL,
    LoopOptions,
    chosen_push,
    listed_loops,
    lists_all,
    loop_name,
    place_on_slider,
    push_amount,
    push_range,
)
from entroflux.ui.panels.loops.tables import fba_differences, loop_table
from entroflux.ui.widgets.basics import note, readout, section, symbol
from entroflux.ui.widgets.charts import chart
from entroflux.ui.widgets.controls import PICKED, choice, search, slider, switch
from entroflux.ui.widgets.highlight import off_map_note

_CHOSEN = (*SOLUTION_PATHS, "view.framing", LoopOptions.loop)
_PICKER = Subscription("loops-picker", _CHOSEN)
_PUSHED = Subscription("loops-pushed", (*_CHOSEN, LoopOptions.push, "view.theme"))
_FBA = Subscription("loops-fba", SOLUTION_PATHS)
_CLEAR_PUSH = drop(LoopOptions.push), drop(LoopOptions.show)
_VERDICTS = "lawful", "strained", "impossible"
_FREE_FBA_TIP = (
    "The paper's linear program bounds only the boundary fluxes. Real models need the rest."
)


def _layout(page: Page) -> list[Any]:
    verdicts = [readout(f"loop-{name}", data_verdict=name) for name in _VERDICTS]
    return [
        html.P(
            [
                "Flux round a loop changes no metabolite, so ",
                symbol("FBA"),
                " cannot see it. Thermodynamics can: push, and watch.",
            ]
        ),
        search("Find a loop through…", "internal", put(LoopOptions.loop, PICKED), *_CLEAR_PUSH),
        _PICKER.container(),
        _PUSHED.container(
            html.P(verdicts, className="verdict", id="loop-verdict"),
            readout("loop-whose"),
            _totals(),
            chart("loops-walk", 120),
            chart("loops-chart", 330),
            html.Div(id="loops-members"),
        ),
        section(
            "FBA beside EP",
            note(
                "Both have the same boundary fluxes and objective. Inside, FBA takes the least "
                "flux, while ",
                symbol("EP"),
                " shares it among parallel routes. They differ only by flux round loops",
                ", or between clamps." if page.setting.clamps else ".",
            ),
            choice("The map shows", LoopOptions.show, on_map.SHOWN, "loop"),
            switch(
                "The paper's FBA, without internal bounds",
                at("scenario.free_fba"),
                tip=_FREE_FBA_TIP,
            ),
            _FBA.container(),
        ),
    ]


def _totals() -> Component:
    """Return the row of totals that follow the push."""

    def entry(name: Any, key: str, after: str = "") -> Component:
        value: list[Any] = [
            html.B(readout(f"loop-{key}", id=f"loop-{key}")),
            " ",
            html.Small(readout(after)),
        ]
        return html.Div([html.Small(name), html.Div(value)])

    return html.Div(
        [
            entry("Mass balance", "balance"),
            entry("Objective", "objective"),
            entry(["Sum of ", symbol("Δu")], "sum", "energy-unit"),
            entry(symbol("φ"), "phi", "loop-phi-change"),
            entry(symbol("−Δuᵀv", "Dissipation"), "dissipation", "loop-dissipation-change"),
        ],
        className="ledger",
    )


def _picker(page: Page) -> list[Any]:
    """Return the list of loops, and the slider of the push.

    The list stays when the chosen loop is gone, so that another can be picked.
    """
    loops, wanted = listed_loops(page), LoopOptions(page).loop
    options = {loop_name(loop): str(loop) for loop in loops}
    first, rest = next(iter(options), ""), []
    if wanted and wanted not in options:
        options[wanted] = wanted
    with suppress(InputError):
        push = chosen_push(page)
        options[wanted or first] = str(push.loop)
        rest = [off_map_note(page, push.loop.turns), _slider(page, push)]
    label = counted(len(loops), "independent loop")
    if not lists_all(page):
        label += " on the map"
    return [choice(label, LoopOptions.loop, options, first, _CLEAR_PUSH), *rest] if options else []


def _slider(page: Page, push: Push) -> Component:
    low, high = push_range(push)
    limits = [limit for limit in push.limits if math.isfinite(limit)]
    marks = {f"no c fits beyond {format_number(each)}": place_on_slider(each) for each in limits}
    detail = ""
    if any(limits):
        noun = "limits" if len(limits) > 1 else "limit"
        detail = f"{noun} at {' and '.join(map(format_number, limits))}"
    return slider(
        "Push round the loop",
        LoopOptions.push,
        0,
        (low, high),
        10.0 ** math.floor(math.log10((high - low) / 100)),
        ends=("backwards", "forwards"),
        detail=detail,
        marks={"no push": 0} | marks,
        hooks={"data_push": PANEL},
    )


def _callbacks(app: Dash) -> None:
    _PICKER.renders(app, _picker)
    _FBA.renders(app, fba_differences)

    @_PUSHED.callback(
        app,
        Output("loops-walk", "figure"),
        Output("loops-chart", "figure"),
        Output("loops-members", "children"),
    )
    def draw_push(page: Page) -> list[Any]:
        push, amount = chosen_push(page), push_amount(page)
        return [show(page, push, amount) for show in (waterfall_figure, push_figure, loop_table)]


LOOPS = Panel(
    PANEL, "Loops", "Physics", 10, _layout, _callbacks,
    rebuild_on=["model", "scenario.clamps.*"], colouring=on_map.colouring, readouts=on_map.readouts,
)  # fmt: skip
