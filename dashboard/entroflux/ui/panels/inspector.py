"""The inspector: everything about the selected reaction or metabolite, and its controls."""

from typing import Any

import numpy as np
from dash import Dash, html

from entroflux.model.equation import equation
from entroflux.model.network import Metabolite, Reaction
from entroflux.model.wording import format_number
from entroflux.ui.core.edits import add, at, drop, put, remove, select
from entroflux.ui.core.features import Panel
from entroflux.ui.core.feed import Feed
from entroflux.ui.core.page import Page
from entroflux.ui.widgets.basics import button, note, readout, row, section, symbol, table
from entroflux.ui.widgets.clamps import clamp_controls
from entroflux.ui.widgets.controls import PICKED, PICKED_KIND, search
from entroflux.ui.widgets.law_controls import controls_of
from entroflux.ui.widgets.shortlist import STRUCTURE
from entroflux.ui.widgets.sliders import bounds_slider

_TRAFFIC = Feed("traffic")
_LISTED = 12


def _selected(page: Page) -> Reaction | Metabolite | None:
    network, view = page.network, page.view
    if view.reaction in network.reaction_index:
        return network.reaction(view.reaction)
    return (
        network.metabolite(view.metabolite) if view.metabolite in network.metabolite_index else None
    )


def _layout(page: Page) -> list[Any]:
    subject = _selected(page)
    if subject is None:
        return [
            html.P("Click a reaction or a metabolite on the map, or find one by name."),
            search("Find a reaction or a metabolite…", "any", select(PICKED_KIND, PICKED)),
        ]
    if isinstance(subject, Reaction):
        details, body = [subject.subsystem], _reaction(page, subject)
    else:
        details, body = [subject.formula, subject.compartment], _metabolite(page, subject)
    about = " · ".join(filter(None, [subject.id * bool(subject.name), *details]))
    around = (
        put(at("view.framing.part"), "neighbourhood"),
        put(at("view.framing.around"), [subject.id]),
    )
    return [
        html.H2([subject.label, " ", html.Small(about)]),
        None if _is_drawn(page, subject) else note("It is not on this map."),
        *body,
        note(
            button(
                "Show its neighbourhood on the map", *around, drop(at("view.zoom")), style="link"
            )
        ),
    ]


def _is_drawn(page: Page, subject: Reaction | Metabolite) -> bool:
    drawn = page.drawn
    return subject.id in (drawn.reactions if isinstance(subject, Reaction) else drawn.metabolites)


def _reaction(page: Page, reaction: Reaction) -> list[Any]:
    key, units, network = reaction.id, page.units, page.network
    internal = page.roles.kinds[network.column(key)] == "internal"
    facts = [
        ([symbol("v"), " net flux"], "v", units.flux),
        ([symbol("v_f"), " forward"], "vf", units.flux),
        ([symbol("v_r"), " reverse"], "vr", units.flux),
        ([symbol("FBA"), " flux"], "fba", units.flux),
        (symbol("Δu"), "du", units.energy),
        ("Dissipation", "heat", units.power),
    ]
    partners = sorted(reaction.stoichiometry.items(), key=lambda term: term[1])
    terms = [
        (
            _link("metabolite", network.metabolite(each)),
            format_number(n),
            readout(f"u {each}"),
            readout(f"term {each}"),
        )
        for each, n in partners
    ]
    law = controls_of(page)
    out = key in page.setting.scenario.knock_outs
    knock = (remove if out else add)(at("scenario.knock_outs"), key)
    if key in page.view.sliders:
        keep = button("Remove from the sidebar", remove(at("view.sliders"), key))
    else:
        keep = button("Keep in the sidebar", add(at("view.sliders"), key))
    return [
        html.P(equation(reaction), className="equation"),
        note(readout("inspect role")),
        section(law.heading(page), *law.of_reaction(page, key)) if internal else None,
        section(
            "Bounds",
            bounds_slider(page, key),
            row(
                button("Restore" if out else "Knock out", knock, style="primary" * out),
                keep,
            ),
        ),
        section(
            "Now", table((), ((a, readout(f"inspect {b}"), html.Small(c)) for a, b, c in facts))
        ),
        section(
            ["How potentials add up to ", symbol("Δu")],
            table(
                ("", "count", symbol("u"), "term"),
                [*terms, (html.B(f"Δu ({units.energy})"), "", "", html.B(readout("inspect du")))],
            ),
        ),
    ]


