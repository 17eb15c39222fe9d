// The map's labels. They keep a size that can be read, and one that has no room is hidden.
// They are placed anew when the view changes or a slider is let go. In mid-drag they hold still.

import { setText } from "./lib/dom.js";
import { LabelPlacer } from "./lib/label-placement.js";
import { byImportance, minorNodes } from "./lib/label-ranking.js";
import { live, onAnswer } from "./lib/live.js";
import { map, priorityNodes } from "./lib/paint.js";
import { isSettled, state } from "./lib/state.js";
import { differ } from "./lib/tree.js";
import { onView, view } from "./lib/viewport.js";

/** @import {MapData} from "./lib/generated.d.ts" */
/** @import {Placement, Request} from "./lib/label-placement.js" */
/**
 * Font sizes, in pixels.
 * @typedef {Request & {owner: string, texts: string[], size: number, minor: boolean}} Label
 */
const [MIN_SIZE, MIN_SIZE_PRESENTING, MAX_SIZE] = [11.05, 16.05, 15];
/** The font's metrics, as multiples of its size. */
const [LINE_SPACING, ASCENT, HEIGHT] = [1.1, 0.92, 1.16];
/** Drawn smaller than this, a map of so many nodes shows its pathways' names and few others. */
const [FAR_AWAY, MANY_NODES, MOST_WHEN_FAR_AWAY] = [0.5, 300, 45];
/** Drawn larger than this, a map has room to spell abbreviations out and to name every reaction. */
const CLOSE_UP = 1.35;
/** A pathway's name needs so many square pixels of map, and may stray so far in the map's units. */
const [AREA_PER_REGION, ROAM] = [16_000, 110];
/** Between the letters of a pathway's name, as a share of its size. As in css/map.css. */
const LETTER_SPACING = 0.08;
/** A map with no more labels than this shows each that it can, even over a line. */
const FEW_LABELS = 45;
/** The area that a label uses up, in squared font sizes. With less, text would hide the lines. */
const AREA_PER_LABEL = 19;
/**
 * The highest cost of a placement at which each kind of label is still shown.
 * @type {Record<string, number>}
 */
const TOLERANCE = { metabolite: 7.5, reaction: 4.6, cofactor: 4, region: 9 };

const context = /** @type {OffscreenCanvasRenderingContext2D} */ (
  new OffscreenCanvas(1, 1).getContext("2d")
);
/** @type {Map<string, number>} */ const widths = new Map();
/** @type {Map<string, Element>} */ const numberLines = new Map();
/** @type {{chart?: MapData, key?: string}} */ let placed = {};
/** The tags in their order when a slider was last let go.
 * @type {{chart?: MapData, flux?: object, tags: MapData["tags"], key: string}} */
let ranked = { tags: [], key: "" };

/** The width of a line of text, at a font size of 1. @param {string} line @param {boolean} bold */
function widthOf(line, bold) {
  const key = `${bold} ${line}`;
  if (!widths.has(key)) {
    context.font = `${bold ? "bold" : ""} 100px ${map.svg?.getAttribute("font-family")}`;
    widths.set(key, context.measureText(line).width / 100);
  }
  return widths.get(key) ?? 0;
}

/**
 * A stand-in of the width to keep for a number, so that a new value seldom moves a label.
 * @param {string} number
 */
const roomFor = (number) => number.replace(/^\S+/, (own) => "0".repeat(Math.max(own.length, 5)));

/** @param {number} x @param {number} y */
const onScreen = (x, y) => ({ x: (x - view.left) * view.pixels, y: (y - view.top) * view.pixels });

/**
 * Each label's position and sizes on the screen. The `urgent` ones must be shown.
 * @param {MapData} chart
 * @param {Set<string>} urgent
 * @returns {Label[]}
 */
