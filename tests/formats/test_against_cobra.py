"""Cobra is the independent reader and writer."""

import math

import cobra
import libsbml
import pytest

from entroflux.formats.builtin import builtin_path
from entroflux.formats.cobra.to_model import cobra_model
from entroflux.formats.export import WRITERS
from entroflux.formats.reaction_list.reader import parse_reaction_list
from entroflux.formats.read import read_network
from entroflux.formats.sbml.writer import write_sbml
from tests.formats.samples import cobra_fields, content, core, optimum, our_fields, read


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
    found, wanted = our_fields(ours), cobra_fields(textbook)
    if writer == "save_matlab_model":
        # It has no field for some of the databases.
        del found["references"], wanted["references"]
        assert ours.metabolite("atp_c").annotation["kegg.compound"] == ("C00002",)
    assert found == wanted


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


def opened_by_cobra(network, ending):
    text = WRITERS[ending](network)
    if ending == ".json":
        return cobra.io.from_json(text)
    document = libsbml.readSBMLFromString(text)
    document.checkConsistency()
    assert document.getNumErrors(libsbml.LIBSBML_SEV_ERROR) == 0
    return cobra.io.read_sbml_model(text)


@pytest.mark.parametrize("ending", [".xml", ".json"])
def test_cobra_finds_every_field_in_what_we_write(textbook, ending):
    model = opened_by_cobra(read_network("e_coli_core"), ending)
    assert cobra_fields(model) == cobra_fields(textbook)
    model.genes.b3916.knock_out()
    model.genes.b1723.knock_out()
    assert model.slim_optimize() == pytest.approx(0.7040, abs=1e-4)


@pytest.mark.parametrize("ending", [".xml", ".json"])
def test_cobra_obeys_our_constraints_and_direction(ending):
    network = parse_reaction_list(
        """IN: --> lactic acid [4000, 4000]
        the cheap way: lactic acid --> B c=2
        DEAR: lactic acid --> B
        OUT: B -->
        constraint 1500 <= the cheap way - DEAR <= 2000
        genes DEAR a or
        minimize DEAR"""
    )
    model = opened_by_cobra(network, ending)
    assert model.optimize().fluxes["DEAR"] == pytest.approx(1000)
    assert read_network(model).reactions[2].id == "DEAR"
    if ending == ".json":
        assert content(read(cobra.io.to_json(model))) == content(network)


def test_a_model_handed_to_cobra_and_saved_there_keeps_its_settings():
    network = parse_reaction_list("IN: --> a b [0, 2]\nR 1: a b --> c=3\nenergy a b -4\nmax R 1")
    assert content(read(cobra.io.to_json(cobra_model(network)))) == content(network)
