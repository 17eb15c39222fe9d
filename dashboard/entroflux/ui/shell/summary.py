"""The words and numbers round the map that change with every slider step."""

from collections.abc import Iterable

import numpy as np

from entroflux.model.wording import format_number
from entroflux.solvers.checks import check_laws
from entroflux.ui.core.page import Page
from entroflux.ui.widgets.sliders import short_label, uptake_sign

_LISTED = 5


def headline(page: Page) -> dict[str, str]:
    state, units = page.state, page.units
    broken = [check.name for check in check_laws(state) if not check.holds]
    against = int(state.outside_bounds.sum())
    batteries = state.extra_totals.get("battery_work")
    return {
        "objective": "" if state.objective_value is None else _number(state.objective_value),
        "dissipation": _number(state.dissipation * units.factor),
        "work": _number(state.boundary_work * units.factor),
        "batteries": f"batteries {_number(batteries * units.factor)}" if batteries else "",
        "flux-unit": units.flux,
        "energy-unit": units.energy,
        "power-unit": units.power,
        "laws-hold": "" if broken else "✓ laws hold",
        "laws-fail": f"✗ fails: {', '.join(broken)}" if broken else "",
        "against": f"{against} against bounds" if against else "",
    }


def _number(value: float) -> str:
    """Five significant digits, as a script can read them."""
    value = 0.0 if abs(value) < 1e-12 else value
    return f"{value:.0f}" if 9999.95 <= abs(value) < 1e9 else f"{value:#.5g}"


def exchanges(page: Page) -> tuple[list[tuple[str, float]], list[tuple[str, float]]]:
    """The largest uptakes and the largest secretions, by name."""
    network, state = page.network, page.state
    boundary = state.roles.boundary
    active = boundary[np.abs(state.flux[boundary]) > 1e-6]
    taken: list[tuple[str, float]] = []
    given: list[tuple[str, float]] = []
    for column in active[np.argsort(-np.abs(state.flux[active]), kind="stable")]:
        reaction = network.reactions[column]
        if inflow := float(uptake_sign(reaction) * state.flux[column]):
            side = taken if inflow > 0 else given
            if len(side) < _LISTED:
                side.append((short_label(network, reaction), abs(inflow)))
    return taken, given


def slider_notes(page: Page, reactions: Iterable[str]) -> dict[str, str]:
    """What a user who has edited a reaction is told beside its controls."""
    state, scenario, notes = page.state, page.scenario, {}
    for key in reactions:
        column = page.network.column(key)
        if key in scenario.knock_outs:
            notes[key] = "Knocked out."
        elif key in state.setting.knocked_out:
            notes[key] = "Knocked out through its genes."
        elif key in scenario.bounds and state.outside_bounds[column]:
            notes[key] = (
                f"EP carries {format_number(state.flux[column])} here: it ignores internal bounds "
                "unless “Respect bounds” is on."
            )
        elif key in scenario.c and state.roles.kinds[column] != "internal":
            notes[key] = f"c has no effect: this reaction is {state.roles.kinds[column]} now."
    return notes
