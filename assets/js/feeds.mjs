// Hands the state to the Dash callbacks that follow it. ui/core/feed.py is the other half.

import { all, pageReady, setDashProps, whenMounted } from "./lib/dom.js";
import { live, onAnswer } from "./lib/live.js";
import { apply, isSettled, onChange, state } from "./lib/state.js";
import { differ } from "./lib/tree.js";

const TIMEOUT_MS = 8000;
/** @type {WeakMap<Element, {name: string, state: object, serial: number, at: number}>} */
const sent = new WeakMap();
let serial = 0;
let published = {};
let timer = 0;

/** @param {HTMLElement} feed */
function offer(feed) {
  const name = /** @type {string} */ (feed.dataset.feed);
  const last = sent.get(feed);
  if (!state.model || live.offline) return;
  if (last?.name === name) {
    const done = feed.querySelector(":scope > .feed-notice")?.getAttribute("data-done");
    if (done !== `${last.serial}`) {
      if (performance.now() - last.at < TIMEOUT_MS) return;
    } else if (!differ(last.state, state, watched(feed))) return;
  }
  serial += 1;
  sent.set(feed, { name, state, serial, at: performance.now() });
  setDashProps(`${name}-page`, { data: { state, serial } });
  setTimeout(offerAll, TIMEOUT_MS + 50);
}

/** @param {HTMLElement} feed @returns {import("./lib/state.js").Place[]} */
function watched(feed) {
  const more = all(":scope > .feed-body > [data-also-watch]", feed)[0]?.dataset.alsoWatch;
  return [...JSON.parse(feed.dataset.watch ?? "[]"), ...(more ? more.split(" ") : [])];
}

function offerAll() {
  all("[data-feed]").forEach(offer);
}

/** Dash takes some milliseconds over any change, so it gets its turn after the map's paint. */
function afterPaint() {
  if (timer) return;
  const turn = () => {
    timer = 0;
    offerAll();
  };
  timer = document.hidden ? setTimeout(turn) : requestAnimationFrame(() => setTimeout(turn));
}

/** Callbacks read the settled state when the user acts, so it need only be there by then. */
function publish() {
  if (published === state || !isSettled()) return;
  published = state;
  setDashProps("settled", { data: state });
}

onAnswer(afterPaint);
whenMounted("[data-feed], [data-done]", afterPaint);
document.addEventListener("edits", (event) => apply(/** @type {CustomEvent} */ (event).detail));
pageReady.then(() => {
  let pause = 0;
  const soon = () => {
    clearTimeout(pause);
    pause = setTimeout(publish, 250);
  };
  onChange(soon);
  soon();
  for (const type of ["click", "change", "drop"]) addEventListener(type, publish, true);
});
