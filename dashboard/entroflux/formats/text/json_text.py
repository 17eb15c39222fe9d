"""JSON, read within limits and with its faults put plainly."""

import json
import re
from typing import Any

from entroflux.formats.limits import MAX_ITEMS, check_count, too_deep
from entroflux.formats.text.decoding import quoted
from entroflux.model.errors import InputError


def parse_json(text: str) -> Any:
    check_count(sum(map(text.count, ",[{")), MAX_ITEMS, "values")
    try:
        return json.loads(text, strict=False, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        cause = "it is cut short" if error.pos >= len(text.rstrip()) else error.msg
        raise InputError(f"The JSON is broken on {place}: {cause}.", error.lineno) from None
    except RecursionError:
        raise too_deep() from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The JSON has a number with thousands of digits.") from None


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    if len(table) < len(pairs):
        for key, value in pairs:
            # Annotations repeat their keys harmlessly; a lost coefficient changes the model.
            if _is_number(value) and value != table[key]:
                raise InputError(f"{quoted(key)} is given twice, with different values.")
    return table


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | str) and bool(re.fullmatch(r"-?[\d.]+", str(value)))
