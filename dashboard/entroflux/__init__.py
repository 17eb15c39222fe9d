"""Fluxes and chemical potentials of biochemical networks.

The names here are the whole public interface. The subpackages are internal and may change.
"""

from entroflux.analysis.fit.fitting import fit
from entroflux.analysis.scans.compare import compare
from entroflux.analysis.scans.knock_outs import scan_knock_outs
from entroflux.analysis.scans.sweep import sweep
from entroflux.analysis.sensitivity.gradient import sensitivity
from entroflux.analysis.sensitivity.spread import spread
from entroflux.analysis.thermodynamics.balancing import balance_boundary
from entroflux.analysis.thermodynamics.energy import energy_budget
from entroflux.analysis.thermodynamics.loops import find_loops
from entroflux.analysis.thermodynamics.push import Push
from entroflux.analysis.thermodynamics.recover import recover_c
from entroflux.analysis.thermodynamics.staircase import staircase
from entroflux.analysis.thermodynamics.twin import twin_scenario
from entroflux.loading import load
from entroflux.model.errors import (
    EntrofluxError,
    InfeasibleError,
    InputError,
    NoSolutionError,
    NotConvergedError,
    UnboundedError,
)
from entroflux.model.network import Network
from entroflux.model.scenario import Scenario
from entroflux.model.steady_state import SteadyState
from entroflux.notebook import show
from entroflux.pipeline import solve
from entroflux.solvers.checks import check_laws
from entroflux.solvers.duality import newton_steps
from entroflux.solvers.laws.from_g import law_from_g
from entroflux.solvers.laws.law import Law

__all__ = [
    "EntrofluxError",
    "InfeasibleError",
    "InputError",
    "Law",
    "Network",
    "NoSolutionError",
    "NotConvergedError",
    "Push",
    "Scenario",
    "SteadyState",
    "UnboundedError",
    "balance_boundary",
    "check_laws",
    "compare",
    "energy_budget",
    "find_loops",
    "fit",
    "law_from_g",
    "load",
    "newton_steps",
    "recover_c",
    "scan_knock_outs",
    "sensitivity",
    "show",
    "solve",
    "spread",
    "staircase",
    "sweep",
    "twin_scenario",
]
