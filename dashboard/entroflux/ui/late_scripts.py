"""AG Grid is larger than the rest of the page together, and only the table needs it."""

import re
from typing import Any

from dash import Dash

_GRID = re.compile(r'<script src="([^"]*/dash_ag_grid/[^"]*)"></script>')


class LightDash(Dash):
    """Its page only names the grid's script. assets/js/late-scripts.mjs loads it when it is due."""

    def interpolate_index(self, *parts: Any, **named: Any) -> str:
        page = Dash.interpolate_index(self, *parts, **named)
        return _GRID.sub(r'<template data-library="dash_ag_grid" data-src="\1"></template>', page)
