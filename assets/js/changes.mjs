// Everything that the scenario changes, each with a button that takes it back.
import { byId, el } from "./lib/dom.js";
import { live, onAnswer } from "./lib/live.js";
import { same } from "./lib/tree.js";

let shown = live.changes;

onAnswer(() => {
  if (same(shown, live.changes)) return;
  shown = live.changes;
  const chips = shown.map(([text, edits]) =>
    el(
      "button",
      { class: "chip", title: "Take this change back", "data-edits": JSON.stringify(edits) },
      `${text} ×`,
    ),
  );
  byId("changes").replaceChildren(...(chips.length ? [el("h2", {}, "Changed"), ...chips] : []));
});
