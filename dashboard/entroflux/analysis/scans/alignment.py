"""States of two networks, matched by id. What one network lacks is shut in it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from entroflux.model.errors import InputError
from entroflux.model.network import Network
from entroflux.model.roles import Roles
from entroflux.model.steady_state import SteadyState
from entroflux.model.values import FrozenDict, Indices, Vector


@dataclass(frozen=True, eq=False)
class _Widening:
    """A network with the other's items too, and where each was before; −1 if nowhere."""

    network: Network
    columns: Indices
    rows: Indices


def aligned(a: SteadyState, b: SteadyState) -> tuple[SteadyState, SteadyState]:
    """Both with B's reactions and metabolites, in its order, and then those that only A has."""
    if a.network is b.network:
        return a, b
    for_a, for_b = _widenings(a.network, b.network)
    return _widened(a, for_a), _widened(b, for_b)


@lru_cache(maxsize=4)
def rewritten(a: Network, b: Network) -> tuple[str, ...]:
    """The reactions that have one id in both, and two equations."""
    shared = (each for each in b.reactions if each.id in a.reaction_index)
    return tuple(e.id for e in shared if e.stoichiometry != a.reaction(e.id).stoichiometry)


# A slider compares the same two networks at every step.
@lru_cache(maxsize=4)
def _widenings(a: Network, b: Network) -> tuple[_Widening, _Widening]:
    if a.reaction_index.keys().isdisjoint(b.reaction_ids):
        raise InputError("These states share no reaction id, so they cannot be compared.")
    reactions = (*b.reactions, *(e for e in a.reactions if e.id not in b.reaction_index))
    metabolites = (*b.metabolites, *(e for e in a.metabolites if e.id not in b.metabolite_index))
    ids = tuple(each.id for each in reactions), tuple(each.id for each in metabolites)

    def widening(own: Network) -> _Widening:
        columns = np.array([own.reaction_index.get(key, -1) for key in ids[0]], dtype=np.intp)
        rows = np.array([own.metabolite_index.get(key, -1) for key in ids[1]], dtype=np.intp)
        if (own.reaction_ids, own.metabolite_ids) == ids:
            return _Widening(own, columns, rows)
        wide = replace(
            own,
            reactions=tuple(
                own.reactions[j] if j >= 0 else replace(each, lower=0.0, upper=0.0)
                for each, j in zip(reactions, columns, strict=True)
            ),
            metabolites=tuple(
                own.metabolites[i] if i >= 0 else each
                for each, i in zip(metabolites, rows, strict=True)
            ),
        )
        return _Widening(wide, columns, rows)

    return widening(a), widening(b)


def _widened(state: SteadyState, to: _Widening) -> SteadyState:
    if to.network is state.network:
        return state

    def spread(values: Vector, places: Indices = to.columns, missing: float = np.nan) -> Vector:
        return np.append(values, missing)[places]

    def table(columns: Mapping[str, Vector], places: Indices) -> Mapping[str, Vector]:
        return FrozenDict((name, spread(values, places)) for name, values in columns.items())

    kinds, reasons = (*state.roles.kinds, "off"), (*state.roles.reasons, "not in this model")
    places = to.columns.tolist()
    return replace(
        state,
        setting=replace(state.setting, network=to.network),
        roles=Roles(tuple(kinds[j] for j in places), tuple(reasons[j] for j in places)),
        flux=spread(state.flux, missing=0.0),
        fba_flux=spread(state.fba_flux, missing=0.0),
        forward=spread(state.forward),
        reverse=spread(state.reverse),
        delta_u=spread(state.delta_u),
        reaction_dissipation=spread(state.reaction_dissipation),
        c=spread(state.c),
        outside_bounds=np.append(state.outside_bounds, False)[to.columns],
        potential=spread(state.potential, to.rows),
        # Its arrays are in the old order. What a comparison needs of it is in the columns.
        energies=None,
        extra_reaction_columns=table(state.extra_reaction_columns, to.columns),
        extra_metabolite_columns=table(state.extra_metabolite_columns, to.rows),
    )
