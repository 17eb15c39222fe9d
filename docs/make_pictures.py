"""Remakes the manual's pictures by taking its tours: python -m docs.make_pictures [NAME ...]"""

import sys
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.browser import Dashboard, launch, serving

FOLDER = Path(__file__).with_name("pictures")
SIZE = {"width": 1366, "height": 768}
PATHWAY = """\
ALS: 2 pyr_c + h_c --> alac__S_c + co2_c
ALDC: alac__S_c + h_c --> actn__R_c + co2_c"""
DRAG_STEPS = 22


def frame(app):
    return Image.open(BytesIO(app.page.screenshot())).convert("RGB")


def save(app, name):
    app.at_rest()
    app.page.mouse.move(600, 20)
    # Charts are drawn last, and the marks of a change take this long to go.
    app.page.wait_for_timeout(3000)
    few_colours = frame(app).quantize(255, Image.Quantize.MAXCOVERAGE, 2, dither=Image.Dither.NONE)
    few_colours.save(FOLDER / f"{name}.png", optimize=True)


def press(app, *labels):
    for label in labels:
        app.page.get_by_role("button", name=label).first.click()
        app.at_rest()


def teacher(app):
    app.open("parallel")
    press(app, "Landscape")
    save(app, "landscape")
    press(app, "Landscape", "Lessons", "Potentials and the loop law")
    save(app, "lesson")
    app.open("closed_box", {"time": 0.5}, panel="law")
    save(app, "time")


def researcher(app):
    page = app.open().page
    page.get_by_text("from Gibbs energies").first.click()
    press(app, "Use Park's", "Physics", "Energy")
    save(app, "energies")
    page.get_by_placeholder("Find on the map…").fill("pgi")
    page.get_by_role("option", name="b4025").click()
    press(app, "Knock out")
    save(app, "gene")
    press(app, "Undo", "Model", "Add reactions")
    page.fill("#added-text", PATHWAY)
    page.click("#added-add")
    press(app, "Let it out")
    expect(page.locator("#dissipation-kj")).not_to_be_empty(timeout=120_000)
    save(app, "pathway")


def demo(app):
    page, frames = app.open().page, []
    track = page.locator('[data-bound="EX_o2_e"] .track').bounding_box()
    page.locator('[data-bound="EX_o2_e"] .thumb').first.hover()
    page.mouse.down()
    for step in range(DRAG_STEPS + 1):
        share = step and 0.2 + 0.8 * step / DRAG_STEPS
        page.mouse.move(track["x"] - 6 + share * track["width"], track["y"] + 10)
        page.wait_for_timeout(400)
        frames.append(frame(app))
    page.mouse.up()
    both = Image.new("RGB", (SIZE["width"], 2 * SIZE["height"]))
    for index, each in enumerate((frames[0], frames[-1])):
        both.paste(each, (0, index * SIZE["height"]))
    palette = both.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames)
    pauses = [1500, *[160] * (DRAG_STEPS - 1), 2500]
    first.save(FOLDER / "demo.gif", save_all=True, append_images=rest, duration=pauses, loop=0)


def main():
    tours = {tour.__name__: tour for tour in (teacher, researcher, demo)}
    with serving() as url, sync_playwright() as playwright:
        browser = launch(playwright)
        for name in sys.argv[1:] or tours:
            page = browser.new_page(viewport=SIZE, reduced_motion="reduce")
            tours[name](Dashboard(page, url))
            page.close()


if __name__ == "__main__":
    main()
