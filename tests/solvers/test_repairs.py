"""A repair that is offered does repair."""

import pytest

from entroflux import InfeasibleError, Scenario, solve
from tests.networks import built_in, core


def failure(network, scenario):
    with pytest.raises(InfeasibleError) as raised:
        solve(network, scenario)
    return raised.value


def test_no_repair_opens_what_a_lost_gene_shuts():
    scenario = Scenario(gene_knock_outs=["ptsH"])
    error = failure(core(), scenario)
    assert "GLCpts" in str(error).partition("The genes that are knocked out shut")[2]
    assert "GLCpts" not in error.repair
    assert solve(core(), scenario.updated(bounds=error.repair)).objective_value == pytest.approx(0)


def test_rounding_error_is_not_offered_as_a_bound():
    network = built_in("iJO1366")
    closed = {r.id: (0, r.upper) for r in network.reactions if r.one_sided and r.lower < 0}
    assert "e-1" not in str(failure(network, Scenario(bounds=closed)))
