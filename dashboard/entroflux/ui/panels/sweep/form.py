"""The choice of what to sweep and what to show. It is kept in the view, so a link carries it."""

from dataclasses import dataclass
from typing import Any

from dash import html

from entroflux.analysis.scans.sweep import spaced
from entroflux.model.parameters import Subject
from entroflux.model.quantities import QUANTITIES, Output
from entroflux.model.variables import SWEPT, Variable, variable_kind
from entroflux.ui.core.edits import Edit, Path, drop, option, put
from entroflux.ui.core.page import Page
from entroflux.ui.panels.sweep.defaults import (
    first_count,
    first_id,
    first_output,
    first_parameters,
    first_span,
    kinds_for,
)
from entroflux.ui.panels.sweep.labels import name_of
from entroflux.ui.widgets.basics import attributes
from entroflux.ui.widgets.controls import PICKED, choice, number_box, search

AXES = "x", "y"
CHOICES = tuple(
    f"view.options.sweep.{row}_{name}" for row in (*AXES, "of") for name in ("kind", "id")
)
"""What the form's own shape depends on."""


@dataclass(frozen=True)
class Axis:
    variable: Variable
    values: list[float]


def chosen_axis(page: Page, axis: str) -> Axis:
    variable = _parameter(page, axis)
    start, stop, count = (
        page.view.option("sweep", f"{axis}_{name}", float(default))
        for name, default in _numbers(page, variable).items()
    )
    return Axis(variable, spaced(start, stop, count, log=variable.parameter.log))


def chosen_output(page: Page) -> Output:
    kind = page.view.option("sweep", "of_kind", "")
    kind = kind if kind in QUANTITIES else first_output(page)
    among = QUANTITIES[kind].subject
    usual = first_id(page, "internal" if among == "reaction" else among)
    return Output(kind, _id(page, "of", among) or usual)


def form(page: Page) -> list[Any]:
    output, shown = chosen_output(page), _outputs(page)
    what = choice("Show", _at("of", "kind"), shown, first_output(page))
    return [
        _row("of", what, _picker(page, "of", output.quantity.subject, output.id)),
        _axis_row(page, "x", "Against"),
        _axis_row(page, "y", "For a plane, also"),
    ]


def _outputs(page: Page) -> dict[str, str]:
    setting, law = page.setting, page.setting.flux_law
    has: dict[str, object] = {"objective": setting.objective.weights, "supply": setting.clamps}
    has |= {"forward": law.one_way, "reverse": law.one_way, "concentration": law.kinetic}
    return {name: each.title for name, each in QUANTITIES.items() if has.get(name, True)}


def _axis_row(page: Page, axis: str, label: str) -> Any:
    variable, usual = _parameter(page, axis), first_parameters(page)[AXES.index(axis)]
    kinds = {
        str(variable).partition(":")[0] if name == variable.name else name: SWEPT[name].title
        for name in kinds_for(page)
    }
    refit = drop(_at(axis, "from")), drop(_at(axis, "to"))
    boxes = [
        number_box(name, _at(axis, name), default)
        for name, default in _numbers(page, variable).items()
    ]
    log = html.Small("on a log scale") if variable.parameter.log else None
    return _row(
        axis,
        choice(label, _at(axis, "kind"), kinds, usual.name, also=refit),
        _picker(page, axis, variable.kind.subject, variable.id, *refit),
        html.Div([*boxes, log], className="span"),
    )


def _row(name: str, *children: Any) -> Any:
    return html.Div(list(children), className="sweep-row", **attributes(data_sweep=name))


def _picker(page: Page, row: str, among: Subject | None, key: str, *also: Edit) -> Any:
    if not among or not key:
        return None
    name = name_of(page.network, among, key)
    prompt = key if name == key else f"{name} ({key})"
    return search(prompt, among, put(_at(row, "id"), PICKED), *also)


def _parameter(page: Page, axis: str) -> Variable:
    usual = first_parameters(page)[AXES.index(axis)]
    spelling = page.view.option("sweep", f"{axis}_kind", "")
    if not (chosen := variable_kind(spelling)) or chosen.name not in kinds_for(page):
        chosen, spelling = usual.kind, ""
    kind = chosen.name
    among = SWEPT[kind].subject
    key = usual.id if among == usual.kind.subject else first_id(page, among)
    return Variable(kind, _id(page, axis, among) or key, spelling)


def _id(page: Page, row: str, among: Subject | None) -> str:
    """The user's pick, while it suits the chosen kind."""
    key, network = page.view.option("sweep", f"{row}_id", ""), page.network
    known = network.metabolite_index if among == "metabolite" else network.reaction_index
    if not among or key not in known:
        return ""
    return "" if among == "internal" and page.roles.kinds[known[key]] == "boundary" else key


def _numbers(page: Page, variable: Variable) -> dict[str, float]:
    start, stop = first_span(page, variable)
    return {"from": start, "to": stop, "points": first_count(page)}


def _at(row: str, name: str) -> Path:
    return option("sweep", f"{row}_{name}")
