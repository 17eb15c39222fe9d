"""A Picture is how a diagram looks in one steady state: the little that a slider step sends."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Literal, NamedTuple

import numpy as np

from entroflux.maps.colouring import Colouring, Shading
from entroflux.maps.diagram import Diagram
from entroflux.maps.scales import NEGLIGIBLE, Scale, fit_ends
from entroflux.model.network import Network
from entroflux.model.steady_state import SteadyState
from entroflux.model.values import Indices

Look = Literal["flowing", "tiny", "zero", "closed", "off"]
"""A reaction is closed when both of its bounds are 0, and off when it has been knocked out."""
Ends = Mapping[str, tuple[float, float]]
TINY = 1e-3
"""A flux under this share of the widest line's is drawn dashed, so that it does not pass for 0."""
WIDTH = "width"
_THINNEST, _THICKEST = 1.2, 6.0
_THINNEST_HOLLOW = 3.2


class Theme(NamedTuple):
    paper: str
    ink: str
    muted: str
    idle: str
    flag: str


THEMES = {
    False: Theme("#ffffff", "#1b2230", "#5b6475", "#c3c8d1", "#c2188b"),
    True: Theme("#12161f", "#e8ecf3", "#a3adbe", "#474f5e", "#ff7ad1"),
}


class Stroke(NamedTuple):
    colour: str
    width: float
    direction: int
    look: Look
    flagged: bool
    faded: bool
    assumed: bool
    """Its colour rests on no data, so it is drawn hollow."""


@dataclass(frozen=True, eq=False)
class Drawn:
    """A diagram, and where the things that it shows are in its network's arrays."""

    network: Network
    diagram: Diagram

    @cached_property
    def reactions(self) -> list[str]:
        return [node.ref for node in self.diagram.nodes if node.kind == "reaction"]

    @cached_property
    def metabolites(self) -> list[str]:
        return sorted({node.ref for node in self.diagram.nodes if node.kind != "reaction"})

    @cached_property
    def columns(self) -> Indices:
        return np.array([self.network.column(key) for key in self.reactions], dtype=np.intp)

    @cached_property
    def rows(self) -> Indices:
        return np.array([self.network.row(key) for key in self.metabolites], dtype=np.intp)


@dataclass(frozen=True)
class Picture:
    strokes: Mapping[str, Stroke]
    fills: Mapping[str, str]
    assumed: frozenset[str]
    """The metabolites whose colour rests on no data."""
    bars: tuple[tuple[str, Scale | None], ...]
    """Titles and scales; no scale where nothing has a value."""
    flag: str
    dark: bool
    fitted: Ends
    """The scales that were not held, and so were fitted to this state."""

    @property
    def has_assumed(self) -> bool:
        return bool(self.assumed) or any(each.assumed for each in self.strokes.values())


def unheld_scales(drawn: Drawn, colouring: Colouring, held: Ends) -> dict[str, tuple[float, float]]:
    """A fit to what is drawn, for each scale that is not yet held and has something to show."""
    edges, nodes = colouring.edges, colouring.nodes
    widths = Shading(WIDTH, "", colouring.flux, "flow")
    fits = {
        each.key: fit_ends(each.palette, each.values[shown])
        for each, shown in ((edges, drawn.columns), (nodes, drawn.rows), (widths, drawn.columns))
        if each.key not in held and not each.ends
    }
    return {key: ends for key, ends in fits.items() if ends}


def _assumed(shading: Shading, keys: list[str], places: Indices) -> frozenset[str]:
    if shading.assumed is None:
        return frozenset()
    return frozenset(compress(keys, (shading.assumed & np.isfinite(shading.values))[places]))


def paint(
    drawn: Drawn,
    state: SteadyState,
    colouring: Colouring,
    held: Ends,
    dark: bool = False,
) -> Picture:
    """`held` has the scales that must hold still; any other is fitted to this state."""
    theme, quantities = THEMES[dark], (colouring.edges, colouring.nodes)
    fitted = unheld_scales(drawn, colouring, held)
    held = {WIDTH: (0.0, 1.0), **held, **fitted}

    def scale(quantity: Shading) -> Scale:
        blank = 0.0 if quantity.palette == "flow" else -1.0, 1.0
        return Scale(quantity.palette, *(quantity.ends or held.get(quantity.key, blank)))

    edge_scale, node_scale = map(scale, quantities)
    flux = colouring.flux[drawn.columns]
    widths = _THINNEST + (_THICKEST - _THINNEST) * Scale("flow", *held[WIDTH]).position(flux)
    edge_values = colouring.edges.values[drawn.columns]
    colours = edge_scale.colours(edge_values, dark)
    lower, upper = state.setting.bounds
    shut = ((lower == 0) & (upper == 0))[drawn.columns]
    knocked_out = {*state.setting.knocked_out}
    assumed = _assumed(colouring.edges, drawn.reactions, drawn.columns)

    strokes = {}
    for key, v, value, colour, width, is_shut in zip(
        drawn.reactions, flux.tolist(), edge_values.tolist(), colours, widths.round(1).tolist(),
        shut.tolist(), strict=True,
    ):  # fmt: skip
        moving = abs(v) > NEGLIGIBLE
        idle: Look = "off" if key in knocked_out else "closed" if is_shut else "zero"
        strokes[key] = Stroke(
            # A reaction that has stopped can still differ from another state.
            colour=(colour or theme.muted) if moving or abs(value) > 1e-6 else theme.idle,
            width=max(width, _THINNEST_HOLLOW * (key in assumed)) if moving else 1.0,
            direction=(1 if v > 0 else -1) if moving else 0,
            look=("tiny" if abs(v) < TINY * held[WIDTH][1] else "flowing") if moving else idle,
            flagged=key in colouring.flagged,
            faded=bool(colouring.lit) and key not in colouring.lit,
            assumed=moving and key in assumed,
        )
    fills = node_scale.colours(colouring.nodes.values[drawn.rows], dark)
    return Picture(
        strokes,
        {key: fill or theme.idle for key, fill in zip(drawn.metabolites, fills, strict=True)},
        _assumed(colouring.nodes, drawn.metabolites, drawn.rows),
        (
            (colouring.edges.title, edge_scale),
            (colouring.nodes.title, node_scale if any(fills) else None),
        ),
        colouring.flag,
        dark,
        fitted,
    )
