"""How a part of the page follows the browser's state without holding up the map.

assets/js/feeds.mjs hands a feed the state after the map is painted, only while the feed is on the
page, and only when something that it watches has changed. One request is in flight at a time, and
the latest state wins; Dash alone would drop every answer during a drag on a slow connection.
"""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from dash import Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from entroflux.model.errors import EntrofluxError
from entroflux.ui.core.edits import report, send
from entroflux.ui.core.page import Page
from entroflux.ui.core.state import Place, dotted
from entroflux.ui.widgets.basics import attributes

Handler = Callable[..., Any]
SETTLED = "settled"
"""The store that holds the state as it was when the user last let go."""
SOLUTION = ("model", "scenario", "view.kilojoules", "view.least_norm", "view.framing.cofactors")
"""Everything that the numbers depend on."""


@dataclass(frozen=True)
class Feed:
    name: str
    watch: Sequence[Place] = (*SOLUTION, "view.theme")

    def around(self, *children: Any, watch: Sequence[Place] | None = None) -> Component:
        """The children give way to the reason whenever the feed's callback raises one."""
        return html.Div(
            [
                dcc.Store(id=f"{self.name}-page"),
                html.P(id=f"{self.name}-notice", className="feed-notice"),
                html.Div(list(children), id=f"{self.name}-body", className="feed-body"),
            ],
            className="feed",
            **attributes(
                data_feed=self.name, data_watch=json.dumps([*map(dotted, watch or self.watch)])
            ),
        )

    def drives(self, app: Dash, *wiring: Output | Input | State) -> Callable[[Handler], Handler]:
        """Like `app.callback`, for a function whose first argument is the Page. One per feed."""
        outputs = [each for each in wiring if isinstance(each, Output)]
        notice = f"{self.name}-notice"

        def register(function: Handler) -> Handler:
            @app.callback(
                Output(notice, "data-done"),
                Output(notice, "children"),
                *outputs,
                Input(f"{self.name}-page", "data"),
                *(each for each in wiring if not isinstance(each, Output)),
                prevent_initial_call=True,
            )
            def follow(parcel: Any, *others: Any) -> tuple[Any, ...]:
                if not isinstance(parcel, dict):
                    raise PreventUpdate
                page = Page(parcel.get("state"))
                try:
                    result = function(page, *others)
                except EntrofluxError as error:
                    # The page's own failure is spelt out once, over the map.
                    why = "No steady state to show." if error is page.failure else str(error)
                    return parcel.get("serial"), why, *_unchanged()
                return parcel.get("serial"), None, *([result] if len(outputs) == 1 else result)

            return function

        return register

    def renders(self, app: Dash, render: Callable[[Page], Any]) -> None:
        """Rebuild the feed's whole body. For a chart, drive its figure instead."""
        self.drives(app, Output(f"{self.name}-body", "children"))(render)


def _unchanged() -> list[Any]:
    """For each output after the feed's own two. One with a wildcard needs a list."""
    return [
        [no_update] * len(o) if isinstance(o, list) else no_update for o in ctx.outputs_list[2:]
    ]


def action(app: Dash, *wiring: Output | Input | State) -> Callable[[Handler], Handler]:
    """Like `app.callback`, for a click or an upload. The Page comes first; errors go to #status.

    Nothing happens while every input is empty, as it is when a panel has just opened.
    """
    inputs = sum(isinstance(each, Input) for each in wiring)

    def register(function: Handler) -> Handler:
        @app.callback(*wiring, State(SETTLED, "data"), prevent_initial_call=True)
        def act(*values: Any) -> Any:
            if not any(values[:inputs]):
                raise PreventUpdate
            try:
                return function(Page(values[-1]), *values[:-1])
            except EntrofluxError as error:
                send(report(str(error)))
                return no_update if any(isinstance(each, Output) for each in wiring) else None

        return function

    return register
