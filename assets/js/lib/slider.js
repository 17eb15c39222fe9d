// Sliders with one thumb or two.
// They are not Dash's, so that a move goes to the server without waiting for a React render.

import { el, formatNumber, setText } from "./dom.js";
import { live } from "./live.js";
import { numberBox } from "./number-box.js";
import { apply, get, isSettled, put, settle } from "./state.js";
import { nearestStop, nextStop, stopNotice } from "./stops.js";
import { same } from "./tree.js";

/** @typedef {import("./fields.js").Spec} Spec @typedef {import("./state.js").Change} Change */

/** @type {Record<string, number>} */
const KEY_STEPS = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  PageUp: 10,
  PageDown: -10,
  Home: -Infinity,
  End: Infinity,
};
/** A drag that comes so near a lesson's mark stops on it. */
const SNAP_PIXELS = 7;
/** How far a track of c reaches past the c at which the flux starts to fall, at the least. */
const ROOM_PAST_LIMIT = 2;
const LIMIT_TIP = "About here the flux starts to fall. This is an estimate.";
const clamp = (/** @type {number} */ x, low = 0, high = 1) => Math.min(Math.max(x, low), high);

/** A note or a readout of the last step, by its name. @param {string} name */
export const stepText = (name) => live.solution?.notes[name] ?? live.solution?.readouts[name];

/** Maps values to positions on a track, from 0 to 1, and back in whole steps. For a key press,
 * `from` is the position before it.
 * @typedef {{stopWidth: number, position(value: number): number,
 *   value(position: number, from?: number): number}} Scale */

/**
 * The linear or logarithmic scale that a slider's specification describes.
 * @param {Spec} spec
 * @returns {Scale}
 */
function scaleOf({ span, step, log }) {
  const [low, high] = log ? span.map(Math.log10) : span;
  return {
    stopWidth: step / (high - low),
    position: (/** @type {number} */ value) =>
      clamp(((log ? Math.log10(value) : value) - low) / (high - low)) || 0,
    value(/** @type {number} */ position) {
      const stepped = clamp(Math.round((low + position * (high - low)) / step) * step, low, high);
      return Number(log ? (10 ** stepped).toPrecision(3) : stepped.toPrecision(10));
    },
  };
}

/**
 * Passes on a pointer's moves until it lets go, and then settles the state. It listens on the
 * document, since a slider may be rebuilt under the hand, and the drag must outlast that.
 * @param {PointerEvent} down
 * @param {(event: PointerEvent) => void} move
 */
function followDrag(down, move) {
  const listening = new AbortController();
  const follow = (/** @type {PointerEvent} */ event) => {
    if (event.pointerId !== down.pointerId) return;
    // A move with no button down means that the hand let go outside the window.
    if (event.type === "pointermove" && event.buttons) return move(event);
    listening.abort();
    settle();
  };
  for (const type of /** @type {const} */ (["pointermove", "pointerup", "pointercancel"])) {
    document.addEventListener(type, follow, { signal: listening.signal });
  }
}

/**
 * Builds a slider, or a range with two thumbs. Returns the function that updates it.
 * @param {HTMLElement} mountPoint
 * @param {Spec} spec
 * @param {Scale} scale
 */
