// The server stops a run that nobody asks after. This asks after all of the tab's runs, whichever
// panel is open. ui/widgets/runs.py keeps their ids in the tab's storage.

import { post } from "./lib/live.js";

/** @type {Set<string>} */ const ended = new Set();

function running() {
  const stored = Object.keys(sessionStorage).filter((name) => name.endsWith("-job"));
  const jobs = stored.flatMap((name) => sessionStorage.getItem(name)?.match(/job-\w+/) ?? []);
  return jobs.filter((job) => !ended.has(job));
}

async function keepWanted() {
  const jobs = running();
  const answer = jobs.length ? await post("wanted", { jobs }).catch(() => null) : null;
  for (const job of answer?.ended ?? []) ended.add(job);
}

new Worker(new URL("./lib/clock.js", import.meta.url)).onmessage = keepWanted;
