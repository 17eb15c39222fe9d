"""Which requests may take long. It is judged from the page's state, before any work is done."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

from entroflux.formats.builtin import builtin_path
from entroflux.model.errors import EntrofluxError, InputError
from entroflux.references import resolve
from entroflux.store.blobs import shared_store

_MOST_REACTIONS = 150
"""A network of this size is laid out in about a second, and solved in milliseconds."""
_MOST_BYTES = 100_000
_MOST_ADDED = 20
State = Mapping[str, Any]


def state_in(body: Any) -> State | None:
    """The page's state in the body of a route's request, or of a Dash callback's."""
    return next((each for each in _candidates(body) if isinstance(each.get("model"), dict)), None)


def _candidates(body: Any) -> Iterator[State]:
    body = _table(body)
    yield from (body, _table(body.get("state")))
    for wires in (body.get("inputs"), body.get("state")):
        for wire in wires if isinstance(wires, list) else ():
            value = _table(_table(wire).get("value"))
            yield from (value, _table(value.get("state")))


def is_heavy(state: State) -> bool:
    """State A of a comparison counts too, since it is solved in the same request."""
    compare = _table(_table(_table(state.get("view")).get("options")).get("compare"))
    model = _table(state["model"])
    return _may_take_long(model, _table(state.get("scenario"))) or _may_take_long(
        _table(compare.get("model")) or model, _table(compare.get("pinned"))
    )


def _may_take_long(model: State, scenario: State) -> bool:
    added = scenario.get("added")
    if scenario.get("solver") == "scs" or (isinstance(added, list) and len(added) > _MOST_ADDED):
        return True
    for kind in ("builtin", "stored", "text"):
        if isinstance(name := model.get(kind), str):
            with suppress(EntrofluxError):  # It is refused as quickly when it is answered.
                return len(name) > _MOST_BYTES / 4 or _is_large(kind, name)
            break
    return False


@lru_cache(maxsize=256)
def _is_large(kind: str, name: str) -> bool:
    if kind == "builtin" and builtin_path(name).stat().st_size > _MOST_BYTES:
        return True
    if kind == "stored":
        if (data := shared_store().get(name)) is None:
            raise InputError("It has expired, but may be uploaded again.")
        if len(data) > 3 * _MOST_BYTES:
            return True
    return len(resolve({kind: name}).reactions) > _MOST_REACTIONS


def _table(value: Any) -> State:
    return value if isinstance(value, dict) else {}
