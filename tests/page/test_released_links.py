"""A released link to each panel, with its options set, and what that release showed for it."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

LINKS = json.loads((Path(__file__).parents[1] / "released/panel-links-1.json").read_text("utf-8"))
HOLDS_ALL = """wanted => {
    const held = [...document.querySelectorAll("#drawer .control :is(input, select)")].map(each =>
        each.type === "checkbox" ? each.checked : each.selectedOptions?.[0]?.text ?? each.value);
    return wanted.every(value => held.includes(value));
}"""


@pytest.mark.parametrize("name", LINKS)
def test_a_released_link_opens_whole(app, name):
    sample = LINKS[name]
    app.page.goto(app.url + sample["link"])
    app.ready()
    if "dissipation" in sample:
        app.shows(float(sample["dissipation"]))
    app.page.wait_for_function(HOLDS_ALL, arg=sample["controls"])
    for words in sample["reads"]:
        expect(app.page.locator("#page")).to_contain_text(words)
    expect(app.page.locator("#status")).to_be_empty()
