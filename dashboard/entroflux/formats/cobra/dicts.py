"""A model as nested tables, the way cobra writes it to JSON and YAML, and RAVEN to YAML."""

import math
from collections.abc import Iterator
from typing import Any

from entroflux.formats import references
from entroflux.formats.draft import BIOMASS_TERM, Draft, charge_from, located
from entroflux.formats.gene_rules import tidy_rule
from entroflux.formats.limits import MAX_REACTIONS, check_count
from entroflux.formats.scenario_file import is_scenario
from entroflux.formats.stored import TAG, from_stored
from entroflux.formats.text.decoding import decode, quoted
from entroflux.formats.text.json_text import parse_json, without_repeats
from entroflux.formats.text.numerals import parse_number
from entroflux.formats.text.yaml_text import parse_yaml
from entroflux.model.annotations import MEMBER_KINDS, Annotation, Compartment, Gene, Group
from entroflux.model.errors import InputError
from entroflux.model.network import Metabolite, Network, Reaction
from entroflux.model.values import number

_RAVEN_REFERENCES = {"eccodes": "ec-code", "smiles": "smiles", "inchis": "inchi"}


def read_json(data: bytes, name: str) -> Network:
    check_count(data.count(b'"lower_bound"'), MAX_REACTIONS, "reactions")
    text, assumptions = decode(data)
    content = parse_json(text)
    if isinstance(content, dict) and content.get("format") == TAG:
        return from_stored(content)
    _refuse_lookalikes(content)
    return _network(content, Draft(name, assumptions=[*assumptions]))


def read_yaml(data: bytes, name: str) -> Network:
    check_count(data.count(b" lower_bound:"), MAX_REACTIONS, "reactions")
    text, assumptions = decode(data)
    return _network(parse_yaml(text), Draft(name, assumptions=[*assumptions]))


def _refuse_lookalikes(content: Any) -> None:
    parts = content[:2] if isinstance(content, list) else [content]
    keys = {key for part in parts if isinstance(part, dict) for key in part}
    if "map_name" in keys or {"nodes", "canvas"} <= keys:
        raise InputError(
            "This is an Escher map: a drawing, with no bounds or objective. Open the model that "
            "it was drawn for."
        )
    if is_scenario(content):
        raise InputError(
            "This is a scenario: a set of changes to a model. Open the model first, then apply "
            "the scenario (--scenario FILE on the command line)."
        )
    if {"status", "dissipation"} <= keys:
        raise InputError("This is the result of a solve. Open the model that it came from.")


def _table(value: Any, what: str) -> dict[str, Any]:
    """YAML's ordered map is a list of tables with one entry each."""
    if isinstance(value, list) and all(isinstance(e, dict) and len(e) == 1 for e in value):
        pairs = [pair for each in value for pair in each.items()]
        return without_repeats(pairs)
    if not isinstance(value, dict):
        raise InputError(f"{what} should be a table of names and values.")
    return value


def _items(model: dict[str, Any], kind: str) -> list[dict[str, Any]]:
    listed = model.get(kind + "s")
    if isinstance(listed, dict):
        return [{"id": key, **_table(value, f"The {kind} {key}")} for key, value in listed.items()]
    if not isinstance(listed, list):
        raise InputError(f"This is not a cobra model: it has no list of '{kind}s'.")
    items = [_table(each, f"The {kind} number {n}") for n, each in enumerate(listed, start=1)]
    for n, each in enumerate(items, start=1):
        if not _text(each.get("id")):
            raise InputError(f"The {kind} number {n} has no id.")
    return items


def _text(value: Any) -> str:
    if isinstance(value, list):
        return "; ".join(each for each in value if isinstance(each, str))
    if isinstance(value, str):
        # JSON can spell half of a character, which no page or file could hold.
        return value if value.isascii() else value.encode(errors="replace").decode()
    return str(value) if isinstance(value, int) else ""


def _number(value: Any, what: str) -> Any:
    """Infinity has no spelling in JSON, so it comes as text. Reaction checks the rest."""
    if isinstance(value, list | dict):
        raise InputError(f"{what} must be a number.")
    if not isinstance(value, str):
        return value
    with located(what):
        return parse_number(value.lower().replace(".inf", "inf"))


