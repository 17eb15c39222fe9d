"""A Fit: the state at the fitted c, and how far to believe it."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from entroflux.analysis.fit.conflicts import Conflict
from entroflux.analysis.fit.descent import Ridge
from entroflux.analysis.fit.rows import Row, predicted
from entroflux.formats.tables.measurements import Unused
from entroflux.model.scenario import Scenario
from entroflux.model.steady_state import SteadyState
from entroflux.model.values import Indices, Vector, finite_or_none
from entroflux.model.wording import listed

if TYPE_CHECKING:
    import pandas as pd

KNOWLEDGE = {
    "determined": "Determined by the data",
    "combined": "Determined only in combination with others",
    "unseen": "Not seen by the data",
}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit:
    """The steady state at a fitted c, and how well the data determine that c."""

    start: SteadyState
    state: SteadyState
    """At the fitted c."""
    rows: tuple[Row, ...]
    """Those that were fitted."""
    unused: tuple[Unused, ...]
    conflicts: tuple[Conflict, ...]
    notes: tuple[str, ...]
    settled: bool
    leeway: float
    columns: Indices
    jacobian: Vector
    """Of each row's residual in standard deviations, by the c of `columns`."""

    def __repr__(self) -> str:
        return f"<Fit of {self.state.network.name}. {self.verdict}>"

    @property
    def scenario(self) -> Scenario:
        """The starting scenario, with the fitted c."""
        return self.state.scenario

    @property
    def misfit(self) -> float:
        """The sum of squared residuals, each in units of its sd."""
        return self._misfit(self.state)

    @property
    def misfit_before(self) -> float:
        return self._misfit(self.start)

    @property
    def unmet(self) -> list[Row]:
        """The fitted rows that are still more than three sd off, worst first."""
        off = zip(self.rows, np.abs(predicted(self.state, self.rows) - self._values), strict=True)
        missed = [(size / row.sd, row) for row, size in off if not size <= row.tolerance]
        return [row for _, row in sorted(missed, key=lambda pair: -pair[0])]

    @property
    def explained(self) -> bool:
        return bool(self.rows) and not self.conflicts and not self.unmet

    @property
    def verdict(self) -> str:
        total, unmet = len(self.rows), self.unmet
        met = f"The fit meets {total - len(unmet)} of {total} values." * bool(total)
        if self.conflicts:
            return f"No c can explain all of these data. {met}".strip()
        if unmet:
            return f"{met} No c was found that also explains {listed(r.label for r in unmet)}."
        return met or "No value in the table depends on c, so there is nothing to fit."

    @property
    def bounds(self) -> dict[str, tuple[float, float]]:
        """Bounds that would bring FBA to within one sd of the boundary fluxes that it misses."""
        fixed = (each.rows[0] for each in self.conflicts if each.kind == "fixed")
        return {
            row.reaction: (float(f"{row.value - row.sd:.9g}"), float(f"{row.value + row.sd:.9g}"))
            for row in fixed
            if self.start.roles.kinds[row.column] == "boundary"
        }

    @property
    def residuals(self) -> pd.DataFrame:
        """Each fitted value: as measured, as predicted before and after, and their difference."""
        import pandas as pd

        return pd.DataFrame(self._residuals())

    @property
    def parameters(self) -> pd.DataFrame:
        """Each c before and after, its sd, and whether the data determine it."""
        import pandas as pd

        return pd.DataFrame.from_dict(self._parameters()[0], orient="index").rename_axis("id")

    def report(self) -> dict[str, Any]:
        """What a fit adds to the JSON of its state."""
        parameters, combinations = self._parameters()
        return {
            "verdict": self.verdict,
            "explained": self.explained,
            "settled": self.settled,
            "misfit_before": self.misfit_before,
            "misfit": self.misfit,
            "residuals": self._residuals(),
            "unused": [asdict(each) for each in self.unused],
            "conflicts": [
                {
                    "kind": each.kind,
                    "message": each.message,
                    "rows": [row.line for row in each.rows],
                    "reactions": [row.reaction for row in each.rows],
                }
                for each in self.conflicts
            ],
            "bounds": self.bounds,
            "parameters": parameters,
            "combinations": combinations,
            "undetermined": [k for k, each in parameters.items() if each["known"] != "determined"],
            "notes": list(self.notes),
            "scenario": self.scenario.to_dict(),
        }

    def to_dict(self) -> dict[str, Any]:
        """What `entroflux fit --json` prints: the JSON of `solve`, and the report under "fit"."""
        data = self.state.to_dict()
        data["warnings"] += [
            *[self.verdict] * (not self.explained),
            *(each.message for each in self.conflicts),
            *[f"To use a measured boundary flux, set its bounds: {listed(self.bounds)}."]
            * bool(self.bounds),
            *(f"Row {each.row} was not used. {each.reason}" for each in self._skipped),
        ]
        return data | {"fit": self.report()}

    @property
    def _skipped(self) -> list[Unused]:
        """The unused rows that no conflict speaks of."""
        blamed = {(row.line, row.quantity) for each in self.conflicts for row in each.rows}
        return [each for each in self.unused if (each.row, each.quantity) not in blamed]

    @property
    def _values(self) -> Vector:
        return np.array([row.value for row in self.rows])

    def _misfit(self, state: SteadyState) -> float:
        sd = np.array([row.sd for row in self.rows])
        return float(np.nansum(((predicted(state, self.rows) - self._values) / sd) ** 2))

    def _residuals(self) -> list[dict[str, Any]]:
        before, after = (predicted(state, self.rows).tolist() for state in (self.start, self.state))
        return [
            {
                "row": row.line,
                "reaction": row.reaction,
                "quantity": row.quantity,
                "measured": row.value,
                "sd": row.sd,
                "before": old,
                "predicted": finite_or_none(new),
                "residual": finite_or_none(new - row.value),
                "met": abs(new - row.value) <= row.tolerance,
            }
            for row, old, new in zip(self.rows, before, after, strict=True)
        ]

    def _parameters(self) -> tuple[dict[str, dict[str, Any]], int]:
        """Each c's sd, by the linearised posterior; and how many combinations the data fix."""
        inverse = Ridge(self.jacobian).solve(np.eye(len(self.rows)), self.leeway**-2)
        learnt = np.einsum("ji,ij->j", inverse, self.jacobian)
        sd = self.leeway * np.sqrt(np.maximum(1 - learnt, 0))
        felt = self.leeway * np.linalg.norm(self.jacobian, axis=0) > 1
        moved = np.abs(self.state.c - self.start.c)[self.columns] > 0.1
        known = np.select([sd < self.leeway / 10, felt | moved], list(KNOWLEDGE)[:2], "unseen")
        return {
            self.state.network.reaction_ids[j]: {
                "before": float(self.start.c[j]),
                "c": float(self.state.c[j]),
                "sd": float(sd[i]),
                "known": str(known[i]),
            }
            for i, j in enumerate(self.columns)
        }, round(learnt.sum())
