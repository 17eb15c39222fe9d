"""The answer to a pasted table: at once for most networks, and by a job for a large one."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Literal

from dash import Dash, Input, Output, State, html
from dash.development.base_component import Component
from plotly.io.json import to_json_plotly

from entroflux.jobs.queue import Progress, result_of
from entroflux.store.networks import network_key
from entroflux.ui.core.edits import Edit, send
from entroflux.ui.core.feed import action
from entroflux.ui.core.page import Page
from entroflux.ui.widgets.basics import attributes, row
from entroflux.ui.widgets.kept_runs import caution, settings_of
from entroflux.ui.widgets.runs import Run

Answer = tuple[Any, list[Edit]]
"""What to show, and what to change."""
_QUICK = 1000
"""A network of up to this many reactions is answered within the request."""


@dataclass(frozen=True)
class Question(Run):
    """It reads the box `NAME-table`."""

    label: str
    answer: Callable[[Page, bytes], Answer]

    @property
    def shown(self) -> Output:
        return Output(f"{self.name}-answer", "children", allow_duplicate=True)

    def layout(self) -> Component:
        return html.Div(
            [
                row(html.Button(self.label, id=f"{self.name}-go", className="primary")),
                super().layout(),
                html.Div(id=f"{self.name}-answer", className="verdict", role="status"),
            ]
        )

    def callbacks(self, app: Dash) -> None:
        super().callbacks(app)
        pressed = Input(f"{self.name}-go", "n_clicks"), State(f"{self.name}-table", "value")

        @action(app, self.shown, *pressed)
        def ask(page: Page, _: int, typed: Any) -> Any:
            text = str(typed or "")
            if len(page.network.reactions) <= _QUICK:
                return _applied(*self.answer(page, text.encode(errors="replace")))
            where = self.answer.__module__, self.answer.__name__
            self.start(answer_in_job, where=where, state=page.data, text=text)
            return None

        @action(app, self.shown, self.finished)
        def finish(page: Page, job: Any) -> Any:
            match result_of(str(job)):
                case [stamp, shown, edits] if stamp == _stamp(page):
                    return _applied(shown, edits)
            return caution()


def answer_in_job(progress: Progress, where: list[str], state: Any, text: str) -> list[Any]:
    progress(None, "Checking the table")
    page, answer = Page(state), getattr(import_module(where[0]), where[1])
    shown, edits = answer(page, text.encode(errors="replace"))
    return [_stamp(page), *json.loads(to_json_plotly([shown, edits]))]


def verdict(kind: Literal["lawful", "strained", "impossible"], *text: Any) -> Component:
    return html.P(list(text), **attributes(data_verdict=kind))


def _stamp(page: Page) -> str:
    return network_key(page.network) + settings_of(page)


def _applied(shown: Any, edits: list[Edit]) -> Any:
    send(*edits)
    return shown
