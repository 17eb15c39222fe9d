"""What a lookup finds: plain numbers, from which energies follow at any pH and temperature."""

import io
import json
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any, Self
from zipfile import BadZipFile

import numpy as np

from entroflux.model.values import Vector

VERSION = 1


@dataclass(frozen=True)
class Compound:
    names: tuple[str, ...]
    """Its BiGG ids."""
    atoms: Mapping[str, float]
    """Those of the form that prevails at pH 7, like the charge. Empty if it has no structure."""
    charge: float
    energy: float | None
    """Of formation, in kJ/mol, before the Legendre transform."""
    microspecies: tuple[tuple[float, float, float, float], ...]
    """Each form's charge, hydrogens, magnesiums, and energy above the compound's in RT at 25 °C."""


@dataclass(frozen=True)
class Query:
    """What a model says of a metabolite's chemistry, wherever it is and whatever it does."""

    references: tuple[str, ...]
    heavy_atoms: tuple[tuple[str, float], ...] | None
    """None without a formula."""
    reduction: float | None
    """Hydrogens less charge, which protonation leaves alone. It tells Fe²⁺ from Fe³⁺."""

    def fits(self, compound: Compound) -> bool:
        if self.heavy_atoms is None:
            return True
        reduction = compound.atoms.get("H", 0) - compound.charge
        return self.heavy_atoms == heavy(compound.atoms) and self.reduction in (None, reduction)


def heavy(atoms: Mapping[str, float]) -> tuple[tuple[str, float], ...]:
    return tuple(sorted((element, float(n)) for element, n in atoms.items() if element != "H"))


@dataclass(frozen=True, eq=False)
class Chemistry:
    """The compounds behind some references, and how uncertain their energies are."""

    found: Mapping[str, int | None]
    """For each reference that was asked about, its place in `compounds`."""
    compounds: tuple[Compound, ...]
    root: Vector
    """A row for each compound, in kJ/mol: the covariance of the energies is root rootᵀ."""
    unknown: Vector
    """Likewise, with a column for each direction in which nothing is known."""

    def candidates(self, query: Query) -> list[int]:
        """The compounds that a query's references lead to, up to the first that gives its energy.

        A KeyError means that one of these references was never asked about.
        """
        places = []
        for reference in query.references:
            if (place := self.found[reference]) is not None:
                places.append(place)
                if self.compounds[place].energy is not None and query.fits(self.compounds[place]):
                    break
        return places

    def answers(self, queries: Iterable[Query]) -> bool:
        try:
            for query in queries:
                self.candidates(query)
        except KeyError:
            return False
        return True

    def dump(self) -> bytes:
        facts = {"found": self.found, "compounds": [*map(asdict, self.compounds)]}
        text = json.dumps({"version": VERSION, **facts}).encode()
        file = io.BytesIO()
        np.savez_compressed(
            file, facts=np.frombuffer(text, np.uint8), root=self.root, unknown=self.unknown
        )
        return file.getvalue()

    @classmethod
    def parse(cls, data: bytes) -> Self | None:
        """None if it is damaged or of another version, since it can be looked up again."""
        try:
            with np.load(io.BytesIO(data)) as file:
                facts, root, unknown = (
                    json.loads(file["facts"].tobytes()),
                    file["root"],
                    file["unknown"],
                )
            if facts["version"] != VERSION:
                return None
            return cls(facts["found"], tuple(map(_compound, facts["compounds"])), root, unknown)
        except (BadZipFile, EOFError, KeyError, OSError, ValueError, zlib.error):
            return None


def _compound(facts: dict[str, Any]) -> Compound:
    forms = tuple(map(tuple, facts["microspecies"]))
    return Compound(tuple(facts["names"]), facts["atoms"], facts["charge"], facts["energy"], forms)


NO_CHEMISTRY = Chemistry({}, (), np.zeros((0, 0)), np.zeros((0, 0)))
