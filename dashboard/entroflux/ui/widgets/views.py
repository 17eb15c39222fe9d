"""A panel that answers its question in more than one way."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from entroflux.ui.core.edits import put
from entroflux.ui.core.options import Path
from entroflux.ui.widgets.basics import button


def view_switch(path: Path, views: Mapping[str, str], shown: str) -> Component:
    """Buttons side by side, one pressed. `views` maps the option's values to their labels."""
    buttons = [
        button(label, put(path, name), aria_pressed=str(name == shown).lower())
        for name, label in views.items()
    ]
    return html.Div(buttons, className="views")
