"""The Fit panel: a table of measurements goes in, and the c that explains it comes out."""

import base64
import binascii
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dash import Dash, Input, Output, State, dcc, html, set_props

from entroflux.analysis.fit.example import example_table
from entroflux.analysis.fit.fitting import LEEWAY
from entroflux.analysis.fit.rows import BODY_TEMPERATURE
from entroflux.formats.draft import located
from entroflux.formats.tables.measurements import as_text
from entroflux.jobs.tasks import run_fit
from entroflux.model.errors import InputError
from entroflux.model.scenario import Scenario
from entroflux.ui.core.edits import at, drop, put, send
from entroflux.ui.core.features import Panel
from entroflux.ui.core.feed import Feed, action
from entroflux.ui.core.needs import need_c
from entroflux.ui.core.options import option, optional
from entroflux.ui.core.page import Page
from entroflux.ui.panels.fit.findings import details, verdict
from entroflux.ui.panels.fit.plot import predicted_against_measured
from entroflux.ui.widgets.basics import attributes, note, row, symbol
from entroflux.ui.widgets.charts import chart
from entroflux.ui.widgets.controls import number_box
from entroflux.ui.widgets.csv_download import CsvDownload
from entroflux.ui.widgets.kept_runs import KeptRun, RunOptions, digest
from entroflux.ui.widgets.pasting import pasted_table


class FitOptions(RunOptions, panel="fit"):
    leeway = option(LEEWAY)
    temperature = optional(float)


_LONGEST = 2_000_000
_RUN = KeptRun("fit", FitOptions, "Fit")
_RESULT = Feed("fit-result", ("model", "view.theme", "view.kilojoules", _RUN.place))
_STANDING = Feed("fit-standing", ("model", "scenario", _RUN.place))
_VALUES, _PARAMETERS = (
    CsvDownload("residuals", "Residuals as CSV"),
    CsvDownload("fitted-c", "Fitted c as CSV"),
)
_FORMAT = "reaction, flux, sd\n…paste from a spreadsheet, or type"


def _layout(page: Page) -> list[Any]:
    need_c(page)
    text = ""
    with suppress(InputError):
        text = _RUN.result(page)["table"]
    options = [
        html.Summary("Options"),
        number_box("Leeway of c", FitOptions.leeway, LEEWAY),
        note("Moving a c this far costs as much as missing a value by one standard deviation."),
        number_box("Temperature, for kJ/mol (K)", FitOptions.temperature, _kelvin(page)),
    ]
    return [
        html.P(["Find the ", symbol("c"), " that explains measured fluxes or ", symbol("Δu"), "."]),
        pasted_table(page, "fit-table", "Measurements", text, _FORMAT),
        row(
            _RUN.button(),
            dcc.Upload(html.Button("Open a table…"), id="fit-upload"),
            html.Button("Try an example", id="fit-example"),
        ),
        html.Details(options),
        _RUN.layout(),
        _RESULT.around(
            html.Div(id="fit-verdict", **attributes(aria_live="polite")),
            row(
                html.Button("Apply this c", id="fit-apply", className="primary"), _STANDING.around()
            ),
            html.Div(chart("fit-chart", 270), id="fit-plot"),
            html.Div(id="fit-details"),
            row(_VALUES.layout(), _PARAMETERS.layout()),
        ),
    ]


def _kelvin(page: Page) -> float:
    return page.network.presentation.temperature or BODY_TEMPERATURE


def _result(page: Page) -> dict[str, Any]:
    if not _RUN.has_run(page):
        raise InputError(
            "The table's first row names its columns: “reaction”, and “flux” or “delta_u” or "
            "both. “sd”, the standard deviation, and “unit” are optional. A file may be CSV, TSV, "
            "xlsx or xls."
        )
    return _RUN.result(page)


def _show(page: Page) -> tuple[Any, ...]:
    result = _result(page)
    figure, nothing = predicted_against_measured(page, result), not result["residuals"]
    return verdict(result), figure, details(page, result), nothing, nothing


def _conditions(scenario: Scenario) -> str:
    """All but c, and what moves no flux and no Δu."""
    return digest(replace(scenario, c={}, c_shift=0, ground=(), solver="newton").changes())


def _standing(page: Page) -> Any:
    fitted, now = Scenario.from_dict(_result(page)["scenario"]), page.scenario
    if _conditions(fitted) != _conditions(now):
        return html.Span("Out of date: the scenario has changed. Fit again.", className="warning")
    if (fitted.c, fitted.c_shift) == (now.c, now.c_shift):
        return html.Span("✓ The map shows this fit. Undo takes it back.", className="met")
    return html.Span("The map does not show this fit yet.", className="note")


def _start(page: Page, table: Any) -> None:
    if not isinstance(table, str) or not table.strip():
        raise InputError("There is nothing to fit yet. Paste a table, open one or try the example.")
    if len(table) > _LONGEST:
        raise InputError(f"A table of measurements can have {_LONGEST:,} characters.")
    chosen = FitOptions(page)
    kelvin = _kelvin(page) if chosen.temperature is None else chosen.temperature
    options = {"leeway": chosen.leeway, "temperature": kelvin}
    _RUN.order(page, run_fit, table=table, options=options)


def _uploaded(contents: Any, filename: Any) -> str:
    with located(str(filename)[:200]):
        try:
            return as_text(base64.b64decode(str(contents).partition(",")[2]))
        except (binascii.Error, UnicodeError):
            raise InputError("The file was damaged on its way. Open it again.") from None


def _callbacks(app: Dash) -> None:
    _RUN.callbacks(app)
    _STANDING.renders(app, _standing)
    _RESULT.drives(
        app,
        Output("fit-verdict", "children"),
        Output("fit-chart", "figure"),
        Output("fit-details", "children"),
        Output("fit-plot", "hidden"),
        Output("fit-apply", "disabled"),
    )(_show)
    _VALUES.offers(app, lambda page: _result(page)["residuals"])
    _PARAMETERS.offers(
        app, lambda page: ({"reaction": k} | v for k, v in _result(page)["parameters"].items())
    )

    @action(app, _RUN.pressed, State("fit-table", "value"))
    def start(page: Page, _: int, table: Any) -> None:
        _start(page, table)

    @action(app, Output("fit-table", "value"), Input("fit-example", "n_clicks"))
    def example(page: Page, _: int) -> str:
        table = "# An example, made from a random c\n" + example_table(page.state, "\t")
        _start(page, table)
        return table

    @action(
        app,
        Output("fit-table", "value", allow_duplicate=True),
        Input("fit-upload", "contents"),
        State("fit-upload", "filename"),
    )
    def upload(page: Page, contents: Any, filename: Any) -> str:
        # Or the same file, opened again, would not count as a change.
        set_props("fit-upload", {"contents": None})
        _start(page, table := _uploaded(contents, filename))
        return table

    @action(app, Input("fit-apply", "n_clicks"))
    def apply(page: Page, _: int) -> None:
        fitted = _result(page)["scenario"]
        places = {name: at(f"scenario.{name}") for name in ("c", "c_shift")}
        send(*(put(p, fitted[name]) if name in fitted else drop(p) for name, p in places.items()))


FIT = Panel("fit", "Fit", "Research", 20, _layout, _callbacks)
