"""EP with linear constraints respected."""

from dataclasses import replace
from math import log

import cvxpy as cp
import numpy as np
import pytest
from scipy.optimize import linprog

from entroflux import InfeasibleError, InputError, Scenario, check_laws, sensitivity, solve
from entroflux.model.constraints import Constraint
from tests.networks import build, core, fed, random_network, triangle

PARALLEL = fed("P: A <=> B", "Q: A <=> B")


def respecting(network, *constraints, **more):
    state = solve(network, Scenario(respect_bounds=True, constraints=constraints, **more))
    assert all(check.holds for check in check_laws(state))
    assert not any("break" in each for each in state.warnings)
    return state


@pytest.mark.parametrize("law", ["entropy", "ohm"])
@pytest.mark.parametrize("solver", ["newton", "scs"])
@pytest.mark.parametrize("text", ["Q <= 2", "P >= 8", "P = 4 Q", "5 Q <= IN", "1e-12 Q <= 2e-12"])
def test_a_constraint_acts_as_a_larger_c_however_it_is_put(text, law, solver):
    table = respecting(PARALLEL, text, law=law, solver=solver).reactions
    assert table.flux[["P", "Q"]].tolist() == pytest.approx([8, 2])
    assert table.c_effective[["P", "Q"]].tolist() == pytest.approx([0, log(4)], abs=1e-6)


def test_flux_is_drawn_to_one_route_by_throttling_the_other():
    capped = solve(triangle(), Scenario(respect_bounds=True, bounds={"R3": (-1, 1)}))
    assert respecting(triangle(), "R1 >= 9").potential == pytest.approx(capped.potential)
    assert respecting(triangle(), "R1 >= 10").to_dict()["reactions"]["R3"]["c_effective"] is None


def test_what_needs_a_pump_is_refused():
    with pytest.raises(InfeasibleError, match=r"'P >= 12'.*no resistance can force"):
        respecting(PARALLEL, "P >= 12", "Q <= 50")
    assert respecting(PARALLEL, "P >= 12", boundary="P").flux[2] == pytest.approx(-2)
    clamped = build("R: A <=> B", "clamp A 4", "clamp B 0")
    assert respecting(clamped, "2 R <= 1").flux[0] == pytest.approx(0.5)
    with pytest.raises(InfeasibleError, match="no resistance can force"):
        respecting(clamped, "R >= 100")


def test_derivatives_are_refused_only_while_a_constraint_binds():
    with pytest.raises(InputError, match="'P = 4 Q'"):
        sensitivity(respecting(PARALLEL, "P = 4 Q"), "P")
    slack = respecting(PARALLEL, "P <= 4 Q", "IN <= 10")
    assert sensitivity(slack, "P").c == pytest.approx(sensitivity(solve(PARALLEL), "P").c)


def clarabel_flux(network, fba):
    inside = fba.roles.internal
    flux, forward, reverse = cp.Variable(fba.flux.size), *(cp.Variable(inside.size) for _ in "fr")
    phi = (network.c[inside] - 1) @ (forward + reverse) - cp.sum(
        cp.entr(forward) + cp.entr(reverse)
    )
    outside = np.flatnonzero(~fba.roles.is_internal)
    rules = [
        flux[inside] == forward - reverse,
        flux[outside] == fba.fba_flux[outside],
        network.matrix @ flux == 0,
        flux >= np.maximum(network.lower, -200),
        flux <= np.minimum(network.upper, 200),
    ]
    for each in network.constraints:
        value = sum(weight * flux[network.column(key)] for key, weight in each.terms.items())
        rules.append(value <= each.upper)
    cp.Problem(cp.Minimize(phi), rules).solve(cp.CLARABEL)
    return flux.value


def runs_round_a_loop(network, inside, flux):
    matrix = network.matrix[:, inside].toarray() * np.sign(flux[inside].round(4))
    moving = np.abs(matrix).sum(axis=0) > 0
    return (
        linprog(-1.0 * moving, A_eq=matrix, b_eq=np.zeros(len(matrix)), bounds=(0, 1)).fun < -1e-6
    )


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
@pytest.mark.parametrize("seed", range(25))
def test_fluxes_agree_with_clarabel_or_run_round_a_loop(seed):
    network, rng = random_network(seed, spread=1, bounded=True), np.random.default_rng(seed)
    free, constraints = respecting(network), []
    for number in range(3):
        columns, weights = rng.choice(free.roles.internal, 3, replace=False), rng.normal(size=3)
        weights *= np.sign(weights @ (free.flux - free.fba_flux)[columns]) or 1
        limit = weights @ (0.7 * free.flux + 0.3 * free.fba_flux)[columns] + 1e-3
        terms = {network.reaction_ids[j]: w for j, w in zip(columns, weights, strict=True)}
        constraints.append(Constraint(f"C{number}", terms, upper=limit))
    network = replace(network, constraints=tuple(constraints))
    expected = clarabel_flux(network, solve(network))
    if runs_round_a_loop(network, free.roles.internal, expected):
        with pytest.raises(InfeasibleError, match="no resistance"):
            respecting(network)
    else:
        state = respecting(network)
        assert state.flux == pytest.approx(expected, abs=2e-3)
        assert not (state.extra_reaction_columns["c_effective"] < state.c - 1e-7).any()


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_e_coli_core_agrees_with_clarabel():
    ratio = Constraint("ratio", {"PGI": 1, "G6PDH2r": -0.5}, upper=0)
    network = replace(core(), constraints=(ratio,))
    assert "'ratio' is" in solve(network).warnings[0]
    state = respecting(network)
    assert state.flux == pytest.approx(clarabel_flux(network, state), abs=1e-3)
