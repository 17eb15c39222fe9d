// The boxes through which a panel takes a user's table. ui/widgets/pasting.py is the other half.

import { setDashProps, targetOf, whenMounted } from "./lib/dom.js";

/** Each box that has been typed in. One that has left the page still holds its text.
 * @type {Map<string | undefined, HTMLTextAreaElement>} */
const typedIn = new Map();

/** @param {HTMLElement} box */
const keyOf = (box) => /** @type {HTMLElement} */ (box.closest("[data-pasted]")).dataset.pasted;

document.addEventListener("input", (event) => {
  const box = targetOf(event, "[data-pasted] textarea");
  if (box instanceof HTMLTextAreaElement) typedIn.set(keyOf(box), box);
});

whenMounted("[data-pasted] textarea", (box) => {
  const before = typedIn.get(keyOf(box));
  if (!before || before === box || !(box instanceof HTMLTextAreaElement)) return;
  typedIn.set(keyOf(box), box);
  setDashProps(box.id, { value: before.value });
});

// Dash's upload box has a hidden input with no name.
whenMounted("#drawer input[type=file]", (input) => {
  input.setAttribute("aria-label", input.parentElement?.textContent || "Open a file");
});
