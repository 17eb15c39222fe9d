"""What becomes of a scenario and a view when the network under them changes."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from entroflux.maps.view import entry, ids
from entroflux.model.network import Network
from entroflux.model.scenario import PARAMETERS, UNCHANGED, Scenario
from entroflux.model.setting import Setting
from entroflux.model.values import finite_or_none
from entroflux.ui.core.edits import Edit, at, drop, put, remove
from entroflux.ui.core.options import Path
from entroflux.ui.core.pinned import PIN
from entroflux.ui.files.parking import EditorOptions

_IN_FILE = [each for each in PARAMETERS.values() if each.in_file]
_SEARCHES = ["view", "options", "table", "filter"], ["view", "options", "report", "query"]
_APART = *PIN, EditorOptions.parked, EditorOptions.sliders, *_SEARCHES
"""Options that may name an id which the network lacks."""


def unknown_ids(scenario: Scenario, network: Network) -> list[tuple[str, str]]:
    """Each field and id of the scenario that the network has no place for."""
    return [
        (name, key)
        for name, keys in scenario.changes().items()
        if (subject := PARAMETERS[name].subject)
        for key in keys
        if key not in network.index_of(subject)
    ]


def without_unknown_ids(scenario: Scenario, network: Network, place: str) -> Iterator[Edit]:
    """Edits to the scenario that the state holds at `place`."""
    for name, key in unknown_ids(scenario, network):
        is_table = isinstance(getattr(scenario, name), Mapping)
        yield drop(at(place, name, key)) if is_table else remove(at(place, name), key)


def carry_over(state: Mapping[str, Any], old: Network, new: Network) -> list[Edit]:
    """Ids that are gone are dropped, a value that the text changes wins, and the rest is kept."""
    scenario = _scenario(entry(state, "scenario", {}), old, new, "scenario")
    return [*carry_view_over(state, old, new), *scenario]


def carry_view_over(state: Mapping[str, Any], old: Network, new: Network) -> list[Edit]:
    view: dict[str, Any] = entry(state, "view", {})
    framing: dict[str, Any] = entry(view, "framing", {})
    basis = _scenario(entry(framing, "basis", {}), old, new, "view.framing.basis")
    return [*_view(view, old, new), *basis]


def _scenario(data: Mapping[str, Any], old: Network, new: Network, place: str) -> Iterator[Edit]:
    scenario = Scenario.from_dict(data)
    yield from without_unknown_ids(scenario, new, place)
    yield from _of_reactions(scenario, old, new, place)
    yield from _of_network(scenario, old, new, place)


def _of_reactions(scenario: Scenario, old: Network, new: Network, place: str) -> Iterator[Edit]:
    for key in old.reaction_index.keys() & new.reaction_index.keys():
        was, now = old.reaction(key), new.reaction(key)
        if was.role != now.role:
            yield from (remove(at(place, role), key) for role in ("boundary", "internal"))
        if (was.lower, was.upper) != (now.lower, now.upper):
            yield remove(at(place, "knock_outs"), key)
            yield drop(at(place, "boundary_fluxes", key))
            lower, upper = scenario.bounds.get(key, (was.lower, was.upper))
            lower = lower if was.lower == now.lower else now.lower
            upper = upper if was.upper == now.upper else now.upper
            path = at(place, "bounds", key)
            settled = lower > upper or (lower, upper) == (now.lower, now.upper)
            yield drop(path) if settled else put(path, [*map(finite_or_none, (lower, upper))])


def _of_network(scenario: Scenario, old: Network, new: Network, place: str) -> Iterator[Edit]:
    if old.objective != new.objective:
        yield from (drop(at(place, sense)) for sense in ("maximize", "minimize"))
    if old.law != new.law:
        yield drop(at(place, "law"))
    for key in scenario.clamps:
        if old.clamps.get(key) != new.clamps.get(key):
            yield drop(at(place, "clamps", key))
    was, now = Setting(old, UNCHANGED), Setting(new, UNCHANGED)
    for each in _IN_FILE:
        both = old.index_of(each.subject or "reaction"), new.index_of(each.subject or "reaction")
        for key in getattr(scenario, each.name).keys() & both[0].keys() & both[1].keys():
            if was.stated(each, key) != now.stated(each, key):
                yield drop(at(place, each.name, key))


def _view(view: Mapping[str, Any], old: Network, new: Network) -> Iterator[Edit]:
    gone = {*old.reaction_ids} - {*new.reaction_ids}
    gone |= {*old.metabolite_ids} - {*new.metabolite_ids}
    framing: dict[str, Any] = entry(view, "framing", {})
    yield from _naming(gone, at("view.sliders"), view.get("sliders"))
    yield from _naming(gone, at("view.selected"), view.get("selected"))
    for name in ("around", "cofactors"):
        yield from _naming(gone, at("view.framing", name), framing.get(name))
    for name in {*ids(framing, "subsystems")} - {each.subsystem for each in new.reactions}:
        yield remove(at("view.framing.subsystems"), name)
    if old.presentation.cofactors != new.presentation.cofactors:
        yield drop(at("view.framing.cofactors"))
    placed = {
        key for key, _ in new.presentation.positions.items() - old.presentation.positions.items()
    }
    for name in ("moved", "imported"):
        for node in entry(framing, name, {}):
            if node in placed or gone & {node, *node.split("@")}:
                yield drop(at("view.framing", name, node))
    options: dict[str, Any] = entry(view, "options", {})
    for panel in options:
        for name, value in entry(options, panel, {}).items():
            if (place := at("view.options", panel, name)) not in _APART:
                yield from _naming(gone, place, value)


def _naming(gone: Collection[str], path: Path, value: Any) -> Iterator[Edit]:
    """Takes these ids out of a setting of any shape, since each panel's is its own."""
    if isinstance(value, str) and value in gone:
        yield drop(path)
    elif isinstance(value, list):
        yield from (remove(path, key) for key in value if isinstance(key, str) and key in gone)
    elif isinstance(value, dict):
        for key, inner in value.items():
            is_id = key in gone and not isinstance(inner, dict)
            yield from [drop([*path, key])] if is_id else _naming(gone, [*path, key], inner)
