"""The files that the page gives out. A new one is one more entry in DOWNLOADS."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from entroflux.formats.reaction_list.reader import write_reaction_list
from entroflux.formats.sbml.writer import write_sbml
from entroflux.formats.scenario_file import write_scenario
from entroflux.formats.tables.results import Grid, state_grids, write_csv, write_xlsx
from entroflux.maps.units import Units
from entroflux.model.network import Network
from entroflux.model.roles import assign_roles, roles_as_loaded
from entroflux.model.setting import Setting
from entroflux.ui.core.page import Page

_ENERGIES = ("delta_u", "dissipation", "potential")


@dataclass(frozen=True)
class Download:
    label: str
    ending: str
    write: Callable[[Page], bytes]

    def file_name(self, page: Page) -> str:
        return (
            re.sub(r"[^\w-]+", "_", page.network.name).strip("_")[:60] or "network"
        ) + self.ending


def _applied(page: Page) -> Network:
    """On the page a boundary reaction stays one when its reason goes, so the file must say so."""
    setting = Setting(page.network, page.scenario)
    network = setting.as_network()
    roles = zip(assign_roles(setting).kinds, roles_as_loaded(network).kinds, strict=True)
    reactions = (
        replace(each, role="boundary") if now == "boundary" != reread else each
        for each, (now, reread) in zip(network.reactions, roles, strict=True)
    )
    return replace(network, reactions=tuple(reactions))


def _results(page: Page) -> dict[str, Grid]:
    """In the library's units and columns, with kJ/mol beside them when the page shows that."""
    grids, own = state_grids(page.state), Units.of(page.state.setting)
    grids["summary"] = [*grids["summary"], ("flux unit", own.flux), ("energy unit", own.energy)]
    if page.units != own:
        for name in ("reactions", "metabolites"):
            grids[name] = _with_converted(grids[name], page.units)
    return grids


def _with_converted(grid: Grid, units: Units) -> Grid:
    header, *rows = grid
    columns = [index for index, name in enumerate(header) if name in _ENERGIES]
    unit = {"dissipation": units.power}
    return [
        [*header, *(f"{header[i]} ({unit.get(header[i], units.energy)})" for i in columns)],
        *([*row, *(row[i] and row[i] * units.factor for i in columns)] for row in rows),
    ]


def _csv(table: str, page: Page) -> bytes:
    return write_csv(_results(page)[table])


def _scenario(page: Page) -> bytes:
    return write_scenario(page.scenario, page.network).encode()


DOWNLOADS = {
    "list": Download("Reaction list", ".txt", lambda p: write_reaction_list(_applied(p)).encode()),
    "sbml": Download("SBML", ".xml", lambda p: write_sbml(_applied(p)).encode()),
    "xlsx": Download("Workbook (xlsx)", "-results.xlsx", lambda p: write_xlsx(_results(p))),
    "reactions": Download("Reactions (CSV)", "-reactions.csv", partial(_csv, "reactions")),
    "metabolites": Download("Metabolites (CSV)", "-metabolites.csv", partial(_csv, "metabolites")),
    "scenario": Download("Scenario file", "-scenario.json", _scenario),
}
