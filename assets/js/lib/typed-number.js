// Reading a number as people type it.

const NUMERAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A true minus sign and a decimal comma, as a program writes them. @param {string} text */
export const plainNumeral = (text) => text.trim().replace(/[−–]/g, "-").replace(",", ".");

/** NaN for what is no number. @param {string} text */
export function readNumber(text) {
  const plain = plainNumeral(text);
  return NUMERAL.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : NaN;
}
