import json
from math import inf

import pytest

from entroflux import InfeasibleError, InputError, Scenario, to_cobra, variability
from entroflux.analysis.scans.variability import ranges_of
from entroflux.cli import main
from entroflux.model.setting import Setting
from tests.networks import build, core, fed


@pytest.mark.parametrize(
    ("change", "fraction"),
    [
        ({}, 1),
        ({}, 0),
        ({"constraints": "PGI - 0.5 G6PDH2r <= 0"}, 0.9),
        ({"minimize": "EX_o2_e", "clamps": {"h_e": 0}}, 0.5),
    ],
)
def test_it_agrees_with_cobra(change, fraction):
    from cobra.flux_analysis import flux_variability_analysis

    scenario = Scenario(**change)
    model = to_cobra(core(), scenario)
    expected = flux_variability_analysis(model, fraction_of_optimum=fraction, processes=1)
    assert variability(core(), scenario, fraction).values == pytest.approx(
        expected.values, abs=1e-6
    )


def test_a_minimised_objective_may_rise_and_an_absent_one_holds_nothing():
    lines = "IN: --> A [2, 10]", "OUT: A -->"
    assert variability(build(*lines, "minimize OUT"), fraction=0.5).loc[
        "IN"
    ].tolist() == pytest.approx([2, 3])
    assert variability(build(*lines)).loc["OUT"].tolist() == [2, 10]


def test_a_loop_has_no_limit_and_a_tiny_flux_keeps_its_digits():
    network = fed("P: A + 1e-12 E --> B", "POOL: --> E [0, 4e-12]", "F: A <=> X", "G: X --> A")
    table = variability(network, fraction=0.5)
    assert table.loc["F"].tolist() == [0, inf]
    assert table.loc["POOL"].tolist() == pytest.approx([2e-12, 4e-12], abs=0, rel=1e-8)


def test_one_range_follows_a_slider():
    network = fed("P: A --> B", "Q: A --> B [0, 3]")
    for feed in (10, 2, 0, 7):
        setting = Setting(network, Scenario(bounds={"IN": (0, feed)}))
        assert ranges_of(setting, "P")["P"] == pytest.approx((max(feed - 3, 0), feed))


def test_a_choice_of_reactions_and_progress():
    told = []
    table = variability(core(), reactions=["PGI", "FRD7", "PGI"], progress=told.append)
    assert (list(table.index), told) == (["PGI", "FRD7"], [0.25, 0.5, 0.75, 1])
    assert variability(core(), reactions=[]).empty


def test_what_has_no_answer_says_why():
    with pytest.raises(InputError, match="fraction"):
        variability(core(), fraction=90)
    with pytest.raises(InfeasibleError, match="ATPM"):
        variability(core(), Scenario(knock_outs="EX_glc__D_e"))


def test_the_command_writes_null_for_no_limit(tmp_path, capsys):
    path = tmp_path / "loop.txt"
    path.write_text("IN: --> A [0, 4]\nOUT: A -->\nF: A --> B\nG: B --> A\nmaximize OUT")
    assert main(["variability", str(path), "--fraction", "0.5", "--json"]) == 0
    reactions = json.loads(capsys.readouterr().out)["reactions"]
    assert reactions["F"] == {"minimum": 0, "maximum": None}
    assert reactions["IN"] == pytest.approx({"minimum": 2, "maximum": 4})
    main(["variability", str(path)])
    assert "2 can vary (2 without limit), 2 fixed" in capsys.readouterr().out
