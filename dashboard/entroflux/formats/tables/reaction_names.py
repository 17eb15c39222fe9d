"""Finding a table's reactions and genes in a network, however their ids are spelt."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import TypeVar

from entroflux.formats.sbml.ids import unescape_all, unescape_gene
from entroflux.formats.text.decoding import spelling
from entroflux.model.network import Network, Reaction

Terms = Mapping[str, float]
"""A sum of reactions: the weight of each, by id."""
T = TypeVar("T")

_SIGN = re.compile(r"\s*(\+)\s*|(?:^|\s+)([-−])\s+|^([-−])")
_WEIGHTED = re.compile(r"(\d{1,9}(?:\.\d+)?)\s*[ *×]\s*(.+)")
_GROWTH = re.compile(r"biomass|^growth|^(mu|μ)$")
_MOST_TERMS = 20


def _unique(items: Iterable[tuple[str, T]], names: Callable[[T], Iterable[str]]) -> dict[str, str]:
    """Each name's id; an empty one where several share the name."""
    owners = defaultdict(set)
    for key, item in items:
        for name in filter(None, names(item)):
            owners[name].add(key)
    return {name: min(keys) * (len(keys) == 1) for name, keys in owners.items()}


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def _bare(key: str) -> str:
    """R_EX_glc_e_, EX_glc(e), EX_glc_LPAREN_e_RPAREN_ and EX_glc[e] are all 'exglce'."""
    key = unescape_all([re.sub("_(?:[LR]PAREN|DASH|[LR]SQBKT)_", "_", key)], "R_").popitem()[1]
    return spelling(key)


def _without_isomer(reaction: Reaction) -> list[str]:
    """Older models write EX_glc(e) for EX_glc__D_e."""
    return [_bare(re.sub(r"(?:__|-|_)[DL](?=[_(\[])", "", reaction.id))] * reaction.one_sided


class ReactionFinder:
    """A name that two reactions could have finds neither."""

    def __init__(self, network: Network) -> None:
        self._network = network
        items = [(each.id, each) for each in network.reactions]
        self._written = _unique(items, lambda r: map(_folded, (r.id, f"R_{r.id}", r.label)))
        self._loosely = (
            _unique(items, lambda r: [_bare(r.id)]),
            _unique(items, lambda r: map(_bare, r.annotation.get("bigg.reaction", ()))),
            _unique(items, _without_isomer),
        )
        aims = [key for key in network.objective.weights if network.reaction(key).pseudo]
        self._growth = aims[0] if len(aims) == 1 else ""

    def find(self, text: str) -> str:
        """The reaction's id, or an empty text."""
        if text in self._network.reaction_index:
            return text
        if (folded := _folded(text)) in self._written:
            return self._written[folded]
        if _SIGN.search(text):
            return ""
        bare = _bare(text[:200])
        return next((names[bare] for names in self._loosely if bare in names), "")

    def growth(self, text: str) -> str:
        """The model's biomass reaction, for 'growth' or for the biomass of another model."""
        return self._growth if _GROWTH.search(spelling(text)) else ""

    def terms(self, text: str) -> Terms:
        """Of one reaction, or of a sum such as 'ME1 + ME2'. Empty if any is unknown."""
        if key := self.find(text) or self.growth(text):
            return {key: 1.0}
        terms: dict[str, float] = defaultdict(float)
        signed = _SIGN.sub(lambda found: "\0+" if found[1] else "\0-", text[:1000])
        parts = [part for part in signed.split("\0") if part]
        for part in parts[:_MOST_TERMS]:
            sign, name = -1.0 if part[0] == "-" else 1.0, part.lstrip("+-")
            if not self.find(name) and (weighted := _WEIGHTED.fullmatch(name)):
                sign, name = sign * float(weighted[1]), weighted[2]
            terms[self.find(name)] += sign
        whole = "" not in terms and all(terms.values()) and len(parts) <= _MOST_TERMS
        return dict(terms) if whole else {}


finder_of = lru_cache(maxsize=4)(ReactionFinder)


def written_sum(terms: Terms) -> str:
    parts = (
        f"{'+' if weight > 0 else '-'} {f'{abs(weight):g} ' * (abs(weight) != 1)}{key}"
        for key, weight in terms.items()
    )
    return " ".join(parts).removeprefix("+ ")


class GeneFinder:
    def __init__(self, network: Network) -> None:
        self._network = network
        items = [(each.id, each) for each in network.genes]
        self._names = _unique(items, lambda gene: map(_folded, (gene.id, gene.name)))
        self._references = _unique(
            items, lambda gene: (_folded(key) for keys in gene.annotation.values() for key in keys)
        )

    def find(self, text: str) -> str:
        """By id, name or cross-reference. The gene's id, or an empty text."""
        if text in self._network.gene_index:
            return text
        name = _folded(unescape_gene(text[:200]))
        return self._names.get(name, self._references.get(name, ""))
