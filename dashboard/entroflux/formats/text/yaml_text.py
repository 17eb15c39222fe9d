"""YAML as plain lists, dicts and text, read within limits.

Values stay text, so the metabolite NO does not turn into false, and no tag can build an object.
"""

from dataclasses import dataclass, field
from typing import Any

from entroflux.formats.draft import located
from entroflux.formats.limits import MAX_DEPTH, MAX_ITEMS, check_count, too_deep
from entroflux.formats.text.json_text import without_repeats
from entroflux.model.errors import InputError


@dataclass(slots=True)
class _Open:
    """A list or a table whose end has not come yet."""

    anchor: str | None
    size_before: int
    items: list[Any] = field(default_factory=list)


def parse_yaml(text: str) -> Any:
    import yaml

    check_count(text.count("\n") + text.count(","), MAX_ITEMS, "values")
    try:
        return _build(yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        cause = "it is indented with tabs, not spaces" if "\n\t" in text else error.problem
        raise InputError(f"The YAML is broken on line {line}: {cause}.", line) from None
    except yaml.YAMLError:
        raise InputError("The YAML is broken: it has a control character in it.") from None


def _build(events: Any) -> Any:
    path = [_Open(None, 0)]
    anchors: dict[str | None, tuple[Any, int]] = {}
    size = 0
    for event in events:
        kind, value = type(event).__name__, None
        if kind == "ScalarEvent":
            null = event.value in ("", "~", "null") and not event.style
            value = None if null else event.value
            size += 1
            anchors[event.anchor] = value, 1
        elif kind in ("SequenceStartEvent", "MappingStartEvent"):
            path.append(_Open(event.anchor, size))
            size += 1
            if len(path) > MAX_DEPTH:
                raise too_deep()
            continue
        elif kind in ("SequenceEndEvent", "MappingEndEvent"):
            done = path.pop()
            value = done.items if kind == "SequenceEndEvent" else _mapping(done.items, event)
            anchors[done.anchor] = value, size - done.size_before
        elif kind == "AliasEvent":
            if event.anchor not in anchors:
                raise InputError(f"The YAML alias '{event.anchor}' refers to nothing before it.")
            value, expanded = anchors[event.anchor]
            size += expanded
        else:
            continue
        check_count(size, MAX_ITEMS, "values, once its YAML aliases are expanded")
        path[-1].items.append(value)
    return next(iter(path[0].items), None)


def _mapping(items: list[Any], end: Any) -> dict[str, Any]:
    keys = items[::2]
    if len(keys) == 1 and isinstance(keys[0], str) and keys[0] != "<<":
        return {keys[0]: items[1]}
    with located(f"Above line {end.start_mark.line + 1}", end.start_mark.line + 1):
        if not all(isinstance(key, str) for key in keys):
            raise InputError("A YAML key is not plain text.")
        table = without_repeats(list(zip(keys, items[1::2], strict=True)))
    merged = table.pop("<<", [])
    for base in merged if isinstance(merged, list) else [merged]:
        table = base | table if isinstance(base, dict) else table
    return table
