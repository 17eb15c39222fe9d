"""Tables of fluxes by reaction, as users type or paste them."""

from collections.abc import Iterable, Mapping, Sequence

from entroflux.formats.tables.results import write_csv
from entroflux.formats.tables.table import read_table
from entroflux.model.errors import InputError
from entroflux.model.network import Network

_HEADERS = {
    "reaction": ["id", "reaction id", "rxn"],
    "forward": ["v_f", "forward flux", "fwd"],
    "reverse": ["v_r", "reverse flux", "backward", "rev"],
    "flux": ["v", "net flux", "value", "rate"],
}


def read_fluxes(data: bytes, network: Network, *columns: str) -> dict[str, list[float]]:
    """The numbers in these columns, by reaction. A row in which all are blank is passed over."""
    headers = {name: _HEADERS[name] for name in ("reaction", *columns)}
    found: dict[str, list[float]] = {}
    for row in read_table(data, headers, headers).rows:
        with row.blamed():
            numbers = [n for name in columns if (n := row.number(name)) is not None]
            if not numbers:
                continue
            key = network.reaction(row.text("reaction")).id
            if len(numbers) < len(columns):
                raise InputError(f"{key} needs a number under each of {' and '.join(columns)}.")
            if key in found:
                raise InputError(f"{key} is listed twice.")
            found[key] = numbers
    if not found:
        raise InputError("The table has no fluxes in it.")
    return found


def write_fluxes(fluxes: Mapping[str, Iterable[float]], columns: Sequence[str], digits: int) -> str:
    rows = [[key, *(float(f"{n:.{digits}g}") for n in row)] for key, row in fluxes.items()]
    return write_csv([["reaction", *columns], *rows]).decode("utf-8-sig").replace("\r\n", "\n")
