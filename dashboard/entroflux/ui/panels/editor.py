"""The editor: the network as a reaction list, with the map redrawn as it is typed.

assets/js/editor.mjs owns the text box, so no answer from the server can move its caret.
"""

from typing import Any

from dash import html

from entroflux.ui.core.features import Panel
from entroflux.ui.core.page import Page
from entroflux.ui.widgets.basics import attributes

TEMPLATE = """\
# One reaction a line. A side left empty is the outside world.
IN: --> A  [0, 10]
R1: A <=> B
OUT: B -->
maximize OUT

# Try a second route: take the # off the next line.
# R2: A <=> B  c=1
"""
CRIB = {
    "R1: A + 2 B <=> C": "a reaction that runs either way",
    "R2: C --> D": "one that runs only forwards",
    "IN: --> A  [0, 10]": "an exchange, with its lower and upper bound",
    "R3: A <=> D  c=1.5": "resistance, on a log scale",
    "maximize R2": "the objective; or minimize",
    "clamp B 4": "hold a metabolite at a potential",
    "law ohm": "entropy; ohm, with r= and battery=; or mass-action, with kf= and kr=",
    "name A Glucose": "a name to show for an id",
    "position A 100 40": "a fixed place on the map",
    "title My network": "likewise description and hint",
    "# a remark": "the rest of the line is ignored",
}


def _layout(_: Page) -> list[Any]:
    crib = [part for line, says in CRIB.items() for part in (html.Dt(line), html.Dd(says))]
    return [
        html.P("The network as text. The map follows as you type."),
        html.Div(id="editor", **attributes(data_template=TEMPLATE)),
        html.Details([html.Summary("What can I write?"), html.Dl(crib)], className="crib"),
    ]


EDITOR = Panel("editor", "Editor", "Model", 10, _layout, rebuild_on=(), wide=True)
