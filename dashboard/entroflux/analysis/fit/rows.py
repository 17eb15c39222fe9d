"""Measurements matched to a network's reactions, and put in its units."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from entroflux.analysis.sensitivity.derivatives import why_no_delta_u
from entroflux.formats.tables.measurements import KILOJOULES, Measurement, Measurements, Unused
from entroflux.formats.text.decoding import spelling
from entroflux.model.errors import unknown
from entroflux.model.network import Network
from entroflux.model.steady_state import SteadyState
from entroflux.model.values import GAS_CONSTANT, Vector

BODY_TEMPERATURE = 310.15
MET_WITHIN = 3.0
"""In standard deviations."""
_ASSUMED_SD = 0.01 / MET_WITHIN
_HINTS = 20


@dataclass(frozen=True)
class Row:
    line: int
    reaction: str
    column: int
    quantity: str
    value: float
    sd: float
    given: str
    """The value in the table's own unit, for messages."""

    @property
    def label(self) -> str:
        return f"{'Δu of ' * (not self.is_flux)}{self.reaction} (row {self.line})"

    @property
    def is_flux(self) -> bool:
        return self.quantity == "flux"

    @property
    def tolerance(self) -> float:
        return MET_WITHIN * self.sd

    def unused(self, reason: str) -> Unused:
        return Unused(self.line, self.reaction, self.quantity, reason)


def predicted(state: SteadyState, rows: Sequence[Row]) -> Vector:
    return np.array([(state.flux if row.is_flux else state.delta_u)[row.column] for row in rows])


def match(
    state: SteadyState, table: Measurements, temperature: float | None
) -> tuple[list[Row], list[Unused], list[str]]:
    """The rows that the network has a value for, those that it has not, and what was assumed."""
    network, unused, notes = state.network, list(table.unused), list(table.notes)
    kelvin = temperature or network.presentation.temperature or BODY_TEMPERATURE
    rho = state.scenario.rho
    factors = {"RT": rho} | {k: v * rho / (GAS_CONSTANT * kelvin) for k, v in KILOJOULES.items()}
    aliases, found = _aliases(network), []
    for each in table.values:
        column = network.reaction_index.get(each.reaction, aliases.get(_folded(each.reaction)))
        if column is None:
            # The search for a near name is slow, and a wrong table has no right ones.
            known = network.reaction_ids if len(unused) < _HINTS else ()
            unused.append(each.unused(str(unknown("reaction", each.reaction, known))))
        elif each.quantity == "delta_u" and np.isnan(state.delta_u[column]):
            unused.append(each.unused(f"{each.reaction} {why_no_delta_u(state, column)}."))
        else:
            found.append((each, column, factors.get(each.unit, 1.0)))
    notes += _unit_notes(network, [each for each, *_ in found], kelvin)

    rows = []
    for quantity in ("flux", "delta_u"):
        alike = [entry for entry in found if entry[0].quantity == quantity]
        given = [each.sd * factor for each, _, factor in alike if each.sd]
        values = np.array([each.value * factor for each, _, factor in alike])
        size = np.linalg.norm(values) / np.sqrt(values.size or 1)
        usual = median(given) if given else _ASSUMED_SD * float(size if size > 1e-9 else 1.0)
        rows += [
            Row(
                each.line, network.reaction_ids[column], column, quantity, each.value * factor,
                each.sd * factor if each.sd else usual, f"{each.value:.6g} {each.unit}".strip(),
            )
            for each, column, factor in alike
        ]  # fmt: skip
        if len(given) < len(alike):
            name = "flux" if quantity == "flux" else "Δu"
            notes.append(
                f"A {name} with no sd counts as met within ±{MET_WITHIN * usual:.2g}. If your "
                "data are noisier, give their sd."
            )
    return sorted(rows, key=lambda row: row.line), unused, notes


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def _aliases(network: Network) -> dict[str, int]:
    """Other ways to name a reaction: in any case, as SBML does, or in words. None is ambiguous."""
    columns = defaultdict(set)
    for column, each in enumerate(network.reactions):
        for name in (each.id, f"R_{each.id}", each.label):
            columns[_folded(name)].add(column)
    return {name: min(found) for name, found in columns.items() if len(found) == 1}


def _unit_notes(network: Network, found: list[Measurement], kelvin: float) -> list[str]:
    notes, own = [], network.presentation.flux_unit
    if any(each.unit in KILOJOULES for each in found):
        notes.append(
            f"Energies were converted with RT = {GAS_CONSTANT * kelvin:.4g} kJ/mol ({kelvin:g} K)."
        )
    if any(each.quantity == "delta_u" and not each.unit for each in found):
        notes.append("A Δu with no unit was taken to be in the unit of potential: RT, where ρ = 1.")
    stated = {each.unit for each in found if each.quantity == "flux" and each.unit}
    for unit in sorted(stated):
        if own and spelling(unit) != spelling(own):
            notes.append(f"Fluxes in '{unit}' were taken to be in {own}, with no conversion.")
    return notes
