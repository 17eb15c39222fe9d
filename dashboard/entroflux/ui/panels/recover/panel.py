"""Theorem 2, and boundary fluxes from elsewhere: the two ways in for a user's own fluxes."""

from typing import Any

from dash import Dash

from entroflux.ui.core.features import Panel
from entroflux.ui.core.page import Page
from entroflux.ui.panels.recover import boundary, one_way


def _layout(page: Page) -> list[Any]:
    return [*one_way.layout(page), boundary.layout(page)]


def _callbacks(app: Dash) -> None:
    one_way.callbacks(app)
    boundary.callbacks(app)


RECOVER = Panel(
    one_way.PANEL, "Theorem 2", "Physics", 40, _layout, _callbacks,
    colouring=one_way.colouring,
)  # fmt: skip
