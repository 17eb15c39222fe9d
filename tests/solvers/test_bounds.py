"""EP with the bounds of internal reactions respected."""

from dataclasses import replace
from math import asinh, log

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings

from entroflux.model.scenario import Scenario
from entroflux.pipeline import solve
from entroflux.solvers.checks import check_laws
from tests.networks import built_in, core, fed, networks, triangle

RESPECT = Scenario(respect_bounds=True)


def clarabel_flux(state):
    inside, network = state.roles.internal, state.network
    forward, reverse = cp.Variable(inside.size), cp.Variable(inside.size)
    flux, matrix = forward - reverse, network.matrix[:, inside]
    phi = (network.c[inside] - 1) @ (forward + reverse) - cp.sum(
        cp.entr(forward) + cp.entr(reverse)
    )
    lower, upper = (np.clip(side[inside], -200, 200) for side in (network.lower, network.upper))
    constraints = [matrix @ flux == matrix @ state.fba_flux[inside], lower <= flux, flux <= upper]
    cp.Problem(cp.Minimize(phi), constraints).solve(cp.CLARABEL)
    return flux.value


@pytest.mark.parametrize("solver", ["newton", "scs"])
def test_a_reaction_that_would_run_backwards_is_shut(solver):
    state = solve(fed("R1: A <=> B", "BACK: B --> A"), RESPECT.updated(solver=solver))
    back = state.to_dict()["reactions"]["BACK"]
    assert (back["flux"], back["c_effective"], back["dissipation"]) == (0, None, 0)
    assert back["delta_u"] == pytest.approx(2 * asinh(5))
    assert state.dissipation == pytest.approx(20 * asinh(5))


@pytest.mark.parametrize("law", ["entropy", "ohm"])
@pytest.mark.parametrize("solver", ["newton", "scs"])
def test_a_capacity_acts_as_a_larger_c(law, solver):
    network = fed("WIDE: A <=> B", "NARROW: A <=> B [-2, 2]")
    table = solve(network, RESPECT.updated(law=law, solver=solver)).reactions
    assert table.flux["NARROW"] == pytest.approx(2)
    assert table.c_effective[["WIDE", "NARROW"]].tolist() == pytest.approx([0, log(4)], abs=1e-6)


def test_equal_capacities_in_a_row_share_the_excess():
    state = solve(fed("WIDE: A <=> B", "N1: A <=> X [-1, 1]", "N2: B <=> X [-1, 1]"), RESPECT)
    half = asinh(9 / 2)
    assert state.reactions.delta_u[["N1", "N2"]].tolist() == pytest.approx([-half, half])


def test_a_capacity_that_the_boundary_already_meets_needs_no_more_c():
    network = fed("N1: A <=> B [-1, 1]", "N2: A <=> B [-3, 3]")
    assert solve(network, RESPECT).reactions.c_effective.tolist()[1:3] == pytest.approx(
        [log(3), 0], abs=1e-8
    )


def test_a_shut_route_leaves_its_potentials_undetermined():
    state = solve(fed("R: A <=> B", "BACK1: B --> X", "BACK2: X --> A"), RESPECT)
    assert state.reactions.delta_u[["BACK1", "BACK2"]].isna().all()
    assert np.isnan(state.metabolites.potential["X"])


def test_bounds_that_hold_anyway_change_nothing():
    state = solve(triangle(), RESPECT)
    assert state.flux == pytest.approx(solve(triangle()).flux)
    assert state.reactions.c_effective.dropna().tolist() == [0, 0, 0]


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
@settings(max_examples=25)
@given(networks(spread=1, bounded=True))
def test_fluxes_agree_with_clarabel(network):
    state = solve(network, RESPECT)
    assert state.flux[state.roles.internal] == pytest.approx(clarabel_flux(state), abs=2e-3)
    assert not state.outside_bounds.any()
    assert not (state.extra_reaction_columns["c_effective"] < state.c - 1e-7).any()


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_e_coli_core_agrees_with_clarabel():
    state = solve(core(), RESPECT)
    assert state.flux[state.roles.internal] == pytest.approx(clarabel_flux(state), abs=1e-3)


def test_nothing_runs_backwards_at_genome_scale():
    state = solve(built_in("iJO1366"), RESPECT)
    assert not state.outside_bounds.any()
    assert all(check.holds for check in check_laws(state))


@pytest.mark.parametrize("name", ["e_coli_core", "iJO1366"])
def test_a_drag_ends_where_a_fresh_solve_does(name):
    dragged = built_in(name)
    for oxygen in (-17, -16.5, -16, -15):
        scenario = RESPECT.updated(bounds={"EX_o2_e": (oxygen, 1000)})
        state = solve(dragged, scenario)
    fresh = solve(replace(dragged), scenario)
    assert state.flux == pytest.approx(fresh.flux, abs=1e-8)
    assert state.delta_u == pytest.approx(fresh.delta_u, abs=1e-7, nan_ok=True)
