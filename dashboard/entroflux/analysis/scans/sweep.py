"""Outputs against one parameter, or against two."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from entroflux.analysis.scans.outputs import Output
from entroflux.analysis.scans.parameters import Parameter, changes_at, check_independent
from entroflux.model.errors import InfeasibleError, InputError, NoSolutionError
from entroflux.model.network import Network
from entroflux.model.scenario import UNCHANGED, Scenario
from entroflux.model.setting import Setting
from entroflux.model.values import Vector, finite_or_none, number, read_only
from entroflux.pipeline import solve_fluxes

if TYPE_CHECKING:
    import pandas as pd

MOST_POINTS = 250_000


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """Arrays have a dimension for each parameter, in order, and NaN where there is no value."""

    parameters: Mapping[str, Vector]
    outputs: Mapping[str, Vector]
    status: NDArray[np.str_]
    """optimal, infeasible, unbounded or not_converged."""

    def __repr__(self) -> str:
        solved = f"{(self.status == 'optimal').sum()} of {self.status.size} points solved"
        return f"<Sweep of {' and '.join(self.parameters)}: {solved}>"

    @property
    def table(self) -> pd.DataFrame:
        """A row for each point, indexed by the parameters."""
        import pandas as pd

        table = pd.DataFrame(self.records()).set_index(list(self.parameters))
        return table.astype(dict.fromkeys(self.outputs, float))

    @property
    def warnings(self) -> tuple[str, ...]:
        solved = self.status == "optimal"
        return tuple(
            f"{name} has no value at any point: {_WHY_NONE[name.partition(':')[0]]}."
            for name, values in self.outputs.items()
            if solved.any() and np.isnan(values).all()
        )

    def records(self) -> list[dict[str, Any]]:
        """The points as JSON holds them. The last parameter changes fastest."""
        return [
            {
                **{k: float(v[i]) for (k, v), i in zip(self.parameters.items(), at, strict=True)},
                "status": str(self.status[at]),
                **{name: finite_or_none(values.item(at)) for name, values in self.outputs.items()},
            }
            for at in np.ndindex(self.status.shape)
        ]


_WHY_NONE = {
    "objective": "the model has no objective",
    "delta_u": "the reaction is shut, or its Δu depends on the zero of potential",
    "potential": "no internal reaction touches that metabolite",
}


def sweep(
    network: Network,
    scenario: Scenario = UNCHANGED,
    *,
    vary: Mapping[str, Iterable[float]],
    of: str | Iterable[str] = (),
    progress: Callable[[float], None] | None = None,
) -> Sweep:
    """Solve at every value of one parameter, or at every pair of values of two.

    `vary` is like {"lower:EX_o2_e": [-20, -10, 0]}, and `of` like ["flux:PGI", "dissipation"];
    by default it is the objective and the dissipation. `progress` is told the share done.
    """
    setting = Setting(network, scenario)
    axes = checked_axes(setting, vary)
    names = [of] if isinstance(of, str) else list(of) or totals(setting)
    outputs = [Output.named(name, network) for name in names]
    shape = tuple(values.size for values in axes.values())
    status = np.full(shape, "optimal", dtype="U13")
    found = {str(output): np.full(shape, np.nan) for output in outputs}
    for done, at in enumerate(_snake(shape), 1):
        point = {each: float(axes[each][i]) for each, i in zip(axes, at, strict=True)}
        try:
            fluxes = solve_fluxes(network, scenario_at(setting, point))
        except NoSolutionError as error:
            status[at] = error.status
        except InputError as error:
            place = " and ".join(f"{each} = {value:g}" for each, value in point.items())
            raise InputError(f"At {place}: {error}") from None
        else:
            for output in outputs:
                found[str(output)][at] = output.read(fluxes)
        if progress:
            progress(done / status.size)
    return Sweep({str(each): values for each, values in axes.items()}, found, status)


def totals(setting: Setting) -> list[str]:
    return ["objective", "dissipation"] if setting.objective.weights else ["dissipation"]


def scenario_at(setting: Setting, point: Mapping[Parameter, float]) -> Scenario:
    changes = changes_at(setting, point)
    for key, (lower, upper) in changes.get("bounds", {}).items():
        if lower > upper:
            raise InfeasibleError(
                f"The lower bound of {key}, {lower:g}, is above its upper bound, {upper:g}."
            )
    return setting.scenario.updated(**changes)


def spaced(start: Any, stop: Any, points: Any, log: bool = False) -> list[float]:
    """Evenly spaced values with both ends, rounded so that they read well on a slider."""
    start, stop = number(start, "The start of a sweep"), number(stop, "The end of a sweep")
    count = number(points, "The number of points", 2, MOST_POINTS)
    if count != int(count):
        raise InputError(f"The number of points must be a whole number, not {count:g}.")
    if start == stop:
        raise InputError(f"A sweep cannot both start and end at {start:g}.")
    if log and not start * stop > 0:
        raise InputError(f"A log scale cannot reach or cross 0, as {start:g} to {stop:g} does.")
    if log:
        return [float(f"{value:.12g}") for value in np.geomspace(start, stop, int(count))]
    decimals = 12 - math.floor(math.log10(abs(stop - start)))
    return [round(value, decimals) + 0.0 for value in np.linspace(start, stop, int(count)).tolist()]


def checked_axes(
    setting: Setting, vary: Mapping[str, Iterable[float]], most: int = MOST_POINTS
) -> dict[Parameter, Vector]:
    """Refuses what it can before the first solve, so that no long run ends in bad input."""
    if not isinstance(vary, Mapping) or len(vary) not in (1, 2):
        raise InputError("A sweep varies one parameter or two, each with its values.")
    axes = {}
    for name, values in vary.items():
        parameter = Parameter.named(name, setting.network)
        parameter.check_acts(setting)
        listed = isinstance(values, Iterable) and not isinstance(values, str)
        given = islice(values, MOST_POINTS + 1) if listed else ()
        axes[parameter] = read_only(number(value, f"A value of {name}") for value in given)
        if not axes[parameter].size:
            raise InputError(f"{name} needs a list of values.")
        if parameter.kind not in ("lower", "upper"):
            for end in axes[parameter].min(), axes[parameter].max():
                scenario_at(setting, {parameter: end})
    if len(axes) == 2:
        check_independent(*axes)
    if (size := math.prod(values.size for values in axes.values())) > most:
        raise InputError(f"This sweep has {size:,} points, and the most is {most:,}. Use fewer.")
    return axes


def _snake(shape: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """Every index, each next to the one before, so that every solve has a near start."""
    for *outer, inner in np.ndindex(shape):
        yield (*outer, shape[-1] - 1 - inner if sum(outer) % 2 else inner)
