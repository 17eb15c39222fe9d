"""In the room: sharing, presenting, embedding, phones, and accessibility."""

import math

import pytest
from playwright.sync_api import expect

from entroflux.ui.core.features import all_panels
from tests.servers import ROOT

OXYGEN = '[data-bound="EX_o2_e"]'
PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
AXE = ROOT / "lint" / "node_modules" / "axe-core" / "axe.min.js"
TYPED = "IN: --> Ä [0, 2]\nR: Ä <=> B\nOUT: B -->\nmaximize OUT\n"


def test_a_shared_link_carries_a_typed_network_and_embeds(app, visit):
    app.open(TYPED, {"c": {"R": 1}}, panel="share", theme="dark")
    expect(app.page.locator("#share")).to_contain_text("--host 0.0.0.0")
    expect(app.page.locator("button.code img")).to_be_visible()
    dissipation = app.page.inner_text("#dissipation")
    student = visit()
    student.page.goto(app.page.text_content("#link"))
    expect(student.page.locator("#dissipation")).to_have_text(dissipation)
    expect(student.page.locator("html")).to_have_attribute("data-theme", "dark")

    student.page.goto(f"{student.url}healthz")
    student.page.set_content(app.page.text_content("#embed-code"))
    inset = student.page.frame_locator("iframe")
    expect(inset.locator("#dissipation")).to_have_text(dissipation)
    expect(inset.locator("#model")).to_be_hidden()
    expect(inset.locator('[data-c="R"]')).to_be_visible()


def test_presenting_shows_only_the_chosen_sliders(visit):
    page = visit(viewport={"width": 1280, "height": 720}).open(panel="share").page
    page.get_by_text("Sliders to present").click()
    page.locator("#presented").get_by_label("D-Glucose").uncheck()
    page.get_by_role("button", name="Present", exact=True).click()
    expect(page.locator('[data-bound="EX_glc__D_e"]')).to_be_hidden()
    expect(page.locator(OXYGEN)).to_be_in_viewport(ratio=1)
    page.click("#stop-presenting")
    expect(page.locator('[data-bound="EX_glc__D_e"]')).to_be_visible()


def test_a_phone_drags_by_touch_and_explains_a_symbol_on_a_tap(visit):
    app = visit(**PHONE).open()
    assert app.page.evaluate("document.documentElement.scrollWidth") <= 390
    box = app.page.locator(f'{OXYGEN} [role="slider"]').first.bounding_box()
    screen = app.page.context.new_cdp_session(app.page)
    for kind, dx in (("touchStart", 8), ("touchMove", 100), ("touchMove", 280), ("touchEnd", None)):
        points = [] if dx is None else [{"x": box["x"] + dx, "y": box["y"] + 10}]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    app.shows(1114.1269)
    expect(app.page.locator("#network")).to_be_in_viewport(ratio=0.99)
    app.page.get_by_text("Dissipation −Δuᵀv").tap()
    expect(app.page.locator("#tip")).to_contain_text("drop in potential")


def test_the_keyboard_alone_reaches_a_reaction_and_knocks_it_out(app):
    page = app.open().page

    def tab_to(text):
        for _ in range(120):
            page.keyboard.press("Tab")
            if text in page.evaluate(
                "document.activeElement.ariaLabel ?? document.activeElement.innerText"
            ):
                return
        pytest.fail(f"Tab never reaches {text}")

    tab_to("Find on the map")
    page.keyboard.type("PGI\n")
    expect(page.locator("#drawer")).to_contain_text("Knock out")
    tab_to("Knock out")
    page.keyboard.press("Enter")
    app.shows(2265.0645)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_no_serious_violation_in_any_panel(app, theme):
    if not AXE.exists():
        pytest.skip("the accessibility audit needs axe-core: run `make lint`")
    app.open("loop", theme=theme, selected={"reaction": "IN"}).page.add_script_tag(path=AXE)
    found = []
    for panel in ("", *all_panels()):
        app.show_panel(panel)
        scope = "#drawer" if panel else "html"
        violations = app.page.evaluate("async scope => (await axe.run(scope)).violations", scope)
        found += [
            (panel, each["id"], each["nodes"][0]["html"])
            for each in violations
            if each["impact"] in ("serious", "critical")
        ]
    assert found == []


def test_a_released_link_opens_whole(app):
    app.page.goto(app.url + (ROOT / "tests/released/link-1.txt").read_text().strip())
    app.shows(16 * math.asinh(math.exp(0.5)))
    expect(app.page.locator("#drawer")).to_contain_text("The hard way")
    expect(app.page.locator('circle[data-node="acid"]')).to_have_attribute("cx", "700")
    expect(app.page.locator("html")).to_have_attribute("data-theme", "dark")
    expect(app.page.locator("#legend")).to_contain_text("B − A")
