"""The choice of what to sweep and what to show. It is kept in the view, so a link carries it."""

from dataclasses import dataclass
from typing import Any

from dash import html

from entroflux.analysis.scans.outputs import OUTPUTS, Output
from entroflux.analysis.scans.parameters import KINDS, Among, Parameter
from entroflux.analysis.scans.sweep import spaced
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
    parameter: Parameter
    values: list[float]


def chosen_axis(page: Page, axis: str) -> Axis:
    parameter = _parameter(page, axis)
    start, stop, count = (
        page.view.option("sweep", f"{axis}_{name}", float(default))
        for name, default in _numbers(page, parameter).items()
    )
    return Axis(parameter, spaced(start, stop, count, log=KINDS[parameter.kind].positive))


def chosen_output(page: Page) -> Output:
    kind = page.view.option("sweep", "of_kind", "")
    kind = kind if kind in OUTPUTS else first_output(page)
    among = OUTPUTS[kind][1]
    usual = first_id(page, "internal" if among == "reaction" else among)
    return Output(kind, _id(page, "of", among) or usual)


def form(page: Page) -> list[Any]:
    output, shown = chosen_output(page), {name: title for name, (title, _) in OUTPUTS.items()}
    if not page.setting.objective.weights:
        del shown["objective"]
    what = choice("Show", _at("of", "kind"), shown, first_output(page))
    return [
        _row("of", what, _picker(page, "of", OUTPUTS[output.kind][1], output.id)),
        _axis_row(page, "x", "Against"),
        _axis_row(page, "y", "For a plane, also"),
    ]


def _axis_row(page: Page, axis: str, label: str) -> Any:
    parameter, usual = _parameter(page, axis), first_parameters(page)[AXES.index(axis)]
    kinds = {name: KINDS[name].title for name in kinds_for(page)}
    refit = drop(_at(axis, "from")), drop(_at(axis, "to"))
    boxes = [
        number_box(name, _at(axis, name), default)
        for name, default in _numbers(page, parameter).items()
    ]
    log = html.Small("on a log scale") if KINDS[parameter.kind].positive else None
    return _row(
        axis,
        choice(label, _at(axis, "kind"), kinds, usual.kind, also=refit),
        _picker(page, axis, KINDS[parameter.kind].among, parameter.id, *refit),
        html.Div([*boxes, log], className="span"),
    )


def _row(name: str, *children: Any) -> Any:
    return html.Div(list(children), className="sweep-row", **attributes(data_sweep=name))


def _picker(page: Page, row: str, among: Among | None, key: str, *also: Edit) -> Any:
    if not among or not key:
        return None
    name = name_of(page.network, among, key)
    prompt = key if name == key else f"{name} ({key})"
    return search(prompt, among, put(_at(row, "id"), PICKED), *also)


def _parameter(page: Page, axis: str) -> Parameter:
    usual = first_parameters(page)[AXES.index(axis)]
    kind = page.view.option("sweep", f"{axis}_kind", "")
    kind = kind if kind in kinds_for(page) else usual.kind
    among = KINDS[kind].among
    key = usual.id if among == KINDS[usual.kind].among else first_id(page, among)
    return Parameter(kind, _id(page, axis, among) or key)


def _id(page: Page, row: str, among: Among | None) -> str:
    """The user's pick, while it suits the chosen kind."""
    key, network = page.view.option("sweep", f"{row}_id", ""), page.network
    known = network.metabolite_index if among == "metabolite" else network.reaction_index
    if not among or key not in known:
        return ""
    return "" if among == "internal" and page.roles.kinds[known[key]] == "boundary" else key


def _numbers(page: Page, parameter: Parameter) -> dict[str, float]:
    start, stop = first_span(page, parameter)
    return {"from": start, "to": stop, "points": first_count(page)}


def _at(row: str, name: str) -> Path:
    return option("sweep", f"{row}_{name}")
