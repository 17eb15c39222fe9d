"""The lists that SBML's fbc package adds to a model. `ids` maps its reaction ids to ours."""

import math
from collections import defaultdict
from collections.abc import Mapping
from xml.etree.ElementTree import Element

from entroflux.formats.draft import Draft
from entroflux.formats.sbml.values import Values, as_float
from entroflux.formats.text.decoding import quoted
from entroflux.formats.text.xml_tree import blame
from entroflux.model.errors import InputError, unknown

_DRAFT = "annotation/fluxBalance"
"""Where level 2 files hold the same lists."""


def _reaction_id(element: Element, ids: Mapping[str, str]) -> str:
    if (sid := element.get("reaction", "")) not in ids:
        raise unknown("reaction", sid, ids)
    return sid


def listed_bounds(
    model: Element, ids: Mapping[str, str], values: Values
) -> dict[str, dict[str, float]]:
    """Version 1 of fbc lists the bounds apart from the reactions."""
    bounds: dict[str, dict[str, float]] = defaultdict(dict)
    drafted = model.iterfind(f"{_DRAFT}/listOfConstraints/constraint")
    for each in (*model.iterfind("listOfFluxBounds/fluxBound"), *drafted):
        with blame(each):
            found = bounds[_reaction_id(each, ids)]
            if each.get("id") in values.formulas:
                value = values.of(each.attrib["id"])
            else:
                value = as_float(each.get("value"), "A bound")
            operation = each.get("operation", "")
            if not operation.startswith(("less", "greater", "equal")):
                raise InputError(f"A bound has the unknown operation {quoted(operation)}.")
            if not operation.startswith("less"):
                found["lower"] = max(value, found.get("lower", -math.inf))
            if not operation.startswith("greater"):
                found["upper"] = min(value, found.get("upper", math.inf))
    return bounds


def read_objective(model: Element, ids: Mapping[str, str], draft: Draft) -> None:
    lists = model.findall("listOfObjectives") or model.findall(f"{_DRAFT}/listOfObjectives")
    if not lists or not (objectives := lists[0].findall("objective")):
        return
    active = lists[0].get("activeObjective")
    chosen = next((each for each in objectives if each.get("id") == active), objectives[0])
    if chosen.get("id") != active and len(objectives) > 1:
        draft.assumptions.append("No objective is marked active, so the first is used.")
    draft.minimize = chosen.get("type", "").lower().startswith("min")
    weights = draft.weights
    weights.clear()
    for each in chosen.iterfind("*/fluxObjective"):
        with blame(each):
            key = ids[_reaction_id(each, ids)]
            weight = as_float(each.get("coefficient", "1"), f"The weight of {key}")
            weights[key] = weights.get(key, 0.0) + weight
