"""Reactions that a scenario adds to a network, each as a line of a reaction list."""

from dataclasses import replace
from functools import lru_cache

from entroflux.formats.draft import compartment_of, located
from entroflux.formats.reaction_list.reader import parse_reaction_list
from entroflux.formats.text.decoding import quoted
from entroflux.model.errors import InputError
from entroflux.model.network import Network


def with_added(network: Network, lines: tuple[str, ...]) -> Network:
    """A line that the network has already been given is not added again."""
    new = tuple(line for line in lines if line not in network.added)
    return _extended(network, new) if new else network


# The solvers keep their warm starts by network, so the same lines must give the same one.
@lru_cache(maxsize=16)
def _extended(network: Network, lines: tuple[str, ...]) -> Network:
    reactions = {each.id: each for each in network.reactions}
    metabolites = {each.id: each for each in network.metabolites}
    for line in lines:
        with located(f"The added reaction {quoted(line)}"):
            typed = parse_reaction_list(line)
            reaction = typed.reactions[0]
            if len(line.splitlines()) > 1 or reaction.id not in line:
                raise InputError("Write one reaction with its id, like 'ID: a --> b [0, 10]'.")
            if reaction.id in reactions:
                raise InputError(f"The model already has a reaction {reaction.id}.")
        reactions[reaction.id] = reaction
        for each in typed.metabolites:
            metabolites.setdefault(each.id, replace(each, compartment=compartment_of(each.id)))
    return replace(
        network,
        reactions=tuple(reactions.values()),
        metabolites=tuple(metabolites.values()),
        added=(*network.added, *lines),
    )
