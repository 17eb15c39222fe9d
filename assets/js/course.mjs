// The chart of a course through time. The server writes it, and sends it with each step.

import { all, whenMounted } from "./lib/dom.js";
import { live, onAnswer, refresh } from "./lib/live.js";

/** @type {WeakMap<Element, string>} */ const shown = new WeakMap();

/** @param {HTMLElement} host */
function fill(host) {
  const markup = live.course ?? "";
  if (shown.get(host) === markup) return;
  shown.set(host, markup);
  host.innerHTML = markup;
}

whenMounted("[data-course]", (host) => {
  fill(host);
  if (live.course === undefined) refresh();
});
onAnswer(() => all("[data-course]").forEach(fill));
