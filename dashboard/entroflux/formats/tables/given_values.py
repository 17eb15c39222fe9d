"""What tables of concentrations and of energies share: the column to read, and the rows left."""

import csv
import io
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from entroflux.formats.limits import unpack
from entroflux.formats.tables.metabolite_names import ID_COLUMNS
from entroflux.formats.tables.sheets import is_spreadsheet, read_sheets, splittings
from entroflux.formats.tables.table import BLANK, Columns, Table, find_table, header_of
from entroflux.formats.text.decoding import decode, is_text, quoted, spelling, unix_lines
from entroflux.model.errors import InputError
from entroflux.model.wording import counted, listed

_MOST_LISTED = 200
_ANY_IDS = {**ID_COLUMNS, "reaction": []}
_ANY_COLUMNS = {**_ANY_IDS, "concentration": [], "energy": []}


class ChooseColumnError(InputError):
    """Several columns could hold the values. `columns` has their headers."""

    def __init__(self, message: str, columns: list[str]) -> None:
        super().__init__(message)
        self.columns = tuple(columns)


@dataclass(frozen=True)
class LeftOut:
    line: int
    name: str
    reason: str


@dataclass(frozen=True)
class GivenValues:
    changes: Mapping[str, Mapping[str, float]]
    """The arguments of `Scenario.updated`."""
    left_out: tuple[LeftOut, ...]
    notes: tuple[str, ...] = ()
    """What the reader had to assume."""

    @property
    def warnings(self) -> list[str]:
        reasons: dict[str, list[str]] = {}
        for each in self.left_out:
            reasons.setdefault(each.reason, []).append(each.name)
        lists = (
            f"Left out of the table, {reason} ({counted(len(names), 'row')}): "
            f"{listed(names, _MOST_LISTED)}."
            for reason, names in reasons.items()
        )
        return [*self.notes, *lists]


def table_of(data: bytes, columns: Columns, ids: Columns) -> Table:
    """The sheet that has most of these columns, and one of `ids` among them."""
    sheets = read_sheets(
        _without_title(unpack(data), columns), lambda rows: header_of(rows, columns)[0]
    )
    tables = [table for sheet in sheets if (table := find_table(sheet, columns))]
    if not (named := [table for table in tables if table.columns.keys() & ids.keys()]):
        raise InputError(f"The table needs a header row that names the column '{next(iter(ids))}'.")
    most = max(len(table.columns) for table in named)
    if len(best := [table for table in named if len(table.columns) == most]) > 1:
        names = listed(quoted(table.sheet.name) for table in best)
        raise InputError(f"Several sheets could hold the table: {names}. Keep one.")
    for row in best[0].rows:
        with row.blamed():
            row.check_width()
    return best[0]


def table_as_text(data: bytes) -> str:
    """A file's table as text that reads the same, with every row on the line of its number."""
    if not is_spreadsheet(data := unpack(data)):
        if not is_text(data):
            raise InputError("This is no table. It can be CSV, TSV, xlsx or xls.")
        return unix_lines(decode(data)[0])
    rows = dict(table_of(data, _ANY_COLUMNS, _ANY_IDS).sheet.rows)
    text = io.StringIO()
    lines = (rows.get(line + 1, ()) for line in range(max(rows)))
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(lines)
    return text.getvalue()


def _without_title(data: bytes, columns: Columns) -> bytes:
    """A paper's title and authors, in one cell of many lines, would pass for an open quote."""
    if is_spreadsheet(data) or not is_text(data):
        return data
    text = unix_lines(decode(data)[0])
    rows = max(splittings(text), key=lambda rows: header_of(rows, columns)[0])
    count, start = header_of(rows, columns)
    above = rows[start][0] - 1 if count else 0
    return ("\n" * above + text.split("\n", above)[-1]).encode(errors="replace")


def choose_column(table: Table, what: str, candidates: list[int], wanted: str | None) -> int:
    """The column whose header is `wanted`, or else the only candidate."""
    headers = [str(table.header[i]) for i in candidates]
    offer = listed(map(quoted, headers), 30, last="or")
    if wanted is not None:
        found = [i for i in candidates if str(table.header[i]) == wanted]
        found = found or [i for i in candidates if spelling(wanted) in _spellings(table.header[i])]
        if len(found) == 1:
            return found[0]
        problem = f"The table has {'several columns' if found else 'no column'} {quoted(wanted)}."
    elif len(candidates) == 1:
        return candidates[0]
    else:
        problem = f"Several columns could hold the {what}."
    if not candidates:
        raise InputError(f"The table has no column of {what}.")
    raise ChooseColumnError(f"{problem} Choose {offer}.", headers)


def _spellings(header: Any) -> tuple[str, str]:
    return spelling(str(header)), spelling(re.sub(r"\(.*\)|\[.*\]", "", str(header)[:200]))


def has_numbers(table: Table, index: int) -> bool:
    """Whether most of a column's filled cells are numbers. A page number among names is not."""
    cells = (row.cells[index] for row in table.rows if index < len(row.cells))
    filled = [text for cell in cells if (text := str(cell)).casefold() not in BLANK]
    return 2 * sum(bool(re.fullmatch(r"[-−+]?[\d.,]+([eE][-−+]?\d+)?", t)) for t in filled) > len(
        filled
    )
