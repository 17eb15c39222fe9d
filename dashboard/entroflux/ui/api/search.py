"""Finding reactions and metabolites by id or name."""

from collections.abc import Iterator, Mapping
from heapq import nsmallest
from typing import Any

from entroflux.maps.view import entry
from entroflux.model.network import Metabolite, Reaction
from entroflux.ui.core.page import Page
from entroflux.ui.core.route import Route

_SHOWN = 8


def search(body: Mapping[str, Any]) -> list[dict[str, str]]:
    page = Page(body.get("state"))
    query = entry(body, "query", "").strip().casefold()

    def rank(found: tuple[str, Reaction | Metabolite]) -> tuple[bool, bool, int]:
        texts = found[1].id.casefold(), found[1].name.casefold()
        return query not in texts, not any(t.startswith(query) for t in texts), len(found[1].label)

    matches = (
        (kind, each)
        for kind, each, also in _candidates(page, entry(body, "among", "any"))
        if all(word in f"{each.id} {each.name} {also}".casefold() for word in query.split())
    )
    return [
        {"kind": kind, "id": each.id, "name": each.name}
        for kind, each in nsmallest(_SHOWN, matches, key=rank)
    ]


def _candidates(page: Page, among: str) -> Iterator[tuple[str, Reaction | Metabolite, str]]:
    network = page.network
    if among != "metabolite":
        for reaction, role in zip(network.reactions, page.roles.kinds, strict=True):
            if among in ("any", "reaction", role):
                exchanged = reaction.stoichiometry if len(reaction.stoichiometry) == 1 else ()
                yield "reaction", reaction, " ".join(network.metabolite(k).name for k in exchanged)
    if among in ("any", "metabolite"):
        yield from (("metabolite", each, "") for each in network.metabolites)


SEARCH = Route("search", search)
