"""Networks for tests: small ones with known answers, and random ones that conserve mass."""

from functools import cache

import numpy as np
from hypothesis import strategies as st

from entroflux.formats.reaction_list.reader import parse_reaction_list
from entroflux.formats.read import read_network
from entroflux.model.network import Metabolite, Network, Objective, Reaction


def build(*lines):
    """A network from the lines of a reaction list."""
    return parse_reaction_list("\n".join(lines))


def fed(*lines, feed=10, source="A", sink="B"):
    """The reactions in `lines`, with `feed` pushed in at `source` and drawn off at `sink`."""
    return build(f"IN: --> {source} [0, {feed}]", *lines, f"OUT: {sink} -->", "maximize OUT")


def triangle():
    return fed("R1: A <=> B", "R2: B <=> C", "R3: A <=> C", sink="C")


@cache
def built_in(name):
    """Read once for all tests."""
    return read_network(name)


def core():
    return built_in("e_coli_core")


def random_network(seed, metabolites=8, reactions=14, spread=2.0, bounded=False):
    """Internal reactions that conserve mass, and boundary fluxes that they can balance.

    Mi weighs 1, 2 or 3 in turn. Partners are near each other in that order, which keeps large
    networks as sparse as real ones. Every c is within ±spread. With `bounded`, some internal
    reactions are one-way or capped, and there is still a steady state.
    """
    rng = np.random.default_rng(seed)
    mass = 1 + np.arange(metabolites) % 3
    made, internal = np.zeros(metabolites), []
    for j in range(reactions):
        near = rng.choice(min(metabolites, 12), size=3, replace=False)
        a, b, c = (near + rng.integers(metabolites)) % metabolites
        if rng.random() < 0.5:
            terms = {a: -mass[b], b: mass[a]}
        else:
            terms = {a: -mass[c], b: -mass[c], c: mass[a] + mass[b]}
        flux = rng.integers(-4, 5) / 2
        for row, coefficient in terms.items():
            made[row] += coefficient * flux
        lower, upper = -np.inf, np.inf
        if bounded and rng.random() < 0.6:
            lower, upper = min(flux, 0), max(flux, 0) + rng.choice([0.5, 1, np.inf])
        stoichiometry = {f"M{row}": float(value) for row, value in terms.items()}
        internal.append(
            Reaction(f"R{j}", stoichiometry, lower, upper, c=rng.uniform(-spread, spread))
        )
    exchanges = [
        Reaction(f"EX{row}", {f"M{row}": -1.0}, min(flux, 0), max(flux, 0))
        for row, flux in enumerate(made)
    ]
    return Network(
        name=f"random_{seed}",
        reactions=(*internal, *exchanges),
        metabolites=tuple(Metabolite(f"M{row}") for row in range(metabolites)),
        objective=Objective({each.id: 1.0 for each in exchanges if each.upper > 0}),
    )


def networks(spread=2.0, bounded=False):
    """A hypothesis strategy of small `random_network`s."""
    return st.builds(
        random_network,
        seed=st.integers(0, 10**6),
        metabolites=st.integers(3, 9),
        reactions=st.integers(2, 16),
        spread=st.just(spread),
        bounded=st.just(bounded),
    )
