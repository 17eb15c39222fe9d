"""Whether a network has what an entry of a scenario names."""

from entroflux.model.constraints import parse_constraint
from entroflux.model.errors import InputError
from entroflux.model.network import Network
from entroflux.model.scenario import PARAMETERS

NAMING = (*(name for name, each in PARAMETERS.items() if each.subject), "constraints")
"""The fields whose entries name parts of a network."""


def has_place(network: Network, field: str, key: str) -> bool:
    """An entry with any other fault has one, so that it is refused and not quietly dropped."""
    subject = PARAMETERS[field].subject
    if subject is None:
        return _knows_terms(network, key)
    if subject == "gene":
        folded = key.casefold()
        return any(folded in (each.id.casefold(), each.name.casefold()) for each in network.genes)
    return key in network.index_of(subject)


def _knows_terms(network: Network, constraint: str) -> bool:
    try:
        parse_constraint(constraint, network.reaction_index)
    except InputError as error:
        return "There is no reaction" not in str(error)
    return True
