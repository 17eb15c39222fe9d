"""A table of measured fluxes and Δu, from a file, a DataFrame or a dict."""

import csv
import io
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from entroflux.formats.draft import located
from entroflux.formats.limits import check_count, unpack
from entroflux.formats.read import read_file
from entroflux.formats.tables.sheets import is_spreadsheet
from entroflux.formats.tables.table import Columns, Row, Table, read_table
from entroflux.formats.text.decoding import decode, listed, quoted, spelling, unix_lines
from entroflux.model.errors import InputError
from entroflux.model.values import number

KILOJOULES = {"kJ/mol": 1.0, "kcal/mol": 4.184, "J/mol": 1e-3}
MOST_VALUES = 10_000

_ENERGY_UNITS = {"kJ/mol": "kj", "kcal/mol": "kcal", "J/mol": "j", "RT": "rt|kb?t"}
_ENERGY = "Δu, delta u, du, d u, ∆u, ΔG, delta G, dG, ∆G, ΔrG, delta r G, drG, measured delta u"
_SD = "sd, std, stdev, stddev, standard deviation, sigma, σ, error, err, se, sem, uncertainty"
_BRACKETED = re.compile(r"[(\[](.*)[)\]]")


def _with_units(names: str) -> list[str]:
    units = [unit + per for unit in ("kJ", "kcal") for per in ("", "mol", "permol", "mol1")]
    endings = ["", *(way + unit for unit in (*units, "RT") for way in ("", "in"))]
    return [f"{name} {ending}" for ending in endings for name in names.split(", ")]


def _sd_of(*names: str) -> list[str]:
    return [both for a in names for b in _SD.split(", ") for both in (f"{a} {b}", f"{b} {a}")]


_COLUMNS: Columns = {
    "reaction": ("reaction id", "id", "rxn", "rxn id", "reactions", "abbreviation", "bigg id",
                 "reaction name", "name", "enzyme"),
    "flux": ("fluxes", "net flux", "measured flux", "flux measured", "v", "rate"),
    "delta_u": _with_units(_ENERGY),
    "flux_sd": _sd_of("flux"),
    "delta_u_sd": _sd_of("delta u", "Δu", "delta G", "ΔG", "dG"),
    "sd": _with_units(_SD),
    "unit": ("units", "delta u unit", "Δu unit", "energy unit"),
}  # fmt: skip


@dataclass(frozen=True)
class Unused:
    row: int
    reaction: str
    quantity: str | None
    reason: str


@dataclass(frozen=True)
class Measurement:
    line: int
    reaction: str
    quantity: str
    """"flux" or "delta_u"."""
    value: float
    sd: float | None
    unit: str
    """Of both value and sd. For a Δu it is "RT", one of KILOJOULES, or empty."""

    def unused(self, reason: str) -> Unused:
        return Unused(self.line, self.reaction, self.quantity, reason)


@dataclass(frozen=True)
class Measurements:
    values: tuple[Measurement, ...]
    unused: tuple[Unused, ...]
    notes: tuple[str, ...]


def measurements_from(source: Any) -> Measurements:
    if isinstance(source, Measurements):
        return source
    if isinstance(source, str | os.PathLike):
        data = read_file(source)
        with located(Path(source).name):
            return read_measurements(data)
    if hasattr(source, "columns") and hasattr(source, "to_csv"):
        indexed = "reaction" not in source.columns and source.index.inferred_type == "string"
        text = source.to_csv(sep="\t", index=indexed, index_label="reaction")
    elif hasattr(source, "items"):
        text = _tabbed([("reaction", "flux"), *source.items()])
    else:
        kind = quoted(type(source).__name__)
        raise InputError(f"Measurements must be a path, a DataFrame or a dict, not {kind}.")
    return read_measurements(text.encode())


def read_measurements(data: bytes) -> Measurements:
    """A row that cannot be read is set aside with its reason, and the others still count."""
    table, values, unused = _table(data), list[Measurement](), list[Unused]()
    for row in _below_units(table):
        key, count = row.text("reaction"), len(values) + len(unused)
        check_count(count, MOST_VALUES, "values")
        for quantity in ("flux", "delta_u"):
            try:
                values += _measurement(row, quantity)
            except InputError as error:
                unused.append(Unused(row.line, key, quantity, str(error)))
        if count == len(values) + len(unused):
            unused.append(Unused(row.line, key, None, "It has neither a flux nor a Δu."))
    used = table.columns.values()
    unread = [quoted(cell) for i, cell in enumerate(table.header) if cell != "" and i not in used]
    notes = [f"These columns were not read: {listed(unread)}."] * bool(unread)
    return Measurements(tuple(values), tuple(unused), (*table.sheet.assumptions, *notes))


def as_text(data: bytes) -> str:
    """A file's table as text that reads the same, with every row on the line of its number."""
    sheet, data = _table(data).sheet, unpack(data)
    if not is_spreadsheet(data):
        return unix_lines(decode(data)[0])
    rows = dict(sheet.rows)
    return _tabbed(rows.get(line + 1, ()) for line in range(max(rows)))


