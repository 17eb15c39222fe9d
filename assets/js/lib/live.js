// Asks the server for each state's picture. One request is in flight, and the latest state wins,
// so the map keeps moving under a drag however slow the connection is.

import { all, pageReady } from "./dom.js";
import { apply, isSettled, onChange, put, SCALED_BY, state } from "./state.js";
import { differ } from "./tree.js";

/** @import {Chart, Problem, Solution, State, StepAnswer} from "./generated.d.ts" */

const TIMEOUT_MS = 45_000;
const RETRY_MS = 1000;
const OFFLINE = "The connection to the server is lost. Trying again; nothing you set is lost.";

/** The last answer, and the state that it answers. */
export const live = {
  state,
  /** @type {Chart | undefined} */ map: undefined,
  /** @type {Solution | undefined} */ solution: undefined,
  /** @type {Problem | undefined} */ problem: undefined,
  /** @type {StepAnswer["changes"]} */ changes: [],
  offline: false,
  asking: false,
};
/** @type {(() => void)[]} */ const listeners = [];
let wanted = false;

/** @param {() => void} listener Called after each answer, once the page's frame is there. */
export const onAnswer = (listener) => listeners.push(listener);

/** Rejects if the server cannot be reached. A refusal comes back as {message}.
 * @param {string} route @param {object} body */
export async function post(route, body) {
  const response = await fetch(`api/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (response.status > 500) throw new Error(response.statusText);
  return response.json();
}

export async function refresh() {
  wanted = true;
  if (live.asking || !state.model) return;
  live.asking = true;
  let failures = 0;
  try {
    while (wanted) {
      wanted = false;
      const asked = state;
      const sliders = all("[data-flux-of]").map((each) => each.dataset.fluxOf);
      const moving = !isSettled();
      const request = post("step", { state: asked, mapKey: live.map?.key, sliders, moving });
      const answer = await request.catch(() => null);
      await pageReady;
      failures = answer ? 0 : failures + 1;
      wanted ||= !answer;
      // A single failure is most often a worker that was replaced, and the next try gets another.
      if (failures === 1) continue;
      receive(asked, answer);
      if (!answer) await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  } finally {
    live.asking = false;
    document.getElementById("page")?.removeAttribute("data-busy");
  }
}

/** A request that the server refuses has only a message, and one that is lost has no answer.
 * @param {State} asked @param {Partial<StepAnswer & Problem> | null} answer */
function receive(asked, answer) {
  live.state = asked;
  live.offline = !answer;
  live.changes = answer?.changes ?? live.changes;
  live.solution = answer?.solution;
  live.problem = answer?.solution
    ? undefined
    : (answer?.problem ?? { message: answer?.message ?? OFFLINE });
  if (answer?.map) live.map = answer.map;
  else if (answer?.problem && !answer.mapKey) live.map = undefined;
  const hold = live.solution?.hold ?? {};
  if (Object.keys(hold).length && !differ(asked, state, SCALED_BY)) {
    // A scale that was refitted gives way to one that has been set since the question.
    const newer = differ(asked, state, ["view.scales"]) ? state.view?.scales : {};
    apply([put(["view", "scales"], { ...state.view?.scales, ...hold, ...newer })], "quiet");
  }
  for (const listener of listeners) listener();
}

onChange((change) => {
  if (change === "quiet") return;
  if (differ(live.state, state, ["model", "view.framing"])) {
    document.getElementById("page")?.setAttribute("data-busy", "");
  }
  refresh();
});
