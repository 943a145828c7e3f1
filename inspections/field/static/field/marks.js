// @ts-check
// The geometry of a photo's circle or arrow. The server draws the same on its copies.

/** @typedef {import("./types.js").Point} Point @typedef {import("./types.js").Mark} Mark */

// As shares of the picture: a shorter stroke is a tap, which gives a mark of the usual size.
const TAP = 0.04;
const [USUAL_RADIUS, USUAL_LENGTH, BARB] = [0.12, 0.2, 0.05];

/** @param {number} share */
const inside = (share) => Math.round(Math.min(1, Math.max(0, share)) * 1000) / 1000;

/**
 * A circle is drawn from its centre, and an arrow from its tail. A tap gives the centre or the tip.
 * @param {string} shape @param {Point} start @param {Point} end @returns {Mark}
 */
export function markOf(shape, start, end) {
  const [x, y] = start;
  const inward = (/** @type {number} */ share, /** @type {number} */ by) => share + (share < 0.5 ? by : -by);
  if (Math.hypot(end[0] - x, end[1] - y) < TAP) {
    if (shape === "circle") end = [inward(x, USUAL_RADIUS), y];
    else [start, end] = [[inward(x, USUAL_LENGTH), inward(y, USUAL_LENGTH)], start];
  }
  return { shape, start: [inside(start[0]), inside(start[1])], end: [inside(end[0]), inside(end[1])] };
}

/**
 * An SVG path, on a picture of that size.
 * @param {Mark} mark @param {number} width @param {number} height
 */
export function outlineOf({ shape, start, end }, width, height) {
  const [[x0, y0], [x1, y1]] = [start, end].map(([x, y]) => [x * width, y * height]);
  const radius = Math.hypot(x1 - x0, y1 - y0);
  if (shape === "circle") return `M${x0 - radius} ${y0}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
  const [angle, barb] = [Math.atan2(y0 - y1, x0 - x1), BARB * Math.max(width, height)];
  const [left, right] = [-0.5, 0.5].map((turn) => `${x1 + barb * Math.cos(angle + turn)} ${y1 + barb * Math.sin(angle + turn)}`);
  return `M${x0} ${y0}L${x1} ${y1}M${left}L${x1} ${y1}L${right}`;
}