function labelsOf(chart, urgent) {
  const least = state.view?.presenter ? MIN_SIZE_PRESENTING : MIN_SIZE;
  const most = Math.max(MAX_SIZE * chart.scale ** 0.6, 1.25 * least);
  const isClose = view.pixels * chart.scale > CLOSE_UP;
  const minor = minorNodes(chart);
  return ranked.tags.map(([kind, owner, , x, y, radius, natural, own, lean, , spelledOut]) => {
    const isRegion = kind === "region";
    let texts = isRegion ? own.map((text) => text.toUpperCase()) : own;
    if (spelledOut && (isClose || (urgent.has(owner) && urgent.size === 1))) {
      texts = [spelledOut, ...own];
    }
    const wanted = isRegion ? least : natural * view.pixels;
    const size = Math.min(Math.max(wanted, least), most);
    const number = live.solution?.numbers[owner];
    const bold = isRegion || urgent.has(owner);
    const spacing = isRegion ? LETTER_SPACING : 0;
    const sizes = texts.map((text) => {
      const lines = text.split("\n").map((line) => widthOf(line, bold) + spacing * line.length);
      if (number) lines.push(widthOf(roomFor(number), true));
      const height = HEIGHT + LINE_SPACING * (lines.length - 1);
      return /** @type {[number, number]} */ ([size * Math.max(...lines), size * height]);
    });
    const usual = chart.tags.length <= FEW_LABELS ? 11 : (TOLERANCE[kind] ?? 6);
    return {
      ...onScreen(x, y),
      ...{
        kind,
        owner,
        texts,
        size,
        sizes,
        lean,
        urgent: urgent.has(owner),
        minor: minor.has(owner),
      },
      radius: radius && Math.max(radius, 3.5 * chart.scale) * view.pixels,
      tolerance: urgent.has(owner) ? Number.POSITIVE_INFINITY : usual,
    };
  });
}

/** @param {MapData} chart */
const areaInView = ({ bounds: [, , width, height] }) =>
  Math.min(width * view.pixels, view.width) * Math.min(height * view.pixels, view.height);

/**
 * Places as many labels as fit, the most important first.
 * @param {MapData} chart
 * @param {Label[]} labels
 * @param {string[]} urgent
 */
function arrange(chart, labels, urgent) {
  const nodes = labels.filter((each) => each.owner);
  const placer = new LabelPlacer(view.width, view.height, nodes);
  for (const [reaction, partner, bend] of chart.edges) {
    const [from, to] = [reaction, partner].map((id) => onScreen(...chart.nodes[id]));
    placer.addLine(from, bend ? onScreen(...bend) : from, to);
  }
  const ofKind = (/** @type {string} */ kind) => labels.filter((each) => each.kind === kind);
  for (const tick of ofKind("axis")) {
    const [[width, height], left] = [tick.sizes[0], Math.max(tick.x, 2)];
    const box = { left, right: left + width, top: tick.y - height, bottom: tick.y };
    if (box.top < 0 || box.bottom > view.height) continue;
    placer.places.set(tick, { ...box, text: 0, side: 1, cost: 0, onLine: false, far: false });
  }
  const pixels = view.pixels * chart.scale;
  const isFar = pixels < FAR_AWAY && nodes.length > MANY_NODES;
  const isWanted = (/** @type {Label} */ { urgent, minor, kind, owner }) =>
    !urgent &&
    (!minor || kind !== "reaction" || pixels > CLOSE_UP || live.solution?.numbers[owner]);
  const others = [...nodes.filter(isWanted), ...ofKind("coefficient")];
  // From far away a pathway's name may lie over its nodes. Otherwise it needs a gap of its own.
  const regions = ofKind("region")
    .slice(0, isFar ? undefined : areaInView(chart) / AREA_PER_REGION)
    .map((each) => Object.assign(each, { covers: isFar, roam: isFar ? undefined : ROAM * pixels }));
  const queue = [
    ...urgent.flatMap((id) => nodes.filter((each) => each.owner === id)),
    ...regions,
    ...(isFar ? others.slice(0, MOST_WHEN_FAR_AWAY) : others),
  ].filter((each) => each.texts.length);
  // Each first gets its shortest text, so that as many as possible show; then a better one.
  // If only one label is urgent, it may have its longest text at once.
  let room = labels.length <= FEW_LABELS ? Number.POSITIVE_INFINITY : areaInView(chart);
  for (const each of queue) {
    const texts = [...each.texts.keys()].slice(each.urgent && urgent.length === 1 ? 0 : -1);
    if (room > 0 || each.urgent) placer.place(each, texts);
    if (placer.places.has(each)) room -= AREA_PER_LABEL * each.size ** 2;
  }
  for (const each of queue.filter((label) => placer.places.has(label))) {
    if (each.texts.length > 1) placer.place(each, [...each.texts.keys()]);
  }
  return placer.places;
}

