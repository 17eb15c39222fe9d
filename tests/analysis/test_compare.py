import math
from dataclasses import replace

import pytest

from entroflux import InputError, Scenario, solve
from entroflux.analysis.scans.compare import compare
from entroflux.maps.differences import colour_difference
from entroflux.ui.core.page import Page
from entroflux.ui.core.pinned import pinned_state
from tests.networks import build, fed, triangle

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
    with pytest.raises(InputError, match="share no reaction"):
        compare(solve(network), solve(build("Q: A <=> B")))
    assert (
        "equations for R1" in compare(solve(build(CHAIN)), solve(build("R1: B <=> A"))).warnings[0]
    )
    (warning,) = compare(solve(network), solve(network, Scenario(ground="A"))).warnings
    assert "different grounds" in warning


def test_networks_are_matched_by_id_and_a_missing_reaction_carries_no_flux():
    network = fed("P: A <=> B")
    one = solve(network, Scenario(added="Q: A <=> B"))
    other = solve(network, Scenario(added=["DRAIN: A --> X", "X_OUT: X --> [1, 1]"]))
    both = compare(one, other)
    changes = {"IN": 0, "P": 4, "OUT": -1, "DRAIN": 1, "X_OUT": 1, "Q": -5}
    assert both.reactions.flux_change.to_dict() == pytest.approx(changes)
    assert list(both.reactions.index) == list(changes)
    assert both.to_dict()["metabolites"]["X"]["potential_a"] is None
    assert both.dissipation == pytest.approx(other.dissipation - one.dissipation)
    assert both.warnings == ()
    assert compare(solve(network), one).reactions.flux_change["Q"] == pytest.approx(5)


def test_the_order_of_a_file_does_not_matter():
    network = triangle()
    turned = replace(
        network, reactions=network.reactions[::-1], metabolites=network.metabolites[::-1]
    )
    both = compare(solve(network), solve(turned))
    assert not both.flux.any()
    assert not both.metabolites.potential_change.any()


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
