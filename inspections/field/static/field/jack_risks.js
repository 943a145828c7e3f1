// @ts-check
// What the crew must know before the jack goes on, and before each step.

import { converted, cutToTenth } from "./jack_gauges.js";
import { isSlipping, provisionalForce, provisionalStages, suspectReading } from "./provisional.js";
import { findingName, say, unfitFindings } from "./words.js";

/**
 * @typedef {import("./jack_test.js").Anchor} Anchor
 * @typedef {import("./jack_test.js").Test} Test
 * @typedef {import("./jack_test.js").JackScene} JackScene
 */

const NEAR = 0.9;
// A load this little under a planned step, as a share of its height, was meant for it.
const SAME_STEP = 0.4;
const UNLOADING = 0.97;

/** @param {number} force */
export const kilonewtons = (force) => cutToTenth(force).toFixed(1);

/** @param {Test} test */
export const readingsOf = ({ raw, readings }) => (raw ? converted(raw.jack, raw.readings) : (readings ?? []));

/** @param {number | null | undefined} force @param {number | null} limit */
function forceRisks(force, limit, words = "force_near_limit") {
  if (force == null || limit === null || force < NEAR * limit - 1e-9) return [];
  return [say(words, { force: force.toFixed(1), limit: kilonewtons(limit) })];
}

/** @param {Test} test @param {number | null} [stiffness] */
const hasSlipped = (test, stiffness) => test.outcome === "slipped" || isSlipping(readingsOf(test), stiffness);

/** Why an ended test cannot pass as "nothing wrong", if so. @param {Test} test @param {number | null} [stiffness] @param {import("./provisional.js").Stages | null} [stages] */
export function testDoubt(test, stiffness, stages) {
  if (hasSlipped(test, stiffness)) return say("slipped_before");
  if (test.outcome === "not_lifted") return say("no_liftoff");
  if (test.kind === "multi_cycle") return "";
  const force = test.liftoff_force_kn ?? provisionalForce(readingsOf(test), stiffness).force_kn;
  if (force === undefined) return say("no_liftoff");
  const stage = stages ? provisionalStages(force, stages).join("–") : "";
  return ["", "II"].includes(stage) ? "" : `${force.toFixed(0)} kN · ${say("provisional_stage", { stage })}`;
}

/** Whether the plan's next load may be offered. A multi-cycle test has no knee. @param {import("./jack_gauges.js").Reading[]} readings @param {number | null} [stiffness] @param {string} [kind] */
export function mayLoadOn(readings, stiffness, kind = "liftoff") {
  const { advice, force_kn: force } = provisionalForce(readings, stiffness);
  // A lift-off test has then done its work, and more load only adds risk.
  if (force !== undefined && kind === "liftoff") return false;
  if (advice === "slipping" || suspectReading(readings) !== undefined) return false;
  return kind === "multi_cycle" || (advice !== "not_fixed" && advice !== "scattered");
}

/** @param {Test} test @param {Anchor} anchor */
function testRisks(test, { limit_kn: limit, stiffness_kn_mm: stiffness }) {
  const readings = readingsOf(test);
  if (hasSlipped(test, stiffness)) return [say("slipped_before")];
  if (test.kind === "multi_cycle") return [];
  // Where no force could be read, it may lie anywhere up to the highest load, or above.
  const force = test.liftoff_force_kn ?? provisionalForce(readings, stiffness).force_kn;
  return force === undefined ? forceRisks(Math.max(...readings.map((reading) => reading.load_kn)), limit, "load_near_limit") : forceRisks(force, limit);
}

/** Reasons not to jack this anchor, from the server and from this phone. @param {JackScene} scene @returns {string[]} */
export function risksOf({ site, anchor, record, unjudged }) {
  // A site that an older release took along has no lists of its own.
  const stored = anchor.jack_risks ?? anchor.reasons.filter((reason) => reason.condition === "urgent").map((reason) => reason.text);
  const records = [record, ...(unjudged.get(anchor.id) ?? [])];
  const found = unfitFindings(site, records);
  return [...new Set([
    ...stored,
    ...forceRisks(anchor.force_kn ?? anchor.unlifted_kn, anchor.limit_kn),
    ...found.map((/** @type {import("./types.js").Finding} */ finding) => say("just_found", { finding: findingName(finding) })),
    ...records.flatMap(({ tests }) => tests).flatMap((test) => testRisks(test, anchor)),
  ])];
}

/** Near is 90% of the limit, or so close that one more step like the last would reach it. @param {number[]} loads @param {number | null} limit */
export function loadWarning(loads, limit) {
  const [last, before] = [loads.at(-1), loads.at(-2)];
  if (limit === null || last === undefined) return "";
  const values = { limit: kilonewtons(limit), margin: kilonewtons(limit - last) };
  if (last >= cutToTenth(limit)) return say("at_limit", values);
  return last >= NEAR * limit || 2 * last - (before ?? last) >= limit ? say("near_limit", values) : "";
}

/** The first load near the limit is confirmed, and so is every one past it. @param {number} load @param {number[]} others @param {number | null} limit */
export const needsConfirming = (load, others, limit) =>
  limit !== null && (load > limit + 1e-9 || (load >= NEAR * limit && others.every((other) => other < NEAR * limit)));

/** None once the load is being taken off. @param {number[]} steps @param {number[]} loads */
export function nextStep(steps, loads) {
  const [last = 0, before = 0] = [loads.at(-1), loads.at(-2)];
  if (last < UNLOADING * before) return undefined;
  return steps.find((step, index) => last < step - SAME_STEP * (step - (steps[index - 1] ?? 0)));
}
