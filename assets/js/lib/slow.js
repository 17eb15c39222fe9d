// A step that takes long: the server makes it a job, and this shows its progress and Cancel.

import { byId, el, pageReady, setText } from "./dom.js";
import { post, sleep } from "./requests.js";

const POLL_MS = 150;
const POLL_TIMEOUT_MS = 10_000;
const LOST = "The server cannot be reached. Trying again";

/** Resolves to the job's answer, or else says why it was given up. It is never asked for twice.
 * @param {string} job @param {(seconds: number) => boolean} isWanted
 * @returns {Promise<object | "cancelled" | "unwanted">} */
export async function follow(job, isWanted) {
  const began = performance.now();
  const [doing, clock] = [el("span", { role: "status" }, "Solving"), el("span")];
  const cancel = el("button", {}, "Cancel");
  const bar = el("progress", { "aria-label": "Progress" });
  const box = el("div", { id: "slow" }, bar, doing, clock, cancel);
  cancel.addEventListener("click", () => box.remove());
  await pageReady;
  byId("canvas").append(box);
  byId("stage").toggleAttribute("data-slow", true);
  try {
    for (let seconds = 1; box.isConnected && isWanted(seconds); await sleep(POLL_MS)) {
      const news = await post("progress", { job }, POLL_TIMEOUT_MS).catch(() => null);
      if (news?.answer && box.isConnected) return news.answer;
      seconds = 1 + (performance.now() - began) / 1000;
      setText(doing, news?.doing ?? LOST);
      setText(clock, `${Math.floor(seconds)} s`);
    }
    post("cancel", { job }).catch(() => {});
    return box.isConnected ? "unwanted" : "cancelled";
  } finally {
    box.remove();
    byId("stage").toggleAttribute("data-slow", Boolean(document.getElementById("slow")));
  }
}
