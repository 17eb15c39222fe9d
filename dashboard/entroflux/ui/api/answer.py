"""What the server answers to a slider step."""

from collections.abc import Mapping, Sequence
from typing import Literal, NotRequired, TypedDict

from entroflux.maps.picture import Stroke
from entroflux.maps.tags import Tag
from entroflux.ui.core.edits import Edit
from entroflux.ui.core.state import Pair


class DrawnReaction(TypedDict):
    name: str
    equation: str
    terms: Mapping[str, float]


class Chart(TypedDict):
    """The map. It is sent only when the browser's key for it is out of date."""

    key: str
    svg: str
    scale: float
    bounds: tuple[float, float, float, float]
    isLandscape: bool
    title: str
    hasObjective: bool
    """Whether the model's file gives one."""
    hint: str
    caption: str
    whole: int
    """How many reactions the model has, if a map can hold them all; or else 0."""
    nodes: Mapping[str, Pair]
    edges: Sequence[tuple[str, str, Pair | None]]
    tags: Sequence[Tag]
    minor: Sequence[str]
    """The reactions of cofactors alone."""
    reactions: Mapping[str, DrawnReaction]
    metabolites: Mapping[str, str]


Exchanged = Sequence[tuple[str, float]]


class Solution(TypedDict):
    strokes: Mapping[str, Stroke]
    fills: Mapping[str, str]
    assumed: Sequence[str]
    """The metabolites whose colour rests on no data."""
    numbers: Mapping[str, str]
    """By node id."""
    named: Sequence[tuple[str, str]]
    """What is lit, or mentioned by a lesson: "reaction" or "metabolite", and the id."""
    caption: str
    legend: Sequence[str]
    hold: Mapping[str, Pair]
    readouts: Mapping[str, str]
    warnings: Sequence[str]
    exchanges: tuple[Exchanged, Exchanged]
    notes: Mapping[str, str]
    flux: Mapping[str, float]
    fluxName: str
    """It says whose they are, where they are not the steady state's."""
    deltaU: Mapping[str, float]
    potential: Mapping[str, float]


class Problem(TypedDict):
    message: str
    clashes: NotRequired[Sequence[tuple[str, Literal["lower", "upper"]]]]
    repair: NotRequired[Mapping[str, tuple[float | None, float | None]]]


class StepAnswer(TypedDict):
    """It has a solution or a problem."""

    changes: Sequence[tuple[str, Sequence[Edit]]]
    mapKey: NotRequired[str]
    map: NotRequired[Chart]
    solution: NotRequired[Solution]
    problem: NotRequired[Problem]
    course: NotRequired[str]
    """The markup of the chart through time, for a page that shows it."""
