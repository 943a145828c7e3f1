// @ts-check
// Which findings can stand together.

import { settings } from "./words.js";

/** @typedef {import("./types.js").Finding} Finding */

/** @type {(one: Finding, other: Finding) => boolean} */
const isSameState = (one, other) => one.part === other.part && one.state === other.state;

/**
 * A part has one degree of corrosion and one colour, and "nothing wrong" stands alone.
 * @param {Finding} one @param {Finding} other
 */
function replaces(one, other) {
  const states = [one.state, other.state];
  const isOneKind = (/** @type {string[]} */ grades) => states.every((state) => grades.includes(state));
  return one.part === other.part && (one.state === other.state || states.includes("none") || settings.grades.some(isOneKind));
}

/**
 * The note of what it replaces is kept, and so is a size that the new state can have.
 * @param {Finding[]} findings @param {Finding} finding
 */
export function withFinding(findings, finding) {
  const replaced = findings.filter((old) => replaces(finding, old));
  const note = replaced.map((old) => old.note).filter(Boolean).join(" / ");
  const most = finding.state === "minor_crack" ? settings.minor_crack_mm : Infinity;
  const size_mm = settings.sized_states.includes(finding.state) && replaced.find((old) => old.size_mm && old.size_mm <= most)?.size_mm;
  return [...findings.filter((old) => !replaced.includes(old)), { ...finding, note, ...(size_mm && { size_mm }) }];
}

/**
 * The finding that a photo was taken of, or the one that has replaced it. The server names it likewise.
 * @param {Finding} photo @param {Finding[]} findings
 */
export const findingShown = (photo, findings) =>
  findings.find((finding) => isSameState(finding, photo)) ?? findings.find((finding) => finding.part && replaces(finding, photo));
