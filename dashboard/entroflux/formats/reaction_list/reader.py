"""Reaction lists: one statement a line, typed by people."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count, pairwise
from typing import Any

from entroflux.formats.draft import Draft, net_terms
from entroflux.formats.limits import MAX_ITEMS, MAX_LINE, MAX_REACTIONS, check_count, check_size
from entroflux.formats.reaction_list.equation import (
    Equation,
    has_arrow,
    parse_equation,
    part_glued_numbers,
)
from entroflux.formats.reaction_list.habits import (
    RULE,
    colons_for_tabs,
    is_bare_title,
    note_lookalikes,
    without_numbering,
)
from entroflux.formats.reaction_list.quoting import Quotes
from entroflux.formats.reaction_list.statements import (
    STATEMENTS,
    Statement,
    check_version,
    near_keyword,
    split_keyword,
)
from entroflux.formats.reaction_list.writer import OPTIONS, write_reaction_list
from entroflux.formats.text.decoding import quoted, spelling, unix_lines
from entroflux.formats.text.numerals import parse_number, split_pair
from entroflux.model.errors import InputError
from entroflux.model.network import Metabolite, Network, Reaction

__all__ = ["parse_reaction_list", "write_reaction_list"]

# A colon between digits belongs to a name such as C16:0, unless a coefficient follows it.
_ID = re.compile(r"((?!\[\w+\] ?:)[^:：]*?) ?[:：](?!(?<=\d:)\d+(?:[-_\[]| [-+<=→⇌]|$)) ?")
_OPTION = re.compile(r"[,;]? ([A-Za-z_]\w*) ?= ?([^\s=<>]*)$")
_BOUNDS = re.compile(r" ?\[([^\[\]]*)\]$| \(([^()]*)\)$")
_NUMERIC = re.compile(r" ?[-+−–]? ?(?:[\d.∞]|(?i:inf|nan))")
_HEADING = re.compile(r"(?i)(?:reactions?|equations?):?")
_BULLET = re.compile(r"^(?:\d+[.)]|[-*•·–]) ")
_ID_WITHOUT_COLON = re.compile(r"((?:[Rrv]|rxn)_?\d+|EX_\S+) [\w\x00]")
_ID_WITH_STOP = re.compile(r"^((?:[Rrv]|rxn)_?\d+)[.)] ")
_REMARK = re.compile(r" (?://|% ).*")
_SIDES = {"lb": "lower", "lower": "lower", "ub": "upper", "upper": "upper"}
_TAIL = 200
"""Bounds or an option lie within this many characters of a line's end."""


@dataclass
class _Typed:
    line: int
    id: str | None
    equation: Equation
    settings: dict[str, Any]


