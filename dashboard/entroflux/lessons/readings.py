"""The quantities that a lesson can quote, read from a solution as the page shows it."""

from dataclasses import dataclass

from entroflux.analysis.thermodynamics.loops import find_loops
from entroflux.analysis.thermodynamics.push import Push, Pushed
from entroflux.lazy import cached_property
from entroflux.lessons.knobs import KNOBS, knob_named
from entroflux.maps.units import Units
from entroflux.maps.view import View
from entroflux.model.errors import InputError, unknown
from entroflux.model.quantities import SPELLINGS
from entroflux.model.steady_state import SteadyState

_PHI = "phi"


def subject_of(name: str) -> str:
    """What the id after a knob's or a quantity's name must name; empty if it takes none."""
    if knob := knob_named(name):
        return knob.subject
    if name != _PHI and name not in SPELLINGS:
        raise unknown("quantity", name, [*KNOBS, *SPELLINGS, _PHI])
    return "" if name == _PHI else SPELLINGS[name].subject or ""


@dataclass(frozen=True, eq=False)
class Reading:
    state: SteadyState
    view: View

    def of(self, name: str, key: str) -> float:
        if knob := knob_named(name, key):
            return knob.value(self.state.setting, self.view)
        if name == _PHI:
            return self.pushed.phi
        quantity, shown = SPELLINGS[name], self.shown
        source = shown if hasattr(shown, quantity.source) else self.state
        value = quantity.read(source, self.state.network.place(quantity.subject, key))
        return value * Units.of(self.state.setting, self.view.kilojoules).factor_of(quantity.unit)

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
