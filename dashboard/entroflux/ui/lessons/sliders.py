"""The control for each of a step's knobs: the sidebar's own, wherever it has one."""

import json
import math
from collections.abc import Iterator
from typing import Any

from dash.development.base_component import Component

from entroflux.lessons.knobs import Knob
from entroflux.lessons.scene import Scene
from entroflux.maps.units import round_up
from entroflux.model.errors import InputError
from entroflux.ui.core.page import Page
from entroflux.ui.widgets import circuits, gibbs
from entroflux.ui.widgets.clamps import ClampOptions, clamp_controls
from entroflux.ui.widgets.controls import control, member, number_box, slider, switch
from entroflux.ui.widgets.decades import log_slider
from entroflux.ui.widgets.law_controls import all_c_slider, controls_of
from entroflux.ui.widgets.sliders import RESISTANCE, bounds_slider

# On a card, no section's heading says what a slider sets.
_SETS = {"c": "c", "r": "resistance", "battery": "battery", "clamp": "potential"}


def control_for(scene: Scene, knob: Knob) -> Component:
    """As it is at the step's start, so that it does not depend on what was moved since."""
    view = {**scene.start["view"], "sliders": [knob.key]}
    origins = {"origins": scene.start["scenario"].get("clamps", {})}
    view["options"] = {**view.get("options", {}), ClampOptions.panel: origins}
    page = Page({**scene.start, "model": scene.step.model, "view": view})
    own = _with_gibbs(page, knob)
    for each in _controls(_candidates(page, scene, knob) if own is None else own):
        spec = json.loads(getattr(each, "data-control"))
        if spec["path"] == knob.path:
            return control(**_for_lesson(spec, scene, knob))
    raise InputError(
        f"The page has no slider for '{knob}' here. Under the law '{page.setting.law}', check that "
        "it applies; a clamp needs a 'set clamp' first."
    )


def _for_lesson(spec: dict[str, Any], scene: Scene, knob: Knob) -> dict[str, Any]:
    """It says what it sets, marks where the step's move ends, and gives no answer away."""
    if knob.name in _SETS:
        spec |= {"label": f"{spec['label']}: {_SETS[knob.name]}", "detail": ""}
    if knob.name == "c":
        spec["ends"] = RESISTANCE
    for move in [] if scene.step.challenge else scene.step.moves:
        if move.knob == knob and math.isfinite(move.value):
            spec["marks"] = {"Move to here": move.value}
    return spec


def _candidates(page: Page, scene: Scene, knob: Knob) -> Any:
    key, path, network = knob.key, knob.path, page.network
    match knob.name:
        case "lower" | "upper" | "fixed":
            return bounds_slider(page, key)
        case "clamp":
            return clamp_controls(page, key)
        case "concentration":
            metabolite = network.metabolite(key)
            return log_slider(f"{metabolite.label} at the start", path, metabolite.concentration)
        case "c_shift":
            return all_c_slider()
        case "push":
            start, after = scene.moments["start"], scene.moments["after"]
            reach = round_up(1.1 * max(abs(each.of("push", "")) for each in (start, after)) or 5)
            reach = max(reach, 1.0)
            return slider("Push round the loop", path, 0, (-reach, reach), reach / 50)
        case "knock-out":
            return member(f"Knock out {network.reaction(key).label}", path, key)
        case "respect-bounds":
            return switch("Respect bounds", path)
        case "battery" if page.setting.flux_law.circuit:
            return circuits.sliders(page, key)
    return controls_of(page).of_reaction(page, key)


def _with_gibbs(page: Page, knob: Knob) -> Any:
    key, path, network = knob.key, knob.path, page.network
    match knob.name:
        case "gibbs":
            return gibbs.gibbs_switch(page)
        case "ph":
            return gibbs.ph_slider(page, key)
        case "voltage":
            # A lesson's sentences give it in volts.
            rest = gibbs.as_loaded(network).voltage[key]
            return slider(f"Voltage of {key} (V)", path, rest, gibbs.VOLTAGE_SPAN, 0.005)
        case "temperature":
            return gibbs.temperature_box(page)
        case "energy" | "reaction-energy":
            return number_box(f"Standard energy of {key} (kJ/mol)", path, None)
        case "concentration" if page.gibbs and (energies := page.state.energies):
            rest = float(f"{energies.expected_concentration[network.row(key)]:.3g}")
            return log_slider(f"{network.metabolite(key).label} (mol/L)", path, rest, kept=True)
    return None


def _controls(tree: Any) -> Iterator[Component]:
    if isinstance(tree, list):
        for each in tree:
            yield from _controls(each)
    elif hasattr(tree, "data-control"):
        yield tree
    elif isinstance(tree, Component):
        yield from _controls(getattr(tree, "children", None))
