// Requests to the routes under /api/.

/** Longer than the server lets anything run. */
const LONGEST_MS = 310_000;

/** The answer, and how many milliseconds the server says that it had the request.
 * @param {string} route @param {object} body @param {number} timeout */
export async function timedPost(route, body, timeout) {
  const response = await fetch(`api/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(timeout),
  });
  if (response.status > 500) throw new Error(response.statusText);
  const served = Number(response.headers.get("Server-Timing")?.match(/dur=(\d+)/)?.[1] ?? 0);
  return { answer: await response.json(), served };
}

/** Rejects if the server cannot be reached. A refusal comes back as {message}.
 * @param {string} route @param {object} body */
export const post = async (route, body, timeout = LONGEST_MS) =>
  (await timedPost(route, body, timeout)).answer;

/** @param {number} ms */
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** The bodies of Dash's requests that are still under way. @type {Set<{body: string}>} */
export const callbacksUnderWay = new Set();
