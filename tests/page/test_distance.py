"""The page with a server that is far away, busy or slow."""

import re

import pytest
from playwright.sync_api import expect

from entroflux import Scenario, load, solve
from tests.browser import fragment
from tests.servers import SLOW

GLUCOSE = '[data-bound="EX_glc__D_e"] [role="slider"]'
# Every other answer is held back so long that the next overtakes it.
DELAY = """served => {
    const plain = window.fetch;
    let [count, open] = [0, 0];
    window.most = 0;
    window.fetch = async (address, options) => {
        if (!`${address}`.endsWith("api/step")) return plain(address, options);
        window.most = Math.max(window.most, ++open);
        const late = count++ % 2 ? 700 : 200;
        const body = await (await plain(address, options)).text();
        await new Promise(resolve => setTimeout(resolve, late));
        open--;
        return new Response(body, {headers: {"Server-Timing": `total;dur=${served}`}});
    };
}"""


def drag_slowly(app, direction):
    app.page.locator(GLUCOSE).first.hover()
    box = app.page.locator(GLUCOSE).first.bounding_box()
    app.page.mouse.down()
    for step in range(25):
        app.page.mouse.move(box["x"] + direction * 2 * step, box["y"])
        app.page.wait_for_timeout(60)
    app.page.mouse.up()
    app.at_rest()


@pytest.mark.parametrize(("served", "under_way"), [(2, {2, 3, 4, 5, 6}), (150, {1})])
def test_a_drag_overlaps_steps_unless_the_server_is_busy(app, served, under_way):
    app.open().page.evaluate(DELAY, served)
    drag_slowly(app, 1)
    app.page.evaluate("most = 0")
    drag_slowly(app, -1)
    assert app.page.evaluate("most") in under_way
    final = Scenario.from_dict(app.state()["scenario"])
    shown = float(app.page.locator("#dissipation").inner_text())
    assert shown == pytest.approx(solve(load("e_coli_core"), final).dissipation, rel=1e-4)


def test_a_drag_asks_once_for_each_stop_and_again_for_the_one_that_stays(app):
    page, asked = app.open().page, []
    app.at_rest()
    page.on("request", lambda each: asked.append(each) if each.url.endswith("api/step") else 0)
    page.locator(GLUCOSE).first.hover()
    box = page.locator(GLUCOSE).first.bounding_box()
    page.mouse.down()
    # An offset that repeats is a stop that has been passed. The way leads through the default.
    for offset in (-20, -40, -20, box["width"] / 2, 20, -40, -20):
        page.mouse.move(box["x"] + offset, box["y"])
        scenario = Scenario.from_dict(app.state().get("scenario", {}))
        app.shows(solve(load("e_coli_core"), scenario).dissipation)
    assert len(asked) == 4
    page.mouse.up()
    app.at_rest()
    assert [each.post_data_json["moving"] for each in asked] == [True] * 4 + [False]
    app.drag(page.locator(GLUCOSE).first, -20, steps=1)
    app.at_rest()
    assert len(asked) == 7


def test_answers_that_come_in_a_bunch_get_a_frame_each_and_only_one_waits(app):
    shown = app.open("chain").page.evaluate("""async () => {
        const {showInOwnFrame} = await import("./assets/js/lib/frames.js");
        const shown = [];
        const names = ["first", "second", "third"];
        await new Promise(done => names.forEach(name => showInOwnFrame(() => {
            shown.push([name, document.timeline.currentTime]);
            if (name === "third") done();
        })));
        return shown;
    }""")
    assert [name for name, _ in shown] == ["second", "third"]
    assert shown[0][1] < shown[1][1]


def test_a_slow_step_is_sent_once_and_cancel_goes_back(app):
    app.open("iJO1366").at_rest()
    before, sent = app.page.locator("#dissipation").inner_text(), []
    app.page.on("request", lambda each: sent.append(each) if "scs" in (each.post_data or "") else 0)
    app.edit({"op": "put", "path": ["scenario"], "value": SLOW["scenario"]})
    expect(app.page.locator("#slow")).to_contain_text(re.compile(r"([3-9]|\d\d) s"))
    app.page.locator("#slow button").click()
    expect(app.page.locator("#status")).to_contain_text("Cancelled")
    app.at_rest()
    assert [each.url.rsplit("/", 1)[1] for each in sent] == ["step"]
    assert not app.state().get("scenario")
    expect(app.page.locator("#dissipation")).to_have_text(before)


def test_a_slow_link_can_be_cancelled_and_left(app):
    app.page.goto(app.url + fragment(SLOW))
    app.page.locator("#slow button").click()
    expect(app.page.locator("#status")).to_contain_text("Pick another model")
    app.edit({"op": "open", "value": {"builtin": "chain"}})
    app.shows(solve(load("chain")).dissipation)
    app.at_rest()


def test_a_run_is_kept_wanted_while_its_panel_is_closed(app):
    job = "job-" + "0" * 32
    page = app.open("chain").page
    page.evaluate("job => sessionStorage.setItem('sweep-job', JSON.stringify(job))", job)
    with page.expect_response("**/api/status") as asked:
        page.reload()
    assert asked.value.json()[job]["state"] == "failed"


def test_the_first_load_is_light_and_the_grid_comes_with_the_table(app):
    app.open().at_rest()
    loaded = app.page.evaluate(
        "performance.getEntries().filter(each => each.transferSize).map(e => e.toJSON())"
    )
    assert 200_000 < sum(each["transferSize"] for each in loaded) < 800_000
    assert not [each for each in loaded if "ag_grid" in each["name"]]
    app.show_panel("table")
    expect(app.page.locator(".ag-row").first).to_be_visible()
