import io
import math

import openpyxl
import pytest
from playwright.sync_api import expect

from entroflux import Scenario, solve
from entroflux.analysis.sensitivity.gradient import sensitivity
from tests.networks import core

TWO_ROUTES = "IN: --> A [0, 10]\nR1: A <=> B\nR2: A <=> B\nOUT: B -->\nmaximize OUT"


def order(page):
    return page.locator("[data-ranked]").evaluate_all("rows => rows.map(r => r.dataset.ranked)")


def test_the_ranking_holds_still_under_its_slider(app):
    page = app.open(panel="sensitivity").page
    app.shows(2196.76, "#sensitivity-value", 1e-3)
    app.click_on_map("PGI")
    app.shows(3.32146, "#sensitivity-value", 1e-3)
    expect(page.locator("#legend")).to_contain_text("v(PGI)")
    ranked = sensitivity(solve(core()), "PGI").ranked()
    expect(page.locator("[data-ranked]").first).to_have_attribute("data-ranked", ranked[0][0])
    before = order(page)

    own = page.locator('[data-ranked="PGI"]')
    own.locator("summary").click()
    place = own.bounding_box()
    thumb = own.get_by_role("slider")
    thumb.hover()
    page.mouse.down()
    box = thumb.bounding_box()
    page.mouse.move(box["x"] + 110, box["y"], steps=10)
    moved = sensitivity(solve(core(), Scenario(c=app.state()["scenario"]["c"])), "PGI")
    app.shows(moved.c["PGI"], '[data-ranked="PGI"] summary b', 1e-2)
    assert (order(page), own.bounding_box()) == (before, place)
    page.mouse.up()
    app.at_rest()
    assert order(page) != before
    assert order(page) == [key for key, _ in moved.ranked()[: len(before)]]

    app.click_on_map("EX_glc__D_e")
    expect(page.locator("#sensitivity-answer")).to_contain_text("FBA fixes")
    page.get_by_role("button", name="A Δu").click()
    expect(page.locator("#sensitivity-answer")).to_contain_text("zero of potential")


def test_a_workbook_is_fitted_applied_and_undone(app):
    page = app.open(TWO_ROUTES, {"c_shift": 1}, panel="fit").page
    book, file = openpyxl.Workbook(), io.BytesIO()
    for cells in (["Reaction", "Flux"], ["R1", 8], ["<b>R9</b>", 1]):
        book.active.append(cells)
    book.save(file)
    upload = {"name": "rates.xlsx", "mimeType": "application/zip", "buffer": file.getvalue()}
    page.locator("#fit-upload input").set_input_files(upload)
    expect(page.locator("#fit-read-body")).to_contain_text("1 row, by reaction")
    page.locator("#fit-start").click()
    expect(page.locator("#fit-verdict")).to_contain_text("meets 1 of 1")
    expect(page.locator("#fit-details")).to_contain_text("no reaction '<b>R9</b>'")

    page.locator("#fit-apply").click()
    expect(page.locator("#fit-standing-body")).to_contain_text("The map shows this fit")
    c = app.state()["scenario"]["c"]
    assert c["R2"] - c["R1"] == pytest.approx(math.log(8 / 2), abs=1e-3)
    page.locator("#undo").click()
    expect(page.locator("#fit-standing-body")).to_contain_text("does not have this c")
    assert app.state()["scenario"] == {"c_shift": 1}
    page.locator("#redo").click()
    app.link()
    page.reload()
    expect(page.locator('[data-c="R1"] .basis')).to_have_text("fitted")
    expect(page.get_by_label("as fitted")).to_be_checked()

    page.locator("#fit-table").fill("reaction\tflux\nR1\t8\nR2\t8")
    page.locator("#fit-start").click()
    expect(page.locator("#fit-verdict")).to_contain_text("break mass balance")


def test_a_spread_is_cancelled_run_and_goes_out_of_date(app):
    slow = {"spread": {"samples": 5000}}
    page = app.open(TWO_ROUTES, {"solver": "scs"}, panel="spread", options=slow).page
    page.locator("#spread-start").click()
    expect(page.locator("#spread-doing")).to_contain_text("of 5000")
    page.locator("#spread-cancel").click()
    expect(page.locator("#spread-busy")).to_be_hidden()

    app.open(TWO_ROUTES, panel="spread")
    page.locator("#spread-start").click()
    expect(page.locator("#spread-summary")).to_contain_text("200 samples, 2 of 2")
    expect(page.locator("#legend")).to_contain_text("Spread of flux")
    app.type_into('[data-c="R1"]', 2)
    expect(page.locator("#spread-stale-body")).to_contain_text("Out of date")
    expect(page.locator("#legend")).not_to_contain_text("Spread of flux")


def test_a_typed_table_outlasts_its_panel_and_a_failed_fit_hides_the_last(app):
    page = app.open("loop", panel="fit").page
    page.click("#fit-example")
    expect(page.locator("#fit-verdict")).to_contain_text("The fit meets")
    page.locator("#fit-chart").hover()
    with page.expect_download() as saved:
        page.locator("#fit-chart .modebar-btn").click()
    assert saved.value.path().read_bytes().startswith(b"\x89PNG")
    page.fill("#fit-table", "no header")
    page.click("#fit-start")
    expect(page.locator("#fit-failure")).to_contain_text("header row")
    expect(page.locator("#fit-verdict")).to_be_hidden()
    app.show_panel("twin")
    app.show_panel("fit")
    expect(page.locator("#fit-table")).to_have_value("no header")
