"""Any table of numbers by name: long or wide, with a header or without."""

import csv
import io
import os
import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from entroflux.formats.limits import unpack
from entroflux.formats.read import read_file
from entroflux.formats.tables.given_values import table_of
from entroflux.formats.tables.metabolite_names import ID_COLUMNS
from entroflux.formats.tables.sheets import (
    HEADER_ROWS,
    Cell,
    Rows,
    Sheet,
    is_spreadsheet,
    read_sheets,
)
from entroflux.formats.tables.spaced import PLUS_MINUS, VALUE, with_tabs
from entroflux.formats.tables.table import BLANK, Columns, Row, Table, header_of
from entroflux.formats.text.decoding import decode, is_text, quoted, spelling, unix_lines
from entroflux.model.errors import InputError
from entroflux.model.values import number
from entroflux.model.wording import listed

SD_NAMES = (
    "sd", "std", "stdev", "stddev", "standard deviation", "sigma", "σ", "error", "err", "se",
    "sem", "uncertainty", "std error", "std err", "standard error",
)  # fmt: skip
REACTION_HEADINGS = (
    "reaction id", "id", "rxn", "rxn id", "reactions", "abbreviation", "bigg id", "reaction name",
    "name", "enzyme",
)  # fmt: skip
CONDITION_COLUMNS: Columns = {
    "condition": ("conditions", "growth condition", "condition name"),
    "strain": ("mutant", "genotype"),
    "carbon source": (),
}
"""Together they name a row's condition."""
KNOCK_OUT_COLUMN: Columns = {"knock_out": ("knock outs", "ko", "deletion", "deleted", "gene ko")}

_NAMING: Columns = {
    **ID_COLUMNS,
    "reaction": REACTION_HEADINGS,
    "gene": ("genes", "gene id", "gene name", "symbol", "locus", "locus tag", "protein", "orf"),
}
_ASIDE: Columns = {**CONDITION_COLUMNS, **KNOCK_OUT_COLUMN, "unit": ("units",), "compartment": ()}
_BRACKETS = re.compile(r"\(.*\)|\[.*\]")
_SD_WORDS = "|".join(name.replace(" ", r"\W*") for name in (*SD_NAMES, r"s\.[de]\.(?:m\.)?"))
_SD = re.compile(rf"(?i)(?:^|[\W_])(?:{_SD_WORDS})(?:$|[\W_])|{PLUS_MINUS}|^st\W*dev")
_INTERVAL = re.compile(r"(?i)(?:^|[\W_])(?:lower|upper|ub|ci|[lu]b ?95)(?:$|[\W_\d])|^(?:min|max)$")
_NO_TABLE = (
    "This is no table of numbers. Each row needs a name and a number, as in 'PGI, 5.7', and a "
    "header row can say what the columns hold."
)


def table_bytes(source: Any, header: Sequence[str]) -> tuple[bytes, str]:
    """A file, a DataFrame or a dict as a table, and the file's name. A dict gets `header`."""
    if isinstance(source, str | os.PathLike):
        return read_file(source), Path(source).name
    if hasattr(source, "columns") and hasattr(source, "to_csv"):
        indexed = header[0] not in source.columns and source.index.inferred_type == "string"
        return source.to_csv(sep="\t", index=indexed, index_label=header[0]).encode(), ""
    if hasattr(source, "items"):
        return _tabbed([header, *source.items()]).encode(), ""
    kind = quoted(type(source).__name__)
    raise InputError(f"A table must be a path, a DataFrame or a dict, not {kind}.")


def as_text(data: bytes) -> str:
    """A file's table as text that reads the same, with every row on the line of its number."""
    if not is_spreadsheet(data := unpack(data)):
        return _text(data)[0]
    rows = dict(number_table(data).sheet.rows)
    return _tabbed(rows.get(line + 1, ()) for line in range(max(rows)))


def with_heading(data: bytes, names: str, condition: str = "") -> bytes:
    """For a reader that needs a header: with `names` above the names, and one condition's rows."""
    table = number_table(data)
    header, column = list(table.header), name_columns(table, value_columns(table))[0]
    header[column] = names if header[column] == "" else header[column]
    rows = [row.cells for row in table.rows if condition_of(row) == condition]
    return _tabbed([header, *rows]).encode(errors="replace")


