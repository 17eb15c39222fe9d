"""What is most worth sweeping in a model, and over what range."""

import math

from entroflux.analysis.scans.parameters import KINDS, Among, Parameter
from entroflux.maps.units import round_up
from entroflux.maps.view import entry
from entroflux.ui.core.page import Page
from entroflux.ui.widgets.shortlist import boundary_shortlist, internal_shortlist
from entroflux.ui.widgets.sliders import flux_span, uptake_sign

_LARGE = 500


def kinds_for(page: Page) -> list[str]:
    return [name for name, kind in KINDS.items() if page.setting.law in kind.laws or not kind.laws]


def first_parameters(page: Page) -> tuple[Parameter, Parameter]:
    """What drives the network comes first, and then the law's own parameter.

    Of two uptakes the lesser leads: growth is close to proportional to the main one.
    """
    feeds = [
        _bound_of(page, key)
        for key in _boundary(page)
        if uptake_sign(page.network.reaction(key)) * _resting_flux(page, key) > 0
    ]
    # A lone clamp only sets the zero of potential.
    drives = (
        feeds[:2][::-1] + [Parameter("clamp", key) for key in list(page.setting.clamps)[:-1]][:1]
    )
    kinds = [kind for kind in kinds_for(page) if KINDS[kind].among == "internal"]
    own = [Parameter(kind, key) for kind in kinds[:1] for key in _internal(page)]
    others = [_bound_of(page, key) for key in (*_boundary(page), *page.network.reaction_ids[:2])]
    ranked = list(dict.fromkeys(drives + own + others))
    return ranked[0], ranked[min(1, len(ranked) - 1)]


def first_output(page: Page) -> str:
    """Only bounds can move the objective, so with any other parameter it would be flat."""
    bounds = all(KINDS[each.kind].table == "bounds" for each in first_parameters(page))
    return "objective" if bounds and page.setting.objective.weights else "dissipation"


def first_id(page: Page, among: Among | None) -> str:
    if among == "metabolite":
        return next(iter((*page.setting.clamps, *page.network.metabolite_ids)), "")
    ranked = _internal(page) if among == "internal" else _boundary(page)
    return [*ranked, page.network.reaction_ids[0]][0] if among else ""


def first_span(page: Page, parameter: Parameter) -> tuple[float, float]:
    """It follows the model as loaded, so that it holds still while the sliders move."""
    kind, key, network = parameter.kind, parameter.id, page.network
    if kind == "c_shift":
        return -7.0, 7.0
    if kind == "clamp":
        centre, reach = round(network.clamps.get(key, 0)), round_up(8 * page.setting.scenario.rho)
        return centre - reach, centre + reach
    if KINDS[kind].positive:
        return _decades(parameter.value_in(_bare(page).setting) or 1.0)
    reaction = network.reaction(key)
    if kind == "c":
        return round(reaction.c) - 6.0, round(reaction.c) + 6.0
    if kind == "battery":
        reach = round_up(5 * abs(reaction.battery) or 10.0)
        return -reach, reach
    low, high = flux_span(page, reaction)
    kept = {"lower": (low, min(high, reaction.upper)), "upper": (max(low, reaction.lower), high)}
    start, stop = kept.get(kind, (low, high))
    return (start, stop) if start < stop else (low, high)


def first_count(page: Page) -> float:
    return 21.0 if len(page.network.reactions) > _LARGE else 41.0


def _decades(value: float) -> tuple[float, float]:
    centre = round(math.log10(value))
    return 10.0 ** (centre - 2), 10.0 ** (centre + 2)


def _bare(page: Page) -> Page:
    """The page without the sliders' changes, which must not alter what a form already shows."""
    scenario = {"law": page.setting.law}
    framing = entry(entry(page.data, "view", {}), "framing", {})
    return Page({"model": page.model, "scenario": scenario, "view": {"framing": framing}})


def _boundary(page: Page) -> list[str]:
    bare = _bare(page)
    return [key for key in boundary_shortlist(bare) if key not in bare.setting.objective.weights]


def _internal(page: Page) -> list[str]:
    return internal_shortlist(_bare(page), ())


def _resting_flux(page: Page, key: str) -> float:
    return float(page.resting.flux[page.network.column(key)]) if page.resting else 0.0


def _bound_of(page: Page, key: str) -> Parameter:
    reaction = page.network.reaction(key)
    if reaction.lower == reaction.upper:
        return Parameter("fixed", key)
    return Parameter("upper" if uptake_sign(reaction) > 0 else "lower", key)
