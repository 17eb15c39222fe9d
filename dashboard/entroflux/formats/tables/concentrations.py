"""Measured concentrations, from a table as people publish it."""

import math
import re
from dataclasses import dataclass

from entroflux.formats.tables.given_values import (
    GivenValues,
    LeftOut,
    choose_column,
    has_numbers,
    table_of,
)
from entroflux.formats.tables.metabolite_names import ID_COLUMNS, MetaboliteFinder
from entroflux.formats.tables.table import Row, Table
from entroflux.formats.text.decoding import quoted
from entroflux.model.errors import InputError
from entroflux.model.network import Network
from entroflux.model.values import LARGEST, number

_COLUMNS = {
    **ID_COLUMNS,
    "compartment": ["location"],
    "unit": ["units"],
    "concentration": ["conc", "value", "mean"],
}
_SPREADS = {
    "sd_ln": r"sd.?(of.?)?(ln|log)\b.*",
    "sd": r"(.*[ _])?(st?\.?d\.?(ev)?|st\.? dev\.?|deviation|s\.?e\.?m?\.?|error)([ _].*)?",
    "lower": r"(.*[ _])?(l\.?b\.?|low(er)?|min(imum)?)([ _].*)?",
    "upper": r"(.*[ _])?(u\.?b\.?|upper|high|max(imum)?)([ _].*)?",
}
_PREFIXES = {"": 1.0, "m": 1e-3, "u": 1e-6, "µ": 1e-6, "μ": 1e-6, "n": 1e-9, "p": 1e-12}
_MOLAR = re.compile(r"([muµμnp]?)(?:M|mol ?(?:/ ?[lL]|[lL] ?(?:-1|\^-1|⁻¹)|/ ?dm3))")
_OTHER_UNIT = re.compile(r"mol|/|%|^pp[mb]$|^a\.?u\.?$|^[mun]?m$")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_Z_95 = 1.96
_MOST = 60.0  # mol/L, a little more than water's


@dataclass(frozen=True)
class _Measured:
    row: Row
    name: str
    placed: bool
    value: float
    sd: float | None


def read_concentrations(data: bytes, network: Network, column: str | None = None) -> GivenValues:
    """Match a table's rows to a network's metabolites.

    Args:
        data: CSV, TSV, xlsx or xls.
        network: The model.
        column: The header of the values. Without it, a ChooseColumnError may list several.

    Returns:
        The scenario's `concentrations` and `concentration_sds`, and the rows that were left out.
    """
    table = table_of(data, _COLUMNS, ID_COLUMNS)
    _find_values(table, column)
    unit, finder = _unit_in_header(table), MetaboliteFinder(network)
    found: dict[str, _Measured] = {}
    left_out = []
    for row in table.rows:
        with row.blamed():
            if (value := row.number("concentration")) is None:
                continue
            texts = [row.text(name) for name in ID_COLUMNS]
            name = next(filter(None, texts), f"line {row.line}")
            if not (match := finder.find(texts, row.text("compartment"))):
                left_out.append(LeftOut(row.line, name, "as the model has no such metabolite"))
            elif value == 0:
                left_out.append(LeftOut(row.line, name, "as 0 has no logarithm"))
            else:
                molar = value * (_factor(row.text("unit")) if row.text("unit") else unit or 1.0)
                number(molar, f"The concentration of {name}, in mol/L,", 1 / LARGEST, _MOST)
                new = _Measured(row, name, match[1], molar, _log_sd(row, value))
                left_out += _keep_better(found, match[0], new)
    if not found:
        raise InputError(
            f"No row of the table gives a concentration of a metabolite of {network.title}. Name "
            f"them by id, as in {network.metabolite_ids[0]}, or by BiGG or KEGG id."
            if network.metabolites
            else f"{network.title} has no metabolites."
        )
    sds = {key: each.sd for key, each in found.items() if each.sd is not None}
    values = {key: each.value for key, each in found.items()}
    unstated = unit is None and not all(each.row.text("unit") for each in found.values())
    notes = ("The table gives no unit, so its concentrations are taken as mol/L.",) * unstated
    left_out.sort(key=lambda each: each.line)
    return GivenValues({"concentrations": values, "concentration_sds": sds}, (*left_out,), notes)


