"""SBtab: several tables in one file or workbook, each under a line that starts with !!."""

import re
from dataclasses import replace

from entroflux.formats.draft import Draft
from entroflux.formats.reaction_list.quoting import Quotes
from entroflux.formats.reaction_list.statement import Statement
from entroflux.formats.reaction_list.statements import STATEMENTS
from entroflux.formats.tables.sheets import Rows, Sheet
from entroflux.formats.tables.table import find_table
from entroflux.model.errors import InputError

OBJECTIVES = "FbcObjective"
_TYPE = re.compile(r"""TableType ?= ?['"‘’]?(\w+)""")


def split_tables(sheet: Sheet) -> list[Sheet]:
    """A sheet for each table, named after its type. Any other sheet stays as it is."""
    if not any(str(cells[0]).startswith("!!SBtab") for _, cells in sheet.rows[:3]):
        return [sheet]
    tables: dict[str, Rows] = {}
    rows: Rows = []
    for line, cells in sheet.rows:
        if not str(cells[0]).startswith(("!!", "%")):
            rows.append((line, cells))
        elif found := _TYPE.search(" ".join(map(str, cells))):
            rows = tables[f"{found[1]} {line}" if found[1] in tables else found[1]] = []
    return [replace(sheet, name=name, rows=rows) for name, rows in tables.items()] or [sheet]


def read_objective(sheet: Sheet, draft: Draft) -> None:
    table = find_table(sheet, {"objective": [], "type": [], "active": []})
    if not table or not {"objective", "type"} <= table.columns.keys():
        raise InputError(f"The table {OBJECTIVES} needs the columns !Type and !Objective.")
    rows = [row for row in table.rows if row.text("active").lower() not in ("false", "0")]
    if len(rows) > 1:
        draft.assumptions.append("Several objectives are active, so the first is used.")
    for row in rows[:1]:
        with row.blamed():
            if not (sense := row.text("type").lower()).startswith(("max", "min")):
                raise InputError("The objective's type must be maximize or minimize.")
            keyword = "minimize" if sense.startswith("min") else "maximize"
            STATEMENTS[keyword](Statement(row.text("objective"), Quotes(), draft))
