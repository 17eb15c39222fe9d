// The Share panel: the link and its QR code, and the code for a course page.

import { el, whenMounted } from "./lib/dom.js";
import { encode } from "./lib/link.js";
import { post } from "./lib/live.js";
import { onChange, state } from "./lib/state.js";
import { written } from "./lib/tree.js";

const PAUSE_MS = 200;
const NOT_SHARED = [
  "view.presenter",
  "view.embedded",
  "view.options.lesson.choice",
  "view.options.lesson.moved",
];
let timer = 0;
/** The panel that was open before Share, which is the one that a student should get. */
let panel = "";

/** @param {string} id @param {string} label @param {string} text */
const copyable = (id, label, text) =>
  el(
    "div",
    { class: "row copyable" },
    el("code", { id }, text),
    el("button", { "data-copy": id }, label),
  );

/** @param {string} source */
function enlargeable(source) {
  const image = () => el("img", { src: source, alt: "QR code of the link" });
  const large = el("dialog", { class: "code", "aria-label": "QR code" }, image());
  const button = el("button", { class: "code", title: "Fill the screen" }, image());
  button.addEventListener("click", () => large.showModal());
  large.addEventListener("click", () => large.close());
  return [button, large];
}

async function show() {
  const [host, embedding] = ["share", "embedding"].map((id) => document.getElementById(id));
  if (!host || !embedding) return;
  const from = state;
  let shared = written(from, ["view", "panel"], panel || undefined);
  for (const own of NOT_SHARED) shared = written(shared, own.split("."), undefined);
  const request = { base: location.origin + location.pathname, fragment: await encode(shared) };
  const answer = await post("share", request).catch(() => ({ message: "No connection." }));
  const inset = await encode(written(shared, ["view", "embedded"], true));
  if (from !== state) return;
  if (!answer.link) return host.replaceChildren(answer.message);
  host.replaceChildren(
    copyable("link", "Copy link", answer.link),
    el("p", { class: "warning" }, answer.advice),
    ...enlargeable(answer.code),
  );
  const frame = `<iframe src="${answer.base}#${inset}" title="Entroflux" width="100%" height="620"></iframe>`;
  embedding.replaceChildren(copyable("embed-code", "Copy code", frame));
}

whenMounted("#share", show);
onChange(() => {
  if (state.view?.panel !== "share") panel = state.view?.panel ?? "";
  clearTimeout(timer);
  timer = setTimeout(show, PAUSE_MS);
});
