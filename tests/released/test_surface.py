"""A program written against a release keeps working."""

import json
from pathlib import Path

import pytest

from tests.released.surface import flags, signatures

RELEASED = json.loads((Path(__file__).parent / "surface-1.json").read_text())


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_a_public_name_takes_what_it_took(name):
    then, now = RELEASED["signatures"][name].split(), signatures()[name].split()
    assert set(then) <= set(now)
    by_place = [[each for each in side if ":POSITIONAL" in each] for side in (then, now)]
    assert by_place[1][: len(by_place[0])] == by_place[0]
    assert [each for each in set(now) - set(then) if each.endswith("=")] == []


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_a_command_takes_the_flags_that_it_took(command):
    assert set(RELEASED["flags"][command].split()) <= set(flags()[command].split())