/**
 * An SVG element with these attributes and children.
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
function svgElement(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/** @param {number} x @param {number} y */
const onMap = (x, y) => ({ x: view.left + x / view.pixels, y: view.top + y / view.pixels });

/**
 * A label's SVG text, which is hidden if it has no place.
 * @param {Label} label
 * @param {Placement | undefined} place
 */
function labelElement(label, place) {
  const { kind, owner, size, texts } = label;
  const classes = [`${kind}-label`, label.urgent && "named", place?.onLine && "haloed"];
  if (label.minor) classes.push("minor-label");
  const identity = {
    class: classes.filter(Boolean).join(" "),
    ...(owner && { "data-owner": owner }),
  };
  if (!place) return svgElement("text", { ...identity, display: "none" }, texts.at(-1) ?? "");
  const x = (place.left + place.right - place.side * (place.right - place.left)) / 2;
  const startOf = (/** @type {number} */ line) =>
    onMap(x, place.top + size * (ASCENT + LINE_SPACING * line));
  // The first line gets no tspan, since each element adds to the cost of a frame.
  const [first, ...more] = texts[place.text].split("\n");
  const lines = more.map((words, index) => svgElement("tspan", startOf(index + 1), words));
  if (live.solution?.numbers[owner]) {
    const number = svgElement("tspan", { class: "number", ...startOf(more.length + 1) });
    lines.push(number);
    numberLines.set(owner, number);
  }
  const look = {
    "font-size": size / view.pixels,
    "text-anchor": ["end", "middle", "start"][place.side + 1],
  };
  return svgElement("text", { ...identity, ...startOf(0), ...look }, first, ...lines);
}

/**
 * The path of a line to its node, for a label that had to be placed far away.
 * @param {[Request, Placement]} placing
 */
function leaderLine([{ x, y }, { left, right, top, bottom, far }]) {
  const end = onMap(Math.min(Math.max(x, left), right), Math.min(Math.max(y, top), bottom));
  return far ? `M${onMap(x, y).x} ${onMap(x, y).y}L${end.x} ${end.y}` : "";
}

/** Places the labels again if the view has changed, and writes their numbers. */
function update() {
  const [{ chart }, group] = [map, map.svg?.querySelector(".labels")];
  if (!chart || !group || !view.width) return;
  const [urgent, numbers] = [priorityNodes(), Object.entries(live.solution?.numbers ?? {})];
  const rooms = numbers.map(([id, number]) => id + roomFor(number));
  const flux = live.solution?.flux;
  const isFinal = isSettled() && !differ(live.state, state, ["scenario"]);
  if (chart !== ranked.chart || (isFinal && flux !== ranked.flux)) {
    const tags = byImportance(chart, flux ?? {});
    ranked = { chart, flux, tags, key: tags.map(([, owner]) => owner).join() };
  }
  const key = JSON.stringify([view, state.view?.presenter, urgent, rooms]) + ranked.key;
  if (chart !== placed.chart || key !== placed.key) {
    placed = { chart, key };
    const labels = labelsOf(chart, new Set(urgent));
    const places = arrange(chart, labels, urgent);
    numberLines.clear();
    group.setAttribute("stroke-width", `${3.5 / view.pixels}`);
    const d = [...places].map(leaderLine).join("");
    group.replaceChildren(
      svgElement("path", { class: "leaders", d, "stroke-width": 1 / view.pixels }),
      ...labels
        .filter((each) => each.texts.length)
        .map((each) => labelElement(each, places.get(each))),
    );
  }
  for (const [id, number] of numbers) {
    const line = numberLines.get(id);
    if (line) setText(line, number);
  }
}

onView(update);
onAnswer(update);
