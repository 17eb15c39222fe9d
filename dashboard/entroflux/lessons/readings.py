"""The quantities that a lesson can quote, read from a solution as the page shows it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from entroflux.analysis.thermodynamics.loops import find_loops
from entroflux.analysis.thermodynamics.push import Push, Pushed
from entroflux.lessons.knobs import KINDS, Knob, Subject, look_up
from entroflux.maps.units import Units
from entroflux.maps.view import View
from entroflux.model.errors import InputError
from entroflux.model.steady_state import SteadyState
from entroflux.model.values import Vector


@dataclass(frozen=True, eq=False)
class Reading:
    state: SteadyState
    view: View

    def of(self, name: str, key: str) -> float:
        if name in KINDS:
            return Knob(name, key).value(self.state.setting, self.view)
        quantity = QUANTITIES[name]
        value = quantity.read(self, look_up(self.state.network, quantity.subject, key))
        factor = Units.of(self.state.setting, self.view.kilojoules).factor
        return math.nan if value is None else float(value) * (factor if quantity.energy else 1)

    @cached_property
    def pushed(self) -> Pushed:
        wanted = self.view.option("loops", "loop", "").split()
        for loop in find_loops(self.state):
            if loop.turns.keys() >= {*wanted}:
                return Push(self.state, loop).by(self.of("push", ""))
        raise InputError(f"This network has no loop through {' '.join(wanted) or 'any reaction'}.")

    @property
    def shown(self) -> Pushed | SteadyState:
        return self.pushed if self.of("push", "") else self.state

    def extra(self, column: str) -> Vector:
        missing = self.state.potential * math.nan
        return self.state.extra_metabolite_columns.get(column, missing)


@dataclass(frozen=True)
class Quantity:
    subject: Subject
    read: Callable[[Reading, int], float | None]
    energy: bool = False


QUANTITIES = {
    "flux": Quantity("reaction", lambda r, j: r.shown.flux[j]),
    "fba": Quantity("reaction", lambda r, j: r.state.fba_flux[j]),
    "forward": Quantity("reaction", lambda r, j: r.state.forward[j]),
    "reverse": Quantity("reaction", lambda r, j: r.state.reverse[j]),
    "du": Quantity("reaction", lambda r, j: r.shown.delta_u[j], True),
    "drop": Quantity("reaction", lambda r, j: -r.shown.delta_u[j], True),
    "u": Quantity("metabolite", lambda r, i: r.state.potential[i], True),
    "x": Quantity("metabolite", lambda r, i: r.extra("concentration")[i]),
    "supply": Quantity("metabolite", lambda r, i: r.extra("supply")[i]),
    "objective": Quantity("", lambda r, _: r.state.objective_value),
    "dissipation": Quantity("", lambda r, _: r.shown.dissipation, True),
    "work": Quantity("", lambda r, _: r.state.boundary_work, True),
    "backwards": Quantity("", lambda r, _: int(r.state.outside_bounds.sum())),
    "phi": Quantity("", lambda r, _: r.pushed.phi),
}
SUBJECTS = {name: each.subject for name, each in KINDS.items()} | {
    name: each.subject for name, each in QUANTITIES.items()
}
