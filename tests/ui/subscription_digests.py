"""Prints the digest of each subscription that holds controls, as one web worker would find it.

Its argument is a c that this worker has just solved for another user. The next solve starts from
that answer, and so has rounding errors of its own.
"""

import json
import sys

from plotly.io.json import to_json_plotly

from entroflux.ui.app import create_app
from entroflux.ui.core.features import all_panels, all_parts
from entroflux.ui.core.page import Page
from entroflux.ui.core.subscription import properties_set_by
from entroflux.ui.widgets.basics import digest
from tests.ui.drawer import components

MODEL = {"builtin": "e_coli_core"}


def digests(shown, page):
    """Those of the subscriptions within what is shown, at any depth."""
    for name in filter(None, (each.get("data-subscription") for each in parts(shown))):
        inside = list((properties_set_by(name, page) or {}).values())
        if any("data-control" in each or "data-subscription" in each for each in parts(inside)):
            yield f"{page.view.panel}: {name}", digest(inside)
            yield from digests(inside, page)


def parts(shown):
    return components(json.loads(to_json_plotly(shown)))


def main(earlier_c):
    create_app()
    earlier = {"c": {"PGI": earlier_c}}
    assert Page({"model": MODEL, "scenario": earlier}).state.dissipation > 0
    shell, found = [part.layout() for part in all_parts()], {}
    for panel in all_panels():
        view = {"panel": panel, "selected": {"reaction": "PGI"}}
        found |= digests(shell, Page({"model": MODEL, "scenario": {"c": {"PGI": 1}}, "view": view}))
    json.dump(found, sys.stdout)


if __name__ == "__main__":
    main(float(sys.argv[1]))
