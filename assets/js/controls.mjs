// Builds the controls of ui/widgets in their mount points, and keeps them in step with the state.
// It also applies the edits of any button that has data-edits.

import { all, targetOf, whenMounted } from "./lib/dom.js";
import { choice, either, member, models, number, text, toggle } from "./lib/fields.js";
import { beforePaint } from "./lib/frames.js";
import { live, onAnswer, refresh } from "./lib/live.js";
import { search } from "./lib/search.js";
import { slider, stepText } from "./lib/slider.js";
import { apply, isSettled, onChange, state } from "./lib/state.js";
import { timeSlider } from "./lib/time-slider.js";

/** @type {Record<string, import("./lib/fields.js").Builder>} */
const BUILDERS = {
  slider,
  range: slider,
  time: timeSlider,
  number,
  text,
  choice,
  switch: toggle,
  either,
  member,
  models,
  search,
};
const FOCUSABLE = "[tabindex], input, select";
/**
 * Each control's update function, by its mount point. A mount point is never reused for anything
 * else: see `mount_point` in ui/widgets/basics.py.
 * @type {Map<HTMLElement, () => void>}
 */
const mounted = new Map();
let focused = { control: "", index: 0 };

/**
 * A key for a control, which stays the same when it is rebuilt with other ends or options.
 * @param {HTMLElement} mountPoint
 */
function identity(mountPoint) {
  const { kind, label, path } = JSON.parse(mountPoint.dataset.control ?? "{}");
  return JSON.stringify([mountPoint.closest("aside")?.id, kind, path ?? label]);
}

whenMounted("[data-control]", (mountPoint) => {
  if (mounted.has(mountPoint)) return;
  const spec = JSON.parse(/** @type {string} */ (mountPoint.dataset.control));
  const show = BUILDERS[spec.kind](mountPoint, spec);
  mounted.set(mountPoint, show);
  show();
  // A rebuilt section must not lose a keyboard user's place.
  if (identity(mountPoint) === focused.control && document.activeElement === document.body) {
    all(FOCUSABLE, mountPoint)[focused.index]?.focus({ preventScroll: true });
  }
  const lacksFlux = spec.reaction && live.solution?.flux[spec.reaction] === undefined;
  // Notes are about changes, and a step brings them only for the sliders that were there before it.
  const isChanged = Object.keys(state.scenario ?? {}).length > 0;
  const lacksNotes = isChanged && spec.reaction && !live.sliders.includes(spec.reaction);
  const lacksEstimate = spec.estimate && stepText(spec.estimate.value) === undefined;
  if (lacksFlux || lacksNotes || lacksEstimate) refresh();
});

function showAll() {
  for (const [mountPoint, show] of mounted) {
    if (mountPoint.isConnected) show();
    else mounted.delete(mountPoint);
  }
}

const follow = () => (isSettled() ? showAll() : beforePaint(showAll));
onChange(follow);
onAnswer(follow);

for (const type of ["focusin", "pointerdown"]) {
  document.addEventListener(type, (event) => {
    const mountPoint = targetOf(event, "[data-control]");
    const index = mountPoint
      ? all(FOCUSABLE, mountPoint).indexOf(/** @type {any} */ (event.target))
      : 0;
    focused = { control: mountPoint ? identity(mountPoint) : "", index };
  });
}

document.addEventListener("click", (event) => {
  const edits = targetOf(event, "[data-edits]")?.dataset.edits;
  if (edits) apply(JSON.parse(edits));
});
