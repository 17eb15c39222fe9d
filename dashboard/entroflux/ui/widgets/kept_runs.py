"""A Run whose result outlasts its panel: the view keeps the job's id, and the store the result."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from dash import Dash, Input, html, set_props
from dash.development.base_component import Component

from entroflux.jobs.queue import job_status, result_of
from entroflux.model.errors import InputError
from entroflux.store.keys import KEY, key_for
from entroflux.store.networks import network_key
from entroflux.ui.core.edits import put, send
from entroflux.ui.core.feed import action
from entroflux.ui.core.options import Options, Path, option
from entroflux.ui.core.page import Page
from entroflux.ui.widgets.runs import Run

OUT_OF_DATE = "Out of date: the scenario has changed since this run. Run it again."


class RunOptions(Options):
    run = option("")
    """The id of the last job that finished."""


@dataclass(frozen=True)
class KeptRun(Run):
    """Its name is its panel's id. Its work returns the `order` it was given, with more in it."""

    options: type[RunOptions]
    verb: str = "Run"
    """What its button says."""

    @property
    def place(self) -> Path:
        """For a feed to watch."""
        return self.options.run

    def button(self) -> Component:
        return html.Button(self.verb, id=f"{self.name}-start", className="primary")

    @property
    def pressed(self) -> Input:
        return Input(f"{self.name}-start", "n_clicks")

    def has_run(self, page: Page) -> bool:
        return bool(self.options(page).run)

    def order(self, page: Page, work: Callable[..., Any], **order: Any) -> None:
        order |= {"panel": self.name, "network": network_key(page.network)}
        self.start(work, model=page.model, scenario=page.scenario.to_dict(), order=order)

    def result(self, page: Page) -> dict[str, Any]:
        """The last result. Where there is none to show, the error says what to do."""
        job, press = self.options(page).run, f"Press “{self.verb}”"
        if not job:
            raise InputError(f"{press}, and the result appears here.")
        result = job_status(job).result if KEY.fullmatch(job) else None
        if not isinstance(result, dict) or result.get("panel") != self.name:
            raise InputError(f"The last result is no longer on this server. {press}.")
        if result["network"] != network_key(page.network):
            raise InputError(f"The model has changed since the last run. {press}.")
        return result

    def callbacks(self, app: Dash) -> None:
        super().callbacks(app)

        @action(app, self.finished)
        def keep(_: Page, job: Any) -> None:
            try:
                result_of(str(job))
            except InputError as error:
                # It takes the place of the last result, which would pass for this one's.
                set_props(f"{self.name}-failure", {"children": str(error)})
                raise
            send(put(self.place, job))


def caution(text: str = OUT_OF_DATE) -> Component:
    return html.P(text, className="warning", role="status")


def settings_of(page: Page, **ignored: Any) -> str:
    """A stamp of the scenario, but for its ground, which moves no flux and no Δu."""
    return digest(replace(page.scenario, ground=(), **ignored).changes())


def digest(settings: Mapping[str, Any]) -> str:
    """Equal for settings that are equal to 9 digits, in any order."""
    rounded = json.loads(json.dumps(settings), parse_float=lambda x: float(f"{float(x):.9g}") + 0.0)
    return key_for("settings", json.dumps(rounded, sort_keys=True))
