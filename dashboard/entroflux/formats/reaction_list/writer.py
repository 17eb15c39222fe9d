"""A network as a reaction list that reads back as the same network."""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from entroflux.formats.draft import Terms, sides
from entroflux.formats.reaction_list.quoting import quoted
from entroflux.formats.reaction_list.statements import SPELLINGS, VERSION
from entroflux.formats.text.decoding import plain, spelling
from entroflux.formats.text.numerals import write_number
from entroflux.model.laws import DEFAULT_LAW, LAWS
from entroflux.model.network import Network, Reaction

OPTIONS = {"c": 0.0, "r": None, "battery": 0.0, "kf": None, "kr": None}
"""A reaction's options, with the values that need not be written."""

_SAFE_ID = re.compile(r"[A-Za-z_](?:[\w.'-]*\w)?(?:\[[A-Za-z]\w*\]|\([A-Za-z]\))?", re.ASCII)
_RESERVED = {*SPELLINGS, "nothing", "none", "null", "nan", "inf", "at", "x"}


def write_reaction_list(network: Network) -> str:
    parts = (
        _heading(network),
        _declarations(network),
        (f"{_id(each.id)}: {write_equation(each)}{_settings(each)}" for each in network.reactions),
        _problem(network),
        _appearance(network),
        _labels(network),
    )
    return "\n\n".join(filter(None, map("\n".join, parts))) + "\n"


def write_equation(reaction: Reaction) -> str:
    left, right = map(_side, sides(reaction))
    if not left and not right:
        left = right = "∅"
    return f"{left} {_arrow(reaction)[0]} {right}".strip()


def _arrow(reaction: Reaction) -> tuple[str, float, float]:
    if reaction.lower >= 0:
        return "-->", 0, math.inf
    return ("<--", -math.inf, 0) if reaction.upper <= 0 else ("<=>", -math.inf, math.inf)


def _id(key: str) -> str:
    bare = _SAFE_ID.fullmatch(key) and (key == "X" or spelling(key) not in _RESERVED)
    return key if bare else quoted(key)


def _text(text: str) -> str:
    bare = text.isprintable() and text == plain(text) and not re.search('[#"“”]|^[:=]|^$', text)
    return text if bare else quoted(text)


def _word(text: str) -> str:
    """Text after a keyword that an arrow would turn into a reaction."""
    return _text(text) if re.fullmatch(r"[\w ./()*+^·-]+", text) else quoted(text)


def _side(terms: Terms) -> str:
    return " + ".join(
        _id(key) if value == 1 else f"{write_number(value)} {_id(key)}" for key, value in terms
    )


def _settings(reaction: Reaction) -> str:
    text = ""
    if (reaction.lower, reaction.upper) != _arrow(reaction)[1:]:
        text += f" [{write_number(reaction.lower)}, {write_number(reaction.upper)}]"
    for option, default in OPTIONS.items():
        if (value := getattr(reaction, option)) != default:
            text += f" {option}={write_number(value)}"
    return text


def _id_lines(keyword: str, ids: Iterable[str], spaced: set[str]) -> Iterator[str]:
    """`spaced` holds the first words of ids with spaces, which must not join their neighbour."""
    words = (quoted(key) if key in spaced else _id(key) for key in ids)
    while batch := list(islice(words, 8)):
        yield " ".join((keyword, *batch))


def _first_words(network: Network) -> set[str]:
    ids = (*network.reaction_ids, *network.metabolite_ids)
    return {key.partition(" ")[0] for key in ids if " " in key}


def _heading(network: Network) -> Iterator[str]:
    yield f"format {VERSION}"
    yield f"model {_word(network.name)}"
    for keyword in ("title", "description", "hint"):
        if text := getattr(network.presentation, keyword):
            yield f"{keyword} {_text(text)}"


def _declarations(network: Network) -> Iterator[str]:
    """Needed only where the equations alone would lose a metabolite, or their order."""
    met = (key for each in network.reactions for side in sides(each) for key, _ in side)
    if tuple(dict.fromkeys(met)) != network.metabolite_ids:
        yield from _id_lines("metabolites", network.metabolite_ids, set())


def _problem(network: Network) -> Iterator[str]:
    spaced = _first_words(network)
    keyword = "minimize" if network.objective.minimize else "maximize"
    for key, weight in network.objective.weights.items():
        # The star keeps a weight apart from a reaction whose id is that number.
        factor = "" if weight == 1 else f"{write_number(weight)} * "
        yield f"{keyword} {factor}{quoted(key) if key in spaced else _id(key)}"
    if network.law != DEFAULT_LAW:
        yield f"law {network.law if network.law in LAWS else quoted(network.law)}"
    for key, potential in network.clamps.items():
        yield f"clamp {_id(key)} {write_number(potential)}"
    for each in network.metabolites:
        if each.given_concentration is not None:
            yield f"concentration {_id(each.id)} {write_number(each.concentration)}"
    for reaction in network.reactions:
        if reaction.role:
            yield f"{reaction.role} {_id(reaction.id)}"
        if reaction.marked_biomass:
            yield f"biomass {_id(reaction.id)}"


def _appearance(network: Network) -> Iterator[str]:
    look, spaced = network.presentation, _first_words(network)
    yield from _id_lines("feature", look.featured, spaced)
    if look.cofactors is not None:
        yield from list(_id_lines("cofactors", look.cofactors, spaced)) or ["cofactors"]
    if look.flux_unit:
        yield f"unit {_word(look.flux_unit)}"
    if look.temperature is not None:
        yield f"temperature {write_number(look.temperature)}"
    for key, (x, y) in look.positions.items():
        yield f"position {_id(key)} {write_number(x)} {write_number(y)}"


def _labels(network: Network) -> Iterator[str]:
    shared = network.reaction_index.keys() & network.metabolite_index.keys()
    spaced = _first_words(network)
    for kind, items, attributes in (
        ("metabolite", network.metabolites, ("name", "formula", "compartment")),
        ("reaction", network.reactions, ("name", "subsystem")),
    ):
        for each in items:
            key = quoted(each.id) if each.id in spaced else _id(each.id)
            for attribute in attributes:
                if text := getattr(each, attribute):
                    keyword = f"{kind}-name" if attribute == "name" and each.id in shared else ""
                    write = _text if attribute in ("name", "subsystem") else _word
                    yield f"{keyword or attribute} {key} {write(text)}"
