// @ts-check
// The face: whole at a glance, close up, and as lists of anchors.

import { CLEAN, UNREACHABLE, isSame } from "./anchor_screen.js";
import { glyph, h, link, svg } from "./dom.js";
import { isListed, planOf } from "./plan.js";
import { faceOf, isDone } from "./walk.js";
import { say, vocabulary, worse, worstOf } from "./words.js";

/** @typedef {import("./types.js").Scene} Scene @typedef {import("./types.js").Anchor} Anchor */

export const TROUBLES = ["urgent", "action", "monitor"];
// A wider face is drawn in bands, one under another.
const MOST_COLUMNS = 40;
const STEP = 20;

/**
 * The anchor's condition with what this phone has found, until the server has judged that.
 * @param {Scene} scene @param {Anchor} anchor @returns {string}
 */
export function expectedCondition({ site, unjudged }, anchor) {
  const records = unjudged.get(anchor.id) ?? [];
  // The server's rules gave `condition_if_clean` for the day of taking along. Without it, a clean look ends nothing.
  const cleanDays = records.filter(({ findings }) => findings.some(isSame(CLEAN))).map(({ on }) => on);
  let before = anchor.condition;
  if (cleanDays.length && !anchor.reasons.length) before = "sound";
  if (cleanDays.some((on) => on >= site.taken_on)) before = anchor.condition_if_clean ?? before;
  const found = worstOf(records.flatMap(({ findings }) => findings));
  return found === "sound" ? before : worse(before, found);
}

/** @type {(scene: Scene, anchor: Anchor) => boolean} */
const awaitsGrade = ({ unjudged }, anchor) => (unjudged.get(anchor.id) ?? []).some(({ tests, readings }) => tests.length || readings.length);

/** @type {(scene: Scene, anchor: Anchor) => boolean} */
const wasNotReached = ({ unjudged }, anchor) => (unjudged.get(anchor.id) ?? []).some(({ findings }) => findings.some(isSame(UNREACHABLE)));

/**
 * Only the server grades a force, or the reason why an anchor was out of reach.
 * @param {Scene} scene @param {Anchor} anchor
 */
export function shownCondition(scene, anchor) {
  const condition = expectedCondition(scene, anchor);
  return condition === "sound" && (awaitsGrade(scene, anchor) || wasNotReached(scene, anchor)) ? "unknown" : condition;
}

/** @param {Scene} scene @param {Anchor} anchor */
function signOf(scene, anchor) {
  const condition = shownCondition(scene, anchor);
  return glyph(condition, condition === "unknown" && awaitsGrade(scene, anchor) ? say("awaits_grade") : undefined);
}

/** @param {Scene} scene @param {Anchor} anchor */
function progressOf(scene, anchor) {
  if (scene.records.get(anchor.id)?.findings.length) return "own";
  if (scene.visit && isDone(anchor, scene)) return "other";
  return isListed(scene, anchor) ? "left" : "unlisted";
}

/** @param {Scene} scene @param {Anchor} anchor */
export function cell(scene, anchor) {
  const progress = progressOf(scene, anchor);
  const isUnreached = scene.records.get(anchor.id)?.findings.some(({ state }) => state === "unreachable");
  const mark = isUnreached ? "×" : ["own", "other"].includes(progress) && "✓";
  const signs = h("span", {}, signOf(scene, anchor), mark, awaitsGrade(scene, anchor) && "?");
  return link(`/anchors/${anchor.id}`, [signs, anchor.number], { class: `cell ${progress}` });
}

/** @type {(scene: Scene, anchor: Anchor, text?: string) => HTMLElement} */
export const anchorRow = (scene, anchor, text) =>
  link(`/anchors/${anchor.id}`, [h("b", {}, signOf(scene, anchor), anchor.number), h("small", {}, text)], { class: "button anchor-row" });

/**
 * Lines count from the top. Empty rows and columns are left out.
 * @param {Anchor[]} anchors
 */
