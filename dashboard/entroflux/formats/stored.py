"""A network as exact, versioned JSON, for the store. Only what differs from a default is kept."""

import json
from collections.abc import Callable
from dataclasses import MISSING, fields
from functools import cache
from typing import Any

from entroflux.formats.draft import Draft
from entroflux.formats.text.decoding import quoted
from entroflux.formats.text.json_text import parse_json
from entroflux.model.errors import InputError
from entroflux.model.network import Metabolite, Network, Objective, Presentation, Reaction

TAG, VERSION = "entroflux-network", 1


def dump_network(network: Network) -> bytes:
    content = {
        "format": TAG,
        "version": VERSION,
        **{k: v for k, v in given_fields(network).items() if k not in ("genes", "compartments")},
        "reactions": [given_fields(each) for each in network.reactions],
        "metabolites": [given_fields(each) for each in network.metabolites],
        "objective": given_fields(network.objective),
        "presentation": given_fields(network.presentation),
    }
    return json.dumps(content, separators=(",", ":")).encode()


def parse_stored(data: bytes) -> Network:
    return from_stored(parse_json(data.decode(errors="replace")))


def from_stored(content: Any) -> Network:
    if not isinstance(content, dict) or content.get("format") != TAG:
        raise InputError("This is not a stored network.")
    if content.get("version") != VERSION:
        raise InputError(
            f"This network has format version {quoted(content.get('version'))}, and this Entroflux "
            f"reads version {VERSION}. Upgrade Entroflux to open it."
        )
    try:
        parts = {key: value for key, value in content.items() if key not in ("format", "version")}
        parts["reactions"] = tuple(_build(Reaction, each) for each in parts["reactions"])
        parts["metabolites"] = tuple(_build(Metabolite, each) for each in parts["metabolites"])
        parts["objective"] = _build(Objective, parts["objective"])
        parts["presentation"] = _build(Presentation, parts["presentation"])
        parts["assumptions"] = tuple(map(str, parts.get("assumptions", ())))
        network: Network = _build(Network, parts)
    except (TypeError, KeyError):
        raise InputError("The stored network is damaged.") from None
    return network


def _build(kind: Callable[..., Any], values: Any) -> Any:
    return kind(**_typed(values))


def _typed(values: Any) -> dict[str, Any]:
    if not isinstance(values, dict):
        raise InputError("The stored settings are damaged.")
    for key, value in values.items():
        if not isinstance(value, _TYPES.get(key, object)):
            raise InputError(f"The stored setting {quoted(key)} is damaged.")
    return values


_TYPES: dict[str, type | tuple[type, ...]] = {
    **dict.fromkeys(("id", "name", "formula", "compartment", "subsystem", "law", "role"), str),
    **dict.fromkeys(("title", "description", "hint", "flux_unit"), str),
    **dict.fromkeys(("stoichiometry", "catalysts", "weights", "clamps", "positions"), dict),
    **dict.fromkeys(("featured", "cofactors"), list),
    **dict.fromkeys(("minimize", "marked_biomass"), bool),
    **dict.fromkeys(("c", "r", "battery", "kf", "kr", "concentration"), (int, float)),
}
ANNOTATED: dict[type, tuple[str, ...]] = {
    Metabolite: ("name", "formula", "compartment", "concentration"),
    Reaction: ("name", "subsystem", "c", "r", "battery", "kf", "kr", "role"),
    Draft: ("name", "law", "clamps", "presentation"),
    Presentation: tuple(each.name for each in fields(Presentation)),
}
"""The fields that may travel as JSON inside a file of another format."""


def checked_fields(values: Any, kind: type) -> dict[str, Any]:
    for key in _typed(values).keys() - ANNOTATED[kind]:
        raise InputError(f"The stored setting {quoted(key)} is unknown.")
    checked: dict[str, Any] = values
    if "presentation" in checked:
        checked_fields(checked["presentation"], Presentation)
    return checked


@cache
def _defaults(kind: Any) -> dict[str, Any]:
    return {
        each.name: each.default if each.default_factory is MISSING else each.default_factory()
        for each in fields(kind)
    }


def given_fields(value: object) -> dict[str, Any]:
    """The fields of a dataclass that differ from their defaults."""
    kind: type = type(value)
    pairs = ((name, getattr(value, name), default) for name, default in _defaults(kind).items())
    return {name: given for name, given, default in pairs if given != default}
