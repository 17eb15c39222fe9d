// Any button with data-copy="ID" copies what that element shows for the present state.

import { copy, copyable } from "./lib/clipboard.js";
import { byId, targetOf } from "./lib/dom.js";
import { post } from "./lib/live.js";
import { report, state } from "./lib/state.js";

copyable.set("python", async () => {
  const answer = await post("script", { state }).catch(() => ({ message: "No connection." }));
  if (!answer.script) throw new Error(answer.message);
  return answer.script;
});

document.addEventListener("click", async (event) => {
  const button = targetOf(event, "[data-copy]");
  if (!button) return;
  const id = button.dataset.copy ?? "";
  delete button.dataset.said;
  try {
    const copied = await copy(copyable.get(id)?.() ?? Promise.resolve(byId(id).textContent ?? ""));
    if (!copied) {
      byId(id).closest("details")?.setAttribute("open", "");
      getSelection()?.selectAllChildren(byId(id));
    }
    button.dataset.said = copied ? "✓ copied" : "selected: press Ctrl+C";
    setTimeout(() => delete button.dataset.said, 2500);
  } catch (error) {
    report(`Nothing was copied. ${/** @type {Error} */ (error).message}`);
  }
});
