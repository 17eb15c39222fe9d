import math

import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import linprog

from entroflux import InputError, Scenario, solve
from entroflux.analysis.thermodynamics.loops import Loop, find_loops, loop_through
from entroflux.analysis.thermodynamics.push import Push
from entroflux.analysis.thermodynamics.recover import recover_c
from tests.networks import build, core, fed, networks, triangle


def first_push(network, **changes):
    state = solve(network, Scenario(**changes))
    return Push(state, find_loops(state)[0])


def assert_basis(state):
    matrix = state.network.matrix[:, state.roles.internal].toarray()
    loops = np.array([loop.vector(state.network) for loop in find_loops(state)])
    assert len(loops) == matrix.shape[1] - np.linalg.matrix_rank(matrix)
    assert np.linalg.matrix_rank(loops) == len(loops)
    assert np.abs(state.network.matrix @ loops.T).max() < 1e-8
    assert np.abs(loops @ np.nan_to_num(state.delta_u)).max() < 1e-6


@given(networks())
def test_loops_are_a_basis_of_the_null_space(network):
    state = solve(network)
    if find_loops(state):
        assert_basis(state)
    else:
        matrix = network.matrix[:, state.roles.internal].toarray()
        assert np.linalg.matrix_rank(matrix) == matrix.shape[1]


def test_the_loops_of_the_core_are_short_and_whole():
    state = solve(core())
    assert_basis(state)
    loops = find_loops(state)
    assert loops[0].turns == {"FRD7": 1, "SUCDi": 1}
    assert np.median([len(loop) for loop in loops]) <= 4
    assert all(n.is_integer() for loop in loops for n in loop.turns.values())
    assert [str(loop) for loop in find_loops(state, ["PGI", "FRD7", "SUCDi"])] == ["FRD7 + SUCDi"]
    assert loop_through(state, "PFK").turns["PFK"] == 1
    assert loop_through(state, "GLCpts") is None


def test_a_loop_that_is_no_reactions_shortest_is_still_found():
    pairs = [f"{a}{b}{k}: {a} <=> {b}" for a, b in ("AB", "BC", "CA") for k in (1, 2)]
    state = solve(fed(*pairs))
    assert [len(loop) for loop in find_loops(state)] == [2, 2, 2, 3]
    assert_basis(state)


def test_a_shut_reaction_is_on_no_loop():
    assert find_loops(solve(triangle(), Scenario(knock_outs=["R1"]))) == ()
    assert find_loops(solve(fed("R1: A <=> B", "R2: B --> A"), Scenario(respect_bounds=True))) == ()


def test_a_push_raises_phi_and_can_lower_the_dissipation():
    push = first_push(triangle())
    assert str(push.loop) == "R1 + R2 − R3"
    assert push.limits == pytest.approx((-2.417073, 7.582927))
    rest, best = push.by(0), push.by(push.least_dissipating())
    assert rest.loop_sum == pytest.approx(0, abs=1e-9)
    assert (rest.dissipation, best.dissipation) == pytest.approx((40.857, 40.556), abs=5e-4)
    assert best.phi > rest.phi
    fall = [2 * math.asinh(v / 2) for v in (3.417073, 6.582927)]
    assert push.by(1).loop_sum == pytest.approx(fall[1] - 2 * fall[0], abs=1e-5)
    assert push.table([-3, 0, 7.5, 7.6]).explicable.tolist() == [False, True, True, False]


def test_the_limit_can_come_from_another_loop():
    """Turning R1 round closes a circle with its twin long before the triangle runs one way."""
    network = fed("R1: A <=> B", "TWIN: A <=> B", "R2: B <=> C", "R3: A <=> C", sink="C")
    state = solve(network)
    push = Push(state, Loop({"R1": 1, "R2": 1, "R3": -1}))
    assert push.limits[0] == pytest.approx(-state.reactions.flux["R1"])
    assert push.reversals[0] == pytest.approx(2 * push.limits[0])
    assert push.obstacle(1.5 * push.limits[0]).turns == {"R1": -1, "TWIN": 1}
    assert push.obstacle(-50).turns == {"R1": -1, "R2": -1, "R3": 1}


def test_a_reaction_at_rest_pins_its_ends_to_one_potential():
    push = first_push(fed("FEED: A <=> B", "R1: B <=> C", "R2: B <=> C"))
    assert push.limits == (0, 0)
    assert push.obstacle(0) is None
    assert push.obstacle(1e-3)


def test_a_battery_explains_a_circle_in_its_own_direction():
    push = first_push(build("law ohm", "CELL: A <=> B r=1 battery=6", "LAMP: B <=> A r=2"))
    assert push.limits == pytest.approx((-2, math.inf))
    assert push.by(1).loop_sum == pytest.approx(-3)
    assert push.by(1).dissipation == pytest.approx(27)


def test_clamps_rule_out_a_route_that_climbs():
    lines = "R1: A <=> B", "R2: B <=> C", "R3: A <=> C", "clamp A 4", "clamp B 5", "clamp C 0"
    push = first_push(build(*lines))
    assert push.limits[1] == pytest.approx(2 * math.sinh(0.5))


def potentials_for(state, flux):
    """The primal problem of which the search for a loop is the dual, by scipy."""
    columns = state.roles.internal
    transpose, signs = state.network.matrix[:, columns].T.toarray(), np.sign(flux[columns].round(9))
    moving = signs != 0
    return linprog(
        np.zeros(transpose.shape[1]),
        A_ub=signs[moving, None] * transpose[moving],
        b_ub=-np.ones(moving.sum()),
        A_eq=transpose[~moving],
        b_eq=np.zeros((~moving).sum()),
        bounds=(None, None),
    ).x


@given(networks())
def test_a_push_is_explicable_just_where_potentials_exist(network):
    state = solve(network)
    for loop in find_loops(state)[-2:]:
        push = Push(state, loop)
        points = [push.reversals[0] - 1, *push.reversals, push.reversals[-1] + 1]
        for amount in np.convolve(points, [0.5, 0.5], "valid"):
            u = potentials_for(state, push.by(amount).flux)
            assert (u is None) == (push.obstacle(amount) is not None)
            assert push.by(amount).phi >= push.by(0).phi - 1e-9


def test_within_the_limits_another_c_gives_the_pushed_fluxes():
    push = first_push(triangle())
    flux = push.by(7).flux
    ratio = np.exp(-triangle().matrix.T @ potentials_for(push.state, flux))
    ids = triangle().reaction_ids
    reverse = {j: flux[j] / (ratio[j] - 1) for j in push.state.roles.internal}
    found = recover_c(triangle(), {ids[j]: (flux[j] + r, r) for j, r in reverse.items()})
    assert found.state.flux == pytest.approx(flux)


def test_what_is_no_loop_is_refused():
    with pytest.raises(InputError, match="not a loop"):
        Push(solve(triangle()), Loop({"R1": 1, "R2": 1}))
