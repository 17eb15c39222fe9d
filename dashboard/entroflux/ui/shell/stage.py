"""The middle of the page: the numbers, the map and its legend. Scripts fill them in."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from entroflux.ui.core.edits import at, drop, select, show_panel
from entroflux.ui.core.features import Part
from entroflux.ui.widgets.basics import attributes, button, explained, readout, symbol
from entroflux.ui.widgets.controls import PICKED, PICKED_KIND, search

_LAWS = (
    "Checked afresh from the numbers shown: every metabolite balances, Δu adds up to zero round "
    "every loop, each flux runs downhill, and the dissipation equals the work put in."
)
_AGAINST = (
    "EP ignores the bounds of internal reactions, so some one-way reactions run backwards. They "
    "are ringed on the map. “Respect bounds”, under Law and options, stops them."
)
_OBJECTIVE = "The value of what flux balance analysis maximises or minimises, such as growth."


def _numbers() -> Component:
    def tile(name: Any, *value: Component, style: str = "") -> Component:
        return html.Div([html.Small(name), html.Div(list(value))], className=f"tile {style}")

    power = html.Small(readout("power-unit"))
    return html.Div(
        [
            tile(explained("Objective", _OBJECTIVE), readout("objective", id="objective-value")),
            tile(
                symbol("−Δuᵀv", "Dissipation −Δuᵀv"),
                readout("dissipation", id="dissipation"),
                power,
            ),
            tile(
                symbol("−uᵀb", "Boundary work −uᵀb"),
                readout("work", id="boundary-work"),
                power,
                html.Small(readout("batteries")),
                style="minor",
            ),
            html.Div(
                [
                    explained([readout("laws-hold"), readout("laws-fail")], _LAWS),
                    explained(readout("against"), _AGAINST),
                    readout("whose"),
                ],
                className="checks",
            ),
            html.Details([html.Summary(), html.Ul()], id="warnings", hidden=True),
            html.P(id="hint"),
        ],
        id="numbers",
    )


def _map() -> Component:
    problem = html.Div(
        [
            html.P(id="status", role="alert"),
            html.Button("Apply the least repair", id="repair", className="primary", hidden=True),
        ],
        id="problem",
    )
    return html.Div(
        [
            html.Div(id="network", tabIndex=0, role="group", **attributes(aria_label="Map")),
            html.Canvas(id="dots", hidden=True),
            problem,
        ],
        id="canvas",
    )


def _footer() -> Component:
    tools = [
        button("Fit colours", drop(at("view.scales")), title="Fit the colour scales to this state"),
        search("Find on the map…", "any", select(PICKED_KIND, PICKED), show_panel("inspector")),
        html.Button("−", id="zoom-out", **attributes(aria_label="Zoom out")),
        html.Button("+", id="zoom-in", **attributes(aria_label="Zoom in")),
        html.Button("Fit", id="zoom-fit", title="Show the whole map"),
    ]
    return html.Div(
        [html.P(id="caption"), html.Div(id="legend"), html.Div(tools, className="row tools")],
        id="map-footer",
    )


NUMBERS = Part("stage", 10, _numbers)
MAP = Part("stage", 50, _map)
FOOTER = Part("stage", 60, _footer)
