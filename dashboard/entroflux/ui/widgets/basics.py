"""Small pieces of page. Dash writes every string as text, so names from files are safe in them."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from entroflux.ui.core.edits import Edit
from entroflux.ui.widgets.glossary import GLOSSARY


def attributes(**values: Any) -> dict[str, Any]:
    """data-* and aria-* arguments for an html component, with `_` for `-`."""
    return {name.replace("_", "-"): value for name, value in values.items() if value is not None}


def button(label: Any, *edits: Edit, style: str = "", **more: Any) -> Component:
    """Applies its edits in the browser, with no callback. Styles: "primary", "link", "quiet"."""
    data = json.dumps(edits) if edits else None
    return html.Button(label, type="button", className=style, **attributes(data_edits=data, **more))


def explained(label: Any, sentence: str) -> Component:
    """Text that explains itself to a pointer, a touch or the keyboard."""
    return html.Span(
        label, className="term", tabIndex=0, role="term", **attributes(data_tip=sentence)
    )


def symbol(name: str, label: Any = None) -> Component:
    """A symbol of the glossary. What follows `_` is set as a subscript."""
    base, _, index = name.partition("_")
    return explained(label or ([base, html.Sub(index)] if index else base), GLOSSARY[name])


def formula(latex: str) -> Component:
    """Typeset by the MathJax that Dash serves itself. Never pass it a user's text."""
    return dcc.Markdown(f"$${latex}$$", mathjax=True, className="formula")


def readout(name: str, **more: Any) -> Component:
    """A text that each slider step fills in, and empties when there is no solution."""
    return html.Span(**attributes(data_readout=name, **more))


def note(*text: Any) -> Component:
    return html.P(list(text), className="note")


def section(title: Any, *children: Any, name: str | None = None) -> Component:
    return html.Section([html.H2(title), *children], **attributes(data_section=name))


def row(*children: Any) -> Component:
    return html.Div(list(children), className="row")


def table(header: Sequence[Any], rows: Iterable[Sequence[Any]]) -> Component:
    """A short table: a name, then numbers. A long one belongs in a grid."""
    head = html.Thead(html.Tr([html.Th(cell) for cell in header])) if header else None
    body = html.Tbody([html.Tr([html.Td(cell) for cell in cells]) for cells in rows])
    return html.Table([head, body], className="facts")
