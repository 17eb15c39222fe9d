// Which part of the map is in view. It is kept in the state as [x, y, magnification].

import { byId, pageReady } from "./dom.js";
import { live } from "./live.js";
import { map, onNewMap } from "./paint.js";
import { apply, onChange, put, state } from "./state.js";

const MOST = 24;
const LEAST = 0.25;
// Below these sizes on screen, as shares of the size designed for, labels would be specks.
const ALL_LABELS = 0.56;
const ALL_LABELS_PROJECTED = 0.8;
const MAIN_LABELS = 0.3;
// A toy network is already drawn large; this is as much as it grows to fill the window.
const LARGEST_FIT = 1.1;
const MARGIN = 12;
/** What the map's drawing covers, in its own units. */
let frame = new DOMRect(0, 0, 1, 1);
let framed = "";

/** @returns {[number, number, number]} */
function zoom() {
  const kept = state.view?.zoom;
  const valid = Array.isArray(kept) && kept.length === 3 && kept.every(Number.isFinite);
  const centred = [frame.x + frame.width / 2, frame.y + frame.height / 2, 1];
  return /** @type {any} */ (valid && kept[2] > 0 ? kept : centred);
}

/** Pixels on screen to a unit of the map. */
function pixels() {
  const { clientWidth, clientHeight } = byId("network");
  const most = LARGEST_FIT * Math.max(1, clientHeight / 720);
  return zoom()[2] * Math.min(clientWidth / frame.width, clientHeight / frame.height, most) || 1;
}

function show() {
  if (!map.svg) return;
  const [x, y] = zoom();
  const { clientWidth, clientHeight } = byId("network");
  const [width, height] = [clientWidth / pixels(), clientHeight / pixels()];
  map.svg.setAttribute("viewBox", `${x - width / 2} ${y - height / 2} ${width} ${height}`);
  const size = pixels() * (map.chart?.scale ?? 1);
  const enough = state.view?.presenter ? ALL_LABELS_PROJECTED : ALL_LABELS;
  map.svg.dataset.labels = size > enough ? "all" : size > MAIN_LABELS ? "main" : "none";
}

function measure() {
  const box = map.svg?.getBBox();
  if (!box) return;
  frame = new DOMRect(
    box.x - MARGIN,
    box.y - MARGIN,
    box.width + 2 * MARGIN,
    box.height + 2 * MARGIN,
  );
}

/** @param {number[] | undefined} next */
function look(next) {
  const rounded = next?.map((value) => Number(value.toPrecision(6)));
  apply([put(["view", "zoom"], rounded)], "quiet");
}

/** The point of the map under a point of the window. @param {{clientX: number, clientY: number}} at */
export const toMap = ({ clientX, clientY }) =>
  new DOMPoint(clientX, clientY).matrixTransform(map.svg?.getScreenCTM()?.inverse());

export function fit() {
  map.svg?.setAttribute("data-labels", "all");
  measure();
  look(undefined);
  show();
}

/** @param {number} dx @param {number} dy In pixels. */
export function pan(dx, dy) {
  const [x, y, power] = zoom();
  look([x - dx / pixels(), y - dy / pixels(), power]);
}

/** @param {number} factor @param {{x: number, y: number}} [about] The point that stays put. */
export function magnify(factor, about) {
  const [x, y, power] = zoom();
  const next = Math.min(Math.max(power * factor, LEAST), MOST);
  const { x: ax, y: ay } = about ?? { x, y };
  look([ax + ((x - ax) * power) / next, ay + ((y - ay) * power) / next, next]);
}

/** Bring a node into view, if it is outside. @param {Element} node */
export function reveal(node) {
  const [box, frameBox] = [node.getBoundingClientRect(), byId("network").getBoundingClientRect()];
  const centre = { clientX: box.x + box.width / 2, clientY: box.y + box.height / 2 };
  const { clientX: x, clientY: y } = centre;
  if (x > frameBox.left && x < frameBox.right && y > frameBox.top && y < frameBox.bottom) return;
  const point = toMap(centre);
  look([point.x, point.y, zoom()[2]]);
}

let shown = "";
onNewMap(() => {
  // Dropping a dragged node must not shift the rest of the map.
  const subject = JSON.stringify([live.state.model, { ...live.state.view?.framing, moved: 0 }]);
  if (subject !== framed) measure();
  framed = map.svg ? subject : "";
  show();
});
onChange(() => {
  const now = `${state.view?.zoom} ${state.view?.presenter}`;
  if (now === shown) return;
  shown = now;
  show();
});
pageReady.then(() => new ResizeObserver(show).observe(byId("network")));