def _network(content: Any, draft: Draft) -> Network:
    model = _table(content, "This is not a cobra model: the file")
    reactions = _items(model, "reaction")
    about = _table(model.get("metaData") or {}, "metaData") | model
    draft.name = _text(about.get("id")) or draft.name
    if title := _text(about.get("name")):
        draft.presentation["title"] = title
    for each in _items(model, "metabolite"):
        key, name, formula, compartment = (
            _text(each.get(field)) for field in ("id", "name", "formula", "compartment")
        )
        chemistry: Any = {
            "charge": charge_from(each.get("charge")),
            "annotation": _annotation(each),
        }
        draft.add_metabolite(Metabolite(key, name, formula, compartment, **chemistry))
    _read_about(model, draft)
    for each in reactions:
        _add_reaction(each, draft)
    draft.note(
        "A missing lower bound was taken as 0, and a missing upper bound as no limit",
        (_text(r["id"]) for r in reactions if not {"lower_bound", "upper_bound"} <= r.keys()),
    )
    draft.minimize = _text(model.get("objective_direction")).lower().startswith("min")
    draft.leave_out_unmarked()
    return draft.network()


def _add_reaction(given: dict[str, Any], draft: Draft) -> None:
    key = _text(given["id"])
    if "metabolites" not in given:
        raise InputError(f"The reaction {key} has no 'metabolites'.")
    terms = _table(given["metabolites"] or {}, f"The metabolites of {key}")
    for name in terms:
        if name not in draft.metabolites:
            raise InputError(f"{key} uses {quoted(name)}, which is not among the metabolites.")
    annotation = _annotation(given)
    draft.add_reaction(
        Reaction(
            key,
            {
                name: _number(value, f"The coefficient of {name} in {key}")
                for name, value in terms.items()
            },
            _number(given.get("lower_bound", 0), f"The lower bound of {key}"),
            _number(given.get("upper_bound", math.inf), f"The upper bound of {key}"),
            name=_text(given.get("name")),
            subsystem=_text(given.get("subsystem")),
            marked_biomass=BIOMASS_TERM in annotation.get("sbo", ()),
            gene_rule=tidy_rule(_text(given.get("gene_reaction_rule"))),
            annotation=annotation,
        )
    )
    if weight := given.get("objective_coefficient"):
        what = f"The objective coefficient of {key}"
        draft.weights[key] = number(_number(weight, what), what)


def _entries(value: Any) -> list[tuple[str, Any]]:
    """Those of a table, however it is spelled. What only describes a model never stops it."""
    if isinstance(value, dict):
        return [*value.items()]
    parts = value if isinstance(value, list) else []
    pairs = (each.items() if isinstance(each, dict) else [each] for each in parts)
    return [
        (_text(pair[0]), pair[1])
        for each in pairs
        for pair in each
        if isinstance(pair, list | tuple) and len(pair) == 2
    ]


def _annotation(item: dict[str, Any]) -> Annotation:
    found: dict[str, list[str]] = {}
    # RAVEN keeps these apart from the rest.
    apart = [(name, item[key]) for key, name in _RAVEN_REFERENCES.items() if key in item]
    for database, keys in (*_entries(item.get("annotation")), *apart):
        texts = map(_text, keys if isinstance(keys, list) else [keys])
        found.setdefault(_text(database), []).extend(filter(None, texts))
    return references.without_repeats(found)


def _listed(model: dict[str, Any], kind: str) -> Iterator[tuple[str, dict[str, Any]]]:
    listed = model.get(kind)
    for each in map(dict, map(_entries, listed if isinstance(listed, list) else [])):
        if key := _text(each.get("id")):
            yield key, each


def _read_about(model: dict[str, Any], draft: Draft) -> None:
    draft.annotation = _annotation(model)
    for key, name in _entries(model.get("compartments")):
        draft.compartments[_text(key)] = Compartment(_text(key), _text(name))
    for key, each in _listed(model, "genes"):
        draft.genes[key] = Gene(key, _text(each.get("name")), _annotation(each))
    for key, each in _listed(model, "groups"):
        listed = each.get("members")
        members = [dict(_entries(e)) for e in listed] if isinstance(listed, list) else []
        kinds = [_text(member.get("type")).lower() for member in members]
        known: Any = [
            (kind, _text(member.get("idRef")))
            for kind, member in zip(kinds, members, strict=True)
            if kind in MEMBER_KINDS
        ]
        kind = _text(each.get("kind")) or "collection"
        draft.groups[key] = Group(key, _text(each.get("name")), kind, known, _annotation(each))
