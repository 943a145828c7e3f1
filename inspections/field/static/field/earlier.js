// @ts-check
// What this phone recorded in earlier inspections, of which the site that it took along knows nothing yet.

import { conditionOf } from "./words.js";

/** @typedef {import("./types.js").Scene} Scene @typedef {import("./types.js").Finding} Finding */

/** The oldest first. @param {Scene} scene @param {{ id: number }} anchor */
export const earlierRecords = ({ unjudged, visit }, anchor) =>
  (unjudged?.get(anchor.id) ?? []).filter((record) => record.visit !== visit?.id).sort((one, other) => one.on.localeCompare(other.on));

/** @param {{ findings: Finding[], tests: unknown[] }} record */
export const isUnsettling = ({ findings, tests }) => tests.length > 0 || findings.some((finding) => conditionOf(finding) !== "sound");

/**
 * Each part's last state with those records. "Nothing wrong" is left out beside anything else in them.
 * @param {(Finding & { on: string })[]} last @param {{ on: string, findings: Finding[], tests: unknown[] }[]} records
 */
export function lastWith(last, records) {
  let states = last;
  for (const { on, findings } of records) {
    const others = states.filter((old) => !findings.some(({ part }) => part === old.part));
    states = [...findings.map((finding) => ({ ...finding, on })), ...others];
  }
  return records.some(isUnsettling) ? states.filter(({ part, state }) => part || state !== "none") : states;
}
