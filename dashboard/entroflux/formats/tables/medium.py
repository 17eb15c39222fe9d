"""A medium as a table: what is taken up, with a rate or with bounds."""

import re
from dataclasses import dataclass, replace

from entroflux.formats.tables.table import Row, read_table
from entroflux.formats.text.decoding import decode, is_text, quoted
from entroflux.model.errors import InputError
from entroflux.model.wording import listed

_COLUMNS = {
    "exchange": ("reaction", "reaction id", "rxn", "id", "metabolite", "compound", "name"),
    "lower": ("lower bound", "lb", "lowbnd", "min", "minimum", "min flux"),
    "upper": ("upper bound", "ub", "uppbnd", "max", "maximum"),
    "uptake": ("uptake rate", "max uptake", "max flux", "rate", "flux", "bound", "value"),
}
_NUMBER = r"[-+−]?(?:[\d.][\d.,]*(?:e[-+]?\d+)?|inf(?:inity)?)"
_GAP = r"(?:\s*[;:=]\s*|\s*,\s+|\s+)"
# A name and one or two numbers. A comma parts them unless something else does.
_BARE_ROWS = [
    re.compile(rf"(.*?[^\s;:=]){gap}({number})(?:{gap}({number}))?", re.IGNORECASE)
    for gap, number in ((_GAP, _NUMBER), (r"\s*,\s*", _NUMBER.replace(".,", ".")))
]
_DICT_ENTRY = re.compile(r"""\s*(['"])(.+?)\1\s*:\s*([^,\s]+)\s*(?:,|$)""")


@dataclass(frozen=True)
class MediumRow:
    name: str
    line: int
    uptake: float | None
    lower: float | None
    upper: float | None

    def error(self, problem: str) -> InputError:
        return InputError(f"Line {self.line}: {problem}", self.line)


def read_medium_rows(table: str | bytes) -> tuple[list[MediumRow], list[str]]:
    """The rows, and what had to be assumed. A header is optional, and cobra's dict will do."""
    data = table.encode(errors="replace") if isinstance(table, str) else table
    if not data.strip():
        raise InputError("The table is empty. Give an exchange and its uptake rate on each line.")
    bare = _bare_rows(decode(data)[0]) if is_text(data) else None
    found = read_table(bare or data, _COLUMNS, ["exchange"])
    if found.columns.keys() == {"exchange"}:
        raise InputError("The table needs a column 'uptake', or columns 'lower' and 'upper'.")
    rows = [_row(each, each.line - bool(bare)) for each in found.rows]
    if not rows:
        raise InputError("The table has no rows under its header.")
    rates = [each.uptake for each in rows if each.uptake]
    if min(rates, default=0) >= 0:
        return rows, []
    if max(rates) > 0:
        names = listed([quoted(each.name) for each in rows if (each.uptake or 0) < 0])
        raise InputError(
            f"Uptake rates are positive, but not those of {names}. For bounds with signs, call "
            "the columns 'lower' and 'upper'."
        )
    turned = [replace(each, uptake=each.uptake and -each.uptake) for each in rows]
    return turned, ["All rates are negative, so each was taken as an uptake of that size."]


def _row(row: Row, line: int) -> MediumRow:
    found = MediumRow(row.text("exchange").strip(), line, None, None, None)
    try:
        uptake, lower, upper = map(row.number, ("uptake", "lower", "upper"))
    except InputError as error:
        raise found.error(str(error)) from None
    if (uptake is None) == (lower is None and upper is None):
        raise found.error(f"Give {quoted(found.name)} either an uptake rate or bounds.")
    return replace(found, uptake=uptake, lower=lower, upper=upper)


def _bare_rows(text: str) -> bytes | None:
    """With a header above them, if the text has none."""
    if (inner := text.strip()).startswith("{") and inner.endswith("}"):
        text = _DICT_ENTRY.sub(r"\2\t\3\n", inner[1:-1])
    lines = ["exchange\tuptake\tlower\tupper"]
    for number, line in enumerate(map(str.strip, text.splitlines()), start=1):
        # pandas heads a saved Series with ",0".
        if not line or line.startswith("#") or line == ",0":
            lines.append("")
        elif found := next(filter(None, (each.fullmatch(line[:400]) for each in _BARE_ROWS)), None):
            name, first, second = found[1].strip("\"'").replace("\t", " "), found[2], found[3]
            lines.append(f"{name}\t\t{first}\t{second}" if second else f"{name}\t{first}")
        elif any(lines[1:]):
            raise InputError(
                f"Line {number}: {quoted(line)} should be a name and an uptake rate, or a name "
                "and two bounds.",
                number,
            )
        else:
            return None
    return "\n".join(lines).encode()
