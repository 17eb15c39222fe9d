// Dots that move along the lines with the flux. They have a canvas of their own, so that the
// map's SVG is not redrawn for each of their frames.

import { byId, pageReady } from "./lib/dom.js";
import { live, onAnswer } from "./lib/live.js";
import { map, onNewMap } from "./lib/paint.js";
import { onChange, state } from "./lib/state.js";

const SPACING = 17;
const FRAME_MS = 45;
const REST_MS = 350;
const THICK = 2.6;
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/** @type {{id: string, path: Path2D, offset: number}[]} */
let tracks = [];
let running = false;
let last = 0;
let resting = 0;

const wanted = () => !resting && live.solution && !state.view?.still && !reducedMotion.matches;

/** @param {number} now */
function draw(now) {
  const canvas = /** @type {HTMLCanvasElement} */ (byId("dots"));
  const [pen, matrix] = [canvas.getContext("2d"), map.svg?.getScreenCTM()];
  running = Boolean(wanted());
  canvas.hidden = !running;
  if (!running) return;
  requestAnimationFrame(draw);
  if (!pen || !matrix || now - last < FRAME_MS) return;
  const seconds = Math.min(now - last, 2 * FRAME_MS) / 1000;
  last = now;

  const [box, density] = [canvas.getBoundingClientRect(), devicePixelRatio];
  const [width, height] = [box.width, box.height].map((size) => Math.round(size * density));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const scale = map.chart?.scale ?? 1;
  pen.reset();
  pen.setTransform(new DOMMatrix().scale(density).translate(-box.x, -box.y).multiply(matrix));
  pen.setLineDash([0, SPACING * scale]);
  pen.lineCap = "round";
  const paper = state.view?.theme === "dark" ? "#12161f" : "#ffffff";
  for (const track of tracks) {
    const [colour, thickness, direction, look, , faded] = live.solution?.strokes[track.id] ?? [];
    if (look !== "flowing" || faded || !thickness || !direction || !colour) continue;
    track.offset -= direction * thickness * 6 * scale * seconds;
    pen.lineDashOffset = track.offset;
    pen.strokeStyle = thickness > THICK ? paper : colour;
    pen.lineWidth = (thickness > THICK ? thickness * 0.5 : thickness + 1.6) * scale;
    pen.stroke(track.path);
  }
}

function wake() {
  if (running || !wanted()) return;
  running = true;
  requestAnimationFrame(draw);
}

onNewMap(() => {
  tracks = map.reactions.map((group) => ({
    id: group.dataset.reaction ?? "",
    path: new Path2D(group.querySelector(".line")?.getAttribute("d") ?? ""),
    offset: 0,
  }));
});
// The dots step aside while a slider moves: without a graphics card they would slow its picture.
onChange((change) => {
  if (change === "quiet") return;
  clearTimeout(resting);
  resting = setTimeout(() => {
    resting = 0;
    wake();
  }, REST_MS);
});
onAnswer(wake);
pageReady.then(() => reducedMotion.addEventListener("change", wake));
