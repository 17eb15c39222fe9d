"""entroflux fit: the c that explains measured fluxes or Δu."""

from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from typing import Any

from entroflux.analysis.fit.example import example_table
from entroflux.analysis.fit.fitting import LEEWAY, fit
from entroflux.analysis.fit.result import KNOWLEDGE
from entroflux.cli.command import Command, Request, columns
from entroflux.model.wording import format_number, listed
from entroflux.pipeline import solve

_LISTED = 30
_NUMBERS = ("measured", "sd", "before", "predicted", "residual")


def _summary(title: str, report: dict[str, Any]) -> str:
    lines = [f"{title}. {report['verdict']}", *report["notes"]]
    if not report["residuals"]:
        return "\n".join(lines)
    before, after = (format_number(report[name]) for name in ("misfit_before", "misfit"))
    lines.insert(1, f"Misfit from {before} to {after}.")
    worst = sorted(report["residuals"], key=lambda each: -abs(each["residual"] or 0) / each["sd"])
    values = [(each["reaction"], each["quantity"], *map(each.get, _NUMBERS)) for each in worst]
    lines += ["", columns([("reaction", "quantity", *_NUMBERS), *values[:_LISTED]]), ""]

    parameters = report["parameters"]
    for known, words in KNOWLEDGE.items():
        if ids := [key for key, each in parameters.items() if each["known"] == known]:
            lines.append(f"{words} ({len(ids)} c): {listed(ids, 8)}")
    moves = {key: abs(each["c"] - each["before"]) for key, each in parameters.items()}
    moved = sorted(filter(moves.get, moves), key=lambda key: -moves[key])
    changes = [(key, *parameters[key].values()) for key in moved[:_LISTED]]
    if changes:
        lines += ["", columns([("reaction", "c before", "c", "sd", "known"), *changes])]
    if max(len(values), len(moved)) > _LISTED:
        lines.append(f"A table lists its {_LISTED} largest; --json has them all.")
    return "\n".join(lines)


def _run(request: Request) -> None:
    # Here the temperature is the table's, and acts without Gibbs energies.
    kelvin = request.scenario.temperature
    given, state = (
        request.arguments,
        solve(request.network, replace(request.scenario, temperature=None)),
    )
    if given.example:
        table = example_table(state)
        request.answer({"table": table}, table.rstrip)
        return
    data = fit(state, given.measured, leeway=given.leeway, temperature=kelvin).to_dict()
    request.answer(data, lambda: _summary(request.network.title, data["fit"]))


def _flags(parser: ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "--measured",
        type=Path,
        metavar="FILE",
        help="a table with the columns reaction, and flux or delta_u or both; sd is optional",
    )
    source.add_argument("--example", action="store_true", help="print such a table for MODEL")
    parser.add_argument(
        "--leeway",
        default=LEEWAY,
        metavar="X",
        help=f"a change of c that costs as much as missing a value by its sd (default: {LEEWAY:g})",
    )


FIT = Command("fit", "fit c to measured fluxes or Δu", _run, _flags)
