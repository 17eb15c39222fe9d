"""The Knock-outs panel: every reaction shut in turn, ranked by what that changes."""

from dataclasses import asdict
from typing import Any

from dash import Dash, Output, html

from entroflux.analysis.scans.knock_outs import KnockOut, ranked
from entroflux.jobs.tasks import run_scan
from entroflux.model.errors import InputError
from entroflux.model.wording import counted, format_number, listed, signed
from entroflux.ui.core.edits import at
from entroflux.ui.core.features import Panel
from entroflux.ui.core.feed import Feed, action
from entroflux.ui.core.options import option, optional
from entroflux.ui.core.page import Page
from entroflux.ui.widgets.basics import explained, note, row, table
from entroflux.ui.widgets.controls import choice, member
from entroflux.ui.widgets.csv_download import CsvDownload
from entroflux.ui.widgets.kept_runs import (
    KeptRun,
    RunOptions,
    caution,
    out_of_date,
    settings_of,
)
from entroflux.ui.widgets.listing import clipped, left_out


class ScanOptions(RunOptions, panel="scan"):
    among = optional(str)
    by = option("objective")


def _inputs(page: Page) -> dict[str, Any]:
    """The knock-outs are apart, since the user ticks them in the result."""
    return {"scenario": settings_of(page, knock_outs=()), "choice of reactions": _used_only(page)}


_LARGE = 500
_LISTED = 40
_LETHAL = "No flux meets the bounds, or the objective falls under 1% of its value."
_RUN = KeptRun("scan", ScanOptions, reads=_inputs)
_RESULT = Feed("scan-result", ("model", "view.kilojoules", ScanOptions.whole()))
_STALE = Feed("scan-stale", ("model", "scenario", ScanOptions.whole()))
_CSV = CsvDownload("knock-outs")


def _layout(page: Page) -> list[Any]:
    scopes = {"all": "every reaction", "used": "those that FBA uses (quicker)"}
    aimed = bool(page.setting.objective.weights)
    rankings = {"objective": "change in the objective", "dissipation": "change in dissipation"}
    return [
        html.P("Knock out each reaction in turn, and see which ones the network misses most."),
        choice("Knock out", ScanOptions.among, scopes, _usual_scope(page)),
        choice("Rank by", ScanOptions.by, rankings, "objective") if aimed else None,
        row(_RUN.button()),
        _RUN.layout(),
        _STALE.around(),
        _RESULT.around(html.Div(id="scan-found"), _CSV.layout()),
    ]


def _usual_scope(page: Page) -> str:
    return "used" if len(page.network.reactions) > _LARGE else "all"


def _used_only(page: Page) -> bool:
    return (ScanOptions(page).among or _usual_scope(page)) == "used"


def _ranked(page: Page, result: dict[str, Any]) -> list[KnockOut]:
    aimed = result["objective_value"] is not None
    by = ScanOptions(page).by if aimed else "dissipation"
    return ranked((KnockOut(**each) for each in result["knock_outs"]), by)


def _found(page: Page) -> list[Any]:
    result, units = _RUN.result(page), page.units
    found = _ranked(page, result)
    lethal = sorted(each.reaction for each in found if each.lethal)
    others = [each for each in found if not each.lethal]
    telling = [e for e in others if e.objective_change or e.dissipation_change != 0]
    aimed = result["objective_value"] is not None
    header = ["Reaction", *["Change in objective"] * aimed, "Change in dissipation"]
    rows = [
        (
            _switch(page, each.reaction),
            *[signed(each.objective_change)] * aimed,
            each.status.replace("_", " ")
            if each.dissipation_change is None
            else signed(each.dissipation_change * units.factor),
        )
        for each in telling[:_LISTED]
    ]
    before = f"dissipation {format_number(result['dissipation'] * units.factor, 5)} {units.power}"
    if aimed:
        before = f"objective {format_number(result['objective_value'])} and {before}"
    summary = html.Summary([f"{len(lethal)} ", explained("lethal", _LETHAL)])
    return [
        html.P(
            f"{counted(len(found), 'knock-out')}: {len(lethal):,} lethal, {len(telling):,} with "
            f"some effect and {len(others) - len(telling):,} with none."
        ),
        html.Details(
            [summary, *(_switch(page, key) for key in lethal)],
            id="scan-lethal",
            open=not rows or len(lethal) <= 5,
            hidden=not lethal,
        ),
        note(f"Changes are from {before}.") if rows else None,
        table(header, rows) if rows else None,
        left_out(len(telling), _LISTED, filed=True),
    ]


def _switch(page: Page, key: str) -> Any:
    name = page.network.reaction(key).label
    return member(
        key if name == key else f"{clipped(name, 30)} ({key})", at("scenario.knock_outs"), key
    )


def _staleness(page: Page) -> Any:
    try:
        result = _RUN.result(page)
    except InputError:
        return None
    before, now = {*result["knocked_out"]}, {*page.scenario.knock_outs}
    if stale := _RUN.caution(page):
        return stale
    if before - now:
        return caution(out_of_date("scenario"))
    if added := listed(sorted(now - before)):
        return caution(
            f"This run is from before the knock-out of {added}. Run again to scan on top of it."
        )
    return note("Tick a reaction to knock it out on the map, and again to bring it back.")


def _callbacks(app: Dash) -> None:
    _RUN.callbacks(app)
    _STALE.renders(app, _staleness)
    _RESULT.drives(app, Output("scan-found", "children"))(_found)

    @action(app, _RUN.pressed)
    def start(page: Page, _: int) -> None:
        shut = page.state.scenario.knock_outs
        _RUN.order(page, run_scan, used_only=_used_only(page), knocked_out=shut)

    _CSV.offers(app, lambda page: map(asdict, _ranked(page, _RUN.result(page))))


SCAN = Panel(
    "scan", "Knock-outs", "Research", 35, _layout, _callbacks,
    rebuild_on=("model", "scenario.maximize", "scenario.minimize"),
)  # fmt: skip
