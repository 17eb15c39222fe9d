// In mid-drag the page is changed only just before the browser paints. It then lays the page out
// once for each frame, and not again for each move and each answer.

/** @type {(() => void)[]} */ let pictures = [];
/** @type {Set<() => void>} */ const tasks = new Set();
let isRequested = false;

/**
 * Shows a picture in the next free frame. Answers arrive unevenly: of two that come within one
 * frame, the second waits for the next, which would otherwise have none. No more than one waits.
 * @param {() => void} show
 */
export function showInOwnFrame(show) {
  pictures = [...pictures.slice(-1), show];
  requestFrame();
}

/** Forgets the pictures that are waiting, since a later one is at hand. */
export function dropWaitingPictures() {
  pictures = [];
}

/** Does a task once in the coming frame, after its picture. @param {() => void} task */
export function beforePaint(task) {
  tasks.add(task);
  requestFrame();
}

function requestFrame() {
  if (!isRequested) requestAnimationFrame(runFrame);
  isRequested = true;
}

function runFrame() {
  try {
    pictures.shift()?.();
    for (const task of tasks) {
      tasks.delete(task);
      task();
    }
  } finally {
    isRequested = false;
    if (pictures.length || tasks.size) requestFrame();
  }
}
