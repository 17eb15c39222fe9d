"""What a scenario changes, in words: for the page's list, for comparisons and for captions."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from entroflux.model.parameters import Parameter
from entroflux.model.scenario import PARAMETERS
from entroflux.model.wording import format_number


@dataclass(frozen=True)
class Change:
    name: str
    """The scenario's field."""
    id: str | None
    """None for a single value, or for a whole field."""
    what: str
    value: str
    """Empty where `what` says it all."""

    def __str__(self) -> str:
        return f"{self.what} {self.value}".strip()


def describe_changes(changes: Mapping[str, Any], most: float = math.inf) -> Iterator[Change]:
    """From `Scenario.changes`, or from a link's scenario, which may be faulty and must be listed.

    A field with more than `most` entries is only counted.
    """
    for name, value in changes.items():
        if name == "version":
            continue
        parameter = PARAMETERS.get(name)
        title = parameter.title if parameter else name[:40]
        if not isinstance(value, Mapping | list | tuple):
            yield Change(name, None, title, "" if value is True else _written(value))
        elif len(value) > most or (value and _only_whole(parameter, most)):
            yield Change(name, None, f"{title}:", f"{len(value):,} in all")
        elif isinstance(value, Mapping):
            yield from (Change(name, k, f"{title}: {k}", _written(v)) for k, v in value.items())
        else:
            yield from (Change(name, str(key), f"{title}: {key}", "") for key in value)


def _only_whole(parameter: Parameter | None, most: float) -> bool:
    return parameter is None or (parameter.whole and most < math.inf)


def _written(value: Any) -> str:
    match value:
        case [lower, upper]:
            # JSON has no infinity, so a missing limit is null.
            pair = -math.inf if lower is None else lower, math.inf if upper is None else upper
            return f"[{', '.join(map(_written, pair))}]"
        case bool():
            return "on" if value else "off"
        case int() | float() if abs(value) < 1e300 or value in (math.inf, -math.inf):
            return format_number(float(value))
    return "none" if value is None else str(value)[:60]
