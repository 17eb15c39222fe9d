// Puts the map's SVG on the page, and restyles it with each answer. Only what changed is touched.

import { all, byId, setText } from "./dom.js";
import { live, onAnswer } from "./live.js";
import { state } from "./state.js";
import { same } from "./tree.js";

const PROJECTED = 1.3;
/** The share of a hollow line that is left blank. */
const CORE = 0.45;
/** Below this many pixels to a unit, lines would fade away. */
const THINNING = 0.55;
let boldness = 1;
/** The map on the page. */
export const map = {
  /** @type {import("./generated.d.ts").Chart | undefined} */ chart: undefined,
  /** @type {SVGSVGElement | null} */ svg: null,
  /** @type {HTMLElement[]} */ reactions: [],
  /** @type {HTMLElement[]} */ metabolites: [],
};
/** @type {(() => void)[]} */ const listeners = [];
/** @type {string[]} */ let legend = [];
/** @type {WeakMap<Element, string[][]>} */ const unpainted = new WeakMap();
/** @type {Record<string, string>} */
const DIRECTIONS = { 1: "forwards", 0: "stopped", "-1": "backwards" };

/** @param {() => void} listener Called when another map has been put on the page. */
export const onNewMap = (listener) => listeners.push(listener);

/** The nodes that must be named and in view: the selected, the lit, a lesson's and the clashing. */
export function named() {
  const wanted = [
    ...Object.entries(live.state.view?.selected ?? {}),
    ...(live.solution?.named ?? live.problem?.clashes?.map(([id]) => ["reaction", id]) ?? []),
  ];
  const owners = wanted.map(([kind, id]) => {
    const kinds = kind === "metabolite" ? [kind, "cofactor"] : [kind];
    return map.chart?.tags.find(([tag, , ref]) => ref === id && kinds.includes(tag))?.[1];
  });
  return [...new Set(owners.filter((owner) => owner !== undefined))];
}

/** @param {Element} element @param {string} name @param {string} value */
function set(element, name, value) {
  if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

/** With no solution, nothing of the last one may stay. @param {Element} element */
function unpaint(element) {
  for (const [name, value] of unpainted.get(element) ?? []) set(element, name, value);
}

/** @param {Element} group @param {number} width Of the blank; 0 for a solid line. */
function hollow(group, width) {
  let core = group.querySelector(".core");
  if (!width) return core?.remove();
  if (!core) {
    core = /** @type {Element} */ (all(".line", group)[0].cloneNode());
    core.setAttribute("class", "core");
    all(".hub", group)[0].before(core);
  }
  set(core, "stroke-width", `${width}`);
}

function mount() {
  const host = byId("network");
  // The server has escaped every name in this markup.
  host.innerHTML = live.map?.svg ?? "";
  map.chart = live.map;
  map.svg = host.querySelector("svg");
  host.style.setProperty("--scale", `${live.map?.scale ?? 1}`);
  map.reactions = all("[data-reaction]", host);
  map.metabolites = all("[data-metabolite]", host);
  for (const each of [...map.reactions, ...map.metabolites]) {
    const painted = [...each.attributes].filter(({ name }) => /^(stroke|fill)/.test(name));
    unpainted.set(
      each,
      painted.map(({ name, value }) => [name, value]),
    );
  }
  setText(byId("hint"), live.map?.hint ?? "");
  document.title = live.map ? `${live.map.title} · Entroflux` : "Entroflux";
  for (const listener of listeners) listener();
}

function paint() {
  const { solution, problem } = live;
  const clashing = new Set(problem?.clashes?.map(([id]) => id));
  const weight = (live.map?.scale ?? 1) * boldness * (state.view?.presenter ? PROJECTED : 1);
  const selected = state.view?.selected ?? {};
  for (const group of map.reactions) {
    const id = /** @type {string} */ (group.dataset.reaction);
    const classes = [
      "reaction",
      clashing.has(id) && "clash",
      id === selected.reaction && "selected",
    ];
    if (solution) {
      const [colour, width, direction, look, flagged, faded, assumed] = solution.strokes[id];
      set(group, "stroke", colour);
      set(group, "fill", colour);
      set(group, "stroke-width", `${width * weight}`);
      classes.push(DIRECTIONS[direction], look, flagged && "flagged", faded && "faded");
      classes.push(assumed && "assumed");
      hollow(group, assumed ? CORE * width * weight : 0);
    } else {
      unpaint(group);
      hollow(group, 0);
      classes.push(DIRECTIONS[0]);
    }
    set(group, "class", classes.filter(Boolean).join(" "));
  }
  const assumed = new Set(solution?.assumed);
  for (const node of map.metabolites) {
    const id = /** @type {string} */ (node.dataset.metabolite);
    if (solution) set(node, "fill", solution.fills[id]);
    else unpaint(node);
    if (solution && assumed.has(id)) set(node, "color", solution.fills[id]);
    node.classList.toggle("assumed", assumed.has(id));
    node.classList.toggle("selected", id === selected.metabolite);
  }
  setText(byId("caption"), solution?.caption ?? live.map?.caption ?? "");
  if (solution && !same(solution.legend, legend)) {
    legend = solution.legend;
    byId("legend").innerHTML = legend.join("");
  }
}

/** Lines thin more slowly than the map shrinks. @param {number} pixels To a unit of the map. */
export function seenAt(pixels) {
  const wanted = (THINNING / (pixels * (map.chart?.scale ?? 1))) ** 0.7;
  const [before, now] = [boldness, Math.round(10 * Math.min(Math.max(wanted, 1), 2)) / 10];
  boldness = now;
  if (now !== before && map.chart === live.map) paint();
}

onAnswer(() => {
  if (live.map !== map.chart) mount();
  paint();
});
