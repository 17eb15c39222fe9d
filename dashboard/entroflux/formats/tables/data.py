"""A user's table of numbers, matched to a network's reactions, genes or metabolites."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from entroflux.formats.tables.given_values import LeftOut
from entroflux.formats.tables.metabolite_names import MetaboliteFinder
from entroflux.formats.tables.number_tables import (
    condition_of,
    name_columns,
    number_table,
    value_and_sd,
    value_columns,
)
from entroflux.formats.tables.reaction_names import GeneFinder, Terms, finder_of
from entroflux.formats.tables.table import Row, Table
from entroflux.formats.text.decoding import quoted, spelling
from entroflux.model.errors import InputError
from entroflux.model.network import Network
from entroflux.model.wording import listed

Kind = Literal["reaction", "gene", "metabolite"]
_MOST_COLUMNS = 200


@dataclass(frozen=True)
class Entry:
    terms: Terms
    """The row's id with a weight of 1, unless it is a sum of reactions."""
    value: float
    sd: float | None


@dataclass(frozen=True)
class Column:
    heading: str
    condition: str
    """Empty unless the table has a column of conditions."""
    entries: tuple[Entry, ...]


@dataclass(frozen=True)
class Matched:
    kind: Kind
    columns: Mapping[str, Column]
    """By name: the heading, the condition, or both."""
    found: int
    """How many rows were matched."""
    left_out: tuple[LeftOut, ...]
    notes: tuple[str, ...]


def match_table(data: bytes, network: Network) -> Matched:
    """The table is about whichever of reactions, genes and metabolites most of its rows name."""
    table = number_table(data)
    if not (values := value_columns(table)):
        header = listed([quoted(cell) for cell in table.header], 8)
        raise InputError(f"The table has no column of numbers. Its header row has {header}.")
    named = name_columns(table, values)
    rows = [row for row in table.rows if any(row.text_at(each.columns["value"]) for each in values)]
    names = [tuple(filter(None, map(row.text_at, named))) for row in rows]
    kind, matches = _matches(network, table, rows, names)
    if not any(matches):
        given = listed([quoted(each[0]) for each in names if each], 3)
        raise InputError(
            f"No row of the table names a reaction, a gene or a metabolite of {network.title}. "
            f"It has {given or 'no names'}; the model has {listed([*network.reaction_ids], 3)}."
        )
    entries: dict[tuple[int, str], list[Entry]] = defaultdict(list)
    left_out = []
    for row, texts, terms in zip(rows, names, matches, strict=True):
        name = next(iter(texts), f"line {row.line}")
        if not terms:
            left_out.append(LeftOut(row.line, name, f"as the model has no such {kind}"))
            continue
        for i, each in enumerate(values):
            try:
                if read := value_and_sd(Row(each, row.line, row.cells), "value", "sd"):
                    entries[i, condition_of(row)].append(Entry(terms, *read))
            except InputError as error:
                left_out.append(LeftOut(row.line, name, f"as a cell cannot be read: {error}"))
    columns = _columns(values, entries, left_out)
    notes = table.sheet.assumptions
    return Matched(kind, columns, sum(map(bool, matches)), tuple(left_out), notes)


def _matches(
    network: Network, table: Table, rows: list[Row], names: list[tuple[str, ...]]
) -> tuple[Kind, list[Terms]]:
    reactions, genes = finder_of(network), GeneFinder(network)
    metabolites = MetaboliteFinder(network)

    def metabolite(row: Row, texts: tuple[str, ...]) -> Terms:
        found = metabolites.find(texts, row.text("compartment"))
        return {found[0]: 1.0} if found else {}

    finders: dict[Kind, Callable[[Row, tuple[str, ...]], Terms]] = {
        "reaction": lambda _, texts: next(filter(None, map(reactions.terms, texts)), {}),
        "gene": lambda _, texts: next(({key: 1.0} for key in map(genes.find, texts) if key), {}),
        "metabolite": metabolite,
    }
    found = {kind: [*map(find, rows, names)] for kind, find in finders.items()}
    headings = {spelling(str(cell)).removesuffix("id") for cell in table.header}

    def likelihood(kind: Kind) -> tuple[bool, int, int]:
        """The gene pgi and the reaction PGI differ only by case."""
        count = sum(map(bool, found[kind]))
        own = {name for each in network.items_of(kind) for name in (each.id, each.name)}
        return (
            count > 0 and kind in headings,
            count,
            sum(map(own.__contains__, sum(names[:50], ()))),
        )

    kind = max(found, key=likelihood)
    return kind, found[kind]


def _columns(
    values: list[Table], entries: Mapping[tuple[int, str], list[Entry]], left_out: list[LeftOut]
) -> dict[str, Column]:
    if not entries:
        why = next((f" Line {e.line} was left out, {e.reason}" for e in left_out), "")
        raise InputError(f"No row that names a part of the model has a number.{why}")
    if len(entries) > _MOST_COLUMNS:
        raise InputError(f"A table can have {_MOST_COLUMNS} columns or conditions.")
    columns, seen = {}, Counter[str]()
    for (i, condition), found in sorted(entries.items(), key=lambda pair: pair[0][0]):
        heading = values[i].heading("value")
        name = ": ".join(filter(None, (condition, heading * (len(values) > 1 or not condition))))
        seen[name] += 1
        name += f" ({seen[name]})" * (seen[name] > 1)
        columns[name] = Column(heading, condition, tuple(found))
    return columns
