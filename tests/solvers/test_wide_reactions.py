"""The work on a reaction grows as the square of its metabolites, so there is a limit."""

import pytest

from entroflux import InputError, Metabolite, Network, Objective, Reaction, Scenario, solve


def test_a_very_wide_reaction_is_refused_unless_it_is_boundary():
    parts = [f"M{number}" for number in range(5000)]
    reactions = (
        Reaction("IN", dict.fromkeys(parts, 1.0), 0, 3),
        Reaction("LUMP", {**dict.fromkeys(parts, -1.0), "X": 1.0}),
        Reaction("OUT", {"X": -1.0}),
    )
    network = Network("wide", reactions, (*map(Metabolite, (*parts, "X")),), Objective({"OUT": 1}))
    with pytest.raises(InputError, match=r"LUMP has 5,001 metabolites.*boundary"):
        solve(network)
    assert solve(network, Scenario(boundary="LUMP")).objective_value == pytest.approx(3)
