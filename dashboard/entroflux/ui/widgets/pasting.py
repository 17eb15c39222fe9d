"""A table to type or paste into."""

from dash import dcc, html
from dash.development.base_component import Component

from entroflux.store.networks import network_key
from entroflux.ui.core.page import Page
from entroflux.ui.widgets.basics import attributes


def pasted_table(page: Page, name: str, label: str, text: str, example: str = "") -> Component:
    """assets/js/pasting.mjs keeps what is typed, so a visit to another panel does not lose it."""
    box = dcc.Textarea(
        id=name, value=text, placeholder=example, className="pasted", wrap="off", spellCheck=False
    )
    key = f"{name} {network_key(page.network)}"
    return html.Label([html.Small(label), box], key=key, **attributes(data_pasted=key))
