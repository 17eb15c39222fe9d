// The answers for the stops that a drag has passed. A hand that goes to and fro needs no request
// for them. They are forgotten when it lets go, so the state that stays is always solved afresh.

import { isSettled, onChange } from "./state.js";

/** @import {State} from "./generated.d.ts" @import {Answer} from "./live.js" */

/** About as many stops as a slider has. */
const MOST_KEPT = 100;
/** @type {Map<string, {asked: State, answer: Answer}>} */
const passed = new Map();
const keyOf = (/** @type {State} */ { model, scenario, view }) =>
  JSON.stringify([model, scenario, view]);

/** The answer to a state like this one, if the drag has had it. @param {State} state */
export const recallStop = (state) => (isSettled() ? undefined : passed.get(keyOf(state)));

/**
 * Keeps a drag's answer, if it is a solution or bounds that clash. Any other problem may pass.
 * @param {State} asked
 * @param {Answer} answer
 */
export function keepStop(asked, answer) {
  const lasts = answer.solution || answer.problem?.clashes?.length;
  if (lasts && !isSettled() && passed.size < MOST_KEPT) {
    passed.set(keyOf(asked), { asked, answer });
  }
}

onChange(() => isSettled() && passed.clear());
