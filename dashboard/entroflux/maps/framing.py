"""The part of a View that decides a map's geometry. A slider never changes it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from entroflux.model.scenario import UNCHANGED, Scenario
from entroflux.model.values import FrozenDict

Part = Literal["busiest", "dissipating", "subsystems", "neighbourhood", "all"]
Layout = Literal["pathways", "kamada_kawai", "spring", "spectral", "circular", "shell"]


@dataclass(frozen=True, kw_only=True)
class Framing:
    part: Part = "busiest"
    layout: Layout = "pathways"
    """Ours, or one of networkx's by its name."""
    count: int = 100
    """How many reactions the two rankings show. By default, a network not far above it is whole."""
    basis: Scenario = UNCHANGED
    """The scenario whose fluxes rank the reactions and straighten the main path."""
    subsystems: tuple[str, ...] = ()
    around: tuple[str, ...] = ()
    """The reactions and metabolites whose neighbourhood is shown."""
    cofactors: tuple[str, ...] | None = None
    """None takes the file's, or else finds them."""
    show_cofactors: bool = False
    """Draw each cofactor as a stub beside its reactions."""
    imported: Mapping[str, tuple[float, float]] = field(default_factory=FrozenDict)
    """Places from an Escher map, by reaction or metabolite id, in the map's own unit."""
    moved: Mapping[str, tuple[float, float]] = field(default_factory=FrozenDict)
    """Where the user dragged nodes, by node id, in the diagram's unit."""


FIRST_VIEW = Framing()
