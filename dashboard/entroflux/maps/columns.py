"""Which metabolites a landscape shows, and in what order from left to right."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np

from entroflux.analysis.thermodynamics.staircase import staircase
from entroflux.maps.scales import NEGLIGIBLE
from entroflux.model.errors import InputError
from entroflux.model.network import Network
from entroflux.model.steady_state import SteadyState

_MOST_METABOLITES, _MOST_REACTIONS = 10, 16
_BACKWARDS = 4
"""The price of a link that runs from right to left, in columns of length."""


@dataclass(frozen=True)
class Columns:
    metabolites: tuple[str, ...]
    terms: Mapping[str, Mapping[str, float]]
    """Of each reaction that is shown: its coefficients, for the partners that are shown."""
    is_route: bool = False


def fits_whole(network: Network) -> bool:
    few = len(network.reactions) <= _MOST_REACTIONS
    return few and len(network.metabolites) <= _MOST_METABOLITES


def whole(resting: SteadyState, hidden: Collection[str]) -> Columns:
    """Every reaction. Cofactors are left out, unless next to nothing would remain."""
    network = resting.network
    shown = {key for key in network.metabolite_ids if key not in hidden}
    if len(shown) < 3:
        shown = set(network.metabolite_ids)
    terms = {
        each.id: {key: count for key, count in each.stoichiometry.items() if key in shown}
        for each in network.reactions
    }
    links = []
    for each, flux, internal in zip(
        network.reactions, resting.flux.tolist(), resting.roles.is_internal.tolist(), strict=True
    ):
        pairs = product(shown.intersection(each.substrates), shown.intersection(each.products))
        links += [(*(pair[::-1] if flux < -NEGLIGIBLE else pair), internal) for pair in pairs]
    listed = tuple(key for key in network.metabolite_ids if key in shown)
    return Columns(_ordered(listed, tuple(sorted(links))), terms)


@lru_cache(maxsize=32)
def _ordered(keys: tuple[str, ...], links: tuple[tuple[str, str, bool], ...]) -> tuple[str, ...]:
    """Moves one metabolite at a time, for short links that run to the right."""

    def cost(order: list[str]) -> float:
        spans = ((order.index(to) - order.index(start), downhill) for start, to, downhill in links)
        return sum((abs(n) + _BACKWARDS * (n < 0)) * (1 if down else 0.1) for n, down in spans)

    order = list(keys)
    for key in keys * 3:
        rest = [each for each in order if each != key]
        order = min([order, *([*rest[:n], key, *rest[n:]] for n in range(len(keys)))], key=cost)
    return tuple(order)


def along_route(
    state: SteadyState, resting: SteadyState, start: str, end: str, hidden: Collection[str]
) -> Columns:
    """The staircase's route. The resting state gives its ends, and all of it if none flows."""
    try:
        stairs = staircase(resting, start, end, hidden)
    except InputError:
        stairs = staircase(state, start, end, hidden)
    with suppress(InputError):
        stairs = staircase(state, stairs.metabolites[0], stairs.metabolites[-1], hidden)
    terms = {}
    for step in stairs.steps:
        counts = state.network.reaction(step.reaction).stoichiometry
        terms[step.reaction] = {key: counts[key] for key in (step.substrate, step.product)}
    return Columns(tuple(stairs.metabolites), terms, is_route=True)


def with_potentials(columns: Columns, state: SteadyState) -> Columns:
    """Without what has no height."""
    kept = [k for k in columns.metabolites if np.isfinite(state.potential[state.network.row(k)])]
    if not kept:
        raise InputError("No metabolite has a potential.")
    terms = {r: {k: n for k, n in own.items() if k in kept} for r, own in columns.terms.items()}
    return Columns(tuple(kept), {r: own for r, own in terms.items() if own}, columns.is_route)
