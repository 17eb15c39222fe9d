// Making elements, and finding the ones that Dash makes.

/**
 * Strings become text nodes, so a name from a file can never be read as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/** @param {string} id An element of the page's fixed frame, once `pageReady` has resolved. */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} selector @param {ParentNode} root */
export const all = (selector, root = document) =>
  /** @type {HTMLElement[]} */ ([...root.querySelectorAll(selector)]);

/** @param {Event} event @param {string} selector */
export const targetOf = (event, selector) =>
  /** @type {HTMLElement | null} */ (
    event.target instanceof Element ? event.target.closest(selector) : null
  );

/** Leaves an unchanged text alone, which spares the browser a layout.
 * @param {Element} element @param {string} text */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @type {[string, (element: HTMLElement) => void][]} */
const waiting = [];

/** Calls back for each element that matches, now or when Dash adds it, or marks a feed done.
 * @param {string} selector @param {(element: HTMLElement) => void} mount */
export function whenMounted(selector, mount) {
  waiting.push([selector, mount]);
  all(selector).forEach(mount);
}

new MutationObserver((records) => {
  for (const record of records) {
    const marked = record.type === "attributes";
    for (const node of marked ? [record.target] : record.addedNodes) {
      if (!(node instanceof HTMLElement)) continue;
      for (const [selector, mount] of waiting) {
        if (node.matches(selector)) mount(node);
        if (!marked) all(selector, node).forEach(mount);
      }
    }
  }
}).observe(document.body, {
  subtree: true,
  childList: true,
  attributeFilter: ["data-done"],
});

export const pageReady = new Promise((resolve) => whenMounted("#page", resolve));

/** @param {string} id @param {object} props */
export const setDashProps = (id, props) =>
  /** @type {any} */ (window).dash_clientside.set_props(id, props);

/** A number for reading, with a true minus sign. @param {number | undefined} value */
export function formatNumber(value, digits = 4) {
  if (value === undefined) return "–";
  const rounded = Number(value.toPrecision(digits));
  const text = rounded && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : `${rounded}`;
  return text.replaceAll("-", "−");
}

/** @param {string} name @param {Blob} blob */
export function download(name, blob) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
