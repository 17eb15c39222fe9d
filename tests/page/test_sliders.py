"""The main job: move a slider, and see the right numbers at once."""

import pytest
from playwright.sync_api import expect

from entroflux import Scenario, load, solve

OXYGEN, GLUCOSE = '[data-bound="EX_o2_e"]', '[data-bound="EX_glc__D_e"]'
AEROBIC, ANAEROBIC = 2196.7602, 1114.1269


def lower_thumb(app, control):
    return app.page.locator(f'{control} [role="slider"]').first


def test_the_first_screen_needs_no_click_and_no_other_server(app):
    asked = []
    app.page.on("request", lambda request: asked.append(request.url))
    app.page.goto(app.url)
    app.shows(AEROBIC)
    app.shows(AEROBIC, "#boundary-work")
    app.shows(0.873922, "#objective-value")
    for control in (OXYGEN, GLUCOSE, "[data-c] >> nth=2"):
        expect(app.page.locator(control)).to_be_in_viewport()
    expect(app.page.locator("#numbers")).to_contain_text("laws hold")
    expect(app.page.locator("#network .flagged")).to_have_count(6)
    expect(app.page.locator("#status")).to_be_empty()
    assert all(url.removeprefix("blob:").startswith(app.url) for url in asked)


def test_dragging_oxygen_away_ferments_and_is_one_step_to_undo(app):
    ethanol = app.open().page.locator('[data-reaction="EX_etoh_e"]')
    expect(ethanol).to_contain_class("zero")
    legend = app.page.locator("#legend").inner_html()
    app.drag(lower_thumb(app, OXYGEN), 400, release=False)
    app.shows(ANAEROBIC)
    expect(ethanol).to_contain_class("forwards")
    expect(app.page.locator("#exchanged")).to_contain_text("Ethanol")
    assert app.page.locator("#legend").inner_html() == legend
    app.page.mouse.up()

    app.page.click("#undo")
    app.shows(AEROBIC)
    expect(app.page.locator("#undo")).to_be_disabled()
    app.page.keyboard.press("Control+Shift+Z")
    app.shows(ANAEROBIC)
    app.page.click("#reset")
    app.shows(AEROBIC)


def test_a_drag_goes_on_when_its_slider_is_redrawn_under_the_hand(app):
    page = app.open().page
    app.at_rest()
    app.drag(lower_thumb(app, OXYGEN), 10, release=False)
    page.locator(f"{OXYGEN} .track").evaluate("track => track.remove()")
    page.mouse.move(600, 400, steps=5)
    app.shows(ANAEROBIC)
    page.mouse.up()
    app.at_rest()
    page.click("#undo")
    app.shows(AEROBIC)


def test_the_picture_moves_during_a_drag_on_a_slow_connection(app):
    app.open()
    slow = {"offline": False, "latency": 80, "downloadThroughput": -1, "uploadThroughput": -1}
    devtools = app.page.context.new_cdp_session(app.page)
    devtools.send("Network.enable")
    devtools.send("Network.emulateNetworkConditions", slow)
    lower_thumb(app, GLUCOSE).hover()
    box, seen = lower_thumb(app, GLUCOSE).bounding_box(), set()
    app.page.mouse.down()
    for step in range(2000):
        app.page.mouse.move(box["x"] - step % 50, box["y"])
        seen.add(app.page.inner_text("#dissipation"))
        if len(seen) > 4:
            break
    app.page.mouse.up()
    assert len(seen) > 4
    app.shows(solve(load("e_coli_core"), Scenario.from_dict(app.state()["scenario"])).dissipation)


def test_keys_search_and_the_address_bar(app, visit):
    lower_thumb(app.open(), GLUCOSE).press("ArrowLeft")
    expect(app.page.locator(f"{GLUCOSE} input").first).to_have_value("-10.5")
    app.type_into(GLUCOSE, -10)
    app.page.get_by_placeholder("Add one of 73 reactions").fill("kinase pyruvate")
    app.page.keyboard.press("Enter")
    expect(app.page.locator('[data-c="PYK"]')).to_be_visible()
    app.type_into('[data-c="PGI"]', 2)
    app.shows(2206.6867)
    other = visit()
    other.page.goto(app.link())
    other.shows(2206.6867)
    expect(other.page.locator('[data-c="PGI"] input')).to_have_value("2")


def test_without_glucose_the_map_greys_and_the_repair_works(app):
    app.open().type_into(GLUCOSE, 0)
    expect(app.page.locator("#status")).to_contain_text("ATPM")
    expect(app.page.locator("#dissipation")).to_be_empty()
    expect(app.page.locator("#page")).to_contain_class("unsolved")
    expect(lower_thumb(app, '[data-bound="ATPM"]')).to_contain_class("clash")
    expect(app.page.locator('[data-reaction="ATPM"]')).to_contain_class("clash")
    app.page.click("#repair")
    expect(app.page.locator("#status")).to_be_empty()
    expect(app.page.locator("#dissipation")).not_to_be_empty()


def test_a_refused_number_is_named_and_can_be_mended(app):
    app.open(scenario={"bounds": {"EX_o2_e": [5, 2]}})
    expect(app.page.locator("#status")).to_contain_text("lower bound of EX_o2_e, 5")
    app.type_into(OXYGEN, 0)
    app.shows(ANAEROBIC)


def test_another_objective_and_another_model(app):
    app.open().page.locator('[data-section="objective"] input').fill("ATPM")
    app.page.keyboard.press("Enter")
    app.shows(175, "#objective-value")
    app.page.select_option("#model", "iJO1366")
    app.shows(1504.4467)
    expect(app.page.locator("#caption")).to_contain_text("100 busiest")
    expect(app.page.locator("#network [data-reaction]")).to_have_count(100)


@pytest.mark.parametrize(("link", "words"), [("#v1.AAAA", "damaged"), ("#v9.AAAA", "newer")])
def test_a_bad_link_says_so_and_opens_the_usual_page(app, link, words):
    app.page.goto(app.url + link)
    app.shows(AEROBIC)
    expect(app.page.locator("#status")).to_contain_text(words)


def test_a_typed_number_is_never_silently_another(app):
    box = app.open().page.locator(f"{OXYGEN} input").first
    for text, bound in (("−2,5", -2.5), ("abc", -2.5), ("–7", -7)):
        box.select_text()
        box.press_sequentially(text)
        box.press("Enter")
        assert app.state()["scenario"]["bounds"]["EX_o2_e"][0] == bound


def test_back_returns_to_the_model_before_with_its_changes(app):
    app.open().type_into(OXYGEN, 0)
    app.link()
    app.page.select_option("#model", "chain")
    app.shows(4, "#objective-value")
    app.link()
    app.page.go_back()
    app.shows(ANAEROBIC)
