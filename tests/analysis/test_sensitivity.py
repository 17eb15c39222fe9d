import numpy as np
import pytest
from hypothesis import given

from entroflux import InputError, Scenario, solve
from entroflux.analysis.sensitivity.gradient import sensitivity
from tests.networks import build, built_in, core, fed, networks, random_network, triangle


def assert_matches_differences(network, scenario, by=None, of=None, step=1e-4):
    state = solve(network, scenario)
    ids = network.reaction_ids
    columns = [network.column(key) for key in of or ids]
    with_delta_u = [j for j in columns if np.isfinite(state.delta_u[j])]
    exact = [
        sensitivity(state).c,
        *(sensitivity(state, ids[j]).c for j in columns),
        *(sensitivity(state, ids[j], "delta_u").c for j in with_delta_u),
    ]

    def outputs(key, change):
        c = state.c[network.column(key)] - scenario.c_shift + change
        moved = solve(network, scenario.updated(c={key: c}))
        return np.array([moved.dissipation, *moved.flux[columns], *moved.delta_u[with_delta_u]])

    for key in by or exact[0]:
        numeric = (outputs(key, step) - outputs(key, -step)) / (2 * step)
        assert [each[key] for each in exact] == pytest.approx(numeric, rel=1e-4, abs=2e-5), key


@given(networks())
def test_random_networks_match_finite_differences(network):
    assert_matches_differences(network, Scenario())


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(rho=2.5, c_shift=0.7),
        Scenario(clamps={"M0": 2.0, "M3": -1.0}, rho=0.6),
        Scenario(law="ohm", rho=2.0, r={"R1": 3.0}, battery={"R2": 1.5}, clamps={"M1": 1.0}),
        Scenario(respect_bounds=True, rho=1.5),
        Scenario(respect_bounds=True, law="ohm"),
        Scenario(knock_outs=["R0"]),
    ],
    ids=repr,
)
def test_every_option_matches_finite_differences(scenario, seed):
    assert_matches_differences(random_network(seed, bounded=scenario.respect_bounds), scenario)


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(rho=2.58, ground=["h_c", "h2o_c"]),
        Scenario(knock_outs=["PGI"]),
        Scenario(respect_bounds=True),
    ],
    ids=repr,
)
def test_e_coli_core_with_its_atp_hydrolysis(scenario):
    atp = solve(core(), scenario).delta_u[core().column("ATPM")]
    assert np.isfinite(atp) or scenario.respect_bounds
    by = ["PFK", "ATPS4r", "G6PDH2r", "ENO", "FBP"]
    assert_matches_differences(core(), scenario, by, ["ATPM", "PYK", "TKT1", "EX_o2_e"])


def test_genome_scale_matches_finite_differences():
    assert_matches_differences(built_in("iJO1366"), Scenario(), ["PGI", "ENO"], ["ATPM", "GND"])


def test_parallel_routes_have_a_closed_form():
    # v1 = 10 / (1 + exp(c1 − c2)), whose slope at c1 = c2 is −10 / 4.
    result = sensitivity(solve(fed("R1: A <=> B", "R2: A <=> B")), "R1")
    assert result.c == pytest.approx({"R1": -2.5, "R2": 2.5})
    assert result.note == ""


def test_the_ranking_goes_by_size():
    result = sensitivity(solve(triangle()), "R3")
    assert [key for key, _ in result.ranked()] == list(result.table.index)
    assert result.ranked()[0][0] == "R3"


@pytest.mark.parametrize(
    ("network", "of", "why"),
    [
        (triangle(), "OUT", "FBA fixes"),
        (fed("R1: A <=> X", "R2: X <=> B"), "R1", "no loop"),
        (fed("R1: A <=> B r=2", "R2: A <=> B r=1", "law ohm"), "R1", "r of its own"),
        (build("R1: A <=> B", "R2: A <=> B"), "dissipation", "nothing flows"),
    ],
)
def test_a_result_that_no_c_moves_says_why(network, of, why):
    result = sensitivity(solve(network), of)
    assert set(result.c.values()) == {0}
    assert why in result.note


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("R33",), "Did you mean 'R3'"),
        (("disipation",), "Did you mean 'dissipation'"),
        (("IN", "delta_u"), "zero of potential"),
        (("R1", "heat"), "no quantity"),
    ],
)
def test_what_cannot_be_differentiated_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        sensitivity(solve(triangle()), *arguments)
