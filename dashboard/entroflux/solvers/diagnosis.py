"""Why FBA has no answer, and the least change that would give it one."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context

import numpy as np
from scipy import sparse

from entroflux.model.errors import Clash, InfeasibleError, UnboundedError
from entroflux.model.roles import Roles
from entroflux.model.setting import Setting
from entroflux.model.values import Vector
from entroflux.model.wording import listed
from entroflux.solvers.fba import (
    balanced_matrix,
    fba_bounds,
    objective_vector,
    parsimonious_program,
    split_bounds,
)
from entroflux.solvers.lp import LinearProgram

_MOST_NAMED = 4


class _Elastic:
    """FBA's constraints where some bounds give way, at a cost: v = within − below + above."""

    def __init__(self, setting: Setting, lower: Vector, upper: Vector) -> None:
        network, matrix = setting.network, balanced_matrix(setting)
        # A bound of 0 that the file sets is a direction, which is seldom what went wrong.
        # With the others loosened, no flux at all is always a steady state.
        shut = (network.lower == 0) & (network.upper == 0)
        soft_lower = np.isfinite(lower) & ((lower != 0) | shut | (lower > network.lower))
        soft_upper = np.isfinite(upper) & ((upper != 0) | shut | (upper < network.upper))
        self.bounds = [
            (int(j), Clash(network.reaction_ids[j], "lower", float(lower[j])))
            for j in np.flatnonzero(soft_lower)
        ] + [
            (int(j), Clash(network.reaction_ids[j], "upper", float(upper[j])))
            for j in np.flatnonzero(soft_upper)
        ]
        self._lower, self._upper = lower, upper
        whole = sparse.hstack([matrix, -matrix[:, soft_lower], matrix[:, soft_upper]])
        cost = np.concatenate((np.zeros(lower.size), np.ones(len(self.bounds))))
        self.lp = LinearProgram(whole, cost)

    def loosen(self, only: int | None = None) -> Vector | None:
        """By how much each bound must give way, if `only` that one, or any, may."""
        room = np.full(len(self.bounds), np.inf if only is None else 0.0)
        if only is not None:
            room[only] = np.inf
        self.lp.bound(
            np.concatenate((self._lower, np.zeros(room.size))), np.concatenate((self._upper, room))
        )
        status = self.lp.solve() if only is None else self.lp.run()
        return self.lp.x[self._lower.size :] if status == "optimal" else None


def explain_infeasible(setting: Setting, roles: Roles) -> InfeasibleError:
    lower, upper = fba_bounds(setting, roles)
    given = setting.scenario.boundary_fluxes
    headline = (
        "The given boundary fluxes cannot be balanced"
        if given
        else "No steady state meets the bounds"
    )
    elastic = _Elastic(setting, lower, upper)
    slack = elastic.loosen()
    if slack is None or not (slack > 0).any():
        return InfeasibleError(f"{headline}, though they miss by no more than rounding.")

    # The bounds with a price are those that prove it infeasible.
    price = elastic.lp.reduced_costs
    places = [
        place
        for place, (j, bound) in enumerate(elastic.bounds)
        if slack[place] > 0 or (price[j] if bound.side == "lower" else -price[j]) > 1e-9
    ]
    changed = {*setting.scenario.bounds, *setting.knocked_out, *given}
    places.sort(key=lambda place: elastic.bounds[place][1].reaction not in changed)
    clashes = [elastic.bounds[place][1] for place in places]
    if len(clashes) == 1:
        clashes += _directions(setting, price[: lower.size], lower, upper)

    joint = [_moved(elastic.bounds[place][1], slack[place]) for place in np.flatnonzero(slack > 0)]
    alone = [
        _moved(elastic.bounds[place][1], single[place])
        for place in places[: 2 * _MOST_NAMED]
        if (single := elastic.loosen(only=place)) is not None and single[place] > 0
    ]
    repair: dict[str, tuple[float, float]] = {}
    for bound in joint:
        j = setting.network.column(bound.reaction)
        pair = (bound.value, upper[j]) if bound.side == "lower" else (lower[j], bound.value)
        pair = (bound.value, bound.value) if bound.reaction in given else pair
        repair[bound.reaction] = float(pair[0]), float(pair[1])

    def name(bound: Clash) -> str:
        kind = "flux" if bound.reaction in given else f"{bound.side} bound"
        return f"the {kind} of {bound.reaction}"

    names = listed((f"{name(each)} ({each.value + 0.0:g})" for each in clashes), _MOST_NAMED)
    verdict = "cannot hold together" if len(clashes) > 1 else "cannot be met"
    fixes = [f"{name(each)} to {each.value:.15g}" for each in alone[:_MOST_NAMED] or joint]
    advice = listed(fixes, _MOST_NAMED, "or" if alone else "and")
    return InfeasibleError(
        f"{headline}: {names} {verdict}. The least change that repairs it: set {advice}.",
        clashes,
        repair,
    )


def _directions(setting: Setting, price: Vector, lower: Vector, upper: Vector) -> list[Clash]:
    """The file's bounds of 0 that share the blame, when they are few enough to be of help."""
    network = setting.network
    floors = np.flatnonzero((price > 1e-9) & (lower == 0) & (network.lower >= 0))
    ceilings = np.flatnonzero((price < -1e-9) & (upper == 0) & (network.upper <= 0))
    zeros = [Clash(network.reaction_ids[j], "lower", 0.0) for j in floors]
    zeros += [Clash(network.reaction_ids[j], "upper", 0.0) for j in ceilings]
    return zeros if len(zeros) < _MOST_NAMED else []


def _moved(bound: Clash, slack: float) -> Clash:
    """The loosened bound, rounded outwards, so that the number as printed really repairs it."""
    down = bound.side == "lower"
    exact = round(bound.value + (-slack if down else slack), 11)
    digits = 6 + max(0, int(np.log10(max(abs(exact), slack) / slack)))
    context = Context(prec=min(digits, 15), rounding=ROUND_FLOOR if down else ROUND_CEILING)
    return Clash(bound.reaction, bound.side, float(context.create_decimal(f"{exact:.15g}")) + 0.0)


def explain_unbounded(setting: Setting, roles: Roles) -> UnboundedError:
    """Names the objective, and a route along which it grows for ever."""
    network, (lower, upper) = setting.network, fba_bounds(setting, roles)
    gain = objective_vector(network, setting.objective) * (-1 if setting.objective.minimize else 1)
    lp = parsimonious_program(balanced_matrix(setting), -gain, np.ones(gain.size))
    lp.bound(*split_bounds(_endless(lower), _endless(upper), most=-1))
    route = []
    if lp.solve() == "optimal":
        columns = np.flatnonzero(lp.x[:-1].reshape(2, -1).sum(axis=0) > 1e-9)
        route = sorted(columns, key=lambda j: roles.is_internal[j])
    names = [network.reaction_ids[j] for j in route]
    goals = [key for key in setting.objective.weights if key in names or not names]
    advice = f" Give a finite bound to {listed(names, last='or')}." if names else ""
    if setting.scenario.free_fba:
        advice += " Free FBA ignores the bounds of internal reactions."
    return UnboundedError(f"The objective is unbounded: nothing limits {listed(goals)}.{advice}")


def _endless(bounds: Vector) -> Vector:
    return np.where(np.isinf(bounds), bounds, 0.0)
