"""What was assumed in reading an added reaction reaches whoever added it."""

from entroflux.cli import main


def test_a_misspelt_metabolite_is_warned_of(capsys):
    assert main(["solve", "e_coli_core", "--add-reaction", "X: pyr_cc --> lac__D_c"]) == 0
    assert "new metabolites: pyr_cc" in capsys.readouterr().err
