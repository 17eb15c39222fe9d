"""What the loops and energy panels put on the map and in their readouts, under each law."""

import pytest

from entroflux.ui.core.features import all_panels
from entroflux.ui.core.page import Page
from entroflux.ui.panels.loops.selection import chosen_push, push_range

TRIANGLE = "IN: --> A [0, 10]\nR1: A <=> B\nR2: B <=> C\nR3: A <=> C\nOUT: C -->\nmaximize OUT"
SCENARIOS = [
    {},
    {"law": "ohm"},
    {"respect_bounds": True},
    {"clamps": {"A": 9}, "bounds": {"OUT": [0, 5]}},
]
KINETIC = {"law": "mass-action", "bounds": {"IN": [0, 0.1]}}


def page_of(panel, scenario=None, **options):
    view = {"panel": panel, "options": {panel: options}}
    return Page({"model": {"text": TRIANGLE}, "scenario": scenario, "view": view})


@pytest.mark.parametrize("scenario", [*SCENARIOS, KINETIC])
def test_the_map_follows_a_push_until_it_runs_in_a_circle(scenario):
    loops = all_panels()["loops"]
    assert loops.readouts(page_of("loops", scenario))["loop-sum"] == "0"
    page = page_of("loops", scenario, loop="R3", push=500)
    colouring, texts = loops.colouring(page), loops.readouts(page)
    assert colouring.flux - page.state.flux == pytest.approx([0, 500, 500, -500, 0])
    assert colouring.flagged
    assert colouring.lit == {"R1", "R2", "R3"}
    assert "at all" in texts["loop-impossible"]
    assert (texts["loop-balance"], texts["laws-hold"]) == ("holds", "")


@pytest.mark.parametrize("error", [-1e-8, 0, 1e-8])
def test_a_rounding_error_does_not_move_the_ends_of_the_push(error):
    """Each twin carries 2, so the limits are ±2, and the ends lie a quarter of that span beyond."""
    twins = f"IN: --> A [0, {4 + error}]\nR1: A <=> B\nR2: A <=> B\nOUT: B -->\nmaximize OUT"
    assert push_range(chosen_push(Page({"model": {"text": twins}}))) == (-3, 3)


@pytest.mark.parametrize("scenario", [*SCENARIOS, KINETIC])
def test_the_staircase_is_lit(scenario):
    page = page_of("energy", scenario, to="B")
    assert all_panels()["energy"].colouring(page).lit == {"R1"}


def test_the_map_can_show_fba():
    assert all_panels()["loops"].colouring(page_of("loops", show="fba")).flux[1:4].tolist() == [
        0,
        0,
        10,
    ]


@pytest.mark.parametrize(
    ("panel", "options"),
    [("loops", {"loop": "gone"}), ("loops", {"push": "far"}), ("energy", {"from": "gone"})],
)
def test_a_stale_option_leaves_the_map_as_it_is(panel, options):
    assert all_panels()[panel].colouring(page_of(panel, **options)) is None
