"""A beside B: their settings, their totals, and the fluxes that differ most."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from entroflux.analysis.scans.compare import Comparison, compare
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
    old, new = _entries(a), _entries(b)
    return [
        (name, _written(old.get(name, "as loaded")), _written(new.get(name, "as loaded")))
        for name in old | new
        if old.get(name, ...) != new.get(name, ...)
    ]


def _entries(scenario: Scenario) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for name, value in scenario.changes().items():
        label = name.replace("_", " ")
        if isinstance(value, Mapping | tuple):
            items = value if isinstance(value, Mapping) else dict.fromkeys(value, True)
            entries |= {f"{label}: {key}": item for key, item in items.items()}
        else:
            entries[label] = value
    return entries


def _written(value: Any) -> str:
    if isinstance(value, tuple):
        return " to ".join(map(format_number, value))
    return (
        format_number(value)
        if isinstance(value, float)
        else {True: "yes", None: "none"}.get(value, value)
    )