def _keep_better(found: dict[str, _Measured], key: str, new: _Measured) -> list[LeftOut]:
    """A row that names its compartment beats one for the whole cell. Returns the other."""
    if (old := found.setdefault(key, new)) is new:
        return []
    if old.placed == new.placed and (old.value, old.sd) != (new.value, new.sd):
        raise InputError(f"{key} already has a concentration, on line {old.row.line}. Keep one.")
    found[key], other = (new, old) if new.placed else (old, new)
    return [LeftOut(other.row.line, other.name, "as another row gives the same metabolite")]


def _spread_in(header: str) -> str:
    text = _BRACKETS.sub("", header[:200]).strip().casefold()
    return next((kind for kind, pattern in _SPREADS.items() if re.fullmatch(pattern, text)), "")


def _find_values(table: Table, wanted: str | None) -> None:
    """An sd or bounds belong to the column of values that they follow."""
    headers = [str(cell) for cell in table.header]
    if not ("name" in table.columns or 0 in table.columns.values() or has_numbers(table, 0)):
        table.columns["name"] = 0
    named = table.columns.pop("concentration", None)
    spreads = {i: kind for i, text in enumerate(headers) if (kind := _spread_in(text))}
    taken = {*table.columns.values(), *spreads}
    others = (i for i, text in enumerate(headers) if text and not re.search(r"\bID\b", text, re.I))
    candidates = [i for i in others if i not in taken and (i == named or has_numbers(table, i))]
    if wanted is None:
        plain = [i for i in candidates if i == named or "conc" in headers[i].casefold()]
        candidates = plain or candidates
    chosen = choose_column(table, "concentrations", candidates, wanted)
    table.columns["concentration"] = chosen
    end = min((i for i in candidates if i > chosen), default=len(headers))
    own = [i for i in spreads if len(candidates) == 1 or chosen < i < end]
    for kind in _SPREADS:
        table.choose(kind, [i for i in own if spreads[i] == kind], single=True)


def _unit_in_header(table: Table) -> float | None:
    """In the values' own header, or else in another that speaks of concentration."""
    own = table.heading("concentration")[:200]
    general = [
        str(cell)[:200] for i, cell in enumerate(table.header) if i in table.columns.values()
    ]
    for header in own, *(text for text in general if "conc" in text.casefold()):
        inside = [each.strip() for each in _BRACKETS.findall(header)]
        for word in (*inside, re.split(r"[ _,]", header)[-1]):
            if _MOLAR.fullmatch(word) or (word in inside and _OTHER_UNIT.search(word)):
                return _factor(word)
    return None


def _factor(unit: str) -> float:
    if not (match := _MOLAR.fullmatch(unit)):
        raise InputError(
            f"{quoted(unit)} is no unit of concentration that is known here. Use M, mM, µM or nM."
        )
    return _PREFIXES[match[1]]


def _log_sd(row: Row, value: float) -> float | None:
    """An sd is in the value's unit, and bounds are those of a 95% confidence interval."""
    log_sd, sd, lower, upper = map(row.number, _SPREADS)
    if log_sd is not None:
        found = number(log_sd, "The sd", 0)
    elif sd is not None:
        found = number(sd, "The sd", 0) / value
    elif upper is not None:
        if not (lower or 0) <= value <= upper:
            raise InputError(f"The concentration, {value:g}, is not between its bounds.")
        both = lower is not None and lower > 0
        found = math.log(upper / (lower or 1)) / 2 if both else math.log(upper / value)
        found /= _Z_95
    else:
        return None
    return float(f"{min(max(found, 1e-3), 10):.3g}")
