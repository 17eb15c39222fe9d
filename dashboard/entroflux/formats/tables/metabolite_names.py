"""Finding a table's metabolites in a network, by id, cross-reference or name."""

from collections import defaultdict
from collections.abc import Iterable

from entroflux.model.conditions import compartment_kinds, cytosol_of
from entroflux.model.identity import compartment_of, reference_to, references_of, split_id
from entroflux.model.network import Network

ID_COLUMNS = {
    "metabolite": ["metabolite id", "met id", "met", "species", "compound id", "id"],
    "bigg": ["bigg id", "bigg.metabolite"],
    "kegg": ["kegg id", "kegg.compound"],
    "metanetx": ["metanetx id", "mnx id", "metanetx.chemical"],
    "seed": ["seed id", "modelseed", "modelseed id", "seed.compound"],
    "name": ["metabolite name", "compound", "compound name"],
}
"""The columns that can say which metabolite a row is about, the most trusted first."""
_BY_LETTER = {"c": "cytosol", "e": "outside", "m": "mitochondrion"}


class MetaboliteFinder:
    def __init__(self, network: Network) -> None:
        self._network, self._cytosol = network, cytosol_of(network)
        self._known: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for each in network.metabolites:
            own = reference_to(split_id(each.id, each.compartment)[0])
            for key in {own, *references_of(each), each.name.casefold()} - {""}:
                self._known[key][compartment_of(each)].append(each.id)

    def find(self, texts: Iterable[str], compartment: str = "") -> tuple[str, bool] | None:
        """The metabolite that a row's cells name, and whether they say where it is.

        Where they do not, it is in the cytosol.
        """
        texts = [text for each in texts if (text := each.strip().rstrip("*†‡ "))]
        for text in texts:
            if text in self._network.metabolite_index and not compartment:
                return text, True
        parts = [split_id(text) for text in texts]
        place = compartment or next((place for _, place in parts if place), "")
        for name, _ in parts:
            for key in reference_to(name), name.strip().casefold():
                homes = self._known.get(key, {})
                if len(ids := [k for home in self._meant(place) for k in homes.get(home, ())]) == 1:
                    return ids[0], bool(place)
        return None

    def _meant(self, place: str) -> list[str]:
        kinds = compartment_kinds(self._network)
        if not place or place in kinds:
            return [place or self._cytosol]
        named = [c.id for c in self._network.compartments if c.name.casefold() == place.casefold()]
        wanted = _BY_LETTER.get(place, place.casefold())
        return named or [key for key, kind in kinds.items() if kind == wanted]
