"""The steps of a layout, in order."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from entroflux.maps.chemistry import is_opaque
from entroflux.maps.cofactors import TOY_REACTIONS, cofactors_of
from entroflux.maps.diagram import Diagram
from entroflux.maps.framing import Framing
from entroflux.maps.layout.arrange import arrange, draft
from entroflux.maps.layout.backbone import InternalFluxes, flow_of
from entroflux.maps.layout.curves import bends
from entroflux.maps.layout.cuts import untangled, without_overlong, without_twins
from entroflux.maps.layout.fit import Fitted, diagram_of, enlarged, fitted, node_id
from entroflux.maps.layout.imported import from_imported
from entroflux.maps.layout.islands import footprint
from entroflux.maps.layout.labels import labelled
from entroflux.maps.layout.pins import Circle, circle_through
from entroflux.maps.layout.reactions import with_reactions
from entroflux.maps.layout.skeleton import Skeleton, skeleton_of
from entroflux.maps.layout.stubs import with_stubs
from entroflux.maps.layout.wiring import Key, Link, cofactor_stubs, wire
from entroflux.maps.layout.wording import SMALL, wordings
from entroflux.maps.parts import guide_for, part_of
from entroflux.model.network import Network

TEXTBOOK = 24
"""A whole network of up to this many reactions shows its cofactors."""
AIR, WORDY_AIR = 1.45, 1.18
"""How much a large map is spread out for its cofactors, or because every label must be a name."""


def draw(network: Network, framing: Framing) -> Diagram:
    hidden = set(cofactors_of(network, framing))
    total = len(network.reactions)
    if found := from_imported(network, framing.imported, hidden, framing.show_cofactors):
        count = sum(key.kind == "reaction" for key in found[0].places)
        caption = f"The imported map has {count:,} of {total:,} reactions" if count < total else ""
        return replace(_finished(network, *found, []), caption=caption)

    guide = guide_for(network, framing.basis)
    part = part_of(network, framing, guide)
    if framing.part == "neighbourhood":
        hidden -= {*framing.around}
    links = wire(network, part.reactions, guide.route, hidden)
    if total <= TEXTBOOK:
        links += cofactor_stubs(network, links, hidden)
    # Asked-for cofactors come last, so that showing them does not rearrange the map.
    extra = cofactor_stubs(network, links, hidden) if framing.show_cofactors else []
    wordy = 2 * sum(map(is_opaque, part.reactions)) > len(part.reactions)
    air = 1.0 if len(part.reactions) <= SMALL else AIR if extra else WORDY_AIR if wordy else 1.0
    fit, links, circles = _placed(network, part.reactions, links, guide.route, air)
    return replace(_finished(network, fit, links + extra, circles), caption=part.caption)


def _placed(
    network: Network,
    shown: Collection[str],
    links: list[Link],
    flux: Mapping[str, float],
    air: float,
) -> tuple[Fitted, list[Link], list[Circle]]:
    """Places for all but the stubs, and the links once the troublesome ones are cut."""
    given = _given(network, shown, links)
    may_cut = len(network.reactions) > TOY_REACTIONS and not given

    def graphs(links: list[Link]) -> tuple[Skeleton, InternalFluxes]:
        graph = skeleton_of(shown, links, flux, given)
        return graph, flow_of(network, graph, links, flux)

    if may_cut:
        links = without_twins(links)
        links = without_overlong(links, draft(*graphs(links)))
    graph, flow = graphs(links)
    vertices, rings = arrange(graph, flow, given)
    fit = fitted(vertices, footprint(graph, vertices))
    circles = [circle_through(ring, fit.places) for ring in rings]
    places = with_reactions(
        graph, fit.places, fit.size, circles, len(network.reactions) <= TEXTBOOK
    )
    return (
        Fitted({key: at * air for key, at in places.items()}, fit.size * air, fit.scale),
        untangled(links, places) if may_cut else links,
        [Circle(each.centre * air, each.radius * air, each.members) for each in circles],
    )


def _given(network: Network, reactions: Collection[str], links: list[Link]) -> dict[Key, complex]:
    positions = network.presentation.positions
    keys = [Key("reaction", ref) for ref in reactions] + [k.partner for k in links if not k.is_stub]
    return {
        k: complex(*positions[name]) for k in keys if (name := node_id(network, k)) in positions
    }


def _finished(network: Network, fit: Fitted, links: list[Link], circles: list[Circle]) -> Diagram:
    places = dict(sorted(with_stubs(links, fit.places, fit.size).items()))
    diagram = diagram_of(network, places, links, bends(links, places, circles), fit.size)
    texts = list(wordings(network, places).values())
    return enlarged(labelled(diagram, texts, len(network.reactions) <= SMALL), fit.scale)
