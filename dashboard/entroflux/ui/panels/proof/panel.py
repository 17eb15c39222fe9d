"""The parts of the Proof panel: that the state is EP's optimum, and that any sound one can be."""

from entroflux.ui.core.page import Page
from entroflux.ui.core.topics import Topic, panel_of
from entroflux.ui.panels.editor.boundary import BoundaryOptions, given_fluxes
from entroflux.ui.panels.proof.duality import DUALITY
from entroflux.ui.panels.proof.one_way import THEOREM_2

_GIVEN = Topic("recover-boundary", "", given_fluxes)
"""Released links have this form under Theorem 2. Its home, and its callbacks', is the Editor."""


def _offered(page: Page) -> list[Topic]:
    released = page.view.panel == THEOREM_2.id and BoundaryOptions(page).is_set
    return [*[_GIVEN] * released, DUALITY, THEOREM_2]


PROOF = panel_of("proof", "Proof", "Physics", 40, [DUALITY, THEOREM_2], offered=_offered)
