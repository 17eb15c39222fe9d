"""Taking it away: the map, the results, the network, the scenario, and a script."""

from base64 import b64encode
from typing import Any

from dash import Dash, Input, Output, ctx, dcc, html, set_props

from entroflux.ui.core.features import Panel
from entroflux.ui.core.feed import SOLUTION, Feed, action
from entroflux.ui.core.page import Page
from entroflux.ui.files.downloads import DOWNLOADS
from entroflux.ui.files.opening import notice
from entroflux.ui.files.script import script_of
from entroflux.ui.widgets.basics import button, note, row, section

_SCRIPT = Feed("export-script", SOLUTION)


def _layout(_: Page) -> list[Any]:
    def downloads(*names: str) -> Any:
        return row(*(html.Button(DOWNLOADS[name].label, id=f"export-{name}") for name in names))

    return [
        html.P("Take away what is on the screen, with every change that you have made."),
        section(
            "Map",
            row(button("SVG", data_figure="svg"), button("PNG", data_figure="png")),
            note("To save a chart, point at it and press the camera in its corner."),
        ),
        section("Results", downloads("xlsx", "reactions", "metabolites")),
        section(
            "Network",
            downloads("list", "sbml", "json"),
            note(
                "With its genes and cross-references, and your changes written in. Options of the "
                "solve, such as “Respect bounds” and ρ, go in a scenario file. If a format cannot "
                "hold something, a note above the map says so."
            ),
        ),
        section(
            "Scenario",
            downloads("scenario"),
            note("Only your changes. Open it here, or pass it to ", html.Code("--scenario"), "."),
        ),
        section(
            "Script",
            row(button("Copy as Python", data_copy="python")),
            _SCRIPT.around(html.Pre(id="python", tabIndex=0)),
        ),
        dcc.Download(id="export-file"),
        dcc.Store(id="export-caveats"),
    ]


def _callbacks(app: Dash) -> None:
    _SCRIPT.drives(app, Output("python", "children"))(script_of)
    clicks = (Input(f"export-{name}", "n_clicks") for name in DOWNLOADS)

    @action(app, Output("export-file", "data"), *clicks)
    def download(page: Page, *_: Any) -> Any:
        chosen = DOWNLOADS[str(ctx.triggered_id).removeprefix("export-")]
        content = b64encode(chosen.write(page)).decode()
        name = chosen.file_name(page)
        if caveats := chosen.caveats(page):
            set_props("export-caveats", {"data": notice(f"About {name}:", caveats)})
        return {"content": content, "base64": True, "filename": name}

    app.clientside_callback(
        "detail => { if (detail) document.dispatchEvent(new CustomEvent('notice', {detail})) }",
        Input("export-caveats", "data"),
        prevent_initial_call=True,
    )


EXPORT = Panel("export", "Export", "Share", 20, _layout, _callbacks, rebuild_on=())
