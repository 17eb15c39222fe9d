// How many steps may be under way. A distant server gets several, evenly spaced, so that the map
// follows the hand. A busy one gets one at a time, so that each user slows down with it.

/** A browser opens six connections to a server, and the panels need some. */
const MOST = 4;
const LEAST_GAP_MS = 25;
const BUSY_MS = 40;
let roundTrip = 0;
let serving = 0;
let lastSent = 0;

export function noteSent() {
  lastSent = performance.now();
}

/** @param {number} whole @param {number} served The part of it that the server took. */
export function noteAnswered(whole, served) {
  // Capped, so that one slow first solve is soon forgotten.
  roundTrip += (Math.min(whole, 600) - roundTrip) / 3;
  serving += (Math.min(served, 4 * BUSY_MS) - serving) / 3;
}

/** Milliseconds until another step may go. @param {number} underWay */
export function delay(underWay) {
  if (!underWay) return 0;
  if (underWay >= MOST || serving > BUSY_MS) return Infinity;
  return lastSent + Math.max(LEAST_GAP_MS, roundTrip / MOST) - performance.now();
}
