"""The Fit panel: a table of measurements goes in, and the c that explains it comes out."""

from contextlib import suppress
from typing import Any

from dash import Dash, Input, Output, dcc, html

from entroflux.analysis.fit.example import example_table
from entroflux.analysis.fit.fitting import LEEWAY
from entroflux.analysis.fit.rows import BODY_TEMPERATURE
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
from entroflux.ui.panels.energy.options import OWN_DATA
from entroflux.ui.panels.fit.findings import details, verdict
from entroflux.ui.panels.fit.plot import predicted_against_measured
from entroflux.ui.widgets.basics import attributes, button, note, row, symbol
from entroflux.ui.widgets.charts import chart
from entroflux.ui.widgets.controls import number_box
from entroflux.ui.widgets.csv_download import CsvDownload
from entroflux.ui.widgets.gibbs import GIBBS
from entroflux.ui.widgets.kept_runs import KeptRun, RunOptions, settings_of
from entroflux.ui.widgets.pasting import typed_box
from entroflux.ui.widgets.uploading import on_upload


class FitOptions(RunOptions, panel="fit"):
    leeway = option(LEEWAY)
    temperature = optional(float)
    table = optional(str)


def _inputs(page: Page) -> dict[str, Any]:
    """A fit gives c, so applying it must not put it out of date."""
    scenario = settings_of(page, c={}, c_shift=0, solver="newton")
    return {"table": _table(page), "options": _options(page), "scenario": scenario}


_LONGEST = 2_000_000
_RUN = KeptRun("fit", FitOptions, "Fit", _inputs)
_RESULT = Feed("fit-result", ("model", "view.theme", "view.kilojoules", _RUN.place))
_STANDING = Feed("fit-standing", ("model", "scenario", _RUN.place))
_STALE = Feed("fit-stale", ("model", "scenario", FitOptions.whole()))
_VALUES, _PARAMETERS = (
    CsvDownload("residuals", "Residuals as CSV"),
    CsvDownload("fitted-c", "Fitted c as CSV"),
)
_FORMAT = "reaction, flux, sd\n…paste from a spreadsheet, or type"


def _layout(page: Page) -> list[Any]:
    if page.setting.scenario.gibbs:
        return [
            html.P("With Gibbs energies on, every c is estimated already, so none is left to fit."),
            row(
                button("Give measured concentrations…", *OWN_DATA),
                button("Turn Gibbs energies off", drop(GIBBS)),
            ),
        ]
    need_c(page)
    options = [
        html.Summary("Options"),
        number_box("Leeway of c", FitOptions.leeway, LEEWAY),
        note("Moving a c this far costs as much as missing a value by one standard deviation."),
        number_box("Temperature, for kJ/mol (K)", FitOptions.temperature, _kelvin(page)),
    ]
    return [
        html.P(["Find the ", symbol("c"), " that explains measured fluxes or ", symbol("Δu"), "."]),
        typed_box("fit-table", "Measurements", FitOptions.table, _last_table(page), _FORMAT),
        row(
            _RUN.button(),
            dcc.Upload(html.Button("Open a table…"), id="fit-upload"),
            html.Button("Try an example", id="fit-example"),
        ),
        html.Details(options),
        _RUN.layout(),
        _RESULT.around(
            _STALE.around(),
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


def _options(page: Page) -> dict[str, float]:
    chosen = FitOptions(page)
    kelvin = _kelvin(page) if chosen.temperature is None else chosen.temperature
    return {"leeway": chosen.leeway, "temperature": kelvin}


def _last_table(page: Page) -> str:
    """For a link that has a run and no table."""
    with suppress(InputError):
        if FitOptions(page).table is None:
            return str(_RUN.result(page)["table"])
    return ""


def _table(page: Page) -> str:
    return FitOptions(page).table or _last_table(page)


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


def _standing(page: Page) -> Any:
    fitted, now = Scenario.from_dict(_result(page)["scenario"]), page.scenario
    if "scenario" in _RUN.changed(page):
        return None
    if (fitted.c, fitted.c_shift) == (now.c, now.c_shift):
        return html.Span("✓ The map shows this fit. Undo takes it back.", className="met")
    return html.Span("The map does not show this fit yet.", className="note")


def _start(page: Page, table: str) -> None:
    if not table.strip():
        raise InputError("There is nothing to fit yet. Paste a table, open one or try the example.")
    if len(table) > _LONGEST:
        raise InputError(f"A table of measurements can have {_LONGEST:,} characters.")
    stamp = _RUN.stamp(page, table=table)
    _RUN.order(page, run_fit, table=table, options=_options(page), stamp=stamp)
    send(put(FitOptions.table, table))


def _callbacks(app: Dash) -> None:
    _RUN.callbacks(app)
    _STALE.renders(app, _RUN.caution)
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

    @action(app, _RUN.pressed)
    def start(page: Page, _: int) -> None:
        _start(page, _table(page))

    @action(app, Input("fit-example", "n_clicks"))
    def example(page: Page, _: int) -> None:
        _start(page, "# An example, made from a random c\n" + example_table(page.state, "\t"))

    on_upload(app, "fit-upload", as_text)(_start)

    @action(app, Input("fit-apply", "n_clicks"))
    def apply(page: Page, _: int) -> None:
        fitted = _result(page)["scenario"]
        places = {name: at(f"scenario.{name}") for name in ("c", "c_shift")}
        send(*(put(p, fitted[name]) if name in fitted else drop(p) for name, p in places.items()))


FIT = Panel("fit", "Fit", "Research", 20, _layout, _callbacks)
