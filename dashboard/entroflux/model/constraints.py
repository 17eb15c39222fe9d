"""Linear constraints on net fluxes, and how one is typed: `PGI - 2 G6PDH2r <= 0`."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from entroflux.model.errors import InputError, unknown
from entroflux.model.values import FrozenDict, bounds_pair, number

_RELATION = re.compile(r"(<=|>=|=<|=>|==|[≤≥=<>])")
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_COEFFICIENT = re.compile(rf"({_NUMBER})\s*[*×·]?\s*")
_CONSTANT = re.compile(rf"({_NUMBER}|inf|∞)\s*(?=[+-]|$)")
_FORM = "Write it like 'PGI - 2 G6PDH2r <= 0', with <=, >= or =."


@dataclass(frozen=True, slots=True)
class Constraint:
    """lower ≤ Σ coefficient × net flux ≤ upper."""

    id: str
    """A file's name for it, or the text that a user typed."""
    terms: Mapping[str, float]
    lower: float = -math.inf
    upper: float = math.inf

    def __post_init__(self) -> None:
        terms = FrozenDict(
            (key, number(value, f"The coefficient of {key} in the constraint {self.id}"))
            for key, value in self.terms.items()
            if value != 0
        )
        object.__setattr__(self, "terms", terms)
        lower, upper = bounds_pair((self.lower, self.upper), f"the constraint {self.id}")
        object.__setattr__(self, "lower", lower)
        object.__setattr__(self, "upper", upper)


def parse_constraint(text: str, reactions: Collection[str]) -> Constraint:
    """Both sides may hold fluxes and numbers, and `0 <= A + B <= 5` gives two limits."""
    try:
        return _parsed(text, reactions)
    except InputError as error:
        raise InputError(f"In the constraint '{text[:200]}': {error}") from None


def _parsed(text: str, reactions: Collection[str]) -> Constraint:
    pieces = _RELATION.split(text.replace("−", "-").replace("–", "-"))
    if len(pieces) not in (3, 5):
        raise InputError(f"It needs one comparison. {_FORM}")
    sides = [_sum(piece.strip(), reactions) for piece in pieces[::2]]
    senses = [{"<": 1, "≤": 1, ">": -1, "≥": -1}.get(each.strip("="), 0) for each in pieces[1::2]]
    if len(sides) == 3:
        (low, first), (terms, offset), (high, last) = sides[:: senses[0] or 1]
        if low or high or senses[0] != senses[1] or not senses[0]:
            raise InputError("Two limits are written like '0 <= A + B <= 5'.")
        limits = first - offset, last - offset
    else:
        (left, here), (right, there) = sides
        terms = {key: left.get(key, 0.0) - right.get(key, 0.0) for key in left | right}
        limit = there - here
        limits = -math.inf if senses[0] > 0 else limit, math.inf if senses[0] < 0 else limit
    if not any(terms.values()):
        raise InputError(f"It holds no flux. {_FORM}")
    return Constraint(text.strip(), terms, *limits)


def _sum(text: str, reactions: Collection[str]) -> tuple[dict[str, float], float]:
    """The coefficients and the constant of one side."""
    terms: dict[str, float] = {}
    constant = 0.0
    while True:
        sign = -1.0 if text.startswith("-") else 1.0
        text = text[1:].lstrip() if text.startswith(("+", "-")) else text
        if not text:
            raise InputError(f"A term is missing. {_FORM}")
        # An id can start with a digit, so it is looked for first.
        key = _id_at(text, reactions)
        if not key and (found := _CONSTANT.match(text)):
            constant += sign * float(found[1].replace("∞", "inf"))
            text = text[found.end() :]
        else:
            if not key and (found := _COEFFICIENT.match(text)):
                sign, text = sign * float(found[1]), text[found.end() :]
                key = _id_at(text, reactions)
            if not key:
                raise _no_term(text, reactions)
            terms[key] = terms.get(key, 0.0) + sign
            text = text[len(key) :].lstrip()
        if not text:
            return terms, constant


def _id_at(text: str, reactions: Collection[str]) -> str:
    """The longest id that the text starts with and that ends a term. Ids can hold + and -."""
    ends = [found.start() for found in re.finditer(r"[+-]|$", text[:400])]
    return next((key for end in reversed(ends) if (key := text[:end].rstrip()) in reactions), "")


def _no_term(text: str, reactions: Collection[str]) -> InputError:
    term = re.split(r"\s[+-]", text)[0].strip()
    if term.startswith(","):
        return InputError("Write a number with a decimal point, and no comma.")
    if re.search(r"[*/^ ]", term) and re.split(r"[*/^ ]", term)[0] in reactions:
        return InputError(f"'{term[:60]}' is not a number times one flux. {_FORM}")
    return unknown("reaction", term, reactions)
