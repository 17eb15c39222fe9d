"""The units in which a network's numbers are shown."""

import math
from dataclasses import dataclass
from typing import Self

from entroflux.model.parameters import Unit
from entroflux.model.setting import Setting
from entroflux.model.values import GAS_CONSTANT


@dataclass(frozen=True)
class Units:
    flux: str
    energy: str
    factor: float = 1.0
    """Multiplies a potential, a Δu or a dissipation to give it in the unit shown."""

    @property
    def power(self) -> str:
        return "W" if self.energy == "V" else f"{self.energy}·flux"

    @property
    def resistance(self) -> str:
        return "Ω" if self.energy == "V" else f"{self.energy} per flux"

    def name_of(self, unit: Unit) -> str:
        return str(getattr(self, unit)) if unit else ""

    def factor_of(self, unit: Unit) -> float:
        return self.factor if unit in ("energy", "power") else 1.0

    @classmethod
    def of(cls, setting: Setting, kilojoules: bool = False) -> Self:
        shown, rho = setting.network.presentation, setting.scenario.rho
        if shown.flux_unit == "A" and setting.flux_law.circuit:
            return cls("A", "V")
        flux = shown.flux_unit or "flux units"
        if kilojoules and shown.temperature:
            return cls(flux, "kJ/mol", GAS_CONSTANT * shown.temperature / rho)
        return cls(flux, "RT" if rho == 1 else f"RT/{rho:g}")


def round_up(value: float) -> float:
    """The least round number that is at least `value`, which must be positive."""
    decade = 10.0 ** math.floor(math.log10(value))
    steps = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
    return float(f"{decade * next(s for s in steps if s * decade >= value * (1 - 1e-9)):.3g}")
