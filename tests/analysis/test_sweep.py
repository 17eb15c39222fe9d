import math

import numpy as np
import pytest

from entroflux import InputError, Scenario, solve
from entroflux.analysis.scans.sweep import spaced, sweep
from tests.networks import build, core, fed

PARALLEL = fed("P: A <=> B", "Q: A <=> B")


def test_parallel_routes_share_flux_by_their_c():
    c = np.linspace(-3, 3, 7)
    found = sweep(PARALLEL, vary={"c:Q": c}, of=["P", "delta_u:P", "potential:A", "dissipation"])
    flux = 10 / (1 + np.exp(-c))
    drop = 2 * np.arcsinh(flux / 2)
    assert list(found.outputs) == ["flux:P", "delta_u:P", "potential:A", "dissipation"]
    assert np.allclose(list(found.outputs.values()), [flux, -drop, drop / 2, 10 * drop])


def test_a_plane_has_its_dimensions_in_the_order_of_its_parameters():
    feed, shift = np.array([1.0, 2, 4]), np.array([-1.0, 0, 1, 2])
    found = sweep(PARALLEL, vary={"upper:IN": feed, "c_shift": shift})
    heat = feed[:, None] * 2 * np.arcsinh(np.outer(feed, np.exp(shift)) / 4)
    assert np.allclose(found.outputs["dissipation"], heat)
    assert found.table.loc[(4.0, -1.0), "dissipation"] == pytest.approx(heat[2, 0])


def test_a_clamp_drives_a_chain():
    chain = build("R1: A <=> B", "R2: B <=> C", "clamp A 4", "clamp C 0")
    u = np.array([-2.0, 0, 6])
    found = sweep(chain, vary={"clamp:A": u}, of="flux:R1")
    assert np.allclose(found.outputs["flux:R1"], 2 * np.sinh(u / 4))


def test_resistance_and_battery_obey_ohms_law():
    loop = build("law ohm", "CELL: A <=> B r=1 battery=3", "LOAD: B <=> A r=2")
    r, battery = np.array([0.5, 2, 8]), np.array([-1.0, 6])
    found = sweep(loop, vary={"r:LOAD": r, "battery:CELL": battery}, of="LOAD")
    assert np.allclose(found.outputs["flux:LOAD"], np.outer(1 / (1 + r), battery))


def test_a_faster_enzyme_lowers_its_substrate_and_keeps_its_equilibrium():
    network = fed("law mass-action", "R: A <=> B kf=3 kr=1", feed=1)
    kf = np.array([1.0, 3, 30])
    # With A + B = 2 and kr = kf / 3, the flux kf A − kr B is 1.
    a = (3 / kf + 2) / 4
    found = sweep(network, vary={"rate:R": kf}, of="delta_u:R")
    assert np.allclose(found.outputs["delta_u:R"], np.log((2 - a) / (3 * a)))


def test_a_rate_keeps_the_loop_condition_where_one_constant_alone_breaks_it():
    network = fed("law mass-action", "P: A <=> B kf=4 kr=2", "Q: A <=> B kf=2 kr=1", feed=1)
    found = sweep(network, vary={"rate:P": [2, 6]}, of="P")
    assert np.allclose(found.outputs["flux:P"], [1 / 2, 3 / 4])
    with pytest.raises(InputError, match="At kf:P = 6"):
        sweep(network, vary={"kf:P": [4, 6]})


def test_points_with_no_solution_are_marked_and_hold_no_number():
    found = sweep(PARALLEL, vary={"lower:OUT": [5, 11], "upper:OUT": [4, 20]})
    assert found.status.tolist() == [["infeasible", "optimal"], ["infeasible", "infeasible"]]
    assert [point["objective"] for point in found.records()] == [None, 10, None, None]
    open_ended = build("IN: --> A", "R: A <=> B", "OUT: B -->", "maximize OUT")
    assert sweep(open_ended, vary={"c:R": [0]}).status.tolist() == ["unbounded"]


def test_a_plane_of_growth_agrees_with_cobra():
    from cobra.io import load_model

    model, oxygen, glucose = load_model("textbook"), [-25, -8, 0], [-12, -4, -1, 0]
    found = sweep(core(), vary={"lower:EX_o2_e": oxygen, "lower:EX_glc__D_e": glucose})
    for point in found.records():
        for key in ("EX_o2_e", "EX_glc__D_e"):
            model.reactions.get_by_id(key).lower_bound = point[f"lower:{key}"]
        growth = model.slim_optimize()
        assert point["objective"] == (None if math.isnan(growth) else pytest.approx(growth))


def test_a_sweep_keeps_the_rest_of_the_scenario():
    scenario = Scenario(c={"PGI": 1}, knock_outs="PYK", ground="h2o_c", rho=2)
    of = ["delta_u:ATPM", "potential:pyr_c"]
    found = sweep(core(), scenario, vary={"fixed:EX_o2_e": [-15, -9]}, of=of).records()[1]
    state = solve(core(), scenario.updated(bounds={"EX_o2_e": (-9, -9)}))
    assert found["delta_u:ATPM"] == pytest.approx(state.reactions.delta_u["ATPM"])
    assert found["potential:pyr_c"] == pytest.approx(state.metabolites.potential["pyr_c"])


def test_an_output_that_never_has_a_value_says_why():
    (warning,) = sweep(PARALLEL, vary={"c:P": [0, 1]}, of="delta_u:IN").warnings
    assert "zero of potential" in warning


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ({}, "one parameter or two"),
        ({"P": [1]}, "as in lower:P or c:P"),
        ({"lowr:P": [1]}, "Did you mean 'lower'"),
        ({"c:PP": [1]}, "no reaction 'PP'"),
        ({"c": [1]}, "needs an id"),
        ({"c:IN": [1]}, "IN is not an internal reaction"),
        ({"r:P": [1]}, "the law is entropy"),
        ({"upper:Q": [1]}, "Q is knocked out"),
        ({"c:P": [0, 31]}, "from -20 to 30"),
        ({"c:P": 3}, "list of values"),
        ({"c:P": [math.nan]}, "must be a number"),
        ({"fixed:IN": [1], "upper:IN": [2]}, "set the same thing"),
        ({"upper:IN": range(1000), "lower:OUT": range(1000)}, "1,000,000 points"),
        ({"c:P": [20], "c_shift": [20]}, "At c:P = 20 and c_shift = 20"),
    ],
)
def test_bad_input_names_its_cause(vary, message):
    with pytest.raises(InputError, match=message):
        sweep(PARALLEL, Scenario(knock_outs="Q"), vary=vary)


def test_spaced_values_read_well():
    assert spaced(-0.3, 0.3, 7) == [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]
    assert spaced(0.01, 100, 5, log=True) == [0.01, 0.1, 1, 10, 100]
