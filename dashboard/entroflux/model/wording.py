"""Numbers, counts and lists, as messages and the page write them."""

import math
from collections.abc import Iterable


def format_number(value: float | None, digits: int = 4) -> str:
    """A number for reading, with a true minus sign; a dash where there is none."""
    if value is None or not math.isfinite(value):
        return "–" if value is None or math.isnan(value) else f"{'−' * bool(value < 0)}∞"
    text = f"{value:.0f}" if 10**digits <= abs(value) + 0.5 < 1e7 else f"{value + 0.0:.{digits}g}"
    return text.replace("-", "−")


def signed(value: float | None, digits: int = 4) -> str:
    """A change for reading, with its plus sign too."""
    return ("+" if value is not None and value > 0 else "") + format_number(value, digits)


def rounded_to(value: float, sd: float, digits: int = 2) -> tuple[str, str]:
    """Both to the last of the sd's `digits` digits, since any more would be noise."""
    if not sd > 1e-9:
        return format_number(round(value, 9)), "0"
    places = min(max(digits - 1 - math.floor(math.log10(sd)), 0), 9)
    number, spread = (f"{round(each, places) + 0.0:.{places}f}" for each in (value, sd))
    return number.replace("-", "−"), spread


def with_sd(value: float, sd: float, digits: int = 2) -> str:
    return "–" if math.isnan(value) else " ± ".join(rounded_to(value, sd, digits))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def clipped(name: str, most: int = 36) -> str:
    return name if len(name) <= most else name[: most - 1].rstrip(" -,") + "…"


def listed(items: Iterable[str], most: int = 5, last: str = "and") -> str:
    """'A, B and C', or 'A, B and 7 more'."""
    words = list(items)
    if len(words) > most:
        words[most:] = [f"{len(words) - most} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)
