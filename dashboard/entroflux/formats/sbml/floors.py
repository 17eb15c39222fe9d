"""Lower bounds above 1000, written so that cobra can open them.

Cobra sets a lower bound while the upper one is still its default, 1000, and stops if they cross.
So such a reaction also makes a token, which a second reaction removes by running backwards: the
floor becomes that one's negative upper bound, and every flux of the model stays as it was.
"""

import math
from dataclasses import replace

from entroflux.formats.draft import Draft
from entroflux.model.network import Metabolite, Network, Reaction

_COBRA_UPPER = 1000.0
_PREFIX = "entroflux_floor_"


def with_floors(network: Network) -> Network:
    reactions, floors, tokens = [], [], []
    for each in network.reactions:
        if each.lower > _COBRA_UPPER:
            key, name = _PREFIX + each.id, f"Lower bound of {each.id}"
            tokens.append(Metabolite(key, name))
            floors.append(Reaction(key, {key: 1}, -math.inf, -each.lower, name))
            each = replace(each, stoichiometry={**each.stoichiometry, key: 1}, lower=_COBRA_UPPER)
        reactions.append(each)
    if not floors:
        return network
    metabolites = (*network.metabolites, *tokens)
    return replace(network, reactions=(*reactions, *floors), metabolites=metabolites)


def fold_floors(draft: Draft) -> None:
    """The inverse of `with_floors`."""
    for key in [key for key in draft.metabolites if key.startswith(_PREFIX)]:
        floor, each = draft.reactions.get(key), draft.reactions.get(key.removeprefix(_PREFIX))
        if floor and each and floor.stoichiometry == {key: 1} and each.stoichiometry.get(key) == 1:
            terms = {name: value for name, value in each.stoichiometry.items() if name != key}
            lower = max(each.lower, -floor.upper)
            draft.reactions[each.id] = replace(each, stoichiometry=terms, lower=lower)
            del draft.reactions[key], draft.metabolites[key]
