"""The units in which a network's numbers are shown."""

import math
from dataclasses import dataclass
from typing import Self

from entroflux.model.energies import PER_MILLIMOLE
from entroflux.model.parameters import Unit
from entroflux.model.setting import Setting
from entroflux.model.steady_state import SteadyState
from entroflux.model.values import GAS_CONSTANT


@dataclass(frozen=True)
class Units:
    flux: str
    energy: str
    factor: float = 1.0
    """Multiplies a potential or a Δu to give it in the unit shown."""
    real: bool = False
    """Whether these are Gibbs energies."""

    @property
    def power(self) -> str:
        if self.real:
            return power_unit(self.flux)
        return "W" if self.energy == "V" else f"{self.energy}·flux"

    @property
    def resistance(self) -> str:
        return "Ω" if self.energy == "V" else f"{self.energy} per flux"

    def name_of(self, unit: Unit) -> str:
        return str(getattr(self, unit)) if unit else ""

    def factor_of(self, unit: Unit) -> float:
        if unit == "power":
            return self.factor * (PER_MILLIMOLE if self.real else 1.0)
        return self.factor if unit == "energy" else 1.0

    @classmethod
    def of(cls, setting: Setting, kilojoules: bool = False) -> Self:
        shown, rho = setting.network.presentation, setting.scenario.rho
        if shown.flux_unit == "A" and setting.flux_law.circuit:
            return cls("A", "V")
        flux = shown.flux_unit or "flux units"
        if kilojoules and shown.temperature:
            return cls(flux, "kJ/mol", GAS_CONSTANT * shown.temperature / rho)
        return cls(flux, "RT" if rho == 1 else f"RT/{rho:g}")

    @classmethod
    def showing(cls, state: SteadyState, kilojoules: bool = False) -> Self:
        """As `of`, but Gibbs energies are always in kJ/mol, and too few of them never are."""
        own = cls.of(state.setting, kilojoules and not state.scenario.gibbs)
        if not state.energies:
            return own
        return cls(own.flux, "kJ/mol", state.energies.conditions.rt / state.scenario.rho, real=True)


def power_unit(flux: str) -> str:
    """Of kJ/mol times a flux, over a thousand: mmol/gDW/h gives kJ/gDW/h."""
    return f"kJ{flux.removeprefix('mmol')}" if flux.startswith("mmol") else "MJ/mol·flux"


def round_up(value: float) -> float:
    """The least round number that is at least `value`, which must be positive."""
    decade = 10.0 ** math.floor(math.log10(value))
    steps = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
    return float(f"{decade * next(s for s in steps if s * decade >= value * (1 - 1e-9)):.3g}")
