"""Pictures a second under a drag, in Chromium with no graphics card, beside the release."""

import time
from dataclasses import dataclass
from itertools import cycle, product

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from benchmarks._release import compared, parser_with_release, side_by_side
from entroflux import Scenario, load, solve
from tests.browser import Dashboard, launch

MODEL = "e_coli_core"
GLUCOSE = '[data-bound="EX_glc__D_e"] [role="slider"]'
WINDOW = {"width": 1600, "height": 900}
DELAYS_MS = 0, 80
SECONDS = 3
OFFSETS = [*range(0, -70, -7), *range(-70, 49, 7), *range(49, 0, -7)]
"""The pointer's way to and fro, in pixels from the thumb. Each move reaches another stop."""
NO_MEMORY = {
    "body": "export const recallStop = () => {}, keepStop = () => {};",
    "content_type": "text/javascript",
}
"""A script for a page that forgets the stops it has passed, so that every stop is a new one."""
# Two answers within one frame make one picture. A ResizeObserver first reports just before a paint.
COUNTER = """() => {
    window.pictures = 0;
    const number = document.querySelector("#dissipation");
    let shown = number.textContent;
    const atPaint = new ResizeObserver(() => {
        if (number.textContent !== shown) pictures += 1;
        shown = number.textContent;
        atPaint.disconnect();
    });
    new MutationObserver(() => atPaint.observe(document.body))
        .observe(number, {subtree: true, childList: true, characterData: true});
}"""


@dataclass(frozen=True)
class Drag:
    """The measurements of one drag."""

    pictures_a_second: float
    moves_a_second: float
    """The pointer moves again once the page has taken its last move. This limits the pictures."""
    cpu_ms: float
    """The browser's, in all of its processes, for each picture."""


def browser_cpu_seconds(browser):
    """The CPU time that all of Chromium's processes have used so far."""
    devtools = browser.new_browser_cdp_session()
    processes = devtools.send("SystemInfo.getProcessInfo")["processInfo"]
    devtools.detach()
    return sum(each["cpuTime"] for each in processes)


def drag(browser, url, delay_ms, remembers=True):
    """Drag the glucose slider on a new page, and check that the last picture is the right one."""
    page = browser.new_page(viewport=WINDOW)
    if not remembers:
        page.route("**/passed-stops.js", lambda route: route.fulfill(**NO_MEMORY))
    app = Dashboard(page, url).open(MODEL)
    app.at_rest()
    page.unroute_all()
    devtools = page.context.new_cdp_session(page)
    if delay_ms:
        unlimited = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
        devtools.send("Network.enable")
        devtools.send("Network.emulateNetworkConditions", {"latency": delay_ms, **unlimited})
    thumb = page.locator(GLUCOSE).first
    thumb.hover()
    box = thumb.bounding_box()
    page.mouse.down()
    page.evaluate(COUNTER)
    before, start, offsets = browser_cpu_seconds(browser), time.perf_counter(), cycle(OFFSETS)
    moves = 0
    while time.perf_counter() - start < SECONDS:
        # Playwright's own mouse makes only about 25 moves a second while its button is down.
        pointer = {"x": box["x"] + next(offsets), "y": box["y"], "button": "left"}
        devtools.send("Input.dispatchMouseEvent", pointer | {"type": "mouseMoved", "buttons": 1})
        moves += 1
    pictures, elapsed = page.evaluate("pictures"), time.perf_counter() - start
    used = browser_cpu_seconds(browser) - before
    devtools.send("Input.dispatchMouseEvent", pointer | {"type": "mouseReleased"})
    final = Scenario.from_dict(app.state().get("scenario", {}))
    app.shows(solve(load(MODEL), final).dissipation)
    assert not app.errors, app.errors
    page.close()
    return Drag(pictures / elapsed, moves / elapsed, 1000 * used / pictures)


def report(browser, servers, delay_ms, remembers, rounds):
    """Print the medians of `rounds` drags on each server, at this network delay."""
    drags = [
        [drag(browser, server.url, delay_ms, remembers) for server in servers]
        for _ in range(rounds)
    ]
    rates = np.median([[each.pictures_a_second for each in row] for row in drags], axis=0)
    moves = np.median([[each.moves_a_second for each in row] for row in drags], axis=0)
    cpu_ms = np.median([[each.cpu_ms for each in row] for row in drags], axis=0)
    kind = "to and fro" if remembers else "over new stops"
    print(f"A drag {kind}, with {delay_ms} ms of network delay, load {psutil.getloadavg()[0]:.1f}")
    print(f"  {compared(rates, 'pictures a second')} (target 1.5 times)")
    print(f"  {compared(moves, 'moves of the pointer a second')}")
    print(f"  the browser's CPU time for a picture: {compared(cpu_ms, 'ms')}")


def main():
    parser = parser_with_release(__doc__)
    parser.add_argument("--rounds", type=int, default=5, help="the drags on each server")
    options = parser.parse_args()
    with sync_playwright() as playwright, side_by_side(options.release) as servers:
        browser = launch(playwright)
        for remembers, delay_ms in product((True, False), DELAYS_MS):
            report(browser, servers, delay_ms, remembers, options.rounds)


if __name__ == "__main__":
    main()