def _tabbed(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()


def _table(data: bytes) -> Table:
    table = read_table(data, _COLUMNS, ["reaction"])
    if table.columns.keys().isdisjoint(("flux", "delta_u")):
        raise InputError(
            "The table needs a column 'flux' or 'delta_u' beside 'reaction'. Its header has "
            f"{listed([quoted(cell) for cell in table.header], 8)}."
        )
    if "delta_u" in table.columns and re.search("[°˚⊖](?! ?C)", table.heading("delta_u")):
        raise InputError(
            f"{quoted(table.heading('delta_u'))} is a standard energy, but a Δu is the energy at "
            "the concentrations in the cell. Add RT ln Q, and call the column 'delta_u'."
        )
    return table


def _below_units(table: Table) -> list[Row]:
    """The rows of data. A row of units under the header becomes a part of it."""
    rows = list(table.rows)
    if not rows or spelling(rows[0].text("reaction")) not in ("", "unit", "units"):
        return rows
    units = {name: rows[0].text(name).strip("()[]") for name in table.columns if name != "reaction"}
    if any(re.match(r"[-−+.,]*\d(?!/)", unit) for unit in units.values()):
        return rows
    for name, unit in units.items():
        if unit.strip("-–") and not _BRACKETED.search(table.heading(name)):
            table.header[table.columns[name]] = f"{table.heading(name)} ({unit})"
    return rows[1:]


def _measurement(row: Row, quantity: str) -> list[Measurement]:
    """One, or none where the cell is blank."""
    text, *rest = re.split(r"±|\+/?-", row.text(quantity), maxsplit=1)
    if (value := _number(row, quantity, text)) is None:
        return []
    if not (key := row.text("reaction")):
        raise InputError("It names no reaction.")
    column = f"{quantity}_sd" if row.text(f"{quantity}_sd") else "sd"
    unit = _unit(row, quantity)
    sd = _sd(row, quantity, rest[0], value) if rest else _sd(row, column, row.text(column), value)
    if sd and not rest and quantity == "delta_u" and (own := _energy_in(row.table.heading(column))):
        if {own, unit} <= KILOJOULES.keys():
            sd *= KILOJOULES[own] / KILOJOULES[unit]
        elif own != (unit or "RT"):
            raise InputError(f"Its sd is in {own} and its Δu is not. Give both in one unit.")
    return [Measurement(row.line, key, quantity, value, sd, unit)]


def _number(row: Row, column: str, text: str) -> float | None:
    """`text`, which is the whole of a cell or a part, read by the table's rules."""
    if text != row.text(column):
        row = replace(row, cells=[text.strip()] * (row.table.columns[column] + 1))
    value = row.number(column)
    return value and number(value, f"The number under {quoted(row.table.heading(column))}")


def _sd(row: Row, column: str, text: str, value: float) -> float | None:
    """An sd of 0, as flux analyses print for what they held fixed, is taken as not given."""
    if not (sd := _number(row, column, text.removesuffix("%"))):
        return None
    if sd < 0:
        raise InputError(f"Its sd is {sd:g}, but cannot be negative.")
    if "%" in text + row.table.heading(column):
        sd *= abs(value) / 100
    return sd and max(sd, 1e-9 * abs(value), 1e-12)


def _unit(row: Row, quantity: str) -> str:
    """A row's own unit beats the header's. On a row with both, it is that of the one it suits."""
    heading, own = row.table.heading(quantity), row.text("unit")
    headed = found[1] if (found := _BRACKETED.search(heading)) else ""
    if quantity == "flux":
        if _energy_unit(own) and not row.text("delta_u"):
            raise InputError(f"A flux cannot be in {own}.")
        if "%" in (unit := headed if _energy_unit(own) else own or headed):
            raise InputError("Its flux is a percentage. Multiply it by the uptake, over 100.")
        return unit
    if own and not _energy_unit(own) and row.text("flux") and not re.search(r"(?i)cal|j|v\b", own):
        own = ""
    unit = _energy_unit(own) if own else _energy_in(heading)
    if not unit and (stated := own or headed) not in ("", "V"):
        raise InputError(f"A Δu cannot be in {quoted(stated)}. Use RT, kJ/mol or kcal/mol.")
    return unit


def _energy_unit(text: str) -> str:
    """The usual name of a unit of energy, however it is spelt; empty if it is none."""
    word = spelling(text.replace("¹", "1"))
    for unit, pattern in _ENERGY_UNITS.items():
        if re.fullmatch(rf"(in)?(unitsof)?({pattern})((per)?mole?1?|units?)?", word):
            return unit
    return ""


def _energy_in(heading: str) -> str:
    """The unit that a heading has in brackets, or ends with."""
    if found := _BRACKETED.search(heading):
        return _energy_unit(found[1])
    ending = re.search(r"(kj|kcal|rt)((per)?mol1?)?$", spelling(heading))
    return _energy_unit(ending[1]) if ending else ""
