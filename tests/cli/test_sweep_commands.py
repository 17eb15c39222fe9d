import csv
import json
import math
from pathlib import Path

import pytest

from entroflux.cli import main


@pytest.fixture
def ask(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "IN: --> A [0, 8]\nP: A <=> B\nQ: A <=> B\nOUT: B -->\nmaximize OUT\n"
    Path("routes.txt").write_text(text, encoding="utf-8")

    def command(line):
        name, *flags = line.split()
        return main([name, "routes.txt", *flags]), *capsys.readouterr()

    return command


def test_a_plane_as_json_and_as_a_file(ask):
    status, out, _ = ask("sweep --vary fixed:OUT=4,9 --vary c:Q=-1:1:3 --of P --json -o plane.csv")
    answer = json.loads(out)
    assert (status, answer["parameters"]) == (0, ["fixed:OUT", "c:Q"])
    shares = [pytest.approx(4 / (1 + math.exp(-c))) for c in (-1, 0, 1)]
    assert [point["flux:P"] for point in answer["points"]] == [*shares, None, None, None]
    rows = list(csv.reader(Path("plane.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert rows[0] == ["fixed:OUT", "c:Q", "status", "flux:P"]
    assert rows[-1] == ["9.0", "1.0", "infeasible", ""]


def test_a_log_sweep_takes_the_scenario_flags(ask):
    _, out, _ = ask("sweep --law ohm --vary r:P=0.1:10:3:log --of Q --json")
    fluxes = [point["flux:Q"] for point in json.loads(out)["points"]]
    assert fluxes == pytest.approx([8 * r / (1 + r) for r in (0.1, 1, 10)])


def test_a_sweep_with_no_solved_point_has_no_solution(ask):
    status, out, _ = ask("sweep --vary lower:OUT=9:12 --json")
    assert (status, json.loads(out)["status"]) == (1, "infeasible")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("sweep", "--vary"),
        ("sweep --vary c:P", "FROM:TO"),
        ("sweep --vary c:P=0:1:2.5", "whole number"),
        ("sweep --vary c:P=0:1:5:log", "log scale"),
        ("sweep --vary c:P=0:1 --vary c:P=2:3", "twice"),
        ("sweep --vary c:P=0:1 --of dissipaton", "Did you mean 'dissipation'"),
        ("sweep --vary c:P=0:1 -o nowhere/out.csv", "no folder"),
        ("scan --only R", "no reaction 'R'"),
        ("compare --against missing.json", "missing.json"),
    ],
)
def test_bad_input_gets_one_message(ask, line, message):
    status, out, err = ask(line)
    assert (status, out) == (2, "")
    assert message in err


def test_scan_ranks_and_names_the_lethal(ask):
    _, out, _ = ask("scan --c Q=3 --by dissipation --json")
    ranks = [(each["reaction"], each["lethal"]) for each in json.loads(out)["knock_outs"]]
    assert ranks == [("P", False), ("IN", True), ("Q", False)]
    assert "Lethal (1): IN" in ask("scan")[1]


def test_compare_takes_a_from_the_model_or_from_a_file(ask):
    assert json.loads(ask("compare --bound IN=0:5 --json")[1])["objective_value_change"] == -3
    Path("a.json").write_text('{"knock_outs": ["P"]}', encoding="utf-8")
    answer = json.loads(ask("compare --against a.json --json")[1])
    assert answer["reactions"]["P"]["flux_change"] == pytest.approx(4)
    assert answer["dissipation_change"] == pytest.approx(16 * (math.asinh(2) - math.asinh(4)))
    status, out, _ = ask("compare --bound OUT=9:9")
    assert status == 1
    assert "In B" in out


def test_the_readable_summaries_hold_the_numbers(ask):
    assert "3 points: 2 optimal, 1 infeasible" in ask("sweep --vary lower:OUT=0:10:3")[1]
    assert "P 4 8 +4" in " ".join(ask("compare --knock-out Q")[1].split())


def test_a_scan_of_genes_has_a_row_for_each(tmp_path, capsys):
    path = tmp_path / "genes.csv"
    assert main(["scan", "e_coli_core", "--genes", "--json", "-o", str(path)]) == 0
    rows = {each["gene"]: each for each in json.loads(capsys.readouterr().out)["knock_outs"]}
    assert len(rows) == 137
    assert (rows["b0720"]["lethal"], rows["b0720"]["shuts"]) == (True, ["CS"])
    assert path.read_text("utf-8-sig").startswith("gene,name,status")


def test_a_is_without_the_reactions_that_b_adds(capsys):
    assert main(["compare", "e_coli_core", "--add-reaction", "X: pyr_c --> [1, 1]", "--json"]) == 0
    added = json.loads(capsys.readouterr().out)["reactions"]["X"]
    assert (added["flux_a"], added["flux_b"]) == (0, 1)
