from dataclasses import replace
from math import inf

import pytest

from entroflux import InputError, Scenario, solve
from entroflux.model.annotations import Gene
from entroflux.model.constraints import parse_constraint
from entroflux.model.genes import shut_without
from tests.networks import fed

IDS = ("A", "B", "2PG", "D-LAC", "EX_h(e)")


@pytest.mark.parametrize(
    ("text", "terms", "limits"),
    [
        ("A - 2 B <= 0", {"A": 1, "B": -2}, (-inf, 0)),
        ("A + 1 ≥ 0.5*B − 3", {"A": 1, "B": -0.5}, (-4, inf)),
        ("2PG = 1e-3 D-LAC", {"2PG": 1, "D-LAC": -1e-3}, (0, 0)),
        ("0 <= A + A - EX_h(e) <= 5", {"A": 2, "EX_h(e)": -1}, (0, 5)),
        ("5 >= A + 1 >= -1", {"A": 1}, (-2, 4)),
    ],
)
def test_a_constraint_is_read_as_it_is_typed(text, terms, limits):
    found = parse_constraint(text, IDS)
    assert (found.terms, (found.lower, found.upper)) == (terms, limits)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A + B", "one comparison"),
        ("A * B <= 1", "not a number times one flux"),
        ("A - A <= 1", "no flux"),
        ("A <=", "missing"),
        ("1,5 A <= 1", "decimal point"),
        ("2PH <= 1", "no reaction"),
        ("0 <= A >= 1", "Two limits"),
    ],
)
def test_a_bad_constraint_is_refused_with_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse_constraint(text, IDS)


def ruled(rule, *genes):
    network = fed("R: A --> B")
    inflow, step, outflow = network.reactions
    return replace(network, reactions=(inflow, replace(step, gene_rule=rule), outflow), genes=genes)


@pytest.mark.parametrize(
    ("lost", "shut"), [("a", False), ("c", False), ("ab", False), ("ac", True), ("bc", True)]
)
def test_a_complex_needs_each_gene_and_an_isozyme_stands_in(lost, shut):
    assert shut_without(ruled("(a and b) or c"), [*lost]) == ("R",) * shut


def test_a_shared_name_an_unknown_gene_and_a_broken_rule_are_refused():
    twins = ruled("a or b", Gene("a", "same"), Gene("b", "same"))
    for network, gene, message in (
        (twins, "same", "a or b"),
        (twins, "other", "no gene 'other'"),
        (ruled("a and (b"), "a", "rule of R"),
    ):
        with pytest.raises(InputError, match=message):
            solve(network, Scenario(gene_knock_outs=gene))
