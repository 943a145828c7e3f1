// @ts-check
// The curve so far, and what it provisionally gives.

import { h, svg } from "./dom.js";
import { isOneGaugeStuck } from "./jack_gauges.js";
import { kilonewtons, nextStep } from "./jack_risks.js";
import { provisionalForce, provisionalStages, suspectReading } from "./provisional.js";
import { say } from "./words.js";

/**
 * @typedef {import("./jack_test.js").Anchor} Anchor
 * @typedef {import("./jack_gauges.js").Reading} Reading
 */

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM, RIGHT] = [360, 170, 44, 22, 24, 12];

/** @param {Anchor} anchor @param {Reading[]} readings */
export function curve(anchor, readings) {
  const travels = readings.map((reading) => reading.displacement_mm);
  const [least, most] = [Math.min(0, ...travels), Math.max(1, ...travels)];
  const top = 1.08 * Math.max(1, anchor.limit_kn ?? 0, anchor.design_force_kn ?? 0, ...readings.map((reading) => reading.load_kn));
  const x = (/** @type {number} */ travel) => LEFT + ((travel - least) / (most - least)) * (WIDTH - LEFT - RIGHT);
  const y = (/** @type {number} */ load) => HEIGHT - BOTTOM - (load / top) * (HEIGHT - TOP - BOTTOM);
  /** @param {number[]} at @param {string} words */
  const text = (at, words, anchoring = "end") => svg("text", { x: at[0], y: at[1], "text-anchor": anchoring }, words);
  /** @param {number | null} load @param {string} name @param {string} kind @param {number[]} labelAt @param {string} anchoring */
  const level = (load, name, kind, [across, down], anchoring) =>
    load !== null && [
      svg("path", { class: kind, d: `M${LEFT} ${y(load)}H${WIDTH - RIGHT}` }),
      text([across, y(load) + down], `${name} ${kilonewtons(load)}`, anchoring),
    ];
  const points = readings.map((reading) => [x(reading.displacement_mm), y(reading.load_kn)]);
  return svg("svg", { class: "curve", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": say("curve") },
    svg("path", { class: "axis", d: `M${LEFT} ${TOP - 8}V${y(0)}H${WIDTH - RIGHT}` }),
    text([LEFT - 6, TOP], "kN"), text([LEFT - 6, y(0)], "0"),
    text([LEFT, HEIGHT - 6], String(Number(least.toFixed(1))), "middle"), text([WIDTH - 2, HEIGHT - 6], `${most.toFixed(1)} mm`),
    level(anchor.design_force_kn, say("design_force"), "design", [WIDTH - RIGHT, 15], "end"),
    level(anchor.limit_kn, say("limit"), "limit", [LEFT + 8, -5], "start"),
    svg("polyline", { points: points.join(" ") }),
    points.map(([cx, cy]) => svg("circle", { cx, cy, r: 3.5 })));
}

/** More steps are never advised where none is left under the limit. @param {Anchor} anchor @param {Reading[]} readings */
function adviceOnSteps({ limit_kn: limit, steps_kn: steps = [] }, readings) {
  if (limit === null || !steps.length) return say("not_fixed_yet");
  const highest = Math.max(...readings.map((reading) => reading.load_kn));
  return say(nextStep(steps, [highest]) === undefined ? "not_fixed" : "more_steps");
}

/**
 * It has no colour or mark of a condition, so that stage II cannot be taken for "sound".
 * @param {Anchor} anchor @param {Reading[]} readings @param {import("./jack_test.js").AnchorRecord} record
 */
export function provisionalResult(anchor, readings, { readings: raw, setup: { kind, outcome } = {} }) {
  const { force_kn: force, advice } = provisionalForce(readings, anchor.stiffness_kn_mm);
  if (advice === "slipping") return h("p", { id: "provisional", class: "danger", role: "alert" }, say(advice));
  if (kind === "multi_cycle" || outcome === "slipped") return null;
  const isSuspect = suspectReading(readings) !== undefined;
  if (force === undefined) {
    const words = advice === "more_steps" ? adviceOnSteps(anchor, readings) : say(advice);
    const mayGoOn = [say("more_steps"), say("not_fixed_yet")].includes(words);
    return isSuspect ? null : h("p", { id: "provisional", class: mayGoOn ? "note" : "warning" }, words);
  }
  const stages = anchor.stages && !isSuspect && !isOneGaugeStuck(raw) ? provisionalStages(force, anchor.stages) : [];
  return h("p", { id: "provisional", class: "provisional", role: "status" },
    h("b", {}, say("provisional_force", { force: force.toFixed(0) })),
    stages.length > 0 && h("b", {}, say("provisional_stage", { stage: stages.join("–") })),
    h("small", {}, say("provisional_note")));
}

/** @param {Reading[]} readings */
export function suspectWarning(readings) {
  const number = suspectReading(readings);
  return number !== undefined && h("p", { id: "suspect", class: "warning", role: "alert" }, say("check_reading", { number, before: number - 1 }));
}
