// Finds room on the screen for as many labels as will fit, the important ones first. All in pixels.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{left: number, top: number, right: number, bottom: number}} Box
 * @typedef {Point & {radius: number, kind: string}} Spot
 * @typedef {Spot & {sizes: [number, number][], lean: [number, number], tolerance: number,
 *   urgent: boolean}} Request `sizes` are those of its texts, from the most telling to the
 *   shortest. `tolerance` is the highest price at which it is still worth showing. One that is
 *   `urgent` may stand well away from its node.
 * @typedef {Box & {text: number, side: number, price: number, onInk: boolean, far: boolean}} Place
 */

const CELL = 3;
const GAP = 3;
const PAD = { x: 4, y: 0.5 };
const NEAR = [0, 6];
const FAR = [...NEAR, 16, 28, 44, 64, 90];
/** Where a box lies from its node, from -1 (left, above) to 1, and how much worse that is. */
const SIDES = [
  [0, -1, 0],
  [0, 1, 0.1],
  [1, 0, 0.05],
  [-1, 0, 0.1],
  ...[1, -1].flatMap((x) =>
    [-1, 1].flatMap((y) => [
      [x, y, 0.3],
      [0.6 * x, y, 0.4],
      [x, 0.6 * y, 0.4],
    ]),
  ),
];

/** @param {Box} box @param {Point} point */
const distance = (box, { x, y }) =>
  Math.max(box.left - x, x - box.right, box.top - y, y - box.bottom, 0);

/** @param {Box} a @param {Box} b */
const meet = (a, b) =>
  a.left < b.right + PAD.x &&
  b.left < a.right + PAD.x &&
  a.top < b.bottom + PAD.y &&
  b.top < a.bottom + PAD.y;

export class Board {
  /** @param {number} width @param {number} height @param {Spot[]} nodes */
  constructor(width, height, nodes) {
    this.width = width;
    this.height = height;
    this.nodes = nodes.filter((node) => this.holds(node));
    this.columns = Math.ceil(width / CELL) + 1;
    this.ink = new Uint8Array(this.columns * (Math.ceil(height / CELL) + 1));
    /** @type {Map<Request, Place>} */
    this.places = new Map();
  }

  /** @param {Point} point */
  holds({ x, y }) {
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }

  /** Marks a quadratic curve as one to keep off. @param {Point} a @param {Point} bend @param {Point} b */
  trace(a, bend, b) {
    const count = Math.min(Math.ceil((1.5 * Math.hypot(a.x - b.x, a.y - b.y)) / CELL) + 1, 3000);
    for (let t = 0; t <= 1; t += 1 / count) {
      const [p, q, r] = [(1 - t) ** 2, 2 * t * (1 - t), t * t];
      const at = { x: p * a.x + q * bend.x + r * b.x, y: p * a.y + q * bend.y + r * b.y };
      if (this.holds(at)) this.ink[((at.y / CELL) | 0) * this.columns + ((at.x / CELL) | 0)] = 1;
    }
  }

  /** How many cells of a box have a line in them. @param {Box} box */
  inkIn({ left, top, right, bottom }) {
    let count = 0;
    for (let row = (top / CELL) | 0; row * CELL < bottom; row++) {
      const start = row * this.columns;
      for (let n = (left / CELL) | 0; n * CELL < right; n++) count += this.ink[start + n];
    }
    return count;
  }

  /** Puts a label at the cheapest free place for any of these texts, if it has none better.
   * @param {Request} request @param {number[]} texts */
  place(request, texts) {
    if (!this.holds(request)) return;
    const gaps = request.urgent ? FAR : NEAR;
    const reach = Math.max(...texts.flatMap((n) => request.sizes[n])) + Math.max(...gaps) + 40;
    const nodes = this.nodes.filter(
      ({ x, y }) => Math.abs(x - request.x) < reach && Math.abs(y - request.y) < reach,
    );
    this.places.delete(request);
    const taken = [...this.places.values()].filter((box) => distance(box, request) < reach);
    /** @type {Place | undefined} */
    let best;
    for (const text of texts) {
      for (const gap of gaps) {
        for (const side of request.radius ? SIDES : [[0, 0, 0], ...SIDES]) {
          const limit = best?.price ?? request.tolerance;
          best = this.offer(request, text, side, gap, nodes, taken, limit) ?? best;
        }
      }
    }
    if (best) this.places.set(request, best);
  }

  /** @param {Request} request @param {number} text @param {number[]} side @param {number} gap
   * @param {Spot[]} nodes @param {Box[]} taken @param {number} limit @returns {Place | undefined} */
  offer(request, text, [sx, sy, worse], gap, nodes, taken, limit) {
    const [[width, height], [lx, ly]] = [request.sizes[text], request.lean];
    const away = (request.radius + GAP + gap) * (Math.abs(sx * sy) === 1 ? 0.8 : 1);
    const [dx, dy] = [
      (sx * width) / 2 + Math.trunc(sx) * (away + 1),
      (sy * height) / 2 + Math.trunc(sy) * away,
    ];
    const along = (dx * lx + dy * ly) / (Math.hypot(dx, dy) * Math.hypot(lx, ly) || 1);
    let price = worse + gap / 8 + 0.7 * (1 - along) + (2.2 * text) / request.sizes.length;
    if (price >= limit) return;
    const [left, top] = [request.x + dx - width / 2, request.y + dy - height / 2];
    const box = { left, top, right: left + width, bottom: top + height };
    if (left < 1 || top < 1 || box.right > this.width - 1 || box.bottom > this.height - 1) return;
    if (taken.some((other) => meet(box, other))) return;
    const ink = this.inkIn(box);
    const found = { ...box, text, side: Math.trunc(sx), onInk: ink > 0, far: gap > NEAR[1] };
    // A region's name may lie over its nodes.
    if (request.kind === "region") {
      price += 0.03 * ink;
      return price < limit ? { ...found, price, onInk: true } : undefined;
    }
    const own = distance(box, request);
    for (const node of nodes) {
      if (node.x === request.x && node.y === request.y) continue;
      const apart = distance(box, node);
      if (apart < node.radius) price += node.kind === "metabolite" ? 12 : 3;
      // As near to another node of its kind, a label would seem to be that one's.
      else if (node.kind === request.kind && apart < Math.min(own + 3, 24)) price += 2.6;
    }
    price += ink ? 1.5 + 0.22 * ink : 0;
    return price < limit ? { ...found, price } : undefined;
  }
}
