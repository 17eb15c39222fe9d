// The server stops a run that nobody asks after. This asks after all of the tab's runs, whichever
// panel is open. ui/widgets/runs.py keeps their ids in the tab's storage.

import { post } from "./lib/live.js";

const EVERY_MS = 5000;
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

// A hidden tab's own timers may fire only once a minute. A worker's keep time.
const clock = new Blob([`setInterval(() => postMessage(0), ${EVERY_MS})`]);
new Worker(URL.createObjectURL(clock)).onmessage = keepWanted;
