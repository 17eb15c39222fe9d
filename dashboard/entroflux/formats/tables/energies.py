"""The user's own standard energies, from a table of metabolites, of reactions, or of both."""

import re

from entroflux.formats.tables.given_values import GivenValues, LeftOut, table_of
from entroflux.formats.tables.metabolite_names import ID_COLUMNS, MetaboliteFinder
from entroflux.formats.tables.table import Row
from entroflux.formats.text.decoding import quoted
from entroflux.model.errors import InputError
from entroflux.model.network import Network, checked_energy, checked_energy_sd

_IDS = {"reaction": ["reaction id", "rxn", "rxn id"], "id": [], **ID_COLUMNS}
_COLUMNS = {
    **_IDS,
    "energy": ["delta_g_standard", "standard_dg_prime", "standard_dg", "dg0", "dG'0", "dGf0"],
    "sd": ["std", "stdev", "uncertainty", "error"],
    "compartment": [],
    "unit": ["units"],
}
_IN_KILOJOULES = {"kj/mol": 1.0, "kcal/mol": 4.184, "j/mol": 1e-3}
_FIELDS = {False: ("energies", "energy_sds"), True: ("reaction_energies", "reaction_energy_sds")}


def read_energies(data: bytes, network: Network) -> GivenValues:
    """Match a table's rows to a network's metabolites and reactions.

    Args:
        data: CSV, TSV, xlsx or xls, with `metabolite` or `reaction`, and `energy`.
        network: The model.

    Returns:
        The scenario's energies and their sds, and the rows that were left out.
    """
    table, finder = table_of(data, _COLUMNS, _IDS), MetaboliteFinder(network)
    if "energy" not in table.columns:
        raise InputError("The table needs a header row that names the column 'energy'.")
    stated = re.search(r"[(\[]([^()\[\]]*)[)\]]", table.heading("energy")[:200])
    changes: dict[str, dict[str, float]] = {n: {} for names in _FIELDS.values() for n in names}
    left_out = []
    for row in table.rows:
        with row.blamed():
            if (energy := row.number("energy")) is None:
                continue
            name = next(filter(None, map(row.text, _IDS)), f"line {row.line}")
            if not (subject := _subject(row, network, finder)):
                left_out.append(LeftOut(row.line, name, "as the model has no such id"))
                continue
            key, is_reaction = subject
            values, sds = (changes[field] for field in _FIELDS[is_reaction])
            if key in values:
                raise InputError(f"{key} already has an energy. Keep one.")
            factor = _factor(row.text("unit") or (stated[1] if stated else "kJ/mol"))
            values[key] = checked_energy(factor * energy, key)
            if (sd := row.number("sd")) is not None:
                sds[key] = checked_energy_sd(factor * sd, key)
    if not any(changes.values()):
        raise InputError(f"No row of the table gives an energy of anything in {network.title}.")
    return GivenValues(changes, tuple(left_out))


def _subject(row: Row, network: Network, finder: MetaboliteFinder) -> tuple[str, bool] | None:
    """The id that a row is about, and whether it is a reaction's."""
    key = row.text("reaction") or row.text("id")
    reactions = [each for each in (key, key.removeprefix("R_")) if each in network.reaction_index]
    texts = [] if row.text("reaction") else [row.text(name) for name in (*ID_COLUMNS, "id")]
    match = finder.find(texts, row.text("compartment"))
    if match and reactions:
        raise InputError(f"{key} could be a metabolite or a reaction. Name the column so.")
    return (match[0], False) if match else (reactions[0], True) if reactions else None


def _factor(unit: str) -> float:
    if (factor := _IN_KILOJOULES.get(unit.casefold().replace(" ", ""))) is None:
        raise InputError(f"{quoted(unit)} is no unit of energy known here. Use kJ/mol or kcal/mol.")
    return factor
