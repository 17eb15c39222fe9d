"""Mass action as a law of the pipeline: a problem in, and a flow with its own columns out."""

import numpy as np

from entroflux.model.errors import InputError, NotConvergedError
from entroflux.model.setting import Setting
from entroflux.model.values import Vector
from entroflux.model.wording import listed
from entroflux.solvers.algebra import Matrix, largest
from entroflux.solvers.mass_action.constants import Constants, constants_of
from entroflux.solvers.mass_action.kinetics import Kinetics
from entroflux.solvers.mass_action.orders import orders
from entroflux.solvers.mass_action.search import search
from entroflux.solvers.mass_action.totals import conserved
from entroflux.solvers.problem import InternalFluxes, Problem

_DENSE_UP_TO = 150
_FARTHEST_CLAMP = 60.0
_UNSTABLE = (
    "This steady state is unstable: the least disturbance grows, so the concentrations would "
    "oscillate about it or leave it."
)


def mass_action(problem: Problem) -> InternalFluxes:
    setting, system = problem.setting, problem.system
    _check_options(setting)
    constants = constants_of(setting, system.columns)
    log_x = np.log(starting_concentrations(setting, constants))
    kinetics = kinetics_of(problem, constants, log_x)
    outcome = search(kinetics, problem.b)
    if not outcome.steady:
        raise _no_steady_state(problem, outcome.log_x - log_x[system.rows])

    # Where v_f and v_r nearly cancel, rounding spoils the balance. One linear step restores it.
    v_f, v_r = kinetics.one_way(outcome.log_x)
    step = kinetics.step(outcome.log_x, problem.b)
    flux = v_f - v_r + kinetics.slope(outcome.log_x) @ step
    log_x[system.rows] = outcome.log_x + step
    v_f, v_r = kinetics.one_way(log_x[system.rows])
    resting = np.abs(flux) <= 1e-14 * np.minimum(v_f, 1.0)
    potential = constants.standard + log_x
    force = -(system.whole_transpose @ potential)[system.columns]

    # With y = −log x, these c make the state the optimum of EP.
    forward, reverse = (side @ log_x for side in orders(setting.network))
    columns = {
        "c_forward": -constants.log_kf - reverse,
        "c_reverse": -constants.log_kr - forward,
        "kf": np.exp(constants.log_kf),
        "kr": np.exp(constants.log_kr),
    }
    return InternalFluxes(
        system,
        flux * ~resting,
        force * ~(resting & (np.abs(force) < 1e-12)),
        (v_f, v_r),
        potential=setting.scenario.rho * potential[system.rows],
        reaction_columns={name: values[system.columns] for name, values in columns.items()},
        metabolite_columns={"concentration": np.exp(log_x)},
        warnings=(_UNSTABLE,) * kinetics.unstable(outcome.log_x),
    )


def starting_concentrations(setting: Setting, constants: Constants) -> Vector:
    """A clamp at u = u° + ρ log x holds its metabolite at that x, whatever its start."""
    network, scenario = setting.network, setting.scenario
    given = scenario.concentrations
    x = np.array([given.get(each.id, each.concentration) for each in network.metabolites])
    for key, potential in setting.clamps.items():
        log_x = potential / scenario.rho - constants.standard[network.row(key)]
        if abs(log_x) > _FARTHEST_CLAMP:
            raise InputError(
                f"Under mass action, the clamp of {key} at {potential:g} means a concentration of "
                f"exp({log_x:.4g}). Keep it within {_FARTHEST_CLAMP:g} RT of its standard "
                f"potential, {potential - scenario.rho * log_x:.4g}."
            )
        x[network.row(key)] = np.exp(log_x)
    return x


def kinetics_of(problem: Problem, constants: Constants, log_x: Vector) -> Kinetics:
    network, system = problem.setting.network, problem.system
    forward, reverse = (side[system.columns] for side in orders(network))
    fixed = log_x.copy()
    fixed[system.rows] = 0.0

    def stored(matrix: Matrix) -> Matrix:
        return matrix.toarray() if system.rows.size <= _DENSE_UP_TO else matrix

    return Kinetics(
        matrix=stored(system.sparse),
        forward=stored(forward[:, system.rows]),
        reverse=stored(reverse[:, system.rows]),
        conserved=stored(conserved(network, system)),
        log_kf=constants.log_kf[system.columns] + forward @ fixed,
        log_kr=constants.log_kr[system.columns] + reverse @ fixed,
        start=np.exp(log_x[system.rows]),
    )


def _check_options(setting: Setting) -> None:
    if setting.scenario.respect_bounds:
        raise InputError(
            "Under mass action the rate constants decide every internal flux, so bounds cannot "
            "be respected too. Choose one of the two."
        )
    if setting.scenario.solver != "newton":
        raise InputError("Mass action is no convex problem, so SCS cannot solve it. Use Newton.")


def _no_steady_state(problem: Problem, moved: Vector) -> NotConvergedError:
    """`moved` is how far each log x was from its start when the search gave up."""
    ids = np.array(problem.setting.network.metabolite_ids)[problem.system.rows]
    order, far = np.argsort(moved), max(largest(moved) / 2, 5.0)
    if (gone := order[moved[order] < -far]).size:
        why = (
            f"{listed(ids[gone])} ran out. The boundary fluxes ask for more than these rate "
            "constants and conserved totals can carry. Lower them, or raise the constants or the "
            "starting concentrations."
        )
    elif (heaped := order[moved[order] > far]).size:
        why = f"{listed(ids[heaped[::-1]])} piled up without end."
    else:
        why = "the concentrations did not settle. They may oscillate."
    return NotConvergedError(f"No steady state found: {why}")
