// The address bar always holds a link that restores the state.

import { decode, encode } from "./lib/link.js";
import { post } from "./lib/live.js";
import { isSettled, onChange, openings, replace, report, state } from "./lib/state.js";
import { same } from "./lib/tree.js";

// Browsers refuse more than about three changes of address a second, on average.
const BURST = 10;
const WINDOW_MS = 3400;
/** @type {number[]} */
let recent = [];
let writing = false;
/** What the present entry of the browser's history is about. */
let visited = { place: "", model: {}, openings };

/** @param {import("./lib/state.js").State} at */
const visitOf = ({ model, view }) => ({
  place: JSON.stringify([model.builtin, model.stored, model.file, view?.options?.lesson?.step]),
  model,
  openings,
});

/** Back returns to the model or the lesson step before, but not through each slider step or edit.
 * @param {typeof visited} visit */
const isNew = (visit) =>
  visit.place !== visited.place ||
  (visit.openings !== visited.openings && !same(visit.model, visited.model));

/** @param {import("./lib/state.js").State} next */
function arrive(next) {
  visited = visitOf(next);
  replace(next);
}

async function write() {
  if (writing) return;
  writing = true;
  recent = [...recent.filter((time) => time > performance.now() - WINDOW_MS), performance.now()];
  if (recent.length >= BURST)
    await new Promise((resolve) => setTimeout(resolve, WINDOW_MS / BURST));
  const [written, before, visit] = [state, location.hash, visitOf(state)];
  const fragment = await encode(written);
  writing = false;
  // A link that was pasted meanwhile must not be overwritten.
  if (location.hash === before) {
    history[isNew(visit) ? "pushState" : "replaceState"](null, "", `#${fragment}`);
    visited = visit;
  }
  if (state !== written && isSettled()) write();
}

/** A state too long for a QR code waits in the server's store. @param {string} fragment */
async function inFull(fragment) {
  if (!fragment.startsWith("link-")) return fragment;
  const answer = await post("link", { key: fragment });
  if (!answer.fragment) throw new Error(answer.message);
  return answer.fragment;
}

async function follow() {
  const meta = /** @type {HTMLMetaElement} */ (
    document.querySelector("meta[name=entroflux-start]")
  );
  const start = JSON.parse(meta.content);
  try {
    arrive(location.hash.length > 1 ? await decode(await inFull(location.hash.slice(1))) : start);
  } catch (error) {
    arrive(state.model ? state : start);
    report(/** @type {Error} */ (error).message);
  }
}

onChange(() => isSettled() && write());
addEventListener("hashchange", follow);
// Every other module must be listening before the first state is announced.
addEventListener("DOMContentLoaded", follow);
