"""A user's law reaches every analysis. Two routes carry 4, so that each has force 1 at c = 0."""

import numpy as np
import pytest

import entroflux
from entroflux import Scenario
from entroflux.analysis.thermodynamics.twin import characteristic
from tests.networks import fed
from tests.own_law import Cubic

PAIR = fed("R1: A <=> B", "R2: A <=> B", feed=4)


def force_for(flux):
    """The real root of a³ + a = flux."""
    return max(root.real for root in np.roots([1, 0, 1, -flux]) if abs(root.imag) < 1e-9)


@pytest.mark.parametrize("named", ["entropy", "ohm", "mass-action"])
def test_a_sweep_of_c_follows_it_whatever_law_is_named(named):
    found = entroflux.sweep(PAIR, Scenario(law=named), vary={"c:R1": [0, 1]}, law=Cubic)
    assert found.outputs["dissipation"] == pytest.approx([4, 4 * force_for(4 / (1 + np.exp(-1)))])


def test_a_sweep_refuses_what_it_ignores():
    with pytest.raises(entroflux.InputError, match="the law is Cubic, and it acts under ohm"):
        entroflux.sweep(PAIR, Scenario(law="ohm"), vary={"r:R1": [1, 2]}, law=Cubic)


def test_a_scan_follows_it():
    scan = entroflux.scan_knock_outs(PAIR, reactions="R1", law=Cubic)
    assert scan.dissipation == pytest.approx(4)
    assert scan.knock_outs[0].dissipation == pytest.approx(4 * force_for(4))


def test_it_travels_with_its_state():
    state = entroflux.solve(PAIR, Scenario(law="ohm", r={"R1": 5}), law=Cubic)
    assert entroflux.sensitivity(state, "R1").c["R1"] == pytest.approx(-1)
    assert entroflux.fit(state, {"R1": 1}).state.c[1:3] @ [1, -1] == pytest.approx(np.log(3), 1e-3)
    assert entroflux.staircase(state).levels[-1] == pytest.approx(-1)
    (loop,) = entroflux.find_loops(state)
    assert abs(entroflux.Push(state, loop).by(2).loop_sum) == pytest.approx(force_for(4))
    assert characteristic(state, "R1").bent(np.array([2.0])) == pytest.approx([10])
    twin = entroflux.solve(PAIR, entroflux.twin_scenario(state))
    assert twin.dissipation == pytest.approx(8)
