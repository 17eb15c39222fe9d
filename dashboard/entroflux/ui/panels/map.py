"""What the map shows and how: its colours, its part of the network, its cofactors and places."""

from collections import Counter
from typing import Any

from dash import Dash, Input, html

from entroflux.maps.cofactors import cofactors_of
from entroflux.maps.colouring import colour_choices
from entroflux.maps.framing import Framing
from entroflux.ui.core.edits import add, at, drop, put, remove, send
from entroflux.ui.core.features import Panel
from entroflux.ui.core.feed import action
from entroflux.ui.core.page import Page
from entroflux.ui.widgets.basics import attributes, button, note, row, section
from entroflux.ui.widgets.controls import PICKED, choice, member, number_box, search, switch

_WHOLE = drop(at("view.zoom"))


def _layout(page: Page) -> Any:
    lines, nodes = colour_choices(page.setting)
    looks = section(
        "Colours",
        choice("Colour the lines by", at("view.colouring"), lines, "flux"),
        choice("Colour the nodes by", at("view.node_colouring"), nodes, "potential")
        if len(nodes) > 1
        else None,
        switch("Stop the moving dots", at("view.still")),
    )
    save = row(button("Save as SVG", data_figure="svg"), button("Save as PNG", data_figure="png"))
    return html.Div(
        [looks, _part(page), _places(page), section("Figure", save), _cofactors(page)],
        **attributes(
            data_follows_selection="" if page.view.framing.part == "neighbourhood" else None
        ),
    )


def _part(page: Page) -> Any:
    framing = page.view.framing
    subsystems = Counter(each.subsystem for each in page.network.reactions if each.subsystem)
    parts = {
        "busiest": "The busiest reactions",
        "dissipating": "The most dissipating",
        **({"subsystems": "Subsystems"} if subsystems else {}),
        "neighbourhood": "A neighbourhood",
    }
    if framing.part == "subsystems":
        path = at("view.framing.subsystems")
        boxes = [member(f"{name} ({n})", path, name) for name, n in sorted(subsystems.items())]
        details: list[Any] = [html.Div(boxes, className="scrolling")]
    elif framing.part == "neighbourhood":
        path = at("view.framing.around")
        details = [
            search("Around a reaction or a metabolite…", "any", add(path, PICKED)),
            row(*(button(f"{key} ×", remove(path, key), style="chip") for key in framing.around)),
            note("Click anything on the map to grow the neighbourhood there."),
        ]
    else:
        details = [
            number_box("How many", at("view.framing.count"), Framing().count),
            row(html.Button("Redraw for the present fluxes", id="map-rebase")),
        ]
    return section(
        "Part", choice("Show", at("view.framing.part"), parts, "busiest", [_WHOLE]), *details
    )


def _places(page: Page) -> Any:
    framing = page.view.framing
    moved = button("Put moved nodes back", drop(at("view.framing.moved")))
    imported = button("Drop the Escher map", drop(at("view.framing.imported")), _WHOLE)
    return section(
        "Places",
        note("Drag a node to move it. To use an Escher map's places, open its file with “Open…”."),
        row(moved if framing.moved else None, imported if framing.imported else None),
    )


def _cofactors(page: Page) -> Any:
    hidden, path = list(cofactors_of(page.network, page.view.framing)), at("view.framing.cofactors")
    chips = (
        button(
            f"{key} ×",
            put(path, [other for other in hidden if other != key]),
            style="chip",
            title=f"Draw {page.network.metabolite(key).label} as any other metabolite",
        )
        for key in hidden
    )
    own = button("Find them automatically", drop(path), style="link")
    return section(
        "Cofactors",
        note("They are kept off the pathways, and potentials are counted from them."),
        switch("Show them beside their reactions", at("view.framing.show_cofactors")),
        search("Add a cofactor…", "metabolite", put(path, hidden), add(path, PICKED)),
        row(*chips),
        None if page.view.framing.cofactors is None else note(own),
    )


def _callbacks(app: Dash) -> None:
    @action(app, Input("map-rebase", "n_clicks"))
    def rebase(page: Page, _: int) -> None:
        # The network that is drawn has the added reactions, for as long as the scenario does.
        basis = page.state.scenario.updated(ground=(), added=())
        send(put(at("view.framing.basis"), basis.to_dict()), _WHOLE)


_REBUILD_ON = (
    "model",
    "scenario.gibbs",
    *(f"view.framing.{name}" for name in ("part", "around", "cofactors", "moved.*", "imported.*")),
)
MAP = Panel("map", "Map", "Explore", 30, _layout, _callbacks, rebuild_on=_REBUILD_ON)
