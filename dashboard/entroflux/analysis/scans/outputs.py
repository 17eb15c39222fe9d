"""What a sweep can record. An output is a total, or is named KIND:ID, such as delta_u:PGI."""

import math
from typing import Self

from entroflux.analysis.scans.parameters import Among, Name, check_id
from entroflux.model.errors import InputError, unknown
from entroflux.model.network import Network
from entroflux.solvers.problem import FluxSolution
from entroflux.solvers.report import report

OUTPUTS: dict[str, tuple[str, Among | None]] = {
    "objective": ("Objective", None),
    "dissipation": ("Dissipation", None),
    "flux": ("Flux", "reaction"),
    "delta_u": ("Δu", "reaction"),
    "potential": ("Potential", "metabolite"),
}
"""Each kind's title, and what its id names."""


class Output(Name):
    @classmethod
    def named(cls, name: str, network: Network) -> Self:
        """A reaction's id alone stands for its flux."""
        kind, _, key = str(name).partition(":")
        if kind in OUTPUTS and (name in OUTPUTS or key):
            check_id(kind, OUTPUTS[kind][1], key, network)
            return cls(kind, key)
        if name in network.reaction_index:
            return cls("flux", name)
        hint = unknown("output", str(name), [*OUTPUTS, *network.reaction_ids])
        forms = (f"{each}:ID" if among else each for each, (_, among) in OUTPUTS.items())
        raise InputError(f"{hint} The outputs are {', '.join(forms)}.")

    def read(self, fluxes: FluxSolution) -> float:
        """NaN where it has no value. Potentials are worked out only when they are needed."""
        network = fluxes.setting.network
        if self.kind == "objective":
            return math.nan if fluxes.objective_value is None else fluxes.objective_value
        if self.kind == "dissipation":
            return fluxes.dissipation
        if self.kind == "potential":
            return float(report(fluxes).potential[network.row(self.id)])
        column = network.column(self.id)
        if self.kind == "flux":
            return float(fluxes.flux[column])
        quick = float(fluxes.delta_u[column])
        return float(report(fluxes).delta_u[column]) if math.isnan(quick) else quick
