"""A table of data that was opened as if it were a model goes to the panel that takes its kind."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from entroflux.formats.not_models import DataKind
from entroflux.formats.tables.data import match_table
from entroflux.formats.tables.given_values import table_as_text
from entroflux.formats.tables.medium import read_medium_rows
from entroflux.formats.tables.number_tables import as_text
from entroflux.formats.text.decoding import decode, is_text, unix_lines
from entroflux.model.errors import InputError
from entroflux.model.network import Network
from entroflux.ui.core.edits import Edit, drop, put, show_panel
from entroflux.ui.core.options import Path
from entroflux.ui.files.parking import EditorOptions
from entroflux.ui.panels.editor.medium import MediumOptions
from entroflux.ui.panels.energy.options import OWN_DATA, EnergyOptions
from entroflux.ui.panels.fit.options import AFRESH, FitOptions

_LONGEST = 500_000


@dataclass(frozen=True)
class Destination:
    panel: str
    box: Path
    from_workbook: Callable[[bytes], str]
    told: str
    """To follow the file's name."""
    also: tuple[Edit, ...] = ()

    def edits(self, data: bytes) -> list[Edit]:
        """A text goes in as it is, so that a fault in it can be mended in the box."""
        text = unix_lines(decode(data)[0]) if is_text(data) else self.from_workbook(data)
        if len(text) > _LONGEST:
            raise InputError(f"A table that is opened here can have {_LONGEST:,} characters.")
        return [put(self.box, text), *self.also, show_panel(self.panel)]


def _medium_as_text(data: bytes) -> str:
    rows = [(each.name, each.uptake, each.lower, each.upper) for each in read_medium_rows(data)[0]]
    lines = [("exchange", "uptake", "lower", "upper"), *rows]
    return "\n".join("\t".join("" if c is None else str(c) for c in cells) for cells in lines)


def _for_gibbs_energies(holds: str, advice: str) -> Destination:
    also = *OWN_DATA, put(EnergyOptions.holds, holds), drop(EnergyOptions.column)
    told = f"is a table of {holds}. {advice}"
    return Destination(EnergyOptions.panel, EnergyOptions.table, table_as_text, told, also)


_DATA = Destination("fit", FitOptions.table, as_text, "is a table of data.", AFRESH)
_DESTINATIONS: dict[DataKind, Destination] = {
    "concentrations": _for_gibbs_energies("concentrations", "Check it, and press “Use”."),
    "energies": _for_gibbs_energies(
        "energies", "If they are standard ones, press “Use”. Measured ΔG belong in Data."
    ),
    "fluxes": _DATA,
    "medium": Destination(
        "editor",
        MediumOptions.table,
        _medium_as_text,
        "is a medium. Press “Use this table” to give it to the open model.",
        (put(EditorOptions.shown, "medium"),),
    ),
}


def destination_of(kind: DataKind, data: bytes, network: Network) -> Destination | None:
    """The headings give the `kind`, and the rows can overrule it: Δpgi heads no energies.

    None for a table of no known kind that has nothing to do with the model.
    """
    with suppress(InputError):
        found = match_table(data, network)
        inside = {k for c in found.columns.values() for e in c.entries for k in e.terms}
        fluxes = found.kind == "reaction" and len(found.columns) > 1
        fluxes = fluxes and not all(network.reaction(key).one_sided for key in inside)
        misnamed = kind == "concentrations" and found.kind != "metabolite"
        standard = any(re.search("[°˚]|kJ|kcal|bound", name) for name in found.columns)
        if kind == "unknown" or found.kind == "gene" or misnamed or (fluxes and not standard):
            return _DATA
    return None if kind == "unknown" else _DESTINATIONS[kind]
