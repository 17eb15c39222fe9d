// Asks the server for each state's picture. The latest state wins, and pace.js says when it may go,
// so the map keeps moving under a drag however slow the connection is.

import { all, pageReady } from "./dom.js";
import { dropWaitingPictures, showInOwnFrame } from "./frames.js";
import { delay, noteAnswered, noteSent } from "./pace.js";
import { keepStop, recallStop } from "./passed-stops.js";
import { sleep, timedPost } from "./requests.js";
import { follow } from "./slow-step.js";
import { apply, isSettled, onChange, put, replace, report, SCALED_BY, state } from "./state.js";
import { differ } from "./tree.js";

export { post } from "./requests.js";

/** @import {MapData, Problem, Solution, State, StepAnswer} from "./generated.d.ts" */
/** @typedef {Partial<StepAnswer & Problem>} Answer */

/** A step with no answer after this is lost, since even a slow one gets its job's id at once. */
const TIMEOUT_MS = 45_000;
const RETRY_MS = 1000;
/** Giving a step up loses the warm solver, so one that may end soon is waited for. */
const WORTH_WAITING_S = 5;
const OFFLINE = "The connection to the server is lost. Trying again; nothing you set is lost.";
const CANCELLED = "Cancelled. Pick another model, or reload the page to try again.";

/** The last answer, and the state that it answers. */
export const live = {
  state,
  /** @type {MapData | undefined} */ map: undefined,
  /** @type {Solution | undefined} */ solution: undefined,
  /** @type {Problem | undefined} */ problem: undefined,
  /** @type {StepAnswer["changes"]} */ changes: [],
  /** @type {string | undefined} */ course: undefined,
  /** @type {(string | undefined)[]} The reactions that had a slider at the last request. */
  sliders: [],
  offline: false,
  asking: false,
  /** Whether the solve of this state was stopped, so that nothing else should ask for it. */
  abandoned: false,
};
/** @type {(() => void)[]} */ const listeners = [];
let needsStep = false;
let timer = 0;
let failures = 0;
let lastAsked = state;
const steps = { sent: 0, shown: 0, underWay: 0, slow: 0 };

/** @param {() => void} listener Called after each answer, once the page's frame is there. */
export const onAnswer = (listener) => listeners.push(listener);

/** Asks for a step for the present state, as soon as one may be sent. */
export function refresh() {
  needsStep = true;
  sendIfDue();
}

/** Shows the present state with no request, if this drag has been there. Returns whether it has. */
function showIfPassed() {
  const known = steps.slow || failures ? undefined : recallStop(state);
  if (!known) return false;
  needsStep = false;
  steps.sent += 1;
  steps.shown = steps.sent;
  dropWaitingPictures();
  showInOwnFrame(() => receive(known.asked, known.answer));
  return true;
}

function sendIfDue() {
  clearTimeout(timer);
  live.asking = steps.underWay > 0 || (needsStep && Boolean(state.model));
  if (!live.asking) document.getElementById("page")?.removeAttribute("data-busy");
  if (!needsStep || !state.model) return;
  const isDrag = !isSettled() && !differ(lastAsked, state, ["model", "view"]);
  if (steps.underWay && (!isDrag || steps.slow || failures)) return;
  const wait = delay(steps.underWay);
  if (wait <= 0) sendStep();
  else if (wait < Infinity) timer = setTimeout(sendIfDue, wait);
}

/** Sends one step, and shows its answer unless a later step has been shown already. */
async function sendStep() {
  needsStep = false;
  lastAsked = state;
  steps.sent += 1;
  steps.underWay += 1;
  const [asked, serial] = [state, steps.sent];
  try {
    const { answer, abandoned } = await requestStep(asked, serial);
    await pageReady;
    if (answer && typeof answer === "object") keepStop(asked, answer);
    if (serial < steps.shown || answer === "unwanted") return;
    if (answer === "cancelled") return revertAfterCancel(asked);
    failures = answer ? 0 : failures + 1;
    needsStep ||= !answer;
    // A single failure is most often a worker that was replaced, and the next try gets another.
    if (failures === 1) return;
    steps.shown = serial;
    live.abandoned = abandoned;
    show(asked, answer);
    if (!answer) await sleep(RETRY_MS);
  } finally {
    steps.underWay -= 1;
    sendIfDue();
  }
}

