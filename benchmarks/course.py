"""A slider's move to a toy's whole course through time: on the server, and painted in Chromium."""

import statistics
import time

from playwright.sync_api import sync_playwright

from benchmarks.page import key_to_paint
from entroflux import load
from entroflux.ui.api.step import step
from tests.browser import Dashboard, launch, serving

TOYS = "enzyme", "loop", "glycolysis"
SLIDER = '[data-kr] [role="slider"]'
LAW = {"law": "mass-action"}


def on_the_server(name):
    """CPU time to answer a step with its course, from a new start each time."""
    clamps = (network := load(name)).clamps
    metabolite, laps = next(key for key in network.metabolite_ids if key not in clamps), []
    for lap in range(30):
        scenario = LAW | {"concentrations": {metabolite: 1 + lap / 10}}
        start = time.process_time()
        step({"state": {"model": {"builtin": name}, "scenario": scenario}, "course": True})
        laps.append(time.process_time() - start)
    return 1000 * statistics.median(laps)


def main():
    with sync_playwright() as playwright, serving() as url:
        page = launch(playwright).new_page(viewport={"width": 1600, "height": 900})
        for name in TOYS:
            app = Dashboard(page, url)
            plain = key_to_paint(app.open(name, LAW).page, SLIDER, "#dissipation")
            app.open(name, LAW, panel="kinetics").page.wait_for_selector("[data-course] svg")
            painted = key_to_paint(page, SLIDER, "[data-course]")
            print(
                f"{name}: a slider's move redraws the whole course in {painted:.1f} ms, "
                f"{on_the_server(name):.1f} of them on the server; the map alone in {plain:.1f} ms"
            )


if __name__ == "__main__":
    main()
