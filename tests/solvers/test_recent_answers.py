"""A solve starts from the answer to the nearest recent problem."""

from dataclasses import replace

import numpy as np
import pytest

from entroflux import Scenario, load, solve
from entroflux.solvers.algebra import Hessian
from entroflux.solvers.recent_answers import RecentAnswers


def test_the_nearest_of_the_latest_is_found_and_the_oldest_are_dropped():
    rng, recent = np.random.default_rng(0), RecentAnswers(6000)
    assert recent.nearest(np.ones(6000)) is None
    problems = rng.normal(size=(12, 6000)) * rng.uniform(0.5, 2, size=(12, 1))
    for problem in problems:
        recent.add(problem, problem)
    kept = problems[-5:]
    for asked in problems + rng.normal(size=problems.shape):
        nearest = kept[np.linalg.norm(kept - asked, axis=1).argmin()]
        assert (recent.nearest(asked) == nearest).all()


def test_two_users_who_take_turns_need_no_more_newton_steps_than_each_alone(monkeypatch):
    steps, plain = [], Hessian.solve
    monkeypatch.setattr(Hessian, "solve", lambda *given: steps.append(1) or plain(*given))

    def steps_and_dissipations(*scenarios):
        network = replace(load("e_coli_core"))  # A copy has solvers of its own.
        for each in scenarios:
            solve(network, each)
        steps.clear()
        moves = (each.updated(c={"PGI": c}) for c in (0.1, 0.2, 0.3) for each in scenarios)
        found = [solve(network, each).dissipation for each in moves]
        return len(steps), found

    with_oxygen, without = Scenario(), Scenario(bounds={"EX_o2_e": (0, 1000)})
    (one, first), (other, second) = map(steps_and_dissipations, (with_oxygen, without))
    together, found = steps_and_dissipations(with_oxygen, without)
    assert together <= one + other + 3
    assert found[::2] + found[1::2] == pytest.approx(first + second, rel=1e-10)
