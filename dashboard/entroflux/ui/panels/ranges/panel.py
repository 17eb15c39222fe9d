"""The parts of the Ranges panel: what moves one number, and how far every flux can move."""

from entroflux.ui.core.topics import panel_of
from entroflux.ui.panels.ranges.every_flux import EVERY_FLUX
from entroflux.ui.panels.ranges.sensitivity import SENSITIVITY

RANGES = panel_of("ranges", "Ranges", "Research", 30, [SENSITIVITY, EVERY_FLUX])
