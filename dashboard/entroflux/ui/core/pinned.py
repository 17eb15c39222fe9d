"""State A: a scenario that the user has pinned, to compare the sliders' state B against."""

from functools import lru_cache

from entroflux.model.errors import EntrofluxError
from entroflux.model.network import Network
from entroflux.model.scenario import Scenario
from entroflux.model.steady_state import SteadyState
from entroflux.pipeline import solve
from entroflux.ui.core.options import Options, option, optional
from entroflux.ui.core.page import Page


class CompareOptions(Options, panel="compare"):
    pinned = optional(dict, undoable=True)
    """The scenario of A."""
    zoom = option("1")


PINNED = CompareOptions.pinned


def is_pinned(page: Page) -> bool:
    return CompareOptions(page).pinned is not None


def pinned_scenario(page: Page) -> Scenario:
    return Scenario.from_dict(CompareOptions(page).pinned or {})


def pinned_state(page: Page) -> SteadyState | None:
    """A, or None where nothing is pinned or the pinned scenario has no solution."""
    outcome = pinned_outcome(page)
    return outcome if isinstance(outcome, SteadyState) else None


def pinned_outcome(page: Page) -> SteadyState | str | None:
    """A, or why there is none. It takes B's ground, so that their potentials share a zero."""
    if not is_pinned(page):
        return None
    try:
        return _solved(page.network, pinned_scenario(page).updated(ground=page.scenario.ground))
    except EntrofluxError as error:
        return str(error)


@lru_cache(maxsize=16)
def _solved(network: Network, scenario: Scenario) -> SteadyState | str:
    try:
        return solve(network, scenario)
    except EntrofluxError as error:
        return str(error)
