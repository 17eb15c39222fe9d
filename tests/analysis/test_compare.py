import math

import pytest

from entroflux import InputError, Scenario, solve
from entroflux.analysis.scans.compare import compare
from entroflux.maps.differences import colour_difference
from entroflux.ui.core.page import Page
from entroflux.ui.core.pinned import pinned_state
from tests.networks import build, triangle

CHAIN = "R1: A <=> B\nR2: B <=> C\nclamp A 4\nclamp C 0"


def test_turning_a_battery_round_reverses_a_chain():
    chain = build(CHAIN, "IDLE: B <=> D")
    both = compare(solve(chain), solve(chain, Scenario(clamps={"A": -8})))
    assert both.reversed == ("R1", "R2")
    assert both.objective_value is None
    assert both.dissipation == pytest.approx(16 * math.sinh(2) - 8 * math.sinh(1))
    assert both.reactions.flux_change["R1"] == pytest.approx(-2 * math.sinh(2) - 2 * math.sinh(1))
    assert both.metabolites.potential_change["B"] == pytest.approx(-6)


def test_a_reaction_that_stops_is_not_reversed_and_has_no_change_of_force():
    network = triangle()
    both = compare(solve(network), solve(network, Scenario(knock_outs="R3")))
    assert both.reversed == ()
    assert both.to_dict()["reactions"]["R3"]["delta_u_change"] is None


def test_unlike_things_are_refused_or_named():
    network = triangle()
    with pytest.raises(InputError, match="same reactions"):
        compare(solve(network), solve(build(CHAIN)))
    (warning,) = compare(solve(network), solve(network, Scenario(ground="A"))).warnings
    assert "different grounds" in warning


def pinned_page(scenario, pinned):
    view = {"options": {"compare": {"pinned": pinned}}}
    return Page({"model": {"text": CHAIN}, "scenario": scenario, "view": view})


def test_the_map_counts_along_the_arrow_on_scales_that_hold_still():
    def colours(clamp):
        page = pinned_page({"clamps": {"A": clamp}}, {"clamps": {"A": -4}})
        both = compare(pinned_state(page), page.state)
        return colour_difference("flux", both, page.drawn, page.units)

    slight, strong = colours(-4.001), colours(-8)
    assert (slight.edges.ends, slight.nodes.ends) == (strong.edges.ends, strong.nodes.ends)
    assert strong.edges.values[0] == pytest.approx(2 * math.sinh(2) - 2 * math.sinh(1))


def test_a_is_solved_once_and_shares_the_ground_of_b():
    first, second = (pinned_page({"c": {"R1": c}, "ground": ["B"]}, {}) for c in (1, 2))
    assert pinned_state(first) is pinned_state(second)
    assert pinned_state(first).scenario.ground == ("B",)


@pytest.mark.parametrize("pinned", [None, 3, {"c": {"GONE": 1}}, {"version": 99}])
def test_a_pin_that_cannot_be_used_is_no_state(pinned):
    assert pinned_state(pinned_page({}, pinned)) is None
