// Shows the phase of a lesson's step that is due. ui/lessons builds the card.

import { all, byId, pageReady, targetOf, whenMounted } from "./lib/dom.js";
import { live, onAnswer } from "./lib/live.js";
import { apply, isSettled, onChange, put, state } from "./lib/state.js";
import { same } from "./lib/tree.js";

const here = (at = state) => at.view?.options?.lesson ?? {};
/** Whether the last answer is about the step and the prediction that the state holds now. */
const isCurrent = () => same(here(live.state), here());
/** The card whose outcome has been scrolled to. @type {HTMLElement | undefined} */
let revealed;
/** Whether the student has asked for another card, which then takes the focus. */
let turning = false;
/** The panel that was open last. @type {string | undefined} */
let lastPanel;

/** @param {HTMLElement} card */
function phaseOf(card) {
  if (card.dataset.kind === "challenge") {
    const met = all("[data-verdict=met]", card)[0]?.dataset.readout ?? "";
    return live.solution?.readouts[met] ? "explain" : "try";
  }
  if (card.dataset.kind === "prediction" && !here().choice) return "predict";
  return here().moved ? "explain" : "move";
}

function show() {
  const card = document.getElementById("lesson");
  const root = document.documentElement;
  root.classList.toggle("in-lesson", Boolean(card && here().step));
  root.classList.toggle("all-controls", Boolean(here().more));
  if (!card) return;
  // Until the next card arrives, the old one keeps its looks and takes no clicks.
  const { step, name } = card.dataset;
  card.inert = Boolean(step) && (step !== `${here().step}` || name !== (here().name ?? ""));
  if (card.inert) return;
  restorePanel(card);
  const phase = phaseOf(card);
  card.dataset.phase = phase;
  for (const part of all("[data-during]", card)) {
    part.hidden = !part.dataset.during?.split(" ").includes(phase);
  }
  for (const choice of all("[data-choice]", card)) {
    choice.ariaPressed = `${choice.dataset.choice === `${here().choice}`}`;
    choice.toggleAttribute("disabled", phase !== "predict");
  }
  all("[data-go=next]", card)[0]?.classList.toggle("primary", phase === "explain");
  if (phase !== "explain") revealed = undefined;
  else if (revealed !== card && isSettled()) revealOutcome(card);
}

/** A step's panel comes back once another, such as Share, has been closed.
 * @param {HTMLElement} card */
function restorePanel(card) {
  const [own, open] = [card.dataset.ownPanel, state.view?.panel];
  document.documentElement.classList.toggle("lesson-panel", Boolean(own) && open === own);
  if (open) lastPanel = open;
  if (!own || open || lastPanel === own) return;
  lastPanel = own;
  const step = here();
  queueMicrotask(() => same(step, here()) && apply([put(["view", "panel"], own)]));
}

/** Never in mid-drag, or the slider would scroll from under the hand. @param {HTMLElement} card */
function revealOutcome(card) {
  revealed = card;
  const outcome = all("[data-outcome]", card)[0];
  // "Do it for me" has just been hidden, and with it a keyboard user's place.
  if (!document.activeElement?.closest("[data-knob]") && card.matches(".acted")) {
    outcome?.setAttribute("tabindex", "-1");
    outcome?.focus({ preventScroll: true });
  }
  outcome?.scrollIntoView({ block: "nearest" });
}

onChange(show);
onAnswer(() => {
  const card = document.getElementById("lesson");
  const due = here().choice || card?.dataset.kind === "plain";
  if (due && !here().moved && isCurrent() && live.solution?.readouts["lesson moved"]) {
    apply([put(["view", "options", "lesson", "moved"], true)], "quiet");
  }
  show();
});
whenMounted("#lesson-card-notice, #lesson", () => {
  show();
  const card = document.getElementById("lesson");
  if (!turning || !card || card.inert || card.matches(".acted")) return;
  turning = false;
  card.querySelector("h2")?.focus({ preventScroll: true });
  scrollTo(0, 0);
  byId("sidebar").scrollTo(0, 0);
});

document.addEventListener("click", (event) => {
  const card = targetOf(event, "#lesson");
  card?.classList.add("acted");
  turning ||= Boolean(targetOf(event, "[data-go=next], [data-go=back], [data-lesson]"));
  if (!card || !targetOf(event, "[data-choice]")) return;
  const control = all(".lit :is([role=slider], input)", card);
  const side = all(".lit", card)[0]?.dataset.knob?.split(" ")[0];
  const thumb = control.find((each) => each.matches(`.thumb.${side}`));
  (thumb ?? control.find((each) => !each.matches("[type=number]")))?.focus({ preventScroll: true });
  all(".lit", card)[0]?.scrollIntoView({ block: "nearest" });
});

// In a lesson, Reset goes back to the step's scene, which need not be the model's file.
pageReady.then(() => {
  const again = (/** @type {Event} */ event) => {
    const restart = all("#lesson [data-go=again]")[0];
    if (!restart || !targetOf(event, "#reset")) return;
    event.stopPropagation();
    restart.click();
  };
  document.addEventListener("click", again, true);
});
