"""Cross-references as the addresses that SBML holds, keyed as cobra keys them."""

import re
import sys
from collections.abc import Iterable
from urllib.parse import unquote

from entroflux.model.annotations import Annotation

_ADDRESS = re.compile(r"(?:https?://identifiers\.org/|urn:miriam:)(.+?)[:/](.+)")


def from_addresses(addresses: Iterable[str]) -> dict[str, list[str]]:
    """An address that names no database is kept whole, under "url"."""
    found: dict[str, list[str]] = {}
    for address in addresses:
        database, key = match.groups() if (match := _ADDRESS.match(address)) else ("url", address)
        if database.isupper():
            database, key = database.lower(), f"{database}:{key}"
        key = unquote(key) if match and address.startswith("urn:") else key
        found.setdefault(sys.intern(database), []).append(key)
    return found


def without_repeats(found: dict[str, list[str]]) -> Annotation:
    return {database: tuple(dict.fromkeys(keys)) for database, keys in found.items() if keys}
