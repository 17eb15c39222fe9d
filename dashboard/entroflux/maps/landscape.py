"""The landscape: each metabolite keeps its column, and stands at the height of its potential."""

import math
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from statistics import fmean

import numpy as np

from entroflux.maps.columns import Columns
from entroflux.maps.diagram import FRAME, Axis, Diagram, Edge, Label, Node
from entroflux.maps.layout.fit import node_id
from entroflux.maps.layout.geometry import unit
from entroflux.maps.layout.wiring import Key
from entroflux.maps.layout.wording import wordings
from entroflux.model.network import Network
from entroflux.model.values import Vector
from entroflux.model.wording import format_number

_LEFT, _RIGHT, _TOP, _BOTTOM = 100.0, FRAME[0] - 30, 95.0, FRAME[1] - 50
_HEADROOM = 0.08
_FLATTEST = 1 / 5
"""Heights that fill less of their axis than this get a new one."""


def axis_ends(
    heights: Vector, held: tuple[float, float] | None, may_refit: bool
) -> tuple[float, float]:
    """The axis holds still, but grows rather than lose a node."""
    low, high = round(float(heights.min()), 7), round(float(heights.max()), 7)
    if held and held[0] < held[1] < held[0] + 1e12:
        flat = 0 < high - low < _FLATTEST * (held[1] - held[0])
        if not (flat and may_refit):
            return min(low, held[0]), max(high, held[1])
    room = _HEADROOM * (high - low) or 1.0
    return low - room, high + room


def landscape(
    network: Network, columns: Columns, heights: Vector, ends: tuple[float, float], title: str
) -> Diagram:
    """`heights` follow the columns, and `ends` are the heights at the bottom and at the top."""

    def level(height: float) -> float:
        return round(float(np.interp(height, ends, (_BOTTOM, _TOP))), 1)

    count = len(columns.metabolites)
    pitch = (_RIGHT - _LEFT) / (count + 0.2 * (not columns.is_route))
    first = (_LEFT + _RIGHT - pitch * (count - 1)) / 2
    places = {
        key: complex(round(first + pitch * n, 1), level(height))
        for n, (key, height) in enumerate(zip(columns.metabolites, heights, strict=True))
    }
    texts = _texts(network, columns.metabolites, tuple(columns.terms))

    def node(key: Key, at: complex, lean: complex) -> Node:
        own = tuple(texts[key])
        label = Label(own[-1], (at + lean).real, (at + lean).imag) if own else None
        return Node(node_id(network, key), key.ref, key.kind, at.real, at.imag, label, own)

    nodes = [node(Key("metabolite", key), at, 30 - 40j) for key, at in places.items()]
    edges = []
    for reaction, bow in _bows(columns).items():
        terms = columns.terms[reaction]
        hub, heading = _hub(terms, places, pitch, bow)
        nodes.append(node(Key("reaction", reaction), hub, 40j * unit(heading) * (bow >= 0 or -1)))
        for key, coefficient in terms.items():
            bend = hub + math.copysign(0.25, coefficient) * heading
            edges.append(Edge(nodes[-1].id, key, coefficient, (bend.real, bend.imag)))
    first_name, last_name = (network.metabolite(columns.metabolites[n]).label for n in (0, -1))
    return Diagram(
        tuple(nodes),
        tuple(edges),
        scale=round(min(max(pitch / 75, 1.0), 1.9), 2),
        caption=f"The busiest route from {first_name} to {last_name}" * columns.is_route,
        axis=Axis(title, tuple((level(at), format_number(at, 7)) for at in _ticks(*ends))),
    )


@lru_cache(maxsize=32)
def _texts(
    network: Network, metabolites: tuple[str, ...], reactions: tuple[str, ...]
) -> dict[Key, list[str]]:
    keys = [Key("metabolite", key) for key in metabolites] + [Key("reaction", k) for k in reactions]
    return wordings(network, keys, wide=False)


def _bows(columns: Columns) -> dict[str, float]:
    """How far each reaction swings aside, to clear its twins and the columns that it passes."""
    twins = defaultdict(list)
    for reaction, terms in columns.terms.items():
        twins[tuple(sorted(map(columns.metabolites.index, terms)))].append(reaction)
    bows, side = {}, -1
    for own, reactions in sorted(twins.items(), key=lambda each: (each[0][-1] - each[0][0], each)):
        passed = own[-1] - own[0] + 1 - len(own)
        for n, reaction in enumerate(reactions):
            apart = n + 0.5 + 0.5 * passed if passed else (len(reactions) - 1) / 2 - n
            bows[reaction] = side * apart if passed else apart
        side *= -1 if passed else 1
    return bows


def _hub(
    terms: Mapping[str, float], places: Mapping[str, complex], pitch: float, bow: float
) -> tuple[complex, complex]:
    """A reaction's node, and the way from its substrates to its products."""
    sides = [[places[key] for key, n in terms.items() if n * sign > 0] for sign in (-1, 1)]
    centres = [complex(fmean(p.real for p in s), fmean(p.imag for p in s)) for s in sides if s]
    if len(centres) == 2:
        heading = centres[1] - centres[0] or pitch
        aside = 1j * unit(heading) * math.copysign(1, heading.real)
        return sum(centres) / 2 + aside * bow * min(0.42 * pitch, 105), heading
    # An exchange lies level at the edge of the landscape, and elsewhere slants clear of the lines.
    way, xs = -1 if sides[1] else 1, [at.real for at in places.values()]
    outermost = centres[0].real == (min(xs) if sides[1] else max(xs))
    reach = min(0.5 * pitch, 120) * (1 if outermost else 0.45 - 0.6j) + 60j * bow
    return centres[0] + way * reach, 2 * reach


def _ticks(low: float, high: float) -> list[float]:
    decade = 10.0 ** math.floor(math.log10((high - low) / 7))
    step = next(n * decade for n in (1, 2, 5, 10) if (high - low) / (n * decade) <= 7.01)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
