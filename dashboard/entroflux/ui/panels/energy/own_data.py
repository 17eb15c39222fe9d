"""A user's table of concentrations or of standard energies: pasted or opened, checked, used."""

from typing import Any

from dash import Dash, dcc, html

from entroflux.formats.tables.concentrations import read_concentrations
from entroflux.formats.tables.energies import read_energies
from entroflux.formats.tables.given_values import ChooseColumnError, GivenValues, table_as_text
from entroflux.model.errors import InputError
from entroflux.model.wording import counted
from entroflux.ui.core.edits import Edit, at, drop, put, send
from entroflux.ui.core.feed import Feed
from entroflux.ui.core.page import Page
from entroflux.ui.panels.energy.options import EnergyOptions
from entroflux.ui.widgets.basics import button, note, row, table
from entroflux.ui.widgets.controls import choice
from entroflux.ui.widgets.listing import fold
from entroflux.ui.widgets.pasting import typed_box
from entroflux.ui.widgets.uploading import on_upload

_READ = Feed("energy-data", ("model", "scenario", EnergyOptions.whole()))
_HOLDS = {"concentrations": "measured concentrations", "energies": "standard energies"}
_FORMATS = {
    "concentrations": "A header row names the columns: “metabolite” or a BiGG or KEGG id, and "
    "“concentration”. “unit” and “sd” are optional. A paper's table often opens as it is.",
    "energies": "A header row names the columns: “metabolite” or “reaction”, and “energy” in "
    "kJ/mol at the cytosol's pH. Without an “sd” they are exact.",
}
_EXAMPLE = "metabolite, concentration, unit\n…paste from a spreadsheet, or type"
_LONGEST = 2_000_000


def layout() -> list[Any]:
    return [
        choice("The table holds", EnergyOptions.holds, _HOLDS, "concentrations"),
        typed_box("energy-table", "Table", EnergyOptions.table, example=_EXAMPLE),
        row(dcc.Upload(html.Button("Open a table…"), id="energy-upload")),
        _READ.around(),
    ]


def _render(page: Page) -> list[Any]:
    options = EnergyOptions(page)
    of_energies = options.holds == "energies"
    if not (data := (options.table or "").encode(errors="replace")).strip():
        return [note(_FORMATS["energies" if of_energies else "concentrations"])]
    if len(data) > _LONGEST:
        raise InputError(f"A table can have {_LONGEST:,} characters.")
    if of_energies:
        return _found(page, read_energies(data, page.network))
    try:
        return _found(page, read_concentrations(data, page.network))
    except ChooseColumnError as error:
        columns = {"": "Choose one…"} | {each: each for each in error.columns}
    picker = choice("Column", EnergyOptions.column, columns, "")
    if not options.column or options.column not in columns:
        return [picker, html.P("Several columns could hold the values.", className="ask")]
    try:
        return [picker, *_found(page, read_concentrations(data, page.network, options.column))]
    except InputError as error:
        return [picker, html.P(str(error), className="warning")]


def edits_for(given: GivenValues) -> list[Edit]:
    """The table takes the place of all values of its kind, so no old sd stays with a new value."""
    return [
        put(at("scenario", name), dict(values)) if values else drop(at("scenario", name))
        for name, values in given.changes.items()
    ]


def is_in_use(page: Page, given: GivenValues) -> bool:
    scenario = page.setting.scenario
    return all(getattr(scenario, name) == values for name, values in given.changes.items())


def _found(page: Page, given: GivenValues) -> list[Any]:
    count = sum(len(values) for name, values in given.changes.items() if not name.endswith("_sds"))
    values, edits = counted(count, "value"), edits_for(given)
    verdict: Any
    if is_in_use(page, given):
        verdict = html.Span(f"✓ {values} in use.", className="met")
    else:
        verdict = button(f"Use {values}", *edits, style="primary", id="energy-use")
    rows = [(each.name, html.Small(f"line {each.line}, {each.reason}")) for each in given.left_out]
    unmatched = html.Div(table((), rows), className="scrolling")
    return [
        row(verdict),
        *(html.P(each, className="warning") for each in given.notes),
        fold("Rows left out", len(rows), unmatched),
    ]


def callbacks(app: Dash) -> None:
    _READ.renders(app, _render)

    @on_upload(app, "energy-upload", table_as_text)
    def opened(_: Page, text: str) -> None:
        send(put(EnergyOptions.table, text), drop(EnergyOptions.column))
