"""A bounded cache of answers, which users of one server process share.

A drag moves from stop to stop, so the students of a lesson ask the same questions. The key is the
whole request, and an answer is kept only if it follows from the request alone.
"""

import zlib
from collections.abc import Callable, Mapping
from hashlib import blake2b
from threading import Lock
from types import GeneratorType
from typing import Any, NamedTuple

from cachetools import LRUCache
from pydantic_core import to_json

from entroflux.chemistry.lookup import is_ready
from entroflux.model.errors import EntrofluxError
from entroflux.model.json_entries import entry
from entroflux.store.keys import KEY
from entroflux.ui.core.page import Page
from entroflux.ui.core.pinned import is_pinned
from entroflux.ui.core.route import encoded
from entroflux.ui.core.stages import Staged, finish
from entroflux.ui.lessons.bookmark import LessonOptions

Body = Mapping[str, Any]

CAPACITY = 3_000_000
"""The cache's size in bytes: 200 new steps of E. coli core, or every stop of a lesson on it."""
_LARGEST_ANSWER = 200_000
_ENTRY_OVERHEAD = 400
"""The bytes that an entry's key and bookkeeping take, so that tiny answers are bounded too."""
_BROWSER_ONLY_OPTIONS = frozenset(
    path[-1]
    for path in (
        LessonOptions.choice,
        LessonOptions.guess,
        LessonOptions.moved,
        LessonOptions.more,
        LessonOptions.map,
    )
)
"""The settings of a lesson that only the page's scripts read."""


class _Entry(NamedTuple):
    data: bytes
    is_compressed: bool = False


_ANSWERS: LRUCache[bytes, _Entry] = LRUCache(
    CAPACITY, lambda kept: len(kept.data) + _ENTRY_OVERHEAD
)
_LOCK = Lock()


class SharedAnswers:
    """A route's function behind the cache. Calling it gives the answer as JSON.

    Args:
        name: The route's name.
        answer: The function that computes an answer, at once or in stages.
        keeps: Whether this answer to this request may be given again.
    """

    def __init__(
        self, name: str, answer: Callable[[Body], Any], keeps: Callable[[Body, Any], bool]
    ) -> None:
        self._name, self._answer, self._keeps = name, answer, keeps

    def __call__(self, body: Body) -> bytes:
        return finish(self.in_stages(body))

    def in_stages(self, body: Body) -> Staged[bytes]:
        """The answer as JSON, worked out in the function's stages if it has any."""
        body = _without_private_settings(body)
        key = self._key(body)
        known = _cached(key)
        if known is not None:
            return known
        # Asked first, since a lookup may end while the answer is being worked out without it.
        self_contained = _is_self_contained(body.get("state"))
        answer = self._answer(body)
        if isinstance(answer, GeneratorType):
            answer = yield from answer
            yield
        data = encoded(answer)
        if self_contained and len(data) <= _LARGEST_ANSWER and self._keeps(body, answer):
            with _LOCK:
                _ANSWERS[key] = _Entry(data)
        return data

    def known(self, body: Body) -> bytes | None:
        """The answer if it is in the cache. This never takes long."""
        return _cached(self._key(_without_private_settings(body)))

    def _key(self, body: Body) -> bytes:
        return blake2b(to_json([self._name, body]), digest_size=20).digest()


def _cached(key: bytes) -> bytes | None:
    """The answer under a key. One that is asked for again is worth compressing, to a third."""
    with _LOCK:
        kept = _ANSWERS.get(key)
        if kept and not kept.is_compressed:
            _ANSWERS[key] = _Entry(zlib.compress(kept.data, 1), is_compressed=True)
            return kept.data
    return zlib.decompress(kept.data) if kept else None


def _without_private_settings(body: Body) -> Body:
    """The request without the zoom and a student's prediction, which differ between users.

    The answer is worked out from what is left, so it cannot depend on them.
    """
    match body:
        case {"state": {"view": dict(view)}}:
            view = {name: value for name, value in view.items() if name != "zoom"}
        case _:
            return body
    match view:
        case {"options": {"lesson": dict(lesson)}}:
            lesson = {
                name: value for name, value in lesson.items() if name not in _BROWSER_ONLY_OPTIONS
            }
            view["options"] = {**view["options"], "lesson": lesson}
    return {**body, "state": {**body["state"], "view": view}}


def _is_self_contained(state: Any) -> bool:
    """Whether nothing that the answer rests on can change while the request stays the same.

    Three things can: what the store holds under a key in the view, such as a job's result; an
    uploaded model that is missing now; and standard energies that are not looked up yet.
    """
    try:
        page = Page(state)
        network = page.loaded
        options = entry(page.data, "view", {}).get("options")
        if options and KEY.search(to_json(options).decode()):
            return False
        if b"gibbs" not in to_json(state).lower():
            return True
        # A pinned state, or a teacher's lesson, may need the energies of other reactions.
        if is_pinned(page) or LessonOptions(page).text:
            return False
        return is_ready(network, page.scenario)
    except EntrofluxError:
        return False
