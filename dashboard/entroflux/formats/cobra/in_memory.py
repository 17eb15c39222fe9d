"""A cobra.Model in memory. It is only read, never changed."""

from typing import Any

from entroflux.formats.draft import BIOMASS_TERM
from entroflux.formats.text.decoding import listed
from entroflux.model.errors import InputError
from entroflux.model.network import Metabolite, Network, Objective, Reaction


def from_cobra(model: Any) -> Network:
    from cobra.util.solver import linear_reaction_coefficients

    balances = {each.id for each in model.metabolites}
    if extra := [each.name for each in model.constraints if each.name not in balances]:
        raise InputError(
            f"The model has constraints besides its mass balances and bounds ({listed(extra)}), "
            "which Entroflux cannot apply."
        )
    weights = {each.id: weight for each, weight in linear_reaction_coefficients(model).items()}
    return Network(
        name=model.id or "model",
        reactions=tuple(
            Reaction(
                each.id,
                {metabolite.id: value for metabolite, value in each.metabolites.items()},
                each.lower_bound,
                each.upper_bound,
                name=each.name or "",
                subsystem=str(each.subsystem or ""),
                marked_biomass=each.annotation.get("sbo") in (BIOMASS_TERM, [BIOMASS_TERM]),
            )
            for each in model.reactions
        ),
        metabolites=tuple(
            Metabolite(each.id, each.name or "", each.formula or "", each.compartment or "")
            for each in model.metabolites
        ),
        objective=Objective(weights, minimize=model.objective_direction == "min"),
    )
