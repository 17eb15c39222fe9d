"""What a panel needs of a state. Each check raises the reason that the panel shows instead."""

from entroflux.analysis.sensitivity.derivatives import require_c
from entroflux.maps.scales import NEGLIGIBLE
from entroflux.model.errors import InputError
from entroflux.solvers.algebra import largest
from entroflux.ui.core.page import Page


def need_flow(page: Page) -> None:
    if not page.roles.internal.size:
        raise InputError("This network has no internal reaction, so nothing follows a law.")
    if largest(page.state.flux[page.roles.internal]) > NEGLIGIBLE:
        return
    setting = page.setting
    aimless = not (setting.objective.weights or setting.clamps or setting.law == "ohm")
    raise InputError("Nothing flows inside the network." + " Pick an objective." * aimless)


def need_c(page: Page) -> None:
    """It asks for no solution, so a panel's layout may call it."""
    require_c(page.setting)
    resistances = page.setting.r[page.roles.internal]
    if page.setting.law == "ohm" and resistances.size and (resistances > 0).all():
        raise InputError(
            "Under Ohm's law, c acts only where no resistance r is given, and here every "
            "reaction has one. Sweep can vary an r."
        )
