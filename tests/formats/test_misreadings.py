"""Files that could open to a wrong number in silence, and files that are no models."""

import io
import zipfile

import pytest

from entroflux.formats.not_models import DataTableError
from entroflux.formats.reaction_list.additions import with_added
from entroflux.formats.read import read_network
from entroflux.formats.scenario_file import read_scenario
from entroflux.formats.tables import sheets
from entroflux.model.errors import InputError
from tests.formats.samples import (
    CORE,
    LIST,
    ROWS,
    delimited,
    is_the_sample,
    optimum,
    read,
    sbml,
    sbml_reaction,
    workbook,
)

SBTAB = """!!!SBtab Document='d'
!!SBtab TableType='Reaction' TableID='r'
!ID\t!ReactionFormula\t!SBML:fbc:LowerBound\t!SBML:fbc:UpperBound
FEED\tout <=> S\t0\t7.5
CUT\tS <=> 2 P\t-1500\t1500
DRAIN\tP <=>\t0\t1500
!!SBtab TableID='c' TableType='Compound'
!ID\t!IsConstant
out\tTrue
!!SBtab TableType='FbcObjective' TableID='o'
!ID\t!Type\t!Active\t!Objective
one\tminimize\tFalse\t2 * CUT
two\tmaximize\tTrue\t1.0 * DRAIN
"""


def test_sbtab_as_text_and_as_a_workbook():
    assert is_the_sample(read(SBTAB))
    assert is_the_sample(read(workbook(All=[line.split("\t") for line in SBTAB.splitlines()])))


@pytest.mark.parametrize("outside", ["$X", "1 X@BOUNDARY", "X"])
def test_ways_to_mark_the_outside(outside):
    text = LIST.replace("--> S", f"{outside} --> S") + "compartment X Boundary" * (outside == "X")
    assert is_the_sample(read(text))
    assert is_the_sample(read(delimited().replace("--> S", "$X --> S")))


def test_what_is_quoted_clamped_or_exchanged_is_not_taken_for_the_outside():
    for text in ('"$X" --> A', "$X --> A\nclamp $X 1", "$X --> A\n--> $X [0, 1]"):
        assert "$X" in read(text).metabolite_ids
    assert "X" in read("format 1\nX --> A\ncompartment X Boundary").metabolite_ids


def test_a_compartment_in_front_needs_no_colon():
    network = read("IN: --> a[c] [0, 10]\nR: [c](2) a --> b\nOUT: [c]b -->\nmax OUT")
    assert optimum(network) == 5
    assert read("[c]a --> [m]a\n[c]a -->").metabolite_ids == ("[c]a", "[m]a")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("FEED:", "FEED", "line 1: Put a colon after the id 'FEED'"),
        ("CUT: S", "CUT S", "line 2: Put a colon after the id 'CUT'"),
        ("2 P [-1500, 1500]", "2 P c 1", "line 2.*c=1"),
        ("P --> [0, 1500]", "P --> ub 9", "line 3.*ub=9"),
    ],
)
def test_a_missing_colon_or_equals_sign_is_named(old, new, words):
    with pytest.raises(InputError, match=words):
        read(LIST.replace(old, new))


def test_names_that_only_look_like_those_slips():
    assert "cytochrome c 1" in read("A --> cytochrome c 1\ncytochrome c 1 --> B").metabolite_ids
    assert "X" in read(LIST + "X --> S\nclamp X 1").metabolite_ids


def test_a_column_of_numbers_is_read_or_named():
    more = [["Resistance c", "Km"], ["", ""], [3, 0.1], ["", 2]]
    network = read(delimited([row + cells for row, cells in zip(ROWS, more, strict=True)]))
    assert network.reaction("CUT").c == 3
    assert network.assumptions == ("These columns were not read: 'Km'.",)


@pytest.mark.parametrize("attribute", ["", 'reaction="GONE"'])
def test_an_objective_that_names_no_reaction_is_left_out_whole(attribute):
    terms = f'<fluxObjective reaction="CUT"/><fluxObjective {attribute}/>'
    more = f"<listOfObjectives><objective><list>{terms}</list></objective></listOfObjectives>"
    reactions = [sbml_reaction(k, t, (a, b)) for k, (t, a, b) in CORE.items()]
    network = read(sbml("S P", reactions, more))
    assert not network.objective.weights
    assert "objective was left out" in network.assumptions[0]


