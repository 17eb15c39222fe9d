"""A network as SBML level 3 with fbc 2. What SBML has no place for goes in an annotation."""

import json
import math
import re
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from entroflux.formats.draft import BIOMASS_TERM, sides
from entroflux.formats.sbml.floors import with_floors
from entroflux.formats.sbml.ids import escape
from entroflux.formats.sbml.reader import SETTINGS_VERSION
from entroflux.formats.stored import ANNOTATED, given_fields
from entroflux.formats.text.numerals import write_number
from entroflux.formats.text.xml_tree import OWN
from entroflux.model.network import Metabolite, Network, Reaction

_LEVEL_3 = "http://www.sbml.org/sbml/level3/version1"
_ROOT = {
    "xmlns": f"{_LEVEL_3}/core",
    "xmlns:fbc": f"{_LEVEL_3}/fbc/version2",
    "xmlns:groups": f"{_LEVEL_3}/groups/version1",
    "level": "3",
    "version": "1",
    "fbc:required": "false",
    "groups:required": "false",
}
_SID = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_FORMULA = re.compile(r"(?:[A-Z][a-z]*[0-9]*)+")
_OWN_PREFIXES = ("M_", "R_", "C_", "bound_", "group_", "objective")


def write_sbml(network: Network) -> str:
    network = with_floors(network)
    root = Element("sbml", _ROOT)
    name = network.name
    model_id = name if _is_free(name) else escape(name, "model_")
    model = SubElement(root, "model", {"id": model_id, "fbc:strict": "true"})
    _name(model, network.presentation.title)
    look = given_fields(network.presentation)
    _annotate(
        model, {"name": name, "law": network.law, "clamps": network.clamps, "presentation": look}
    )
    _add_species(model, network)
    _add_reactions(model, network)
    _add_objective(model, network)
    _add_groups(model, network)
    for empty in [each for each in model if not len(each)]:
        model.remove(empty)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _is_free(sid: str) -> bool:
    """All of a model's ids share one namespace."""
    return bool(_SID.fullmatch(sid)) and not sid.startswith(_OWN_PREFIXES)


def _printable(text: str) -> str:
    return text.strip() if text.isprintable() else "".join(filter(str.isprintable, text)).strip()


def _name(element: Element, name: str) -> str:
    if written := _printable(name):
        element.set("name", written)
    return written


def _annotate(element: Element, values: dict[str, Any]) -> None:
    if values:
        attributes = {"version": SETTINGS_VERSION, "values": json.dumps(values)}
        annotation = SubElement(element, "annotation")
        SubElement(annotation, OWN, {"xmlns:entroflux": "urn:entroflux", **attributes})


def _annotate_rest(element: Element, item: Metabolite | Reaction, **written: str) -> None:
    """Annotates the fields that the SBML itself does not hold exactly."""
    given = {key: "" for key, text in written.items() if text} | given_fields(item)
    keys = (key for key in ANNOTATED[type(item)] if key in given)
    _annotate(element, {key: given[key] for key in keys if given[key] != written.get(key)})


def _add_species(model: Element, network: Network) -> None:
    compartments = SubElement(model, "listOfCompartments")
    places = {
        name: name if _is_free(name) and name != model.get("id") else escape(name, "C_")
        for name in dict.fromkeys(each.compartment or "c" for each in network.metabolites)
    }
    for sid in places.values():
        SubElement(compartments, "compartment", id=sid, constant="true")
    species = SubElement(model, "listOfSpecies")
    for each in network.metabolites:
        place = places[each.compartment or "c"]
        element = SubElement(species, "species", id=escape(each.id, "M_"), compartment=place)
        for flag in ("hasOnlySubstanceUnits", "boundaryCondition", "constant"):
            element.set(flag, "false")
        if formula := each.formula if _FORMULA.fullmatch(each.formula) else "":
            element.set("fbc:chemicalFormula", formula)
        name = _name(element, each.name)
        _annotate_rest(element, each, name=name, formula=formula, compartment=place)


def _add_reactions(model: Element, network: Network) -> None:
    values = dict.fromkeys(
        bound for each in network.reactions for bound in (each.lower, each.upper)
    )
    bounds = {value: f"bound_{index}" for index, value in enumerate(values)}
    parameters = SubElement(model, "listOfParameters")
    for value, sid in bounds.items():
        text = write_number(value).upper() if math.isinf(value) else write_number(value)
        SubElement(parameters, "parameter", id=sid, value=text, constant="true")
    reactions = SubElement(model, "listOfReactions")
    for each in network.reactions:
        attributes = {
            "id": escape(each.id, "R_"),
            "reversible": str(each.lower < 0).lower(),
            "fast": "false",
            "fbc:lowerFluxBound": bounds[each.lower],
            "fbc:upperFluxBound": bounds[each.upper],
            **({"sboTerm": BIOMASS_TERM} if each.marked_biomass else {}),
        }
        element = SubElement(reactions, "reaction", attributes)
        name, subsystem = _name(element, each.name), _printable(each.subsystem)
        _annotate_rest(element, each, name=name, subsystem=subsystem)
        for tag, terms in zip(("listOfReactants", "listOfProducts"), sides(each), strict=True):
            side = SubElement(element, tag) if terms else element
            for key, value in terms:
                term = {"species": escape(key, "M_"), "stoichiometry": write_number(value)}
                SubElement(side, "speciesReference", term, constant="true")


def _add_objective(model: Element, network: Network) -> None:
    if not network.objective.weights:
        return
    direction = "minimize" if network.objective.minimize else "maximize"
    listed = SubElement(model, "fbc:listOfObjectives", {"fbc:activeObjective": "objective"})
    objective = SubElement(listed, "fbc:objective", {"fbc:id": "objective", "fbc:type": direction})
    terms = SubElement(objective, "fbc:listOfFluxObjectives")
    for key, weight in network.objective.weights.items():
        term = {"fbc:reaction": escape(key, "R_"), "fbc:coefficient": write_number(weight)}
        SubElement(terms, "fbc:fluxObjective", term)


def _add_groups(model: Element, network: Network) -> None:
    groups = SubElement(model, "groups:listOfGroups")
    members: dict[str, Element] = {}
    for each in network.reactions:
        if not (name := _printable(each.subsystem)):
            continue
        if name not in members:
            about = {"id": f"group_{len(members)}", "name": name, "kind": "partonomy"}
            group = SubElement(groups, "groups:group", {f"groups:{k}": v for k, v in about.items()})
            members[name] = SubElement(group, "groups:listOfMembers")
        SubElement(members[name], "groups:member", {"groups:idRef": escape(each.id, "R_")})