def _tabbed(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()


def _text(data: bytes) -> tuple[str, tuple[str, ...]]:
    if not is_text(data):
        raise InputError("This is no table. It can be CSV, TSV, xlsx or xls.")
    text, assumptions = decode(data)
    return unix_lines(text), assumptions


def number_table(data: bytes) -> Table:
    """With its columns of names, conditions and units found. A table with no header is given one.

    >>> [number_table(text).header for text in (b",WT,pgi\\nPGI,2.3,0", b"ME1 + ME2  0.5")]
    [['', 'WT', 'pgi'], ['', 'value']]
    """
    assumptions: tuple[str, ...] = ()
    if not is_spreadsheet(data := unpack(data)):
        text, assumptions = _text(data)
        data = with_tabs(text).encode(errors="replace")
    try:
        table = table_of(data, {**_NAMING, **_ASIDE}, _NAMING)
    except InputError as error:
        if "needs a header row" not in str(error):
            raise
        table = _by_shape(data)
    table.sheet = replace(table.sheet, assumptions=(*assumptions, *table.sheet.assumptions))
    return table


def _is_value(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(VALUE.fullmatch(cell[:100]))


def _is_record(cells: list[Cell]) -> bool:
    named = cells[0] != "" and not str(cells[0]).startswith("#")
    return named and any(map(_is_value, cells[1:]))


def _likeness(rows: Rows) -> float:
    """A wrong delimiter finds fewer numbers, or leaves the right one inside cells."""
    cells = [cell for _, row in rows if _is_record(row) for cell in row]
    return sum(_is_value(cell) - 2 * bool(re.search("[\t;|]", str(cell))) for cell in cells)


def _by_shape(data: bytes) -> Table:
    """Names in the first column, and the header, if any, right above the first numbers."""
    sheets = [each for each in read_sheets(data, _likeness) if _likeness(each.rows[:200]) > 0]
    if len(sheets) != 1:
        names = listed([quoted(sheet.name) for sheet in sheets])
        raise InputError(
            f"Several sheets could hold the table: {names}. Keep one." if sheets else _NO_TABLE
        )
    sheet, rows = sheets[0], list(sheets[0].rows)
    first = next(i for i, (_, cells) in enumerate(rows) if _is_record(cells))
    if first > HEADER_ROWS:
        raise InputError(_NO_TABLE)
    widths = sorted(len(cells) for _, cells in rows[first:] if _is_record(cells))
    width, (line, above) = widths[len(widths) // 2], rows[first - 1] if first else (0, [])
    titled = len(above) < 2 and not header_of([(0, above)], {"flux": ("value",)})[0]
    if titled or str(above[0]).startswith("#"):
        header, assumed = _header_for([cells for _, cells in rows[first:]], width)
        rows.insert(first, (rows[first][0] - 1, header))
        sheet = replace(sheet, assumptions=(*sheet.assumptions, *assumed))
    else:
        # R writes no heading above the names, and no blank in its place.
        first -= 1
        rows[first] = line, [*[""] * (len(above) == width - 1 and above[0] != ""), *above]
    table = Table(Sheet(sheet.name, rows, sheet.delimiter, sheet.assumptions), first)
    table.match(_ASIDE)
    table.columns["name"] = min({*range(width + 1)} - {*table.columns.values()})
    for row in table.rows:
        with row.blamed():
            row.check_width()
    return table


def _header_for(rows: list[list[Cell]], width: int) -> tuple[list[Cell], list[str]]:
    """Of two columns of numbers, a second that is far smaller and never negative is the sd."""
    if width == 2:
        return ["", "value"], []
    sizes = [
        [float(found[0].replace(",", ".")) for cell in cells[1:] if (found := _size(cell))]
        for cells in rows
        if not str(cells[-1]).startswith(("-", "−", "–"))
    ]
    pairs = [pair for pair in sizes if len(pair) == 2]
    spreads = width == 3 and len(sizes) == len(rows)
    if spreads and 2 * sum(sd <= value / 2 for value, sd in pairs) > len(pairs):
        return ["", "value", "sd"], ["With no header, the third column was taken as the sd."]
    return ["", *(f"column {i + 1}" for i in range(1, width))], []


def _size(cell: Cell) -> re.Match[str] | None:
    return re.search(r"\d*[.,]?\d+(?:[eE][-+]?\d+)?", str(cell)[:30])


def value_columns(table: Table) -> list[Table]:
    """The table once for each column of numbers, which is its "value", with any "sd" of that.

    An sd belongs to the column whose heading it repeats, or else to the one that it follows.
    """
    taken, sample = {*table.columns.values()}, [*table.rows][:500]
    headings = [str(cell)[:200] for cell in table.header]
    free = [i for i, text in enumerate(headings) if text and i not in taken]
    sds = [i for i in free if _SD.search(_BRACKETS.sub("", headings[i]))]
    others = [i for i in free if i not in sds and _holds_numbers(sample, i)]
    if any(_INTERVAL.search(headings[i]) for i in others):
        others = [i for i in others if not _is_limit(headings[i])] or others
    values = [i for i in others if not re.search(r"\bID\b", headings[i], re.IGNORECASE)]
    by_name = {spelling(_BRACKETS.sub("", headings[i])): i for i in values}
    own = {}
    for i in reversed(sds):
        named = by_name.get(spelling(_SD.sub("", _BRACKETS.sub("", headings[i]))))
        before = max((j for j in values if j < i), default=min(values, default=None))
        own[before if named is None else named] = i
    # The decimal mark is judged from all of them at once.
    mark = replace(table, columns={str(i): i for i in (*values, *sds)}).mark
    tables = []
    for i in values:
        found = {"value": i} | ({"sd": own[i]} if i in own else {})
        tables.append(replace(table, columns=table.columns | found))
        vars(tables[-1])["mark"] = mark
    return tables


def _is_limit(heading: str) -> bool:
    """LB is a lower bound only beside an upper one; alone it is a medium."""
    return bool(_INTERVAL.search(heading)) or spelling(heading) == "lb"


def _holds_numbers(rows: Sequence[Row], index: int) -> bool:
    filled = [text for row in rows if (text := row.text_at(index)).casefold() not in BLANK]
    return bool(filled) and 2 * sum(map(_is_value, filled)) >= len(filled)


def name_columns(table: Table, values: Collection[Table]) -> list[int]:
    """Those that could say what a row is about: the ones headed so, and else the first."""
    named = [table.columns[name] for name in _NAMING if name in table.columns]
    taken = {i for each in (table, *values) for i in each.columns.values()}
    return [*named, *[0] * (0 not in taken)]


def condition_of(row: Row) -> str:
    return ", ".join(filter(None, map(row.text, CONDITION_COLUMNS)))


def value_and_sd(row: Row, column: str, sd_column: str) -> tuple[float, float | None] | None:
    """None where the cell is blank. An sd in the cell, after ±, beats that in its own column."""
    text, *rest = re.split(PLUS_MINUS, row.text(column), maxsplit=1)
    if (value := _number(row, column, text)) is None:
        return None
    where = (column, rest[0]) if rest else (sd_column, row.text(sd_column))
    return value, _sd(row, *where, value)


def _number(row: Row, column: str, text: str) -> float | None:
    """`text`, which is the whole of a cell or a part, read by the table's rules."""
    if text != row.text(column):
        row = replace(row, cells=[text.strip()] * (row.table.columns[column] + 1))
    value = row.number(column)
    return value and number(value, f"The number under {quoted(row.table.heading(column))}")


def _sd(row: Row, column: str, text: str, value: float) -> float | None:
    """An sd of 0, as flux analyses print for what they held fixed, is taken as not given."""
    if not (sd := _number(row, column, re.sub(f"^(?:{PLUS_MINUS})|%$", "", text))):
        return None
    if sd < 0:
        raise InputError(f"Its sd is {sd:g}, but cannot be negative.")
    if "%" in text + row.table.heading(column):
        sd *= abs(value) / 100
    return sd and max(sd, 1e-9 * abs(value), 1e-12)
