import math

import pandas as pd
import pytest

from entroflux import InputError, Scenario, draw_data, read_data, solve, with_enzyme_levels
from tests.networks import core, fed

PARALLEL = fed("R1: A <=> B", "R2: A <=> B")


def by_gene(**columns):
    return read_data(core(), pd.DataFrame(columns))


def test_genes_reach_reactions_through_their_rules():
    # PFK is pfkA or pfkB, and SUCOAS is sucC and sucD.
    data = read_data(core(), {"pfkA": 4, "pfkB": 2, "sucC": 3, "b0729": 5, "tktA": 7, "xyz": 1})
    assert data.table["value"].to_dict() == {"PFK": 3, "SUCOAS": 3, "TKT1": 7, "TKT2": 7}
    assert [*data.left_out] == ["xyz"]


def test_a_sum_is_compared_with_the_sum_of_the_fluxes():
    both = read_data(PARALLEL, {"R1 + R2": 9, "R2": 4}).against(solve(PARALLEL))
    assert both.flux.to_dict() == pytest.approx({"R1 + R2": 10, "R2": 5})


def test_three_times_the_enzyme_carries_three_times_the_flux_of_its_twin():
    state = solve(PARALLEL, Scenario(c={"R1": 1, "R2": 1}, c_shift=2))
    scenario = with_enzyme_levels(state, read_data(PARALLEL, {"R1": 3}))
    assert scenario.c == pytest.approx({"R1": 1 - math.log(3), "R2": 1})
    assert solve(PARALLEL, scenario).reactions.flux["R1"] == pytest.approx(7.5)


@pytest.mark.parametrize(("heading", "fold"), [("log2FC", 0.25), ("log10 ratio", 0.01)])
def test_a_heading_says_that_its_numbers_are_logarithms(heading, fold):
    scenario = with_enzyme_levels(solve(core()), by_gene(**{heading: {"pgi": -2}}))
    assert scenario.c == pytest.approx({"PGI": -math.log(fold)})


def test_against_a_reference_isozymes_add_up():
    data = by_gene(before={"pfkA": 90, "pfkB": 10}, after={"pfkA": 90, "pfkB": 110})
    scenario = with_enzyme_levels(solve(core()), data, "after", reference="before")
    assert scenario.c == pytest.approx({"PFK": -math.log(2)})


def test_a_level_that_cannot_be_applied_is_named():
    state = solve(core())
    with pytest.warns(UserWarning, match="no logarithm: PFK|no c: ATPM") as told:
        scenario = with_enzyme_levels(state, read_data(core(), {"PGI": 2, "PFK": 0, "ATPM": 2}))
    assert (len(told), [*scenario.c]) == (2, ["PGI"])
    with pytest.raises(InputError, match="negative for PGI"):
        with_enzyme_levels(state, read_data(core(), {"PGI": -2}))
    with pytest.raises(InputError, match="Choose a column"):
        with_enzyme_levels(state, by_gene(a={"pgi": 1}, b={"pgi": 2}))


def test_a_figure_names_its_column_as_text():
    data = read_data(PARALLEL, pd.DataFrame({"<b>x": {"R1": 1, "R2": 2}}))
    assert "Data: &lt;b&gt;x" in draw_data(solve(PARALLEL), data)
