"""The Compare panel: pin a state as A, and see B − A as the sliders move."""

from typing import Any

from dash import Dash, Input, html

from entroflux.maps.view import entry
from entroflux.model.scenario import Scenario
from entroflux.ui.core.edits import at, drop, put, send
from entroflux.ui.core.features import Panel
from entroflux.ui.core.feed import SOLUTION, Feed, action
from entroflux.ui.core.page import Page
from entroflux.ui.core.pinned import PINNED, CompareOptions, is_pinned, pinned_scenario
from entroflux.ui.panels.compare.facts import comparison, facts
from entroflux.ui.panels.compare.live import ZOOMS, colouring, readouts
from entroflux.ui.widgets.basics import attributes, button, note, row
from entroflux.ui.widgets.controls import choice
from entroflux.ui.widgets.csv_download import CsvDownload

_FACTS = Feed("compare-facts", (*SOLUTION, PINNED))
_CSV = CsvDownload("comparison")


def _layout(page: Page) -> Any:
    opening = html.P(
        "Pin a state as A, then move the sliders. The map, the numbers and the table show how the "
        "new state, B, differs from it."
    )
    if not is_pinned(page):
        return [
            opening,
            row(html.Button("Pin this state as A", id="compare-pin", className="primary")),
        ]
    return [
        opening,
        row(
            html.Button("Pin B as A", id="compare-pin"),
            html.Button("Swap A and B", id="compare-swap"),
            html.Button("Restore A", id="compare-restore", title="Move the sliders back to A"),
            button("Unpin", drop(PINNED)),
        ),
        choice("Colours fit", CompareOptions.zoom, ZOOMS, "1"),
        note("On the map, green is more along the arrow in B than in A, and purple is less."),
        html.Div(_FACTS.around(), **attributes(data_follows_selection="")),
        _CSV.layout(),
    ]


def _to_pin(page: Page) -> dict[str, Any]:
    """The user's own scenario, without the map's ground. One with no solution is refused."""
    page.state  # noqa: B018
    return Scenario.from_dict(entry(page.data, "scenario", {})).to_dict()


def _callbacks(app: Dash) -> None:
    _FACTS.renders(app, facts)

    @action(app, Input("compare-pin", "n_clicks"))
    def pin(page: Page, _: int) -> None:
        send(put(PINNED, _to_pin(page)))

    @action(app, Input("compare-swap", "n_clicks"))
    def swap(page: Page, _: int) -> None:
        send(put(PINNED, _to_pin(page)), put(at("scenario"), pinned_scenario(page).to_dict()))

    @action(app, Input("compare-restore", "n_clicks"))
    def restore(page: Page, _: int) -> None:
        send(put(at("scenario"), pinned_scenario(page).to_dict()))

    _CSV.offers(app, lambda page: comparison(page).records())


COMPARE = Panel(
    "compare", "Compare", "Research", 50, _layout, _callbacks,
    rebuild_on=("model", [*PINNED, "*"]), colouring=colouring, readouts=readouts,
    lasts=is_pinned,
)  # fmt: skip
