// Reading a number as people type it.

const NUMERAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** It may have a true minus sign and a decimal comma. NaN for what is no number.
 * @param {string} text */
export function readNumber(text) {
  const plain = text.trim().replace(/[−–]/g, "-").replace(",", ".");
  return NUMERAL.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : NaN;
}
