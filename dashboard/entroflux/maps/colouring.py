"""What a map's colours stand for."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from entroflux.maps.scales import NEGLIGIBLE, Palette
from entroflux.maps.units import Units
from entroflux.model.errors import unknown
from entroflux.model.steady_state import SteadyState
from entroflux.model.values import Vector


@dataclass(frozen=True, eq=False)
class Shading:
    """A number for each line or each node, and the colours that stand for it."""

    key: str
    """Its colour scale is kept under this name."""
    title: str
    values: Vector
    """For every reaction or every metabolite of the network; NaN is drawn grey."""
    palette: Palette
    ends: tuple[float, float] | None = None
    """The ends of its scale, where it knows them better than a fit to its values would."""


@dataclass(frozen=True, eq=False)
class OtherFluxes:
    """About fluxes that are drawn in place of the steady state's. No potentials go with them."""

    name: str
    delta_u: Vector
    """What each would need; NaN where that has no meaning."""


@dataclass(frozen=True, eq=False)
class Colouring:
    edges: Shading
    nodes: Shading
    flux: Vector
    """Sets each line's width and arrowhead."""
    lit: frozenset[str] = field(default_factory=frozenset)
    """Reactions to pick out; the others fade."""
    flagged: frozenset[str] = field(default_factory=frozenset)
    flag: str = "runs against its bounds"
    """What a ring round a flagged reaction means."""
    other: OtherFluxes | None = None


def _gain(state: SteadyState) -> Vector:
    """More flux than in FBA is positive, whichever way a reaction is written."""
    along = np.where(np.abs(state.flux) > NEGLIGIBLE, state.flux, state.fba_flux)
    return np.asarray(np.sign(along) * (state.flux - state.fba_flux))


_Edges = Callable[[SteadyState, Units], tuple[Vector, str, Palette]]
EDGE_COLOURS: dict[str, tuple[str, _Edges]] = {
    "flux": ("Net flux |v|", lambda s, u: (s.flux, u.flux, "flow")),
    "force": ("Driving force |Δu|", lambda s, u: (s.delta_u * u.factor, u.energy, "flow")),
    "dissipation": (
        "Dissipation",
        lambda s, u: (s.reaction_dissipation * u.factor, u.power, "flow"),
    ),
    "difference": ("More flux than FBA", lambda s, u: (_gain(s), u.flux, "difference")),
}


def colour_by(name: str, state: SteadyState, units: Units) -> Colouring:
    if name not in EDGE_COLOURS:
        raise unknown("colouring", name, EDGE_COLOURS)
    title, compute = EDGE_COLOURS[name]
    values, unit, palette = compute(state, units)
    potential = state.potential * units.factor
    ids = state.network.reaction_ids
    return Colouring(
        edges=Shading(f"{name} in {unit}", f"{title} ({unit})", values, palette),
        nodes=Shading(f"u in {units.energy}", f"Potential u ({units.energy})", potential, "level"),
        flux=state.flux,
        flagged=frozenset(ids[column] for column in np.flatnonzero(state.outside_bounds)),
    )
