"""The loop and the push that the user has chosen in the Loops panel."""

import math

from entroflux.analysis.thermodynamics.loops import Loop, find_loops, loop_through
from entroflux.analysis.thermodynamics.push import Push
from entroflux.model.errors import InputError
from entroflux.ui.core.options import Options, option
from entroflux.ui.core.page import Page

PANEL = "loops"
_SEARCHED_WHOLE = 300
"""In a network with more reactions, only loops on the map are listed."""


class LoopOptions(Options, panel=PANEL):
    """The chosen loop, the flux pushed round it, and what the map shows."""

    loop = option("", undoable=True)
    """The ids of some or all of the loop's reactions, with spaces between."""
    push = option(0.0, resets=True)
    show = option("loop")


def lists_all(page: Page) -> bool:
    """Return whether loops are sought in the whole network, and not only on the map."""
    return len(page.network.reactions) <= _SEARCHED_WHOLE


def listed_loops(page: Page) -> tuple[Loop, ...]:
    """Return the independent loops that the panel offers."""
    return find_loops(page.state, None if lists_all(page) else page.drawn.reactions)


def loop_name(loop: Loop) -> str:
    """Return the loop's name in a link: the ids of its reactions."""
    return " ".join(loop.turns)


def chosen_loop(page: Page) -> Loop:
    """Return the loop that the option names, or the first. Raises InputError if there is none."""
    name, loops = LoopOptions(page).loop, listed_loops(page)
    wanted = [name] if name in page.network.reaction_index else name.split()
    for loop in loops:
        if loop_name(loop) == name:
            return loop
    for loop in loops:
        if loop.turns.keys() >= {*wanted}:
            return loop
    if not wanted:
        raise InputError(_why_no_loop(page))
    found = loop_through(page.state, wanted[0])
    if not found:
        raise InputError(f"{page.network.reaction(wanted[0]).label} is on no loop in this state.")
    return found


def _why_no_loop(page: Page) -> str:
    if not lists_all(page):
        return "No loop lies wholly on the map. Search for one through a reaction."
    if page.energy_mode.estimates_c:
        return (
            "With Gibbs energies on, reactions with no flux in FBA are shut, and the others form "
            "no loop here. Choose “all equal” to push round one."
        )
    shut = " that the bounds leave open" if page.scenario.respect_bounds else ""
    return f"This network has no internal loop{shut}, so there is nothing to push round."


def chosen_push(page: Page) -> Push:
    """Return the chosen loop in the present state, ready to be pushed by any amount."""
    return Push(page.state, chosen_loop(page))


def push_amount(page: Page) -> float:
    """Return the flux that the user pushes round the loop."""
    return LoopOptions(page).push


def place_on_slider(amount: float) -> float:
    """Return a push without the solve's rounding errors, since any change rebuilds the slider."""
    return float(f"{amount:.4g}")


def push_range(push: Push) -> tuple[float, float]:
    """Return round ends for the slider and the chart, some way past the push's limits."""
    low, high = push.limits
    low = min(0.0, push.reversals[0]) if low == -math.inf else low
    high = max(0.0, push.reversals[-1]) if high == math.inf else high
    low, high = place_on_slider(low), place_on_slider(high)
    margin = 0.25 * (high - low) or 1.0
    step = 10.0 ** math.floor(math.log10(margin))
    return math.floor((low - margin) / step) * step, math.ceil((high + margin) / step) * step
