"""Circuits, clamps, bounds and mass action on the page."""

import math

import pytest
from playwright.sync_api import expect


def pick(app, prompt, query):
    app.at_rest()
    box = app.page.get_by_placeholder(prompt)
    box.fill(query)
    app.page.get_by_role("listbox").get_by_role("option").filter(has_text=query).first.click()


def readout(app, name):
    return app.page.locator(f'[data-readout="{name}"]').first


def test_a_clamp_is_dragged_released_and_set_again_where_it_floats(app):
    app.open("rate_limiting")
    app.drag(app.page.locator('[data-clamp="A"] [role=slider]'), -200, steps=25)
    expect(app.page.locator('[data-clamp="A"] input')).to_have_value("-3")
    expect(readout(app, "supply A")).to_contain_text("takes")

    app.page.get_by_label("Release A").click()
    app.shows(0)
    app.page.get_by_role("button", name="Reset").click()
    pick(app, "Clamp a metabolite…", "B")
    expect(app.page.locator('[data-clamp="B"] input')).to_have_value("4.816")
    app.type_into('[data-clamp="B"]', 5)
    expect(readout(app, "supply A")).to_have_text("supplies 0")
    app.type_into('[data-clamp="B"]', 4.816)
    assert app.state()["scenario"] == {"clamps": {"B": 4.816}}


def test_a_circuit_pays_for_its_heat_and_switches_to_its_twin(app):
    app.open("divider")
    app.type_into('[data-r="LOAD"]', 20)
    app.type_into('[data-battery="BATTERY"]', 4)
    for name in ("heat", "batteries"):
        app.shows(16 / 20.01, f'[data-readout="power {name}"]')

    app.open("chain", panel="twin")
    expect(app.page.locator("#twin-name")).to_have_text("Step 1")
    app.page.get_by_role("button", name="Switch to the circuit twin").click()
    app.shows(3 * 4**2)
    app.page.get_by_role("button", name="Switch to the entropy law").click()
    app.shows(3 * 4 * 2 * math.asinh(2))


def test_rate_constants_on_a_loop_move_together(app):
    app.open("loop", {"law": "mass-action"}, panel="kinetics")
    before = app.page.locator("#dissipation").inner_text()
    app.drag(app.page.locator('[data-kr="R3"] [role=slider]'), 40)
    expect(app.page.locator("#dissipation")).not_to_have_text(before)
    expect(readout(app, "laws-hold")).to_contain_text("laws hold")
    scenario = app.state()["scenario"]
    assert scenario["kf"]["R3"] == pytest.approx(scenario["kr"]["R3"]) != 100

    app.open("enzyme", {"clamps": {"S": 8}}, panel="kinetics")
    expect(app.page.locator("#saturation-chart .js-line")).to_be_attached()
    app.type_into('[data-concentration="E"]', 1.5)
    expect(readout(app, "supply S")).to_contain_text("supplies 20")


def test_the_page_says_when_bounds_leave_no_freedom(app):
    app.open("loop", {"bounds": {"R3": [0, None]}}, panel="bounds")
    panel = app.page.locator('[data-panel="bounds"]')
    expect(panel).to_contain_text("1 reaction against bounds")
    panel.get_by_label("Respect bounds").check()
    expect(panel.get_by_role("row").filter(has_text="C to A")).to_contain_text("∞")
    app.page.get_by_label("Close the panel").click()
    app.type_into('[data-c="R1"]', 1)
    expect(readout(app, "no freedom")).to_contain_text("no flux")
