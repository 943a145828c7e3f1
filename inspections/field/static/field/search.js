// @ts-check
// Finds anchors by a number as it is typed on a Japanese keyboard.

/** @param {string} text */
const fold = (text) =>
  text.normalize("NFKC").toLowerCase().trim().replace(/[\s\-‐‑‒–—―−ー_.,/]+/g, "-").replace(/(?<!\d)0+(?=\d)/g, "");

/**
 * The very number first, then those that begin with it, then those that hold it.
 * @template {{ number: string }} Numbered
 * @param {Numbered[]} anchors @param {string} typed
 */
export function findByNumber(anchors, typed) {
  const wanted = fold(typed);
  /** @param {Numbered} anchor */
  const rank = ({ number }) => [number === typed, fold(number) === wanted, fold(number).startsWith(wanted), fold(number).includes(wanted)].indexOf(true);
  return wanted ? anchors.filter((anchor) => rank(anchor) >= 0).sort((one, other) => rank(one) - rank(other)) : [];
}
