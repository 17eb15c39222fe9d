"""The laws that a file may name. The solvers lie above this layer, so they declare theirs here."""

from collections.abc import Iterable

from entroflux.formats.text.decoding import quoted, spelling
from entroflux.model.errors import InputError

_NAMES = {"entropy": "entropy", "massaction": "mass-action"}
_NAMES |= dict.fromkeys(("ohm", "ohms", "ohmic", "ohmslaw"), "ohm")


def declare_laws(names: Iterable[str]) -> None:
    _NAMES.update({spelling(name): name for name in names})


def is_law(name: str) -> bool:
    return name in _NAMES.values()


def law_named(text: str) -> str:
    """The law's own name, from any case or spacing of it."""
    if spelling(text) not in _NAMES:
        choices = ", ".join(dict.fromkeys(_NAMES.values()))
        raise InputError(f"There is no law {quoted(text)}. Choose from {choices}.")
    return _NAMES[spelling(text)]
