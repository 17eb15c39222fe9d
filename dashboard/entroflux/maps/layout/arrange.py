"""Give every vertex of the skeleton a place."""

import math
from collections.abc import Collection
from itertools import pairwise

import networkx as nx
import numpy as np

from entroflux.maps.diagram import FRAME
from entroflux.maps.layout.backbone import Backbone, InternalFluxes, backbone_of
from entroflux.maps.layout.board import Board
from entroflux.maps.layout.geometry import MARGIN, STEP, trace
from entroflux.maps.layout.islands import footprint, pack, pack_tightly
from entroflux.maps.layout.pins import circle_through, pin
from entroflux.maps.layout.skeleton import Places, Skeleton, components, core_of, length, piece
from entroflux.maps.layout.stress import relaxed
from entroflux.maps.layout.tidy import tidy
from entroflux.maps.layout.wiring import Key

INNER = complex(*FRAME) - 2 * MARGIN * (1 + 1j)
FULL = 115
"""As many vertices as the standard frame holds."""
FIGURE = 12
"""A piece of no more vertices, with no junction, keeps the symmetry of its loops."""


def arrange(graph: Skeleton, flow: InternalFluxes, given: Places) -> tuple[Places, list[list[Key]]]:
    """The places, and the rings. What is `given` keeps its shape, at the map's own scale."""
    size = _size(graph)
    pieces = components(graph)
    laid: list[tuple[Skeleton, Places]] = []
    rings = []
    if given := _rescaled(graph, given):
        anchored = [each for each in pieces if any(vertex in given for vertex in each)]
        pieces = [each for each in pieces if each not in anchored]
        together = piece(graph, {vertex for each in anchored for vertex in each})
        laid.append((together, _around(together, given)))
    low = None
    for each in pieces:
        backbone = backbone_of(each, flow)
        forked = any(v.kind == "reaction" and len(each[v]) > 2 for v in each)
        if backbone.ring or forked or len(each) > FIGURE:
            places, corner = _pathway(each, backbone, size)
            low = corner if not laid and len(each) > FULL / 3 else low
        else:
            places = _figure(each, backbone.spine)
        laid.append((each, places))
        rings += [backbone.ring] if backbone.ring else []
    footprints = [footprint(*each) for each in laid]
    for number, (_, places) in enumerate(laid):
        for circle in (circle_through(ring, places) for ring in rings if ring[0] in places):
            inside = [trace(circle.centre, None, places[key], STEP / 2) for key in circle.members]
            footprints[number] = np.concatenate([footprints[number], *inside])
    if low is None:
        shifts = pack_tightly(footprints, 0.85 * size * min(1.0, len(graph) / FULL) ** 0.5)
    else:
        shifts = pack(footprints, low, size)
    moved = zip(laid, shifts, strict=True)
    return {k: at + shift for (_, places), shift in moved for k, at in places.items()}, rings


def draft(graph: Skeleton, flow: InternalFluxes) -> Places:
    """A quick look at where the loops of the largest piece will lie."""
    largest = components(graph)[0]
    pins, _ = pin(largest, backbone_of(largest, flow), _size(graph))
    return relaxed(piece(largest, core_of(largest, pins)), pins, rough=True)


def _size(graph: Skeleton) -> complex:
    return INNER * math.sqrt(max(1.0, len(graph) / FULL))


def _pathway(graph: Skeleton, backbone: Backbone, size: complex) -> tuple[Places, complex]:
    pins, low = pin(graph, backbone, size)
    core = core_of(graph, pins)
    board = Board(graph, relaxed(piece(graph, core), pins), (low, low + size))
    tidy(board, graph, core, pins, circle_through(backbone.ring, pins) if backbone.ring else None)
    return board.places(), low


def _figure(graph: Skeleton, spine: list[Key]) -> Places:
    """The vertices that all flow must pass lie level, left to right; loops bulge round them."""
    narrows = {spine[0], spine[-1], *nx.articulation_points(graph)}
    line, x = {spine[0]: 0j}, 0.0
    for one, other in pairwise(spine):
        x += length(graph, one, other)
        line[other] = complex(x)
    core = core_of(graph, spine)
    if not nx.is_forest(graph):
        pins = {vertex: place for vertex, place in line.items() if vertex in narrows}
        line = relaxed(piece(graph, core), pins, level=pins)
        if sum(place.imag for place in line.values()) > 1:
            line = {vertex: place.conjugate() for vertex, place in line.items()}
    return _finished(graph, line, core, core)


def _around(graph: Skeleton, given: Places) -> Places:
    """The pieces that hold given vertices share one board, to keep clear of each other."""
    core = core_of(graph, given)
    loops = components(piece(graph, core))
    start = {vertex: at for each in loops for vertex, at in relaxed(each, given).items()}
    return _finished(graph, start, core, given if len(core) > FIGURE else core)


def _finished(graph: Skeleton, places: Places, core: set[Key], fixed: Collection[Key]) -> Places:
    if len(fixed) == len(graph):
        return places
    board = Board(graph, places, None)
    tidy(board, graph, core, fixed)
    return board.places()


def _rescaled(graph: Skeleton, given: Places) -> Places:
    """So that the shorter of the distances between given vertices are as long as at rest."""
    given = {vertex: given[vertex] for vertex in graph if vertex in given}
    ratios = []
    for vertex, place in given.items():
        reach = nx.single_source_dijkstra_path_length(graph, vertex, weight="length")
        others = [
            (far, abs(given[v] - place)) for v, far in reach.items() if given.get(v, place) != place
        ]
        gaps = [(STEP, abs(each - place)) for each in given.values() if each != place]
        if others or gaps:
            rest, gap = min(others or gaps)
            ratios.append(rest / gap)
    zoom = float(np.quantile(ratios, 0.7)) if ratios else 1.0
    return {vertex: place * zoom for vertex, place in given.items()}
