// Reading and editing nested data without changing it.

/** @typedef {string[]} Path */

/** The value at a path, or undefined. @param {any} tree @param {Path} path @returns {any} */
export const read = (tree, path) =>
  path.reduce((node, key) => (node && Object.hasOwn(node, key) ? node[key] : undefined), tree);

/** A copy with `value` at `path`. Undefined drops it, and any table that this leaves empty.
 * @param {any} tree @param {Path} path @param {any} value @returns {any} */
export function written(tree, [key, ...rest], value) {
  const child = rest.length ? written(read(tree, [key]), rest, value) : value;
  const copy = { ...tree, [key]: child };
  if (child === undefined) delete copy[key];
  return Object.keys(copy).length ? copy : undefined;
}

/** For `JSON.stringify`: it puts a table's keys in order. @param {string} _ @param {any} value */
const inOrder = (_, value) =>
  value && typeof value === "object" && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** Whether two values are equal as JSON, in any order of keys. @param {any} a @param {any} b */
export function same(a, b) {
  if (a === b) return true;
  const [first, second] = [JSON.stringify(a), JSON.stringify(b)];
  if (first === second) return true;
  return (
    first?.length === second?.length && JSON.stringify(a, inOrder) === JSON.stringify(b, inOrder)
  );
}

/**
 * Whether two trees differ at any of these dotted paths. One that ends in `.*` compares only a
 * table's keys.
 * @param {any} a
 * @param {any} b
 * @param {import("./generated.d.ts").StatePath[]} paths
 */
export function differ(a, b, paths) {
  return paths.some((dotted) => {
    const path = dotted.split(".");
    if (path.at(-1) !== "*") return !same(read(a, path), read(b, path));
    const keys = (/** @type {any} */ tree) =>
      Object.entries(read(tree, path.slice(0, -1)) ?? {}).map(([k, v]) => [k, v === null]);
    return !same(keys(a), keys(b));
  });
}
