"""A steady state's map as a finished figure."""

from entroflux.maps.cofactors import cofactors_of
from entroflux.maps.colouring import colour_by
from entroflux.maps.diagram import Diagram
from entroflux.maps.picture import Drawn, paint
from entroflux.maps.svg import render_figure
from entroflux.maps.units import Units
from entroflux.maps.view import View
from entroflux.model.network import Network
from entroflux.model.scenario import Scenario
from entroflux.model.steady_state import SteadyState


def grounded(network: Network, scenario: Scenario, view: View) -> Scenario:
    """With no ground of its own, a map takes its cofactors: that makes the colours run downhill."""
    if scenario.ground or view.least_norm:
        return scenario
    return scenario.updated(ground=cofactors_of(network, view.framing))


def draw_state(state: SteadyState, diagram: Diagram, view: View) -> str:
    units = Units.of(state.setting, view.kilojoules)
    colouring = colour_by(view.colouring, state, units, view.node_colouring)
    picture = paint(Drawn(state.network, diagram), state, colouring, view.scales, view.dark)
    return render_figure(diagram, picture, state.network.title)
