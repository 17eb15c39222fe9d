"""What is kept between solves. It is bounded, and it goes when its network does.

Nothing that is kept may refer to its network, or that network would never be dropped.
"""

from collections.abc import Callable
from threading import Lock
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from entroflux.model.network import Network

T = TypeVar("T")


class NetworkCache(Generic[T]):
    """The values last used, by network and key. Safe from many threads."""

    def __init__(self, per_network: int = 8, networks: int = 8) -> None:
        self._per_network, self._networks = per_network, networks
        self._kept: WeakKeyDictionary[Network, list[tuple[object, T]]] = WeakKeyDictionary()
        self._lock = Lock()

    def recall(self, network: Network, key: object, make: Callable[[], T]) -> T:
        """A value that nobody changes, so that all threads can share it."""
        with self._lock:
            shelf = self._kept.get(network, [])
            for place, (known, value) in enumerate(shelf):
                if known == key:
                    shelf.insert(0, shelf.pop(place))
                    return value
        value = make()
        self.put(network, key, value)
        return value

    def take(self, network: Network, key: object, make: Callable[[], T]) -> T:
        """A value for the caller alone, who puts it back unless an error spoilt it."""
        with self._lock:
            shelf = self._kept.get(network, [])
            for place, (known, _) in enumerate(shelf):
                if known == key:
                    return shelf.pop(place)[1]
        return make()

    def put(self, network: Network, key: object, value: T) -> None:
        with self._lock:
            shelf = self._kept[network] = self._kept.pop(network, [])
            shelf.insert(0, (key, value))
            del shelf[self._per_network :]
            if len(self._kept) > self._networks:
                del self._kept[next(iter(self._kept))]
