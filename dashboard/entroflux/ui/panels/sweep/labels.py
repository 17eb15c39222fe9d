"""The names and units on a sweep's axes."""

from entroflux.analysis.scans.outputs import OUTPUTS, Output
from entroflux.analysis.scans.parameters import KINDS, Among, Parameter
from entroflux.maps.units import Units
from entroflux.model.network import Network
from entroflux.ui.core.page import Page
from entroflux.ui.widgets.sliders import short_label

_LONGEST = 36


def name_of(network: Network, among: Among | None, key: str) -> str:
    if among == "metabolite":
        return network.metabolite(key).label
    return short_label(network, network.reaction(key))


def parameter_label(page: Page, parameter: Parameter) -> str:
    """A parameter is in the units of its slider, whatever energies are shown in."""
    kind, units = KINDS[parameter.kind], Units.of(page.setting)
    resistance = "Ω" if units.energy == "V" else f"{units.energy} per flux"
    unit = {"bounds": units.flux, "clamps": units.energy, "battery": units.energy, "r": resistance}
    return _label(page, kind.title, kind.among, parameter.id, unit.get(kind.table))


def output_label(page: Page, output: Output) -> str:
    units, weights = page.units, page.setting.objective.weights
    if output.kind == "objective" and len(weights) == 1:
        return _label(page, "Objective", "reaction", next(iter(weights)), None)
    unit = {"objective": None, "dissipation": units.power, "flux": units.flux}
    return _label(page, *OUTPUTS[output.kind], output.id, unit.get(output.kind, units.energy))


def _label(page: Page, title: str, among: Among | None, key: str, unit: str | None) -> str:
    if key:
        name = name_of(page.network, among, key)
        title = f"{title}: {name if len(name) <= _LONGEST else key}"
    return f"{title} ({unit})" if unit else title
