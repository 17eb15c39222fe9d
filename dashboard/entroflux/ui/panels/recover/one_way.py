"""From one-way fluxes to the c that gives them."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from dash import Dash, Input, Output, ctx, html

from entroflux.analysis.thermodynamics.recover import NotFeasibleError, Recovery, recover_c
from entroflux.formats.tables.fluxes import read_fluxes, write_fluxes
from entroflux.maps.colouring import Colouring
from entroflux.model.errors import EntrofluxError, InputError
from entroflux.model.laws import LAWS
from entroflux.model.wording import format_number
from entroflux.pipeline import solve
from entroflux.solvers.registry import ENTROPY
from entroflux.solvers.structure import on_loop
from entroflux.ui.core.edits import Edit, at, drop, put, send
from entroflux.ui.core.feed import action
from entroflux.ui.core.options import Options, optional
from entroflux.ui.core.page import Page
from entroflux.ui.panels.recover.answers import Answer, Question, verdict
from entroflux.ui.widgets.basics import note, row, symbol, table
from entroflux.ui.widgets.listing import left_out, reaction_link
from entroflux.ui.widgets.pasting import pasted_table
from entroflux.ui.widgets.spotlight import off_the_map, spotlight

PANEL = "recover"
_COLUMNS, _DIGITS, _LISTED = ("forward", "reverse"), 9, 8


class RecoverOptions(Options, panel=PANEL):
    lit = optional(list)
    """The reactions at fault."""


_LIT = RecoverOptions.lit
_REPRODUCING = "c", "c_shift", "law", "respect_bounds", "knock_outs", "boundary_fluxes"
_PRESENT, _DOUBLED, _BROKEN = "recover-fill", "recover-double", "recover-break"
_FILLS = {_PRESENT: "the present state", _DOUBLED: "twice that", _BROKEN: "a broken loop"}


def layout(page: Page) -> list[Any]:
    text = write_fluxes({}, _COLUMNS, _DIGITS)
    with suppress(EntrofluxError):
        text = _present(page)
    fills = (html.Button(label, id=name, className="chip") for name, label in _FILLS.items())
    return [
        html.P(
            [
                "Any one-way fluxes that obey thermodynamics solve ",
                symbol("EP"),
                " for some ",
                symbol("c"),
                ". Edit these or paste your own, to find that c or the law that they break.",
            ]
        ),
        pasted_table(page, "recover-table", f"One-way fluxes ({page.units.flux})", text),
        row(html.Small("Fill with"), *fills),
        _QUESTION.layout(),
        note(
            "c = −½ log(",
            symbol("v_f"),
            " ",
            symbol("v_r"),
            "). Give four digits or more; 0 and 0 shuts a reaction. ",
            "The table is filled, and the result solved, under the entropy law, which "
            "Theorem 2 is about." * (not _has_own_table(page)),
        ),
    ]


def _has_own_table(page: Page) -> bool:
    """Whether the law's own one-way fluxes have Δu = ρ log(v_r / v_f)."""
    return page.setting.flux_law.entropic or page.setting.flux_law.kinetic


def _present(page: Page, variant: str = _PRESENT) -> str:
    network, scenario = page.network, page.scenario
    state = (
        page.state if _has_own_table(page) else solve(network, scenario.updated(law=ENTROPY.name))
    )
    fluxes = np.array([state.forward, state.reverse]) * (2 if variant == _DOUBLED else 1)
    if variant == _BROKEN:
        looping = on_loop(network, state.roles, state.setting.clamps) & (state.forward > 0)
        if not (steepness := np.where(looping, np.abs(state.delta_u), 0.0)).any():
            raise InputError("No loop carries flux here, so there is none to break.")
        # The same amount more each way leaves mass balance alone, and changes only that Δu.
        fluxes[:, steepness.argmax()] += fluxes[:, steepness.argmax()].max()
    pairs = {network.reaction_ids[j]: fluxes[:, j] for j in state.roles.internal}
    return write_fluxes(pairs, _COLUMNS, _DIGITS)


def colouring(page: Page) -> Colouring | None:
    if not (lit := [*map(str, RecoverOptions(page).lit or ())]):
        return None
    return replace(spotlight(page, lit), flagged=frozenset(lit), flag="at fault in your table")


def _edits(page: Page, found: Recovery) -> list[Edit]:
    changes = found.state.scenario.changes()
    if LAWS.get(page.network.law) is ENTROPY:
        del changes["law"]
    places = ((name, at("scenario", name)) for name in _REPRODUCING)
    return [put(place, changes[name]) if name in changes else drop(place) for name, place in places]


def _reproduced(page: Page, found: Recovery) -> list[Any]:
    before = {key: page.setting.c[page.network.column(key)] for key in found.c}
    moved = sorted(found.c, key=lambda key: -round(abs(found.c[key] - before[key]), 6))
    if len(moved) > _LISTED:
        moved = [key for key in moved if round(found.c[key] - before[key], 6)]
    rows = [
        (
            reaction_link(page, key),
            format_number(before[key]),
            format_number(round(found.c[key], 6)),
        )
        for key in moved[:_LISTED]
    ]
    given = found.state.scenario.boundary_fluxes != page.scenario.boundary_fluxes
    return [
        verdict(
            "lawful",
            "Reproduced. With the recovered c, EP returns every one-way flux to a relative ",
            f"{format_number(found.deviation, 1)}. ",
            "They need boundary fluxes of their own, which replace FBA's." * given,
        ),
        table(["Reaction", "Before", symbol("c")], rows) if rows else note("No c has changed."),
        left_out(len(moved), _LISTED),
    ]


def _at_fault(page: Page, error: NotFeasibleError) -> list[str]:
    if error.loop:
        return list(error.loop.turns)
    worst = next(iter(error.surplus))
    return [each.id for each in page.network.reactions if worst in each.stoichiometry]


def recover(page: Page, text: bytes) -> Answer:
    try:
        rows = read_fluxes(text, page.network, *_COLUMNS)
        found = recover_c(page.network, {k: (f, r) for k, (f, r) in rows.items()}, page.scenario)
    except NotFeasibleError as error:
        lit = _at_fault(page, error)
        return [verdict("impossible", str(error)), off_the_map(page, lit)], [put(_LIT, lit)]
    except EntrofluxError as error:
        return verdict("strained", str(error)), [drop(_LIT)]
    return _reproduced(page, found), [*_edits(page, found), drop(_LIT)]


_QUESTION = Question("recover", "Recover c and reproduce them", recover)


def callbacks(app: Dash) -> None:
    _QUESTION.callbacks(app)
    clicks = (Input(name, "n_clicks") for name in _FILLS)

    @action(app, Output("recover-table", "value"), _QUESTION.shown, *clicks)
    def fill(page: Page, *_: Any) -> tuple[str, None]:
        send(drop(_LIT))
        return _present(page, str(ctx.triggered_id)), None
