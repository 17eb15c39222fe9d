import math
from dataclasses import replace

import numpy as np
import pytest

from entroflux import InputError, NotConvergedError, Scenario, solve
from entroflux.analysis.sensitivity.spread import spread
from entroflux.pipeline import solve_fluxes
from tests.networks import core, fed

BRIDGE = fed(
    "IN2: A <=> T", "R1: T <=> L", "R2: T <=> R", "R3: L <=> B", "R4: R <=> B", "R5: L --> R"
)


def test_the_quantiles_of_a_split_have_a_closed_form():
    # v1 = 10 / (1 + exp(c1 − c2)), and a difference of two even draws is triangular.
    table = spread(solve(fed("R1: A <=> B", "R2: A <=> B")), width=1, samples=1500).table
    tail = 2 * (1 - math.sqrt(0.1))
    expected = [10 / (1 + math.exp(tail)), 5, 10 / (1 + math.exp(-tail))]
    assert list(table.loc["R1", ["p05", "median", "p95"]]) == pytest.approx(expected, abs=0.2)
    assert table.loc["R1", "min"] > 10 / (1 + math.exp(2))


def test_what_cannot_change_is_told_from_what_did_not():
    free = spread(solve(BRIDGE), samples=40).table.direction
    assert list(free[["IN2", "R1", "R5"]]) == ["fixed", "kept", "reverses"]
    bounded = spread(solve(BRIDGE, Scenario(respect_bounds=True)), samples=40).table
    assert bounded.direction["R5"] == "bounded"
    assert bounded.reverse_share["R5"] == 0


def test_only_reactions_on_no_loop_are_fixed():
    table = spread(solve(core()), samples=30).table
    fixed = table[table.direction == "fixed"]
    assert len(fixed) == 24
    assert (fixed["max"] - fixed["min"]).max() < 1e-8


def test_a_seed_gives_the_same_samples_in_any_order_of_reactions():
    backwards = replace(BRIDGE, reactions=BRIDGE.reactions[::-1])
    first, again = (spread(solve(each), samples=5, seed=3).fluxes for each in (BRIDGE, backwards))
    assert first == pytest.approx(again[:, ::-1])
    assert not np.allclose(first, spread(solve(BRIDGE), samples=5, seed=4).fluxes)


def test_samples_stay_in_the_range_of_c():
    state = solve(BRIDGE, Scenario(c={"IN2": 24}, c_shift=5.1))
    assert spread(state, samples=20).failed == 0


def test_a_sample_that_fails_is_counted_and_left_out(monkeypatch):
    def fails_often(network, scenario, law):
        if scenario.c["R1"] > 0:
            raise NotConvergedError("It stalled.")
        return solve_fluxes(network, scenario)

    monkeypatch.setattr("entroflux.analysis.sensitivity.spread.solve_fluxes", fails_often)
    data = spread(solve(BRIDGE), samples=20).to_dict()
    assert 0 < data["failed"] == 20 - data["samples"]
    assert "did not converge" in data["warnings"][-1]


@pytest.mark.parametrize("options", [{"width": -1}, {"samples": 2.5}, {"seed": "x"}])
def test_bad_settings_are_refused(options):
    with pytest.raises(InputError):
        spread(solve(BRIDGE), **options)
