"""Above the map: the totals, and whether the laws hold. Scripts fill them in."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from entroflux.ui.core.features import Part
from entroflux.ui.widgets.basics import explained, readout, symbol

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


NUMBERS = Part("stage", 10, _numbers)
