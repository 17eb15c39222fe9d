"""Small HTML building blocks: buttons, notes, tables and tooltips.

Dash writes every string as text, so names from users' files are safe in them.
"""

import json
from collections.abc import Iterable, Sequence
from functools import lru_cache
from hashlib import blake2b
from typing import Any
from weakref import WeakKeyDictionary

from dash import dcc, html
from dash.development.base_component import Component
from plotly.io.json import to_json_plotly

from entroflux.ui.core.edits import Edit
from entroflux.ui.widgets.glossary import GLOSSARY

_DIGESTS: WeakKeyDictionary[Component, str] = WeakKeyDictionary()


def attributes(**values: Any) -> dict[str, Any]:
    """Return data-* and aria-* arguments for an html component, with `_` turned into `-`."""
    return {name.replace("_", "-"): value for name, value in values.items() if value is not None}


@lru_cache(maxsize=256)
def mount_point(tag: type[Component], **marks: str) -> Component:
    """Return an empty element for a script to fill. Equal ones are shared, so never change it.

    React would hand the element, with all that the script put in it, to whatever takes its place.
    Keyed by its marks, it is either kept as it is, or removed whole. An `id` is such a key too.
    """
    return tag(key=digest(marks), **attributes(**marks))


def digest(shown: Any) -> str:
    """Return a short hash of components, figures or plain data, the same in every process."""
    return blake2b(_ENCODER.encode(shown).encode(), digest_size=8).hexdigest()


def _in_digest(part: Any) -> str:
    """Return the text to hash for a part that is not plain data. Components are cached."""
    if not isinstance(part, Component):
        return str(to_json_plotly(part))
    if part not in _DIGESTS:
        described = part.to_plotly_json()
        # Dash passes a component's arguments through a set, whose order differs between processes.
        _DIGESTS[part] = digest(described | {"props": sorted(described["props"].items())})
    return _DIGESTS[part]


_ENCODER = json.JSONEncoder(default=_in_digest, check_circular=False)


def button(label: Any, *edits: Edit, style: str = "", **more: Any) -> Component:
    """Return a button that applies its edits in the browser, with no callback.

    `style` is "primary", "link", "quiet" or "chip".
    """
    data = json.dumps(edits) if edits else None
    return html.Button(label, type="button", className=style, **attributes(data_edits=data, **more))


def with_tooltip(label: Any, sentence: str) -> Component:
    """Return a label whose explanation appears on hover, touch or keyboard focus."""
    return html.Span(
        label, className="term", tabIndex=0, role="term", **attributes(data_tip=sentence)
    )


def symbol(name: str, label: Any = None) -> Component:
    """Return a symbol of the glossary with its tooltip. What follows `_` is a subscript."""
    base, _, index = name.partition("_")
    return with_tooltip(label or ([base, html.Sub(index)] if index else base), GLOSSARY[name])


def formula(latex: str) -> Component:
    """Return a formula typeset by Dash's own MathJax. Never pass it a user's text."""
    return dcc.Markdown(f"$${latex}$$", mathjax=True, className="formula")


def readout(name: str, **more: Any) -> Component:
    """Return a span that each slider step fills in, and empties when there is no solution."""
    return mount_point(html.Span, data_readout=name, **more)


def note(*text: Any) -> Component:
    """Return a paragraph in small, muted type."""
    return html.P(list(text), className="note")


def section(title: Any, *children: Any, name: str | None = None) -> Component:
    """Return a titled section. `name` becomes its `data-section` hook."""
    return html.Section([html.H2(title), *children], **attributes(data_section=name))


def row(*children: Any) -> Component:
    """Return the children side by side."""
    return html.Div(list(children), className="row")


def with_remove_button(name: str, sliders: Sequence[Any], edits: Iterable[Edit]) -> Component:
    """Return the sliders beside a × button, whose edits remove them."""
    tip = "Remove this slider, and take back what it changed"
    remove_button = button(
        "×", *edits, style="quiet", title=tip, aria_label=f"Remove the slider of {name}"
    )
    return html.Div([*sliders, remove_button], className="removable")


def table(header: Sequence[Any], rows: Iterable[Sequence[Any]]) -> Component:
    """Return a short table whose rows are a name and then numbers. A long one belongs in a grid."""
    head = html.Thead(html.Tr([html.Th(cell) for cell in header])) if header else None
    body = html.Tbody([html.Tr([html.Td(cell) for cell in cells]) for cells in rows])
    return html.Table([head, body], className="facts")
