// The simple controls. Each fills its mount point, and returns the function that updates it.

import { el } from "./dom.js";
import { live } from "./live.js";
import { numberBox } from "./number-box.js";
import { apply, get, put, state, turnGibbs } from "./state.js";
import { nearestStop, stopNotice } from "./stops.js";

/**
 * What ui/widgets/controls.py says about a control. Each kind uses some of these.
 * @typedef {{kind: string, label: string, path: Path, default: any, span: [number, number],
 *   step: number, log?: boolean, ends?: string[], detail?: string, reaction?: string,
 *   marks?: Record<string, number>, options: [string, string][], tip?: string, item: string,
 *   tied?: [Path, number][], kept?: boolean, among: string, edits: Edit[], also?: Edit[],
 *   unit?: number, ticks?: number[], snap?: number, real?: Record<string, string>,
 *   stops?: (number | string)[], sides?: number[], along?: Path[], restingC?: number,
 *   estimate?: {value: string, absent: string, caption: string, centred: number, sd?: Path,
 *   limit?: string}}} Spec
 * @typedef {import("./state.js").Edit} Edit
 * @typedef {import("./state.js").Path} Path
 * @typedef {(mountPoint: HTMLElement, spec: Spec) => () => void} Builder
 */

/**
 * Writes a control's value to the state. The default is stored as no value.
 * @param {Spec} spec
 * @param {any} value
 */
function store(spec, value) {
  const stored = value === spec.default ? undefined : value;
  const edits = [spec.path, ...(spec.along ?? [])].map((path) => put(path, stored));
  apply([...edits, ...(spec.also ?? [])]);
}
/** @param {Spec} spec */
const current = (spec) => get(spec.path) ?? spec.default;
/** @param {Spec} spec */
const menu = ({ options }) =>
  el("select", {}, ...options.map(([value, label]) => el("option", { value }, label)));

/**
 * Sets a menu's value, unless it has it already. Even the same value has Chrome's autofill search
 * all of the page's inputs, and again after each request.
 * @param {HTMLSelectElement} select @param {string} value
 */
function pick(select, value) {
  if (select.value !== value) select.value = value;
}

/** @type {Builder} */
export function number(mountPoint, spec) {
  const notice = stopNotice(spec);
  const accept = (/** @type {number} */ value) => {
    store(spec, nearestStop(spec, value));
    notice.tell(value);
  };
  const clear = spec.default === null ? () => store(spec, null) : undefined;
  const box = numberBox(spec.label, spec.default ?? NaN, accept, clear);
  mountPoint.append(el("label", {}, el("span", {}, spec.label), box.input), ...notice.elements);
  return () => {
    const value = Number(current(spec) ?? NaN);
    box.show(value);
    notice.follow(value);
  };
}

/** @type {Builder} */
export function text(mountPoint, spec) {
  const input = el("input", { type: "search" });
  input.addEventListener("input", () => store(spec, input.value));
  mountPoint.append(el("label", {}, el("span", {}, spec.label), input));
  return () => {
    if (input.value !== current(spec)) input.value = current(spec);
  };
}

/** @type {Builder} */
export function choice(mountPoint, spec) {
  const select = menu(spec);
  select.addEventListener("change", () => store(spec, select.value));
  mountPoint.append(el("label", {}, el("span", {}, spec.label), select));
  return () => {
    const isOffered = spec.options.some(([value]) => value === `${current(spec)}`);
    pick(select, isOffered ? `${current(spec)}` : spec.item);
  };
}

/** @param {HTMLElement} mountPoint @param {Spec} spec @param {() => boolean} isOn
 * @param {(on: boolean) => void} turn */
function checkbox(mountPoint, spec, isOn, turn) {
  const input = el("input", { type: "checkbox" });
  input.addEventListener("change", () => turn(input.checked));
  mountPoint.append(el("label", spec.tip ? { "data-tip": spec.tip } : {}, input, spec.label));
  return () => {
    input.checked = isOn();
  };
}

/** @type {Builder} */
export const toggle = (mountPoint, spec) =>
  checkbox(
    mountPoint,
    spec,
    () => Boolean(current(spec)),
    (on) => store(spec, on),
  );

let groups = 0;

/** Two radio buttons for one boolean. @type {Builder} */
export function either(mountPoint, spec) {
  groups += 1;
  const inputs = (spec.ends ?? []).map((label, index) => {
    const input = el("input", { type: "radio", name: `either-${groups}` });
    input.addEventListener("change", () => store(spec, Boolean(index)));
    mountPoint.append(el("label", index && spec.tip ? { title: spec.tip } : {}, input, label));
    return input;
  });
  mountPoint.role = "radiogroup";
  mountPoint.ariaLabel = spec.label;
  return () => {
    inputs[Number(Boolean(current(spec)))].checked = true;
  };
}

/** A checkbox for whether a list holds an item. @type {Builder} */
export const member = (mountPoint, spec) =>
  checkbox(
    mountPoint,
    spec,
    () => [get(spec.path)].flat().includes(spec.item),
    (on) => apply([{ op: on ? "add" : "remove", path: spec.path, value: spec.item }]),
  );

/** The header's model picker. @type {Builder} */
export function models(mountPoint, spec) {
  const select = menu(spec);
  const own = el("option", { value: "" });
  select.prepend(own);
  select.id = "model";
  select.ariaLabel = spec.label;
  /** The options that open a model with Gibbs energies on, each with its model. */
  const real = spec.real ?? {};
  select.addEventListener("change", () => {
    const builtin = real[select.value];
    const opening = /** @type {Edit} */ ({
      op: "open",
      value: { builtin: builtin ?? select.value },
    });
    apply(builtin ? [opening, ...turnGibbs(true)] : [opening]);
  });
  mountPoint.append(select);
  return () => {
    const builtin = state.model?.builtin ?? "";
    const name = builtin ? "" : (state.model?.title ?? live.map?.title ?? "Your network");
    // An example's text keeps its title when it is edited, and must not pass for the example.
    const taken = spec.options.some(([, label]) => label === name);
    const title = taken ? `${name} (${state.model.file ?? "edited"})` : name;
    own.hidden = Boolean(builtin);
    if (own.text !== title) own.text = title;
    const withGibbs = Object.keys(real).find(
      (value) => state.scenario?.gibbs && real[value] === builtin,
    );
    pick(select, withGibbs ?? builtin);
  };
}
