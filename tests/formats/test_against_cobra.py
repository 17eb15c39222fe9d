"""Cobra is the independent reader and writer."""

import math

import cobra
import libsbml
import pytest

from entroflux.formats.builtin import builtin_path
from entroflux.formats.reaction_list.reader import parse_reaction_list
from entroflux.formats.read import read_network
from entroflux.formats.sbml.writer import write_sbml
from entroflux.model.errors import InputError
from tests.formats.samples import cobra_fields, core, optimum, our_fields, read


@pytest.fixture(scope="module")
def textbook():
    return cobra.io.read_sbml_model(builtin_path("e_coli_core"))


def test_we_read_sbml_as_cobra_does(textbook):
    ours = read_network("e_coli_core")
    assert our_fields(ours) == cobra_fields(textbook)
    assert optimum(ours) == pytest.approx(0.873922, abs=1e-6)


@pytest.mark.parametrize("writer", ["save_json_model", "save_yaml_model", "save_matlab_model"])
def test_we_read_what_cobra_writes(textbook, writer, tmp_path):
    getattr(cobra.io, writer)(textbook, str(tmp_path / "model.any"))
    ours, theirs = read_network(tmp_path / "model.any"), read_network(textbook)
    assert (core(ours), ours.objective) == (core(theirs), theirs.objective)
    if writer != "save_matlab_model":
        assert our_fields(ours) == cobra_fields(textbook)


def test_a_constraint_that_we_cannot_apply_is_refused(textbook):
    with textbook:
        flux = textbook.reactions.PGI.flux_expression
        textbook.add_cons_vars(textbook.problem.Constraint(flux, ub=1, name="cap"))
        with pytest.raises(InputError, match="cap"):
            read_network(textbook)


def test_cobra_reads_our_sbml_to_the_same_optimum():
    network = parse_reaction_list(
        """feed(e): --> NAD+ [-inf, inf]
        2β-cut: NAD+ + E --> 2 3PG + E c=2
        a__45__b: 3PG --> [500, inf]
        subsystem 2β-cut <Glycolysis> & co
        formula E not a formula
        minimize 3 feed(e)"""
    )
    text = write_sbml(network)
    document = libsbml.readSBMLFromString(text)
    document.checkConsistency()
    assert document.getNumErrors(libsbml.LIBSBML_SEV_ERROR) == 0
    model = cobra.io.read_sbml_model(text)
    assert (model.objective_direction, model.slim_optimize()) == ("min", pytest.approx(750))
    assert model.reactions.get_by_id("feed(e)").bounds == (-math.inf, math.inf)
    assert core(read_network(model)) == core(network)


def test_cobra_opens_a_lower_bound_above_its_default_upper_bound():
    network = parse_reaction_list("IN: --> A\nUSE: A --> 2 B [2500, 4000]\nOUT: B -->\nmin OUT")
    text = write_sbml(network)
    fluxes = cobra.io.read_sbml_model(text).optimize().fluxes
    assert [fluxes[key] for key in network.reaction_ids] == pytest.approx([2500, 2500, 5000])
    back = read(text)
    assert (back.reactions, back.metabolites) == (network.reactions, network.metabolites)
