"""The spelling of gene rules. What a rule means is left to cobra, which is slow to import."""

import re
from dataclasses import dataclass

from entroflux.formats.limits import MAX_DEPTH

_TOKEN = re.compile(r"[()]|&&?|\|\|?|[^\s()&|]+")
_OPERATORS = {
    **dict.fromkeys(("and", "AND", "And", "&", "&&"), "and"),
    **dict.fromkeys(("or", "OR", "Or", "|", "||"), "or"),
}
_NO_RULE = re.compile(r"(?i)[\s()\[\]]*|-+|n/?a|nan|none|null")


@dataclass(frozen=True, slots=True)
class Clause:
    operator: str
    parts: tuple["Clause | str", ...]


def parse_rule(text: str) -> Clause | str | None:
    """A clause, or a lone gene's id; None if the text is no rule. `and` binds before `or`."""
    # For each open bracket, its alternatives so far, each a list of what it needs.
    brackets: list[list[list[Clause | str]]] = [[[]]]
    wants_gene = True
    for token in _TOKEN.findall(text):
        operator = _OPERATORS.get(token)
        if wants_gene == bool(operator or token == ")") or len(brackets) > MAX_DEPTH:
            return None
        # A list of genes does not say whether all of them are needed.
        if token.strip(",;") != token:
            return None
        if token == "(":
            brackets.append([[]])
        elif token == ")":
            if len(brackets) == 1:
                return None
            closed = _either(brackets.pop())
            brackets[-1][-1].append(closed)
        elif operator == "or":
            brackets[-1].append([])
        elif not operator:
            brackets[-1][-1].append(token)
        wants_gene = bool(operator or token == "(")
    return None if wants_gene or len(brackets) > 1 else _either(brackets[0])


def _either(alternatives: list[list[Clause | str]]) -> Clause | str:
    return _joined("or", [_joined("and", needs) for needs in alternatives])


def _joined(operator: str, parts: list[Clause | str]) -> Clause | str:
    return parts[0] if len(parts) == 1 else Clause(operator, tuple(parts))


def write_rule(rule: Clause | str) -> str:
    if isinstance(rule, str):
        return rule
    parts = (each if isinstance(each, str) else f"({write_rule(each)})" for each in rule.parts)
    return f" {rule.operator} ".join(parts)


def readable_rule(text: str) -> str:
    """What another program can be given: nothing, if the rule cannot be read."""
    return tidy_rule(text) if text and parse_rule(text) is not None else ""


def tidy_rule(text: str) -> str:
    """As cobra would write it. A rule that cannot be read stays as it is."""
    if _NO_RULE.fullmatch(text := " ".join(text.split())):
        return ""
    rule = parse_rule(text)
    return text if rule is None else write_rule(rule)
