"""What a job is: a module-level function `work(progress, **arguments)`, and its arguments.

JSON must be able to hold the arguments and the result.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

Work = TypeVar("Work", bound=Callable[..., Any])


@dataclass(frozen=True)
class Lane:
    """Jobs queue only behind others of their lane."""

    name: str
    at_once: int
    seconds: float
    """The longest that one may run."""


OPENING = Lane("opening", at_once=2, seconds=300)
"""What a page cannot go on without: reading a file, a layout, a slow solve."""
RESEARCH = Lane("research", at_once=2, seconds=1800)
LANES = {each.name: each for each in (OPENING, RESEARCH)}
_LANE_OF: dict[Callable[..., Any], Lane] = {}


def in_lane(lane: Lane) -> Callable[[Work], Work]:
    """Without this, a function runs in the research lane."""

    def assign(work: Work) -> Work:
        _LANE_OF[work] = lane
        return work

    return assign


def lane_of(work: Callable[..., Any]) -> Lane:
    return _LANE_OF.get(work, RESEARCH)


@dataclass(frozen=True)
class Order:
    job: str
    module: str
    name: str
    arguments: dict[str, Any]
    seconds: float
    patience: float
    """It is stopped once nobody has asked after it for this many seconds."""
