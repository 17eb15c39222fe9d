"""A heavy request on its way through one of this web worker's sidecars."""

import json
import time
from dataclasses import dataclass, field
from threading import Condition, Event, Thread, Timer

from entroflux.ui.serving.sidecar import Reply, Sidecar
from entroflux.ui.serving.weight import State

_MOST_SIDECARS = 3
_WORTH_WAITING = 1.0
"""Seconds. A sidecar that has been busy for less will be free before another could start."""
_IDLE_LIFE = 600.0
_DIED = "The server could not finish this; it may have run out of memory."


def refusal(status: int, message: str) -> Reply:
    return status, json.dumps({"message": message}).encode()


@dataclass(eq=False)
class _Place:
    sidecar: Sidecar = field(default_factory=Sidecar)
    models: set[int] = field(default_factory=set)
    """Those that it has warm."""
    errand: "Errand | None" = None
    since: float = field(default_factory=time.monotonic)


_PLACES: list[_Place] = []
_CHANGED = Condition()


class Errand:
    def __init__(self, path: str, body: bytes, state: State) -> None:
        self.done, self.reply = Event(), refusal(400, _DIED)
        self.doing = "Waiting for other people's solves"
        self._model = hash(repr(state["model"]))
        self._subject = self._model, repr(state.get("scenario") or {})
        self._stopped = False
        Thread(target=self._run, args=(path, body), daemon=True).start()

    def stop(self) -> None:
        with _CHANGED:
            self._stopped = True
            for place in _PLACES:
                if place.errand is self:
                    place.sidecar.kill()

    def _run(self, path: str, body: bytes) -> None:
        try:
            if place := self._take_place():
                reply = place.sidecar.ask(path, body)
                self.reply = reply or self.reply
                with _CHANGED:
                    place.errand, place.since = None, time.monotonic()
                    if reply is None or self._stopped:
                        _remove(place)
                    _CHANGED.notify_all()
        finally:
            self.done.set()

    def _take_place(self) -> _Place | None:
        with _CHANGED:
            while not self._stopped:
                if place := self._choose():
                    warm = self._model in place.models
                    self.doing = "Solving and drawing" if warm else "Loading the model and solving"
                    place.errand, place.since = self, time.monotonic()
                    place.models.add(self._model)
                    return place
                _CHANGED.wait(0.1)
        return None

    def _choose(self) -> _Place | None:
        for dead in [each for each in _PLACES if not each.errand and not each.sidecar.is_alive]:
            _remove(dead)
        # The one that is solving this very state will then know the answer.
        if any(each.errand and each.errand._subject == self._subject for each in _PLACES):
            return None
        warm = [each for each in _PLACES if self._model in each.models]
        if place := next((each for each in warm if not each.errand), None):
            return place
        if any(time.monotonic() - each.since < _WORTH_WAITING for each in warm):
            return None
        if place := next((each for each in _PLACES if not each.errand), None):
            return place
        if len(_PLACES) == _MOST_SIDECARS:
            return None
        _PLACES.append(place := _Place())
        _retire_when_idle(place)
        return place


def stop_all() -> None:
    """Python cannot end while a request waits for its sidecar."""
    with _CHANGED:
        for place in _PLACES:
            if place.errand:
                place.errand.stop()


def _remove(place: _Place) -> None:
    _PLACES.remove(place)
    Thread(target=place.sidecar.close, daemon=True).start()


def _retire_when_idle(place: _Place) -> None:
    with _CHANGED:
        if place not in _PLACES:
            return
        if not place.errand and time.monotonic() - place.since > _IDLE_LIFE:
            _remove(place)
        else:
            timer = Timer(_IDLE_LIFE / 10, _retire_when_idle, (place,))
            timer.daemon = True
            timer.start()
