"""The browser's edits, applied in Python, for tests that need no browser."""

from functools import reduce


def applied(state, edits):
    for edit in edits:
        if edit["op"] == "open":
            state = {"model": edit["value"]}
            continue
        path, value = edit["path"], edit.get("value")
        if edit["op"] in ("add", "remove"):
            listed = reduce(lambda node, key: (node or {}).get(key), path, state) or []
            value = [each for each in listed if each != value] + [value] * (edit["op"] == "add")
            value = value or None
        state = _written(state, path, value)
    return state


def _written(tree, path, value):
    key, *rest = path
    child = _written((tree or {}).get(key), rest, value) if rest else value
    return {k: v for k, v in {**(tree or {}), key: child}.items() if v is not None} or None