def _metabolite(page: Page, metabolite: Metabolite) -> list[Any]:
    ground = at("scenario.ground")
    if page.setting.scenario.ground == (metabolite.id,):
        zero = button("Stop using it as ground", drop(ground))
    else:
        zero = button("Set as ground", put(ground, [metabolite.id]))
    potential = readout(f"u {metabolite.id}")
    return [
        table((), [([symbol("u"), " potential"], potential, html.Small(page.units.energy))]),
        row(zero),
        note("The ground is where potentials are counted from. It changes no flux and no Δu."),
        section("Clamp", clamp_controls(page, metabolite.id)),
        _TRAFFIC.around(watch=[*_TRAFFIC.watch, "view.selected"]),
    ]


def _traffic(page: Page) -> list[Any]:
    network, metabolite = page.network, _selected(page)
    if not isinstance(metabolite, Metabolite):
        return []
    partners = network.matrix[[network.row(metabolite.id)], :].tocoo()
    rates = (partners.data * page.state.flux[partners.col]).round(9)
    order = np.argsort(-np.abs(rates), kind="stable")

    def listed(title: str, sign: int) -> Any:
        found = [i for i in order if np.sign(rates[i]) == sign]
        rows = [
            (_link("reaction", network.reactions[partners.col[i]]), format_number(abs(rates[i])))
            for i in found[:_LISTED]
        ]
        more = note(f"and {len(found) - _LISTED} more") if len(found) > _LISTED else None
        heading = [title, " ", html.Small(page.units.flux)]
        return section(heading, table((), rows), more) if found else None

    return [listed("Made by", 1), listed("Used by", -1), listed("Idle", 0)]


def _link(kind: str, subject: Reaction | Metabolite) -> Any:
    return button(subject.label, select(kind, subject.id), style="link", title=subject.id)


def _readouts(page: Page) -> dict[str, str]:
    subject, state, factor = _selected(page), page.state, page.units.factor
    if subject is None:
        return {}

    def potential(key: str) -> float:
        return round(float(state.potential[page.network.row(key)]) * factor, 9)

    if isinstance(subject, Metabolite):
        return {f"u {subject.id}": format_number(potential(subject.id), 5)}
    j = page.network.column(subject.id)
    numbers = {
        "inspect v": round(state.flux[j], 9),
        "inspect vf": state.forward[j],
        "inspect vr": state.reverse[j],
        "inspect fba": round(state.fba_flux[j], 9),
        "inspect du": round(state.delta_u[j] * factor, 9),
        "inspect heat": round(state.reaction_dissipation[j] * factor, 9),
        **{f"u {key}": potential(key) for key in subject.stoichiometry},
        **{f"term {key}": n * potential(key) for key, n in subject.stoichiometry.items()},
    }
    role = f"{state.roles.kinds[j].capitalize()} ({state.roles.reasons[j]})."
    role += " It runs against its bounds." * bool(state.outside_bounds[j])
    return {"inspect role": role} | {
        name: format_number(value, 5) for name, value in numbers.items()
    }


def _callbacks(app: Dash) -> None:
    _TRAFFIC.renders(app, _traffic)


INSPECTOR = Panel(
    "inspector",
    "Inspector",
    "Explore",
    10,
    _layout,
    _callbacks,
    rebuild_on=(*STRUCTURE, "view.selected"),
    readouts=_readouts,
)
