// The numbers and words round the map. With no solution they are empty, never stale.

import { all, byId, el, formatNumber, setText, whenMounted } from "./lib/dom.js";
import { live, onAnswer } from "./lib/live.js";
import { same } from "./lib/tree.js";

/** @type {string[]} */ let shownWarnings = [];

/** @param {HTMLElement} element */
const fill = (element) =>
  setText(element, live.solution?.readouts[element.dataset.readout ?? ""] ?? "");

function showWarnings() {
  const warnings = live.solution?.warnings ?? [];
  if (same(warnings, shownWarnings)) return;
  shownWarnings = warnings;
  const [summary, list] = byId("warnings").children;
  byId("warnings").hidden = !warnings.length;
  summary.textContent = `${warnings.length} warning${warnings.length === 1 ? "" : "s"}`;
  list.replaceChildren(...warnings.map((warning) => el("li", {}, warning)));
}

let tallest = { model: {}, rows: 0 };

function showExchanges() {
  const lists = live.solution?.exchanges ?? [[], []];
  const largest = Math.max(...lists.flat().map(([, amount]) => amount));
  const columns = lists.map((list, index) => {
    const rows = list.map(([name, amount]) =>
      el(
        "div",
        { style: `--share:${(100 * amount) / largest}%`, title: name },
        el("span", {}, name),
        el("b", {}, formatNumber(amount, 3)),
      ),
    );
    return el("div", {}, el("small", {}, index ? "Secretes" : "Takes up"), ...rows);
  });
  const host = document.getElementById("exchanged");
  if (!host) return;
  // It only grows, so that the sliders below do not jump about under a drag.
  const { model } = live.state;
  const before = model === tallest.model ? tallest.rows : 0;
  tallest = { model, rows: Math.max(before, ...lists.map((list) => list.length)) };
  host.style.setProperty("--rows", `${tallest.rows || -1}`);
  host.replaceChildren(...(lists.flat().length ? columns : []));
}

whenMounted("[data-readout]", fill);
whenMounted("#exchanged", showExchanges);
onAnswer(() => {
  all("[data-readout]").forEach(fill);
  // With no solution the tiles stay, so that the map holds still under a drag.
  const real =
    live.solution?.readouts["dissipation-kj"] ?? (!live.solution && live.state.scenario?.gibbs);
  byId("numbers").classList.toggle("gibbs", Boolean(real));
  showWarnings();
  showExchanges();
});
