"""A table of measured fluxes and Δu, from a file, a DataFrame or a dict."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Any

from entroflux.formats.draft import located
from entroflux.formats.limits import check_count
from entroflux.formats.tables.number_tables import (
    CONDITION_COLUMNS,
    KNOCK_OUT_COLUMN,
    REACTION_HEADINGS,
    SD_NAMES,
    condition_of,
    name_columns,
    number_table,
    table_bytes,
    value_and_sd,
    value_columns,
)
from entroflux.formats.tables.spaced import PLUS_MINUS
from entroflux.formats.tables.table import BLANK, Columns, Row, Table, read_table
from entroflux.formats.text.decoding import quoted, spelling
from entroflux.model.errors import InputError, unknown
from entroflux.model.values import EMPTY
from entroflux.model.wording import listed

KILOJOULES = {"kJ/mol": 1.0, "kcal/mol": 4.184, "J/mol": 1e-3}
MOST_VALUES = 10_000

_ENERGY_UNITS = {"kJ/mol": "kj", "kcal/mol": "kcal", "J/mol": "j", "RT": "rt|kb?t"}
_ENERGY = "Δu, delta u, du, d u, ∆u, ΔG, delta G, dG, ∆G, ΔrG, delta r G, drG, measured delta u"
_BRACKETED = re.compile(r"[(\[](.*)[)\]]")


def _with_units(names: str) -> list[str]:
    units = [unit + per for unit in ("kJ", "kcal") for per in ("", "mol", "permol", "mol1")]
    endings = ["", *(way + unit for unit in (*units, "RT") for way in ("", "in"))]
    return [f"{name} {ending}" for ending in endings for name in names.split(", ")]


def _sd_of(*names: str) -> list[str]:
    return [both for a in names for b in SD_NAMES for both in (f"{a} {b}", f"{b} {a}")]


_COLUMNS: Columns = {
    "reaction": REACTION_HEADINGS,
    "flux": ("fluxes", "net flux", "measured flux", "flux measured", "v", "rate"),
    "delta_u": _with_units(_ENERGY),
    "flux_sd": _sd_of("flux"),
    "delta_u_sd": _sd_of("delta u", "Δu", "delta G", "ΔG", "dG"),
    "sd": _with_units(", ".join(SD_NAMES)),
    "unit": ("units", "delta u unit", "Δu unit", "energy unit"),
    **CONDITION_COLUMNS,
    **KNOCK_OUT_COLUMN,
}
_QUANTITIES = "flux", "delta_u"
_PLAIN = "value", "mean", "average", "estimate", "bestfit", "measured"
"""Headings that say nothing against a flux."""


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
    condition: str = ""

    def unused(self, reason: str) -> Unused:
        return Unused(self.line, self.reaction, self.quantity, reason)


@dataclass(frozen=True)
class Measurements:
    values: tuple[Measurement, ...]
    unused: tuple[Unused, ...]
    notes: tuple[str, ...]
    conditions: Mapping[str, tuple[str, ...]] = EMPTY
    """Each with the knock-outs that the table states for it. Empty if it names no condition."""


def measurements_from(source: Any, conditions: Collection[str] = ()) -> Measurements:
    if isinstance(source, Measurements):
        return _chosen(source, conditions)
    data, name = table_bytes(source, ("reaction", "flux"))
    with located(name) if name else nullcontext():
        return read_measurements(data, conditions)


def read_measurements(data: bytes, conditions: Collection[str] = ()) -> Measurements:
    """A row that cannot be read is set aside with its reason, and the others still count.

    In a wide table each column holds the fluxes of a condition. `conditions` picks among them.
    """
    tables, values, unused = _tables(data, conditions), list[Measurement](), list[Unused]()
    knock_outs: dict[str, dict[str, None]] = defaultdict(dict)
    for heading, table in tables.items():
        for row in _below_units(table):
            key, count = row.text("reaction"), len(values) + len(unused)
            check_count(count, MOST_VALUES, "values")
            if not (condition := heading or condition_of(row)) and _has_conditions(table):
                unused.append(Unused(row.line, key, None, "It names no condition."))
                continue
            knock_outs[condition] |= dict.fromkeys(_knock_outs(row))
            for quantity in _QUANTITIES:
                try:
                    values += [replace(e, condition=condition) for e in _measurement(row, quantity)]
                except InputError as error:
                    unused.append(Unused(row.line, key, quantity, str(error)))
            if count == len(values) + len(unused) and not heading:
                unused.append(Unused(row.line, key, None, "It has neither a flux nor a Δu."))
    named = {each.condition: (*knock_outs[each.condition],) for each in values if each.condition}
    if knock_outs.get(""):
        raise InputError("A column of knock-outs needs a column 'condition' beside it.")
    whole = Measurements(tuple(values), tuple(unused), _notes([*tables.values()], values), named)
    return _chosen(whole, conditions)


def _has_conditions(table: Table) -> bool:
    return not table.columns.keys().isdisjoint(CONDITION_COLUMNS)


def _knock_outs(row: Row) -> list[str]:
    text = row.text("knock_out")
    return [] if text.casefold() in (*BLANK, "wt") else re.findall(r"[^\s,;+]+", text)


def _chosen(table: Measurements, conditions: Collection[str]) -> Measurements:
    if not conditions:
        return table
    for name in (name for name in conditions if name not in table.conditions):
        raise unknown("condition", name, table.conditions)
    values = tuple(each for each in table.values if each.condition in conditions)
    return replace(table, values=values, conditions={k: table.conditions[k] for k in conditions})


def _notes(tables: list[Table], values: list[Measurement]) -> tuple[str, ...]:
    used = {i for table in tables for i in table.columns.values()}
    header, notes = tables[0].header, list(tables[0].sheet.assumptions)
    if unread := [quoted(cell) for i, cell in enumerate(header) if cell != "" and i not in used]:
        notes.append(f"These columns were not read: {listed(unread)}.")
        if len({(e.condition, e.reaction, e.quantity) for e in values}) < len(values):
            notes.append(
                "Repeated reactions count as replicates. If they come from different conditions, "
                "name their column 'condition'."
            )
    return tuple(notes)


def _tables(data: bytes, conditions: Collection[str]) -> dict[str, Table]:
    """By condition for a wide table; otherwise the one table, under no name."""
    try:
        if _has_quantity(table := read_table(data, _COLUMNS, ["reaction"])):
            return {"": _with_sd(table)}
    except InputError as error:
        if not re.search("needs a header row|more cells|could be 'sd'", str(error)):
            raise
    found = number_table(data)
    values = value_columns(found)
    names = {"reaction": found.columns.get("reaction", name_columns(found, values)[0])}
    table = replace(found, columns=dict(names))
    table.match({name: _COLUMNS[name] for name in _QUANTITIES}, _QUANTITIES)
    if not _has_quantity(table):
        return _wide(found, values, names, conditions)
    table.match({k: v for k, v in _COLUMNS.items() if k not in table.columns}, _COLUMNS)
    return {"": _with_sd(table)}


def _with_sd(table: Table) -> Table:
    """A heading of signs alone has no spelling to match."""
    if "sd" not in table.columns:
        signs = [i for i, cell in enumerate(table.header) if re.fullmatch(PLUS_MINUS, str(cell))]
        table.choose("sd", signs, single=True)
    return table


def _wide(
    found: Table, values: list[Table], names: dict[str, int], conditions: Collection[str]
) -> dict[str, Table]:
    headings = [each.heading("value") for each in values]
    for each in values:
        each.columns = {"flux": each.columns.pop("value"), **each.columns, **names}
    if len(values) == 1 and spelling(_BRACKETED.sub("", headings[0])) in _PLAIN:
        return {"": values[0]}
    # One column under some other name could hold anything, unless it is asked for by that name.
    wide = len(values) > 1 or {*headings} & {*conditions} or found.header[0] == ""
    if not values or not wide or _has_conditions(found):
        raise InputError(
            "The table needs a column 'flux' or 'delta_u' beside 'reaction', or a column for each "
            f"of several conditions. Its header row has {listed([*map(quoted, found.header)], 8)}."
        )
    if len({*headings}) < len(headings):
        twice = max(headings, key=headings.count)
        raise InputError(f"Several columns are headed {quoted(twice)}. Give each its own name.")
    return dict(zip(headings, values, strict=True))


def _has_quantity(table: Table) -> bool:
    """And refuses an energy that is not what a fit needs."""
    if "delta_u" in table.columns and re.search("[°˚⊖](?! ?C)", table.heading("delta_u")):
        raise InputError(
            f"{quoted(table.heading('delta_u'))} is a standard energy, but a Δu is the energy at "
            "the concentrations in the cell. Add RT ln Q, and call the column 'delta_u'."
        )
    return not table.columns.keys().isdisjoint(_QUANTITIES)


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
    column = f"{quantity}_sd" if row.text(f"{quantity}_sd") else "sd"
    if not (read := value_and_sd(row, quantity, column)):
        return []
    if not (key := row.text("reaction")):
        raise InputError("It names no reaction.")
    (value, sd), unit = read, _unit(row, quantity)
    apart = sd and quantity == "delta_u" and not re.search(PLUS_MINUS, row.text(quantity))
    if sd and apart and (own := _energy_in(row.table.heading(column))):
        if {own, unit} <= KILOJOULES.keys():
            sd *= KILOJOULES[own] / KILOJOULES[unit]
        elif own != (unit or "RT"):
            raise InputError(f"Its sd is in {own} and its Δu is not. Give both in one unit.")
    return [Measurement(row.line, key, quantity, value, sd, unit)]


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
