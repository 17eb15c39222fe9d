"""The parts of the Law panel, with what the present law is about on top."""

from typing import Any

from dash import html

from entroflux.ui.core.page import Page
from entroflux.ui.core.topics import Topic, panel_of, way_to
from entroflux.ui.panels.law.bounds import BOUNDS
from entroflux.ui.panels.law.kinetics.panel import KINETICS
from entroflux.ui.panels.law.twin import TWIN


def _offered(page: Page) -> list[Topic]:
    return [KINETICS, TWIN] if page.setting.flux_law.kinetic else [TWIN, BOUNDS, KINETICS]


def _opening(page: Page) -> list[Any]:
    if page.setting.flux_law.kinetic:
        return []
    bounds, kinetics = way_to(BOUNDS, "its bounds"), way_to(KINETICS, "concentrations, in time")
    return [html.P(["What decides a flux? Its force; ", bounds, "; or ", kinetics, "."])]


LAW = panel_of(
    "law", "Law", "Physics", 30, [TWIN, BOUNDS, KINETICS], offered=_offered, opening=_opening
)
