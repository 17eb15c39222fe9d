"""Records: named fields under one key, which many workers can write at once.

A blob is replaced whole, so of two workers that change one, the later undoes the earlier. A
record's fields are written one by one, and none is lost.
"""

import os
from typing import Protocol

from entroflux.store.blobs import local_folder

LIFETIME_SECONDS = 14 * 24 * 3600
"""How long a record lives after it was last written."""
MOST_RECORDS = 200
"""One more than this displaces the record that was written least recently."""


class Records(Protocol):
    """Records of text fields, by key. One that has expired has no fields, and takes no writes.

    Any failure is a StoreError.
    """

    def create(self, key: str, fields: dict[str, str]) -> None:
        """Make a record with these fields."""

    def get(self, key: str, *names: str) -> list[str | None]:
        """The values of these fields, with None for one that is missing."""

    def starting_with(self, key: str, prefix: str) -> dict[str, str]:
        """The fields whose names start so. The prefix must hold none of `*?[]\\`."""

    def put(self, key: str, name: str, value: str) -> None:
        """Set a field."""

    def add(self, key: str, name: str, value: str, most_fields: int) -> str | None:
        """Set a field unless it is set already, or the record is full. Returns what it holds."""


def shared_records() -> Records:
    """The records that all of a deployment's workers see."""
    url = os.environ.get("REDIS_URL")
    if not url:
        from entroflux.store.disk_records import DiskRecords

        return DiskRecords(local_folder() / "records", LIFETIME_SECONDS, MOST_RECORDS)
    from entroflux.store.redis_records import RedisRecords

    return RedisRecords(url, LIFETIME_SECONDS, MOST_RECORDS)
