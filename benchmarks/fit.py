"""Sensitivities, fits and spreads: python -m benchmarks.fit [MODEL ...]."""

import sys
import time
from statistics import median

import numpy as np
from scipy.optimize import least_squares

import entroflux
from entroflux.analysis.fit.fitting import fit
from entroflux.analysis.sensitivity.derivatives import free_fluxes
from entroflux.analysis.sensitivity.gradient import sensitivity
from entroflux.analysis.sensitivity.spread import spread

FLUXES = 30


def timed(work, *arguments):
    start = time.perf_counter()
    return work(*arguments), time.perf_counter() - start


def at(state, c):
    ids = [state.network.reaction_ids[j] for j in state.roles.internal]
    return entroflux.solve(state.network, state.scenario.updated(c=dict(zip(ids, c, strict=True))))


def hidden_fluxes(state, seed, size=1.0):
    """Thirty fluxes that c can move, at a c drawn from a normal distribution."""
    random = np.random.default_rng(seed)
    hidden = at(state, random.normal(0, size, state.roles.internal.size))
    moving = np.flatnonzero(free_fluxes(state) & (np.abs(hidden.flux) > 1e-3))
    picked = random.choice(moving, min(FLUXES, moving.size), replace=False)
    return {state.network.reaction_ids[j]: hidden.flux[j] for j in picked}


def by_differences(state):
    steps = 1e-5 * np.eye(state.roles.internal.size)
    return [(at(state, step).dissipation - state.dissipation) / 1e-5 for step in steps]


def by_scipy(state, measured):
    """The obvious way, with gradients by differences. Gives the share of the misfit left."""
    columns, values = [state.network.column(key) for key in measured], list(measured.values())
    start = np.zeros(state.roles.internal.size)
    best = least_squares(lambda c: at(state, c).flux[columns] - values, start, bounds=(-8, 8))
    return 2 * best.cost / np.sum((state.flux[columns] - values) ** 2)


def report(model, seeds):
    state = entroflux.solve(entroflux.load(model))
    small = state.roles.internal.size < 100
    print(state.network.name)
    exact = median(timed(sensitivity, state)[1] for _ in range(9))
    baseline = f" (by differences {1e3 * timed(by_differences, state)[1]:.0f} ms)" if small else ""
    print(f"  sensitivity of the dissipation: {1e3 * exact:.2f} ms{baseline}")

    fits = [timed(fit, state, hidden_fluxes(state, seed)) for seed in range(seeds)]
    left = max(each.misfit / each.misfit_before for each, _ in fits)
    times = [seconds for _, seconds in fits]
    print(
        f"  fit of {FLUXES} fluxes, {seeds} hidden c: median {median(times):.2f} s, slowest "
        f"{max(times):.2f} s; at worst {left:.1e} of the misfit is left"
    )
    if small:
        left, seconds = timed(by_scipy, state, hidden_fluxes(state, 0))
        print(f"    scipy's least_squares, by differences: {seconds:.2f} s, {left:.1e} left")
    if model == "e_coli_core":
        print("    target: under 2 s, and at most 1e-2 left")
    print(f"  spread of 200 samples: {timed(spread, state)[1]:.2f} s")


def main(models=()):
    report("e_coli_core", seeds=30)
    for model in ("iJO1366", *models):
        report(model, seeds=5)


if __name__ == "__main__":
    main(sys.argv[1:])
