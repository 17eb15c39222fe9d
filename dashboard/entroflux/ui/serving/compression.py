"""Gzip for what is large. A class loads the same files at once, so each is compressed only once."""

import gzip
from functools import lru_cache

from flask import Response, request

_SMALLEST_FILE = 500
_SMALLEST_ANSWER = 30_000
"""More than a slider's step, for which the server's time is dearer than the network's."""
_TEXT = ("text/", "application/json", "application/javascript", "image/svg")


def compressed(response: Response) -> Response:
    is_file = request.method == "GET"
    if (
        response.status_code != 200
        or (response.content_length or 0) < (_SMALLEST_FILE if is_file else _SMALLEST_ANSWER)
        or not (response.mimetype or "").startswith(_TEXT)
    ):
        return response
    response.vary.add("Accept-Encoding")
    if request.accept_encodings["gzip"]:
        response.direct_passthrough = False
        data = response.get_data()
        response.set_data(_packed_file(data) if is_file else packed_answer(data) or data)
        response.content_encoding = "gzip"
        if tag := response.get_etag()[0]:
            response.set_etag(tag, weak=True)
    return response


def packed_answer(data: bytes) -> bytes | None:
    """None if it is too small to be worth it."""
    return gzip.compress(data, 1) if len(data) >= _SMALLEST_ANSWER else None


@lru_cache(maxsize=160)
def _packed_file(data: bytes) -> bytes:
    return gzip.compress(data, 6)
