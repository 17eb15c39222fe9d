// Brings to life the controls and buttons of ui/widgets, and keeps them true to the state.

import { all, targetOf, whenMounted } from "./lib/dom.js";
import { choice, member, models, number, text, toggle } from "./lib/fields.js";
import { live, onAnswer, refresh } from "./lib/live.js";
import { search } from "./lib/search.js";
import { slider } from "./lib/slider.js";
import { apply, onChange } from "./lib/state.js";

/** @type {Record<string, import("./lib/fields.js").Builder>} */
const BUILDERS = {
  slider,
  range: slider,
  number,
  text,
  choice,
  switch: toggle,
  member,
  models,
  search,
};
const FOCUSABLE = "[tabindex], input, select";
/** @type {Map<HTMLElement, {source: string, show: () => void}>} */
const mounted = new Map();
let focused = { source: "", index: 0 };

whenMounted("[data-control]", (host) => {
  const source = /** @type {string} */ (host.dataset.control);
  if (mounted.get(host)?.source === source) return;
  const spec = JSON.parse(source);
  host.replaceChildren();
  const show = BUILDERS[spec.kind](host, spec);
  mounted.set(host, { source, show });
  show();
  // A rebuilt section must not lose a keyboard user's place.
  if (source === focused.source && document.activeElement === document.body) {
    all(FOCUSABLE, host)[focused.index]?.focus({ preventScroll: true });
  }
  if (spec.reaction && live.solution?.flux[spec.reaction] === undefined) refresh();
});

function showAll() {
  for (const [host, control] of mounted) {
    if (host.isConnected) control.show();
    else mounted.delete(host);
  }
}

onChange(showAll);
onAnswer(showAll);

for (const type of ["focusin", "pointerdown"]) {
  document.addEventListener(type, (event) => {
    const host = targetOf(event, "[data-control]");
    const index = host ? all(FOCUSABLE, host).indexOf(/** @type {any} */ (event.target)) : 0;
    focused = { source: host?.dataset.control ?? "", index };
  });
}

document.addEventListener("click", (event) => {
  const edits = targetOf(event, "[data-edits]")?.dataset.edits;
  if (edits) apply(JSON.parse(edits));
});
