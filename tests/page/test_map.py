"""Working with the map: the inspector, the table, views, moved nodes and figures."""

import pytest
from playwright.sync_api import expect

MARKUP = '<img src=x onerror="throw 1">'


def test_the_inspector_sets_c_knocks_out_and_grounds(app):
    drawer = app.open().page.locator("#drawer")
    app.click_on_map("PGI")
    app.shows(3.321460, '[data-readout="inspect v"]')
    app.type_into('#drawer [data-c="PGI"]', 2)
    app.shows(2.181751, '[data-readout="inspect v"]')
    drawer.get_by_role("button", name="Knock out").click()
    app.shows(2265.0645)
    expect(app.page.locator('[data-reaction="PGI"]')).to_contain_class("off")

    drawer.get_by_role("button", name="D-Glucose 6-phosphate").click()
    expect(drawer).to_contain_text("Made by")
    drawer.get_by_role("button", name="Set as ground").click()
    app.shows(0, '[data-readout="u g6p_c"]')


def test_an_edited_internal_bound_says_when_ep_exceeds_it(app):
    app.open(panel="inspector", selected={"reaction": "ICL"})
    app.type_into('[data-bound="ICL"]', 0.1, box=1)
    expect(app.page.locator('[data-bound="ICL"]')).to_contain_text("ignores internal bounds")


def test_the_table_and_the_map_follow_each_other(app):
    app.open(panel="table")
    row = app.page.locator('.ag-row[row-id="PGI"]')
    app.click_on_map("PGI")
    expect(row.first).to_contain_class("ag-row-selected")
    row.locator('[col-id="c"]').dblclick()
    app.page.keyboard.press("Control+A")
    app.page.keyboard.type("2\n")
    app.shows(2206.6867)
    expect(row.locator('[col-id="flux"]')).to_have_text("2.1818")

    app.page.get_by_label("Filter", exact=True).fill("enolase")
    app.page.locator('.ag-row[row-id="ENO"] [col-id="name"]').click()
    expect(app.page.locator('[data-reaction="ENO"]')).to_contain_class("selected")


def test_a_moved_node_stays_and_zooming_out_thins_labels(app):
    node = app.open().page.locator('circle.metabolite[data-metabolite="cit_c"]')
    before = node.get_attribute("cx")
    app.drag(node, 60, -30)
    expect(node).not_to_have_attribute("cx", before)
    moved = node.get_attribute("cx")
    assert float(moved) - float(before) == pytest.approx(60, abs=8)
    app.link()
    app.page.reload()
    expect(node).to_have_attribute("cx", moved)

    for op, places in (("put", set()), ("drop", {"cit_c"})):
        app.edit({"op": op, "path": ["view", "framing", "show_cofactors"], "value": True})
        assert set(app.state()["view"]["framing"].get("moved", ())) == places

    label = app.page.locator('text[data-owner="PGI"]')
    app.page.click("#zoom-out", click_count=4)
    expect(label).to_be_hidden()
    app.page.click("#zoom-fit")
    expect(label).to_be_visible()


def test_a_click_in_a_neighbourhood_inspects_and_a_double_click_grows_it(app):
    app.open(framing={"part": "neighbourhood", "around": ["2pg_c"]})
    node = app.page.locator('circle[data-metabolite="3pg_c"]')
    node.click()
    expect(app.page.locator("#drawer")).to_contain_text("Made by")
    app.at_rest()
    expect(app.page.locator("#network [data-reaction]")).to_have_count(2)
    app.show_panel("")
    node.dblclick()
    expect(app.page.locator('[data-reaction="PGK"]')).to_be_attached()


def test_figures_are_saved_with_their_colour_bars(app):
    app.open(panel="map").page.get_by_label("Colour the lines by").select_option("force")
    expect(app.page.locator("#legend")).to_contain_text("Driving force")
    for kind, mark in (("SVG", b"Driving force"), ("PNG", b"\x89PNG")):
        with app.page.expect_download() as download:
            app.page.get_by_role("button", name=f"Save as {kind}").click()
        assert mark in download.value.path().read_bytes()


def test_dots_move_unless_stopped_or_motion_is_reduced(app, visit):
    expect(app.open(panel="map").page.locator("#dots")).to_be_hidden()
    page = visit(reduced_motion="no-preference").open(panel="map").page
    first = page.evaluate("dots.toDataURL()")
    page.wait_for_function("first => dots.toDataURL() !== first", arg=first)
    page.get_by_label("Stop the moving dots").check()
    expect(page.locator("#dots")).to_be_hidden()


def test_names_stay_text(app):
    text = (
        f"IN: --> A [0, 1]\nR: A <=> B\nOUT: B -->\nmaximize OUT\nname R {MARKUP}\nname A {MARKUP}"
    )
    app.open(text, panel="inspector", selected={"reaction": "R"})
    app.page.locator('[data-reaction="R"] .hub').hover(force=True)
    expect(app.page.locator("#tip")).to_contain_text(MARKUP)
    expect(app.page.locator("#drawer h2").first).to_contain_text(MARKUP)
    expect(app.page.locator("img")).to_have_count(0)
