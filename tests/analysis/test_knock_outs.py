import math

import pytest

from entroflux import InfeasibleError, InputError, Scenario, solve
from entroflux.analysis.scans.knock_outs import scan_knock_outs
from tests.networks import core, fed


def test_a_scan_of_two_routes_has_a_closed_form():
    network = fed("P: A <=> B [0, 4]", "Q: A <=> B", "DEAD: B <=> C")
    scan = scan_knock_outs(network)
    table = scan.table
    assert list(table.index) == ["IN", "Q", "P", "DEAD"]
    assert scan.lethal == ("IN",)
    assert table.objective_change.tolist() == pytest.approx([-10, -6, 0, 0])
    heat = [0, 8 * math.asinh(2), 20 * math.asinh(5), 20 * math.asinh(2.5)]
    assert table.dissipation.tolist() == pytest.approx(heat)
    assert table.dissipation_change.tolist() == pytest.approx([each - heat[3] for each in heat])


def test_growth_after_each_knock_out_agrees_with_cobra():
    from cobra.io import load_model

    model, scan = load_model("textbook"), scan_knock_outs(core())
    assert len(scan.knock_outs) == len(model.reactions) - 1
    for each in scan.knock_outs:
        with model:
            model.reactions.get_by_id(each.reaction).knock_out()
            growth = model.slim_optimize()
        expected = None if math.isnan(growth) else pytest.approx(growth, abs=1e-7)
        assert (each.objective_value, each.lethal) == (expected, not growth > 1e-3)


def test_skipping_idle_reactions_changes_no_result():
    scenario = Scenario(knock_outs=["PGI"])
    for each in scan_knock_outs(core(), scenario).knock_outs:
        if each.status == "optimal":
            state = solve(core(), scenario.updated(knock_outs=["PGI", each.reaction]))
            assert each.dissipation == pytest.approx(state.dissipation)


def test_only_reactions_that_fba_uses_can_change_the_objective():
    used = {each.reaction for each in scan_knock_outs(core(), used_only=True).knock_outs}
    rest = [each for each in scan_knock_outs(core()).knock_outs if each.reaction not in used]
    assert rest
    assert {each.objective_change for each in rest} == {0}


def test_a_smaller_minimum_is_not_lethal():
    scenario = Scenario(minimize="IN", bounds={"IN": (2, 10)})
    scan = scan_knock_outs(fed("P: A <=> B"), scenario, reactions=["IN", "P"])
    assert scan.lethal == ("P",)


def test_a_scan_needs_a_state_to_start_from():
    with pytest.raises(InfeasibleError):
        scan_knock_outs(fed("P: A <=> B"), Scenario(bounds={"OUT": (11, 12)}))


@pytest.mark.parametrize(
    ("change", "growth"),
    [
        ({"gene_knock_outs": ["b3916"]}, 0.8739),
        ({"gene_knock_outs": ["b3916", "b1723"]}, 0.7040),
        ({"gene_knock_outs": ["pfkA", "pfkB"]}, 0.7040),
        (
            {
                "gene_knock_outs": ["pfkA", "pfkB"],
                "added": "NEW: f6p_c + atp_c --> fdp_c + adp_c + h_c",
            },
            0.8739,
        ),
    ],
)
def test_either_phosphofructokinase_will_do(change, growth):
    assert solve(core(), Scenario(**change)).objective_value == pytest.approx(growth, abs=1e-4)


@pytest.mark.parametrize("lost", [[], ["b3916"]])
def test_a_scan_of_genes_agrees_with_cobra(lost):
    from cobra.flux_analysis import single_gene_deletion
    from cobra.io import load_model

    model = load_model("textbook")
    for key in lost:
        model.genes.get_by_id(key).knock_out()
    deleted = single_gene_deletion(model, processes=1)
    growth = {next(iter(row.ids)): row.growth for row in deleted.itertuples()}
    table = scan_knock_outs(core(), Scenario(gene_knock_outs=lost), genes=True).table
    expected = {key: value for key, value in growth.items() if key not in lost}
    assert table.objective_value.to_dict() == pytest.approx(expected, abs=1e-7, nan_ok=True)
    assert table.shuts["b1723"] == ("PFK",) * len(lost)


def test_genes_that_shut_the_same_reactions_or_none_share_a_solve():
    told = []
    scan = scan_knock_outs(core(), genes=["sdhA", "sdhB", "pfkA", "pgi"], progress=told.append)
    assert told == [0.5, 1]
    for each in scan.knock_outs:
        state = solve(core(), Scenario(gene_knock_outs=each.gene))
        assert each.dissipation == pytest.approx(state.dissipation)


def test_a_scan_of_genes_needs_genes_and_no_reactions():
    with pytest.raises(InputError, match="no gene rules"):
        scan_knock_outs(fed("P: A <=> B"), genes=True)
    with pytest.raises(InputError, match="either"):
        scan_knock_outs(core(), genes=True, reactions="PGI")


@pytest.mark.parametrize(
    "changes", [{"c_shift": 2}, {"law": "ohm"}, {"clamps": {"pyr_c": 1, "akg_c": -2, "h_c": 0}}]
)
def test_sharing_factors_gives_what_each_solve_alone_does(changes):
    """Some of these leave a metabolite with no reaction, or cut the network in two."""
    keys = "PGI", "GLCpts", "ENO", "SUCDi", "FRD7", "ACONTa", "H2Ot", "NH4t", "EX_o2_e"
    scenario = Scenario(**changes, bounds={"ATPM": (0, 1000)})
    for each in scan_knock_outs(core(), scenario, reactions=keys).knock_outs:
        alone = solve(core(), scenario.updated(knock_outs=[each.reaction]))
        assert each.dissipation == pytest.approx(alone.dissipation, rel=1e-8, abs=1e-9)
