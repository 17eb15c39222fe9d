import csv
import io
import json
import math

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from entroflux.formats.reaction_list.reader import parse_reaction_list, write_reaction_list
from entroflux.formats.sbml.writer import write_sbml
from entroflux.formats.scenario_file import read_scenario, write_scenario
from entroflux.formats.stored import dump_network, parse_stored
from entroflux.formats.tables import results
from entroflux.model.errors import InputError
from entroflux.model.network import Metabolite, Network, Objective, Presentation, Reaction
from entroflux.model.scenario import Scenario
from entroflux.pipeline import solve
from tests.formats.samples import LIST, content, read

PIECES = [*'aAR_2 +-:#"\\[],=<>.*\n\0β“', "-->", "max", "c=1", "__45__", "_b", "M_", "inf", "id"]
texts = st.lists(st.sampled_from(PIECES), max_size=4).map("".join) | st.text(max_size=4)
ids = st.lists(texts.filter(bool), min_size=1, max_size=4, unique=True)
sizes = st.sampled_from([1.0, 2.0, 0.1, 1.496]) | st.floats(1e-9, 1e9)
numbers = sizes | sizes.map(lambda x: -x)


@st.composite
def networks(draw):
    species, keys = draw(ids), draw(ids)

    def some(among, values):
        return st.dictionaries(st.sampled_from(among), values, max_size=3)

    def reaction(key):
        lower, upper = sorted(draw(st.tuples(numbers | st.just(0.0), numbers)))
        return st.builds(
            Reaction,
            st.just(key),
            some(species, numbers),
            st.sampled_from([lower, -math.inf]),
            st.sampled_from([upper, math.inf]),
            name=texts,
            subsystem=texts,
            catalysts=some(species, sizes),
            c=st.floats(-20, 30),
            kf=st.none() | sizes,
            role=st.sampled_from([None, "boundary", "internal"]),
            marked_biomass=st.booleans(),
        )

    look = st.builds(
        Presentation,
        texts,
        texts,
        texts,
        st.lists(st.sampled_from(keys), max_size=3),
        st.none() | st.lists(st.sampled_from(species), max_size=3),
        some(species + keys, st.tuples(numbers, numbers)),
        texts,
        st.none() | sizes,
    )
    return Network(
        draw(texts),
        tuple(draw(reaction(key)) for key in keys),
        tuple(draw(st.builds(Metabolite, st.just(k), texts, texts, texts, sizes)) for k in species),
        Objective(draw(some(keys, numbers)), draw(st.booleans())),
        draw(st.sampled_from(["entropy", "ohm", "mass-action"])),
        draw(some(species, numbers)),
        draw(look),
    )


@given(networks())
def test_any_network_survives_each_of_our_writers(network):
    for write in (write_reaction_list, write_sbml, dump_network):
        assert content(read(write(network))) == content(network)


def test_a_catalyst_keeps_its_place_among_the_metabolites():
    network = parse_reaction_list(";\nA + E --> B + E")
    assert read(write_reaction_list(network)).metabolite_ids == ("A", "E", "B")


def test_the_stored_format_of_version_1_still_opens():
    stored = (
        b'{"format":"entroflux-network","version":1,"name":"n","metabolites":[{"id":"A"}],'
        b'"reactions":[{"id":"R","stoichiometry":{"A":1.0},"upper":2.0}],"objective":{},'
        b'"presentation":{},"assumptions":["x"]}'
    )
    network = parse_stored(stored)
    assert network.reactions == (Reaction("R", {"A": 1}, -math.inf, 2),)
    assert network.assumptions == ("x",)
    with pytest.raises(InputError, match="Upgrade"):
        parse_stored(stored.replace(b'"version":1', b'"version":3'))


def test_scenario_files():
    network = parse_reaction_list(LIST)
    scenario = Scenario(bounds={"FEED": (-math.inf, 3)}, c={"CUT": 2})
    data = write_scenario(scenario, network).encode()
    assert read_scenario(data, network) == (scenario, ())
    assert read_scenario(json.dumps(scenario.to_dict()).encode(), network) == (scenario, ())
    _, (warning,) = read_scenario(data, parse_reaction_list(LIST.replace("7.5", "8"), "other"))
    assert "'other'" in warning
    with pytest.raises(InputError, match="Upgrade"):
        read_scenario(data.replace(b'"version": 1', b'"version": 2', 1), network)
    with pytest.raises(InputError, match="This is a scenario"):
        read(data)


def test_exported_results_keep_text_as_text_and_numbers_as_numbers():
    grids = results.state_grids(solve(parse_reaction_list(LIST + 'name CUT "=1+1"'), Scenario()))
    cut = list(
        csv.DictReader(io.StringIO(results.write_csv(grids["reactions"]).decode("utf-8-sig")))
    )[1]
    assert cut["name"] == "'=1+1"
    assert float(cut["delta_u"]) == pytest.approx(-2 * math.asinh(7.5 / 2))
    sheet = openpyxl.load_workbook(io.BytesIO(results.write_xlsx(grids)))["reactions"]
    assert (sheet["B3"].value, sheet["B3"].data_type) == ("=1+1", "s")
    assert sheet["D3"].value == pytest.approx(7.5)
