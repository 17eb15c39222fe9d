"""The flags of `entroflux draw` that choose the part and the layout."""

import json

import pytest

from entroflux.cli import main


def drawn(capsys, *flags):
    assert main(["draw", "e_coli_core", "--json", *flags]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(("asked", "count"), [("12", 12), ("all", 95), ("5000", 95)])
def test_it_draws_as_many_reactions_as_are_asked_for(capsys, asked, count):
    nodes = drawn(capsys, "--reactions", asked)["nodes"]
    assert sum(node["kind"] == "reaction" for node in nodes) == count


def test_the_layout_changes_the_places(capsys):
    assert drawn(capsys, "--layout", "spring")["nodes"] != drawn(capsys)["nodes"]


@pytest.mark.parametrize(
    ("flag", "said"),
    [
        ("--reactions=0", "from 1 up"),
        ("--reactions=2.5", "'2.5'"),
        ("--reactions=", "or all"),
        ("--layout=sprng", "spring"),
    ],
)
def test_a_bad_value_is_named(capsys, flag, said):
    assert main(["draw", "e_coli_core", flag]) == 2
    assert said in capsys.readouterr().err
