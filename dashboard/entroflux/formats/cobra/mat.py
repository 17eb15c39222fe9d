"""A COBRA Toolbox or RAVEN model: a MATLAB struct with rxns, mets, S, lb, ub and c."""

import math

from entroflux.formats.cobra.mat_file import DAMAGE, Array, variables
from entroflux.formats.draft import Draft, compartment_of
from entroflux.formats.limits import MAX_METABOLITES, MAX_REACTIONS, check_count
from entroflux.formats.text.decoding import listed
from entroflux.model.errors import InputError
from entroflux.model.network import Metabolite, Network, Reaction

Fields = dict[str, Array]
_NEEDED = {"rxns", "mets", "S"}


def read_mat(data: bytes, name: str) -> Network:
    draft = Draft(name)
    try:
        model = _find_model(list(variables(data)), draft)
        _read_metabolites(model, draft)
        _read_reactions(model, draft)
        _read_balances(model, draft)
    except InputError:
        raise
    except DAMAGE:
        raise InputError("The .mat file is damaged or cut short.") from None
    draft.leave_out_unmarked()
    return draft.network()


def _find_model(arrays: list[Array], draft: Draft) -> Fields:
    structs = {each.name: each.fields() for each in arrays}
    loose = {each.name: each for each in arrays}
    models = {name: fields for name, fields in structs.items() if fields.keys() >= _NEEDED}
    if not models and not loose.keys() >= _NEEDED:
        raise InputError("The .mat file holds no COBRA model: a struct with rxns, mets and S.")
    if len(models) > 1:
        draft.assumptions.append(f"Of the models {listed([*models])}, the first was read.")
    model = next(iter(models.values()), loose)
    for field in ("modelID", "id"):
        draft.name = _word(model, field) or draft.name
    if title := _word(model, "modelName"):
        draft.presentation["title"] = title
    return model


def _word(model: Fields, field: str) -> str:
    return "".join(model[field].texts()[:1]) if field in model else ""


def _labels(model: Fields, field: str, count: int) -> list[str]:
    texts = model[field].texts() if field in model else []
    return texts if len(texts) == count else [""] * count


def _vector(model: Fields, field: str, count: int, default: float = 0.0) -> list[float]:
    if field not in model or not model[field].size:
        return [default] * count
    if (size := model[field].size) != count:
        raise InputError(f"The model's {field} has {size} values, where {count} are needed.")
    vector = [0.0] * count
    for row, column, value in zip(*(part.tolist() for part in model[field].entries()), strict=True):
        vector[row + column] = float(value)
    return vector


def _read_metabolites(model: Fields, draft: Draft) -> None:
    ids = model["mets"].texts()
    check_count(len(ids), MAX_METABOLITES, "metabolites")
    names, formulas = (_labels(model, field, len(ids)) for field in ("metNames", "metFormulas"))
    places = dict(enumerate(model["comps"].texts(), start=1)) if "comps" in model else {}
    indices = _vector(model, "metComps", len(ids)) if places else [0.0] * len(ids)
    for key, name, formula, index in zip(ids, names, formulas, indices, strict=True):
        compartment = places.get(int(index)) or compartment_of(key)
        draft.add_metabolite(Metabolite(key, name, formula, compartment))


def _read_reactions(model: Fields, draft: Draft) -> None:
    ids, metabolites = model["rxns"].texts(), list(draft.metabolites)
    check_count(count := len(ids), MAX_REACTIONS, "reactions")
    if model["S"].shape != (len(metabolites), count):
        raise InputError(
            f"The matrix S is {' by '.join(map(str, model['S'].shape))}, but the model has "
            f"{len(metabolites)} metabolites and {count} reactions."
        )
    terms: list[dict[str, float]] = [{} for _ in ids]
    for row, column, value in zip(*(part.tolist() for part in model["S"].entries()), strict=True):
        terms[column][metabolites[row]] = value
    lower = (
        [-math.inf if both else 0.0 for both in _vector(model, "rev", count, 1.0)]
        if "lb" not in model
        else _vector(model, "lb", count, -math.inf)
    )
    upper = _vector(model, "ub", count, math.inf)
    draft.note("Missing bounds were taken as no limit", sorted({"lb", "ub"} - model.keys()))
    names, subsystems = (_labels(model, field, count) for field in ("rxnNames", "subSystems"))
    for given in zip(ids, terms, lower, upper, names, subsystems, strict=True):
        draft.add_reaction(Reaction(*given))
    draft.weights = dict(zip(ids, _vector(model, "c", count), strict=True))
    if sense := _word(model, "osenseStr") or _word(model, "osense"):
        draft.minimize = sense.lower().startswith("min")
    else:
        draft.minimize = _vector(model, "osense", 1) == [1]


def _read_balances(model: Fields, draft: Draft) -> None:
    """Every metabolite must balance: ignoring any other constraint would change the optimum."""
    if "C" in model and model["C"].size:
        raise InputError("The model has coupling constraints (C), which Entroflux cannot apply.")
    inequalities = "csense" in model and set("".join(model["csense"].texts())) & set("LG")
    if inequalities or ("b" in model and model["b"].size and len(model["b"].entries()[2])):
        raise InputError(
            "The model lets metabolites accumulate (its b or csense is not that of S v = 0). "
            "Write each such term as an exchange reaction."
        )
    flags = _vector(model, "unconstrained", len(draft.metabolites))
    outside = [key for key, flag in zip(draft.metabolites, flags, strict=True) if flag]
    draft.leave_out(outside, "The model marks unconstrained metabolites")
