"""A network as text to edit."""

from dataclasses import replace

from entroflux.formats.builtin import builtin_path
from entroflux.formats.draft import sides
from entroflux.formats.reaction_list.reader import write_reaction_list
from entroflux.model.errors import InputError
from entroflux.model.network import Network
from entroflux.references import LONGEST_TEXT, Reference, resolve

MOST_REACTIONS = 400


def source_of(reference: Reference) -> str:
    """Its author's own text where there is one, comments and all. Refuses a large network."""
    if isinstance(typed := reference.get("text"), str):
        return typed
    network = resolve(reference)
    name = reference.get("builtin")
    if isinstance(name, str) and (path := builtin_path(name)).suffix == ".txt":
        return path.read_text(encoding="utf-8")
    count = len(network.reactions)
    if count > MOST_REACTIONS or len(text := write_reaction_list(_as_met(network))) > LONGEST_TEXT:
        raise InputError(
            f"{network.title} has {count:,} reactions, and is too large to redraw as you type: "
            f"the editor takes {MOST_REACTIONS} reactions and {LONGEST_TEXT:,} characters. "
            "Export it as a reaction list under Share, edit that file, and open it."
        )
    return text


def _as_met(network: Network) -> Network:
    """With its metabolites in the equations' order, which then needs no lines of its own."""
    met = [key for each in network.reactions for side in sides(each) for key, _ in side]
    order = dict.fromkeys((*met, *network.metabolite_ids))
    return replace(network, metabolites=tuple(map(network.metabolite, order)))
