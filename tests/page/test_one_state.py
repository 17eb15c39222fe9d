"""The page shows one state, Undo takes the last thing, and what is asked for comes into view."""

from playwright.sync_api import expect

from tests.page.walk import differences

OXYGEN = '[data-bound="EX_o2_e"]'
CHAIN = "IN: --> A [0, 4]\nR1: A <=> B\nOUT: B -->\nmaximize OUT\n"
FLUXES = "reaction,flux\nPGI,5\nPFK,7\n"


def find(app, words):
    box = app.page.get_by_placeholder("Find on the map…")
    box.fill(words)
    box.press("Enter")
    app.at_rest()


def test_a_picture_saved_at_once_waits_for_the_map(app):
    page, held = app.open().page, []
    app.at_rest()
    page.route("**/api/step", lambda route: held.append(route), times=1)
    page.locator(f"{OXYGEN} input").first.fill("0")
    with page.expect_download(), page.expect_request("**/api/figure") as request:
        page.click("#save-map")
        page.wait_for_timeout(300)
        expect(page.locator("#objective-value")).to_have_text("0.87392")
        asked_early = page.evaluate(
            "performance.getEntriesByType('resource').some(e => e.name.endsWith('api/figure'))"
        )
        held[0].continue_()
    assert not asked_early
    assert request.value.post_data_json["state"]["scenario"]["bounds"]["EX_o2_e"][0] == 0


def test_a_click_while_a_file_opens_goes_to_no_model(app):
    page, held = app.open().page, []
    app.at_rest()
    hub = page.locator('#network [data-reaction="ENO"] .hub').bounding_box()
    page.route("**/api/open", lambda route: held.append(route))
    file = {"name": "chain.txt", "mimeType": "text/plain", "buffer": CHAIN.encode()}
    page.set_input_files("#upload input[type=file]", file)
    expect(page.locator("#opening.loading")).to_be_visible()
    page.mouse.click(hub["x"] + hub["width"] / 2, hub["y"] + hub["height"] / 2)
    assert "selected" not in app.state()["view"]
    held[0].continue_()
    app.shows(4, "#objective-value")
    app.at_rest()
    expect(page.locator("[data-outgoing]")).to_have_count(0)


def test_a_knock_out_strikes_its_bounds_through(app):
    page = app.open(scenario={"knock_outs": ["PGI"]}, selected={"reaction": "PGI"}).page
    app.show_panel("inspector")
    expect(page.locator("#drawer")).to_contain_text("knocked out, whatever its bounds")
    expect(page.locator('#drawer [data-bound="PGI"].overruled')).to_have_count(1)


def test_an_edit_that_only_reorders_the_state_is_no_step_for_undo(app):
    app.open(scenario={"c": {"PGI": 1, "PFK": 2}}).at_rest()
    app.edit({"op": "put", "path": ["scenario", "c"], "value": {"PFK": 2, "PGI": 1}})
    app.at_rest()
    expect(app.page.locator("#undo")).to_be_disabled()
    app.edit({"op": "put", "path": ["scenario", "c"], "value": {"PFK": 1, "PGI": 2}})
    expect(app.page.locator("#undo")).to_be_enabled()


def test_undo_takes_back_a_table_and_a_run_of_typing(app):
    page = app.open().page
    app.type_into(OXYGEN, -5)
    app.upload("mine.csv", FLUXES)
    box = page.locator("#fit-table")
    expect(box).to_have_value(FLUXES)
    page.click("#fit-example")
    expect(box).not_to_have_value(FLUXES)
    expect(page.get_by_label("Your earlier texts")).to_contain_text("reaction,flux")
    page.click("#undo")
    expect(box).to_have_value(FLUXES)
    box.press_sequentially("ENO,3")
    page.click("#undo")
    expect(box).to_have_value(FLUXES)
    page.click("#undo")
    expect(box).to_have_value("")
    assert app.state()["scenario"] == {"bounds": {"EX_o2_e": [-5, 1000]}}


def test_reset_brings_the_whole_map_back(app):
    page = app.open(framing={"part": "neighbourhood", "around": ["PGI"]}).page
    page.click("#reset")
    expect(page.locator("#network [data-reaction]")).to_have_count(95)


def test_a_pin_outlasts_a_file_and_is_not_lost_in_silence(app, visit):
    page = app.open(CHAIN, panel="compare").page
    page.click("#compare-pin")
    expect(page.locator("#pinned")).to_be_visible()
    app.upload("next.txt", CHAIN.replace("4", "6"))
    differing = page.locator('[data-section="differences"] tbody tr')
    expect(differing).to_have_text(["IN upper46"])
    assert differences(app, visit()) == ""
    app.upload("other.txt", "X: --> P [0, 1]\nY: P <=> Q\nZ: Q -->\nmaximize Z\n")
    app.shows(1, "#objective-value")
    page.select_option("#model", "loop")
    expect(page.locator("#opening")).to_contain_text("The pinned state went with its model")


def test_escape_cancels_a_number_and_then_leaves_presenting(app):
    page = app.open(presenter=True).page
    box = page.locator(f"{OXYGEN} input").first
    box.fill("-3")
    box.press("Escape")
    expect(box).to_have_value("-1000")
    expect(page.locator(".presenting")).to_have_count(1)
    box.press("Escape")
    expect(page.locator(".presenting")).to_have_count(0)
    assert not app.state().get("scenario")


def test_what_is_searched_for_is_in_view(visit):
    app = visit(viewport={"width": 1366, "height": 768}).open()
    page, hub = app.page, app.page.locator('#network [data-reaction="GLNS"] .hub')
    find(app, "GLNS")
    for _ in range(6):
        page.click("#zoom-in")
    expect(hub).to_be_in_viewport()
    page.locator("#network").focus()
    for _ in range(20):
        page.keyboard.press("ArrowLeft")
    expect(hub).not_to_be_in_viewport()
    find(app, "GLNS")
    expect(hub).to_be_in_viewport()

    page.locator("#drawer .body").evaluate("body => body.scrollTo(0, 9999)")
    find(app, "PFK")
    expect(page.locator("#drawer h2").first).to_be_in_viewport()


def test_a_result_comes_into_view_and_its_panel_reopens_on_it(visit):
    app = visit(viewport={"width": 1366, "height": 768}).open(panel="ranges")
    page = app.page
    page.get_by_role("button", name="FBA's variability").click()
    page.click("#variability-start")
    result = page.locator("#flux-variability-save")
    expect(result).to_be_in_viewport()
    for _ in range(2):
        page.get_by_role("button", name="Research").click()
        app.at_rest()
    expect(page.locator("#variability-found h2")).to_be_in_viewport()
