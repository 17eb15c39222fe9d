"""Enzyme levels set c: f times the enzyme is f times each one-way flux, so c falls by ln f."""

import math
import re
import warnings
from statistics import fmean

from entroflux.analysis.data.values import Data, by_rules
from entroflux.analysis.sensitivity.derivatives import c_range, unshifted_c, variable_c
from entroflux.model.errors import InputError
from entroflux.model.scenario import Scenario
from entroflux.model.steady_state import SteadyState
from entroflux.model.wording import listed

_BASES = {r"log.?(10|₁₀)": 10.0, r"(?<![a-z])(ln|log_?e)(?![a-z])": math.e, r"log|lfc|l2fc": 2.0}


def log_base(heading: str) -> float | None:
    """Of the logarithms that a heading speaks of. A bare 'log', as in logFC, is to base 2."""
    return next((base for words, base in _BASES.items() if re.search(words, heading.lower())), None)


def is_fold_change(heading: str) -> bool:
    return bool(re.search(r"(?i)fold|ratio|relative|(?<![a-z])fc(?![a-z])", heading))


def fold_changes(
    data: Data, column: str | None, reference: str | None = None, log: bool | None = None
) -> dict[str, float]:
    """By reaction. Against a reference isozymes add up; bare fold changes are averaged."""
    if data.kind == "metabolite":
        raise InputError(
            "Enzyme levels go by gene or by reaction, and this table is by metabolite."
        )
    levels = _levels(data, data.chosen(column), log)
    if reference is None:
        return by_rules(data.network, levels, fmean) if data.kind == "gene" else levels
    usual = _levels(data, data.chosen(reference), log)
    levels, usual = ({k: each[k] for k in levels if k in usual} for each in (levels, usual))
    if data.kind == "gene":
        levels, usual = (by_rules(data.network, each, sum) for each in (levels, usual))
    return {key: level / usual[key] if usual[key] else math.inf for key, level in levels.items()}


def _levels(data: Data, column: str, log: bool | None) -> dict[str, float]:
    given, base = data.given(column), log_base(data.matched.columns[column].heading)
    if log or (log is None and base):
        # A fold change of 1e100 ends at the limit of c like any larger one.
        return {key: (base or 2.0) ** min(max(x, -100), 100) for key, x in given.items()}
    if negative := [key for key, level in given.items() if level < 0]:
        raise InputError(
            f"'{column[:60]}' is negative for {listed(negative, 3)}, which no enzyme level can be. "
            "If it holds logarithms, say so: put log2 in its heading."
        )
    return given


def c_from_folds(state: SteadyState, folds: dict[str, float]) -> tuple[dict[str, float], list[str]]:
    """The new c by reaction, and what was not applied as it stands."""
    network, governed, before = state.network, variable_c(state), unshifted_c(state.setting)
    low, high = c_range(state.scenario.c_shift)
    acting = {key: f for key, f in folds.items() if governed[network.column(key)]}
    wanted = {
        key: float(before[network.column(key)]) - math.log(f)
        for key, f in acting.items()
        if 0 < f < math.inf
    }
    if not wanted:
        raise InputError("No level in this column is above 0 and belongs to a reaction with a c.")
    exceptions = {
        "Left as they were, as a level of 0 has no logarithm": acting.keys() - wanted.keys(),
        "Left as they were, as they have no c": folds.keys() - acting.keys(),
        "Held at the limit of c": {key for key, c in wanted.items() if not low <= c <= high},
    }
    notes = [f"{why}: {listed(sorted(keys))}." for why, keys in exceptions.items() if keys]
    return {key: min(max(round(c, 9), low), high) for key, c in wanted.items()}, notes


def with_enzyme_levels(
    state: SteadyState,
    data: Data,
    column: str | None = None,
    *,
    reference: str | None = None,
    log: bool | None = None,
) -> Scenario:
    """Lower each reaction's c by the logarithm of its enzyme's fold change.

    A level of 0, and a reaction that has no c, are passed over with a warning.

    Args:
        state: The steady state whose c hold at a fold change of 1.
        data: By gene or by reaction, from `read_data`.
        column: The column of fold changes, if there are several.
        reference: Where the columns hold amounts, the one to divide by.
        log: Whether the numbers are logarithms. By default the heading says, as log2FC does.

    Returns:
        The state's scenario with the new c.
    """
    c, notes = c_from_folds(state, fold_changes(data, column, reference, log))
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return state.scenario.updated(c=c)
