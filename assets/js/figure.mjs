// Saves the map with its colour bars, from any button that has data-figure="svg" or "png".

import { download, el, targetOf } from "./lib/dom.js";
import { post } from "./lib/live.js";
import { report, state } from "./lib/state.js";

const PNG_WIDTH = 3000;

/** @param {Blob} svg @returns {Promise<Blob>} */
async function rasterise(svg) {
  const image = el("img", { src: URL.createObjectURL(svg) });
  await image.decode();
  const height = Math.round((PNG_WIDTH * image.height) / image.width);
  const canvas = new OffscreenCanvas(PNG_WIDTH, height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, PNG_WIDTH, height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}

document.addEventListener("click", async (event) => {
  const format = targetOf(event, "[data-figure]")?.dataset.figure;
  if (!format) return;
  const answer = await post("figure", { state }).catch(() => ({
    message: "The server cannot be reached.",
  }));
  if (!answer.svg) return report(`The map was not saved. ${answer.message}`);
  const svg = new Blob([answer.svg], { type: "image/svg+xml" });
  download(`${answer.name}.${format}`, format === "png" ? await rasterise(svg) : svg);
});
