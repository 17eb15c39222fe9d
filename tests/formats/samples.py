"""One small network in every format, and an optimum that owes nothing to our solvers."""

import io
import json
import math
from dataclasses import fields

import numpy as np
import openpyxl
import scipy.io
import yaml
from scipy.optimize import Bounds, LinearConstraint, milp

from entroflux.formats.read import read_bytes

ROWS = [
    ["ID", "Equation", "Lower bound", "Upper bound", "Objective"],
    ["FEED", "--> S", 0, 7.5, 0],
    ["CUT", "S <=> 2 P", -1500, 1500, 0],
    ["DRAIN", "P -->", 0, 1500, 1],
]
LIST = (
    "FEED: --> S [0, 7.5]\nCUT: S <=> 2 P [-1500, 1500]\nDRAIN: P --> [0, 1500]\nmaximize DRAIN\n"
)
CORE = {
    "FEED": ({"S": 1}, 0, 7.5),
    "CUT": ({"S": -1, "P": 2}, -1500, 1500),
    "DRAIN": ({"P": -1}, 0, 1500),
}


def read(content):
    return read_bytes(content.encode() if isinstance(content, str) else content, "upload")


def core(network):
    return {each.id: (each.stoichiometry, each.lower, each.upper) for each in network.reactions}


def is_the_sample(network):
    return core(network) == CORE and network.objective.weights == {"DRAIN": 1}


def content(network):
    return {f.name: getattr(network, f.name) for f in fields(network) if f.name != "assumptions"}


def _references(each):
    listed = {k: [ids] if isinstance(ids, str) else ids for k, ids in each.annotation.items()}
    return {database: set(ids) for database, ids in listed.items()}


def _described(model):
    return {
        "metabolites": {
            each.id: (each.name, each.formula or "", each.compartment, each.charge)
            for each in model.metabolites
        },
        "genes": {each.id: each.name.removeprefix(f"G_{each.id}") for each in model.genes},
        "references": [
            {each.id: _references(each) for each in items}
            for items in (model.reactions, model.metabolites, model.genes)
        ],
    }


def our_fields(network):
    return _described(network) | {
        "equations": core(network),
        "rules": {each.id: (each.name, each.gene_rule) for each in network.reactions},
        "compartments": {each.id: each.name for each in network.compartments},
    }


def cobra_fields(model):
    """What `our_fields` gives, from a cobra.Model."""
    return _described(model) | {
        "equations": {
            each.id: ({m.id: value for m, value in each.metabolites.items()}, *each.bounds)
            for each in model.reactions
        },
        "rules": {each.id: (each.name, each.gene_reaction_rule) for each in model.reactions},
        "compartments": model.compartments,
    }


def optimum(network):
    sign = 1 if network.objective.minimize else -1
    cost = [sign * network.objective.weights.get(key, 0) for key in network.reaction_ids]
    # Dense, as scipy 1.14 refuses a sparse matrix with 64-bit indices here.
    rows = [LinearConstraint(network.matrix.toarray(), 0, 0)] + [
        LinearConstraint([c.terms.get(key, 0) for key in network.reaction_ids], c.lower, c.upper)
        for c in network.constraints
    ]
    found = milp(cost, constraints=rows, bounds=Bounds(network.lower, network.upper))
    return sign * found.fun if found.success else math.nan


def delimited(rows=ROWS, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def workbook(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def as_dict():
    reactions = [
        {"id": key, "metabolites": dict(terms), "lower_bound": lower, "upper_bound": upper}
        for key, (terms, lower, upper) in CORE.items()
    ]
    reactions[-1]["objective_coefficient"] = 1
    return {"id": "cut", "metabolites": [{"id": "S"}, {"id": "P"}], "reactions": reactions}


def mat(compressed=False, **changes):
    model = {
        "rxns": np.array(list(CORE), dtype=object),
        "mets": np.array(["S", "P"], dtype=object),
        "S": np.array([[1.0, -1, 0], [0, 2, -1]]),
        "lb": [0, -1500, 0],
        "ub": [7.5, 1500, 1500],
        "c": [0, 0, 1],
    }
    scipy.io.savemat(stream := io.BytesIO(), {"m": model | changes}, do_compression=compressed)
    return stream.getvalue()


def sbml_reaction(key, terms, bounds=None, weight=0, reversible="true"):
    """In the old COBRA style, with the bounds in a kinetic law."""
    body = "".join(
        f"<listOf{side}>"
        + "".join(
            f'<speciesReference species="{name}" stoichiometry="{abs(value)}"/>'
            for name, value in terms.items()
            if value * sign > 0
        )
        + f"</listOf{side}>"
        for side, sign in (("Reactants", -1), ("Products", 1))
    )
    if bounds:
        names = "LOWER_BOUND", "UPPER_BOUND", "OBJECTIVE_COEFFICIENT"
        pairs = zip(names, (*bounds, weight), strict=True)
        parameters = "".join(f'<parameter id="{name}" value="{value}"/>' for name, value in pairs)
        body += f"<kineticLaw><listOfParameters>{parameters}</listOfParameters></kineticLaw>"
    return f'<reaction id="{key}" reversible="{reversible}">{body}</reaction>\n'


def sbml(species, reactions, more=""):
    """A species whose name starts with $ is flagged as a boundary species."""
    listed = "".join(
        f'<species id="{key.lstrip("$")}" boundaryCondition="{str(key[0] == "$").lower()}"/>\n'
        for key in species.split()
    )
    return (
        f'<?xml version="1.0"?>\n<sbml level="2">\n<model id="m"><listOfSpecies>{listed}'
        f"</listOfSpecies><listOfReactions>{''.join(reactions)}</listOfReactions>{more}</model></sbml>"
    )


def every_format():
    old = [sbml_reaction(k, t, (lo, hi), int(k == "DRAIN")) for k, (t, lo, hi) in CORE.items()]
    return {
        "list": LIST.encode(),
        "csv": delimited().encode(),
        "json": json.dumps(as_dict(), indent=1).encode(),
        "yaml": yaml.safe_dump(as_dict()).encode(),
        "sbml": sbml("S P", old).encode(),
        "mat": mat(),
        "xlsx": workbook(Reactions=ROWS),
    }
