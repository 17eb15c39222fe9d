"""A beside B: their settings, their totals, and the fluxes that differ most."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from entroflux.analysis.scans.compare import Comparison, compare
from entroflux.model.changes import Change, describe_changes
from entroflux.model.errors import InputError
from entroflux.model.scenario import Scenario
from entroflux.model.wording import format_number, signed
from entroflux.ui.core.page import Page
from entroflux.ui.core.pinned import pinned_outcome
from entroflux.ui.panels.compare.live import units_of
from entroflux.ui.widgets.basics import note, section, table
from entroflux.ui.widgets.listing import left_out, link_to

_LISTED = 10


def comparison(page: Page) -> Comparison:
    a = pinned_outcome(page)
    if a is None or isinstance(a, str):
        raise InputError(f"A cannot be solved. {a}" if a else "Nothing is pinned.")
    return compare(a, page.state)


def facts(page: Page) -> list[Any]:
    both = comparison(page)
    a, b, units = both.a, both.b, units_of(page, both)
    settings = _settings(a.scenario, b.scenario)
    if not settings:
        return [note("B is still the same as A. Move a slider.")]
    totals: list[tuple[Any, ...]] = [
        ("Objective", a.objective_value, b.objective_value, both.objective_value),
        (
            f"Dissipation ({units.power})",
            *(each.dissipation * units.factor for each in (a, b, both)),
        ),
    ]
    rows = [
        (name, format_number(x, 5), format_number(y, 5), signed(z))
        for name, x, y, z in totals
        if z is not None
    ]
    changed = both.flux
    ranked = [j for j in np.argsort(-np.abs(changed), kind="stable").tolist() if changed[j]]
    turned = {*map(page.network.column, both.reversed)}
    return [
        section("Totals", table(["Total", "A", "B", "B − A"], rows)),
        section(
            "Settings that differ",
            table(["Setting", "A", "B"], settings[:_LISTED]),
            left_out(len(settings), _LISTED),
        ),
        _fluxes(f"Largest changes in flux ({units.flux})", both, ranked),
        _fluxes("Reversed", both, [j for j in ranked if j in turned]),
    ]


def _fluxes(title: str, both: Comparison, columns: list[int]) -> Any:
    if not columns:
        return section(title, note("None."))
    rows, changed = [], both.flux
    for j in columns[:_LISTED]:
        reaction = both.b.network.reactions[j]
        sides = (format_number(round(each.flux[j], 9)) for each in (both.a, both.b))
        rows.append((link_to(reaction), *sides, signed(changed[j])))
    return section(
        title,
        table(["Reaction", "A", "B", "B − A"], rows),
        left_out(len(columns), _LISTED, filed=True),
    )


def _settings(a: Scenario, b: Scenario) -> list[tuple[str, str, str]]:
    old, new = a.changes(), b.changes()
    sides = [{each.what: each for each in describe_changes(side)} for side in (old, new)]

    def value(changes: dict[str, Any], change: Change) -> Any:
        given = changes.get(change.name, {})
        if change.id is None:
            return given
        return given.get(change.id, ...) if isinstance(given, Mapping) else change.id in given

    def written(side: dict[str, Change], what: str) -> str:
        return side[what].value or "yes" if what in side else "as loaded"

    return [
        (what, written(sides[0], what), written(sides[1], what))
        for what, change in (sides[0] | sides[1]).items()
        if value(old, change) != value(new, change)
    ]
