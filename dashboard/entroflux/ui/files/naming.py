"""Whether a network has what an entry of a scenario names."""

from collections.abc import Collection, Iterator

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
        return knows_terms(key, network.reaction_index)
    if subject == "gene":
        folded = key.casefold()
        return any(folded in (each.id.casefold(), each.name.casefold()) for each in network.genes)
    return key in network.index_of(subject)


def knows_terms(constraint: str, reactions: Collection[str]) -> bool:
    try:
        parse_constraint(constraint, _Unlisted(reactions))
    except InputError as error:
        return "There is no reaction" not in str(error)
    return True


class _Unlisted(Collection[str]):
    """Ids that can be looked up but not listed, which spares the slow search for a near miss."""

    def __init__(self, ids: Collection[str]) -> None:
        self._ids = ids

    def __contains__(self, key: object) -> bool:
        return key in self._ids

    def __iter__(self) -> Iterator[str]:
        return iter(())

    def __len__(self) -> int:
        return 0
