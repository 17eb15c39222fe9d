"""The search for steady concentrations. It always begins at the start, so it has no history."""

from dataclasses import dataclass

import numpy as np

from entroflux.model.values import Vector
from entroflux.solvers.algebra import largest
from entroflux.solvers.mass_action.kinetics import Kinetics

_TOLERANCE = 1e-8
_STEPS = 150
_GONE = 40.0
"""A concentration that has fallen by this many factors of e has run out."""


@dataclass(frozen=True, eq=False)
class Outcome:
    log_x: Vector
    steady: bool


@np.errstate(all="ignore")
def search(kinetics: Kinetics, b: Vector) -> Outcome:
    """Time comes first, so that of several steady states the one that the start leads to wins.

    But a fixed drain can empty a metabolite on the way to a state that exists, so two bolder
    routes follow. If all fail, the last shows best what gives out first, unless it met a fold.
    """
    origin, failures = np.log(kinetics.start), []
    for route in (_through_time, _past_empty, _by_load):
        outcome = route(kinetics, b)
        if outcome.steady:
            return outcome
        failures.append(outcome)
    return failures[-1] if largest(failures[-1].log_x - origin) > 5 else failures[0]


def _through_time(kinetics: Kinetics, b: Vector) -> Outcome:
    """Pseudo-transient Newton: implicit Euler steps that lengthen as the changes die down."""
    log_x = origin = np.log(kinetics.start)
    time = _first_time(kinetics, b)
    for _ in range(_STEPS):
        step = kinetics.step(log_x, b, time)
        size = largest(step)
        if not size < 3 or _upstream(kinetics, log_x, b, step):
            time /= 4
            continue
        log_x = _moved(log_x, step)
        found = _newton(kinetics, log_x, b) if size < 0.01 else None
        if found is not None and not _upstream(kinetics, log_x, b, found - log_x):
            return Outcome(found, True)
        if (log_x < origin - _GONE).any():
            break
        time *= np.clip(0.5 / max(size, 1e-9), 0.5, 4)
    return Outcome(log_x, False)


def _upstream(kinetics: Kinetics, log_x: Vector, b: Vector, step: Vector) -> bool:
    """Too long a step goes against the flow, to a steady state that is being left behind."""
    return largest(step) > 1e-6 and bool(step @ (kinetics.made(log_x) - b) < 0)


def _past_empty(kinetics: Kinetics, b: Vector) -> Outcome:
    """Likewise, but time runs on while what has run out waits near 0 to be refilled."""
    log_x = np.log(kinetics.start)
    floor, time, waited = log_x - _GONE, _first_time(kinetics, b), 0
    for _ in range(_STEPS):
        step = kinetics.step(log_x, b, time)
        size = largest(step)
        if not np.isfinite(size) or waited > 20:
            break
        log_x = np.maximum(_moved(log_x, step), floor)
        if size < 0.01 and (found := _newton(kinetics, log_x, b)) is not None:
            return Outcome(found, True)
        time *= 10 if size < 0.1 else 1.6
        waited += bool((log_x == floor).any())
    return Outcome(log_x, False)


def _by_load(kinetics: Kinetics, b: Vector) -> Outcome:
    """The start is steady under some boundary flux. Follow that state as the flux turns into b."""
    log_x = np.log(kinetics.start)
    first, done, stride = kinetics.made(log_x), 0.0, 1.0
    for _ in range(_STEPS // 2):
        share = min(done + stride, 1.0)
        tolerance = _TOLERANCE if share == 1 else 1e-2
        found = _newton(kinetics, log_x, first + share * (b - first), tolerance)
        if found is None:
            stride /= 4
        elif share == 1:
            return Outcome(found, True)
        else:
            log_x, done, stride = found, share, 2 * stride
        if stride < 1e-6:
            break
    return Outcome(log_x, False)


def _newton(
    kinetics: Kinetics, log_x: Vector, b: Vector, tolerance: float = _TOLERANCE
) -> Vector | None:
    """None as soon as a step fails to shrink."""
    before, stepper = 3.0, None
    for _ in range(10):
        # Close in, the last factors serve, so long as each step gains two digits.
        if not (stepper and before < 0.01 and largest(step := stepper(log_x, b)) < before / 100):
            stepper = kinetics.stepper(log_x)
            step = stepper(log_x, b)
        size = largest(step)
        if not size < before:
            return None
        log_x, before = _moved(log_x, step), size
        if size < tolerance:
            return log_x
    return None


def _first_time(kinetics: Kinetics, b: Vector) -> float:
    rates = (kinetics.made(np.log(kinetics.start)) - b) / kinetics.start
    return 0.2 / float(np.clip(largest(rates), 1e-12, 1e300))


def _moved(log_x: Vector, step: Vector) -> Vector:
    """No concentration changes more than tenfold, so all stay positive."""
    return np.asarray(log_x + np.log1p(np.clip(step, -0.9, 9)))
