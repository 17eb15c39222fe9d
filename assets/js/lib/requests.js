// Requests to the routes under /api/.

import { resultOf } from "./jobs.js";

/** The server answers within 25 s, if only with the id of a job; so after this a request is lost. */
const LONGEST_MS = 45_000;
/** Asks the server to answer a slow request at once, with status 202 and {job}. */
export const ACCEPTS_JOB = { Prefer: "respond-async" };

/** The response that a slow request would have had, once its job has ended.
 * @param {string} job @param {import("./jobs.js").Following} following */
export async function responseOf(job, following = {}) {
  const { status = 400, body, message } = await resultOf(job, following);
  const headers = { "Content-Type": "application/json" };
  return new Response(message ? JSON.stringify({ message }) : body || null, { status, headers });
}

/** As `response.json()`, whose results Chrome hands a busy page late and in bunches.
 * @param {Response} response */
async function jsonOf(response) {
  const [reader, decoder] = [response.body?.getReader(), new TextDecoder()];
  let text = "";
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    text += decoder.decode(chunk.value, { stream: true });
  }
  return JSON.parse(text);
}

/** The answer, which may be {job}, and for how many milliseconds the server had the request.
 * @param {string} route @param {object} body @param {number} timeout */
export async function timedPost(route, body, timeout) {
  const response = await fetch(`api/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json", ...ACCEPTS_JOB },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(timeout),
  });
  if (response.status > 500) throw new Error(response.statusText);
  const served = Number(response.headers.get("Server-Timing")?.match(/dur=(\d+)/)?.[1] ?? 0);
  return { answer: await jsonOf(response), served, isJob: response.status === 202 };
}

/**
 * Posts JSON, and waits for the job if it becomes one. Rejects if the server cannot be reached. A
 * refusal comes back as {message}.
 * @param {string} route
 * @param {object} body
 */
export async function post(route, body) {
  const { answer, isJob } = await timedPost(route, body, LONGEST_MS);
  return isJob ? (await responseOf(answer.job)).json() : answer;
}

/** @param {number} ms */
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** The bodies of Dash's requests that are still under way. @type {Set<{body: string}>} */
export const callbacksUnderWay = new Set();
