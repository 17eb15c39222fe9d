"""A background job on the page: its progress and its cancel button."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dash import Dash, Input, Output, State, dcc, html, no_update, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from entroflux.jobs.queue import start_job
from entroflux.jobs.status import ask_after, cancel_job
from entroflux.ui.core.feed import action
from entroflux.ui.core.page import Page
from entroflux.ui.widgets.basics import attributes, row

_POLL_MS = 200


@dataclass(frozen=True)
class Run:
    name: str

    def layout(self) -> Component:
        progress = row(
            html.Progress(id=f"{self.name}-bar", max=1, **attributes(aria_label="Progress")),
            html.Span("Starting", id=f"{self.name}-doing"),
            html.Button("Cancel", id=f"{self.name}-cancel"),
        )
        return html.Div(
            [
                # Kept by the tab, so that a run is picked up again when its panel reopens.
                # Meanwhile assets/js/runs.mjs finds it there, and keeps it wanted.
                dcc.Store(id=f"{self.name}-job", storage_type="session"),
                dcc.Store(id=f"{self.name}-done"),
                dcc.Store(id=f"{self.name}-previous"),
                dcc.Interval(id=f"{self.name}-poll", interval=_POLL_MS, disabled=True),
                dcc.Store(id=f"{self.name}-ask"),
                html.Div(progress, id=f"{self.name}-busy", hidden=True),
            ]
        )

    def start(self, work: Callable[..., Any], **arguments: Any) -> None:
        """From inside a callback. See jobs.queue for what `work` must be."""
        set_props(f"{self.name}-job", {"data": start_job(work, **arguments)})

    @property
    def finished(self) -> Input:
        """Fires with the job's id when it ends, unless it was cancelled."""
        return Input(f"{self.name}-done", "data")

    def callbacks(self, app: Dash) -> None:
        job = State(f"{self.name}-job", "data")
        ask = f"{self.name}-ask"
        app.clientside_callback(
            "(_, job) => [!job, !job]",
            Output(f"{self.name}-busy", "hidden"),
            Output(f"{self.name}-poll", "disabled"),
            Input(f"{self.name}-job", "modified_timestamp"),
            job,
        )
        # Each tick would supersede the answer to the one before it on a slow connection.
        app.clientside_callback(
            "(_, asked) => asked && Date.now() - asked < 5000 "
            "? dash_clientside.no_update : Date.now()",
            Output(ask, "data"),
            Input(f"{self.name}-poll", "n_intervals"),
            State(ask, "data"),
            prevent_initial_call=True,
        )

        @app.callback(
            Output(f"{self.name}-bar", "value"),
            Output(f"{self.name}-doing", "children"),
            Output(f"{self.name}-job", "data"),
            Output(f"{self.name}-done", "data"),
            Output(ask, "data", allow_duplicate=True),
            Input(ask, "data"),
            job,
            prevent_initial_call=True,
        )
        def poll(asked: Any, running: Any) -> tuple[Any, ...]:
            if not asked or not running or not isinstance(running, str):
                raise PreventUpdate
            status = ask_after(running)
            if status.state == "running":
                return status.fraction, status.message, no_update, no_update, None
            return None, "Starting", "", no_update if status.state == "cancelled" else running, None

        previous = f"{self.name}-previous", "data"

        @app.callback(Output(*previous), Input(f"{self.name}-job", "data"), State(*previous))
        def supersede(running: Any, before: Any) -> Any:
            """A run that another has replaced would only take up a place in the queue."""
            if running and before and before != running:
                cancel_job(str(before))
            return running

        @action(app, Input(f"{self.name}-cancel", "n_clicks"), job)
        def cancel(_: Page, __: int, running: Any) -> None:
            cancel_job(str(running))
