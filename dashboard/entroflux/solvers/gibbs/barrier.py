"""The forces that minimise ½ (a − ā)ᵀ G⁻¹ (a − ā) − Σ log(1 − exp(−a)).

At the optimum a = ā + G λ, with λ = 1 / (exp(a) − 1). Newton's method solves that equation in
s = a − g / a, where g is G's diagonal. Every s gives a positive force, so any start will do, and
both a and λ are nearly linear in s at either end.
"""

import numpy as np
from scipy.linalg.lapack import dposv

from entroflux.model.values import Vector
from entroflux.solvers.algebra import largest

_TOLERANCE = 1e-11
_MOST_STEPS = 200
_FAR = 200.0
"""Beyond this force, λ is as good as 0."""


def pull_at(force: Vector) -> Vector:
    """λ."""
    return 1 / np.expm1(np.minimum(force, _FAR))


def stiffness_root(pull: Vector) -> Vector:
    """The square root of the barrier's second derivative, λ (1 + λ)."""
    return np.sqrt(pull * (1 + pull))


@np.errstate(all="ignore")
def downhill_forces(gram: Vector, mean: Vector) -> Vector | None:
    """None if no forces are all positive, or if Newton's method stalls short of them."""
    if not mean.size:
        return mean
    scale = gram.diagonal()
    weight, tolerance = 1 / scale, _TOLERANCE * max(1.0, largest(mean) / 10)

    def at(s: Vector) -> tuple[Vector, Vector, Vector, float]:
        larger = (np.abs(s) + np.sqrt(s * s + 4 * scale)) / 2
        force = np.where(s > 0, larger, scale / larger)
        pull = pull_at(force)
        gap = force - mean - gram @ pull
        return force, pull, gap, float((gap * weight) @ gap)

    # Were the reactions independent, each force would be near this.
    fall = np.maximum(mean, 0)
    force = fall + np.log1p(scale / (np.abs(mean) + np.sqrt(scale)) * np.exp(-fall / 2))
    s = force - scale / force
    force, pull, gap, misfit = at(s)
    for _ in range(_MOST_STEPS):
        if largest(gap) <= tolerance:
            return force
        root = stiffness_root(pull)
        system = gram * root * root[:, None]
        system.ravel()[:: mean.size + 1] += 1.0
        _, step, failed = dposv(system.T, root * gap, lower=True, overwrite_a=True)
        if failed:
            return None
        step *= (1 + scale / (force * force)) / root
        for _ in range(40):
            if (trial := at(s - step))[3] < misfit:
                break
            step /= 2
        else:
            break
        s = s - step
        force, pull, gap, misfit = trial
    # Under great strain, rounding in G λ is all that is left.
    return force if largest(gap) <= 200 * tolerance else None
