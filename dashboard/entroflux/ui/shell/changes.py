"""Everything that the scenario changes, each with the edits that take it back."""

from typing import Any

from dash import html

from entroflux.model.changes import Change, describe_changes
from entroflux.model.scenario import PARAMETERS
from entroflux.ui.core.edits import Edit, at, drop, remove
from entroflux.ui.core.features import Part
from entroflux.ui.core.page import Page

_LISTED = 4


def changes(page: Page) -> list[tuple[str, list[Edit]]]:
    """For a step's answer. A scenario that is refused is listed too, so that it can be mended."""
    given: Any = page.data.get("scenario")
    if not isinstance(given, dict):
        return []
    return [(str(each), _undo(each, given)) for each in describe_changes(given, _LISTED)]


def _undo(change: Change, scenario: dict[str, Any]) -> list[Edit]:
    if change.id is not None and isinstance(scenario[change.name], list):
        return [remove(at("scenario", change.name), change.id)]
    parameter, ids = PARAMETERS.get(change.name), [] if change.id is None else [change.id]
    names = [change.name, *([parameter.partner] if parameter and parameter.partner else [])]
    return [drop(at("scenario", name, *ids)) for name in names]


CHANGES = Part("sidebar", 90, lambda: html.Div(id="changes"))
