"""The map as it is on the page, as a figure with its colour bars."""

from collections.abc import Mapping
from typing import Any

from entroflux.maps.picture import paint
from entroflux.maps.svg import render_figure
from entroflux.ui.core.page import Page
from entroflux.ui.core.painting import colouring_of
from entroflux.ui.core.route import Route


def figure(body: Mapping[str, Any]) -> dict[str, str]:
    page = Page(body.get("state"))
    picture = paint(page.drawn, page.state, colouring_of(page), page.view.scales, page.view.dark)
    svg = render_figure(page.drawn.diagram, picture, page.network.title)
    return {"name": page.network.name, "svg": svg}


FIGURE = Route("figure", figure)
