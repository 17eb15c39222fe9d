// Hands the state to the Dash callbacks that follow it. ui/core/subscription.py is the other half.

import { all, pageReady, setDashProps, whenMounted } from "./lib/dom.js";
import { beforePaint } from "./lib/frames.js";
import { live, onAnswer, post } from "./lib/live.js";
import { callbacksUnderWay } from "./lib/requests.js";
import { apply, isSettled, onChange, state } from "./lib/state.js";
import { differ } from "./lib/tree.js";

const TIMEOUT_MS = 8000;
const PAUSE_MS = 250;
/**
 * What each subscription was last sent. `checked` is the last state for which its content was found
 * to be right. `within` changes when a subscription that contains it is rebuilt, which empties it.
 * @type {WeakMap<Element, {state: object, serial: number, at: number, within: string, checked:
 *   object, stale?: boolean, isOfNewModel: boolean}>}
 */
const lastSent = new WeakMap();
let serial = 0;
let published = {};
let isTurnDue = false;
let pauseTimer = 0;

const nameOf = (/** @type {HTMLElement} */ subscription) =>
  /** @type {string} */ (subscription.dataset.subscription);
const noticeOf = (/** @type {Element} */ subscription) =>
  all(":scope > .subscription-notice", subscription)[0]?.dataset;
const hasAnswered = (/** @type {Element} */ subscription) =>
  noticeOf(subscription)?.done === `${lastSent.get(subscription)?.serial}`;

/**
 * The digests of the subscriptions that contain this one.
 * @param {Element} subscription
 * @returns {string}
 */
function ancestorDigests(subscription) {
  const outer = subscription.parentElement?.closest("[data-subscription]");
  return outer ? `${noticeOf(outer)?.digest} ${ancestorDigests(outer)}` : "";
}

/** @param {HTMLElement} subscription @returns {import("./lib/state.js").StatePath[]} */
function watchedPaths(subscription) {
  const more = all(":scope > .subscription-body > [data-also-watch]", subscription)[0]?.dataset
    .alsoWatch;
  return [...JSON.parse(subscription.dataset.watch ?? "[]"), ...(more ? more.split(" ") : [])];
}

/**
 * Whether a subscription's request is still under way, and so is slow and not lost.
 * @param {HTMLElement} subscription
 */
const isAwaited = (subscription) =>
  [...callbacksUnderWay].some(({ body }) => body.includes(`.${nameOf(subscription)}-notice.`));

/**
 * Whether a subscription needs the state: it is new or stale, its request was lost, or a path that
 * it watches has changed.
 * @param {HTMLElement} subscription
 */
function isDue(subscription) {
  const last = lastSent.get(subscription);
  if (last?.within !== ancestorDigests(subscription)) return true;
  if (!hasAnswered(subscription))
    return performance.now() - last.at >= TIMEOUT_MS && !isAwaited(subscription);
  return last.stale || differ(last.state, state, watchedPaths(subscription));
}

/** @param {HTMLElement} subscription */
function sendState(subscription) {
  const [last, within] = [lastSent.get(subscription), ancestorDigests(subscription)];
  const digest =
    last?.within === within && hasAnswered(subscription) ? noticeOf(subscription).digest : "";
  serial += 1;
  const isOfNewModel = Boolean(last) && differ(last?.state, state, ["model"]);
  const at = performance.now();
  lastSent.set(subscription, { state, serial, at, within, checked: state, isOfNewModel });
  setDashProps(`${nameOf(subscription)}-page`, { data: { state, serial, digest } });
}

function sendToAllDue() {
  if (!state.model || live.offline || live.abandoned) return;
  // The step goes first: if it turns out slow, it is the one that can be cancelled.
  if (live.asking && isSettled() && differ(live.state, state, ["model", "scenario"])) return;
  all("[data-subscription]").filter(isDue).forEach(sendState);
  markPending();
}

/**
 * The subscriptions that may have missed a change which they do not watch. One in which the user is
 * typing must wait.
 */
const unchecked = () =>
  all("[data-subscription]").filter(
    (subscription) =>
      noticeOf(subscription)?.digest &&
      lastSent.get(subscription)?.checked !== state &&
      !subscription.querySelector("textarea:focus"),
  );

const isAtRest = () =>
  all("[data-subscription]").every(
    (subscription) => hasAnswered(subscription) && !isDue(subscription),
  );

/** Tells scripts whether the page is still catching up with its state. */
function markPending() {
  const waiting = live.asking || !isSettled() || !isAtRest() || unchecked().length > 0;
  document.getElementById("page")?.toggleAttribute("data-pending", waiting);
  markOutgoing();
}

/** Marks the sidebar's controls that still belong to the last model. They take no clicks. */
function markOutgoing() {
  for (const subscription of all("#sidebar [data-subscription][data-watch*='\"model\"']")) {
    const last = lastSent.get(subscription);
    const isAwaiting = Boolean(last?.isOfNewModel) && !hasAnswered(subscription);
    const isOutgoing = isAwaiting || differ(last?.state ?? state, state, ["model"]);
    subscription.toggleAttribute("data-outgoing", isOutgoing);
  }
}

/** Asks the server which subscriptions are out of date, and sends them the state. */
async function checkForStale() {
  if (!isSettled() || live.asking || live.offline || live.abandoned) return;
  const [asked, subscriptions] = [state, unchecked().filter(hasAnswered)];
  const records = subscriptions.map((subscription) => lastSent.get(subscription));
  const digests = Object.fromEntries(
    subscriptions.map((subscription) => [nameOf(subscription), noticeOf(subscription).digest]),
  );
  if (!subscriptions.length) return sendToAllDue();
  const answer = await post("stale", { state, digests }).catch(() => null);
  if (!answer) return void setTimeout(scheduleCheck, TIMEOUT_MS);
  if (asked !== state) return;
  records.forEach((record, index) => {
    // Where the check itself failed, each subscription's own callback gives the reason.
    const stale = answer.stale?.includes(nameOf(subscriptions[index])) ?? true;
    if (record) Object.assign(record, { checked: asked, stale });
  });
  sendToAllDue();
}

/** Sends the state after the map's paint, since Dash takes some milliseconds over any change. */
function afterPaint() {
  scheduleCheck();
  if (isTurnDue) return;
  isTurnDue = true;
  const turn = () => {
    isTurnDue = false;
    sendToAllDue();
  };
  if (document.hidden) setTimeout(turn);
  else beforePaint(() => setTimeout(turn));
}

/**
 * Gives Dash the settled state. Callbacks read it only when the user acts, so this can wait until
 * then.
 */
function publishSettledState() {
  if (published === state || !isSettled()) return;
  published = state;
  setDashProps("settled", { data: state });
}

/** Checks for stale subscriptions once the user has paused. */
function scheduleCheck() {
  clearTimeout(pauseTimer);
  pauseTimer = setTimeout(async () => {
    await pageReady;
    publishSettledState();
    checkForStale();
  }, PAUSE_MS);
}

onChange((change) => {
  document.getElementById("page")?.toggleAttribute("data-pending", true);
  if (change === "settled") markOutgoing();
  scheduleCheck();
});
onAnswer(afterPaint);
setInterval(() => all("[data-subscription]").every(hasAnswered) || sendToAllDue(), TIMEOUT_MS / 4);
whenMounted("[data-subscription], [data-done]", afterPaint);
document.addEventListener("focusout", scheduleCheck);
document.addEventListener("edits", (event) => apply(/** @type {CustomEvent} */ (event).detail));
for (const type of ["click", "change", "drop"]) addEventListener(type, publishSettledState, true);
