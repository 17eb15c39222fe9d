"""Sharing the page with a class: its link and QR code, and how it looks on a projector."""

from typing import Any

from dash import html

from entroflux.ui.core.edits import at, drop, put
from entroflux.ui.core.features import Panel
from entroflux.ui.core.page import Page
from entroflux.ui.widgets.basics import button, note, row, section
from entroflux.ui.widgets.controls import choice


def _layout(page: Page) -> list[Any]:
    """assets/js/share.mjs fills in the link, and presenter.mjs the list of sliders."""
    present = button(
        "Present", put(at("view.presenter"), True), drop(at("view.panel")), style="primary"
    )
    theme = choice("Theme", at("view.theme"), {"light": "Light", "dark": "Dark"}, "light")
    return [
        section("This page, as it is now", html.Div(id="share")),
        section(
            "On a projector",
            row(present, theme),
            note("Presenting uses large type and thick lines, and shows only these sliders:"),
            html.Div(id="presented"),
        ),
        section("In a course page", html.Div(id="embedding")),
    ]


SHARE = Panel("share", "Link", "Share", 10, _layout, rebuild_on=())
