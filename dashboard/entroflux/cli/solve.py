"""entroflux solve: FBA, then the entropy problem."""

import numpy as np

from entroflux.cli.command import Command, Request, columns
from entroflux.formats.text.decoding import listed
from entroflux.maps.units import Units
from entroflux.model.steady_state import SteadyState
from entroflux.model.wording import format_number
from entroflux.pipeline import solve
from entroflux.solvers.checks import check_laws

_LISTED = 20


def summary(state: SteadyState) -> str:
    network, roles, units = state.network, state.roles, Units.of(state.setting)
    checks = check_laws(state)
    broken = ", ".join(check.name for check in checks if not check.holds)
    worst = max(check.residual for check in checks)
    totals = {"dissipation": state.dissipation, "boundary_work": state.boundary_work}
    lines = [
        f"{network.title}: {len(roles.internal)} internal, {len(roles.boundary)} boundary and "
        f"{len(roles.off)} shut reactions",
        f"Objective      {format_number(state.objective_value, 6)}",
        *(
            f"{name.replace('_', ' ').capitalize():14} {format_number(value, 8)} {units.power}"
            for name, value in (totals | dict(state.extra_totals)).items()
        ),
        f"Laws           {f'FAIL: {broken}' if broken else 'hold'} (largest residual {worst:.0e})",
    ]
    if against := [network.reaction_ids[j] for j in np.flatnonzero(state.outside_bounds)]:
        lines.append(f"Against bounds {listed(against, 8)}")

    shown = np.arange(len(state.flux))
    if len(shown) > _LISTED:
        shown = np.argsort(-np.abs(state.flux), kind="stable")[:_LISTED]
    numbers = state.flux, state.fba_flux, state.delta_u, state.reaction_dissipation
    rows = [
        (network.reaction_ids[j], roles.kinds[j], *(round(each[j], 9) for each in numbers))
        for j in shown
    ]
    lines += ["", columns([("reaction", "role", "flux", "FBA flux", "Δu", "dissipation"), *rows])]
    if len(shown) < len(state.flux):
        lines.append(f"These are the {_LISTED} busiest of {len(state.flux)}; --json has them all.")
    if len(network.metabolites) <= _LISTED:
        table = {"potential": state.potential.round(9), **state.extra_metabolite_columns}
        cells = zip(network.metabolite_ids, *table.values(), strict=True)
        lines += ["", columns([("metabolite", *table), *cells])]
    return "\n".join(lines)


def _run(request: Request) -> None:
    state = solve(request.network, request.scenario)
    request.answer(state.to_dict(), lambda: summary(state))


SOLVE = Command("solve", "run FBA, then the entropy problem", _run)
