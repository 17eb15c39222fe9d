"""A law that Entroflux knows nothing of."""

import numpy as np

from entroflux import Law


class Cubic(Law):
    def flux(self, force):
        return np.exp(-self.c) * (force + force**3)

    def conductance(self, force):
        return np.exp(-self.c) * (1 + 3 * force**2)