export function layOut(anchors) {
  /** @type {{ rows: Anchor[][], unplaced: Anchor[] }} */
  const { rows, unplaced } = faceOf(anchors);
  const columns = [...new Set(rows.flat().map(({ column }) => Number(column)))].sort((one, other) => one - other);
  const places = rows.flatMap((row, line) => row.map((anchor) => ({ anchor, line, index: columns.indexOf(Number(anchor.column)) })));
  return { places, columns, lines: rows.length, unplaced };
}

/** @typedef {ReturnType<typeof layOut>} Layout */

/**
 * A tap zooms in on the nearest anchor.
 * @param {Scene} scene @param {Layout} layout @param {Anchor | undefined} ringed
 */
export function overview(scene, { places, columns, lines }, ringed) {
  const bands = Math.ceil(columns.length / MOST_COLUMNS);
  const across = Math.ceil(columns.length / bands);
  const fontSize = Math.max(12, across * 0.62);
  const bandHeight = lines * STEP + 1.5 * fontSize;
  /** @type {(index: number, line: number) => { x: number, y: number }} */
  const corner = (index, line) => ({ x: (index % across) * STEP, y: Math.floor(index / across) * bandHeight + line * STEP });
  const spots = places.map(({ anchor, index, line }) => ({ anchor, ...corner(index, line) }));
  /** @type {(spot: { x: number, y: number }, size: number) => Record<string, number>} */
  const square = ({ x, y }, size) => ({ x: x + (STEP - size) / 2, y: y + (STEP - size) / 2, width: size, height: size });

  const signs = spots.map((spot) => {
    const condition = shownCondition(scene, spot.anchor);
    const scale = TROUBLES.includes(condition) ? 1 : 0.55;
    return svg("g", { class: `glyph ${condition}`, transform: `translate(${spot.x + STEP / 2} ${spot.y + STEP / 2}) scale(${scale})` }, glyph(condition).firstChild);
  });
  const labels = columns.map((column, index) => {
    const { x, y } = corner(index, lines);
    return index % across % 5 === 0 && svg("text", { x: x + 2, y: y + fontSize, "font-size": fontSize }, column);
  });
  /** @param {MouseEvent & { currentTarget: SVGSVGElement }} event */
  function zoomIn({ clientX, clientY, currentTarget }) {
    const tap = new DOMPoint(clientX, clientY).matrixTransform(currentTarget.getScreenCTM()?.inverse());
    const distance = (/** @type {{ x: number, y: number }} */ { x, y }) => Math.hypot(x + STEP / 2 - tap.x, y + STEP / 2 - tap.y);
    const nearest = spots.reduce((one, other) => (distance(other) < distance(one) ? other : one));
    location.hash = `/sites/${scene.site.id}/zoom/${nearest.anchor.id}`;
  }
  const viewBox = `-4 -4 ${across * STEP + 8} ${bands * bandHeight + 8}`;
  return svg("svg", { class: planOf(scene) ? "overview has-plan" : "overview", viewBox, role: "img", "aria-label": say("whole_face"), "data-repeats": true, onclick: zoomIn },
    spots.map((spot) => svg("rect", { class: progressOf(scene, spot.anchor), ...square(spot, STEP - 1) })),
    signs, labels,
    spots.filter(({ anchor }) => anchor === ringed).map((spot) => svg("rect", { class: "ring", ...square(spot, STEP + 4) })));
}

/** @param {Scene} scene @param {Layout} layout @param {Anchor | undefined} ringed */
export function closeUp(scene, { places }, ringed) {
  return h("div", { class: "face", id: "face" }, places.map(({ anchor, line, index }) => {
    const element = cell(scene, anchor);
    element.style.gridArea = `${line + 1} / ${index + 1}`;
    element.classList.toggle("next", anchor === ringed);
    return element;
  }));
}

export const legend = () =>
  h("p", { class: "legend" }, Object.entries(vocabulary.conditions).map(([code, name]) => h("span", { "aria-hidden": "true" }, glyph(code), name)));
