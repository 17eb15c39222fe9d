// Everything that the scenario changes, each with a button that takes it back.

import { byId, el, formatNumber, pageReady } from "./lib/dom.js";
import { apply, get, onChange } from "./lib/state.js";

const LISTED = 4;

/** Settings whose entries only make sense together, and so go back together. */
const WHOLE = ["boundary_fluxes"];
/** @type {Record<string, string[]>} */
const PAIRED = { kf: ["kf", "kr"], kr: ["kf", "kr"] };

/** @typedef {[text: string, undo: import("./lib/state.js").Edit[]]} Entry */

/** @param {any} value @returns {string} */
function written(value) {
  if (Array.isArray(value)) return `[${value.map((each) => written(each ?? "∞")).join(", ")}]`;
  return typeof value === "number" ? formatNumber(value) : `${value ?? "none"}`;
}

/** @param {[string, any]} setting @returns {Entry[]} */
function entries([name, value]) {
  const label = name.replaceAll("_", " ");
  const drop = (/** @type {string[]} */ ...id) =>
    (PAIRED[name] ?? [name]).map((each) => ({ op: "drop", path: ["scenario", each, ...id] }));
  if (name === "version") return [];
  if (!value || typeof value !== "object") {
    return [[value === true ? label : `${label} ${written(value)}`, drop()]];
  }
  const items = Object.entries(value);
  if (items.length > LISTED || WHOLE.includes(name)) return [[`${label}: ${items.length}`, drop()]];
  return items.map(([id, item]) =>
    Array.isArray(value)
      ? [`${label}: ${item}`, [{ op: "remove", path: ["scenario", name], value: item }]]
      : [`${label}: ${id} ${written(item)}`, drop(id)],
  );
}

function show() {
  const chips = Object.entries(get("scenario") ?? {})
    .flatMap(entries)
    .map(([text, edits]) => {
      const chip = el("button", { class: "chip", title: "Take this change back" }, `${text} ×`);
      chip.addEventListener("click", () => apply(edits));
      return chip;
    });
  byId("changes").replaceChildren(...(chips.length ? [el("h2", {}, "Changed"), ...chips] : []));
}

pageReady.then(() => {
  onChange((change) => change === "settled" && show());
  show();
});
