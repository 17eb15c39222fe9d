"""The energies that the user gives. One for a reaction moves those of its compounds to fit."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import null_space, pinvh

from entroflux.model.errors import InputError
from entroflux.model.network import Network
from entroflux.model.values import Mask, Vector
from entroflux.model.wording import format_number, listed

_ROUNDING = 0.05  # kJ/mol


@dataclass(frozen=True)
class OwnEnergies:
    """The sd of each, by row and by column."""

    metabolites: Mapping[int, float]
    reactions: Mapping[int, float]


class Correction:
    """Makes some reactions' energies the given ones, with the given sds.

    What is unknown gives way first, and then what is least certain. The loop law still holds,
    because only energies of formation move.
    """

    def __init__(
        self, network: Network, sds: Mapping[int, float], turnover: sparse.csr_array, movable: Mask
    ) -> None:
        self._ids = np.array([network.reaction_ids[j] for j in sds])
        self._equations = turnover[:, [*sds]].T.toarray()
        self._variances, self._movable = np.square([*sds.values()]), movable

    def fitted(self, covariance: Vector, unknown: sparse.csr_array) -> tuple[Vector, Vector]:
        """The covariance and the unknown directions that are left. Call it once, first."""
        equations, count = self._equations, len(self._ids)
        by_unknown = equations @ unknown
        by_unknown[np.abs(by_unknown) < 1e-9] = 0.0
        free = unknown @ np.linalg.pinv(by_unknown, rcond=1e-9)
        rest = null_space(by_unknown.T, rcond=1e-9) if by_unknown.any() else np.eye(count)
        reach = (covariance + np.diag(1e-2 * self._movable)) @ equations.T @ rest
        forced = reach @ pinvh(rest.T @ equations @ reach, atol=1e-9) @ rest.T
        gain = forced + free @ (np.eye(count) - equations @ forced)

        # Round a loop the given energies must cancel, and those with an sd give way until they do.
        sizes, loops = np.linalg.svd(equations @ gain)[1::-1]
        loops = loops[:, sizes < 1e-6]
        slack = (self._variances + 1e-9)[:, None] * loops
        self._gain = gain @ (np.eye(count) - slack @ np.linalg.solve(loops.T @ slack, loops.T))
        exact = (
            null_space(loops[self._variances > 0])
            if self._variances.any() and loops.size
            else np.eye(loops.shape[1])
        )
        self._exact_loops = loops @ exact

        kept = covariance - self._gain @ (equations @ covariance)
        kept -= (kept @ equations.T) @ self._gain.T
        kept += (self._gain * self._variances) @ self._gain.T
        return kept, unknown.toarray() - self._gain @ by_unknown

    def applied(self, sources: Vector, given: Vector) -> Vector:
        gap = given - self._equations @ sources
        misfit = self._exact_loops @ (self._exact_loops.T @ gap)
        if (total := np.abs(misfit).sum()) > _ROUNDING:
            names = listed(self._ids[np.abs(misfit) > 1e-3 * total])
            raise InputError(
                f"No energies of formation give the energies of {names}: they are off by "
                f"{format_number(total, 3)} kJ/mol. Round a loop they must cancel, mere transport "
                "has none, and metabolites' own energies fix a reaction's. Give one an sd, or "
                "leave it out."
            )
        return np.asarray(sources + self._gain @ gap)
