"""What becomes of the objective and the dissipation when each reaction is shut in turn."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from entroflux.model.errors import NoSolutionError, unknown
from entroflux.model.network import Network
from entroflux.model.scenario import UNCHANGED, Scenario
from entroflux.model.steady_state import SteadyState
from entroflux.pipeline import solve, solve_fluxes
from entroflux.solvers.laws.law import Law

if TYPE_CHECKING:
    import pandas as pd

LETHAL_SHARE = 0.01
RANKINGS = ("objective", "dissipation")
_NOISE = 1e-9


@dataclass(frozen=True)
class KnockOut:
    """The totals with one more reaction shut. They are None where it leaves no solution."""

    reaction: str
    status: str
    lethal: bool
    """No flux meets the bounds, or a maximised objective keeps under 1% of its value."""
    objective_value: float | None = None
    objective_change: float | None = None
    dissipation: float | None = None
    dissipation_change: float | None = None


@dataclass(frozen=True, repr=False)
class Scan:
    """The totals with nothing more knocked out, and each knock-out, ranked by the objective."""

    objective_value: float | None
    dissipation: float
    knock_outs: tuple[KnockOut, ...]

    def __repr__(self) -> str:
        return f"<Scan of {len(self.knock_outs)} knock-outs: {len(self.lethal)} lethal>"

    @property
    def lethal(self) -> tuple[str, ...]:
        return tuple(each.reaction for each in self.knock_outs if each.lethal)

    @property
    def table(self) -> pd.DataFrame:
        import pandas as pd

        names = [each.name for each in fields(KnockOut)]
        table = pd.DataFrame(self.records(), columns=names).set_index("reaction")
        return table.astype(dict.fromkeys(names[3:], float))

    def records(self, by: str = "objective") -> list[dict[str, Any]]:
        return [asdict(each) for each in ranked(self.knock_outs, by)]


def ranked(knock_outs: Iterable[KnockOut], by: str) -> list[KnockOut]:
    """Those with no solution first, then by the size of the change; the other total breaks ties."""
    if by not in RANKINGS:
        raise unknown("ranking", by, RANKINGS)

    def rank(each: KnockOut) -> tuple[Any, ...]:
        changes = each.objective_change, each.dissipation_change
        sizes = [-float(f"{abs(change or 0):.7g}") for change in changes]
        return each.status == "optimal", sizes if by == "objective" else sizes[::-1], each.reaction

    return sorted(knock_outs, key=rank)


def scan_knock_outs(
    network: Network,
    scenario: Scenario = UNCHANGED,
    *,
    reactions: str | Iterable[str] | None = None,
    used_only: bool = False,
    progress: Callable[[float], None] | None = None,
    law: type[Law] | None = None,
) -> Scan:
    """Knock out each reaction in turn.

    Args:
        network: The model, from `load`.
        scenario: What to change in it.
        reactions: Those to try. By default, all that are open and not in the objective.
        used_only: Keep to those that carry flux in FBA, since no other can change the objective.
        progress: Is told the share done.
        law: A subclass of Law, to take the place of the named law.

    Returns:
        The Scan, with a KnockOut for each reaction.
    """
    intact = solve(network, scenario, law=law)
    network = intact.network
    if reactions is None:
        reactions = _open_reactions(intact)
    keys = dict.fromkeys([reactions] if isinstance(reactions, str) else reactions)
    columns = [j for j in map(network.column, keys) if intact.fba_flux[j] or not used_only]
    # An optimum that leaves a reaction idle is still the optimum without it. Under mass action,
    # though, an idle internal reaction still decides which totals are conserved.
    idle = (intact.flux == 0) & (intact.fba_flux == 0)
    if not intact.setting.flux_law.convex:
        idle &= ~intact.roles.is_internal
    work, done, found = np.count_nonzero(~idle[columns]), 0, []
    for column in columns:
        key = network.reaction_ids[column]
        if idle[column]:
            found.append(_measured(key, intact, intact.objective_value, intact.dissipation))
            continue
        found.append(_knock_out(key, intact))
        done += 1
        if progress:
            progress(done / work)
    return Scan(intact.objective_value, intact.dissipation, tuple(ranked(found, "objective")))


def _open_reactions(state: SteadyState) -> list[str]:
    lower, upper = state.setting.bounds
    spared = {*state.setting.objective.weights, *state.scenario.boundary_fluxes}
    keys = (state.network.reaction_ids[j] for j in np.flatnonzero((lower != 0) | (upper != 0)))
    return [key for key in keys if key not in spared]


def _knock_out(key: str, intact: SteadyState) -> KnockOut:
    scenario = intact.scenario.updated(knock_outs=[*intact.scenario.knock_outs, key])
    try:
        fluxes = solve_fluxes(intact.network, scenario, law=intact.setting.own_law)
    except NoSolutionError as error:
        return KnockOut(key, error.status, lethal=error.status == "infeasible")
    return _measured(key, intact, fluxes.objective_value, fluxes.dissipation)


def _measured(
    key: str, intact: SteadyState, objective: float | None, dissipation: float
) -> KnockOut:
    before, lethal, change = intact.objective_value, False, None
    if objective is not None and before is not None:
        change = _change(before, objective)
        grows = before > _NOISE and not intact.setting.objective.minimize
        lethal = grows and objective < LETHAL_SHARE * before
    dissipation_change = _change(intact.dissipation, dissipation)
    return KnockOut(key, "optimal", lethal, objective, change, dissipation, dissipation_change)


def _change(before: float, after: float) -> float:
    """Rounding error must not decide a ranking."""
    return after - before if abs(after - before) > _NOISE * abs(before) else 0.0
