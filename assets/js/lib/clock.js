// A worker that ticks. A hidden tab's own timers may fire only once a minute; these keep time.

const EVERY_MS = 5000;
setInterval(() => postMessage(0), EVERY_MS);