@pytest.mark.parametrize(
    "twice", ['"bounds": {}, "bounds": {"CUT": [0, 1]}', '"law": "a", "law": "b"']
)
def test_a_scenario_cannot_say_a_thing_twice(twice):
    with pytest.raises(InputError, match=twice.split('"')[1]):
        read_scenario(f"{{{twice}}}".encode(), read(LIST))


def test_coloured_cells_do_not_count(monkeypatch):
    monkeypatch.setattr(sheets, "MAX_ITEMS", 500)
    coloured = "".join(
        f'<row r="{n}" s="0">' + "".join(f'<c r="{c}{n}" s="0"/>' for c in "ABCDEFGHIJ") + "</row>"
        for n in range(5, 400)
    )
    source = zipfile.ZipFile(io.BytesIO(workbook(Reactions=ROWS)))
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as book:
        for name in source.namelist():
            end = b"</sheetData>"
            book.writestr(name, source.read(name).replace(end, coloured.encode() + end))
    assert is_the_sample(read(stream.getvalue()))
    assert is_the_sample(read(delimited().replace("\n", "," * 300 + "\n")))


@pytest.mark.parametrize(
    ("kind", "table"),
    [
        ("fluxes", "reaction,flux,sd\nPGI,4.8,0.2\nPFK,7.4,0.3"),
        ("fluxes", ",wild type,mutant\nR_PGI,2.2,0\nR_PFK,2.4,0.9"),
        ("concentrations", '"A title\nA. Author1,2",\nName,Conc (mM)\nATP,9.6\nADP,0.56'),
        ("concentrations", workbook(Data=[["id", "E. coli"], ["atp_c", 0.0096], ["adp_c", 5e-4]])),
        ("medium", "EX_glc__D_e\t10\nEX_o2_e\t20"),
        ("medium", "Reaction;Lower bound;Upper bound\nEX_glc__D_e;-10;0"),
        ("energies", "metabolite,energy (kJ/mol)\natp,-2280\nadp,-1405"),
        ("unknown", "year,rain\n2001,7\n2002,9"),
    ],
    ids=range(8),
)
def test_a_table_of_data_is_sent_to_where_it_goes(kind, table):
    with pytest.raises(DataTableError, match=r"^upload: This is a .*not a model") as raised:
        read(table)
    assert raised.value.kind == kind


@pytest.mark.parametrize("text", ["Dear all,\nthe model follows.\n", ">P0A796\nMIKKIGVLTS\n", "hi"])
def test_text_that_is_no_model_is_called_that(text):
    with pytest.raises(InputError, match="text, but not a model"):
        read(text)


@pytest.fixture(scope="module")
def core():
    return read_network("e_coli_core")


def test_an_added_line_means_what_it_would_in_the_models_list(core):
    network = with_added(core, ("NEW: 2atp_c + 2pg_c --> 3pg_c + $X [0, 5] c=1",))
    new = network.reaction("NEW")
    assert (new.stoichiometry, new.upper, new.c) == ({"atp_c": -2, "2pg_c": -1, "3pg_c": 1}, 5, 1)
    glued, outside = network.assumptions
    assert "2atp_c as 2 atp_c" in glued
    assert "$X" in outside


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("ATP_c", "atp_c"), ("atp", "atp_c"), ("atp[c]", "atp_c"), ("Pyruvate", "pyr_c"),
     ("glc_D_e", "glc__D_e"), ("acoa_c", "accoa_c"), ("pry_c", "pyr_c"), ("atp_e", None),
     ("btoh_c", None), ("lycopene_c", None)],
)  # fmt: skip
def test_a_new_metabolite_that_may_be_a_slip_is_named(core, typed, meant):
    new, *doubts = with_added(core, (f"NEW: {typed} -->",)).assumptions
    assert typed in new
    assert [each.split()[-1] for each in doubts] == [f"{meant}?"] * bool(meant)


@pytest.mark.parametrize(
    "line", ["R1x --> atp_c", "PGI: atp_c -->", "A: a -->\nB: b -->", "max PGI", "N: --> atp_c c 1"]
)
def test_an_added_line_must_be_one_new_reaction(core, line):
    with pytest.raises(InputError, match=r"^The added reaction"):
        with_added(core, (line,))