def parse_reaction_list(text: str, name: str = "network") -> Network:
    """The network that `text` describes. An InputError carries the line at fault.

    >>> parse_reaction_list("IN: --> A [0, 10]\\nOUT: A -->\\nmaximize OUT").reaction_ids
    ('IN', 'OUT')
    """
    check_size(len(text))
    text = unix_lines(text)
    check_count(text.count("\n"), MAX_ITEMS // 4, "lines")
    check_count(text.count("+"), MAX_ITEMS // 4, "terms")
    check_count(text.count('"'), MAX_ITEMS, "quotation marks")
    draft, quotes = Draft(name), Quotes()
    equations, statements = _sort_lines(colons_for_tabs(text.split("\n")), draft, quotes)
    if not equations:
        raise InputError("There are no reactions. Write one a line, like 'R1: A + 2 B <=> C'.")
    reactions, lines = [], without_numbering([*equations.values()], draft)
    for number, line in zip(equations, lines, strict=True):
        with _on_line(number, quotes):
            reactions.append(_reaction(number, line))
    _add_reactions(draft, reactions, quotes)
    note_lookalikes(draft)
    for number, keyword, rest in statements:
        with _on_line(number, quotes):
            STATEMENTS[keyword](Statement(rest, quotes, draft))
    return draft.network()


def _sort_lines(
    lines: list[str], draft: Draft, quotes: Quotes
) -> tuple[dict[int, str], list[tuple[int, str, str]]]:
    """The reactions and the statements, by line. It stops at the first line that is neither."""
    equations: dict[int, str] = {}
    statements: list[tuple[int, str, str]] = []
    for number, raw, below in _filled(lines):
        with _on_line(number, quotes):
            check_count(len(raw), MAX_LINE, "characters on one line")
            if _says_nothing(line := _BULLET.sub("", quotes.mask(raw))):
                continue
            match split_keyword(line):
                case None if not (equations or statements) and is_bare_title(line, below):
                    statements.append((number, "title", line))
                    draft.assumptions.append(f"Line {number} was taken as the title.")
                case None:
                    equations[number] = _REMARK.sub("", line).rstrip(";, ") or line
                    check_count(len(equations), MAX_REACTIONS, "reactions")
                    if not has_arrow(line):
                        break
                case "format", rest:
                    check_version(rest)
                case "metabolites", rest:
                    _declare(rest, draft, quotes)
                case keyword, rest:
                    statements.append((number, keyword, rest))
    return equations, statements


def _filled(lines: list[str]) -> Iterator[tuple[int, str, str]]:
    for number, (line, below) in enumerate(pairwise([*lines, ""]), start=1):
        if line and not line.startswith("#"):
            yield number, line, below


def _declare(names: str, draft: Draft, quotes: Quotes) -> None:
    for key in names.split():
        draft.add_metabolite(Metabolite(quotes.meant(key.rstrip(","))))


def _says_nothing(line: str) -> bool:
    ornament = _HEADING.fullmatch(line) or RULE.fullmatch(line)
    return bool(ornament) or not line.strip(";, ") or line.startswith(("//", "%"))


@contextmanager
def _on_line(number: int, quotes: Quotes) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"On line {number}: {quotes.written(str(error))}", number) from None


def _reaction(number: int, line: str) -> _Typed:
    if not has_arrow(line):
        raise _not_understood(line)
    line = _ID_WITH_STOP.sub(r"\1: ", line)
    found = _ID.match(line)
    if found and not has_arrow(line[found.end() :]):
        found = None
    if not found and (bare := _ID_WITHOUT_COLON.match(line)):
        raise InputError(f"Put a colon after the id {quoted(bare[1])}, or quotes round the name.")
    body = line[found.end() :] if found else line
    settings: dict[str, Any] = {}
    while taken := _take_setting(body):
        body, more = taken
        for repeated in settings.keys() & more.keys():
            what = repeated if repeated in OPTIONS else "a pair of bounds"
            raise InputError(f"The reaction has {what} twice.")
        settings |= more
    if not found and " = " in body and not settings and re.fullmatch(r"\S+ = [-\d.]+", body):
        raise _not_understood(line)
    equation = parse_equation(body)
    if not equation.left and not equation.right and "∅" not in body:
        raise InputError("The reaction has no metabolites.")
    return _Typed(number, found[1] or None if found else None, equation, settings)


def _not_understood(line: str) -> InputError:
    near = near_keyword(line)
    hint = f"Did you mean '{near}'?" if near else "A comment starts with #."
    return InputError(
        f"{quoted(line)} has no arrow, such as --> or <=>, and starts with no keyword. {hint}"
    )


def _take_setting(body: str) -> tuple[str, dict[str, float]] | None:
    """Takes the bounds or the option at the end off a reaction."""
    start = max(0, len(body) - _TAIL)
    if (found := _OPTION.search(body, start)) and has_arrow(body[: found.start()]):
        option = _SIDES.get(spelling(found[1]), spelling(found[1]))
        if option not in (*OPTIONS, "lower", "upper"):
            raise InputError(f"There is no option '{found[1]}'. Choose from {', '.join(OPTIONS)}.")
        if not found[2]:
            raise InputError(f"The option {option} has no value.")
        return body[: found.start()], {option: parse_number(found[2])}
    if not (found := _BOUNDS.search(body, start)):
        return None
    inside = (found[1] or found[2] or "").strip()
    spaced, paired = found[0].startswith(" ["), bool(re.search("[,;]", inside))
    if not (spaced and paired) and not (_NUMERIC.match(inside) and (spaced or paired)):
        return None
    return body[: found.start()].rstrip(",;"), _bounds(inside)


def _bounds(text: str) -> dict[str, float]:
    if pair := split_pair(text):
        given = zip(("lower", "upper"), pair, strict=True)
        return {side: parse_number(value) for side, value in given if value}
    raise InputError(f"The bounds {quoted(f'[{text}]')} should be two numbers, like [0, 10].")


def _add_reactions(draft: Draft, reactions: list[_Typed], quotes: Quotes) -> None:
    part_glued_numbers([each.equation for each in reactions], draft.metabolites.__contains__)
    taken = {quotes.meant(each.id) for each in reactions if each.id}
    free_ids = (key for index in count(1) if (key := f"R{index}") not in taken)
    first_lines: dict[str, int] = {}
    for each in reactions:
        key = quotes.meant(each.id) if each.id else next(free_ids)
        left, right = (
            [(quotes.meant(name), value) for name, value in side]
            for side in (each.equation.left, each.equation.right)
        )
        settings = {"lower": each.equation.lower, "upper": each.equation.upper, **each.settings}
        with _on_line(each.line, quotes):
            if first_lines.setdefault(key, each.line) != each.line:
                raise InputError(f"The id '{key}' is already used on line {first_lines[key]}.")
            for name, _ in (*left, *right):
                if name not in draft.metabolites:
                    draft.add_metabolite(Metabolite(name))
            net, catalysts = net_terms(left, right)
            draft.add_reaction(Reaction(key, net, catalysts=catalysts, **settings))
    doubts = (quotes.written(doubt) for each in reactions for doubt in each.equation.doubts)
    draft.note("Some terms can be read in two ways, and were read like this", doubts)
