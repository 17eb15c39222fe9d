"""Linear constraints and tiny coefficients in FBA, against closed forms and scipy's LP."""

import numpy as np
import pytest
from scipy.optimize import linprog

from entroflux import (
    InfeasibleError,
    InputError,
    Scenario,
    UnboundedError,
    balance_boundary,
    check_laws,
    solve,
)
from entroflux.model.errors import Clash
from tests.networks import build, core, fed, triangle


def test_fba_under_random_constraints_has_the_optimum_of_scipy():
    network, rng = core(), np.random.default_rng(0)
    ids, flux = network.reaction_ids, solve(network).fba_flux
    gain = np.array([network.objective.weights.get(key, 0.0) for key in ids])
    for _ in range(15):
        rows = np.zeros((2, len(ids)))
        for row in rows:
            row[rng.choice(np.flatnonzero(flux), 3, replace=False)] = rng.uniform(-2, 2, 3)
        limits = rows @ flux - 0.3
        texts = [
            " ".join(f"{row[j]:+.17g} {ids[j]}" for j in np.flatnonzero(row)) + f" <= {limit:.17g}"
            for row, limit in zip(rows, limits, strict=True)
        ]
        bounds = np.column_stack((network.lower, network.upper))
        best = linprog(-gain, rows, limits, network.matrix, np.zeros(72), bounds)
        state = solve(network, Scenario(constraints=texts))
        assert state.objective_value == pytest.approx(-best.fun, abs=1e-8)
        assert (rows @ state.fba_flux <= limits + 1e-8).all()


@pytest.mark.parametrize("size", ["1e-14", "1", "1e9"])
@pytest.mark.parametrize("free_fba", [False, True])
def test_a_constraint_holds_in_any_unit(size, free_fba):
    scenario = Scenario(
        constraints=f"{size} R1 + {size} R3 <= {4 * float(size)}", free_fba=free_fba
    )
    assert solve(triangle(), scenario).objective_value == pytest.approx(4)


def test_pfba_takes_the_long_way_if_it_must_and_a_warning_says_that_ep_does_not():
    state = solve(triangle(), Scenario(constraints="R3 <= 1", boundary_fluxes={"OUT": 10}))
    assert state.reactions.fba_flux[["R1", "R3"]].tolist() == pytest.approx([9, 1])
    (warning,) = state.warnings
    assert f"'R3 <= 1' is {state.reactions.flux['R3']:.6g}, above its limit of 1" in warning
    assert solve(triangle(), Scenario(constraints="R3 <= 9.9")).warnings == ()


def test_a_clash_names_the_constraint_and_a_repair_really_repairs():
    scenario = Scenario(constraints="2 R1 + 2 R3 >= 24")
    with pytest.raises(InfeasibleError, match=r"constraint '2 R1 \+ 2 R3 >= 24' to 20") as caught:
        solve(triangle(), scenario)
    assert caught.value.constraints == (Clash("2 R1 + 2 R3 >= 24", "lower", 24),)
    assert caught.value.clashes == (Clash("IN", "upper", 10),)
    assert solve(triangle(), scenario.updated(bounds=caught.value.repair)).objective_value == 12
    with pytest.raises(InfeasibleError, match=r"'R1 >= 2'.*'R1 <= 1'") as caught:
        solve(triangle(), Scenario(constraints=["R1 >= 2", "R1 <= 1"]))
    assert caught.value.repair == {}


def test_the_unbounded_route_is_one_that_the_constraints_leave_open():
    network = build("NEAR: --> B", "FAR: --> A", "R: A --> B", "OUT: B -->", "maximize OUT")
    with pytest.raises(UnboundedError, match="FAR, OUT or R"):
        solve(network, Scenario(constraints="NEAR <= 5"))
    assert solve(network, Scenario(constraints="NEAR + R <= 5")).objective_value == 5


def test_balancing_keeps_to_the_constraints():
    found = balance_boundary(triangle(), {"IN": 8, "OUT": 9}, Scenario(constraints="R1 + R3 <= 6"))
    assert found == pytest.approx({"IN": 6, "OUT": 6})


def test_a_loop_that_a_constraint_ties_to_an_exchange_is_not_called_closed():
    network = build(
        "IN: --> A [0, 2]", "OUT: A -->", "F: A --> B [0, 9]", "G: B --> A", "maximize F"
    )
    assert "closed loop" in solve(network).warnings[0]
    assert solve(network, Scenario(constraints="F <= IN")).warnings == ()


def test_a_variable_that_a_constraint_uses_is_not_called_idle():
    network = fed("R: A --> B", "X: A --> A [0, 3]")
    assert "Nothing is changed by X" in solve(network).warnings[0]
    state = solve(network, Scenario(constraints="R <= X", boundary="X"))
    assert (state.objective_value, state.warnings) == (3, ())


@pytest.mark.parametrize("cost", [1e-8, 1e-10, 1e-12, 1e-15, 1e-20])
def test_a_tiny_coefficient_is_applied(cost):
    network = fed(f"R: A + {cost} E --> B", f"POOL: --> E [0, {4 * cost}]")
    state = solve(network)
    assert state.objective_value == pytest.approx(4)
    assert state.reactions.flux["POOL"] == pytest.approx(4 * cost, rel=1e-9, abs=0)
    assert all(check.holds for check in check_laws(state))
    with pytest.raises(InfeasibleError) as caught:
        solve(network, Scenario(bounds={"OUT": (5, 9)}))
    assert Clash("POOL", "upper", 4 * cost) in caught.value.clashes
    assert solve(network, Scenario(bounds={"OUT": (5, 9)} | caught.value.repair)).flux.any()


def test_a_coefficient_that_no_unit_can_save_is_refused():
    with pytest.raises(InputError, match="too small"):
        solve(fed("R: A + 1e-60 E --> B", "Q: A + E --> B", "POOL: --> E [0, 1]"))
