"""The parts of the Law panel, with what the present law is about on top."""

from entroflux.ui.core.page import Page
from entroflux.ui.core.topics import Topic, panel_of
from entroflux.ui.panels.kinetics.panel import KINETICS
from entroflux.ui.panels.law.bounds import BOUNDS
from entroflux.ui.panels.law.twin import TWIN


def _offered(page: Page) -> list[Topic]:
    return [KINETICS, TWIN] if page.setting.flux_law.kinetic else [TWIN, BOUNDS, KINETICS]


LAW = panel_of("law", "Law", "Physics", 30, [TWIN, BOUNDS, KINETICS], offered=_offered)
