"""The names and units on a sweep's axes."""

from entroflux.maps.units import Units
from entroflux.model.network import Network
from entroflux.model.parameters import Subject
from entroflux.model.quantities import Output
from entroflux.model.variables import Variable
from entroflux.ui.core.page import Page
from entroflux.ui.widgets.sliders import short_label

_LONGEST = 36


def name_of(network: Network, among: Subject | None, key: str) -> str:
    if among == "metabolite":
        return network.metabolite(key).label
    return short_label(network, network.reaction(key))


def parameter_label(page: Page, variable: Variable) -> str:
    """A parameter is in the units of its slider, whatever energies are shown in."""
    kind = variable.kind
    unit = Units.of(page.setting).name_of(kind.parameter.unit)
    return _label(page, kind.title, kind.subject, variable.id, unit)


def output_label(page: Page, output: Output) -> str:
    quantity, weights = output.quantity, page.setting.objective.weights
    if output.name == "objective" and len(weights) == 1:
        return _label(page, "Objective", "reaction", next(iter(weights)), None)
    unit = page.units.name_of(quantity.unit)
    return _label(page, quantity.title, quantity.subject, output.id, unit)


def _label(page: Page, title: str, among: Subject | None, key: str, unit: str | None) -> str:
    if key:
        name = name_of(page.network, among, key)
        title = f"{title}: {name if len(name) <= _LONGEST else key}"
    return f"{title} ({unit})" if unit else title
