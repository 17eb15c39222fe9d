"""Laws of one's own, derivatives, and φ and ψ on the way to the optimum."""

import numpy as np
import pytest

from entroflux.model.errors import InputError
from entroflux.model.laws import LAWS, LawDescription
from entroflux.model.scenario import Scenario
from entroflux.pipeline import solve, solve_fluxes
from entroflux.solvers.checks import check_laws
from entroflux.solvers.duality import newton_steps
from entroflux.solvers.laws.from_g import law_from_g
from entroflux.solvers.laws.law import Law
from entroflux.solvers.linearisation import Linearisation
from entroflux.solvers.problem import InternalFluxes
from tests.networks import core, fed, random_network, triangle
from tests.own_law import Cubic

FROM_G = law_from_g(lambda v: v - 1 / v, lambda v: 1 + v**-2, lambda x: (x + np.hypot(x, 2)) / 2)


def test_an_own_law_has_its_closed_form():
    state = solve(fed("R: A <=> B"), law=Cubic)
    assert state.delta_u[1] == pytest.approx(-2)
    assert np.isnan(state.forward).all()


@pytest.mark.parametrize("law", [Cubic, FROM_G])
@pytest.mark.parametrize("respect", [False, True])
def test_an_own_law_obeys_the_laws(law, respect):
    state = solve(core(), Scenario(respect_bounds=respect, c={"PGI": 1}), law=law)
    assert [check.name for check in check_laws(state) if not check.holds] == []


def test_g_as_the_logarithm_is_the_entropy_law():
    scenario = Scenario(c={"R3": 2})
    ours = solve(triangle(), scenario, law=law_from_g(np.log, np.reciprocal))
    assert ours.forward == pytest.approx(solve(triangle(), scenario).forward, nan_ok=True)


def test_what_is_wrong_with_an_own_law_is_said():
    class Falling(Cubic):
        def conductance(self, force):
            return -super().conductance(force)

    class Biased(Cubic):
        def flux(self, force):
            return super().flux(force) + 1

    for law, scenario, words in (
        (Cubic, Scenario(solver="scs"), "cvxpy cannot state"),
        ("ohm", Scenario(), "subclass of Law"),
        (Law, Scenario(), "must define conductance and flux"),
        (Falling, Scenario(), "positive conductance"),
        (Biased, Scenario(), "no flux without a force"),
    ):
        with pytest.raises(InputError, match=words):
            solve(triangle(), scenario, law=law)


def test_a_law_can_bring_its_own_solver_and_columns(monkeypatch):
    def one_back(problem):
        """On a chain: every reverse flux is 1."""
        flux, back = problem.balanced, np.ones(problem.balanced.size)
        one_way, columns = (flux + back, back), {"back": back}
        return InternalFluxes(
            problem.system, flux, np.log1p(flux), one_way, reaction_columns=columns
        )

    monkeypatch.setitem(
        LAWS, "one-back", LawDescription(name="one-back", title="", solver=one_back)
    )
    state = solve(fed("R: A <=> B"), Scenario(law="one-back"))
    assert state.dissipation == pytest.approx(10 * np.log(11))
    assert state.reactions.back["R"] == 1
    assert all(check.holds for check in check_laws(state))
    with pytest.raises(InputError, match="one-back"):
        Linearisation(state)


CASES = [
    (Scenario(rho=2), None),
    (Scenario(law="ohm", r={"R0": 3}, battery={"R1": 1}, rho=2), None),
    (Scenario(clamps={"M0": 1, "M4": -1}), None),
    (Scenario(bounds={"R0": (-0.01, 0.01), "R3": (0, 9)}, respect_bounds=True), None),
    (Scenario(), Cubic),
    (Scenario(), FROM_G),
]


@pytest.mark.parametrize(("scenario", "law"), CASES)
def test_derivatives_agree_with_differences(scenario, law):
    network, rng = random_network(1), np.random.default_rng(0)
    linear = Linearisation(solve(network, scenario, law=law))
    columns = linear.columns
    dc, by_flux, by_delta_u = rng.normal(size=(3, columns.size))

    def moved(step):
        c = {network.reaction_ids[j]: network.c[j] + step * dc[k] for k, j in enumerate(columns)}
        fluxes = solve_fluxes(network, scenario.updated(c=c), law=law)
        return np.array([fluxes.flux[columns], fluxes.delta_u[columns]])

    d_flux, d_delta_u = expected = (moved(1e-4) - moved(-1e-4)) / 2e-4
    assert np.array(linear.response(dc)) == pytest.approx(expected, abs=1e-5)
    assert linear.gradient(by_flux, by_delta_u) @ dc == pytest.approx(
        by_flux @ d_flux + by_delta_u @ d_delta_u, abs=1e-4
    )


def test_the_derivative_by_the_boundary_fluxes():
    linear = Linearisation(solve(triangle()))
    d_flux, _ = linear.response(np.zeros(3), np.array([-1.0, 0.0, 1.0]))
    more, less = (solve(triangle(), Scenario(bounds={"IN": (0, feed)})) for feed in (10.001, 9.999))
    assert d_flux == pytest.approx((more.flux - less.flux)[1:4] / 0.002, abs=1e-6)


@pytest.mark.parametrize(("scenario", "law"), CASES)
def test_phi_stays_above_psi_until_they_meet(scenario, law):
    steps = newton_steps(solve(random_network(1), scenario, law=law))
    optimum = steps[-1].psi
    assert all(step.psi - 1e-9 <= optimum <= step.phi + 1e-9 for step in steps)
    assert steps[0].phi - steps[0].psi > 0.1
    assert steps[-1].phi == pytest.approx(optimum, abs=1e-9)


def test_phi_is_the_papers():
    state = solve(triangle(), Scenario(c={"R1": 1}))
    one_way = np.array([state.forward[1:4], state.reverse[1:4]])
    expected = (one_way * (np.log(one_way) + state.c[1:4] - 1)).sum()
    assert newton_steps(state)[-1].phi == pytest.approx(expected)
