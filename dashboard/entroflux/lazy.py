"""An attribute that is worked out when first used."""

import functools
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    cached_property = functools.cached_property  # noqa: TID251
else:

    class cached_property(functools.cached_property):  # noqa: TID251
        """As in Python 3.12. In 3.11 all instances share a lock, so one user's solve stalls all."""

        def __get__(self, instance, owner=None):
            if instance is None:
                return self
            # If two threads work it out at once, both get the first one's value.
            return instance.__dict__.setdefault(self.attrname, self.func(instance))
