"""Fit c to measured fluxes and Δu."""

from collections.abc import Callable
from typing import Any

import numpy as np

from entroflux.analysis.fit.conflicts import Conflict, conflicts
from entroflux.analysis.fit.result import Fit
from entroflux.analysis.fit.rows import Row, match
from entroflux.analysis.fit.search import Search
from entroflux.analysis.sensitivity.derivatives import free_fluxes, variable_c, why_fixed
from entroflux.formats.tables.measurements import Unused, measurements_from
from entroflux.model.errors import InputError
from entroflux.model.steady_state import SteadyState
from entroflux.model.values import number
from entroflux.pipeline import solve

LEEWAY = 10.0
_RESTARTS = 4


def fit(
    state: SteadyState,
    measured: Any,
    *,
    leeway: float = LEEWAY,
    temperature: float | None = None,
    progress: Callable[[float | None, str], None] = lambda fraction, doing: None,
) -> Fit:
    """The c nearest to a state's that explains measured fluxes, Δu or both.

    Args:
        state: The steady state to start from.
        measured: A file or a DataFrame with the columns reaction, flux, delta_u and sd, or a dict
            from reactions to fluxes.
        leeway: Moving a c this far costs as much as missing a value by its sd.
        temperature: In kelvin, to convert kJ/mol to RT. By default the model's, or 37 °C.
        progress: Is told the share done, or None, and what is going on.

    Returns:
        The Fit, whose `verdict` says how far it explains the data.
    """
    if state.scenario.gibbs:
        raise InputError(
            "With Gibbs energies, c follows from chemistry and the fluxes are FBA's, so there is "
            "nothing to fit. Give measured concentrations instead, or turn Gibbs energies off."
        )
    leeway = number(leeway, "The leeway of c", 0.01, 1000)
    kelvin = None if temperature is None else number(temperature, "The temperature in K", 200, 500)
    columns = np.flatnonzero(variable_c(state))
    matched, unused, notes = match(state, measurements_from(measured), kelvin)
    if not matched:
        first = f" Row {unused[0].row}: {unused[0].reason}" if unused else ""
        raise InputError(f"The table has no value that can be used.{first}")
    progress(None, "Checking whether the data can hold together")
    clashes = conflicts(state, matched)
    left_out = _left_out(state, matched, clashes)
    rows = [row for row in matched if row not in left_out]

    hopeless = any(each.kind not in ("fixed", "uphill") for each in clashes)
    search = Search(state, columns, rows, leeway, progress)
    best, settled = search.best(restarts=0 if hopeless else _RESTARTS)
    jacobian = best.jacobian()
    if not settled:
        notes.append("The search ran out of steps while still gaining. Apply it and fit again.")
    return Fit(
        start=state,
        state=solve(state.network, search.scenario_at(best.x, jacobian), law=state.setting.own_law),
        rows=tuple(rows),
        unused=tuple(sorted([*unused, *left_out.values()], key=lambda each: each.row)),
        conflicts=tuple(clashes),
        notes=tuple(notes),
        settled=settled,
        leeway=leeway,
        columns=columns,
        jacobian=jacobian,
    )


def _left_out(state: SteadyState, rows: list[Row], clashes: list[Conflict]) -> dict[Row, Unused]:
    """No c moves a fixed flux, and an uphill Δu would only drag c to the end of its range."""
    free = free_fluxes(state)
    reasons = {
        row: f"{row.reaction} {why_fixed(state, row.column)}: "
        f"it is {state.flux[row.column]:.4g} for every c."
        for row in rows
        if row.is_flux and not free[row.column]
    }
    reasons |= {each.rows[0]: each.message for each in clashes if each.kind == "uphill"}
    return {row: row.unused(reason) for row, reason in reasons.items()}
