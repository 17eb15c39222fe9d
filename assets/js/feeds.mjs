// Hands the state to the Dash callbacks that follow it. ui/core/feed.py is the other half.

import { all, pageReady, setDashProps, whenMounted } from "./lib/dom.js";
import { live, onAnswer, post } from "./lib/live.js";
import { callbacksUnderWay } from "./lib/requests.js";
import { apply, isSettled, onChange, state } from "./lib/state.js";
import { differ } from "./lib/tree.js";

const TIMEOUT_MS = 8000;
const PAUSE_MS = 250;
/** What each feed was last handed. `checked` is the last state for which it was found to be right,
 * and `within` tells when the feeds round it have been rebuilt, which empties it.
 * @type {WeakMap<Element, {state: object, serial: number, at: number, within: string,
 *   checked: object, stale?: boolean}>} */
const sent = new WeakMap();
let serial = 0;
let published = {};
let timer = 0;
let pause = 0;

const nameOf = (/** @type {HTMLElement} */ feed) => /** @type {string} */ (feed.dataset.feed);
const noticeOf = (/** @type {Element} */ feed) => all(":scope > .feed-notice", feed)[0]?.dataset;
const hasAnswered = (/** @type {Element} */ feed) =>
  noticeOf(feed)?.done === `${sent.get(feed)?.serial}`;

/** @param {Element} feed @returns {string} */
function surroundings(feed) {
  const outer = feed.parentElement?.closest("[data-feed]");
  return outer ? `${noticeOf(outer)?.digest} ${surroundings(outer)}` : "";
}

/** @param {HTMLElement} feed @returns {import("./lib/state.js").Place[]} */
function watched(feed) {
  const more = all(":scope > .feed-body > [data-also-watch]", feed)[0]?.dataset.alsoWatch;
  return [...JSON.parse(feed.dataset.watch ?? "[]"), ...(more ? more.split(" ") : [])];
}

/** Slow, and not lost. @param {HTMLElement} feed */
const isAwaited = (feed) =>
  [...callbacksUnderWay].some(({ body }) => body.includes(`.${nameOf(feed)}-notice.`));

/** @param {HTMLElement} feed */
function isDue(feed) {
  const last = sent.get(feed);
  if (last?.within !== surroundings(feed)) return true;
  if (!hasAnswered(feed)) return performance.now() - last.at >= TIMEOUT_MS && !isAwaited(feed);
  return last.stale || differ(last.state, state, watched(feed));
}

/** @param {HTMLElement} feed */
function offer(feed) {
  const [last, within] = [sent.get(feed), surroundings(feed)];
  const digest = last?.within === within && hasAnswered(feed) ? noticeOf(feed).digest : "";
  serial += 1;
  sent.set(feed, { state, serial, at: performance.now(), within, checked: state });
  setDashProps(`${nameOf(feed)}-page`, { data: { state, serial, digest } });
}

function offerAll() {
  if (!state.model || live.offline || live.abandoned) return;
  // The step goes first: if it turns out slow, it is the one that can be cancelled.
  if (live.asking && isSettled() && differ(live.state, state, ["model", "scenario"])) return;
  all("[data-feed]").filter(isDue).forEach(offer);
  mark();
}

/** Those that may have missed a change which they do not watch. One that is typed in must wait. */
const unchecked = () =>
  all("[data-feed]").filter(
    (feed) =>
      noticeOf(feed)?.digest &&
      sent.get(feed)?.checked !== state &&
      !feed.querySelector("textarea:focus"),
  );

const isAtRest = () => all("[data-feed]").every((feed) => hasAnswered(feed) && !isDue(feed));

/** Tells scripts whether the page is still catching up with its state. */
function mark() {
  const waiting = live.asking || !isSettled() || !isAtRest() || unchecked().length > 0;
  document.getElementById("page")?.toggleAttribute("data-pending", waiting);
}

async function check() {
  if (!isSettled() || live.asking || live.offline || live.abandoned) return;
  const [asked, feeds] = [state, unchecked().filter(hasAnswered)];
  const records = feeds.map((feed) => sent.get(feed));
  const digests = Object.fromEntries(feeds.map((feed) => [nameOf(feed), noticeOf(feed).digest]));
  if (!feeds.length) return offerAll();
  const answer = await post("stale", { state, digests }).catch(() => null);
  if (!answer) return void setTimeout(atPause, TIMEOUT_MS);
  if (asked !== state) return;
  records.forEach((record, index) => {
    // Where the check itself failed, each feed's own callback gives the reason.
    const stale = answer.stale?.includes(nameOf(feeds[index])) ?? true;
    if (record) Object.assign(record, { checked: asked, stale });
  });
  offerAll();
}

/** Dash takes some milliseconds over any change, so it gets its turn after the map's paint. */
function afterPaint() {
  atPause();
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

function atPause() {
  clearTimeout(pause);
  pause = setTimeout(async () => {
    await pageReady;
    publish();
    check();
  }, PAUSE_MS);
}

onChange(() => {
  document.getElementById("page")?.toggleAttribute("data-pending", true);
  atPause();
});
onAnswer(afterPaint);
setInterval(() => all("[data-feed]").every(hasAnswered) || offerAll(), TIMEOUT_MS / 4);
whenMounted("[data-feed], [data-done]", afterPaint);
document.addEventListener("focusout", atPause);
document.addEventListener("edits", (event) => apply(/** @type {CustomEvent} */ (event).detail));
for (const type of ["click", "change", "drop"]) addEventListener(type, publish, true);