export function slider(mountPoint, spec, scale = scaleOf(spec)) {
  const ranged = spec.kind === "range";
  const sides = ranged ? ["lower", "upper"] : [""];
  const { estimate, restingC, unit = 1 } = spec;
  let { span } = spec;
  /**
   * The stored value as a list of numbers. JSON has no infinity, so no limit is null.
   * @returns {number[]}
   */
  const unpack = (/** @type {any} */ stored) =>
    ranged ? [stored?.[0] ?? -Infinity, stored?.[1] ?? Infinity].map(Number) : [Number(stored)];
  let defaults = estimate ? [NaN] : unpack(spec.default);
  const given = () => get(spec.path) ?? null;
  /** With a `restingC`, the slider shows a level of enzyme, and the state holds the c for it. */
  const shownFor = (/** @type {number} */ stored) =>
    restingC === undefined ? stored / unit : Number(Math.exp(restingC - stored).toPrecision(6));
  const values = () => (given() === null ? defaults : unpack(ranged ? given() : shownFor(given())));
  const tiedPaths = (spec.tied ?? []).map(([path]) => path);
  const ownPaths = [spec.path, ...tiedPaths, ...(estimate?.sd ? [estimate.sd] : [])];
  const clear = () => apply(ownPaths.map((path) => put(path, undefined)));
  const storedFor = (/** @type {number} */ value) => {
    if (restingC !== undefined) return Number((restingC - Math.log(value)).toFixed(9));
    return unit === 1 ? value : Number((value * unit).toPrecision(12));
  };
  /** Whether both bounds move as one, as for a flux that its file fixes, such as a source. */
  const locked = () =>
    spec.sides
      ? spec.sides.length > 1
      : defaults[0] === defaults[1] && defaults[0] !== 0 && values()[0] === values()[1];
  const notice = stopNotice(spec);

  /**
   * Writes one thumb's value to the state, with any values that are tied to it.
   * @param {number} index
   * @param {number} wanted
   * @param {Change} change
   */
  function set(index, wanted, change) {
    const value = nearestStop(spec, wanted);
    const next = locked() ? [value, value] : values().with(index, value);
    if (same(next, values()) || (restingC !== undefined && !(value > 0))) return refresh();
    const stored = ranged
      ? next.map((each) => (Number.isFinite(each) ? each : null))
      : storedFor(value);
    const isAtDefault = !spec.kept && !estimate && same(next, defaults);
    const tied = (spec.tied ?? []).map(([path, ratio]) =>
      put(path, isAtDefault ? undefined : storedFor(value) * ratio),
    );
    apply([put(spec.path, isAtDefault ? undefined : stored), ...tied], change);
  }

  /**
   * Moves a thumb to a position on the track.
   * @param {number} index
   * @param {number} position
   * @param {Change} change
   * @param {number} snapRange How near to a lesson's mark it must come to stop on it.
   */
  function slide(index, position, change, snapRange, from = 0) {
    const { snap = NaN } = spec;
    const snaps =
      !Number.isNaN(snap) && Math.abs(clamp(position) - scale.position(snap)) <= snapRange;
    let value = snaps ? snap : scale.value(clamp(position), from);
    if (ranged && !locked()) {
      const outer = index ? Math.max : Math.min;
      // The outer end of the track stands for the model's own bound, if that lies beyond it.
      if (value === spec.span[index]) value = outer(value, defaults[index]);
      value = outer(value, values()[1 - index]);
    }
    set(index, value, change);
  }

  /** A value's position. A c with no estimate is a shut reaction, beyond the highest resistance. */
  const positionOnTrack = (/** @type {number} */ value) =>
    estimate && Number.isNaN(value)
      ? stepText(estimate.value) === ""
        ? 1
        : 0.5
      : scale.position(value);

  const names = sides.map((side) => (side ? `${spec.label}, ${side} bound` : spec.label));
  const thumbs = sides.map((side, index) => {
    const thumb = el("div", {
      class: `thumb ${side}`,
      role: "slider",
      tabindex: 0,
      "aria-label": names[index],
    });
    thumb.addEventListener("keydown", (event) => {
      if (!Object.hasOwn(KEY_STEPS, event.key)) return;
      event.preventDefault();
      const [from, steps] = [positionOnTrack(values()[index]), KEY_STEPS[event.key]];
      if (spec.stops) return set(index, nextStop(spec, values()[index], steps), "settled");
      if (from === (steps > 0 ? 1 : 0)) return;
      slide(index, from + steps * scale.stopWidth, "settled", scale.stopWidth / 2, from);
    });
    return thumb;
  });
  const boxes = sides.map((_, index) =>
    numberBox(
      names[index],
      ranged ? [-Infinity, Infinity][index] : spec.default === Infinity ? Infinity : NaN,
      (value) => {
        set(index, value, "settled");
        notice.tell(value);
      },
      estimate ? clear : undefined,
    ),
  );
  // Where only one bound has stops, the other stays as it is.
  sides.forEach((_, index) => {
    if (!spec.sides || spec.sides.includes(index)) return;
    thumbs[index].hidden = true;
    boxes[index].input.readOnly = true;
  });
  const [fill, pointer] = [el("div", { class: "fill" }), el("div", { class: "present" })];
  const marks = Object.entries(spec.marks ?? (ranged ? { 0: 0 } : { default: defaults[0] })).map(
    ([title, at]) =>
      el("div", { class: "mark", title, style: `left:${100 * scale.position(at)}%` }),
  );
  const limitMarks = estimate?.limit ? [el("div", { class: "limit", title: LIMIT_TIP })] : [];
  const track = el("div", { class: "track" }, fill, ...marks, ...limitMarks, pointer, ...thumbs);
  const [flux, note] = [el("span", { class: "flux" }), el("p", { class: "warning" })];

  track.addEventListener("pointerdown", (down) => {
    // On a Mac, a click with Ctrl is a right-click.
    if (down.button || down.ctrlKey) return;
    down.preventDefault();
    const box = track.getBoundingClientRect();
    const positionOf = (/** @type {PointerEvent} */ event) =>
      (event.clientX - box.left) / box.width;
    const positions = values().map(positionOnTrack);
    const held = thumbs.indexOf(/** @type {HTMLDivElement} */ (down.target));
    const nearer = Number(ranged && positionOf(down) > (positions[0] + positions[1]) / 2);
    const index = held >= 0 ? held : (spec.sides?.[0] ?? nearer);
    const grabOffset = held >= 0 ? positionOf(down) - positions[index] : 0;
    const move = (/** @type {PointerEvent} */ event) =>
      slide(index, positionOf(event) - grabOffset, "moving", SNAP_PIXELS / box.width);
    thumbs[index].focus({ preventScroll: true });
    track.setPointerCapture(down.pointerId);
    followDrag(down, move);
    if (held < 0) move(down);
  });

  const ends = el("div", { class: "ends" }, ...(spec.ends ?? []).map((end) => el("i", {}, end)));
  const ticks = (spec.ticks ?? []).map((at) =>
    el("i", { style: `left:${100 * scale.position(at)}%` }, formatNumber(at)),
  );
  const rail = el("div", { class: "rail" }, track, el("div", { class: "ticks" }, ...ticks), ends);
  const inputs = boxes.map((box) => box.input);
  const title = [spec.label, spec.detail].filter(Boolean).join(" · ");
  const name = el(
    "span",
    { class: "name", title },
    el("span", {}, spec.label),
    el("small", {}, spec.detail ?? ""),
  );
  const back = el(
    "button",
    { class: "link back", "aria-label": `${spec.label}: back to the estimate` },
    "reset",
  );
  back.addEventListener("click", clear);
  /** Beside a c, once there is a fit: whether it is fitted or assumed. */
  const basis = el("small", { class: "basis" });
  mountPoint.append(
    el("div", { class: "head" }, name, basis, ...(estimate ? [back] : []), flux),
    el("div", { class: "line" }, ...(ranged ? [inputs[0], rail, inputs[1]] : [rail, ...inputs])),
    note,
    ...notice.elements,
  );
  mountPoint.classList.toggle("estimated", Boolean(estimate));
  if (spec.reaction) mountPoint.dataset.fluxOf = spec.reaction;

  /**
   * Takes the last step's estimate for the default, and centres the track on it.
   * @param {NonNullable<Spec["estimate"]>} _
   */
  function showEstimate({ value, absent, caption, centred, limit = "" }) {
    const text = stepText(value);
    // With no solution a track stays as it is for as long as a hand may be on it.
    const held = text === undefined && !isSettled();
    if (!held) defaults = [text ? Number(text) : NaN];
    const limitAt = Number(stepText(limit) || NaN);
    if (centred && !held) {
      const centre = clamp(
        Math.round(defaults[0] || 0),
        -centred - spec.span[0],
        centred - spec.span[1],
      );
      span = [centre + spec.span[0], centre + spec.span[1]];
      const pastLimit = Math.min(Math.ceil(limitAt) + ROOM_PAST_LIMIT, centred);
      if (pastLimit > span[1]) span[1] = pastLimit;
      scale = scaleOf({ ...spec, span });
    }
    Object.values(spec.marks ?? defaults).forEach((at, index) => {
      marks[index].style.left = `${100 * positionOnTrack(at)}%`;
    });
    for (const mark of held ? [] : limitMarks) {
      mark.hidden = !(limitAt >= span[0] && limitAt <= span[1]);
      mark.style.left = `${100 * scale.position(limitAt)}%`;
      ends.classList.toggle("past-limit", values()[0] >= limitAt);
    }
    inputs[0].placeholder = text === "" ? absent : "";
    back.style.display = given() === null ? "none" : "";
    setText(ends, stepText(caption) ?? "\u00a0");
  }

  /** The thumbs and the fill, as they were last drawn. Most steps leave most sliders alone. */
  let drawn = "";

  /** @param {number[]} now */
  function showThumbs(now) {
    const positions = now.map(positionOnTrack);
    const clashing = sides.map((own) =>
      Boolean(live.problem?.clashes?.some(([id, side]) => id === spec.reaction && side === own)),
    );
    // An estimate can also move its track, or change what an empty box says.
    if (!estimate && drawn === `${now} ${clashing}`) return;
    drawn = `${now} ${clashing}`;
    thumbs.forEach((thumb, index) => {
      thumb.style.left = `${100 * positions[index]}%`;
      const unset = Number.isNaN(now[index]);
      thumb.setAttribute("aria-valuemin", `${span[0]}`);
      thumb.setAttribute("aria-valuemax", `${span[1]}`);
      thumb.setAttribute("aria-valuenow", `${unset ? span[1] : clamp(now[index], ...span)}`);
      thumb.setAttribute("aria-valuetext", unset ? inputs[index].placeholder : `${now[index]}`);
      for (const each of [thumb, inputs[index]]) each.classList.toggle("clash", clashing[index]);
    });
    const [from, to] = ranged ? positions : [positionOnTrack(defaults[0]), positions[0]].sort();
    fill.style.inset = `0 ${100 * (1 - to)}% 0 ${100 * from}%`;
    mountPoint.classList.toggle("changed", estimate ? given() !== null : !same(now, defaults));
  }

  function refresh() {
    if (estimate) showEstimate(estimate);
    const now = values();
    showThumbs(now);
    notice.follow(now[spec.sides?.[0] ?? 0]);
    boxes.forEach((box, index) => {
      box.show(now[index]);
    });
    const present = spec.reaction ? live.solution?.flux[spec.reaction] : undefined;
    const named = live.solution?.fluxName;
    setText(flux, present === undefined ? "" : `${named} ${formatNumber(present)}`);
    setText(note, (spec.reaction && live.solution?.notes[spec.reaction]) || "");
    setText(basis, (spec.path[1] === "c" && stepText(`basis ${spec.reaction}`)) || "");
    basis.classList.toggle("fitted", basis.textContent === "fitted");
    mountPoint.classList.toggle("overruled", Boolean(stepText(`shut ${spec.reaction}`)));
    pointer.toggleAttribute("hidden", !ranged || present === undefined);
    if (ranged) pointer.style.left = `${100 * scale.position(present ?? 0)}%`;
  }
  return refresh;
}