/**
 * Posts a step, and follows its job if it becomes one. The answer is null if it is lost.
 * @param {State} asked
 * @param {number} serial
 * @returns {Promise<{answer: Answer | null | "cancelled" | "unwanted", abandoned: boolean}>}
 */
async function requestStep(asked, serial) {
  const sliders = all("[data-flux-of]").map((each) => each.dataset.fluxOf);
  live.sliders = sliders;
  const course = all("[data-course]").length > 0;
  const { map } = live;
  const request = { state: asked, mapKey: map?.key, sliders, course, moving: !isSettled() };
  const began = performance.now();
  noteSent();
  const reply = await timedPost("step", request, TIMEOUT_MS).catch(() => {});
  if (!reply) return { answer: null, abandoned: false };
  noteAnswered(performance.now() - began, reply.served);
  // An answer in between may replace the map that this one counts on.
  const withMap = (/** @type {Answer} */ answer) => (answer.mapKey ? { map, ...answer } : answer);
  if (!reply.answer.job) return { answer: withMap(reply.answer), abandoned: false };
  steps.slow += 1;
  // Of several in a drag, the first is followed: it is the one that the server is working on.
  const isFirst = steps.slow === 1 && serial > steps.shown;
  const { job } = reply.answer;
  const answer = await follow(job, (seconds) => isFirst && isWorthWaiting(asked, seconds));
  steps.slow -= 1;
  needsStep ||= answer === "unwanted";
  if (typeof answer === "string") return { answer, abandoned: false };
  return { answer: withMap(answer), abandoned: "message" in answer };
}

/**
 * Whether a slow step should go on, after so many seconds and any changes to the state.
 * @param {State} asked
 * @param {number} seconds
 */
function isWorthWaiting(asked, seconds) {
  if (differ(asked, state, ["model", "scenario.solver", "scenario.gibbs"])) return false;
  const outdated = isSettled() && differ(asked, state, ["scenario", "view.framing"]);
  return !outdated || seconds < WORTH_WAITING_S;
}

/** Goes back to the last state that was answered, if there is one. @param {State} asked */
function revertAfterCancel(asked) {
  if (live.state.model && !live.abandoned) {
    replace(live.state);
    report("Cancelled. The page is as it was before that change.");
  } else {
    needsStep = false;
    live.abandoned = true;
    show(asked, { message: CANCELLED });
  }
}

/** Shows an answer at once, or in mid-drag with the next free frame.
 * @param {State} asked @param {Answer | null} answer */
function show(asked, answer) {
  if (!isSettled()) return showInOwnFrame(() => receive(asked, answer));
  dropWaitingPictures();
  receive(asked, answer);
}

/**
 * Stores an answer in `live`, and tells the listeners. A request that the server refuses has only a
 * message, and one that is lost has no answer.
 * @param {State} asked
 * @param {Answer | null} answer
 */
function receive(asked, answer) {
  live.state = asked;
  live.offline = !answer;
  live.changes = answer?.changes ?? live.changes;
  live.solution = answer?.solution;
  live.course = answer?.course;
  live.problem = answer?.solution
    ? undefined
    : (answer?.problem ?? { message: answer?.message ?? OFFLINE });
  if (answer?.map) live.map = answer.map;
  else if (answer?.problem && !answer.mapKey) live.map = undefined;
  const hold = live.solution?.hold ?? {};
  if (Object.keys(hold).length && !differ(asked, state, SCALED_BY)) {
    // A scale that was refitted gives way to one that has been set since the request.
    const isOutdated = differ(asked, state, ["view.scales"]);
    const newer = isOutdated ? state.view?.scales : {};
    needsStep ||= isOutdated;
    apply([put(["view", "scales"], { ...state.view?.scales, ...hold, ...newer })], "quiet");
  }
  for (const listener of listeners) listener();
}

onChange((change) => {
  if (change === "quiet" || showIfPassed()) return;
  if (differ(live.state, state, ["model", "view.framing"])) {
    document.getElementById("page")?.setAttribute("data-busy", "");
  }
  refresh();
});
