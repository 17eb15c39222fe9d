// When a step lacks a model's standard energies, has a job look them up, and then asks again.

import { byId, pageReady, setText } from "./lib/dom.js";
import { live, onAnswer, post } from "./lib/live.js";
import { apply, isSettled, put, replace, state } from "./lib/state.js";
import { differ } from "./lib/tree.js";

const POLL_MS = 300;
let [job, watching, cancelled] = ["", false, false];
/** The state for which a lookup failed or was cancelled. It is tried again after any change. */
let abandoned = {};

const isWanted = () =>
  live.problem?.message === byId("lookup").dataset.when && live.state !== abandoned;

/** @param {string | null} why What #status says in place of the step's own message. */
const tell = (why) => document.dispatchEvent(new CustomEvent("lookup", { detail: why }));

async function watch() {
  watching = true;
  let asked = live.state;
  while (isWanted()) {
    if (differ(asked, live.state, ["model", "scenario.added"])) job = "";
    asked = live.state;
    const news = await post("lookup", { state: asked, job }).catch(() => ({ job }));
    job = news.job ?? "";
    if (news.message) abandon(asked, news.message);
    // A new state, though an equal one, has every part of the page checked again.
    if (news.ready) replace({ ...state }, isSettled() ? "settled" : "moving");
    setText(byId("lookup-doing"), news.doing ?? "");
    if (news.fraction) byId("lookup-bar").setAttribute("value", news.fraction);
    else byId("lookup-bar").removeAttribute("value");
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  // One that was not cancelled may yet finish, before the server finds it unwanted.
  if (job && cancelled) post("cancel", { job }).catch(() => null);
  [job, watching, cancelled] = ["", false, false];
}

/** @param {object} asked @param {string | null} why */
function abandon(asked, why) {
  abandoned = asked;
  byId("lookup").hidden = true;
  tell(why);
}

onAnswer(() => {
  if (live.state === abandoned) return;
  byId("lookup").hidden = !isWanted();
  tell(isWanted() ? "" : null);
  if (isWanted() && !watching) watch();
});

pageReady.then(() =>
  byId("lookup-cancel").addEventListener("click", () => {
    cancelled = true;
    abandon(live.state, state.scenario?.gibbs ? "" : null);
    if (state.scenario?.gibbs) apply([put(["scenario", "gibbs"], undefined)]);
  }),
);
